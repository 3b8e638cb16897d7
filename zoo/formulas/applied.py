"""Apply a formula to a table, with every check and warning. Nothing here needs scikit-learn."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, MissingColumnsError, UnverifiedWarning
from zoo.formulas.explain import Calculation, explain
from zoo.formulas.record import Formula
from zoo.quantities.checks import Column
from zoo.quantities.members import Members, as_frame, heeds_strict
from zoo.quantities.ranges import Range, RangeMixin, warn_outside
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.results import flag_results
from zoo.quantities.table import TARGETS


def named_frame(X: Any, columns: Sequence[str] | None) -> pd.DataFrame:
    """Return ``X`` as a DataFrame, refusing a bare array unless ``columns`` names its columns."""
    frame = as_frame(X)
    if frame is not None and (columns is None or any(isinstance(name, str) for name in frame.columns)):
        return frame
    if columns is None:
        raise InputError(
            "This model takes its inputs by name, in physical units, and a bare array has no names: behind a scaler "
            "it would give plausible nonsense. Pass a DataFrame, or name the array's columns with columns=[...]."
        )
    array = np.asarray(X)
    if array.ndim != 2 or array.shape[1] != len(columns):
        raise InputError(f"columns= names {len(columns)} columns, but the array has the shape {array.shape}.")
    return pd.DataFrame(array, columns=list(columns))


class AppliedFormula(RangeMixin):
    """Predicts by ``formula_``, converted to ``target``."""

    target: str | None
    columns: Sequence[str] | None
    strict: bool

    @property
    def formula_(self) -> Formula:
        return self._given()

    def _given(self) -> Formula:
        """Return the formula before any refit."""
        raise NotImplementedError

    @property
    def target_(self) -> str:
        """The name of what it predicts."""
        return self._given().converted(self.target).output

    @property
    def experience_(self) -> InputHistogram | None:
        """A summary of the tests that it was fitted on, if it has one."""
        return self.formula_.experience

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it predicts from."""
        return self._given().converted(self.target).required

    @heeds_strict
    def predict(self, X: Any) -> np.ndarray:
        """Return one strength for each row: NaN, with a warning, where the formula gives none."""
        formula = self.formula_.converted(self.target)
        members, result = self._evaluate(X, formula)
        members.warn()
        self._warn_unverified()
        warn_outside(formula.name, members.columns, formula.range)
        if formula.output in TARGETS:
            flag_results(formula.name, members, result, formula.output, blank=formula.positive)
        return result

    @heeds_strict
    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member, given as a mapping, a Series or a one-row DataFrame."""
        return explain(self.formula_.converted(self.target), named_frame(row, self.columns), self.predict)

    def _members(self, X: Any, formula: Formula) -> Members:
        frame = named_frame(X, self.columns)
        steps = {step.name for step in formula.steps}
        ranged = [name for name in formula.range if name not in steps]
        try:
            return Members(frame, formula.inputs, ranged, formula.physical, formula.defaults)
        except MissingColumnsError as error:
            own = self._given()
            enough = own.output != formula.output and not set(error.missing) & set(own.inputs)
            hint = f" They are needed only for {formula.output}: try target={own.output!r}." if enough else ""
            raise MissingColumnsError(f"{formula.name}: {error}{hint}", error.missing) from None

    def _evaluate(self, X: Any, formula: Formula) -> tuple[Members, np.ndarray]:
        """Return the members, joined by the steps that have limits, and the result."""
        members = self._members(X, formula)
        limited = [step.name for step in formula.steps if step.name in formula.range]
        results = formula.evaluate(members.values, len(members), limited)
        members.columns.update({name: Column(results[name]) for name in limited})
        return members, results[formula.output]

    @heeds_strict
    def _judged(self, X: Any) -> tuple[Members, Range]:
        formula = self.formula_
        try:
            return self._evaluate(X, formula)[0], formula.range
        except MissingColumnsError as error:
            there = [name for name in formula.inputs if name not in error.missing]
            return Members(named_frame(X, self.columns), there, formula.range, formula.physical), formula.range

    def _warn_unverified(self) -> None:
        if (given := self._given()).status == "unverified":
            message = f"{given.name} is unverified: no source at hand states it in this form."
            warnings.warn(message, UnverifiedWarning, stacklevel=3)
