"""What the learners that take physical quantities by name share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zoo.base.learner import EquationLearner
from zoo.formulas.applied import named_frame
from zoo.formulas.explain import Calculation
from zoo.formulas.record import Formula
from zoo.formulas.traits import Traits
from zoo.quantities.table import check_target
from zoo.quantities.targets import check_same_target, check_scale, target_name


class MechanicalLearner(EquationLearner):
    """A learner whose equation is mechanics, so that it must know which measure of strength it is given."""

    target: str | None
    columns: Sequence[str] | None

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it cannot do without."""
        raise NotImplementedError

    def __zoo_traits__(self) -> Traits:
        return replace(super().__zoo_traits__(), needs=self.needs())

    def _frame_and_target(self, X: Any, y: Any) -> tuple[pd.DataFrame, str]:
        frame = self._by_name(X)
        target = check_target(self.target or target_name(y) or "v")
        check_same_target(y, target)
        return frame, target

    def _named_training_data(
        self, frame: pd.DataFrame, y: Any, groups: Any, form: Formula, more: Sequence[str] = ()
    ) -> tuple[dict[str, np.ndarray], np.ndarray]:
        """Return the inputs of ``form``, which ends in the target, with any ``more``, and the tests."""
        inputs = list(dict.fromkeys([*form.inputs, *more]))
        named = pd.Series(np.ravel(y), name=form.output) if np.ndim(y) and np.size(y) == len(y) else y
        matrix, tests = self._training_data(frame, named, groups, inputs, form.defaults)
        values = dict(zip(self.inputs_, matrix.T, strict=True))
        check_scale(y, form.evaluate(values, len(tests))[form.output], form.output)
        return values, tests

    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member."""
        return super().explain(self._by_name(row))

    def _doubted(self) -> list[str]:
        return []

    def _members(self, X: Any) -> Any:
        return super()._members(self._by_name(X) if hasattr(self, "inputs_") else X)

    def _judged(self, X: Any) -> Any:
        return super()._judged(self._by_name(X) if hasattr(self, "inputs_") else X)

    def _by_name(self, X: Any) -> pd.DataFrame:
        return named_frame(X, self.columns)
