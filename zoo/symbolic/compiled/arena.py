"""The memory of one run of a search, and its random numbers."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from zoo.symbolic.compiled.jit import inline
from zoo.symbolic.program import CONST, DIV, MAX_GENES, VAR, Program

MAX_CONSTANTS = 12

# Positions in `Arena.counts`.
PROPOSED, EVALUATED, NODES, CURSOR, GENERATION = range(5)


class Rules(NamedTuple):
    """How candidates are judged."""

    max_size: int
    scaling: bool
    polish: float
    size_penalty: float
    intervals: bool
    positive: bool
    # Whether the bias may not be negative, and the inputs, as bits, in which a candidate may not fall, and not rise.
    floored: bool = False
    rising: int = 0
    falling: int = 0


class Arena(NamedTuple):
    """Everything a compiled loop reads and writes, so that it allocates nothing and can stop and resume anywhere."""

    rules: Rules
    inputs: int
    functions: np.ndarray
    y: np.ndarray
    w: np.ndarray  # row weights, summing to 1
    boxes: np.ndarray  # (the data's, the widened) × input × (low, high)
    state: np.ndarray
    counts: np.ndarray
    # The candidate: its nodes, where each constant sits in the genome, and each node's row of `work` and left operand.
    ops: np.ndarray
    values: np.ndarray
    origin: np.ndarray
    row: np.ndarray
    left: np.ndarray
    roots: np.ndarray
    weights: np.ndarray
    work: np.ndarray  # the inputs, then a row for each node, then the residuals
    logs: np.ndarray  # of the inputs, then of each power's operand
    trends: np.ndarray  # the inputs, as bits, in which each node may rise, and may fall
    # Scratch.
    stack: np.ndarray
    bounds: np.ndarray
    adjoint: np.ndarray
    jacobian: np.ndarray
    system: np.ndarray
    factor: np.ndarray
    spare: np.ndarray
    # The best candidate of each size: (fitness, error, length), and (ops, values, weights).
    front: np.ndarray
    kept: np.ndarray


def make_arena(
    rules: Rules, functions: Sequence[int], X: np.ndarray, y: np.ndarray, w: np.ndarray, boxes: np.ndarray, seed: int
) -> Arena:
    rows, inputs = X.shape
    room = max(rules.max_size, MAX_GENES) + 2
    unknowns = MAX_CONSTANTS + MAX_GENES + 2
    work = np.zeros((inputs + room + 1, rows))
    work[:inputs] = X.T
    logs = np.zeros((inputs + room, rows))
    with np.errstate(all="ignore"):
        logs[:inputs] = np.maximum(np.log(X.T), -1e30)
    return Arena(
        rules,
        inputs,
        np.array(functions, np.int64),
        np.array(y),
        w / w.sum(),
        boxes,
        np.array([seed], np.uint64),
        np.zeros(5, np.int64),
        ops=np.zeros(room, np.int64),
        values=np.zeros(room),
        origin=np.zeros(room, np.int64),
        row=np.zeros(room, np.int64),
        left=np.zeros(room, np.int64),
        roots=np.zeros(room, np.int64),
        weights=np.zeros(MAX_GENES + 1),
        work=work,
        logs=logs,
        trends=np.zeros((room, 2), np.int64),
        stack=np.zeros(2 * room + 2, np.int64),
        bounds=np.zeros((room, 2)),
        adjoint=np.zeros((room, rows)),
        jacobian=np.zeros((unknowns, rows)),
        system=np.zeros((unknowns, unknowns)),
        factor=np.zeros((unknowns, unknowns)),
        spare=np.zeros((MAX_GENES + 2, MAX_GENES + 2)),
        front=np.full((rules.max_size + 1, 3), np.inf),
        kept=np.zeros((rules.max_size + 1, 3, room)),
    )


def front_programs(arena: Arena) -> list[Program]:
    """Return the best program of each size that beats every smaller one's error."""
    programs, best = [], np.inf
    for (_, error, length), (ops, values, weights) in zip(arena.front, arena.kept, strict=True):
        if error < best:
            best, end = error, int(length)
            programs.append(Program(ops[:end].astype(int), values[:end].copy(), weights[: MAX_GENES + 1].copy()))
    return programs


def replaced(
    arena: Arena, genomes: np.ndarray, fitness: np.ndarray, programs: Sequence[Program]
) -> Iterator[tuple[np.ndarray, Program]]:
    """Begin a new generation, and yield the worse half of its parents, each with the program that is to replace it."""
    arena.counts[CURSOR], arena.counts[GENERATION] = 0, max(arena.counts[GENERATION], 1)
    old = 1 - arena.counts[GENERATION] % 2
    worse = np.argsort(fitness[old], kind="stable")[len(fitness[old]) // 2 :]
    for place, program in zip(worse, cycle(programs), strict=False):
        fitness[old, place] = program.fitness
        yield genomes[old, place], program


@inline
def uniform(state: np.ndarray) -> float:
    """Draw from [0, 1) by SplitMix64."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((z ^ (z >> np.uint64(31))) >> np.uint64(11)) / 9007199254740992.0


@inline
def below(state: np.ndarray, count: int) -> int:
    return int(uniform(state) * count)


@inline
def chance(state: np.ndarray, rate: float) -> bool:
    return uniform(state) < rate


@inline
def new_constant(state: np.ndarray, bound: float) -> float:
    """Draw evenly within ±bound or, for bound 0, a mostly positive number of any usual magnitude."""
    if bound > 0:
        return bound * (2 * uniform(state) - 1)
    return 10 ** (2.5 * uniform(state) - 1) * (1 if uniform(state) < 0.8 else -1)


@inline
def new_exponent(state: np.ndarray) -> float:
    return 2.5 * uniform(state) - 1


@inline
def tournament(state: np.ndarray, fitness: np.ndarray, entrants: int) -> int:
    winner = below(state, len(fitness))
    for _ in range(entrants - 1):
        rival = below(state, len(fitness))
        if fitness[rival] < fitness[winner]:
            winner = rival
    return winner


@inline
def arity(op: int) -> int:
    return 0 if op in (VAR, CONST) else 2 if op <= DIV else 1


@inline
def copy(target: np.ndarray, to: int, source: np.ndarray, start: int, count: int) -> None:
    """Copy a run of numbers, which may overlap. Slice assignment would allocate, and compiles slowly."""
    if to <= start:
        for i in range(count):
            target[np.uint64(to + i)] = source[np.uint64(start + i)]  # unsigned, so that the loop vectorises
    else:
        for i in range(count - 1, -1, -1):
            target[to + i] = source[start + i]


@inline
def reverse(values: np.ndarray, start: int, end: int) -> None:
    for i in range((end - start) // 2):
        values[start + i], values[end - 1 - i] = values[end - 1 - i], values[start + i]
