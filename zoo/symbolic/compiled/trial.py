"""Evaluate the candidate in the arena, if it is allowed."""

import numpy as np

from zoo.symbolic.compiled.arena import Arena
from zoo.symbolic.compiled.evaluator import fit_error, forward
from zoo.symbolic.compiled.intervals import bounded
from zoo.symbolic.compiled.jit import part_of_caller
from zoo.symbolic.compiled.trends import keeps_trends, may_keep_trends, trace


@part_of_caller
def allowed(arena: Arena, length: int, genes: int) -> bool:
    """Whether it has no pole in the data's range, and can keep its trends, as far as the rules ask for those."""
    rules = arena.rules
    constrained = rules.rising | rules.falling
    if not (rules.intervals or constrained):
        return True
    if not bounded(arena.ops, arena.values, arena.left, length, arena.boxes[0], arena.bounds):
        return False
    if constrained:
        trace(arena, length)
        return may_keep_trends(arena, genes)
    return True


@part_of_caller
def error_of(arena: Arena, length: int, genes: int) -> float:
    """Return an allowed candidate's error: infinite if it is undefined, or if its weights break a trend."""
    forward(arena, length)
    error = fit_error(arena, genes)
    constrained = arena.rules.rising | arena.rules.falling
    if constrained and not keeps_trends(arena, genes):
        return np.inf
    return error
