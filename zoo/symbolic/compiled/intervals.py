"""Interval arithmetic: bounds on a candidate over a whole box of inputs, not only at the rows."""

import numpy as np

from zoo.symbolic.compiled.jit import jit
from zoo.symbolic.program import (
    ADD,
    CONST,
    DIV,
    EXP,
    INV,
    LOG,
    MAX,
    MAX_EXPONENT,
    MIN,
    MUL,
    POW,
    SIN,
    SQRT,
    SQUARE,
    SUB,
    VAR,
)

_HUGE = 1e100


@jit
def bounded(
    ops: np.ndarray, values: np.ndarray, left: np.ndarray, length: int, box: np.ndarray, bounds: np.ndarray
) -> bool:
    """Bound each node over ``box``. Return False if one may have a pole or be undefined there."""
    for i in range(length):
        op = ops[i]
        if op == VAR:
            low, high = box[int(values[i]), 0], box[int(values[i]), 1]
        elif op == CONST:
            low = high = values[i]
        elif op == POW:
            low, high = _power(bounds[i - 1, 0], bounds[i - 1, 1], values[i])
        else:
            low, high = _apply(op, bounds[left[i], 0], bounds[left[i], 1], bounds[i - 1, 0], bounds[i - 1, 1])
        if not (low > -_HUGE and high < _HUGE):
            return False
        bounds[i, 0], bounds[i, 1] = low, high
    return True


@jit
def _power(low: float, high: float, exponent: float) -> tuple[float, float]:
    # A power of zero must not be so near the 0th that it is a step.
    if low < 0 or (low == 0 and exponent < 0.2) or abs(exponent) > MAX_EXPONENT:
        return np.nan, np.nan
    return (low**exponent, high**exponent) if exponent > 0 else (high**exponent, low**exponent)


@jit
def _apply(op: int, a: float, b: float, c: float, d: float) -> tuple[float, float]:
    """Return the bounds of [a, b] op [c, d], or of op [c, d]; NaN where there are none."""
    if op == ADD:
        return a + c, b + d
    if op == SUB:
        return a - d, b - c
    if op == MIN:
        return min(a, c), min(b, d)
    if op == MAX:
        return max(a, c), max(b, d)
    if op in (DIV, INV):
        if c <= 0 <= d:
            return np.nan, np.nan
        c, d = 1 / d, 1 / c
        if op == INV:
            return c, d
    if op in (MUL, DIV):
        return min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d)
    if op == SQUARE:
        return 0.0 if c <= 0 <= d else min(c * c, d * d), max(c * c, d * d)
    if op == SQRT:
        return np.sqrt(c), np.sqrt(d)
    if op == EXP:
        return np.exp(c), np.exp(d)
    if op == LOG:
        return np.log(c), np.log(d)
    if op == SIN:
        c, d = c - np.pi / 2, d - np.pi / 2
    peak = np.floor(d / (2 * np.pi)) * 2 * np.pi >= c
    trough = np.floor((d - np.pi) / (2 * np.pi)) * 2 * np.pi + np.pi >= c
    low = -1.0 if trough else min(np.cos(c), np.cos(d))
    high = 1.0 if peak else max(np.cos(c), np.cos(d))
    return low, high
