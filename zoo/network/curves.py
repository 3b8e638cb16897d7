"""Master curves: a model's response to one input, and the positive polynomial that sums them up."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval
from scipy.optimize import nnls
from scipy.special import comb

from zoo.utils.metrics import is_valid

_POINTS = 25
_LEVELS = 5
MAX_DEGREE = 6
# A polynomial may not fall below this share of the least value that it is fitted to.
_FLOOR = 0.25
# The weight that sweep points far from every test keep, so that they still steer the ends of a curve.
_LEAST_WEIGHT = 0.003
_MAX_ROWS = 2000

# A table of points, by column.
Curves = dict[str, np.ndarray]


class Shape(NamedTuple):
    """The span over which a polynomial must stay positive, and the sign that its slope must keep there, or 0."""

    span: np.ndarray
    trend: int = 0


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


def fit_positive(x: np.ndarray, y: np.ndarray, weights: np.ndarray, degree: int, shape: Shape) -> Polynomial:
    """Return the weighted least-squares polynomial, constrained if need be to keep its ``shape``."""
    t, means, totals = _pooled(x, y, weights, shape.span)
    coefficients = _fit(t, means, totals, degree, shape.trend, _FLOOR * y.min())
    return Polynomial(coefficients, domain=shape.span).convert()


def _pooled(x: np.ndarray, y: np.ndarray, weights: np.ndarray, span: np.ndarray) -> tuple[np.ndarray, ...]:
    """Return each distinct x, mapped from the span to [−1, 1], with its weighted mean y and its total weight."""
    places, place = np.unique(x, return_inverse=True)
    totals = np.bincount(place, weights)
    t = (2 * places - span.sum()) / (span[1] - span[0])
    means = np.bincount(place, weights * y) / totals
    return t, means, totals


def _fit(t: np.ndarray, y: np.ndarray, weights: np.ndarray, degree: int, trend: int, floor: float) -> np.ndarray:
    """Return the coefficients of a polynomial in t that stays above ``floor`` on [−1, 1], and keeps any trend."""
    degree = min(degree, len(t) - 1)
    root = np.sqrt(weights)
    design = np.vander(t, degree + 1, increasing=True) * root[:, None]
    free = np.linalg.lstsq(design, y * root)[0]
    derivative = free[1:] * np.arange(1, degree + 1)
    turns = np.roots(derivative[::-1]).real
    turns_and_ends = np.sort(np.clip([*turns, -1, 1], -1, 1))
    extremes = polyval(turns_and_ends, free)
    if extremes.min() >= floor and (trend * np.diff(extremes) >= 0).all():
        return free
    # A polynomial is a weighted mean of its Bernstein coefficients, so bounding them bounds it, and ordering them
    # makes it monotonic.
    if trend == 0:
        steps = np.eye(degree + 1)
    else:
        # Each coefficient is a sum of positive steps, from the left if they rise, and from the right if they fall.
        rising = np.tril(np.ones((degree + 1, degree + 1)))
        steps = rising if trend > 0 else rising[::-1]
    basis = _bernstein(degree) @ steps
    sizes, _ = nnls(design @ basis, (y - floor) * root, maxiter=100 * (degree + 1))
    coefficients = basis @ sizes
    coefficients[0] += floor
    return coefficients


@cache
def _bernstein(degree: int) -> np.ndarray:
    """Return the Bernstein basis on [−1, 1], one polynomial's coefficients in each column."""
    t = Polynomial([0.5, 0.5])
    return np.column_stack([(comb(degree, k) * t**k * (1 - t) ** (degree - k)).coef for k in range(degree + 1)])


def choose_degree(x: np.ndarray, y: np.ndarray, weights: np.ndarray, shape: Shape) -> int:
    """Return the least degree that predicts left-out sweep positions nearly as well as the best does."""
    t, means, totals = _pooled(x, y, weights, shape.span)
    _, place = np.unique(x, return_inverse=True)
    predicted = np.empty((MAX_DEGREE, len(t)))
    for fold in range(3):
        held = np.arange(len(t)) % 3 == fold
        floor = _FLOOR * y[~held[place]].min()
        for degree in range(1, MAX_DEGREE + 1):
            fitted = _fit(t[~held], means[~held], totals[~held], degree, shape.trend, floor)
            predicted[degree - 1, held] = polyval(t[held], fitted)
    errors = np.sqrt((predicted[:, place] - y) ** 2 @ weights / (y**2 @ weights))
    good_enough = errors <= 1.05 * errors.min() + 0.005
    return 1 + int(np.argmax(good_enough))
