"""The polynomial that sums up master curves."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval
from scipy.optimize import nnls
from scipy.special import comb

_MAX_DEGREE = 6
# A polynomial may not fall below this share of the least value that it is fitted to.
_FLOOR = 0.25
# An error is nearly as good as another if it is at most this many times as large. A lower degree may add a little more.
_NEARLY = 1.05
_TOLERANCE = 0.005


class Shape(NamedTuple):
    """The span over which a polynomial must stay positive, and the sign that its slope must keep there, or 0."""

    span: np.ndarray
    trend: int = 0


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
    folds = [np.arange(len(t)) % 3 == fold for fold in range(3)]
    floors = [_FLOOR * y[~held[place]].min() for held in folds]

    def error_of(predicted: np.ndarray) -> float:
        return np.sqrt((predicted[place] - y) ** 2 @ weights / (y**2 @ weights))

    errors, least_possible, predicted = [], error_of(means), np.empty(len(t))
    for degree in range(1, _MAX_DEGREE + 1):
        for held, floor in zip(folds, floors, strict=True):
            predicted[held] = polyval(t[held], _fit(t[~held], means[~held], totals[~held], degree, shape.trend, floor))
        errors.append(error_of(predicted))
        chosen = int(np.argmax(np.array(errors) <= _NEARLY * min(errors) + _TOLERANCE))
        if errors[chosen] <= _NEARLY * least_possible + _TOLERANCE:
            break  # no higher degree can be enough better
    return chosen + 1
