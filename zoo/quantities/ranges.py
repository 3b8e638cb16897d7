"""Judge members against the range that a model was fitted on or stated for."""

import math
import warnings
from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import lru_cache, reduce

import numpy as np
import pandas as pd

from zoo.errors import RangeWarning, UncheckedRangeWarning
from zoo.quantities.checks import NumberColumn
from zoo.quantities.members import Members

Range = Mapping[str, tuple[float, float]]

# What `range_report` leaves unchecked for a model without limits.
NO_RANGE = "no range is stated"
# How a value that is out of range is put in words, here and in the calculator.
LIMIT_TEXTS = {
    "beyond": "{name} is {value}, not {limits}",
    "at_most": "at most {high}",
    "at_least": "at least {low}",
    "between": "{low} to {high}",
}
# A derived value that lands on a limit must not fall outside it by rounding.
SLACK = 1e-9


@lru_cache(maxsize=1024)
def rounded_outward(low: float, high: float) -> tuple[float, float]:
    """Return the limits that members are judged by: 0.25123 to 2.5023 becomes 0.25 to 2.51."""
    return _rounded(low, ROUND_FLOOR), _rounded(high, ROUND_CEILING)


def _rounded(limit: float, direction: str) -> float:
    """Round to two figures if that moves a limit by under 1 %, and else to three. One of three figures stays."""
    if not math.isfinite(limit):
        return limit
    exact = Decimal(f"{limit:.12g}")
    two, three = (Context(figures, direction).plus(exact) for figures in (2, 3))
    return float(two if three != exact and abs(two - exact) < abs(exact) / 100 else three)


def describe_limits(low: float, high: float) -> str:
    """Write a span, either end of which may be open."""
    low, high = rounded_outward(low, high)
    if low == high:
        return f"{low:.5g}"
    form = "at_most" if np.isinf(low) else "at_least" if np.isinf(high) else "between"
    return LIMIT_TEXTS[form].format(low=f"{low:.5g}", high=f"{high:.5g}")


def widened(spans: np.ndarray, factor: float) -> np.ndarray:
    """Move both ends of each row (low, high) outward by a factor. An end at zero stays there."""
    grows_outward = spans * [-1, 1] > 0  # a negative low end, or a positive high end
    return np.where(grows_outward, spans * factor, spans / factor)


def _outside(columns: Mapping[str, NumberColumn], limits: Range) -> dict[str, np.ndarray]:
    found = {}
    for name, span in limits.items():
        if name in columns:
            low, high = rounded_outward(*span)
            low, high = low - SLACK * abs(low), high + SLACK * abs(high)
            (least, most), values = columns[name].extent, columns[name].values
            # Only a side that the extent crosses, or that NaN hides, needs a sweep.
            sides = [values < low] if not least >= low else []
            sides += [values > high] if not most <= high else []
            if sides and (mask := reduce(np.logical_or, sides)).any():
                found[name] = mask
    return found


def warn_outside(model: str, columns: Mapping[str, NumberColumn], limits: Range) -> None:
    """Give one `RangeWarning` if any member is out of range."""
    if found := _outside(columns, limits):
        rows = reduce(np.logical_or, found.values())
        which = ", ".join(f"{name} ({describe_limits(*limits[name])})" for name in found)
        message = f"{np.count_nonzero(rows):,} of {len(rows):,} rows lie outside the range of {model} in {which}."
        warnings.warn(message, RangeWarning, stacklevel=3)


def _known(members: Members) -> dict[str, NumberColumn]:
    return {name: column for name, column in members.columns.items() if name not in members.defaults}


def in_range(members: Members, limits: Range) -> np.ndarray:
    """Mark the rows that no known value puts outside the limits, and warn of what could not be judged."""
    columns = _known(members)
    unchecked = [name for name in limits if name not in columns or np.isnan(columns[name].values).any()]
    if not limits:
        warnings.warn(
            "The model states no range, so no row could be checked against one.", UncheckedRangeWarning, stacklevel=4
        )
    elif unchecked:
        message = f"The range of {', '.join(unchecked)} could not be checked, since the table has no such values."
        warnings.warn(message, UncheckedRangeWarning, stacklevel=4)
    inside = np.ones(len(members), bool)
    for mask in _outside(columns, limits).values():
        inside &= ~mask
    return inside


def range_report(members: Members, limits: Range) -> pd.DataFrame:
    """Return ``in_range``, the ``reason`` why not, and what was left ``unchecked``, for each row."""
    columns = _known(members)
    reason = np.full(len(members), "", dtype=object)
    for name, mask in _outside(columns, limits).items():
        span, beyond = describe_limits(*limits[name]), LIMIT_TEXTS["beyond"] + "; "
        texts = [beyond.format(name=name, value=f"{x:.5g}", limits=span) for x in columns[name].values[mask]]
        reason[mask] += np.array(texts, object)
    unchecked = np.full(len(members), "" if limits else NO_RANGE, dtype=object)
    for name in limits:
        if name in columns:
            unchecked[np.isnan(columns[name].values)] += f"{name}, "
        else:
            unchecked += f"{name}, "
    return pd.DataFrame(
        {
            "in_range": reason == "",
            "reason": [text.removesuffix("; ") for text in reason],
            "unchecked": [text.removesuffix(", ") for text in unchecked],
        },
        index=members.index,
    )
