"""The contract that every registered model keeps."""

import re

import joblib
import numpy as np
import pandas as pd
import pytest
import sklearn
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV, GroupKFold, cross_val_score, cross_validate
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import StandardScaler

import zoo
from zoo.errors import DataWarning
from zoo.learners import LEARNERS
from zoo.registry import PRETRAINED

SEARCH = {"max_evaluations": 20_000, "n_runs": 2, "random_state": 0}
QUICK = dict.fromkeys(("gsa", "gep", "mggp"), SEARCH) | {
    "ann": {"max_epochs": 10, "random_state": 0},
    "ann_log": {"max_epochs": 10, "random_state": 0},
    "ann_ensemble": {"n_networks": 2, "max_epochs": 10, "random_state": 0},
    "leung": {"degrees": 2, "random_state": 0},
    "anchored": {"prior": 3},
}
ANY_COLUMNS = list(LEARNERS)[:7]


@pytest.fixture
def case(every_model, members):
    """A model, with members and made-up numbers to fit it to: only the plumbing is under test."""
    name = every_model
    X = members("deep" if name in LEARNERS else name.split("_")[0])
    X = X.assign(b=90, fc=X.fc / 2 + 5, rho_l=2.0, fy=420.0) if name == "deep_singh_gp" else X
    y = pd.Series(np.sqrt(X.fc) / X.a_d * np.random.default_rng(0).uniform(0.9, 1.1, len(X)), name="v")
    return name, zoo.create(name, **QUICK.get(name, {})), X, y


@pytest.mark.causes(
    "AssumptionWarning",
    "DataWarning",
    "ExtrapolationWarning",
    "ImpossibleResultWarning",
    "InvalidResultWarning",
    "RangeWarning",
    "UncheckedRangeWarning",
    "UnitWarning",
    "UnverifiedWarning",
)
def test_contract(case):
    name, model, X, y = case
    expected = clone(model).fit(X, y).predict(X)
    assert expected.shape == (len(X),)
    assert np.isfinite(expected).all()
    if name not in LEARNERS:
        np.testing.assert_array_equal(clone(model).predict(X), expected)

    pipeline = Pipeline([("model", model)]).fit(X, y)
    shuffled = X[X.columns[::-1]].assign(remark="text", other=np.nan)
    joblib.dump(pipeline, "model.joblib")
    zoo.save(model, "model.json")
    for copy in (pipeline, joblib.load("model.joblib"), zoo.load("model.json")):
        np.testing.assert_array_equal(copy.predict(shuffled), expected)
    assert zoo.load("model.json").in_range(X).tolist() == model.in_range(X).tolist()
    if hasattr(model, "formula_"):
        np.testing.assert_allclose(zoo.FormulaRegressor(model.formula_).predict(shuffled), expected, rtol=1e-9)
        assert model.explain(X.iloc[0]).value == pytest.approx(expected[0])

    assert np.isfinite(cross_val_score(model, X, y, cv=2, n_jobs=2, error_score="raise")).all()
    grid = {"random_state": [1, 2]} if "random_state" in model.get_params() else {"target": [None, "v"]}
    assert np.isfinite(GridSearchCV(model, grid, cv=2, error_score="raise").fit(X, y).best_score_)


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning", "UnitWarning")
@pytest.mark.parametrize("name", PRETRAINED)
def test_pretrained_models_convert_their_target_and_refuse_arrays(name, members):
    X = members(name.split("_")[0])
    force = zoo.create(name, target="V").predict(X)
    np.testing.assert_allclose(force, zoo.create(name).predict(X) * X.b * X.d / 1000)
    with pytest.raises(zoo.InputError, match="bare array"):
        zoo.create(name).predict(X.to_numpy())


@pytest.mark.parametrize("name", ANY_COLUMNS)
def test_learners_take_any_columns(name, beams):
    X = beams.X[["a_d", "fc", "rho_l"]]
    odd = X.set_axis(["a/d (−)", "lambda", "y"], axis=1)
    model = zoo.create(name, **QUICK[name]).fit(odd, beams.y.to_numpy())
    if hasattr(model, "formula_"):
        np.testing.assert_allclose(zoo.FormulaRegressor(model.formula_).predict(odd), model.predict(odd), rtol=1e-9)
    for output in ("default", "pandas"):
        scaled = make_pipeline(StandardScaler().set_output(transform=output), zoo.create(name, **QUICK[name]))
        assert scaled.fit(X, beams.y).score(X, beams.y) > 0.5


def test_the_result_cannot_be_an_input(beams):
    with pytest.raises(zoo.InputError, match="test result"):
        zoo.create("ann").fit(beams.X.assign(V=1.0), beams.y)


@pytest.mark.causes("RangeWarning")
def test_groups_reach_fit_through_metadata_routing(beams):
    model, folds = zoo.create("anchored", prior=3), GroupKFold(4)
    with pytest.warns(DataWarning, match="no test series"):
        cross_val_score(model, beams.X, beams.y, groups=beams.groups, cv=folds)
    with sklearn.config_context(enable_metadata_routing=True):
        routed = cross_validate(
            model, beams.X, beams.y, params={"groups": beams.groups}, cv=folds, return_estimator=True
        )
    rows = next(folds.split(beams.X, groups=beams.groups))[0]
    direct = model.fit(beams.X.iloc[rows], beams.y.iloc[rows], groups=beams.groups.iloc[rows])
    np.testing.assert_array_equal(routed["estimator"][0].residuals_, direct.residuals_)


def test_names():
    assert all(re.fullmatch("[a-z0-9_]+", name) for name in zoo.list_models())
    assert len(PRETRAINED) == 17
    assert "stm_regression" not in zoo.list_models("sfrc")
    with pytest.raises(zoo.InputError, match="deep_gandomi2013"):
        zoo.create("deep_gandomi2031")
    with pytest.raises(zoo.InputError, match="Did you mean deep"):
        zoo.list_models("deeep")
