"""Prove that a candidate keeps its trends over the whole range, from the signs of its parts.

The proof is one-sided: x/(1 + x) rises, but is refused, and must be written 1/(1 + 1/x).
"""

from zoo.symbolic.compiled.arena import MAX_TREND_COLUMNS, Arena
from zoo.symbolic.compiled.jit import inline, jit
from zoo.symbolic.program import ADD, CONST, COS, DIV, INV, MAX, MIN, MUL, POW, SIN, SQUARE, SUB, VAR


@jit
def trace(arena: Arena, length: int) -> None:
    """Record the inputs in which each node may rise, and may fall. `bounded` must have just run on the data's box."""
    ops, bounds, trends = arena.ops, arena.bounds, arena.trends
    for i in range(length):
        op, a, b = ops[i], arena.left[i], i - 1
        if op == VAR:
            up, down = 1 << min(int(arena.values[i]), MAX_TREND_COLUMNS), 0
        elif op == CONST:
            up, down = 0, 0
        else:
            up, down = trends[b, 0], trends[b, 1]
            if op in (SUB, DIV, INV) or (op == POW and arena.values[i] < 0):
                up, down = down, up
            if op == SQUARE:
                up, down = _times(up, down, bounds[b, 0], bounds[b, 1])
            elif op in (SIN, COS):
                up = down = up | down
            elif op in (MUL, DIV):
                up, down = _times(up, down, bounds[a, 0], bounds[a, 1])
                more, less = _times(trends[a, 0], trends[a, 1], bounds[b, 0], bounds[b, 1])
                up, down = up | more, down | less
            elif op in (ADD, SUB, MIN, MAX):
                up, down = up | trends[a, 0], down | trends[a, 1]
        trends[i, 0], trends[i, 1] = up, down


@inline
def _times(up: int, down: int, low: float, high: float) -> tuple[int, int]:
    """Return the trends of a slope times a number between two bounds."""
    rises, falls = 0, 0
    if high > 0:
        rises, falls = up, down
    if low < 0:
        rises, falls = rises | down, falls | up
    return rises, falls


@inline
def keeps_trends(arena: Arena, genes: int) -> bool:
    """Whether the weighted sum of the genes does."""
    for g in range(genes):
        root, weight = arena.roots[g], arena.weights[g + 1]
        up, down = _times(arena.trends[root, 0], arena.trends[root, 1], weight, weight)
        if (up & arena.rules.falling) | (down & arena.rules.rising):
            return False
    return True


@inline
def may_keep_trends(arena: Arena, genes: int) -> bool:
    """Whether each gene could, with a weight of one sign or the other. This needs no evaluation."""
    rising, falling = arena.rules.rising, arena.rules.falling
    for g in range(genes):
        up, down = arena.trends[arena.roots[g], 0], arena.trends[arena.roots[g], 1]
        wrong_if_added = (up & falling) | (down & rising)
        wrong_if_subtracted = (up & rising) | (down & falling)
        if wrong_if_added and wrong_if_subtracted:
            return False
    return True
