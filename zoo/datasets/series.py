"""Infer test series from the inputs: specimens of one programme share exact values that are rare elsewhere."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from zoo.datasets.dataset import Dataset
from zoo.errors import Remark

# Groups are joined while the mean similarity of their tests is at least this. Identical tests have 1.
_SIMILAR = 0.15
# No group may hold more of the table than this, or too little would be left to train on.
_LARGEST_SHARE = 0.3
# Tests of real series are this many times as unevenly alike as the same columns are once each is shuffled.
_CLUMPED = 1.2
# The distinct tests that are grouped at a time, which bounds the time and the memory.
_BATCH = 2500
# Values in the same of so many bands count too: the few very large members are alike, though unequal.
_BANDS = 4


def with_inferred_series(data: Dataset) -> Dataset:
    """Return a data set with series that are inferred from its inputs, in place of any that it had."""
    numbers = infer_series(data.X.drop(columns=list(data.leaks or ()), errors="ignore"))
    if numbers is None:
        note = "No series could be inferred: the rows share no more values than independent ones would."
        return replace(
            data,
            frame=data.frame.drop(columns="series", errors="ignore"),
            series_inferred=False,
            notes=(note, *data.notes),
        )
    note = Remark(
        f"The {numbers.max() + 1} series are inferred (model-labelled) from values that the inputs share, and may "
        "differ from the real test programmes. predictions.csv lists them."
    )
    frame = data.frame.assign(series=[f"inferred {number + 1}" for number in numbers])
    return replace(data, frame=frame, series_inferred=True, notes=(note, *data.notes))


def infer_series(inputs: pd.DataFrame) -> np.ndarray | None:
    """Return a number for each row's series, from 0 for the largest, or None if the rows seem to be independent.

    Neither the order of the rows nor that of the columns matters.
    """
    values = inputs[sorted(inputs.columns)].to_numpy(float)
    distinct, place, counts = np.unique(
        np.nan_to_num(values, nan=np.inf), axis=0, return_inverse=True, return_counts=True
    )
    if len(distinct) < 6 or values.shape[1] < 2:
        return None
    random = np.random.default_rng(0)
    order = random.permutation(len(distinct))
    codes = _codes(distinct)
    shuffled = _vectors(random.permuted(codes, axis=0))
    if not _unevenness(_vectors(codes)[order[:_BATCH]]) > _CLUMPED * _unevenness(shuffled[:_BATCH]):
        return None
    vectors = _vectors(np.hstack([codes, _bands(distinct)]))
    groups = _grouped(vectors, counts, order)[place.ravel()]
    sizes = np.bincount(groups)
    return np.argsort(np.argsort(-sizes, kind="stable"))[groups]


def _codes(values: np.ndarray) -> np.ndarray:
    """Number each column's values. One that only follows another, as h = d + 50 does, is left out."""
    return np.unique(np.column_stack([np.unique(column, return_inverse=True)[1] for column in values.T]), axis=1)


def _bands(values: np.ndarray) -> np.ndarray:
    """Return the band of its column's range in which each value lies, on a log scale if the column is positive."""
    values = np.where(np.isfinite(values), values, 0)
    values = np.where((values > 0).all(axis=0), np.log(np.where(values > 0, values, 1)), values)
    spans = np.where(np.ptp(values, axis=0) > 0, np.ptp(values, axis=0), 1)
    return _codes(np.minimum((values - values.min(axis=0)) / spans * _BANDS, _BANDS - 1).round(9).astype(int))


def _vectors(codes: np.ndarray) -> sparse.csr_array:
    """Return a unit vector for each test. The product of two adds up the log rarity of the values they share."""
    places = codes + np.cumsum([0, *(codes.max(axis=0) + 1)])[:-1]
    weights = np.log(len(codes) / np.bincount(places.ravel())[places])
    weights = np.sqrt(weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-12))
    return sparse.csr_array((weights.ravel(), places.ravel(), np.arange(0, places.size + 1, places.shape[1])))


def _unevenness(vectors: sparse.csr_array) -> float:
    """Return how far the similarities of pairs of tests reach above their mean."""
    similar = (vectors @ vectors.T).toarray()[np.triu_indices(vectors.shape[0], 1)]
    return float(np.mean(np.maximum(similar - similar.mean(), 0) ** 4) ** 0.25)


def _grouped(vectors: sparse.csr_array, counts: np.ndarray, left: np.ndarray) -> np.ndarray:
    """Group a batch of tests, add those of the rest that are like a group, and go on with what is ``left``."""
    groups = np.full(len(counts), -1)
    while left.size:
        batch, left = left[:_BATCH], left[_BATCH:]
        own = _linked(vectors[batch], counts[batch])
        first = groups.max() + 1
        groups[batch] = first + own
        if left.size:
            means = sparse.csr_array((1 / np.bincount(own)[own], (own, np.arange(len(own))))) @ vectors[batch]
            for part in np.array_split(left, len(left) // _BATCH + 1):
                similar = (vectors[part] @ means.T).toarray()
                groups[part] = np.where(similar.max(axis=1) >= _SIMILAR, first + similar.argmax(axis=1), -1)
            left = left[groups[left] < 0]
    return groups


def _linked(vectors: sparse.csr_array, counts: np.ndarray) -> np.ndarray:
    """Return each test's group, by average linkage."""
    from scipy.cluster.hierarchy import linkage

    size = vectors.shape[0]
    groups, tests = np.arange(2 * size - 1), np.append(counts, np.zeros(size - 1))
    if size > 1:
        distances = np.maximum(1 - (vectors @ vectors.T).toarray()[np.triu_indices(size, 1)], 0)
        tree = linkage(distances, "average")
        for node, (one, other) in enumerate(tree[:, :2].astype(int), size):
            tests[node] = tests[one] + tests[other]
        for node in reversed(range(size, 2 * size - 1)):
            if tree[node - size, 2] <= 1 - _SIMILAR and tests[node] <= _LARGEST_SHARE * counts.sum():
                groups[tree[node - size, :2].astype(int)] = groups[node]
    return np.unique(groups[:size], return_inverse=True)[1]
