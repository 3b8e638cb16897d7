"""The one evaluator: a candidate's value on every row, and the least-squares weights of its genes.

No operator is protected. Where a candidate is undefined its error is NaN, and it is unfit.
"""

import numpy as np

from zoo.symbolic.compiled.arena import Arena
from zoo.symbolic.compiled.jit import inline, jit, part_of_caller
from zoo.symbolic.compiled.powers import exp_row, log_row
from zoo.symbolic.program import ADD, CONST, DIV, EXP, INV, LOG, MAX, MIN, MUL, POW, SIN, SQRT, SQUARE, SUB, VAR


@jit
def link(ops: np.ndarray, length: int, left: np.ndarray, roots: np.ndarray) -> int:
    """Find each node's left operand and each gene's last node. Return the number of genes."""
    depth = 0
    for i in range(length):
        if ops[i] <= CONST:
            depth += 1
        elif ops[i] <= DIV:
            depth -= 1
            left[i] = roots[depth - 1]
        roots[depth - 1] = i
    return depth


@jit
def forward(arena: Arena, length: int) -> None:
    """Fill a row of ``work`` for each node. An input is read where it lies."""
    work, ops, values, row, left, inputs = arena.work, arena.ops, arena.values, arena.row, arena.left, arena.inputs
    rows = work.shape[1]
    for i in range(length):
        op, out = ops[i], np.uint64(inputs + i)
        row[i] = int(values[i]) if op == VAR else inputs + i
        if op == VAR:
            continue
        if op == CONST:
            value = values[i]
            for k in range(rows):
                work[out, k] = value
            continue
        a, b = np.uint64(row[left[i]]), np.uint64(row[i - 1])
        if op == ADD:
            for k in range(rows):
                work[out, k] = work[a, k] + work[b, k]
        elif op == SUB:
            for k in range(rows):
                work[out, k] = work[a, k] - work[b, k]
        elif op == MUL:
            for k in range(rows):
                work[out, k] = work[a, k] * work[b, k]
        elif op == DIV:
            for k in range(rows):
                work[out, k] = work[a, k] / work[b, k]
        elif op == MIN:
            for k in range(rows):
                work[out, k] = work[a, k] if work[a, k] < work[b, k] else work[b, k] + 0 * work[a, k]
        elif op == MAX:
            for k in range(rows):
                work[out, k] = work[a, k] if work[a, k] > work[b, k] else work[b, k] + 0 * work[a, k]
        elif op == POW:
            if row[i - 1] >= inputs:
                log_row(work, row[i - 1], arena.logs, row[i - 1])
            exp_row(arena.logs, row[i - 1], values[i], work, inputs + i)
        elif op == SQRT:
            for k in range(rows):
                work[out, k] = np.sqrt(work[b, k])
        elif op == SQUARE:
            for k in range(rows):
                work[out, k] = work[b, k] * work[b, k]
        elif op == INV:
            for k in range(rows):
                work[out, k] = 1.0 / work[b, k]
        else:
            for k in range(rows):
                work[out, k] = _transcendental(op, work[b, k])


@inline
def _transcendental(op: int, x: float) -> float:
    if op == EXP:
        return np.exp(x)
    if op == LOG:
        return np.log(x)
    return np.sin(x) if op == SIN else np.cos(x)


@jit
def solve(matrix: np.ndarray, count: int) -> None:
    """Solve the symmetric system in the upper ``count`` rows in place; column ``count`` is the right side.

    An unknown that the earlier ones already explain gets 0.
    """
    for i in range(count):
        matrix[count, i] = matrix[i, i]
    for i in range(count):
        if not matrix[i, i] > 1e-12 * matrix[count, i]:
            matrix[i, i] = np.inf
            continue
        for j in range(i + 1, count):
            ratio = matrix[i, j] / matrix[i, i]
            for k in range(j, count + 1):
                matrix[j, k] -= ratio * matrix[i, k]
    for i in range(count - 1, -1, -1):
        total = matrix[i, count]
        for j in range(i + 1, count):
            total -= matrix[i, j] * matrix[j, count]
        matrix[i, count] = total / matrix[i, i]


@jit
def fit_error(arena: Arena, genes: int) -> float:
    """Set the genes' weights, by least squares if the rules say so, and return the root mean squared error."""
    work, y, w, weights, system = arena.work, arena.y, arena.w, arena.weights, arena.factor
    row, roots, means = arena.row, arena.roots, arena.bounds
    rows, bias = len(y), 0.0
    if arena.rules.scaling:
        for k in range(rows):
            bias += w[k] * y[k]
        for g in range(genes):
            a, total = np.uint64(row[roots[g]]), 0.0
            for k in range(rows):
                total += w[k] * work[a, k]
            if not np.isfinite(total):
                return np.inf
            means[g, 0] = total
        for g in range(genes):
            a, mean = np.uint64(row[roots[g]]), means[g, 0]
            for h in range(g, genes):
                b, other, total = np.uint64(row[roots[h]]), means[h, 0], 0.0
                for k in range(rows):
                    total += w[k] * (work[a, k] - mean) * (work[b, k] - other)
                system[g, h] = total
            total = 0.0
            for k in range(rows):
                total += w[k] * (work[a, k] - mean) * (y[k] - bias)
            system[g, genes] = total
            if system[g, g] <= 1e-14 * mean * mean:
                system[g, g] = 0.0  # a constant gene, which only rounding varies
        if arena.rules.nonnegative_bias:
            return _error_with_nonnegative_bias(arena, genes, bias)
        solve(system, genes)
    for g in range(genes):
        weights[g + 1] = system[g, genes] if arena.rules.scaling else 1.0
        bias -= weights[g + 1] * means[g, 0] if arena.rules.scaling else 0.0
    weights[0] = bias
    return _residual_error(arena, genes)


@part_of_caller
def _error_with_nonnegative_bias(arena: Arena, genes: int, mean: float) -> float:
    """Solve the centred system in ``factor``, and again without a bias if that would be negative."""
    system, plain, means, weights = arena.factor, arena.spare, arena.bounds, arena.weights
    for g in range(genes):
        for h in range(g, genes):
            plain[g, h] = system[g, h] + means[g, 0] * means[h, 0]
        plain[g, genes] = system[g, genes] + means[g, 0] * mean
    solve(system, genes)
    weights[0] = mean
    for g in range(genes):
        weights[g + 1] = system[g, genes]
        weights[0] -= weights[g + 1] * means[g, 0]
    if weights[0] < 0:
        solve(plain, genes)
        weights[0] = 0.0
        for g in range(genes):
            weights[g + 1] = plain[g, genes]
    return _residual_error(arena, genes)


@inline
def _residual_error(arena: Arena, genes: int) -> float:
    work, y, w, weights, row, roots = arena.work, arena.y, arena.w, arena.weights, arena.row, arena.roots
    rows, residual, bias = len(y), np.uint64(len(work) - 1), weights[0]
    for k in range(rows):
        work[residual, k] = y[k] - bias
    for g in range(genes):
        a, weight = np.uint64(row[roots[g]]), weights[g + 1]
        for k in range(rows):
            work[residual, k] -= weight * work[a, k]
    total = 0.0
    for k in range(rows):
        total += w[k] * work[residual, k] * work[residual, k]
    return np.sqrt(total) if np.isfinite(total) else np.inf
