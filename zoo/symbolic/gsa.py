"""Genetic-simulated annealing, after Gandomi et al. (2013)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from zoo.errors import InputError
from zoo.formulas.catalogue.deep.gandomi2013 import PAPER
from zoo.symbolic.base import SearchRegressor
from zoo.symbolic.presets import AS_PUBLISHED, DEFAULTS
from zoo.symbolic.program import Program
from zoo.symbolic.selection import Criterion
from zoo.utils.metrics import gandomi_objective, objective_term

if TYPE_CHECKING:
    from zoo.symbolic.compiled.arena import Arena
    from zoo.symbolic.runs import SearchRun
    from zoo.symbolic.task import Task

_RATES = {
    "crossover": 0.5,
    "homologous": 0.95,
    "random_mate": 0.99,
    "block_mutation": 0.3,
    "instruction_mutation": 0.3,
    "data_mutation": 0.4,
    "offspring_choice": 0.5,
}


@dataclass(eq=False, repr=False, kw_only=True)
class GSARegressor(SearchRegressor):
    """Find a formula by genetic-simulated annealing (GSA).

    One formula, stored as a short list of instructions, is changed at random many times. A change for the better is
    kept. A change for the worse is kept sometimes, and less often as the "temperature" falls.

    Besides the parameters and attributes of `zoo.symbolic.base.SearchRegressor`:

    Parameters
    ----------
    registers, initial_length, max_length : int
        The number of intermediate results (registers), and the first and the greatest number of instructions.
    levels, iterations : int
        The number of temperature levels, and of changes tried at each. A run with evaluations left then starts again.
    start_temperature, stop_temperature : float
    relative_energy : bool
        Judge a change by the log of the error, and not by the mean squared error. The temperatures are then
        independent of the target's unit.

    Notes
    -----
    The instructions are a linear register program. It is changed by block, instruction and data mutation, and by
    homologous and plain crossover.

    Examples
    --------
    >>> X = np.random.RandomState(0).uniform(1, 3, (50, 2))
    >>> GSARegressor(random_state=0).fit(X, 2 * X[:, 0] / X[:, 1]).predict([[3, 2]]).round(6)
    array([3.])
    """

    NAME = "gsa"
    SOURCE = f"Found by genetic-simulated annealing, after {PAPER}"
    PRESETS: ClassVar = {
        "default": DEFAULTS
        | {
            "max_evaluations": 1_600_000,
            "registers": 3,
            "initial_length": 8,
            "max_length": 20,
            "levels": 100,
            "iterations": 500,
            "start_temperature": 0.1,
            "stop_temperature": 0.005,
            "relative_energy": True,
            "rates": _RATES | {"crossover": 0.1, "offspring_choice": 0.9},
        },
        "paper": AS_PUBLISHED
        | {
            "functions": ("+", "-", "*", "/"),
            "n_runs": 3,
            "max_evaluations": 3_000_000,
            "validation_fraction": 32 / 182,
            "registers": 8,
            "initial_length": 80,
            "max_length": 256,
            "levels": 1000,
            "iterations": 1000,
            "start_temperature": 5.0,
            "stop_temperature": 0.01,
            "relative_energy": False,
            "rates": _RATES,
        },
    }

    registers: int | None = None
    initial_length: int | None = None
    max_length: int | None = None
    levels: int | None = None
    iterations: int | None = None
    start_temperature: float | None = None
    stop_temperature: float | None = None
    relative_energy: bool | None = None

    def _settings(self) -> dict[str, Any]:
        settings = super()._settings()
        if settings["initial_length"] > settings["max_length"]:
            raise InputError("initial_length must not exceed max_length.")
        if not settings["start_temperature"] >= settings["stop_temperature"] > 0:
            raise InputError("The temperature must fall from start_temperature to a positive stop_temperature.")
        return settings

    def _start_runs(
        self, settings: Mapping[str, Any], arenas: Sequence["Arena"], seeds: Sequence[Program]
    ) -> list["SearchRun"]:
        from zoo.symbolic.compiled.annealing import AnnealingRun, AnnealingSettings

        own = AnnealingSettings(
            registers=settings["registers"],
            initial_length=settings["initial_length"],
            max_length=settings["max_length"],
            levels=settings["levels"],
            iterations=settings["iterations"],
            start_temperature=float(settings["start_temperature"]),
            stop_temperature=float(settings["stop_temperature"]),
            relative_energy=bool(settings["relative_energy"]),
            constant_bound=float(settings["constant_bound"]),
            **settings["rates"],
        ).with_room_for(seeds)
        return [AnnealingRun(arena, own) for arena in arenas]

    def _criterion(self) -> Criterion:
        return _objective if self.preset == "paper" else super()._criterion()


def _objective(task: "Task", predicted: np.ndarray, held: np.ndarray, overall: float) -> float:
    """The paper's eq. 3."""
    learning, validation = (objective_term(task.y[rows], predicted[rows]) for rows in (~held, held))
    # Past a half, the learning rows' weight would turn negative.
    return min(1e300, gandomi_objective(learning, validation, min(held.mean(), 0.49)))
