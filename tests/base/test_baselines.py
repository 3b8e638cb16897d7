import pickle

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.ensemble import GradientBoostingRegressor, RandomForestRegressor

import zoo

PEERS = {"gradient_boosting": GradientBoostingRegressor, "random_forest": RandomForestRegressor}
each_baseline = pytest.mark.parametrize("name", PEERS)


@each_baseline
def test_a_baseline_is_scikit_learns_on_logarithms_by_name(name, beams):
    settings = {"n_estimators": 7, "random_state": 0}
    model = pickle.loads(pickle.dumps(clone(zoo.create(name, **settings)).fit(beams.X, beams.y)))  # noqa: S301
    expected = np.exp(PEERS[name](**settings).fit(beams.X, np.log(beams.y)).predict(beams.X))
    assert model.predict(beams.frame.iloc[:, ::-1]) == pytest.approx(expected)
    with pytest.raises(zoo.InputError, match="fc"):
        model.predict(beams.X.drop(columns="fc"))
    with pytest.raises(zoo.InputError, match="positive"):
        model.fit(beams.X, beams.y - 3)


@each_baseline
def test_no_model_file_holds_a_baseline(name, beams, shearzoo):
    with pytest.raises(zoo.InputError, match=f"{name}.*joblib"):
        zoo.save(zoo.create(name, n_estimators=2).fit(beams.X, beams.y), "m.json")
    status, _, errors = shearzoo("train", name, "deep_beams_214")
    assert (status, "joblib" in errors) == (2, True)


def test_the_forest_is_compared_and_cited_as_a_baseline(beams, tmp_path):
    forest = zoo.create("random_forest", n_estimators=5)
    board = zoo.compare(beams, [forest], splits="series", track=False, out="r").leaderboard
    assert board[["model", "status"]].to_numpy().tolist() == [["random_forest", "baseline"]]
    assert "Breiman" in (tmp_path / "r" / "references.bib").read_text()
