"""Fit a candidate's constants by Levenberg–Marquardt, with derivatives from one backward pass."""

import numpy as np

from zoo.symbolic.compiled.arena import MAX_CONSTANTS, Arena
from zoo.symbolic.compiled.evaluator import fit_error, forward, solve
from zoo.symbolic.compiled.jit import exact, jit, part_of_caller
from zoo.symbolic.compiled.trial import allowed, error_of
from zoo.symbolic.program import ADD, CONST, DIV, EXP, INV, LOG, MAX, MIN, MUL, POW, SIN, SQRT, SQUARE, SUB, VAR

# The most steps, and the relative gain below which a step is the last.
_QUICK, _THOROUGH = (4, 1e-3), (40, 1e-7)


@part_of_caller
def polish(arena: Arena, length: int, genes: int, error: float, thorough: bool) -> float:
    """Improve the constants of the candidate that was just evaluated, and return its new error."""
    ops, values, slot, system, factor = arena.ops, arena.values, arena.stack, arena.system, arena.factor
    constants = _number_constants(ops, arena.origin, length, slot)
    if constants == 0:
        return error
    last = len(system) - 1  # a spare row, which holds the constants before a step
    steps, least_gain = _THOROUGH if thorough else _QUICK
    damping, stale = 1e-3, False
    for _ in range(steps):
        _backward(arena, length, genes, constants)
        unknowns = _linearise(arena, genes, constants)
        for i in range(length):
            if slot[i] >= 0:
                system[last, slot[i]] = values[i]
        for _ in range(3):
            for i in range(unknowns):
                for j in range(i, unknowns + 1):
                    factor[i, j] = system[i, j]
                factor[i, i] *= 1 + (damping if i < constants else 1e-10)
            solve(factor, unknowns)
            for i in range(length):
                if slot[i] >= 0:
                    values[i] = system[last, slot[i]] + factor[slot[i], unknowns]
            trial = error_of(arena, length, genes) if allowed(arena, length, genes) else np.inf
            stale = not trial < error
            if not stale:
                break
            damping *= 30
        if stale:
            for i in range(length):
                if slot[i] >= 0:
                    values[i] = system[last, slot[i]]
            forward(arena, length)
            return fit_error(arena, genes)
        gain, error, damping = 1 - trial / error, trial, damping / 10
        if gain < least_gain:
            break
    return error


@jit
def _number_constants(ops: np.ndarray, origin: np.ndarray, length: int, slot: np.ndarray) -> int:
    """Give each constant of the genome an unknown's number, however many nodes share it."""
    count = 0
    for i in range(length):
        slot[i] = -1
        if ops[i] in (CONST, POW):
            for j in range(i):
                if ops[j] in (CONST, POW) and origin[j] == origin[i]:
                    slot[i] = slot[j]
            if slot[i] < 0 and count < MAX_CONSTANTS:
                slot[i] = count
                count += 1
    return count


@jit
def _linearise(arena: Arena, genes: int, constants: int) -> int:
    """From ``jacobian``, write the normal equations of constants and weights to ``system``. Return their number."""
    work, w, jacobian, system = arena.work, arena.w, arena.jacobian, arena.system
    rows = len(w)
    unknowns = constants
    if arena.rules.scaling:
        unknowns += genes
        if arena.weights[0] > 0 or not arena.rules.nonnegative_bias:
            unknowns += 1  # the bias, unless it is held at zero
    for i in range(constants, unknowns + 1):
        gene = i - constants
        # After the weights comes the right side, which is the residuals.
        source = arena.row[arena.roots[gene]] if i < unknowns and gene < genes else len(work) - 1
        bias = i < unknowns and gene == genes
        for k in range(rows):
            jacobian[i, k] = 1.0 if bias else work[source, k]
    for i in range(unknowns):
        for j in range(i, unknowns + 1):
            total = 0.0
            for k in range(rows):
                total += w[k] * jacobian[i, k] * jacobian[j, k]
            system[i, j] = total
    return unknowns


@jit
def _backward(arena: Arena, length: int, genes: int, constants: int) -> None:
    """Write the derivative of the candidate by each constant to ``jacobian``."""
    work, ops, row, slot, adjoint, jacobian = (
        arena.work,
        arena.ops,
        arena.row,
        arena.stack,
        arena.adjoint,
        arena.jacobian,
    )
    rows = work.shape[1]
    for constant in range(constants):
        for k in range(rows):
            jacobian[constant, k] = 0.0
    for g in range(genes):
        root, weight = arena.roots[g], arena.weights[g + 1]
        for k in range(rows):
            adjoint[root, k] = weight
    for node in range(length - 1, -1, -1):
        op, i = ops[node], np.uint64(node)
        if op <= CONST:
            if slot[node] >= 0:
                unknown = np.uint64(slot[node])
                for k in range(rows):
                    if np.isfinite(adjoint[i, k]):  # not so at the root of an input that is zero
                        jacobian[unknown, k] += adjoint[i, k]
            continue
        p, q = np.uint64(arena.left[node]), np.uint64(node - 1)
        a, b, own = np.uint64(row[p]), np.uint64(row[q]), np.uint64(row[i])
        if op in (ADD, SUB):
            sign = 1.0 if op == ADD else -1.0
            for k in range(rows):
                adjoint[p, k] = adjoint[i, k]
                adjoint[q, k] = sign * adjoint[i, k]
        elif op == MUL:
            for k in range(rows):
                adjoint[p, k] = adjoint[i, k] * work[b, k]
                adjoint[q, k] = adjoint[i, k] * work[a, k]
        elif op == DIV:
            for k in range(rows):
                share = adjoint[i, k] / work[b, k]
                adjoint[p, k] = share
                adjoint[q, k] = -share * work[own, k]
        elif op in (MIN, MAX):
            for k in range(rows):
                share = adjoint[i, k] if work[own, k] == work[a, k] else 0.0
                adjoint[p, k] = share
                adjoint[q, k] = adjoint[i, k] - share
        elif op == POW:
            exponent, logs = arena.values[node], arena.logs
            if slot[node] >= 0:
                unknown = np.uint64(slot[node])
                for k in range(rows):
                    term = adjoint[i, k] * work[own, k] * logs[b, k]
                    jacobian[unknown, k] += term if abs(term) < np.inf else 0.0
            if ops[q] != VAR:
                for k in range(rows):
                    adjoint[q, k] = exponent * adjoint[i, k] * work[own, k] / work[b, k]
        elif op == SQRT:
            for k in range(rows):
                adjoint[q, k] = 0.5 * adjoint[i, k] / work[own, k]
        else:
            for k in range(rows):
                adjoint[q, k] = adjoint[i, k] * _slope(op, work[b, k], work[own, k])


@exact
def _slope(op: int, x: float, value: float) -> float:
    """Return a function's derivative. Reordered, it would round one way if just compiled and another if cached."""
    if op == SQUARE:
        return 2 * x
    if op == INV:
        return -value * value
    if op == EXP:
        return value
    if op == LOG:
        return 1 / x
    return np.cos(x) if op == SIN else -np.sin(x)
