"""Fit and score one model in one fold."""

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
from zoo.errors import AssumptionWarning, DataWarning, InputError, UnitWarning, UnverifiedWarning
from zoo.evaluation.contenders import Contender
from zoo.quantities.members import Members, missing_columns, synthetic_rows
from zoo.quantities.ranges import NO_RANGE
from zoo.utils.metrics import objective_term

COVERAGE = 0.9
_REPORTED = (AssumptionWarning, DataWarning, UnitWarning, UnverifiedWarning)
# Each held-out row is predicted with this many other values of each input, and with fewer in a large table.
_SHUFFLES, _SHUFFLED_ROWS = 4, 2000


@dataclass(frozen=True)
class Rows:
    """Some tests: their columns, strengths and series."""

    frame: pd.DataFrame
    y: pd.Series
    groups: np.ndarray | None

    def take(self, rows: np.ndarray) -> "Rows":
        return Rows(self.frame[rows], self.y[rows], None if self.groups is None else self.groups[rows])


@dataclass
class Outcome:
    """A fold's predictions by column, or the error that stopped it.

    ``shuffled`` has, for each input, the predictions with that input taken from other rows: shuffles × rows.
    """

    columns: dict[str, np.ndarray] = field(default_factory=dict)
    error: str = ""
    learning_term: float = np.nan
    inputs: tuple[str, ...] = ()
    shuffled: dict[str, np.ndarray] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Fold:
    """A job: fit a fresh copy on ``rows`` less those ``held``, and predict those; or with none held, all ``scored``."""

    contender: Contender
    rows: Rows
    scored: pd.DataFrame
    seed: int
    held: np.ndarray | None = None
    random_split: bool = False
    shuffle: bool = False

    def __call__(self) -> Outcome:
        """Run it. It never raises, so the other models go on."""
        # One thread, so that sums come out the same in the parent and in a worker.
        with warnings.catch_warnings(record=True) as caught, _thread_pools(len(sys.modules)).limit(limits=1):
            warnings.simplefilter("always")
            try:
                outcome = self._run()
            except Exception as error:
                outcome = Outcome(error=f"{type(error).__name__}: {error}"[:500])
        outcome.messages = list(dict.fromkeys(str(w.message) for w in caught if issubclass(w.category, _REPORTED)))
        return outcome

    def _run(self) -> Outcome:
        contender, outcome = self.contender, Outcome()
        model = contender.model(self.seed, self.random_split)
        if not contender.fixed:
            train = self.rows if self.held is None else self.rows.take(~self.held)
            learning = contender.table(train.frame)
            fit_with_groups(model, learning, train.y, train.groups)
            outcome.learning_term = objective_term(train.y.to_numpy(), np.ravel(model.predict(learning)))
        scored = self.scored if self.held is None else self.scored[self.held]
        table = contender.table(scored, getattr(model, "defaults_", ()))
        outcome.inputs = tuple(getattr(model, "inputs_", None) or contender.traits.needs or table.columns)
        outcome.columns["predicted"] = np.asarray(model.predict(table), dtype=float).reshape(len(table))
        if hasattr(model, "range_report"):
            report = model.range_report(table)
            outcome.columns["in_range"] = np.where(report["unchecked"] != NO_RANGE, report["in_range"], np.nan)
        if hasattr(model, "calibration_") or (contender.fixed and hasattr(model, "predict_interval")):
            try:
                bounds = model.predict_interval(table, COVERAGE)
                outcome.columns |= {side: bounds[side].to_numpy() for side in ("lower", "upper")}
            except InputError as error:
                warnings.warn(str(error), DataWarning, stacklevel=1)
        if self.shuffle:
            # A model that cannot take such rows only goes without this figure.
            with suppress(Exception), warnings.catch_warnings(action="ignore"), synthetic_rows():
                outcome.shuffled = self._shuffled(model, outcome.inputs)
        return outcome

    def _shuffled(self, model: Any, inputs: tuple[str, ...]) -> dict[str, np.ndarray]:
        """Draw the other values from all the scored rows: within one held-out series, many inputs never vary."""
        names = [name for name in inputs if not missing_columns(self.scored, [name])]
        every = Members(self.scored, names).matrix(names)
        own = every if self.held is None else every[self.held]
        count = int(np.clip(_SHUFFLES * _SHUFFLED_ROWS // len(every), 1, _SHUFFLES))
        rows = np.tile(own, (len(names), count, 1, 1))
        random = np.random.default_rng(self.seed)
        for index in range(len(names)):
            rows[index, :, :, index] = random.choice(every[:, index], (count, len(own)))
        predicted = np.asarray(model.predict(pd.DataFrame(rows.reshape(-1, len(names)), columns=names)), float)
        return dict(zip(names, predicted.reshape(rows.shape[:3]), strict=True))


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> ThreadpoolController:
    """Finding the pools takes as long as a small fit, and only an import can add one."""
    return ThreadpoolController()
