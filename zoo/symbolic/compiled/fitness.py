"""Judge the candidate in the arena, and keep the best one of each size."""

import numpy as np

from zoo.symbolic.compiled.arena import ERROR, EVALUATED, FITNESS, LENGTH, NODES, Arena
from zoo.symbolic.compiled.draws import chance
from zoo.symbolic.compiled.evaluator import link
from zoo.symbolic.compiled.intervals import bounded
from zoo.symbolic.compiled.jit import entry_point, part_of_caller
from zoo.symbolic.compiled.polish import polish
from zoo.symbolic.compiled.trial import allowed, error_of
from zoo.symbolic.program import CONST, INV, MAX_GENES, POW, SQUARE

# How much worse a candidate counts that may have a pole, or a positive target's zero, a margin beyond the data.
UNSAFE_PENALTY = 2.0


@entry_point
def judge(arena: Arena, length: int, genome: np.ndarray, thorough: bool) -> float:
    """Return the candidate's fitness, lower being better, and write polished constants back to its genome.

    Compiled callers pass ``np.False_``: for a plain False, Numba would compile all this a second time.
    """
    rules, ops, values, left = arena.rules, arena.ops, arena.values, arena.left
    if not 0 < length <= rules.max_size:
        return np.inf
    genes = link(ops, length, left, arena.roots)
    size = length + (3 * genes + 1 if rules.scaling else 0)
    for i in range(length):
        size += ops[i] in (SQUARE, INV, POW)  # x**2, 1/x and x**c are written with a number
    if size > rules.max_size or genes > MAX_GENES:
        return np.inf
    if not allowed(arena, length, genes):
        return np.inf
    arena.counts[EVALUATED] += 1
    arena.counts[NODES] += length
    error = error_of(arena, length, genes)
    if error == np.inf:
        return np.inf
    new_best = error < 0.999 * arena.front[size, ERROR]
    if rules.polish > 0 and (thorough or new_best or chance(arena.state, rules.polish)):
        error = polish(arena, length, genes, error, thorough)
        for i in range(length):
            if ops[i] in (CONST, POW):
                genome[arena.origin[i]] = values[i]
    if rules.intervals and not _safe(arena, length, genes):
        error *= UNSAFE_PENALTY
    fitness = error * (1 + rules.size_penalty * size)
    if fitness < arena.front[size, FITNESS]:
        arena.front[size, FITNESS] = fitness
        arena.front[size, ERROR] = error
        arena.front[size, LENGTH] = length
        for i in range(length):
            arena.kept[size, 0, i], arena.kept[size, 1, i] = ops[i], values[i]
        for g in range(genes + 1):
            arena.kept[size, 2, g] = arena.weights[g]
    return fitness


@part_of_caller
def _safe(arena: Arena, length: int, genes: int) -> bool:
    """Whether it stays finite over the widened range, and positive too if the target is."""
    if not bounded(arena.ops, arena.values, arena.left, length, arena.boxes[1], arena.bounds):
        return False
    least = arena.weights[0]
    for g in range(genes):
        weight, root = arena.weights[g + 1], arena.roots[g]
        least += min(weight * arena.bounds[root, 0], weight * arena.bounds[root, 1])
    return least > 0 or not arena.rules.positive
