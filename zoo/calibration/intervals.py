"""Conformal prediction intervals on the log of test/predicted, from residuals of series that were held out."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.utils.validation import check_is_fitted

from zoo.base.fitting import fit_with_groups
from zoo.base.learner import checked_fit
from zoo.base.series import random_folds, series_codes, series_folds
from zoo.errors import DataWarning, InputError, ZooWarning
from zoo.formulas.intervals import KIND_INPUTS, Calibration, calibrate, check_share
from zoo.formulas.regressor import record_columns
from zoo.formulas.traits import Traits, traits_of
from zoo.quantities.members import Members, as_frame, heeds_strict
from zoo.quantities.provenance import Provenance
from zoo.quantities.targets import target_name
from zoo.utils.metrics import is_valid

_FEW_SERIES = 5


def calibration_folds(model: str, groups: Any, rows: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each row's series and fold. Without series, warn, and take each row as its own."""
    if rows < 3:
        raise InputError(f"{model} needs at least 3 tests, not {rows}.")
    series = None if groups is None else series_codes(groups, rows)
    if series is None or series.max() == 0:
        warnings.warn(
            f"{model} got no test series, so it uses random folds, and its intervals will be too narrow for a new "
            "series. Pass groups= to fit; in cross_val_score, through params={'groups': ...}.",
            DataWarning,
            stacklevel=3,
        )
        return np.arange(rows), random_folds(rows, count, 0)
    if series.max() + 1 < _FEW_SERIES:
        warnings.warn(f"{model} has only {series.max() + 1} series to judge its scatter by.", DataWarning, stacklevel=3)
    return series, series_folds(series, count)


class IntervalMixin:
    """Intervals for a model with a ``calibration_``."""

    calibration_: Calibration
    predict: Any

    def predict_interval(self, X: Any, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths between which a test of a new series falls at this rate."""
        check_share("coverage", coverage)
        lower, upper = self._bounds(X, (1 - coverage) / 2, f"a coverage of {coverage:g}")
        frame = as_frame(X)
        return pd.DataFrame({"lower": lower, "upper": upper}, index=None if frame is None else frame.index)

    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that this share of tests falls below. It is not a code's design value."""
        check_share("fractile", fractile)
        return self._bounds(X, fractile, f"a fractile of {fractile:g}")[0]

    @heeds_strict
    def _bounds(self, X: Any, share: float, what: str) -> list[np.ndarray]:
        check_is_fitted(self, "calibration_")
        scores, predicted = self.calibration_.tails(share, what), self.predict(X)
        centre, kinds = np.where(is_valid(predicted), predicted, np.nan), self.calibration_.inputs
        values = self._kinds(X, kinds) if kinds else {}
        return [centre * self.calibration_.factor(score, values) for score in scores]

    def _kinds(self, X: Any, inputs: Sequence[str]) -> Mapping[str, np.ndarray]:
        """Return the inputs that tell kinds of member apart."""
        return Members(as_frame(X), inputs, physical=False).values


class IntervalRegressor(IntervalMixin, RegressorMixin, BaseEstimator):
    """Give any regressor of a positive strength `predict_interval` and `predict_lower`.

    Parameters
    ----------
    estimator : regressor
        It is cloned, fitted once for each fold to find its residuals, and then on all rows.
    folds : int
        The most folds of whole series.
    strict : bool
        False lifts the checks across columns, such as that d does not exceed h, for shuffled or swept rows.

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

    stored = ("estimator_", "residuals_", "calibration_")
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

    @checked_fit
    def fit(self, X: Any, y: Any, groups: Any = None, sample_weight: Any = None) -> Self:
        """Find the held-out residuals, and fit the estimator. ``sample_weight`` goes to the estimator's ``fit``."""
        frame, tests = as_frame(X), pd.Series(np.asarray(y, float).ravel(), name=target_name(y))
        weights = None if sample_weight is None else np.asarray(sample_weight, float)
        if weights is not None and weights.shape != tests.shape:
            raise InputError(f"sample_weight needs {len(tests)} numbers, not {weights.size}.")
        self.estimator_ = fit_with_groups(clone(self.estimator), X, y, groups, weights)
        record_columns(self, X)
        if not is_valid(tests.to_numpy()).all():
            raise InputError("Intervals on the ratio need a positive target y.")
        table = np.asarray(X) if frame is None else frame.iloc
        series, folds = calibration_folds(type(self).__name__, groups, len(tests), self.folds)
        predicted = np.empty(len(tests))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ZooWarning)  # a held-out series is often out of range
            for held in (folds == fold for fold in np.unique(folds)):
                part = None if weights is None else weights[~held]
                inner = None if groups is None else series[~held]
                model = fit_with_groups(clone(self.estimator), table[~held], tests[~held], inner, part)
                predicted[held] = np.ravel(model.predict(table[held]))
        valid = is_valid(predicted)
        if not valid.all():
            message = f"{(~valid).sum()} held-out predictions were invalid. The intervals hold only for valid ones."
            warnings.warn(message, DataWarning, stacklevel=2)
        valid &= True if weights is None else weights > 0
        residuals = np.log(tests.to_numpy()[valid] / predicted[valid])
        kinds = self._kinds(X, self._kind_inputs()) if frame is not None else {}
        self.residuals_ = np.sort(residuals)
        self.calibration_ = calibrate(
            residuals, series[valid], {name: kinds[name][valid] for name in kinds if name in KIND_INPUTS}
        )
        return self

    def _kind_inputs(self) -> list[str]:
        """Return those that the estimator reads anyway, so that an interval needs no more than a prediction."""
        inner = self.estimator_
        read = inner.needs() if hasattr(inner, "needs") else ()
        read = [*read, *getattr(inner, "inputs_", ())] if getattr(inner, "physical_", True) else ()
        return [name for name in KIND_INPUTS if name in read]

    @heeds_strict
    def predict(self, X: Any) -> np.ndarray:
        """Return the estimator's own predictions."""
        check_is_fitted(self, "estimator_")
        return np.ravel(self.estimator_.predict(X))

    def __zoo_traits__(self) -> Traits:
        """Declare what the estimator does. One of another library is judged by its parts, and leaves no record."""
        fitted = hasattr(self, "estimator_")
        if traits := traits_of(self.estimator_ if fitted else self.estimator):
            return replace(traits, name="intervals", learns=True)
        return Traits("intervals", "user's model", provenance=Provenance(unknown=fitted))

    def __getattr__(self, name: str) -> Any:
        if name in (
            "in_range",
            "range_report",
            "explain",
            "formula_",
            "target_",
            "inputs_",
            "range_",
            "fitted_on",
            "experience_",
            "defaults_",
        ):
            return getattr(self.__dict__.get("estimator_", self.__dict__.get("estimator")), name)
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
