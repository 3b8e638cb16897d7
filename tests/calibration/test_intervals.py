"""Constructed numbers here check that a method finds what was put in. They are not tests of members."""

import numpy as np
import pandas as pd
import pytest
from sklearn.neighbors import KNeighborsRegressor

import zoo
from zoo.prediction.intervals import calibrate


def test_interval_ends_are_the_conformal_ranks():
    X, y = pd.DataFrame({"fc": np.full(39, 25.0)}), 5 * np.arange(1, 40) / 20
    model = zoo.IntervalRegressor(zoo.FormulaRegressor("sqrt(fc)")).fit(X, y, groups=np.arange(39))
    # With 39 residuals, each 5 % tail ends at the second.
    assert model.predict_interval(X[:1], 0.9).iloc[0].tolist() == pytest.approx([0.5, 9.5])
    assert model.predict_lower(X[:1]) == pytest.approx(0.5)
    for coverage, message in ((0.99, "39 tests are too few.*199"), (90, "between 0 and 1")):
        with pytest.raises(zoo.InputError, match=message):
            model.predict_interval(X, coverage)


def test_intervals_cover_new_series_even_for_a_model_that_remembers_the_old():
    def campaign(seed):
        random, series = np.random.default_rng(seed), np.arange(2000) // 5
        X = random.uniform(size=(400, 2))[series] + random.normal(0, 1e-4, (2000, 2))
        return X, np.exp(random.normal(0, 0.2, 400)[series] + random.normal(0, 0.02, 2000)), series

    model = zoo.IntervalRegressor(KNeighborsRegressor(1)).fit(*campaign(0))
    X, y, _ = campaign(1)
    bounds = model.predict_interval(X)
    assert np.mean((bounds.lower <= y) & (y <= bounds.upper)) == pytest.approx(0.9, abs=0.04)


def test_the_width_follows_the_kind_of_member():
    random = np.random.default_rng(0)
    X = pd.DataFrame({"fc": 25.0, "rho_v": np.tile([0.5, 0, 0], 1000), "a_d": np.tile([2.2, 1, 2.2], 1000)})
    y = 5 * np.exp(random.normal(0, np.tile([0.1, 0.2, 0.3], 1000)))
    model = zoo.IntervalRegressor(zoo.FormulaRegressor("sqrt(fc) + 0*rho_v*a_d"), folds=2)
    bounds = model.fit(X, y, groups=np.arange(3000) // 6).predict_interval(X[:3])
    assert np.log(bounds.upper / bounds.lower).tolist() == pytest.approx([0.329, 0.658, 0.987], rel=0.08)  # 2 × 1.645 σ


def test_a_large_series_does_not_outvote_the_rest():
    random, series = np.random.default_rng(0), np.r_[np.zeros(5000), np.arange(400) // 2 + 1]
    y = 5 * np.exp(random.normal(0, np.where(series == 0, 0.01, 0.3)))
    X = pd.DataFrame({"fc": np.full(len(y), 25.0)})
    model = zoo.IntervalRegressor(zoo.FormulaRegressor("sqrt(fc)")).fit(X, y, groups=series)
    assert np.log(5 / model.predict_lower(X[:1])) == pytest.approx(1.645 * 0.3, rel=0.15)


@pytest.mark.parametrize("coverage", [0.5, 0.9, 0.95])
def test_the_slender_beams_interval_has_a_floor_for_stronger_concrete(coverage):
    model = zoo.create("slender_anchored")
    beams = pd.DataFrame({"d": 400, "a_d": 3.5, "rho_l": 2, "fc": [25, 35, 40, 45, 55]})

    def logs(coverage):
        return np.log(model.predict_interval(beams, coverage).div(model.predict(beams), axis=0).to_numpy())

    usual, asked = logs(0.9), logs(coverage)
    np.testing.assert_allclose(np.exp(usual[3:]), [[0.70, 1.45]] * 2, rtol=1e-4)
    np.testing.assert_allclose(usual[0], usual[1])
    np.testing.assert_allclose(usual[2], (usual[1] + usual[3]) / 2)
    assert (abs(usual[1]) < 0.25).all()
    np.testing.assert_allclose(asked / asked[0], usual / usual[0])


def test_a_floor_never_narrows_an_interval():
    wide = calibrate(np.linspace(-1, 1, 99), np.arange(99), {})
    ends = wide.at_least((0.7, 1.45), "fc", (35, 45)).interval(np.ones(1), {"fc": np.array([60.0])}, 0.9)
    # The 5th of 99 from either end.
    np.testing.assert_allclose(np.log([ends["lower"], ends["upper"]]).ravel(), [-45 / 49, 45 / 49])
