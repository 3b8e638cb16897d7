import numpy as np
import pytest
import torch
from sklearn.linear_model import LinearRegression
from sklearn.utils.estimator_checks import parametrize_with_checks

import zoo
from zoo.base.series import hold_out, series_codes
from zoo.errors import DataWarning
from zoo.network.polynomials import Shape, fit_positive

# Ahmadi's eqs. 4 to 7, highest power first, with their references.
PUBLISHED = {
    "d": (270, [-0.23, 0.8, -1.04, 0.94, 0.53]),
    "a_d": (2.8, [1.14, -6.94, 15.67, -15.8, 6.89]),
    "rho_l": (2.5, [0.225, 0.778]),
    "fc": (50, [-0.83, 7.17, -23.756, 37.96, -30.45, 12.03, -1.126]),
}


@pytest.mark.causes("DataWarning", "RangeWarning")
@parametrize_with_checks(
    [zoo.NetworkRegressor(), zoo.NetworkEnsembleRegressor(n_networks=2), zoo.LogNetworkRegressor()]
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


def test_torch_is_left_as_it_was_and_the_module_agrees(beams):
    torch.set_num_threads(2)
    before = torch.get_rng_state()
    model = zoo.create("ann", random_state=0).fit(beams.X, beams.y)
    module = model.to_torch()
    assert (torch.get_num_threads(), torch.get_default_dtype()) == (2, torch.float32)
    torch.set_num_threads(1)
    assert torch.equal(torch.get_rng_state(), before)
    np.testing.assert_allclose(module(torch.tensor(beams.X.to_numpy())).detach()[:, 0], model.predict(beams.X))


def test_early_stopping_keeps_the_best_weights(beams):
    model = zoo.create("ann", random_state=0).fit(beams.X, beams.y)
    best = int(np.argmin(model.history_["validation"]))
    assert (model.stop_reason_, model.n_iter_) == ("validation", best + 6)
    assert (np.diff(model.history_["train"]) < 0).all()
    stopped = zoo.create("ann", random_state=0, max_epochs=best).fit(beams.X, beams.y)
    np.testing.assert_array_equal(stopped.weights_, model.weights_)


@pytest.mark.parametrize("seed", range(10))
def test_validation_takes_whole_series(seed, beams):
    held = hold_out(214, series_codes(beams.groups, 214), 0.25, np.random.RandomState(seed))
    assert 20 < held.sum() < 90
    assert not set(beams.groups[held]) & set(beams.groups[~held])


@pytest.mark.causes("InvalidResultWarning", "RangeWarning")
@pytest.mark.parametrize("name", ["ann", "ann_ensemble"])
def test_a_saved_network_goes_on_with_new_tests(name, beams):
    old, new = beams.frame.fc < 40, beams.frame.fc >= 40
    zoo.save(zoo.create(name, random_state=0).fit(beams.X[old], beams.y[old]), "network.json")
    model = zoo.load("network.json").set_params(warm_start=True, max_epochs=0)
    before = model.predict(beams.X)
    reordered = beams.X[beams.X.columns[::-1]]
    np.testing.assert_array_equal(model.fit(reordered[new], beams.y[new]).predict(beams.X), before)
    after = model.set_params(max_epochs=30).fit(reordered[new], beams.y[new]).predict(beams.X)
    assert abs(after - beams.y)[new].mean() < abs(before - beams.y)[new].mean()
    assert model.range_["fc"] == (13.8, 73.6)


@pytest.mark.causes("RangeWarning", "UnitWarning")
def test_the_ensemble_extrapolates_a_power_law_and_stays_positive(members):
    X = members("sfrc", 200)[["a_d", "fc"]]
    model = zoo.create("ann_ensemble", random_state=0).fit(X.assign(flat=1.0), np.sqrt(X.fc) / X.a_d)
    assert model.predict({"a_d": 1, "fc": 100, "flat": 1}) == pytest.approx(10, rel=0.05)
    assert model.predict({"a_d": 1e9, "fc": 1e-9, "flat": -1e9}) > 0


@pytest.mark.causes("RangeWarning")
def test_leung_recovers_ahmadis_factors(members):
    X = members("sfrc", 200)[[*PUBLISHED, "fiber_factor"]]
    teacher = zoo.create("sfrc_ahmadi2020_v1")
    model = zoo.create("leung", teacher=teacher, preset="paper").fit(X, teacher.predict(X))
    for name, (reference, coefficients) in PUBLISHED.items():
        assert model.references_[name] == reference
        np.testing.assert_allclose(model.factors_[name][::-1], np.divide(coefficients, sum(coefficients)), rtol=1e-6)
    assert model.base_ == "fiber_factor"
    assert model.fidelity_["max_error"] < 1e-8


def test_leung_chooses_its_base_and_degrees(members):
    X = members("sfrc", 200)[["fc", "a_d"]]
    teacher = zoo.FormulaRegressor("(1 + fc/200)*(1 + (a_d - 1)**2)")
    model = zoo.create("leung", teacher=teacher).fit(X, teacher.predict(X))
    assert (model.base_, model.degrees_) == ("a_d", {"a_d": 2, "fc": 1})


@pytest.mark.causes("RangeWarning")
def test_leung_stays_positive_where_its_teacher_does_not(beams):
    X = beams.X[["a_d", "fc"]]
    model = zoo.create("leung", teacher=LinearRegression()).fit(X, beams.y)
    far = {"a_d": np.linspace(0.01, 10, 200), "fc": np.linspace(200, 8, 200)}
    assert model.predict(far).min() > 0


def test_a_polynomial_is_kept_positive():
    x, span = np.linspace(0, 1, 25), np.array([0, 1])
    y = np.exp(-12 * x)
    assert np.polyval(np.polyfit(x, y, 2), x).min() < 0
    assert fit_positive(x, y, np.ones(25), 2, Shape(span))(np.linspace(0, 1, 500)).min() > 0


def test_fewer_rows_than_weights_warns():
    data = zoo.load_dataset("sfrc_beams_42")
    with pytest.warns(DataWarning, match=r"weights \(57\)"):
        zoo.create("leung", preset="paper", random_state=0).fit(data.X[[*PUBLISHED, "fiber_factor"]], data.y)
