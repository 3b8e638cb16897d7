"""Calculated strengths, as from finite elements, have no noise, and the learners must follow them closely."""

import numpy as np
import pandas as pd
import pytest
from numpy.polynomial import Polynomial

import zoo


def product(X):
    return (1 + X.p**2) * np.exp(-X.q / 2) * (2 + np.sin(X.r))


def draw(rows, seed, low=0.5, high=2.5):
    return pd.DataFrame(np.random.default_rng(seed).uniform(low, high, (rows, 3)), columns=["p", "q", "r"])


def worst_error(model, X, truth):
    return np.abs(model.predict(X) / truth(X) - 1).max()


@pytest.mark.parametrize(("name", "limit"), [("ann_ensemble", 0.01), ("leung", 0.02)])
def test_a_product_of_smooth_curves_is_followed(name, limit):
    X = draw(300, 0)
    model = zoo.create(name, random_state=0).fit(X, product(X))
    assert worst_error(model, draw(200, 1, 0.55, 2.45), product) < limit


def test_leung_follows_a_curve_that_is_no_cubic_in_the_logarithm():
    def valley(X):
        return (1 + (X.p - 1) ** 2) * X.q

    X = draw(300, 0, high=3)
    model = zoo.create("leung", random_state=0).fit(X, valley(X))
    assert worst_error(model, draw(200, 1, 0.55, 2.95), valley) < 0.02


def test_a_given_shrinkage_stays_fixed():
    X = draw(300, 0)
    model = zoo.create("ann_ensemble", shrinkage=1.0, n_networks=2, random_state=0).fit(X, product(X))
    assert worst_error(model, X, product) > 0.03
    assert "noise" not in model.history_


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(("rows", "scatter"), [(400, 0.02), (400, 0.2), (40, 0.2)])
def test_the_ensemble_finds_the_noise(rows, scatter):
    X = draw(rows, 0)
    y = X.p / X.q * np.exp(scatter * np.random.default_rng(2).normal(size=rows))
    model = zoo.create("ann_ensemble", n_networks=2, random_state=0).fit(X, y)
    assert np.sqrt(model.history_["noise"][-1]) * np.log(y).std() == pytest.approx(scatter, rel=0.2)


def test_the_ensemble_takes_a_constant_target_and_twin_columns():
    X = draw(60, 0).assign(r=lambda frame: frame.p)
    model = zoo.create("ann_ensemble", n_networks=2, random_state=0).fit(X, np.full(60, 3.0))
    np.testing.assert_allclose(model.predict(X), 3, rtol=1e-4)


@pytest.fixture
def wide():
    X = pd.DataFrame(np.array([30, 3]) ** np.random.default_rng(0).uniform(size=(200, 2)), columns=["p", "q"])
    return X, 2 * X.p**1.5 / np.sqrt(X.q)


@pytest.mark.parametrize("trends", [None, {"p": 1, "q": -1}])
def test_leung_finds_a_power_law_over_a_wide_range(trends, wide):
    X, y = wide
    model = zoo.create("leung", monotonic_cst=trends, random_state=0).fit(X, y)
    np.testing.assert_allclose(model.predict(X), y, rtol=0.005)
    assert [model.log_factors_[name][1] for name in X] == pytest.approx([1.5, -0.5], abs=1e-3)
    np.testing.assert_allclose(model.master_curves_["fitted"], model.master_curves_["value"], rtol=0.005)
    # The plain polynomial is still one in q over its reference.
    assert Polynomial(model.factors_["q"])(1.2) == pytest.approx(1.2**-0.5, rel=0.02)
    zoo.save(model, "leung.json")
    np.testing.assert_array_equal(zoo.load("leung.json").log_factors_["p"], model.log_factors_["p"])


def test_leung_bends_a_curve_in_logarithms(wide):
    X, _ = wide
    y = X.q / np.sqrt(1 + X.p / 5)
    model = zoo.create("leung", random_state=0).fit(X, y)
    assert len(model.log_factors_["p"]) > 2
    np.testing.assert_allclose(model.predict(X), y, rtol=0.01)


@pytest.mark.parametrize("settings", [{"degrees": 3}, {"preset": "paper"}])
def test_given_degrees_and_the_paper_keep_plain_polynomials(settings, wide):
    assert zoo.create("leung", random_state=0, **settings).fit(*wide).log_factors_ == {}
