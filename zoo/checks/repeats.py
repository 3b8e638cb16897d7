"""Specimens that stand in the table twice, and those that the zoo's own data sets hold."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from zoo.checks.finding import Finding
from zoo.checks.specimens import Specimens
from zoo.datasets.named import DATASETS, SELECTIONS, STACKS
from zoo.datasets.overlaps import Recogniser
from zoo.tables.doubts import listed
from zoo.utils.text import counted

# Different specimens often agree in fewer inputs than this.
_TELLING = 3
# How far two compilers' rounding and conversion may part an input, and a result.
_INPUT_TOLERANCE = 0.02
_RESULT_TOLERANCE = 0.005
# Each test is compared with at most this many of the next strongest, which bounds the time for a huge table.
_MOST_COMPARED = 100


def repeat_findings(specimens: Specimens) -> Iterator[Finding]:
    """Ask about rows with the same numbers, and then about other rows with the same name in one series."""
    first_rows = _first_with_same_numbers(specimens)
    by_series: dict[tuple[int, ...], list[np.ndarray]] = {}
    for group in _groups(first_rows):
        by_series.setdefault(tuple(sorted(set(specimens.series[group]))), []).append(group)
    within = [group for series, groups in by_series.items() if len(series) == 1 for group in groups]
    for series, groups in by_series.items():
        if len(series) > 1:
            names = listed(specimens.series_names[each] for each in series)
            text = f"{names}: these series share {counted(len(groups), 'specimen')} with matching numbers"
            text += "; a model can then be trained and scored on the same specimen, so its score is optimistic"
            yield _finding(specimens, text, groups, "series")
    if within:
        text = f"{counted(len(within), 'specimen')} may be listed more than once, with the same inputs and result"
        yield _finding(specimens, text, within, specimens.result)

    if "specimen" in specimens.data.frame:
        labels = pd.DataFrame({"series": specimens.series, "name": specimens.data.frame["specimen"].to_numpy(object)})
        named_alike = [group for group in _groups(_first_equal(labels)) if len(set(first_rows[group])) > 1]
        if named_alike:
            text = f"The same name in one series, with different numbers: {counted(len(named_alike), 'specimen')}"
            yield _finding(
                specimens, f"{text}; perhaps tests of a beam's two ends, or a typing error", named_alike, "specimen"
            )


def _finding(specimens: Specimens, text: str, groups: list[np.ndarray], column: str) -> Finding:
    labels = specimens.data.frame.index.to_numpy(object)
    twins = tuple(tuple(labels[group]) for group in sorted(groups, key=min))
    return Finding("repeat", text, specimens.rows(np.sort(np.concatenate(groups))), (column,), twins)


def _first_equal(table: pd.DataFrame, gaps_match: bool = False) -> np.ndarray:
    """Return, for each row, the position of the first that equals it."""
    codes, _ = pd.factorize(pd.util.hash_pandas_object(table, index=False))
    first = np.unique(codes, return_index=True)[1][codes]
    return first if gaps_match else np.where(table.isna().any(axis=1), np.arange(len(table)), first)


def _groups(first_rows: np.ndarray) -> list[np.ndarray]:
    """Return the positions of each group of two or more rows that have the same first row."""
    repeated = np.flatnonzero(np.bincount(first_rows)[first_rows] > 1)
    return [repeated[at] for at in pd.Series(repeated).groupby(first_rows[repeated]).indices.values()]


def _first_with_same_numbers(specimens: Specimens) -> np.ndarray:
    """Return, for each row, the position of a row that stands for all its repeats.

    Companion specimens of one series may differ very little, so they must agree exactly. Rows of two series need agree
    only to rounding, and only in the main inputs, since compilers differ on plates and on where a span ends.
    """
    if len(specimens.inputs) < _TELLING:
        return np.arange(len(specimens))
    first_rows = _first_equal(specimens.frame[[specimens.result, *specimens.inputs]], gaps_match=True)
    distinct = np.flatnonzero(first_rows == np.arange(len(specimens)))
    for one, other in _near_pairs(specimens, distinct):
        first_rows[first_rows == first_rows[other]] = first_rows[one]
    return first_rows


def _near_pairs(specimens: Specimens, positions: np.ndarray) -> Iterator[tuple[int, int]]:
    """Yield the rows of different series that agree to rounding. Sorted by their results, they lie close together."""
    quantity = specimens.data.glossary.quantity
    sizes = [name for name in ("b", "d") if quantity(name)]
    main = specimens.table.values([*specimens.family.inputs, *sizes])
    if sizes and set(sizes) <= main.keys():
        main.pop("a_d", None)
    inputs = list(main.values())
    if len(inputs) <= _TELLING or len(specimens.sizes) == 1:
        return
    results = specimens.values(specimens.result)
    order = positions[np.argsort(results[positions])]
    for step in range(1, _MOST_COMPARED + 1):
        weaker, stronger = order[:-step], order[step:]
        near = results[stronger] <= results[weaker] * (1 + _RESULT_TOLERANCE)
        if not near.any():
            return
        weaker, stronger = weaker[near], stronger[near]
        for values in inputs:
            near = np.abs(values[weaker] - values[stronger]) <= _INPUT_TOLERANCE * np.abs(values[weaker])
            weaker, stronger = weaker[near], stronger[near]
        differ = specimens.series[weaker] != specimens.series[stronger]
        yield from zip(weaker[differ], stronger[differ], strict=True)


def known_findings(specimens: Specimens) -> Iterator[Finding]:
    """Name the rows that the zoo's data sets hold, unless the table is one of them."""
    data = specimens.data
    if data.name in DATASETS:
        return
    recogniser = Recogniser(data)
    candidates = [name for name in data.overlaps if name in DATASETS and name not in (*STACKS, *SELECTIONS)]
    held = {name: marked for name in candidates if DATASETS[name].tests and (marked := recogniser.among(name)).any()}
    if held:
        marked = np.any(list(held.values()), axis=0)
        sets = ", ".join(f"{name} ({rows.sum():,})" for name, rows in held.items())
        text = f"The zoo's data sets hold {marked.sum():,} of these tests: {sets}"
        text += "; a model fitted on those data sets has seen these tests, so its score on them is optimistic"
        yield Finding("known", text, specimens.rows(marked))
