"""Test series: their codes and weights, and folds that keep each one whole."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import GroupKFold, KFold

from zoo.errors import DataWarning, InputError

# The variance that a series shares, over that of one test.
_SHARED = 0.05


def series_codes(groups: Any, rows: int) -> np.ndarray:
    """Return each row's series as a whole number, counted in order of first appearance."""
    labels = np.asarray(groups, dtype=object).ravel()
    if len(labels) != rows:
        raise InputError(f"groups has {len(labels)} labels for {rows} rows.")
    codes = pd.factorize(labels)[0]
    if (codes < 0).any():
        raise InputError(f"groups has no series for row {np.flatnonzero(codes < 0)[0]}.")
    return codes


def series_weights(groups: Any, rows: int) -> np.ndarray:
    """Return weights, averaging 1, by which a large series counts for less than its rows: they share its errors."""
    if groups is None:
        return np.ones(rows)
    series = series_codes(groups, rows)
    weights = 1 / (1 + _SHARED * np.bincount(series)[series])
    return weights / weights.mean()


def hold_out(rows: int, series: np.ndarray | None, fraction: float, random: np.random.RandomState) -> np.ndarray:
    """Mark about ``fraction`` of the rows for validation: whole series if there are several, and never all rows."""
    if series is not None and np.ptp(series) == 0:
        warnings.warn("There is only one series, so validation rows are drawn at random.", DataWarning, stacklevel=3)
        series = None
    if series is None:
        return random.permutation(rows) < min(round(fraction * rows), rows - 1)
    _, member, sizes = np.unique(series, return_inverse=True, return_counts=True)
    chosen, wanted = np.zeros(len(sizes), bool), fraction * rows
    for index in random.permutation(len(sizes)):
        if sizes[index] < 2 * wanted and chosen.sum() < len(sizes) - 1:
            chosen[index] = True
            wanted -= sizes[index]
    chosen[sizes.argmin()] |= not chosen.any()
    return chosen[member]


def series_folds(series: np.ndarray, count: int, seed: int | None = None) -> np.ndarray:
    """Return each row's fold: one for each series, or ``count`` folds of whole series if there are more.

    Without a seed the folds are as even in size as can be. With one the series are split at random.
    """
    if series.max() < count:
        return series
    splitter = GroupKFold(count, shuffle=seed is not None, random_state=seed)
    return _numbered(splitter.split(series, groups=series), len(series))


def random_folds(rows: int, count: int, seed: int) -> np.ndarray:
    """Return each row's fold, drawn at random."""
    return _numbered(KFold(min(count, rows), shuffle=True, random_state=seed).split(np.arange(rows)), rows)


def _numbered(splits: Any, rows: int) -> np.ndarray:
    folds = np.empty(rows, int)
    for fold, (_, held) in enumerate(splits):
        folds[held] = fold
    return folds
