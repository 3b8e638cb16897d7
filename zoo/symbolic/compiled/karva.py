"""Gene expression programming on Karva genes linked by addition.

A gene is a head of any symbols, a tail of leaves, a Dc domain that points into the gene's random constants, and
those constants. It is read breadth first, and what the tree does not reach is dead code.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zoo.symbolic.compiled.arena import CURSOR, GENERATION, PROPOSED, Arena
from zoo.symbolic.compiled.draws import below, chance, new_constant, tournament, uniform
from zoo.symbolic.compiled.fitness import judge
from zoo.symbolic.compiled.genomes import arity, copy, places_for_seeds, reverse
from zoo.symbolic.compiled.jit import entry_point, inline, jit
from zoo.symbolic.program import ADD, CONST, MAX_EXPONENT, POW, VAR, Program, Tree

# Input i is the symbol FIRST_INPUT + i.
FIRST_INPUT = 100
# A gap between mutations that is longer than any genome.
_NEVER = 10**9


class KarvaSettings(NamedTuple):
    population: int
    genes: int
    head: int
    constants: int
    constant_bound: float
    tournament: int
    mutation: float
    function_insertion: float
    inversion: float
    permutation: float
    insertion_transposition: float
    root_transposition: float
    gene_transposition: float
    one_point: float
    two_point: float
    uniform: float
    gene_recombination: float
    dc_mutation: float
    dc_inversion: float
    dc_permutation: float
    constant_mutation: float
    # New genes are dense in functions only this far, so that a head lengthened for a seed grows no larger trees.
    dense_head: int

    def with_room_for(self, seeds: Sequence[Program]) -> "KarvaSettings":
        """Return settings under which a genome can hold each of the seeds."""
        if not seeds:
            return self
        head, constants = self.head, self.constants
        for seed in seeds:
            for nodes in _genes(seed, self.genes):
                functions = [position for position, node in enumerate(nodes) if node.operands]
                head = max(head, 1 + max(functions, default=0))
                constants = max(constants, 2 + len(_numbers(nodes)))
        # The rates are per position, and a longer gene should not mutate more often.
        return self._replace(
            head=head,
            constants=constants,
            mutation=self.mutation * self.head / head,
            dc_mutation=self.dc_mutation * self.head / head,
        )


class KarvaRun:
    """A run of gene expression programming: two generations, their fitness, and scratch."""

    def __init__(self, arena: Arena, settings: KarvaSettings) -> None:
        self.arena, self.settings = arena, settings
        width = gene_width(settings)
        self.genomes = np.zeros((2, settings.population, settings.genes * width))
        self.fitness = np.full((2, settings.population), np.inf)
        self.scratch = np.zeros(2 * width)

    def advance(self, count: int) -> None:
        _breed(self.arena, self.settings, count, self.genomes, self.fitness, self.scratch)

    def implant(self, seeds: Sequence[Program]) -> None:
        """Put the seeds in place of half of the present parents, whose dead code stays."""
        count, head = self.settings.genes, self.settings.head
        dc_start, constants_start = 2 * head + 1, 3 * head + 2
        symbols = self.genomes.reshape(-1, gene_width(self.settings))[:, :dc_start]
        symbols[symbols == VAR] = CONST  # a parent that was never drawn is all zeros, and may still be a mate
        seed_genes = [_genes(seed, count) for seed in seeds]
        for genome, index in places_for_seeds(self.arena, self.genomes, self.fitness, seeds):
            for gene, nodes in zip(genome.reshape(count, -1), seed_genes[index], strict=True):
                gene[: len(nodes)] = [FIRST_INPUT + node.value if node.op == VAR else node.op for node in nodes]
                numbers = _numbers(nodes)
                gene[dc_start : dc_start + len(numbers)] = range(len(numbers))
                gene[constants_start : constants_start + len(numbers)] = numbers


def _genes(program: Program, count: int) -> list[list[Tree]]:
    """Return the nodes of each of ``count`` genes, breadth first. Genes that the program does not need are zero."""
    roots = program.terms(at_least=count)
    while len(roots) < count:
        roots.append(Tree(CONST, 0.0, ()))
    genes = []
    for root in roots:
        nodes = [root]
        for node in nodes:
            nodes.extend(node.operands)
        genes.append(nodes)
    return genes


def _numbers(nodes: Sequence[Tree]) -> list[float]:
    """Return the constants and exponents, in the order in which the Dc domain points to them."""
    return [node.value for node in nodes if node.op in (CONST, POW)]


@inline
def gene_width(settings: KarvaSettings) -> int:
    return 3 * settings.head + 2 + settings.constants


@entry_point
def _breed(
    arena: Arena, settings: KarvaSettings, count: int, genomes: np.ndarray, fitness: np.ndarray, scratch: np.ndarray
) -> None:
    """Breed ``count`` chromosomes. The first of each generation is the best of the last."""
    state, counts = arena.state, arena.counts
    for _ in range(count):
        place, new = counts[CURSOR], counts[GENERATION] % 2
        child, parents, scores = genomes[new, place], genomes[1 - new], fitness[1 - new]
        if counts[GENERATION] > 0 and place == 0:
            best = np.argmin(scores)
            copy(child, 0, parents[best], 0, len(child))
            fitness[new, 0] = scores[best]
        else:
            parent = _select(state, settings, scores)
            if scores[parent] == np.inf:
                for position in range(len(child)):
                    child[position] = _draw(arena, settings, position % gene_width(settings))
            else:
                copy(child, 0, parents[parent], 0, len(child))
                _recombine(state, settings, child, parents[_select(state, settings, scores)])
                _mutate(arena, settings, child)
                _transpose(arena, settings, child, scratch)
            fitness[new, place] = judge(arena, decode(arena, settings, child, scratch), child, np.False_)
        counts[PROPOSED] += 1
        counts[CURSOR] = (place + 1) % settings.population
        counts[GENERATION] += counts[CURSOR] == 0


@inline
def decode(arena: Arena, settings: KarvaSettings, genome: np.ndarray, pointer: np.ndarray) -> int:
    """Write the sum of the genes' open reading frames as a postfix program. Return its length, or 0 if too long."""
    ops, values, origin, stack, head = arena.ops, arena.values, arena.origin, arena.stack, settings.head
    length, spots = 0, 2 * head + 1
    for gene in range(settings.genes):
        base = gene * gene_width(settings)
        # Each function points to its first operand, and each constant to its place in the genome.
        reach, position, dc = 1, 0, base + 2 * head + 1
        while position < reach:
            symbol = int(genome[base + position])
            if symbol in (CONST, POW):
                pointer[spots + position] = base + 3 * head + 2 + genome[min(dc, base + 3 * head + 1)]
                dc += 1
            if CONST < symbol < FIRST_INPUT:
                pointer[position] = reach
                reach += arity(symbol)
            position += 1
        if length + reach + (gene > 0) > arena.rules.max_size:
            return 0
        stack[0], depth = 0, 1
        for at in range(length + reach - 1, length - 1, -1):
            depth -= 1
            position = stack[depth]
            symbol = int(genome[base + position])
            if symbol >= FIRST_INPUT:
                ops[at], values[at] = VAR, symbol - FIRST_INPUT
            elif symbol == CONST:
                origin[at] = int(pointer[spots + position])
                ops[at], values[at] = CONST, genome[origin[at]]
            else:
                ops[at] = symbol
                if symbol == POW:
                    origin[at] = int(pointer[spots + position])
                    if abs(genome[origin[at]]) > MAX_EXPONENT:
                        genome[origin[at]] = 1 / genome[origin[at]]
                    values[at] = genome[origin[at]]
                for side in range(arity(symbol)):
                    stack[depth] = int(pointer[position]) + side
                    depth += 1
        length += reach
        if gene:
            ops[length] = ADD
            length += 1
    return length


@inline
def _select(state: np.ndarray, settings: KarvaSettings, scores: np.ndarray) -> int:
    """Hold a tournament or, with none set, spin a roulette wheel on 1000/(1 + RMSE)."""
    if settings.tournament:
        return tournament(state, scores, settings.tournament)
    total = 0.0
    for score in scores:
        total += 1000 / (1 + score)
    total *= uniform(state)
    for index in range(len(scores)):
        total -= 1000 / (1 + scores[index])
        if total < 0:
            return index
    return 0


@inline
def _draw(arena: Arena, settings: KarvaSettings, position: int) -> float:
    """Draw what may stand at a position of a gene."""
    state, head = arena.state, settings.head
    if position >= 3 * head + 2:
        return new_constant(state, settings.constant_bound)
    if position >= 2 * head + 1:
        return below(state, settings.constants)
    if position < head and chance(state, 0.6 if position < settings.dense_head else 0.25):
        return arena.functions[below(state, len(arena.functions))]
    return CONST if chance(state, 0.3) else FIRST_INPUT + below(state, arena.inputs)


@jit
def _gap(state: np.ndarray, rate: float) -> int:
    """Draw how many positions pass before the next one that is hit at ``rate``."""
    if rate <= 0:
        return _NEVER
    return int(min(np.log(1 - uniform(state)) / np.log1p(-rate), _NEVER))


@inline
def _mutate(arena: Arena, settings: KarvaSettings, genome: np.ndarray) -> None:
    """Point mutation, inversion and permutation, in the symbols and in the Dc domain, and of the constants."""
    state, head, width = arena.state, settings.head, gene_width(settings)
    domains = (
        (0, 2 * head + 1, settings.mutation),
        (2 * head + 1, head + 1, settings.dc_mutation),
        (3 * head + 2, settings.constants, settings.constant_mutation),
    )
    for first, span, rate in domains:
        hit = _gap(state, rate)
        while hit < settings.genes * span:
            gene, position = hit // span, first + hit % span
            genome[gene * width + position] = _draw(arena, settings, position)
            hit += 1 + _gap(state, rate)
    shuffles = (
        (0, head, settings.inversion, settings.permutation),
        (2 * head + 1, head + 1, settings.dc_inversion, settings.dc_permutation),
    )
    for first, span, inversion, permutation in shuffles:
        for invert in (True, False):
            if chance(state, inversion if invert else permutation):
                base = below(state, settings.genes) * width + first
                a, b = base + below(state, span), base + below(state, span)
                if invert:
                    reverse(genome, min(a, b), max(a, b) + 1)
                else:
                    genome[a], genome[b] = genome[b], genome[a]


@inline
def _transpose(arena: Arena, settings: KarvaSettings, genome: np.ndarray, scratch: np.ndarray) -> None:
    """Insert a function or a copied sequence into a head, whose end drops off, or move a gene to the front."""
    state, head, width = arena.state, settings.head, gene_width(settings)
    rates = (settings.function_insertion, settings.insertion_transposition, settings.root_transposition)
    for kind, rate in enumerate(rates):
        if not chance(state, rate):
            continue
        base, at, count = below(state, settings.genes) * width, below(state, head), 1 + below(state, 3)
        if kind == 0:  # one function
            scratch[0], count = arena.functions[below(state, len(arena.functions))], 1
        elif kind == 1:  # any sequence, anywhere but at the root
            at, source = max(at, 1), below(state, 2 * head + 1)
            count = min(count, 2 * head + 1 - source)
            copy(scratch, 0, genome, below(state, settings.genes) * width + source, count)
        else:  # a sequence that starts with a function, at the root
            while at < head and not CONST < genome[base + at] < FIRST_INPUT:
                at += 1
            count = count if at < head else 0
            copy(scratch, 0, genome, base + at, count)
            at = 0
        count = min(count, head - at)
        copy(genome, base + at + count, genome, base + at, head - at - count)
        copy(genome, base + at, scratch, 0, count)
    if chance(state, settings.gene_transposition):
        base = below(state, settings.genes) * width
        copy(scratch, 0, genome, base, width)
        copy(genome, width, genome, 0, base)
        copy(genome, 0, scratch, 0, width)


@inline
def _recombine(state: np.ndarray, settings: KarvaSettings, child: np.ndarray, mate: np.ndarray) -> None:
    total, width = len(child), gene_width(settings)
    if chance(state, settings.one_point):
        cut = below(state, total)
        copy(child, cut, mate, cut, total - cut)
    if chance(state, settings.two_point):
        a, b = below(state, total), below(state, total)
        copy(child, min(a, b), mate, min(a, b), abs(a - b))
    if chance(state, settings.uniform):
        for position in range(total):
            if chance(state, 0.5):
                child[position] = mate[position]
    if chance(state, settings.gene_recombination):
        base = below(state, settings.genes) * width
        copy(child, base, mate, base, width)
