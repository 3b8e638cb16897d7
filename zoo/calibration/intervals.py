"""Conformal prediction intervals on the log of test/predicted, from residuals of series that were held out."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.utils.validation import check_is_fitted

from zoo.base.checks import check_settings
from zoo.base.fitting import fit_with_groups
from zoo.base.foreign import input_for, lenient, predictor_of
from zoo.base.series import random_folds, series_codes, series_folds
from zoo.errors import DataWarning, InputError, ZooWarning
from zoo.prediction.estimator import FOREIGN, Traits, ZooEstimator
from zoo.prediction.intervals import KIND_INPUTS, Calibration, calibrate
from zoo.prediction.predictor import Predictor
from zoo.quantities.fingerprints import Provenance
from zoo.quantities.member_table import MemberTable, as_frame, as_table
from zoo.quantities.members import Members
from zoo.quantities.targets import name_of
from zoo.utils.metrics import is_valid

# What `IntervalRegressor` takes from its estimator, where that has it.
_DELEGATED = (
    *("in_range", "range_report", "explain", "fitted_on"),
    *("formula_", "target_", "inputs_", "range_", "experience_", "defaults_"),
)
_FEW_SERIES = 5
SOME_INVALID = "{} held-out predictions were invalid. The intervals hold only for valid ones."


def calibration_folds(model: str, groups: Any, rows: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each row's series and fold. Without series, warn, and take each row as its own."""
    if rows < 3:
        raise InputError(f"{model} needs at least 3 tests, not {rows}.")
    series = None if groups is None else series_codes(groups, rows)
    if series is None or series.max() == 0:
        warnings.warn(
            f"{model} was given no test series, so it uses random folds, and its intervals will be too narrow for "
            "a new series. Pass groups= to fit; in cross_val_score, through params={'groups': ...}.",
            DataWarning,
            stacklevel=3,
        )
        return np.arange(rows), random_folds(rows, count, 0)
    if series.max() + 1 < _FEW_SERIES:
        warnings.warn(
            f"{model} has only {series.max() + 1} series to estimate its scatter from, so its intervals are uncertain.",
            DataWarning,
            stacklevel=3,
        )
    return series, series_folds(series, count)


class IntervalRegressor(ZooEstimator):
    """Give any regressor of a positive strength `predict_interval` and `predict_lower`.

    Parameters
    ----------
    estimator : regressor
        A copy is fitted once for each fold, to measure its errors on held-out series, and then on all rows.
    folds : int
        The greatest number of folds (groups of whole series that are held out in turn).
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    estimator_ : regressor
    residuals_ : ndarray

    Examples
    --------
    >>> import zoo
    >>> data = zoo.load_dataset("deep_beams_214")
    >>> model = IntervalRegressor(zoo.create("deep_gandomi2013")).fit(data.X, data.y, groups=data.groups)
    >>> list(model.predict_interval(data.X, coverage=0.9))
    ['lower', 'upper']
    """

    SAVED = ("estimator_", "residuals_", "calibration_")
    __metadata_request__fit: ClassVar = {"groups": True}

    def __init__(
        self,
        estimator: Any,
        folds: int = 10,
        strict: bool = True,
    ) -> None:
        self.estimator = estimator
        self.folds = folds
        self.strict = strict

    def fit(self, X: Any, y: Any, groups: Any = None, sample_weight: Any = None) -> Self:
        """Find the held-out residuals, and fit the estimator. ``sample_weight`` goes to the estimator's ``fit``."""
        check_settings(self)
        X = self._rows(X)
        tests = pd.Series(np.asarray(y, float).ravel(), name=name_of(y))
        tests.attrs = y.attrs if isinstance(y, pd.Series) else {}  # they tell a custom table
        weights = None if sample_weight is None else np.asarray(sample_weight, float)
        if weights is not None and weights.shape != tests.shape:
            raise InputError(f"sample_weight needs {len(tests)} numbers, not {weights.size}.")
        self.estimator_ = fit_with_groups(self._fresh_estimator(), X, y, groups, weights)
        self._record_columns(X)
        if not is_valid(tests.to_numpy()).all():
            raise InputError("Intervals on the ratio need a positive target y.")

        series, folds = calibration_folds(type(self).__name__, groups, len(tests), self.folds)
        predicted = self._held_out(X, tests, None if groups is None else series, weights, folds)
        self._calibrate(X, tests.to_numpy(), predicted, series, None if weights is None else weights > 0)
        self._renew_about()
        return self

    def predict(self, X: Any) -> np.ndarray:
        """Return the estimator's own predictions."""
        check_is_fitted(self, "estimator_")
        return np.ravel(self.estimator_.predict(input_for(self.estimator_, self._rows(X))))

    def predict_interval(self, X: Any, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths that should enclose the share ``coverage`` of new series' tests."""
        X = self._rows(X)
        predicted = self.predict(X)
        ends = self.calibration_.interval(predicted, kinds_of(X, self.calibration_.inputs), coverage)
        return pd.DataFrame(ends, index=X.frame.index if isinstance(X, MemberTable) else None)

    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that the share ``fractile`` of tests falls below. It is not a code's design value."""
        X = self._rows(X)
        predicted = self.predict(X)
        return self.calibration_.lower(predicted, kinds_of(X, self.calibration_.inputs), fractile)

    def to_predictor(self) -> Predictor | None:
        check_is_fitted(self, "calibration_")
        inner = predictor_of(self.estimator_)
        return None if inner is None else replace(inner, intervals=self.calibration_)

    def use_predictor(self, predictor: Predictor) -> None:
        # An estimator with intervals of its own keeps them.
        own = self.estimator_.to_predictor()
        self.estimator_.use_predictor(replace(predictor, intervals=own.intervals))

    def traits(self) -> Traits:
        """Declare what the estimator does. One of another library is judged by its parts, and leaves no record."""
        if isinstance(self._inner, ZooEstimator):
            return replace(self._inner.traits(), name="intervals", learns=True, has_intervals=True)
        fitted = "estimator_" in vars(self)
        return Traits("intervals", FOREIGN, provenance=Provenance(unknown=fitted), has_intervals=True)

    def summary(self) -> list[str]:
        return self._inner.summary() if isinstance(self._inner, ZooEstimator) else []

    def training_hash(self) -> str | None:
        return self._inner.training_hash() if isinstance(self._inner, ZooEstimator) else None

    @property
    def _inner(self) -> Any:
        """The fitted estimator, or before ``fit`` the given one."""
        return vars(self).get("estimator_", self.estimator)

    def _rows(self, X: Any) -> Any:
        """Return a table as a `MemberTable`, and anything else as it is."""
        return X if as_frame(X) is None else as_table(X, strict=self.strict)

    def _fresh_estimator(self) -> Any:
        estimator = clone(self.estimator)
        return estimator if self.strict else lenient(estimator)

    def _held_out(
        self, X: Any, tests: pd.Series, series: np.ndarray | None, weights: np.ndarray | None, folds: np.ndarray
    ) -> np.ndarray:
        """Predict each fold by an estimator that was fitted on the others."""
        take = X.take if isinstance(X, MemberTable) else lambda rows: np.asarray(X)[rows]
        predicted = np.empty(len(tests))
        with warnings.catch_warnings(action="ignore", category=ZooWarning):  # a held-out series is often out of range
            for fold in np.unique(folds):
                held, rest = folds == fold, folds != fold
                own_series = None if series is None else series[rest]
                own_weights = None if weights is None else weights[rest]
                model = fit_with_groups(self._fresh_estimator(), take(rest), tests[rest], own_series, own_weights)
                predicted[held] = np.ravel(model.predict(input_for(model, take(held))))
        return predicted

    def _calibrate(
        self, X: Any, tests: np.ndarray, predicted: np.ndarray, series: np.ndarray, used: np.ndarray | None = None
    ) -> None:
        valid = is_valid(predicted)
        if not valid.all():
            warnings.warn(SOME_INVALID.format((~valid).sum()), DataWarning, stacklevel=3)
        valid = valid if used is None else valid & used
        kinds = kinds_of(X, kind_inputs(predictor_of(self.estimator_))) if isinstance(X, MemberTable) else {}
        self.calibration_ = calibrate_on(valid, tests, predicted, series, kinds)
        self.residuals_ = np.sort(np.log(tests[valid] / predicted[valid]))

    def __getattr__(self, name: str) -> Any:
        if name in _DELEGATED:
            return getattr(self._inner, name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")


def without_intervals(model: Any) -> Any:
    """Return the unfitted model that an `IntervalRegressor` wraps, or any other as it is."""
    return model.estimator if isinstance(model, IntervalRegressor) else model


def with_intervals(fitted: Any, X: MemberTable, y: pd.Series, groups: Any, held_out: np.ndarray) -> IntervalRegressor:
    """Return a fitted model as an `IntervalRegressor`, from predictions that a cross-validation has made already."""
    model = IntervalRegressor(clone(fitted))
    model.estimator_ = fitted
    model._record_columns(X)
    series, _ = calibration_folds(type(model).__name__, groups, len(y), model.folds)
    model._calibrate(X, y.to_numpy(), held_out, series)
    return model


def calibrate_on(
    rows: np.ndarray, tests: np.ndarray, held_out: np.ndarray, series: np.ndarray, kinds: Mapping[str, np.ndarray]
) -> Calibration:
    """Return the scatter of the valid held-out predictions among some rows."""
    rows = rows & is_valid(held_out)
    if not rows.any():
        raise InputError("No held-out prediction is a positive number, so there are no errors to give an interval.")
    return calibrate(np.log(tests[rows] / held_out[rows]), series[rows], {name: kinds[name][rows] for name in kinds})


def kind_inputs(model: Predictor | None) -> tuple[str, ...]:
    """Return the inputs that tell kinds of member apart and that a model reads anyway."""
    if model is None or not model.formula.physical:
        return ()
    return tuple(name for name in KIND_INPUTS if name in model.needs())


def kinds_of(X: Any, inputs: Sequence[str]) -> dict[str, np.ndarray]:
    """Return the columns of some `kind_inputs`."""
    if not inputs:
        return {}
    values = Members(as_table(X), inputs, physical=False).values
    return {name: values[name] for name in inputs}
