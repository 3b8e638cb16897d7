"""Find values that are impossible, and values that look as if they were in another unit."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.derivations import RULES
from zoo.quantities.table import AMOUNT_OF, QUANTITIES

# A value contradicts its parts if it is off by more than this share, and by more than published tables round it.
_TOLERANCE = 0.03

# Rows that stay in the processor's cache between the sweep for the least and that for the greatest.
_CACHED = 131_072

_OTHER_UNITS = {
    "mm": ("metres, centimetres or inches", "another unit"),
    "MPa": ("ksi", "psi, kPa or another unit"),
    "%": ("fractions", "another unit"),
    "": ("another scale", "percent or another scale"),
}


class NumberColumn:
    """A column's values with their extent, which lets a clean column pass every check in two sweeps."""

    def __init__(self, values: np.ndarray) -> None:
        self.values = values

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The least and greatest value; NaN if any value is."""
        parts = (self.values[start : start + _CACHED] for start in range(0, len(self.values), _CACHED))
        lows, highs = np.transpose([(part.min(), part.max()) for part in parts] or [(np.nan, np.nan)])
        return float(lows.min()), float(highs.max())


@dataclass(frozen=True)
class Violation:
    """What is wrong with a column, and at which positions."""

    column: str
    rows: np.ndarray
    cause: str
    across: bool = False


def impossible(columns: Mapping[str, NumberColumn], together: Collection[str] | None = None) -> Iterator[Violation]:
    """Yield the values that no member can have, alone or ``together`` (by default, all). NaN is left to the caller."""
    related = columns if together is None else {name: columns[name] for name in together if name in columns}
    for across, violations in ((False, _out_of_bounds(columns)), (True, _inconsistent(related))):
        for name, cause, mask in violations:
            if mask.any():
                yield Violation(name, np.flatnonzero(mask), cause, across)


def _out_of_bounds(columns: Mapping[str, NumberColumn]) -> Iterator[tuple[str, str, np.ndarray]]:
    for name, column in columns.items():
        quantity = QUANTITIES.get(name)
        if quantity is None:
            continue
        low, high = column.extent
        if quantity.sign == "positive" and not low > 0:
            yield name, "must be positive", column.values <= 0
        if quantity.sign == "not negative" and not low >= 0:
            yield name, "must not be negative", column.values < 0
        if not high <= quantity.most:
            yield name, f"must not exceed {quantity.most:g}", column.values > quantity.most


def _inconsistent(columns: Mapping[str, NumberColumn]) -> Iterator[tuple[str, str, np.ndarray]]:
    if "d" in columns and "h" in columns:
        yield "d", "must not exceed h", columns["d"].values > columns["h"].values
    for name, amount in AMOUNT_OF.items():
        if name in columns and amount in columns and not columns[name].extent[0] > 0:
            absent = (columns[name].values == 0) & (columns[amount].values > 0)
            yield name, f"must be positive where {amount} is not 0", absent


def suspicious(columns: Mapping[str, NumberColumn], across: bool = True) -> Iterator[Violation]:
    """Yield the values that are possible but unlike any real member, as a wrong unit makes them."""
    for name, column in columns.items():
        quantity = QUANTITIES.get(name)
        if quantity is None:
            continue
        (least, most), (low, high), values = quantity.usual, column.extent, column.values
        small, large = _OTHER_UNITS.get(quantity.unit, _OTHER_UNITS[""])
        expected = f"expected {quantity.unit or 'a plain ratio'}"
        if not low >= least and (mask := (values < least) & (values != 0)).any():
            yield Violation(name, np.flatnonzero(mask), f"is below {least:g} and looks like {small}; {expected}")
        if not high <= most and (mask := values > most).any():
            yield Violation(name, np.flatnonzero(mask), f"is above {most:g} and looks like {large}; {expected}")
    if across and {"d", "h"} <= columns.keys() and (mask := columns["h"].values > 2 * columns["d"].values).any():
        yield Violation("h", np.flatnonzero(mask), "is more than twice d, so it may be a length or in another unit")


def contradictions(columns: Mapping[str, NumberColumn]) -> Iterator[Violation]:
    """Yield the values that disagree with the columns that they follow from."""
    for name, rounding in {name: each.rounding for name, each in QUANTITIES.items() if each.rounding}.items():
        rule = next(rule for rule in RULES if rule.name == name)
        if {name, *names(rule.text)} <= columns.keys():
            given = columns[name].values
            gap = evaluate(rule.text, {source: columns[source].values for source in names(rule.text)})
            with np.errstate(invalid="ignore"):
                gap -= given
            rows = np.flatnonzero(np.abs(gap, out=gap) > rounding)
            rows = rows[gap[rows] > _TOLERANCE * np.abs(given[rows])]
            if rows.size:
                yield Violation(name, rows, f"contradicts {', '.join(names(rule.text))}")
