"""Multigene genetic programming.

A genome is a length followed by (op, value) pairs: its trees in postfix order, one after another.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zoo.symbolic.compiled.arena import CURSOR, GENERATION, PROPOSED, Arena
from zoo.symbolic.compiled.draws import below, chance, new_constant, new_exponent, tournament, uniform
from zoo.symbolic.compiled.fitness import judge
from zoo.symbolic.compiled.genomes import arity, copy, places_for_seeds
from zoo.symbolic.compiled.jit import entry_point, inline, jit
from zoo.symbolic.program import CONST, POW, VAR, Program

# Nodes of a newly grown tree.
_GROWN = 9


class TreeSettings(NamedTuple):
    population: int
    genes: int
    tournament: int
    constant_bound: float
    crossover: float
    gene_crossover: float
    mutation: float


class TreeRun:
    """A run of multigene genetic programming: two generations, their fitness, and room for a newly grown tree."""

    def __init__(self, arena: Arena, settings: TreeSettings) -> None:
        self.arena, self.settings = arena, settings
        width = 1 + 2 * (arena.rules.max_size + _GROWN)
        self.genomes = np.zeros((2, settings.population, width))
        self.fitness = np.full((2, settings.population), np.inf)
        self.donor = np.zeros(width)

    def advance(self, count: int) -> None:
        _breed(self.arena, self.settings, count, self.genomes, self.fitness, self.donor)

    def implant(self, seeds: Sequence[Program]) -> None:
        """Put the seeds in place of half of the present parents."""
        for genome, index in places_for_seeds(self.arena, self.genomes, self.fitness, seeds):
            seed = seeds[index]
            nodes = np.column_stack([seed.ops, seed.values]).ravel()
            genome[0] = len(seed.ops)
            genome[1 : 1 + len(nodes)] = nodes


@entry_point
def _breed(
    arena: Arena, settings: TreeSettings, count: int, genomes: np.ndarray, fitness: np.ndarray, donor: np.ndarray
) -> None:
    """Breed ``count`` individuals. The first of each generation is the best of the last."""
    state, counts = arena.state, arena.counts
    for _ in range(count):
        place, new = counts[CURSOR], counts[GENERATION] % 2
        child, parents, scores = genomes[new, place], genomes[1 - new], fitness[1 - new]
        parent = np.argmin(scores) if place == 0 else tournament(state, scores, settings.tournament)
        copy(child, 0, parents[parent], 0, 1 + 2 * int(parents[parent, 0]))
        kind, changed = uniform(state), True
        if scores[parent] == np.inf:
            child[0] = 0
            for _ in range(1 + below(state, settings.genes)):
                _grow(arena, settings, donor)
                _splice(child, int(child[0]), int(child[0]), donor, 0, int(donor[0]))
        elif place == 0 or kind >= settings.crossover + settings.mutation:
            changed = False
        elif kind < settings.crossover:
            _cross(state, settings, child, parents[tournament(state, scores, settings.tournament)])
        else:
            _mutate(arena, settings, child, donor)
        fitness[new, place] = judge(arena, decode(arena, child), child, np.False_) if changed else scores[parent]
        counts[PROPOSED] += 1
        counts[CURSOR] = (place + 1) % settings.population
        counts[GENERATION] += counts[CURSOR] == 0


@inline
def decode(arena: Arena, genome: np.ndarray) -> int:
    """Copy the trees to the arena. Return their length, or 0 if too long."""
    length = int(genome[0])
    if length > arena.rules.max_size:
        return 0
    for i in range(length):
        arena.ops[i], arena.values[i], arena.origin[i] = int(genome[1 + 2 * i]), genome[2 + 2 * i], 2 + 2 * i
    return length


@jit
def _subtree_start(genome: np.ndarray, root: int) -> int:
    needed = arity(int(genome[1 + 2 * root]))
    while needed:
        root -= 1
        needed += arity(int(genome[1 + 2 * root])) - 1
    return root


@jit
def _pick_gene(state: np.ndarray, genome: np.ndarray) -> tuple[int, int, int]:
    """Return where a random gene starts and ends, and how many genes there are."""
    end, genes, chosen = int(genome[0]), 0, (0, 0)
    while end:
        first = _subtree_start(genome, end - 1)
        genes += 1
        if below(state, genes) == 0:
            chosen = (first, end)
        end = first
    return chosen[0], chosen[1], genes


@jit
def _splice(genome: np.ndarray, first: int, end: int, donor: np.ndarray, start: int, stop: int) -> None:
    """Replace the nodes from ``first`` to ``end`` by the donor's, if there is room."""
    length, growth = int(genome[0]), stop - start - (end - first)
    if 1 + 2 * (length + growth) <= len(genome):
        copy(genome, 1 + 2 * (end + growth), genome, 1 + 2 * end, 2 * (length - end))
        copy(genome, 1 + 2 * first, donor, 1 + 2 * start, 2 * (stop - start))
        genome[0] += growth


@inline
def _leaf(arena: Arena, settings: TreeSettings, genome: np.ndarray, node: int) -> None:
    if chance(arena.state, 0.25):
        genome[1 + 2 * node], genome[2 + 2 * node] = CONST, new_constant(arena.state, settings.constant_bound)
    else:
        genome[1 + 2 * node], genome[2 + 2 * node] = VAR, below(arena.state, arena.inputs)


@inline
def _function(arena: Arena, genome: np.ndarray, node: int, op: int) -> None:
    genome[1 + 2 * node] = op
    if op == POW:
        genome[2 + 2 * node] = new_exponent(arena.state)


@jit
def _grow(arena: Arena, settings: TreeSettings, tree: np.ndarray) -> None:
    """Grow a random tree from its root, which is written last."""
    wanted, needed, length = 1 + below(arena.state, _GROWN), 1, 0
    while needed:
        op = arena.functions[below(arena.state, len(arena.functions))]
        spare, node = wanted - length - needed, _GROWN - 1 - length
        if arity(op) <= spare and (needed == 1 or chance(arena.state, 0.5)):
            _function(arena, tree, node, op)
            needed += arity(op)
        else:
            _leaf(arena, settings, tree, node)
        needed, length = needed - 1, length + 1
    copy(tree, 1, tree, 1 + 2 * (_GROWN - length), 2 * length)
    tree[0] = length


@inline
def _cross(state: np.ndarray, settings: TreeSettings, child: np.ndarray, mate: np.ndarray) -> None:
    """Take a subtree of the mate, or a whole gene of it beside or in place of one's own."""
    if mate[0] == 0:
        return
    if chance(state, settings.gene_crossover):
        first, end, genes = _pick_gene(state, child)
        start, stop, _ = _pick_gene(state, mate)
        beside = genes < settings.genes and chance(state, 0.5)
        _splice(child, end if beside else first, end, mate, start, stop)
    else:
        own, other = below(state, int(child[0])), below(state, int(mate[0]))
        _splice(child, _subtree_start(child, own), own + 1, mate, _subtree_start(mate, other), other + 1)


@inline
def _mutate(arena: Arena, settings: TreeSettings, child: np.ndarray, donor: np.ndarray) -> None:
    """Regrow a subtree, change a node, wrap a subtree in a function, or add or drop a gene."""
    state = arena.state
    node, kind = below(state, int(child[0])), uniform(state)
    op = arena.functions[below(state, len(arena.functions))]
    if kind < 0.3:
        _grow(arena, settings, donor)
        _splice(child, _subtree_start(child, node), node + 1, donor, 0, int(donor[0]))
    elif kind < 0.55:
        if arity(int(child[1 + 2 * node])) == arity(op):
            _function(arena, child, node, op)
        else:
            _leaf(arena, settings, donor, 0)
            _splice(child, _subtree_start(child, node), node + 1, donor, 0, 1)
    elif kind < 0.85:
        _leaf(arena, settings, donor, 0)
        _function(arena, donor, 1, op)
        _splice(child, node + 1, node + 1, donor, 2 - arity(op), 2)
    else:
        first, end, genes = _pick_gene(state, child)
        if genes < settings.genes and (genes == 1 or chance(state, 0.5)):
            _grow(arena, settings, donor)
            _splice(child, end, end, donor, 0, int(donor[0]))
        elif genes > 1:
            _splice(child, first, end, donor, 0, 0)
