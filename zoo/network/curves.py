"""Master curves: a model's response to one input, with the others at several levels."""

from collections.abc import Callable, Mapping

import numpy as np

from zoo.utils.metrics import is_valid

_POINTS = 25
_LEVELS = 5
# The weight that sweep points far from every test keep, so that they still steer the ends of a curve.
_LEAST_WEIGHT = 0.003
_MAX_ROWS = 2000

# A table of points, by column.
Curves = dict[str, np.ndarray]


def sweep(
    teacher: Callable[[np.ndarray], np.ndarray],
    rows: np.ndarray,
    references: np.ndarray,
    spans: np.ndarray,
    others: Mapping[int, list[int]],
    weighted: bool,
) -> dict[int, Curves]:
    """Sweep each key of ``others`` over its span, with each of its other inputs in turn at several levels.

    The rest stay at their references. Returns, for each swept input, the points ``other``, ``level``, ``x``, ``value``
    (the teacher's output), ``ratio`` (that over its output with the swept input at its reference) and ``weight`` (how
    near the tests lie). ``other`` is -1 for the curve through the references.
    """
    stride = max(1, len(rows) // _MAX_ROWS)
    rows = rows[::stride]
    levels = _levels(rows, weighted)
    curves = []
    for swept, varied in others.items():
        curves.append((swept, -1, np.nan))
        curves += [(swept, other, level) for other in varied for level in levels[other]]

    grids = np.array([np.linspace(low, high, _POINTS) for low, high in spans])
    along = {swept: _kernel(rows[:, swept], grids[swept]) for swept in others}
    across = [dict(zip(own, _kernel(column, own), strict=True)) for column, own in zip(rows.T, levels, strict=True)]
    # Each curve ends in one more point, at the reference, by whose value the others are divided.
    points = np.tile(references, (len(curves), _POINTS + 1, 1))
    weights = np.ones((len(curves), _POINTS))
    for curve, (swept, other, level) in enumerate(curves):
        points[curve, :-1, swept] = grids[swept]
        if other >= 0:
            points[curve, :, other] = level
        if weighted:
            density = along[swept] @ (across[other][level] if other >= 0 else np.ones(len(rows)))
            weights[curve] = _LEAST_WEIGHT + density / max(density.max(), 1e-300)

    values = teacher(points.reshape(-1, len(references))).reshape(len(curves), -1)
    values = np.where(is_valid(values), values, np.nan)
    swept_inputs, other_inputs, other_levels = map(np.array, zip(*curves, strict=True))
    table = {
        "other": np.repeat(other_inputs, _POINTS),
        "level": np.repeat(other_levels, _POINTS),
        "x": grids[swept_inputs].ravel(),
        "value": values[:, :-1].ravel(),
        "ratio": (values[:, :-1] / values[:, -1:]).ravel(),
        "weight": weights.ravel(),
    }
    found = {}
    for swept in others:
        own = (np.repeat(swept_inputs, _POINTS) == swept) & ~np.isnan(table["ratio"])
        found[swept] = {name: column[own] for name, column in table.items()}
    return found


def influence(curve: Curves) -> float:
    """Return how much an input moves the teacher: the weighted variance of its logarithm along the curve."""
    return float(np.cov(np.log(curve["value"]), aweights=curve["weight"], ddof=0))


def _levels(rows: np.ndarray, weighted: bool) -> list[np.ndarray]:
    """Return the levels that each input is set to: its quantiles if ``weighted``, or else even steps."""
    if not weighted:
        return [np.unique(np.linspace(column.min(), column.max(), _LEVELS)) for column in rows.T]
    quantiles = np.quantile(rows, (np.arange(_LEVELS) + 0.5) / _LEVELS, axis=0)
    return [np.unique(column) for column in quantiles.T]


def _kernel(column: np.ndarray, at: np.ndarray) -> np.ndarray:
    """Return how near each test lies to each of the points ``at``, with a row for each point."""
    width = 0.5 * column.std() or 1.0
    return np.exp(-0.5 * ((at[:, None] - column) / width) ** 2)
