"""Updating by a few tests. The strengths here are made up: only the arithmetic and the plumbing are under test."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError

import zoo
from zoo.prediction.track_record import Scatter
from zoo.prediction.update import Update
from zoo.registry import find_predictor


@pytest.fixture
def three(members):
    X = members("deep", 3).round(1)
    return X.assign(v=(zoo.create("deep_anchored").predict(X) * [1.1, 1.2, 1.3]).round(3))


def test_the_factor_and_the_weight_by_hand():
    # n = 4, τ = 0.1 and σ = 0.2 give w = 0.04/(0.04 + 0.04).
    update = Update(Scatter(mu=0.1, tau=0.1, sigma=0.2, least=-1, greatest=1), tests=4, mean_log=0.3)
    assert update.weight == pytest.approx(0.5)
    assert update.factor == pytest.approx(math.exp(0.2))
    assert update.deviation == pytest.approx(math.sqrt(0.04 + 0.005))


@pytest.mark.causes("AssumptionWarning", "UnitWarning")
@pytest.mark.parametrize("name", ["deep_anchored", "deep_jsce", "deep_singh_is"])
@pytest.mark.parametrize("target", ["v", "V"])
def test_an_update_multiplies_the_model_and_is_kept_in_its_file(name, target, three, members):
    y = (three.v if target == "v" else three.v * three.b * three.d / 1000).rename(target)
    original, known = zoo.create(name, target=target), find_predictor(name).record.scatter
    weight = 3 * known.tau**2 / (3 * known.tau**2 + known.sigma**2)
    factor = np.exp(known.mu + weight * (np.log(y / original.predict(three)).mean() - known.mu))
    model = zoo.create(name, target=target, refit="update")
    with pytest.raises(NotFittedError):
        model.predict(three)
    zoo.save(model.fit(three, y), "mine.json")
    others = members("deep", seed=1)
    for each in (model, clone(model).fit(three, y), zoo.load("mine.json"), find_predictor("mine.json")):
        np.testing.assert_allclose(each.predict(others), factor * original.predict(others))
    assert "same test programme" in find_predictor("mine.json").formula.notes[0]
    with pytest.raises(zoo.InputError, match=r"no track record.*:scale"):
        zoo.create("mine.json", refit="update").fit(three, y)


def test_the_interval_narrows_with_more_tests_but_never_below_the_scatter_within_a_series(members):
    X, original = members("deep").assign(rho_v=0.0), zoo.create("deep_anchored")
    y = pd.Series(original.predict(X), name="v")

    def reach(model):
        return np.abs(np.log(model.predict_interval(X).div(model.predict(X), axis=0))).to_numpy()

    few, many = (reach(zoo.create("deep_anchored", refit="update").fit(X[:n], y[:n])) for n in (1, 60))
    assert reach(original).mean() > few.mean() > many.mean()
    assert many.min() >= 1.644 * find_predictor("deep_anchored").record.scatter.sigma


def test_a_model_file_can_be_updated_or_scaled(three):
    zoo.save(zoo.create("deep_anchored"), "copy.json")
    by_name = zoo.create("deep_anchored", refit="update").fit(three, three.v)
    assert zoo.create("copy.json", refit="update").fit(three, three.v).update_ == by_name.update_
    scaled = zoo.create("copy.json", refit="scale").fit(three, three.v)
    assert np.mean(three.v / scaled.predict(three)) == pytest.approx(1)
    assert not hasattr(scaled, "predict_interval")


def test_tests_further_off_than_any_series_are_doubted(three):
    with pytest.warns(zoo.ZooWarning, match="further off than any known series"):
        zoo.create("deep_anchored", refit="update").fit(three, 2 * three.v)


def test_the_command_works_from_one_test_and_gives_an_ordinary_model(three, shearzoo):
    three[:1].to_csv("one.csv", index=False)
    status, out, _ = shearzoo("train", "deep_anchored:update", "one.csv", "--out", "mine.json", "--no-track")
    assert status == 0
    assert all(words in out for words in ("1 test", "factor", "weight", "same test programme"))
    assert "Held out" not in out
    assert "takes no --features" in shearzoo("train", "deep_anchored:update", "one.csv", "--intervals")[2]
    status, out, _ = shearzoo("predict", "one.csv", "--model", "mine.json")
    assert (status, "v_lower_90_MPa" in out) == (0, True)
    for command in (["show"], ["calculator"], ["export", "--to", "python"], ["export", "--to", "excel"]):
        assert shearzoo(command[0], "mine.json", *command[1:])[0] == 0
    assert zoo.compare(three[:2], ["mine.json"], track=False).leaderboard["seen_rows"].tolist() == [1]


def test_several_series_must_be_told_apart(three, shearzoo):
    three = three.assign(series=["A", "A", "B"])
    three.to_csv("two.csv", index=False)
    command = ["train", "deep_anchored:update", "two.csv", "--out", "mine.json", "--no-track"]
    status, _, err = shearzoo(*command)
    assert (status, "A, B. Give only the rows" in err, Path("mine.json").exists()) == (2, True, False)
    assert "Updated by 2 tests" in shearzoo(*command, "--only-series", "A")[1]
    with pytest.raises(zoo.InputError, match="Give only the rows"):
        zoo.create("deep_anchored", refit="update").fit(three, three.v)
    with pytest.raises(zoo.InputError, match="Give only the rows"):
        zoo.compare(three, ["deep_anchored:update"], track=False)


def test_a_comparison_can_update_by_some_tests_and_score_others(three):
    result = zoo.compare(three[:2], ["deep_anchored", "deep_anchored:update"], test=three[2:], track=False)
    means = result.leaderboard.set_index("model")["mean"]
    assert 1 < means["deep_anchored:update"] < means["deep_anchored"]
