"""Conformal prediction intervals on the log of test/predicted, from residuals of series that were held out."""

import warnings
from collections.abc import Sequence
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
from zoo.prediction.intervals import KIND_INPUTS, calibrate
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
        valid = is_valid(predicted)
        if not valid.all():
            message = f"{(~valid).sum()} held-out predictions were invalid. The intervals hold only for valid ones."
            warnings.warn(message, DataWarning, stacklevel=2)
        if weights is not None:
            valid &= weights > 0
        residuals = np.log(tests.to_numpy()[valid] / predicted[valid])
        kinds = self._kinds(X, self._kind_inputs()) if isinstance(X, MemberTable) else {}
        self.residuals_ = np.sort(residuals)
        self.calibration_ = calibrate(residuals, series[valid], {name: column[valid] for name, column in kinds.items()})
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
        ends = self.calibration_.interval(predicted, self._kinds(X, self.calibration_.inputs), coverage)
        return pd.DataFrame(ends, index=X.frame.index if isinstance(X, MemberTable) else None)

    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that the share ``fractile`` of tests falls below. It is not a code's design value."""
        X = self._rows(X)
        predicted = self.predict(X)
        return self.calibration_.lower(predicted, self._kinds(X, self.calibration_.inputs), fractile)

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

    def _kind_inputs(self) -> list[str]:
        """Return those that the estimator reads anyway, so that an interval needs no more than a prediction."""
        inner = predictor_of(self.estimator_)
        if inner is None or not inner.formula.physical:
            return []
        return [name for name in KIND_INPUTS if name in inner.needs()]

    def _kinds(self, X: Any, inputs: Sequence[str]) -> dict[str, np.ndarray]:
        """Return the inputs that tell kinds of member apart."""
        if not inputs:
            return {}
        values = Members(as_table(X), inputs, physical=False).values
        return {name: values[name] for name in inputs}

    def __getattr__(self, name: str) -> Any:
        if name in _DELEGATED:
            return getattr(self._inner, name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
