"""What a search is asked to fit: the rows, their weights, and the rules by which candidates are judged."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from zoo.base.series import series_weights
from zoo.errors import InputError
from zoo.quantities.ranges import widened
from zoo.symbolic.compiled.arena import ERROR, MAX_TREND_COLUMNS, Arena, Rules, front_programs, make_arena
from zoo.symbolic.compiled.fitness import judge
from zoo.symbolic.program import EXACT, FUNCTIONS, Program
from zoo.symbolic.seeds import PowerLaws

# How far past the data a formula should stay finite and positive, as a factor on each input.
_MARGIN = 3.0
# Without a power law, the loss "auto" is relative only for a target that spans less than this factor.
_RELATIVE_SPAN = 100

ALL_ROWS = slice(None)


@dataclass(frozen=True)
class Task:
    rules: Rules
    functions: Sequence[int]
    X: np.ndarray
    y: np.ndarray
    # What each row's squared error is multiplied by.
    weights: np.ndarray
    relative: bool = False
    # None where the functions or the target allow no power law.
    laws: PowerLaws | None = None

    @property
    def rounding(self) -> float:
        """An error so small that it is only rounding."""
        return EXACT * self.error(2 * self.y)

    def loss(self, predicted: np.ndarray) -> float:
        """Return the weighted error, which the runs minimise."""
        with np.errstate(over="ignore"):
            return float(np.sqrt(np.average((predicted - self.y) ** 2, weights=self.weights)))

    def error(self, predicted: np.ndarray, rows: np.ndarray | slice = ALL_ROWS) -> float:
        """Return the root mean squared error, relative or not, on some of the rows."""
        with np.errstate(over="ignore"):
            errors = (predicted - self.y) / self.y if self.relative else predicted - self.y
            return float(np.sqrt(np.mean(errors[rows] ** 2)))

    def arena(self, rows: np.ndarray | slice, seed: int) -> Arena:
        """Return an arena on some of the rows. Poles are looked for over the range of all of them."""
        box = np.column_stack([self.X.min(axis=0), self.X.max(axis=0)])
        boxes = np.array([box, widened(box, _MARGIN)])
        return make_arena(self.rules, self.functions, self.X[rows], self.y[rows], self.weights[rows], boxes, seed)

    def refitted(self, programs: Sequence[Program]) -> list[tuple[Program, float] | None]:
        """Return each program with its constants and weights fitted to all rows, and its error; None if it is unfit."""
        arena = self.arena(ALL_ROWS, 0)
        results: list[tuple[Program, float] | None] = []
        for program in programs:
            arena.front[:] = np.inf
            _judged(arena, program)
            kept = front_programs(arena)
            results.append((kept[0], arena.front[:, ERROR].min()) if kept else None)
        return results


def make_task(settings: Mapping[str, Any], X: np.ndarray, y: np.ndarray, signs: np.ndarray, groups: Any) -> Task:
    """Set the task from a search's settings. ``signs`` has each column's trend: -1, 0 or 1."""
    if signs[MAX_TREND_COLUMNS:].any():
        raise InputError(f"A search can keep trends only in its first {MAX_TREND_COLUMNS} columns.")
    positive = bool(y.min() > 0)
    can_write_law = settings["linear_scaling"] and {"pow", "*", "+"} <= set(settings["functions"])
    laws = PowerLaws.of(X, y, signs) if positive and can_write_law else None
    if settings["loss"] == "auto":
        relative = positive and (laws is not None or bool(y.min() > y.max() / _RELATIVE_SPAN))
    else:
        relative = settings["loss"] == "relative"

    if not relative:
        weights = np.ones(len(y))
    elif laws is None:
        weights = y**-2.0
    else:
        # Errors relative to the power law do not favour weak tests, as those relative to the tests do.
        weights = laws.expected() ** -2.0 * series_weights(groups, len(y))
    rules = Rules(
        max_size=settings["max_size"],
        scaling=bool(settings["linear_scaling"]),
        polish=float(settings["polish"]),
        size_penalty=float(settings["size_penalty"]),
        intervals=bool(settings["interval_check"]),
        positive=positive,
        nonnegative_bias=laws is not None and bool(settings["interval_check"]),
        rising=_as_bits(signs > 0),
        falling=_as_bits(signs < 0),
    )
    functions = [FUNCTIONS[name] for name in settings["functions"]]
    return Task(rules, functions, X, y, weights, relative, laws)


def polished(arena: Arena, programs: Iterable[Program]) -> list[Program]:
    """Return those of the programs that are fit, with their constants fitted to the arena's rows, the best first."""
    judged = [_judged(arena, program) for program in programs]
    fit = [program for program in judged if program.fitness < np.inf]
    return sorted(fit, key=lambda program: program.fitness)


def _judged(arena: Arena, program: Program) -> Program:
    """Return a program with its constants polished on the arena's rows, and its fitness there."""
    length = len(program.ops)
    if length > arena.rules.max_size:
        return program
    arena.ops[:length] = program.ops
    arena.values[:length] = program.values
    arena.origin[:length] = range(length)
    values = program.values.copy()
    fitness = judge(arena, length, values, True)
    return replace(program, fitness=fitness, values=values)


def _as_bits(chosen: np.ndarray) -> int:
    return sum(1 << column for column in np.flatnonzero(chosen).tolist())
