"""The memory of one run of a search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zoo.symbolic.program import MAX_GENES, Program

MAX_CONSTANTS = 12
# A set of inputs is the bits of one integer.
MAX_TREND_COLUMNS = 62

# Positions in `Arena.counts`.
PROPOSED, EVALUATED, NODES, CURSOR, GENERATION = range(5)
# Columns of `Arena.front`.
FITNESS, ERROR, LENGTH = range(3)


class Rules(NamedTuple):
    """How candidates are judged."""

    max_size: int
    scaling: bool
    polish: float
    size_penalty: float
    intervals: bool
    positive: bool
    nonnegative_bias: bool = False
    # The inputs, as bits, in which a candidate may not fall, and those in which it may not rise.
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
