"""A fitted model that stays as it is: a pretrained one, or a user's model file in a comparison."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.metaestimators import available_if

from zoo.base.lookup import provenance_of
from zoo.datasets.named import DATASETS
from zoo.datasets.overlaps import fingerprints_of
from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.formulas.applied import named_frame
from zoo.formulas.explain import Calculation, explain
from zoo.formulas.record import Formula
from zoo.formulas.regressor import record_columns
from zoo.formulas.traits import Traits
from zoo.quantities.derivations import conversion
from zoo.quantities.members import Members, heeds_strict
from zoo.quantities.provenance import Provenance
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.table import TARGETS, check_target
from zoo.quantities.targets import check_same_target, check_scale, target_name
from zoo.storage.described import described
from zoo.utils.metrics import is_valid


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    """A fitted estimator with its file's description. Being no estimator itself, it stays fitted through `clone`."""

    estimator: Any
    about: dict[str, Any]

    def __repr__(self) -> str:
        return f"<{self.about['name']}>"


def _has(name: str) -> Any:
    return lambda self: hasattr(self.stored.estimator, name)


class PretrainedRegressor(RegressorMixin, BaseEstimator):
    """A model that predicts without ``fit``, and that ``fit`` leaves unchanged. Get one from `zoo.create`.

    Parameters
    ----------
    stored : Stored
    target : {"v", "V", "v_norm"}, optional
        What to predict; by default what it was trained on.
    columns : list of str, optional
        The names of a bare array's columns.
    strict : bool
        False lifts the checks across columns, such as that d does not exceed h, for shuffled or swept rows.
    """

    def __init__(
        self,
        stored: Stored,
        target: str | None = None,
        columns: Sequence[str] | None = None,
        strict: bool = True,
    ) -> None:
        self.stored = stored
        self.target = target
        self.columns = columns
        self.strict = strict

    @property
    def about_(self) -> dict[str, Any]:
        """Its inputs, range, data, credit, scores and cautions."""
        return self.stored.about

    @property
    def target_(self) -> str:
        return check_target(self.target) if self.target else self.about_["target"]

    @property
    def fitted_on(self) -> tuple[str, ...]:
        """The data sets that it was fitted on, wholly or in part."""
        return tuple(self.about_["fitted_on"])

    @property
    def experience_(self) -> InputHistogram | None:
        """A summary of the tests that it was fitted on, if its file has one."""
        return self.stored.estimator.experience_

    @property
    def formula_(self) -> Formula:
        """Its equation, if it has one, with its cautions."""
        formula, about = described(self.stored.estimator.formula_, self.about_), self.about_
        if formula.provenance.unknown and about["data"].get("name") in DATASETS:
            formula = replace(formula, fingerprints=(fingerprints_of(about["data"]["name"]),))
        return formula.converted(self.target)

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it predicts from."""
        converting = names(self._conversion()) if self._conversion() else ()
        return tuple(dict.fromkeys([*self.about_["inputs"], *(name for name in converting if name not in TARGETS)]))

    @heeds_strict
    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the inputs, and change nothing."""
        check_same_target(y, self.target_)
        Members(named_frame(X, self.columns), self.needs(), physical=self._physical())
        if y is not None and not target_name(y):
            with warnings.catch_warnings(action="ignore"):
                predicted = self.predict(X)
            check_scale(y, predicted, self.target_)
        record_columns(self, X)
        return self

    @heeds_strict
    def predict(self, X: Any) -> np.ndarray:
        """Return one strength for each row: NaN, with a warning, where the model gives none."""
        frame = named_frame(X, self.columns)
        if "name" in self.about_["data"]:  # trained on a data set, so its columns are known to be what they say
            Members(frame, self.about_["inputs"], physical=self._physical())
        predicted = self.stored.estimator.predict(frame)
        if self.target_ in TARGETS:
            predicted = np.where(is_valid(predicted), predicted, np.nan)
        return predicted * self._factor(frame)

    @available_if(_has("predict_interval"))
    @heeds_strict
    def predict_interval(self, X: Any, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths between which a test of a new series falls at this rate."""
        frame = named_frame(X, self.columns)
        return self.stored.estimator.predict_interval(frame, coverage).mul(self._factor(frame), axis=0)

    @available_if(_has("predict_lower"))
    @heeds_strict
    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that this share of tests falls below. It is not a code's design value."""
        frame = named_frame(X, self.columns)
        return self.stored.estimator.predict_lower(frame, fractile) * self._factor(frame)

    @available_if(_has("formula_"))
    @heeds_strict
    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member."""
        return explain(self.formula_, named_frame(row, self.columns), self.predict)

    @heeds_strict
    def in_range(self, X: Any) -> np.ndarray:
        """Return, for each row, whether the inputs that are there lie in the training range."""
        return self.stored.estimator.in_range(named_frame(X, self.columns))

    @heeds_strict
    def range_report(self, X: Any) -> pd.DataFrame:
        """Return ``in_range``, the ``reason`` why not, and what was left ``unchecked``, for each row."""
        return self.stored.estimator.range_report(named_frame(X, self.columns))

    def _physical(self) -> bool:
        return getattr(self.stored.estimator, "physical_", True)

    def _conversion(self) -> str:
        own = self.about_["target"]
        if own != self.target_ and own not in TARGETS:
            raise InputError(
                f"{self.about_['name']} was trained on an unnamed target, so it cannot give {self.target}."
            )
        return "" if own == self.target_ else conversion(own, self.target_).text

    def _factor(self, frame: pd.DataFrame) -> Any:
        if not (text := self._conversion()):
            return 1.0
        sizes = Members(frame, [name for name in names(text) if name not in TARGETS]).values
        return evaluate(text, sizes | {self.about_["target"]: 1.0})

    def __zoo_traits__(self) -> Traits:
        about, provenance = self.about_, provenance_of(self.stored.estimator)
        data = about["data"]
        if provenance.unknown and "name" in data:
            # Format 1 has no fingerprints, but `train` recorded the data's name and series there.
            named = data["name"] in DATASETS
            series = () if named else tuple(data.get("series", ()))
            provenance = replace(provenance, series=series, unknown=not (named or series))
        provenance += Provenance(fitted_on=self.fitted_on)
        return Traits(about["name"], "pretrained", self.needs(), False, provenance, tuple(about["notes"]))

    def __sklearn_is_fitted__(self) -> bool:
        return True
