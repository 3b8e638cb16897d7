"""A fitted model that stays as it is: a pretrained one, or a user's model file in a comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.utils.metaestimators import available_if

from zoo.datasets.named import DATASETS
from zoo.datasets.overlaps import fingerprints_of
from zoo.formulas.about import About
from zoo.formulas.estimator import ZooRegressor
from zoo.formulas.explain import Calculation, explain
from zoo.formulas.predictor import Predictor
from zoo.formulas.record import Formula
from zoo.formulas.traits import Traits
from zoo.quantities.member_table import MemberTable, as_table
from zoo.quantities.provenance import Provenance
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.targets import check_same_target, check_scale


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    """A fitted estimator with its file's description. Being no estimator itself, it stays fitted through `clone`."""

    estimator: Any
    about: dict[str, Any]

    def __repr__(self) -> str:
        return f"<{self.about['name']}>"


def _has_intervals(model: "PretrainedRegressor") -> bool:
    return model.stored.estimator.to_predictor().intervals is not None


def _has_equation(model: "PretrainedRegressor") -> bool:
    return model.stored.estimator.to_predictor().readable


class PretrainedRegressor(ZooRegressor):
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
    def about_(self) -> dict[str, Any]:  # type: ignore[override]
        """Its inputs, range, data, credit, scores and cautions."""
        return self.stored.about

    @property
    def target_(self) -> str:
        return self.to_predictor().target

    @property
    def fitted_on(self) -> tuple[str, ...]:
        """The data sets that it was fitted on, wholly or in part."""
        return self.to_predictor().formula.fitted_on

    @property
    def experience_(self) -> InputHistogram | None:
        """A summary of the tests that it was fitted on, if its file has one."""
        return self.to_predictor().formula.experience

    @property
    def formula_(self) -> Formula:
        """Its equation, if it has one, with its cautions."""
        if not _has_equation(self):
            raise AttributeError(f"{self.stored!r} has no equation, and so no formula_.")
        formula, data = self.to_predictor().converted, self._about().data
        if formula.provenance.unknown and data.name in DATASETS:
            return replace(formula, fingerprints=(fingerprints_of(data.name),))
        return formula

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it predicts from."""
        return self.to_predictor().needs()

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the inputs, and change nothing."""
        predictor = self.to_predictor()
        check_same_target(y, predictor.target, predictor.glossary)
        _, predicted = predictor.run_quietly(self._table(X))
        check_scale(y, predicted, predictor.target, predictor.glossary)
        self._record_columns(X)
        return self

    @available_if(_has_intervals)
    def predict_interval(self, X: Any, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths between which a test of a new series falls at this rate."""
        return self.to_predictor().predict_interval(self._table(X), coverage)

    @available_if(_has_intervals)
    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that this share of tests falls below. It is not a code's design value."""
        return self.to_predictor().predict_lower(self._table(X), fractile)

    @available_if(_has_equation)
    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member."""
        return explain(self.to_predictor(), self._table(row))

    def to_predictor(self) -> Predictor:
        about = self._about()
        return self.stored.estimator.to_predictor().described(about).giving(self.target)

    def traits(self) -> Traits:
        predictor = self.to_predictor()
        return Traits(
            predictor.formula.name,
            predictor.status,
            predictor.needs(),
            learns=False,
            provenance=self._provenance(predictor),
            notes=predictor.formula.notes,
            has_intervals=predictor.intervals is not None,
        )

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

    def _table(self, X: Any) -> MemberTable:
        return as_table(X, self.columns, self.strict)

    def __sklearn_is_fitted__(self) -> bool:
        return True
