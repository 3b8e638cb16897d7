"""Random draws from a run's own state, so that threads share none."""

import numpy as np

from zoo.symbolic.compiled.jit import inline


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
    magnitude = 10 ** (2.5 * uniform(state) - 1)
    return magnitude if uniform(state) < 0.8 else -magnitude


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
