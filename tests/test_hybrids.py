"""Hybrids of a formula and a learner. Expected values are worked by hand, or by scikit-learn on plain numbers."""

import warnings
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest
from sklearn import config_context
from sklearn.base import clone
from sklearn.dummy import DummyRegressor
from sklearn.exceptions import NotFittedError
from sklearn.frozen import FrozenEstimator
from sklearn.inspection import permutation_importance
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.model_selection import GridSearchCV, GroupKFold, LeaveOneGroupOut, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import zoo
from zoo.errors import ImpossibleResultWarning, InvalidResultWarning

pytestmark = pytest.mark.causes("RangeWarning", "ImpossibleResultWarning")
BASE = "deep_zsutty1971"
ROOT_OF_FC = zoo.Formula.parse("sqrt(fc)", name="root")
FEW = pd.DataFrame({"fc": [16.0, 25, 36], "a_d": [1.0, 2, 1.5]}, index=[7, 3, 5])


@pytest.fixture
def custom():
    """Calculated numbers under names that mean something else in a family: d exceeds h."""
    frame = pd.DataFrame(
        {"d": np.linspace(2, 4, 30), "h": np.tile([1.0, 1.5, 1.2], 10), "Lab": np.repeat([*"ABC"], 10)}
    )
    frame["P"] = 3 * frame.d * np.exp(0.5 * frame.h)
    return zoo.read_table(frame, target="P", series="Lab")


@pytest.fixture(params=["features", "residual"])
def hybrid(request):
    learner = make_pipeline(StandardScaler(), Ridge())
    if request.param == "residual":
        return zoo.ResidualRegressor(BASE, learner)
    return make_pipeline(zoo.FormulaFeatures([BASE, "deep_leung", ROOT_OF_FC]), learner)


def test_a_hybrid_survives_cloning_and_pickling_and_takes_columns_by_name(hybrid, beams):
    settings, X = repr(hybrid), beams.X.copy()
    with pytest.raises(NotFittedError):
        hybrid.predict(X)
    predicted = hybrid.fit(X, beams.y).predict(X)
    assert (repr(hybrid), list(hybrid.feature_names_in_)) == (settings, list(beams.X))
    pd.testing.assert_frame_equal(X, beams.X)
    np.testing.assert_array_equal(clone(hybrid).fit(X, beams.y).predict(X), predicted)
    joblib.dump(hybrid, "model.joblib")
    np.testing.assert_array_equal(joblib.load("model.joblib").predict(X), predicted)
    np.testing.assert_allclose(hybrid.predict(X.iloc[::-1, ::-1].assign(note="x")), predicted[::-1])


def test_a_hybrid_refuses_what_it_cannot_read(hybrid, beams):
    with pytest.raises(zoo.InputError, match="DataFrame"):
        hybrid.fit(beams.X.to_numpy(), beams.y)
    hybrid.fit(beams.X, beams.y)
    with pytest.raises(zoo.InputError, match="rho_h"):
        hybrid.predict(beams.X.drop(columns="rho_h"))
    with pytest.raises(zoo.InputError, match="fc"):
        hybrid.predict(beams.X.assign(fc=-1))
    with pytest.raises(zoo.InputError, match="joblib"):
        zoo.save(hybrid, "model.json")


@pytest.mark.causes("UnitWarning")
def test_columns_may_be_shuffled_when_not_strict(members):
    X = members("deep")
    features = make_pipeline(zoo.FormulaFeatures(["deep_anchored"], strict=False), Ridge())
    for model in (features, zoo.ResidualRegressor("deep_anchored", Ridge(), strict=False)):
        y = pd.Series(np.sqrt(X.fc) / X.a_d, name="v")
        found = permutation_importance(model.fit(X, y), X, y, n_repeats=1, random_state=0).importances_mean
        assert found[X.columns.get_loc("a_d")] > 0


def test_each_model_adds_a_column_under_its_name():
    step = zoo.FormulaFeatures([ROOT_OF_FC, zoo.FormulaRegressor("fc/a_d"), zoo.FormulaRegressor("fc/4")])
    expected = FEW.assign(root=[4.0, 5, 6], user_formula=[16, 12.5, 24], user_formula_2=[4, 6.25, 9])
    pd.testing.assert_frame_equal(step.fit_transform(FEW), expected)
    pd.testing.assert_frame_equal(clone(step).set_output(transform="pandas").fit_transform(FEW), expected)
    assert list(step.get_feature_names_out(["fc", "a_d"])) == list(expected)
    with pytest.raises(ValueError, match="input_features"):
        step.get_feature_names_out(["a_d", "fc"])


def test_features_take_files_and_fit_only_what_learns(beams):
    zoo.save(zoo.FormulaRegressor(ROOT_OF_FC), "root.json")
    models = {"file": "root.json", "scaled": f"{BASE}:scale", "plain": BASE, "learned": "power_law"}
    table = zoo.FormulaFeatures(models).fit_transform(beams.X, beams.y, groups=beams.groups)
    np.testing.assert_allclose(table.file, np.sqrt(beams.X.fc))
    np.testing.assert_allclose(table.scaled, table.plain * np.mean(beams.y / table.plain))
    assert np.log(beams.y / table.learned).std() < 0.2


@pytest.mark.parametrize(
    ("models", "cause"),
    [(BASE, "list"), ([], "list"), ([3], "3"), (["deep_zsuty1971"], BASE), ({"fc": ROOT_OF_FC}, "fc"), (["ann"], "y")],
)
def test_wrong_models_are_refused(models, cause):
    with pytest.raises(zoo.InputError, match=cause):
        zoo.FormulaFeatures(models).fit(FEW)


def test_no_strength_is_nan_with_a_warning():
    formula = zoo.Formula.parse("fc - 20", name="short")
    with pytest.warns(InvalidResultWarning, match="row 7"):
        np.testing.assert_array_equal(zoo.FormulaFeatures([formula]).fit_transform(FEW).short, [np.nan, 5, 16])
    model = zoo.ResidualRegressor(formula, DummyRegressor())
    with pytest.raises(zoo.InputError, match="row 7"):
        model.fit(FEW, [1, 2, 3])
    with pytest.warns(InvalidResultWarning, match="row 7"):
        np.testing.assert_allclose(model.fit(FEW[1:], [2.5, 8]).predict(FEW), [np.nan, 2.5, 8])


def test_the_product_is_judged_for_an_impossible_strength_and_not_the_base():
    with warnings.catch_warnings(action="error"):
        zoo.ResidualRegressor("fc", DummyRegressor()).fit(FEW, FEW.fc / 10).predict(FEW)
    with pytest.warns(ImpossibleResultWarning):
        zoo.ResidualRegressor("fc/10", DummyRegressor()).fit(FEW, FEW.fc).predict(FEW)


def test_the_estimator_learns_the_log_of_test_over_formula(beams):
    base, weights = zoo.create(BASE).predict(beams.X), np.linspace(0, 1, 214)
    plain = LinearRegression().fit(beams.X, np.log(beams.y / base), weights)
    model = zoo.ResidualRegressor(BASE, LinearRegression()).fit(beams.X, beams.y, sample_weight=weights)
    np.testing.assert_allclose(model.predict(beams.X), base * np.exp(plain.predict(beams.X)))


@pytest.mark.parametrize("base", ["deep_leung", zoo.create("deep_leung"), zoo.create("deep_leung").formula_])
def test_a_pretrained_model_is_a_base_in_the_measure_of_the_tests(base, beams):
    forces = pd.Series(2 * zoo.create("deep_leung").predict(beams.X) * beams.X.b * beams.X.d / 1000, name="V")
    model = zoo.ResidualRegressor(base, DummyRegressor()).fit(beams.X, forces)
    np.testing.assert_allclose(model.estimator_.constant_, np.log(2))
    np.testing.assert_allclose(model.predict(beams.X), forces)


def test_the_estimator_gets_only_its_features_and_the_range_is_the_tests(beams):
    model = zoo.ResidualRegressor(BASE, Ridge(), features=["b_d", "rho_v"]).fit(beams.X, beams.y)
    assert list(model.estimator_.feature_names_in_) == ["b_d", "rho_v"]
    members = beams.X[:3].assign(rho_v=[0.5, 4, 0.5], fc=[30, 30, 110])
    assert model.in_range(members).tolist() == [True, False, False]
    with pytest.warns(zoo.RangeWarning, match="rho_v"):
        model.predict(members)


@pytest.mark.parametrize(
    ("base", "X", "y", "cause"),
    [
        ("ann", FEW, [1, 2, 3], "trained already"),
        ("sqrt(fc)", FEW, [1, -2, 3], "row 3"),
        ("sqrt(fc)", FEW.assign(v=1), [1, 2, 3], "v is the test result"),
    ],
)
def test_a_wrong_base_or_target_is_refused(base, X, y, cause):
    with pytest.raises(zoo.InputError, match=cause):
        zoo.ResidualRegressor(base, Ridge()).fit(X, y)


def test_a_search_sets_nested_parameters_and_the_series_reach_the_estimator(beams):
    inner = GridSearchCV(Ridge(), {"alpha": [1.0]}, cv=LeaveOneGroupOut())
    grid = {"base": [BASE, "sqrt(fc)"], "estimator__estimator__fit_intercept": [True, False]}
    search = GridSearchCV(zoo.ResidualRegressor(BASE, inner), grid, cv=GroupKFold(2), error_score="raise")
    with config_context(enable_metadata_routing=True):
        search.fit(beams.X, beams.y, groups=beams.groups)
    assert len(set(search.cv_results_["mean_test_score"])) == 4
    assert search.best_estimator_.estimator_.n_splits_ == beams.groups.nunique()


@pytest.mark.causes("DataWarning")  # calculated numbers look like a leak
def test_a_custom_table_keeps_its_meanings(custom):
    X, y = custom[["d", "h"]], custom["P"]
    header = 'format = "shearzoo-formula"\nformat_version = 1\nname = "own"\n'
    Path("own.toml").write_text(header + 'steps = "c*d/h"\ncoefficients = { c = 2 }\n', encoding="utf-8")
    table = zoo.FormulaFeatures(["own.toml"]).set_output(transform="pandas").fit_transform(X)
    np.testing.assert_allclose(table.own, 2 * X.d / X.h)
    assert zoo.create("power_law").fit(table, y.to_numpy()).own_kind_
    model = zoo.ResidualRegressor("d", LinearRegression()).fit(X, y)
    np.testing.assert_allclose(model.predict({"d": 3, "h": 1.2}), 9 * np.exp(0.6))
    features = make_pipeline(zoo.FormulaFeatures(["own.toml"]), Ridge())
    board = zoo.compare(
        custom, [model, zoo.ResidualRegressor("own.toml", Ridge()), features], features=["d", "h"], track=False
    ).leaderboard
    assert (board["failed"].any(), board["cov"].min()) == (False, pytest.approx(0, abs=1e-9))
    with pytest.raises(zoo.InputError, match="custom table"):
        zoo.FormulaFeatures([BASE]).fit_transform(X)


@pytest.mark.parametrize(("name", "seen"), [(BASE, False), ("deep_gandomi2013", True), ("deep_leung", True)])
def test_a_comparison_knows_what_the_formula_has_seen(name, seen, beams):
    models = [zoo.ResidualRegressor(name, Ridge()), make_pipeline(zoo.FormulaFeatures([name]), Ridge())]
    board = zoo.compare(beams, models, splits="series", track=False).leaderboard
    assert (board["seen"].tolist(), board["failed"].any()) == ([seen, seen], False)


def test_a_comparison_gives_the_base_its_columns_and_the_estimator_the_features(beams):
    model = zoo.ResidualRegressor(BASE, Ridge())
    result = zoo.compare(beams, [model], splits="series", features=["fc", "rho_v"], track=False)
    base = zoo.create(BASE).predict(beams.X)
    X, logs = beams.X[["fc", "rho_v"]], np.log(beams.y / base)
    expected = base * np.exp(cross_val_predict(Ridge(), X, logs, groups=beams.groups, cv=LeaveOneGroupOut()))
    np.testing.assert_allclose(result.predictions["predicted"], expected)
    frozen = FrozenEstimator(model.fit(beams.X, beams.y))
    board = zoo.compare(beams, [frozen], splits="series", track=False).leaderboard
    assert (board["seen"].item(), board["failed"].item()) == (True, False)


def test_a_wrapped_hybrid_is_scored_on_the_inputs_that_are_reported(beams):
    search = GridSearchCV(zoo.ResidualRegressor(BASE, Ridge()), {"estimator__alpha": [1.0]}, cv=2)
    models = [make_pipeline(zoo.FormulaFeatures([BASE]), Ridge()), search]
    result = zoo.compare(beams, models, splits="series", features=["fc", "rho_v"], track=False)
    assert [set(each.split()) for each in result.leaderboard["inputs"]] == [{"fc", "rho_v", "rho_l", "a_d"}] * 2
    X = beams.X[["fc", "rho_v", "rho_l", "a_d"]]
    expected = cross_val_predict(models[0], X, beams.y, groups=beams.groups, cv=LeaveOneGroupOut())
    np.testing.assert_allclose(result.predictions.query("model == 'pipeline'")["predicted"], expected)


@pytest.mark.parametrize("name", ["random_forest", "gradient_boosting", "power_law", "ann_log"])
def test_a_learner_that_takes_logarithms_itself_gets_the_ratio(name, beams):
    halves = pd.Series(zoo.create(BASE).predict(beams.X) / 2, name="v")
    model = zoo.ResidualRegressor(BASE, zoo.create(name), features=["fc", "a_d"]).fit(beams.X, halves)
    np.testing.assert_allclose(model.predict(beams.X), halves, rtol=1e-3)
