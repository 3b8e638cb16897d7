"""Fit and score one model in one fold."""

import copy
import sys
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import ThreadpoolController

from zoo.base.fitting import fit_with_groups
from zoo.base.foreign import input_for, lenient, predictor_of
from zoo.calibration.intervals import kind_inputs
from zoo.errors import AssumptionWarning, DataWarning, ExtrapolationWarning, InputError, UnitWarning, UnverifiedWarning
from zoo.evaluation.contenders import Contender
from zoo.prediction.estimator import ZooEstimator
from zoo.prediction.predictor import Predictor
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.quantities.ranges import NO_RANGE
from zoo.utils.metrics import objective_term, statistics

COVERAGE = 0.9
_REPORTED = (ExtrapolationWarning, AssumptionWarning, DataWarning, UnitWarning, UnverifiedWarning)
# Each held-out row is predicted with this many other values of each input, and with fewer in a large table.
_SHUFFLES, _SHUFFLED_ROWS = 4, 2000


@dataclass(frozen=True)
class Rows:
    """Some tests: their columns, strengths and series, and whether those are ``inferred``."""

    table: MemberTable
    y: pd.Series
    groups: np.ndarray | None
    inferred: bool = False

    def take(self, rows: np.ndarray) -> "Rows":
        return Rows(self.table.take(rows), self.y[rows], None if self.groups is None else self.groups[rows])


@dataclass
class FoldOutcome:
    """A fold's predictions by column, or the error that stopped it.

    ``shuffled`` has, for each input, the predictions with that input taken from other rows: shuffles × rows.
    """

    columns: dict[str, np.ndarray] = field(default_factory=dict)
    error: str = ""
    learning_term: float = np.nan
    on_training: dict[str, float] = field(default_factory=dict)
    inputs: tuple[str, ...] = ()
    kind_inputs: tuple[str, ...] = ()
    shuffled: dict[str, np.ndarray] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)


# The rows that a job predicted, with what came of it; and all those by model, split and repeat.
Part = tuple[Any, FoldOutcome]
Parts = dict[tuple[str, str, int], list[Part]]


@dataclass(frozen=True, eq=False)
class Fold:
    """A job: fit a fresh copy on ``rows`` less those ``held``, and predict those; or with none held, all ``scored``."""

    contender: Contender
    rows: Rows
    scored: MemberTable
    seed: int
    held: np.ndarray | None = None
    random_split: bool = False
    shuffle: bool = False

    @property
    def predicted_rows(self) -> np.ndarray | slice:
        return slice(None) if self.held is None else self.held

    def fresh_model(self) -> Any:
        return self.contender.model(self.seed, self.random_split)

    def __call__(self, model: Any = None) -> FoldOutcome:
        """Run it, on a `fresh_model` that the caller may give and keep. It never raises, so the other models go on."""
        # One thread, so that sums come out the same in the parent and in a worker.
        with warnings.catch_warnings(record=True) as caught, _thread_pools(len(sys.modules)).limit(limits=1):
            warnings.simplefilter("always")
            try:
                outcome = self._run(self.fresh_model() if model is None else model)
            except Exception as error:
                outcome = FoldOutcome(error=f"{type(error).__name__}: {error}"[:500])
        outcome.messages = list(dict.fromkeys(str(w.message) for w in caught if issubclass(w.category, _REPORTED)))
        return outcome

    def _run(self, model: Any) -> FoldOutcome:
        contender, outcome = self.contender, FoldOutcome()
        if not contender.fixed:
            train = self.rows if self.held is None else self.rows.take(~self.held)
            learning = contender.columns_of(train.table)
            fit_with_groups(model, learning, train.y, train.groups)
            tests, fitted = train.y.to_numpy(), predict_by(model, learning)
            outcome.learning_term, outcome.on_training = objective_term(tests, fitted), statistics(tests, fitted)

        predictor = predictor_of(model)
        scored = self.scored if self.held is None else self.scored.take(self.held)
        table = contender.columns_for(model, scored)
        outcome.inputs, outcome.kind_inputs = self._inputs(predictor, table), kind_inputs(predictor)
        outcome.columns["predicted"] = predict_by(model, table)
        if predictor:
            report = predictor.range_report(table)
            outcome.columns["in_range"] = np.where(report["unchecked"] != NO_RANGE, report["in_range"], np.nan)
        if contender.traits.has_intervals:
            outcome.columns |= _interval(model, table)
        if self.shuffle:
            # A model that cannot take such rows only goes without this figure.
            with suppress(Exception), warnings.catch_warnings(action="ignore"):
                outcome.shuffled = self._shuffled(model, outcome.inputs)
        return outcome

    def _inputs(self, predictor: Predictor | None, table: MemberTable) -> tuple[str, ...]:
        """Return what a learner was fitted on, or what any other model needs or was given."""
        if predictor and predictor.inputs and predictor.about is None:
            return predictor.inputs
        return self.contender.traits.needs or tuple(table.frame.columns)

    def _shuffled(self, model: Any, inputs: tuple[str, ...]) -> dict[str, np.ndarray]:
        """Draw the other values from all the scored rows: within one held-out series, many inputs never vary."""
        names = [name for name in inputs if self.scored.has(name)]
        every = Members(self.scored, names).matrix(names)
        own = every[self.predicted_rows]
        count = int(np.clip(_SHUFFLES * _SHUFFLED_ROWS // len(every), 1, _SHUFFLES))
        rows = np.tile(own, (len(names), count, 1, 1))  # the input that is shuffled × shuffles × rows × inputs
        random = np.random.default_rng(self.seed)
        for index in range(len(names)):
            rows[index, :, :, index] = random.choice(every[:, index], (count, len(own)))
        frame = pd.DataFrame(rows.reshape(-1, len(names)), columns=names)
        table = MemberTable(frame, strict=False, checked=True, glossary=self.scored.glossary)
        if not isinstance(model, ZooEstimator):
            model = lenient(copy.deepcopy(model))  # it takes a DataFrame, which cannot say that it is shuffled
        return dict(zip(names, predict_by(model, table).reshape(rows.shape[:3]), strict=True))


def predict_by(model: Any, table: MemberTable) -> np.ndarray:
    return np.asarray(model.predict(input_for(model, table)), dtype=float).reshape(len(table))


def _interval(model: Any, table: MemberTable) -> dict[str, np.ndarray]:
    """Return ``lower`` and ``upper``, or warn that the tests are too few for them."""
    try:
        bounds = model.predict_interval(input_for(model, table), COVERAGE)
    except InputError as error:
        warnings.warn(str(error), DataWarning, stacklevel=1)
        return {}
    return {side: bounds[side].to_numpy() for side in ("lower", "upper")}


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> ThreadpoolController:
    """Finding the pools takes as long as a small fit, and only an import can add one."""
    return ThreadpoolController()
