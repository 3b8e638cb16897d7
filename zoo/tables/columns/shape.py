"""The checks of shape, which every column in use gets: whether its numbers all mean what its header says."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from zoo.quantities.table import unit_of
from zoo.quantities.units import factor, find_unit, kind_of, spelt, units_for
from zoo.tables.columns.column import Column, option_key
from zoo.tables.columns.likely import Sizes, typical
from zoo.tables.columns.stated import Notes
from zoo.tables.doubts import Cause, Doubt, rows_named
from zoo.tables.files.grid import Scaled, as_list
from zoo.tables.files.numbers import column_numbers, decimal_mark, groupable
from zoo.tables.layout.table import LaterHeader, TableLayout
from zoo.tables.options import IGNORE, Options

# The unit in which a format that shows thousands is usually meant, by the unit of the numbers that it holds.
_IN_THOUSANDS = {"N": "kN", "Pa": "kPa", "kPa": "MPa", "lbf": "kips", "psi": "ksi", "mm": "m", "kgf": "tf"}


class Shape:
    """Checks any of a table's ``columns``."""

    def __init__(self, layout: TableLayout, columns: Sequence[Column], decimal: str | None) -> None:
        self._layout, self._columns, self._decimal = layout, columns, decimal
        self.sizes = Sizes(layout.cells, columns, decimal)
        self.notes = Notes(layout, columns, self.sizes)

    def doubts(self, checked: Sequence[Column]) -> list[Doubt]:
        """Return what is in doubt about some columns."""
        found = list(self.notes.doubts(checked))
        for column in checked:
            found += [*self._later_headers(column), *self._unsaved(column), *self._scaled_format(column)]
            found += [] if self._decimal else self._unclear_mark(column)
        return found

    def _later_headers(self, column: Column) -> Iterator[Doubt]:
        at = column.position
        for again in self._layout.later_headers:
            if again.row not in column.later_units and not _repeats(again, column, self._layout):
                later = f"{again.headers[at]} ({again.units[at]})" if again.units[at] else again.headers[at]
                text = f"Row {again.row} is a second header, with {later!r} where the first has {column.header!r}."
                yield Doubt(Cause.LAYOUT, f"{text} Use one header for both, or split the file in two.")

    def _unsaved(self, column: Column) -> Iterator[Doubt]:
        if rows := self._layout.unsaved.get(column.position):
            option = f'--column "{option_key(column, self._columns)}={IGNORE}"'
            yield Doubt(
                Cause.LAYOUT,
                f"{column.header!r} has formulas with no saved values ({rows_named(rows)}). Open the workbook in a "
                f"spreadsheet program, recalculate and save it, or leave the column out with {option}.",
            )

    def _unclear_mark(self, column: Column) -> Iterator[Doubt]:
        """Doubt numbers such as 1.200, where thousands suit the column's other numbers, or its unit, better."""
        cells = self._layout.cells[column.position]
        grouped = groupable(cells)
        if grouped.empty:
            return
        sign = "," if "," in grouped.iloc[0] else "."
        mark = decimal_mark(self._layout.cells[at] for at in self._layout.numeric)
        if mark not in (sign, None) or (mark is None and sign == ","):
            return  # they are read as thousands, or each is refused
        others = np.abs(column_numbers(cells.drop(grouped.index), sign))
        expected = np.median(others[others > 0]) if (others > 0).any() else None if mark else _usual_size(column)
        size = np.median(np.abs(column_numbers(grouped, sign)))
        if expected and expected > size * math.sqrt(1000):
            other = "." if sign == "," else ","
            text = (
                f"{column.header!r} has {grouped.iloc[0]!r} (row {grouped.index[0]}), where numbers near "
                f"{expected:,.0f} are expected. If the {sign!r} marks thousands, add --decimal {other} and if it marks "
                f"decimals, --decimal {sign}"
            )
            yield Doubt(Cause.UNITS, text, Options(decimal=other))

    def _scaled_format(self, column: Column) -> Iterator[Doubt]:
        """Doubt a column that shows thousands, unless its unit clearly fits the numbers that it shows."""
        typed = self._layout.cells[column.position]
        numbers = [cell for cell in as_list(typed) if isinstance(cell, int | float)] if typed.dtype == object else []
        scaled = [cell for cell in numbers if isinstance(cell, Scaled) and cell]
        if not scaled:
            return
        divisor, key = scaled[0].divisor, column.key
        text = f"{column.header!r} holds {scaled[0] * divisor:,.10g} but its format shows {scaled[0]:,.10g}."
        if {getattr(cell, "divisor", 1) for cell in numbers if cell} != {divisor}:
            yield Doubt(Cause.UNITS, f"{text} Only some cells have that format. Give them all the same one.")
        elif not column.unit_by_user and not self._fits_as_shown(column, divisor):
            unit = _shown_unit(column, divisor)
            fix = f"Give the unit of the numbers as they are shown with --unit {key}=UNIT, or change the format."
            yield Doubt(Cause.UNITS, f"{text} {fix}", Options(units={key: unit}) if unit else None)

    def _fits_as_shown(self, column: Column, divisor: int) -> bool:
        """Only a quantity has a usual size to tell by."""
        if not column.is_quantity:
            return False
        units = units_for(column.key)
        unit = column.unit or units[0]
        return unit in units and self.sizes.misfit(column, unit, times=divisor) >= self.sizes.misfit(column, unit) + 1


def _usual_size(column: Column) -> float | None:
    """Return about how large a column's numbers should be in the unit that it states."""
    unit = column.unit if column.is_quantity else find_unit(column.label)
    like = column.key if column.is_quantity else {"mm": "b", "kN": "V", "MPa": "fc"}.get(kind_of(unit) or "")
    return typical(like) / factor(like, unit) if like and unit and unit in units_for(like) else None


def _shown_unit(column: Column, divisor: int) -> str | None:
    """Return the likeliest unit of the numbers that a column shows."""
    if not column.is_quantity:
        return _IN_THOUSANDS.get(find_unit(column.label) or "", column.label) if divisor == 1000 else None
    name, units = column.key, units_for(column.key)
    held = factor(name, column.unit if column.unit in units else units[0])
    return next((spelt(each) for each in units if math.isclose(factor(name, each), held * divisor)), None)


def follow_later_headers(columns: Sequence[Column], layout: TableLayout) -> None:
    """Take the units that a header further down gives to quantities, which can be converted."""
    for again in layout.later_headers:
        for column in [column for column in columns if column.is_quantity]:
            unit = find_unit(again.unit(column.position))
            if _repeats(again, column, layout):
                column.later_units[again.row] = None
            elif again.same_meaning[column.position] and unit in units_for(column.key):
                column.later_units[again.row] = unit


def _repeats(again: LaterHeader, column: Column, layout: TableLayout) -> bool:
    """Whether a second header says of a column what the first does, if in other words."""
    at = column.position
    if again.headers[at] == column.header and again.units[at] in (None, layout.units[at]):
        return True

    def stated(written: str | None) -> str | None:
        return None if find_unit(written) == "-" else find_unit(written) or written

    first, later = stated(column.written_unit), stated(again.unit(at))
    is_ours = later is None and column.is_quantity and first == unit_of(column.key)
    return again.same_meaning[at] and (later == first or is_ours)
