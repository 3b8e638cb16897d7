"""What the five learners that take known trends and a base formula share."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from zoo.base.learner import Learner
from zoo.base.lookup import as_formula
from zoo.errors import DataWarning, InputError
from zoo.expressions.steps import Step
from zoo.formulas.product import times_base
from zoo.formulas.record import Formula
from zoo.formulas.traits import Traits
from zoo.quantities.members import Members, as_frame
from zoo.quantities.table import TARGETS
from zoo.quantities.trends import signs_of
from zoo.utils.metrics import is_valid

_PROBES, _POINTS = 200, 9


class ConstrainedLearner(Learner):
    """A learner that keeps known trends, and may learn only a factor on a formula.

    Parameters
    ----------
    monotonic_cst : dict or sequence, optional
        By column name: 1 if the prediction may never fall as that input grows, and -1 if it may never rise.
    base : str or Formula, optional
        A catalogue name, a formula's text, or a record. The learner then finds a factor on it, and the trends
        constrain that factor.
    features : list of str, optional
        The columns that it learns from, by default all. The base still reads its own.

    Attributes
    ----------
    base_formula_ : Formula or None
    trend_violations_ : dict
        For each constrained input, the share of training members along whose sweep the whole model breaks the
        trend. Only a base can make it more than 0.
    """

    monotonic_cst: Any
    base: Any
    features: Any
    base_formula_: Formula | None
    stored: ClassVar[tuple[str, ...]] = ("base_formula_", "trend_violations_")

    def __zoo_traits__(self) -> Traits:
        try:
            base = self._given_base()
        except InputError:
            base = None  # `fit` reports it, unless it turns out to name one of Leung's columns
        needs = (*(self.features or ()), *(base.required if base else ()))
        return replace(super().__zoo_traits__(), also_needs=needs, takes_trends=self._takes_trends())

    def _takes_trends(self) -> bool:
        """Whether a comparison should set the family's trends: not over the user's own, nor on a paper's recipe."""
        return self.monotonic_cst is None and getattr(self, "preset", None) != "paper"

    def _given_base(self) -> Formula | None:
        return None if self.base is None else as_formula(self.base, "base")

    @property
    def _features(self) -> list[str]:
        """The inputs that it learns from, which leaves out those that only the base reads."""
        return self.inputs_[: self.n_features_in_]

    def _training_data(self, X: Any, y: Any, groups: Any, *_: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return the columns as given, and the tests over the base."""
        if isinstance(self.features, str) or (self.features is not None and not len(self.features)):
            raise InputError(f"features is a list of column names, not {self.features!r}.")
        matrix, tests = super()._training_data(X, y, groups, self.features)
        self._signs, self.base_formula_ = signs_of(self.monotonic_cst, self.inputs_), self._given_base()
        self._whole = matrix
        if self.base_formula_ is None:
            return matrix, tests
        if not hasattr(self, "feature_names_in_"):
            raise InputError("A base formula takes its inputs by name: pass a DataFrame, not a bare array.")
        base = self.base_formula_.converted(self.target_ if self.target_ in TARGETS else None)
        members = Members(as_frame(X), base.inputs, physical=base.physical, defaults=base.defaults)
        members.warn()
        own = base.evaluate(members.values, len(tests))[base.output]
        if (bad := np.flatnonzero(~is_valid(own))).size:
            raise InputError(f"The base {base.name} gives no positive strength for {members.rows(bad)}.")
        further = [name for name in base.inputs if name not in self.inputs_]
        spans = {name: members.columns[name].extent for name in further}
        spans |= {name: base.range.get(name, spans[name]) for name in members.defaults}
        self.inputs_, self.range_, self.defaults_ = (
            [*self.inputs_, *further],
            {**self.range_, **spans},
            members.defaults,
        )
        self._whole = np.column_stack([matrix, members.matrix(further)])
        self._inherit(base.provenance)
        self.base_formula_ = base
        return matrix, tests / own

    def _on_base(self, factor: np.ndarray, matrix: np.ndarray) -> np.ndarray:
        if (base := self.base_formula_) is None:
            return factor
        return factor * base.evaluate(dict(zip(self.inputs_, matrix.T, strict=True)), len(matrix))[base.output]

    def _as_formula(
        self,
        name: str,
        steps: Iterable[Step],
        source: str,
        coefficients: Mapping[str, float] | None = None,
        notes: Iterable[str] = (),
        family: str | None = None,
    ) -> Formula:
        if (base := self.base_formula_) is None:
            return super()._as_formula(name, steps, source, coefficients, notes, family)
        whole = times_base(base, list(steps), dict(zip(self.inputs_, self._symbols(), strict=True)))
        formula = super()._as_formula(
            name, whole, f"{source}, as a factor on {base.name}", coefficients, notes, base.family
        )
        return replace(formula, cites=base.cites)

    def _check_trends(self) -> None:
        """Sweep each constrained input of some training members over its range, and count the wrong trends."""
        rows, self.trend_violations_ = self._whole[:: -(-len(self._whole) // _PROBES)], {}
        del self._whole
        for index in np.flatnonzero(self._signs).tolist():
            name, swept = self.inputs_[index], np.tile(rows, (_POINTS, 1, 1))
            swept[:, :, index] = np.linspace(*self.range_[name], _POINTS)[:, None]
            strengths = self._predict(swept.reshape(-1, rows.shape[1])).reshape(_POINTS, -1)
            wrong = self._signs[index] * np.diff(strengths, axis=0) < -1e-9 * np.abs(strengths[1:])
            self.trend_violations_[name] = float(wrong.any(axis=0).mean())
        if broken := [f"{name} ({share:.0%} of members)" for name, share in self.trend_violations_.items() if share]:
            warnings.warn(f"The base formula breaks the trend in {', '.join(broken)}.", DataWarning, stacklevel=4)
