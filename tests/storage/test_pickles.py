"""What `joblib.dump` saved with each release still loads. Each release wrote its own folder, predictions included."""

from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.pipeline import Pipeline

import zoo

FIXTURES = Path(__file__).parent / "fixtures"
MODELS = sorted(path for path in FIXTURES.glob("pickles_*/*.joblib") if path.stem != "dataset")
FIVE = ["a_d", "fc", "rho_l", "rho_h", "rho_v"]


@pytest.mark.parametrize("path", MODELS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_pickle_predicts_prints_and_clones(path):
    kind, model = path.stem.removesuffix("_pipeline"), joblib.load(path)
    recorded = pd.read_csv(path.with_name("predictions.csv"))
    foreign = kind in ("scaled", "intervals_foreign")
    X = recorded[FIVE] if foreign else recorded
    np.testing.assert_allclose(model.predict(X), recorded[kind], rtol=1e-9)

    last = model[-1] if isinstance(model, Pipeline) else model
    assert type(last).__name__ in repr(model)
    assert clone(model).get_params().keys() == model.get_params().keys()
    if f"{kind}_lower" in recorded:
        np.testing.assert_allclose(last.predict_interval(X)["lower"], recorded[f"{kind}_lower"], rtol=1e-9)
    if not foreign:
        assert len(last.range_report(X)) == len(X)
        zoo.save(last, "model.json")
        np.testing.assert_allclose(zoo.load("model.json").predict(X), recorded[kind], rtol=1e-9)


@pytest.mark.parametrize("folder", sorted(FIXTURES.glob("pickles_*")), ids=lambda path: path.name)
def test_a_released_pickle_can_be_compared_and_refitted(folder, beams):
    models = {kind: joblib.load(folder / f"{kind}.joblib") for kind in ("refitted", "ann_ensemble", "intervals")}
    assert not zoo.compare(beams, models, splits="random", track=False).leaderboard["failed"].any()
    assert joblib.load(folder / "dataset.joblib").X.equals(zoo.load_dataset("columns_36").X)


@pytest.mark.parametrize("kind", ["power_law", "intervals", "refitted"])
def test_a_released_pickle_of_a_custom_table_keeps_its_names_and_units(kind):
    folder = FIXTURES / "custom_440e8e3"
    model, data = joblib.load(folder / f"{kind}.joblib"), joblib.load(folder / "dataset.joblib")
    np.testing.assert_allclose(model.predict(data.X), pd.read_csv(folder / "predictions.csv")[kind], rtol=1e-9)
    zoo.save(model, "model.json")
    assert (zoo.load("model.json").about_["unit"], data.family) == ("kN", None)
    assert not zoo.compare(data, ["model.json"], track=False).leaderboard["failed"].any()
