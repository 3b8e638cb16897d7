"""The zoo's models inside scikit-learn's own tools."""

import warnings

import numpy as np
import pandas as pd
import pytest
from sklearn.compose import ColumnTransformer, TransformedTargetRegressor
from sklearn.ensemble import VotingRegressor
from sklearn.inspection import partial_dependence, permutation_importance
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, MinMaxScaler, StandardScaler

import zoo
from zoo.errors import UnitWarning


@pytest.fixture(scope="module")
def forces(beams):
    return (beams.y * beams.X.b * beams.X.d / 1000).rename("V")


def test_a_table_of_one_column_names_the_target(beams, forces):
    for model in (zoo.create("anchored", prior=3), zoo.IntervalRegressor(zoo.create("anchored", prior=3), 2)):
        model.fit(beams.X, forces.to_frame(), groups=beams.groups)
        assert model.target_ == "V"
        assert np.mean(forces / model.predict(beams.X)) == pytest.approx(1, abs=0.02)
    for name in ("deep_gandomi2013", "deep_leung"):
        with pytest.raises(zoo.InputError, match="target='V'"):
            zoo.create(name).fit(beams.X, forces.to_frame())


@pytest.mark.causes("DataWarning", "UnitWarning")
@pytest.mark.parametrize("name", ["deep_gandomi2013", "deep_leung", "anchored"])
def test_tests_without_a_name_are_judged_by_their_scale(name, beams, forces):
    model = zoo.create(name, **{"prior": 3} if name == "anchored" else {})
    with pytest.warns(UnitWarning, match="target='V'"):
        VotingRegressor([("zoo", model)]).fit(beams.X, forces)
    for y in (beams.y, forces):
        with pytest.warns(UnitWarning, match="transformed"):
            TransformedTargetRegressor(model, func=lambda y: np.log(y + 1), inverse_func=np.expm1).fit(beams.X, y)
    with warnings.catch_warnings(action="error", category=UnitWarning):
        model.fit(beams.X, beams.y.to_numpy())


@pytest.mark.parametrize(("family", "name"), [("sfrc", "fiber_volume"), ("deep", "rho_v"), ("deep", "rho_h")])
def test_a_gap_in_the_steel_is_not_taken_as_none(family, name, members):
    fibres = {"fiber_volume": 1.0, "fiber_length": 60, "fiber_diameter": 1} if family == "sfrc" else {}
    frame = members(family).drop(columns="fiber_factor", errors="ignore").assign(v=3.0, **fibres)
    frame.loc[4, name] = np.nan
    with pytest.raises(zoo.InputError, match=rf"row 4: {name} is blank|{name} is missing.*row 4"):
        zoo.compare(frame, ["power_law"], track=False)


@pytest.mark.causes("UnitWarning")
def test_only_what_a_model_reads_must_fit_together(members):
    X = members("deep").assign(h=100)
    np.testing.assert_array_equal(
        zoo.create("deep_leung").predict(X), zoo.create("deep_leung").predict(members("deep"))
    )
    with pytest.raises(zoo.InputError, match=r"d must not exceed h.*strict=False"):
        zoo.create("deep_anchored").predict(X)
    with pytest.raises(zoo.InputError, match="must be positive"):
        zoo.create("deep_anchored", strict=False).predict(X.assign(d=-1))


@pytest.mark.causes("AssumptionWarning", "DataWarning", "UnitWarning")
@pytest.mark.parametrize("name", ["deep_anchored", "deep_kong", "ann", "anchored"])
def test_inspection_tools_work_when_not_strict(name, members):
    X = members("deep")
    y = pd.Series(zoo.create("deep_anchored").predict(X), name="v")
    model = zoo.create(name, strict=False, **{"random_state": 0} if name == "ann" else {}).fit(X, y)
    importances = permutation_importance(model, X, y, n_repeats=2, random_state=0).importances_mean
    assert importances[X.columns.get_loc("a_d")] > 0
    assert np.isfinite(partial_dependence(model, X, ["d"], grid_resolution=3)["average"]).all()


@pytest.mark.causes("ImpossibleResultWarning", "RangeWarning", "UnitWarning")
@pytest.mark.parametrize(
    "transformer",
    [
        FunctionTransformer(np.log),
        StandardScaler().set_output(transform="pandas"),
        MinMaxScaler().set_output(transform="pandas"),
        ColumnTransformer(
            [("log", FunctionTransformer(np.log), ["a_d"])], remainder="passthrough", verbose_feature_names_out=False
        ).set_output(transform="pandas"),
    ],
)
def test_a_learner_works_behind_any_transformer_in_every_fold(transformer, beams):
    X = beams.X[["a_d", "fc", "rho_l", "d"]]
    # Most folds train on spans above 1 alone, whose logarithms look like spans.
    rows = (X.a_d > 1) | (beams.groups == "Kong et al. 1970")
    model = make_pipeline(transformer, zoo.create("ann_ensemble", n_networks=1, max_epochs=3, random_state=0))
    predicted = cross_val_predict(model, X[rows], beams.y[rows], groups=beams.groups[rows], cv=LeaveOneGroupOut())
    assert (predicted > 0).all()


@pytest.mark.parametrize("name", ["deep_gandomi2013", "deep_leung"])
def test_fixed_models_record_their_columns(name, beams):
    model = zoo.create(name).fit(beams.X, beams.y)
    assert (model.n_features_in_, list(model.feature_names_in_)) == (7, list(beams.X))


@pytest.mark.causes("DataWarning")
def test_intervals_pass_weights_on(beams):
    weights = np.linspace(0, 1, 214)
    model = zoo.IntervalRegressor(LinearRegression()).fit(beams.X, beams.y, beams.groups, sample_weight=weights)
    np.testing.assert_allclose(model.estimator_.coef_, LinearRegression().fit(beams.X, beams.y, weights).coef_)


@pytest.mark.parametrize(
    ("name", "setting"),
    [
        ("ann", {"hidden": 4.0}),
        ("ann_ensemble", {"shrinkage": "1"}),
        ("gep", {"n_jobs": 1.5}),
        ("anchored", {"prior": "x"}),
    ],
)
def test_a_setting_of_the_wrong_kind_is_named(name, setting, beams):
    with pytest.raises(zoo.InputError, match=f"{next(iter(setting))} must be a"):
        zoo.create(name, **setting).fit(beams.X, beams.y)


@pytest.mark.causes("DataWarning", "UnitWarning")
@pytest.mark.parametrize("name", ["anchored", "stm_regression"])
def test_mechanical_learners_take_named_arrays(name, members):
    X = members("deep")
    y, series = np.sqrt(X.fc) / X.a_d, np.arange(60) // 20
    model = zoo.create(name, columns=list(X)).fit(X.to_numpy(), y, series)
    np.testing.assert_array_equal(model.predict(X.to_numpy()), zoo.create(name).fit(X, y, series).predict(X))
    assert model.in_range(X.to_numpy()).all()
