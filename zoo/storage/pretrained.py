"""A fitted model that stays as it is: a pretrained one, or a user's model file in a comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.exceptions import NotFittedError
from sklearn.utils.metaestimators import available_if

from zoo.datasets.named import DATASETS
from zoo.datasets.overlaps import fingerprints_of
from zoo.formulas.record import Formula
from zoo.prediction.about import About, DataSource
from zoo.prediction.estimator import Traits
from zoo.prediction.explain import Calculation, explain
from zoo.prediction.predictor import Predictor
from zoo.prediction.regressor import FixedRegressor
from zoo.quantities.fingerprints import Provenance
from zoo.quantities.members import Members
from zoo.quantities.ranges import warn_outside
from zoo.quantities.resemblance import InputHistogram


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    """A fitted estimator with its file's description. Being no estimator itself, it stays fitted through `clone`.

    ``adjusted`` takes the place of the estimator's own record. They differ once the model has been scaled or updated.
    """

    estimator: Any
    about: dict[str, Any]
    adjusted: Predictor | None = None

    @property
    def predictor(self) -> Predictor:
        return self.adjusted or self.estimator.to_predictor()

    def described(self) -> Predictor:
        return self.predictor.described(About.from_dict(self.about))

    def __repr__(self) -> str:
        return f"<{self.about['name']}>"


def _has_intervals(model: "PretrainedRegressor") -> bool:
    return model.stored.predictor.intervals is not None and model.refit != "scale"


def _has_equation(model: "PretrainedRegressor") -> bool:
    return model.stored.predictor.readable


class PretrainedRegressor(FixedRegressor):
    """A trained model. It predicts at once, and ``fit`` changes it only with ``refit``. Get one from `zoo.create`.

    Parameters
    ----------
    stored : Stored
    target : {"v", "V", "v_norm"}, optional
        What to predict; by default what it was trained on.
    columns : list of str, optional
        The column names, if ``X`` is a NumPy array and not a DataFrame.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.
    refit : {"update", "scale"}, optional
        "update" moves it toward a few tests of one series, by a weight that follows from their number and its track
        record. "scale" multiplies it by the mean test/predicted, after which it has no intervals.

    Attributes
    ----------
    update_ : Update
        After an update: its ``factor`` and ``weight``.
    """

    REFITS = ("update", "scale")

    def __init__(
        self,
        stored: Stored,
        target: str | None = None,
        columns: Sequence[str] | None = None,
        strict: bool = True,
        refit: str | None = None,
    ) -> None:
        self.stored = stored
        self.target = target
        self.columns = columns
        self.strict = strict
        self.refit = refit

    @property
    def current(self) -> Stored:
        """The model in use: as it was stored, or as it was refitted."""
        if not self.__sklearn_is_fitted__():
            raise NotFittedError(f"With refit={self.refit!r}, call fit before using the model.")
        return self.stored if self.refit is None else self.refitted_

    @property
    def about_(self) -> dict[str, Any]:  # type: ignore[override]
        """Its inputs, range, data, credit, scores and cautions."""
        return self._latest().about

    @property
    def experience_(self) -> InputHistogram | None:
        """A summary of the tests that it was fitted on, if its file has one."""
        return self.before_refit().formula.experience

    @property
    def formula_(self) -> Formula:
        """Its equation, if it has one, with its cautions."""
        if not _has_equation(self):
            raise AttributeError(f"{self.stored!r} has no equation, and so no formula_.")
        formula, data = self.to_predictor().converted, self._about().data
        if formula.provenance.unknown and data.name in DATASETS:
            return replace(formula, fingerprints=(fingerprints_of(data.name),))
        return formula

    @available_if(_has_intervals)
    def predict_interval(self, X: Any, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths that should enclose the share ``coverage`` of new series' tests."""
        return self.to_predictor().predict_interval(self._table(X), coverage)

    @available_if(_has_intervals)
    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that the share ``fractile`` of tests falls below. It is not a code's design value."""
        return self.to_predictor().predict_lower(self._table(X), fractile)

    @available_if(_has_equation)
    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member."""
        return explain(self.to_predictor(), self._table(row))

    def before_refit(self) -> Predictor:
        return self.stored.described().giving(self.target)

    def to_predictor(self) -> Predictor:
        return self.current.described().giving(self.target)

    def use_predictor(self, predictor: Predictor) -> None:
        if self.refit is not None:
            self.refitted_: Stored = replace(self.refitted_, adjusted=replace(predictor, about=None))

    def summary(self) -> list[str]:
        if self.refit == "update":
            return self.update_.summary()
        return [self.to_predictor().formula.notes[0], ""] if self.refit else []

    def traits(self) -> Traits:
        predictor = self._latest().described().giving(self.target)
        name, status = predictor.formula.name, predictor.status
        if self.refit is not None:
            name, status = f"{self.stored.about['name']}:{self.refit}", f"{status}, refitted"
        return Traits(
            name,
            status,
            predictor.needs(),
            learns=self.refit is not None,
            provenance=self._provenance(predictor),
            notes=predictor.formula.notes,
            has_intervals=_has_intervals(self),
            one_series=self.refit == "update",
        )

    def _warn_of(self, before: Predictor, members: Members) -> None:
        super()._warn_of(before, members)
        warn_outside(before.formula.name, members.columns, before.formula.range)

    def _keep(self, after: Predictor, members: Members, data_hash: str) -> None:
        # The original's scores are not this model's. Its cautions have gone into the formula.
        about = About(after.formula.name, after.formula.family, DataSource(data_hash), after.formula.fitted_on)
        self.refitted_ = Stored(self.stored.estimator, about.to_dict(after.facts()), after)

    def _latest(self) -> Stored:
        return self.current if self.__sklearn_is_fitted__() else self.stored

    def _provenance(self, predictor: Predictor) -> Provenance:
        """Format 1 has no fingerprints, but `train` recorded the data's name and series there."""
        provenance, data = predictor.provenance, self._about().data
        if not provenance.unknown or data.name is None:
            return provenance
        if data.name in DATASETS:
            return replace(provenance, unknown=False)
        return replace(provenance, series=data.series, unknown=not data.series)

    def _about(self) -> About:
        return About.from_dict(self.about_)
