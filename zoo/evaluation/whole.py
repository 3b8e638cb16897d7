"""A comparison's models, fitted to all its training rows: once, for their equations and their curves."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from threadpoolctl import threadpool_limits

from zoo.base.fitting import fit_with_groups
from zoo.base.foreign import predictor_of
from zoo.base.learner import EquationLearner
from zoo.calibration.intervals import without_intervals
from zoo.evaluation.contenders import Contender
from zoo.evaluation.folds import Rows
from zoo.evaluation.jobs import run_jobs
from zoo.evaluation.result import Comparison
from zoo.network.base import NetworkLearner
from zoo.prediction.origins import from_original_columns
from zoo.prediction.predictor import Predictor
from zoo.prediction.regressor import FixedRegressor


def fitted_on_all(result: Comparison, names: Sequence[str]) -> dict[str, Any]:
    """Return those of some models that can be fitted to all the training rows."""
    new = [name for name in dict.fromkeys(names) if name not in result.fitted]
    jobs = [partial(_fit, result.contenders[name], result.training, result.seed) for name in new]
    if jobs:
        result.fitted |= zip(new, run_jobs(jobs, result.settings, "Fitting to all the tests", stays=False), strict=True)
    return {name: result.fitted[name] for name in names if result.fitted[name] is not None}


def _fit(contender: Contender, rows: Rows, seed: int) -> Any:
    model = contender.model(seed)
    if contender.fixed:
        return model
    with warnings.catch_warnings(action="ignore"), threadpool_limits(1):  # the folds have given the same warnings
        try:
            return fit_with_groups(model, contender.columns_of(rows.table), rows.y, rows.groups)
        except Exception:  # it only goes without its equation and its curves
            return None


def with_equations(result: Comparison) -> list[str]:
    """Return the models whose fit ends in an equation for a paper, best first. A network's does not."""
    learning = [name for name in result.best(None) if not result.contenders[name].fixed]
    return [name for name in learning if _has_equation(result.contenders[name].unseeded)]


def _has_equation(model: Any) -> bool:
    model = without_intervals(model)
    return isinstance(model, EquationLearner | FixedRegressor) and not isinstance(model, NetworkLearner)


def equations(result: Comparison) -> dict[str, Predictor]:
    """Return each learnt or refitted equation, as `train` would save it."""
    found = {name: predictor_of(model) for name, model in fitted_on_all(result, with_equations(result)).items()}
    return {name: as_trained(model, result) for name, model in found.items() if model and model.readable}


def as_trained(model: Predictor, result: Comparison) -> Predictor:
    """Return a model that was fitted to all the rows in the table's original columns, and true to its series."""
    model = from_original_columns(model, result.data.table)
    if (estimates := model.formula.estimates) is None:
        return model
    estimates = replace(estimates, inferred=result.data.series_inferred)
    return replace(model, formula=replace(model.formula, estimates=estimates))
