"""What the three kinds of genome share."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from zoo.symbolic.compiled.arena import CURSOR, GENERATION, Arena
from zoo.symbolic.compiled.jit import inline
from zoo.symbolic.program import CONST, DIV, VAR, Program


def places_for_seeds(
    arena: Arena, genomes: np.ndarray, fitness: np.ndarray, seeds: Sequence[Program]
) -> Iterator[tuple[np.ndarray, int]]:
    """Begin a new generation, and yield the worse half of its parents, each with the index of the seed to put there."""
    arena.counts[CURSOR] = 0
    arena.counts[GENERATION] = max(arena.counts[GENERATION], 1)
    parents = 1 - arena.counts[GENERATION] % 2
    ranked = np.argsort(fitness[parents], kind="stable")
    for place, index in zip(ranked[len(ranked) // 2 :], cycle(range(len(seeds))), strict=False):
        fitness[parents, place] = seeds[index].fitness
        yield genomes[parents, place], index


@inline
def arity(op: int) -> int:
    if op in (VAR, CONST):
        return 0
    return 2 if op <= DIV else 1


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
