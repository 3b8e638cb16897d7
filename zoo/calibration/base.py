"""What the learners that take physical quantities by name share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zoo.base.learner import EquationLearner, TrainingData
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits
from zoo.prediction.explain import Calculation
from zoo.prediction.predictor import Predictor
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import MemberTable, as_table
from zoo.quantities.table import check_target
from zoo.quantities.targets import check_same_target, check_scale, target_name


class MechanicalLearner(EquationLearner):
    """A learner whose equation is mechanics, so that it must know which measure of strength it is given."""

    target: str | None
    columns: Sequence[str] | None

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it cannot do without."""
        raise NotImplementedError

    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member."""
        return super().explain(self._table(row))

    def traits(self) -> Traits:
        return replace(super().traits(), needs=self.needs())

    def make_predictor(self) -> Predictor:
        return replace(super().make_predictor(), rescalable=())

    def _table(self, X: Any) -> MemberTable:
        table = as_table(X, self.columns, self.strict)
        table.glossary.require_family(self.NAME)
        return table

    def _target_of(self, y: Any) -> str:
        Glossary.of(y).require_family(self.NAME)
        target = check_target(self.target or target_name(y) or "v")
        check_same_target(y, target)
        return target

    def _data_for(
        self, form: Formula, table: MemberTable, y: Any, groups: Any, more: Sequence[str] = ()
    ) -> TrainingData:
        """Return the tests, with the inputs of ``form``, which ends in the target, and any ``more``."""
        inputs = list(dict.fromkeys([*form.inputs, *more]))
        one_column = np.ndim(y) > 0 and np.size(y) == len(y)  # anything else is for scikit-learn to refuse
        named = pd.Series(np.ravel(y), name=form.output) if one_column else y
        data = self._training_data(table, named, groups, inputs, form.defaults)
        check_scale(y, form.evaluate(data.values, len(data.tests))[form.output], form.output)
        return data
