"""Constructed numbers here check that a method finds what was put in. They are not tests of members."""

import itertools

import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import GLS

import zoo
from zoo.calibration.correction import fit_corrections


def forces(X, efficiency, width, strain):
    """Chetchotisak's eqs. 5 to 7 in kN, written from the paper."""
    n_rho = 200000 / (4700 * np.sqrt(X.fc)) * X.rho_l / 100
    k = np.sqrt(n_rho**2 + 2 * n_rho) - n_rho
    angle = np.arctan((1 - k / 3) / X.a_d)
    bearing = X.plate_support * np.sin(angle)
    w = {
        "2a": np.hypot(k * X.d, X.plate_support),
        "2b": k * X.d,
        "2c": np.minimum(2 * (X.h - X.d), k * X.d) * np.cos(angle) + bearing,
    }[width]
    e = 0.005 if strain == "3b" else X.fy / 2e5 + (X.fy / 2e5 + 0.002) / np.tan(angle) ** 2
    nu = {
        "vecchio": np.minimum(1 / (0.8 + 170 * e), 0.85),
        "warwick": np.minimum(1.25 - X.fc / 500 - 0.72 * X.a_d + 0.18 * X.a_d**2, 1),
        "zhang": np.minimum(5.8 / np.sqrt(X.fc), 0.9) / np.sqrt(1 + 400 * e),
        "kaufmann": 1 / ((0.4 + 30 * e) * X.fc ** (1 / 3)),
        "zwicky": np.clip(1.8 - 38 * e, 0.85, 1.6) * X.fc ** (-1 / 3),
    }[efficiency]
    terms = [
        nu * X.fc * np.sin(angle) * w,
        X.rho_v / 100 * X.a_d * X.d * X.fyv,
        X.rho_h / 100 * X.d * X.fyh * np.tan(angle),
    ]
    return np.column_stack(terms) * X.b.to_numpy()[:, None] / 1000


@pytest.mark.causes("UnitWarning")
@pytest.mark.parametrize(
    "variant",
    list(itertools.product(["vecchio", "warwick", "zhang", "kaufmann", "zwicky"], ["2a", "2b", "2c"], ["3a", "3b"])),
)
def test_regression_recovers_known_betas(variant, members):
    X = members("deep", 300)
    V = forces(X, *variant) @ [0.9, 0.2, 0.3] + np.random.default_rng(0).normal(0, 1, 300)
    model = zoo.StrutTieRegressor(*variant, significance=0.001).fit(X, 1000 * V / (X.b * X.d))
    assert model.formula_.coefficients == pytest.approx({"beta_1": 0.9, "beta_2": 0.2, "beta_3": 0.3}, abs=0.005)
    assert model.diagnostics_["r2"] > 0.999


@pytest.mark.causes("UnitWarning")
def test_regression_keeps_a_real_intercept_and_drops_an_idle_term(members):
    X = members("deep", 300)
    V = pd.Series(
        40 + forces(X, "zwicky", "2a", "3b") @ [1, 0.2, 0] + np.random.default_rng(0).normal(0, 1, 300), name="V"
    )
    model = zoo.create("stm_regression", significance=0.001).fit(X, V)
    assert model.coefficients_.final.tolist() == pytest.approx([40, 1, 0.2, 0], rel=0.02)
    np.testing.assert_allclose(model.predict(X), V, atol=5)


def test_the_random_effect_is_generalised_least_squares():
    random = np.random.default_rng(0)
    series = random.integers(6, size=80)
    features, residuals = random.normal(size=(80, 2)) + series[:, None], random.normal(size=80)
    covariance = np.eye(80) + 0.5 * (series[:, None] == series)
    expected = GLS(residuals, np.column_stack([np.ones(80), features]), covariance).fit().params[1:]
    np.testing.assert_allclose(next(fit_corrections(features, residuals, series, [0.0], 0.5)).slopes, expected)


@pytest.mark.causes("RangeWarning")
def test_anchored_learns_a_correction_and_falls_back_to_its_anchor(members):
    X = members("sfrc", 300)
    y = np.sqrt(X.fc) * (X.d / 400) ** -0.3 * np.random.default_rng(0).lognormal(0, 0.02, 300)
    model = zoo.create("anchored", anchor="sqrt(fc)").fit(X, y, groups=np.arange(300) // 15)
    near, far = X[:1].assign(fc=36, d=250), X[:1].assign(fc=36, d=15_000, h=16_000)
    assert model.predict(near) == pytest.approx(6 * (250 / 400) ** -0.3, rel=0.02)
    assert model.predict(far) == pytest.approx(6 * np.mean(y / np.sqrt(X.fc)), rel=0.01)


@pytest.mark.causes("InvalidResultWarning", "RangeWarning")
def test_anchored_is_positive_where_its_anchor_is_not(beams):
    model = zoo.create("anchored", anchor="deep_gandomi2013").fit(beams.X, beams.y, groups=beams.groups)
    slender = beams.X[:1].assign(a_d=12)
    assert np.isnan(zoo.create("deep_gandomi2013").predict(slender)).all()
    assert model.predict(slender) > 0
    assert model.fitted_on == ("deep_beams_214",)


@pytest.mark.causes("RangeWarning")
def test_intervals_from_a_large_table_cover_new_series(members):
    """Its folds refit the anchor on a draw of the rows."""

    def campaign(seed):
        X, random, series = members("slender", 4000, seed), np.random.default_rng(seed), np.arange(4000) // 8
        scatter = random.normal(0, 0.1, 500)[series] + random.normal(0, 0.1, 4000)
        return X, (0.5 * X.fc**0.3 * X.rho_l**0.4 / X.a_d**0.2 * np.exp(scatter)).rename("v"), series

    X, y, _ = campaign(1)
    bounds = zoo.create("anchored", family="slender").fit(*campaign(0)).predict_interval(X)
    assert y.between(bounds.lower, bounds.upper).mean() == pytest.approx(0.9, abs=0.025)
    assert np.log(bounds.upper / bounds.lower).mean() == pytest.approx(2 * 1.645 * np.hypot(0.1, 0.1), rel=0.12)
