"""Genetic-simulated annealing on a linear register program.

A genome is a length followed by instructions (op, destination, source, source, constant, constant). A source is a
register, an input, or the constant beside it. Registers start as the inputs, and register 0 is the result.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from zoo.symbolic.compiled.arena import CURSOR, PROPOSED, Arena
from zoo.symbolic.compiled.draws import below, chance, new_constant, new_exponent, uniform
from zoo.symbolic.compiled.fitness import judge
from zoo.symbolic.compiled.genomes import arity, copy, reverse
from zoo.symbolic.compiled.jit import entry_point, inline, jit
from zoo.symbolic.program import CONST, POW, VAR, Program, Tree

WIDTH = 6
# The share of the schedule that a seeded parent skips.
_SEEDED_FROM = 0.6
# Instructions that a genome can gain beyond the longest seed.
_SPARE_LINES = 6
# Rows of a run's genomes. Only the first two have an energy.
PARENT, BEST, CHILD, MATE = range(4)


class AnnealingSettings(NamedTuple):
    registers: int
    initial_length: int
    max_length: int
    levels: int
    iterations: int
    start_temperature: float
    stop_temperature: float
    relative_energy: bool
    constant_bound: float
    crossover: float
    homologous: float
    random_mate: float
    block_mutation: float
    instruction_mutation: float
    data_mutation: float
    offspring_choice: float

    def with_room_for(self, seeds: Sequence[Program]) -> "AnnealingSettings":
        """Return settings under which a genome can hold each of the seeds."""
        registers, max_length = self.registers, self.max_length
        for seed in seeds:
            code = _instructions(seed.trees()[0], 0, self.registers, inputs=0)
            registers = max(registers, 1 + max(int(line[1]) for line in code))
            max_length = max(max_length, len(code) + _SPARE_LINES)
        return self._replace(registers=registers, max_length=max_length)


class AnnealingRun:
    """A run of annealing: four genomes, the energies of the parent and the best, and room for decoding."""

    def __init__(self, arena: Arena, settings: AnnealingSettings) -> None:
        self.arena, self.settings = arena, settings
        self.genomes = np.zeros((4, 1 + WIDTH * settings.max_length))
        self.energies = np.full(2, np.inf)
        # The instruction, input or constant behind each source, and then behind each register.
        self.writers = np.zeros(2 * settings.max_length + settings.registers, np.int64)
        # The parent as decoded: a length followed by (op, value) pairs.
        self.expressed = np.zeros(1 + 2 * len(arena.ops))

    def advance(self, count: int) -> None:
        _anneal(self.arena, self.settings, count, self.genomes, self.energies, self.writers, self.expressed)

    def implant(self, seeds: Sequence[Program]) -> None:
        """Anneal again, from the first of the seeds."""
        settings, seed = self.settings, seeds[0]
        code = _instructions(seed.trees()[0], 0, settings.registers, self.arena.inputs)
        genome = [len(code), *np.ravel(code)]
        self.genomes[PARENT, : len(genome)] = genome
        self.energies[PARENT] = _energy(settings, seed.fitness)
        self.expressed[0] = 0
        if self.energies[PARENT] <= self.energies[BEST]:
            self.genomes[BEST, : len(genome)] = genome
        # It starts cool, or the seed would melt.
        self.arena.counts[CURSOR] = max(int(_SEEDED_FROM * settings.levels * settings.iterations), 1)


def _instructions(tree: Tree, register: int, registers: int, inputs: int) -> list[list[float]]:
    """Return instructions that leave a tree's value in a register, and use only that and the higher ones."""
    lines: list[list[float]] = []
    sources, constants = [0, 0], [0.0, tree.value]
    free = register
    for side, operand in enumerate(tree.operands):
        if operand.operands:
            lines += _instructions(operand, free, registers, inputs)
            sources[side] = free
            free += 1
        elif operand.op == VAR:
            sources[side] = registers + int(operand.value)
        else:
            sources[side], constants[side] = registers + inputs, operand.value
    return [*lines, [tree.op, register, *sources, *constants]]


@inline
def _energy(settings: AnnealingSettings, fitness: float) -> float:
    return np.log(fitness + 1e-300) if settings.relative_energy else fitness * fitness


@entry_point
def _anneal(
    arena: Arena,
    settings: AnnealingSettings,
    count: int,
    genomes: np.ndarray,
    energies: np.ndarray,
    writers: np.ndarray,
    expressed: np.ndarray,
) -> None:
    """Propose ``count`` children. When the schedule ends, annealing starts again from a new parent."""
    state, counts, ops, values = arena.state, arena.counts, arena.ops, arena.values
    parent, child, mate, best = genomes[PARENT], genomes[CHILD], genomes[MATE], genomes[BEST]
    cooling = np.log(settings.stop_temperature / settings.start_temperature) / max(settings.levels - 1, 1)
    for _ in range(count):
        step = counts[CURSOR] % (settings.levels * settings.iterations)
        counts[CURSOR] += 1
        counts[PROPOSED] += 1
        if step == 0:
            energies[PARENT], expressed[0] = np.inf, 0
        if energies[PARENT] == np.inf:
            _randomise(arena, settings, child, 1 + below(state, settings.initial_length), step == 0)
        else:
            copy(child, 0, parent, 0, 1 + WIDTH * int(parent[0]))
            if not chance(state, settings.crossover):
                _mutate(arena, settings, child)
            elif chance(state, settings.random_mate):
                _randomise(arena, settings, mate, int(child[0]), False)
                _cross(state, settings, child, mate)
            else:
                copy(mate, 0, best, 0, 1 + WIDTH * int(best[0]))
                _cross(state, settings, child, mate)
        length = decode(arena, settings, child, writers)
        same = length == expressed[0] and length > 0
        for i in range(length):
            same = same and ops[i] == expressed[1 + 2 * i] and values[i] == expressed[2 + 2 * i]
        energy = energies[PARENT]
        if not same:  # a change to dead code alone needs no evaluation
            energy = _energy(settings, judge(arena, length, child, np.False_))
        temperature = settings.start_temperature * np.exp(cooling * (step // settings.iterations))
        if energy == np.inf:
            continue
        if energy <= energies[PARENT] or chance(state, np.exp((energies[PARENT] - energy) / temperature)):
            copy(parent, 0, child, 0, 1 + WIDTH * int(child[0]))
            energies[PARENT], expressed[0] = energy, length
            for i in range(length):
                expressed[1 + 2 * i], expressed[2 + 2 * i] = ops[i], values[i]
            if energy < energies[BEST]:
                energies[BEST] = energy
                copy(best, 0, child, 0, 1 + WIDTH * int(child[0]))


@inline
def decode(arena: Arena, settings: AnnealingSettings, genome: np.ndarray, writers: np.ndarray) -> int:
    """Write the instructions that reach the result as a postfix program. Return its length, or 0 if too long."""
    ops, values, origin, stack, inputs = arena.ops, arena.values, arena.origin, arena.stack, arena.inputs
    registers, latest = settings.registers, 2 * settings.max_length
    # Each source becomes an instruction (0 and up), an input (-1 down to -inputs) or a constant (below that).
    for register in range(registers):
        writers[latest + register] = -1 - register % inputs
    for line in range(int(genome[0])):
        at = 1 + WIDTH * line
        for side in range(2):
            source = int(genome[at + 2 + side])
            if source < registers:
                writers[2 * line + side] = writers[latest + source]
            elif source < registers + inputs:
                writers[2 * line + side] = -1 - (source - registers)
            else:
                writers[2 * line + side] = -1 - inputs - (at + 4 + side)
        writers[latest + int(genome[at + 1])] = line
    stack[0], depth, length = writers[latest], 1, 0
    while depth:
        if length == arena.rules.max_size:
            return 0
        depth -= 1
        item = stack[depth]
        if item >= 0:
            ops[length], values[length] = int(genome[1 + WIDTH * item]), 0.0
            if ops[length] == POW:
                origin[length] = 1 + WIDTH * item + 5
                values[length] = genome[origin[length]]
            for side in range(arity(ops[length])):
                stack[depth] = writers[2 * item + side]
                depth += 1
        elif item >= -inputs:
            ops[length], values[length] = VAR, -1 - item
        else:
            origin[length] = -1 - item - inputs
            ops[length], values[length] = CONST, genome[origin[length]]
        length += 1
    reverse(ops, 0, length)
    reverse(values, 0, length)
    reverse(origin, 0, length)
    return length


@inline
def _draw_source(arena: Arena, settings: AnnealingSettings, genome: np.ndarray, at: int, side: int) -> None:
    state = arena.state
    kind = uniform(state)
    if kind < (0.65 if side == 0 else 0.3):
        genome[at + 2 + side] = below(state, settings.registers)
    elif kind < (0.9 if side == 0 else 0.7):
        genome[at + 2 + side] = settings.registers + below(state, arena.inputs)
    else:
        genome[at + 2 + side] = settings.registers + arena.inputs
        genome[at + 4 + side] = new_constant(state, settings.constant_bound)


@inline
def _draw_instruction(arena: Arena, settings: AnnealingSettings, genome: np.ndarray, line: int) -> None:
    at = 1 + WIDTH * line
    genome[at] = arena.functions[below(arena.state, len(arena.functions))]
    genome[at + 1] = below(arena.state, settings.registers)
    for side in range(2):
        _draw_source(arena, settings, genome, at, side)
    if genome[at] == POW:
        genome[at + 5] = new_exponent(arena.state)


@jit
def _randomise(arena: Arena, settings: AnnealingSettings, genome: np.ndarray, length: int, full: bool) -> None:
    genome[0] = settings.initial_length if full else length
    for line in range(int(genome[0])):
        _draw_instruction(arena, settings, genome, line)


@inline
def _resize(genome: np.ndarray, line: int, removed: int, added: int) -> None:
    """Replace ``removed`` instructions at ``line`` by room for ``added``."""
    after = int(genome[0]) - line - removed
    copy(genome, 1 + WIDTH * (line + added), genome, 1 + WIDTH * (line + removed), WIDTH * after)
    genome[0] += added - removed


@inline
def _mutate(arena: Arena, settings: AnnealingSettings, genome: np.ndarray) -> None:
    state, length = arena.state, int(genome[0])
    line = below(state, length)
    at = 1 + WIDTH * line
    kind = uniform(state) * (settings.block_mutation + settings.instruction_mutation + settings.data_mutation)
    if kind < settings.block_mutation:
        line = below(state, length + 1)
        removed = below(state, min(2, length - line, length - 1) + 1)
        added = below(state, min(2, settings.max_length - length + removed) + 1)
        _resize(genome, line, removed, added)
        for each in range(line, line + added):
            _draw_instruction(arena, settings, genome, each)
    elif kind < settings.block_mutation + settings.instruction_mutation:
        if chance(state, 0.5):
            _draw_instruction(arena, settings, genome, line)
        else:
            genome[at] = arena.functions[below(state, len(arena.functions))]
            if genome[at] == POW:
                genome[at + 5] = new_exponent(state)
    elif chance(state, 0.2):
        genome[at + 1] = below(state, settings.registers)
    else:
        side = below(state, 2)
        if genome[at + 2 + side] == settings.registers + arena.inputs and chance(state, 0.5):
            genome[at + 4 + side] *= np.exp(uniform(state) - 0.5)
        else:
            _draw_source(arena, settings, genome, at, side)


@inline
def _cross(state: np.ndarray, settings: AnnealingSettings, child: np.ndarray, mate: np.ndarray) -> None:
    """Leave in ``child`` one of the two offspring: itself with a stretch of the mate, or the other way round."""
    if not chance(state, settings.offspring_choice):
        for i in range(1 + WIDTH * int(max(child[0], mate[0]))):
            child[i], mate[i] = mate[i], child[i]
    own, other = int(child[0]), int(mate[0])
    if chance(state, settings.homologous):
        line = source = below(state, min(own, other))
        removed = added = 1 + below(state, min(own, other, line + 4) - line)
    else:
        line, source = below(state, own), below(state, other)
        removed = 1 + below(state, min(own - line, 4))
        added = 1 + below(state, min(other - source, 4, settings.max_length - own + removed))
    _resize(child, line, removed, added)
    copy(child, 1 + WIDTH * line, mate, 1 + WIDTH * source, WIDTH * added)
