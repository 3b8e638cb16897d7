"""Find the cells that stand apart from the rest of their column, as a slipped decimal point makes them."""

from dataclasses import dataclass

import numpy as np

from zoo.checks.factors import FEWEST_FOR_MEDIAN
from zoo.checks.specimens import Specimens

# A value stands apart if no other lies within this factor of it, on the way to the rest.
_GAP = 4.0
# One value may stand apart, or this share of them. More are a choice of the experimenter's.
_FEW = 0.1
# With its decimal point moved, the value must come within this factor of the rest.
_MARGIN = 1.5


@dataclass(frozen=True)
class Stray:
    """A cell that is far from its neighbours, whose values span ``low`` to ``high``."""

    position: int
    column: str
    value: float
    mended: float
    low: float
    high: float
    in_series: bool


def strays(specimens: Specimens, column: str) -> list[Stray]:
    """Return a column's cells that are far from the rest of their series, or else from the rest of the table."""
    found = {}
    if len(specimens.sizes) > 1:
        found = _apart(specimens, column, np.zeros(len(specimens), int), in_series=False)
    return list((found | _apart(specimens, column, specimens.series, specimens.has_series)).values())


def _apart(specimens: Specimens, column: str, groups: np.ndarray, in_series: bool) -> dict[int, Stray]:
    """Sort each group's positive values, and return the few that lie beyond a gap at either end."""
    values = specimens.values(column)
    positive = np.flatnonzero((values > 0) & np.isfinite(values))
    order = positive[np.lexsort((values[positive], groups[positive]))]
    ordered, ordered_groups = values[order], groups[order]
    is_gap = (ordered[1:] > _GAP * ordered[:-1]) & (ordered_groups[1:] == ordered_groups[:-1])
    found = {}
    for group in np.unique(ordered_groups[1:][is_gap]):
        start, end = np.searchsorted(ordered_groups, [group, group + 1])
        if end - start < FEWEST_FOR_MEDIAN:
            continue
        clusters = np.split(order[start:end], np.flatnonzero(is_gap[start : end - 1]) + 1)
        few = max(1, _FEW * (end - start))
        rest = [cluster for cluster in clusters if len(cluster) > few]
        if not rest:
            continue
        low, high = values[rest[0][0]], values[rest[-1][-1]]
        for position in order[start:end][(ordered[start:end] < low) | (ordered[start:end] > high)]:
            mended = _mended(values[position], low, high)
            if mended is not None:
                found[position] = Stray(position, column, values[position], mended, low, high, in_series)
    return found


def _mended(value: float, low: float, high: float) -> float | None:
    """Move the decimal point toward the rest. None if one place is already too far, so that it has not slipped."""
    if value > high:
        mended = value / 10 ** np.ceil(np.log10(value / (high * _MARGIN)))
    else:
        mended = value * 10 ** np.ceil(np.log10(low / _MARGIN / value))
    fits = low / _MARGIN <= mended <= high * _MARGIN
    return float(mended) if fits or not low / 10 < value < high * 10 else None
