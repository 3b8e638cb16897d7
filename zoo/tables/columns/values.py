"""Turn a table's cells into numbers in the zoo's units, and note each one that cannot be."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.quantities.checks import NumberColumn, impossible
from zoo.quantities.members import with_derived
from zoo.quantities.table import AMOUNT_OF, QUANTITIES, TEXT_COLUMNS
from zoo.quantities.units import UNCLEAR, choices, factor, find_unit, kind_of, likely_reading, spelt, units_for
from zoo.tables.columns.column import Column
from zoo.tables.columns.likely import likely_mark
from zoo.tables.columns.series import as_label
from zoo.tables.doubts import Cause, Doubt, Problems
from zoo.tables.files.grid import HEAD_ROWS, TEXT, Percent, Scaled, WithUnit, as_list, only_text
from zoo.tables.files.numbers import UnclearMarkError, is_blank, is_number, plain_numbers, read_number
from zoo.tables.options import Options

# Which cells of each numeric column are blank, by the column's name.
Blanks = dict[str, np.ndarray]
# A column's bare numbers, which cells are blank, and the index and content of each cell that is neither.
Swept = tuple[np.ndarray, np.ndarray, list[tuple[int, Any]]]
_TRUTHS = {"true": 1, "false": 0}


def convert(
    cells: pd.DataFrame, columns: Sequence[Column], mark: str | None, findings: Problems
) -> tuple[pd.DataFrame, Blanks]:
    """Return the table in our names and units, with NaN for bad and blank cells, and which of them are blank."""
    table: dict[str, Any] = {}
    blanks: Blanks = {}
    reserved = {*QUANTITIES, *TEXT_COLUMNS, *(column.own_name for column in columns)}
    for column in columns:
        typed = cells[column.position]
        if column.name in TEXT_COLUMNS:
            table[column.name] = labels_of(typed)
        elif column.name:
            table[column.name], blanks[column.name] = _quantity(column, typed, mark, findings)
        elif column.is_category:
            table[column.key], blanks[column.key] = labels_of(typed), typed.isna().to_numpy(copy=True)
        elif column.own_name and column.in_use:
            swept = _sweep(typed, mark)
            table[column.key], blanks[column.key] = _own_numbers(column, typed, swept, mark, findings), swept[1]
        elif column.own_name:
            table[column.own_name] = typed  # until `spare.with_own_columns` has looked at it
        elif column.header and not (column.empty or column.dropped or column.header in (*reserved, *table)):
            table[column.header] = with_plain_types(as_written(typed, mark))
    return pd.DataFrame(table, index=cells.index, copy=False), blanks


def labels_of(cells: pd.Series) -> np.ndarray:
    """Return a column of names as text. Words of printable ASCII with single spaces between them need no change."""
    codes, different = cells.factorize()
    different = pd.Series(different, dtype=cells.dtype)
    texts = only_text(different)
    labels = np.array([*as_list(texts), None], object)  # a blank's code is -1
    untidy = np.flatnonzero(~texts.str.fullmatch("[!-~]+( [!-~]+)*").fillna(False))
    labels[untidy] = [as_label(cell) for cell in as_list(different.iloc[untidy])]
    return labels[codes]


def _sweep(cells: pd.Series, mark: str | None) -> Swept:
    values, blank = plain_numbers(cells, mark).copy(), cells.isna().to_numpy(copy=True)
    indices = np.flatnonzero(np.isnan(values) & ~blank)
    others = []
    for index, cell in zip(indices.tolist(), as_list(cells.iloc[indices]), strict=True):
        if is_blank(cell):
            blank[index] = True
        else:
            others.append((index, cell))
    return values, blank, others


def _quantity(column: Column, cells: pd.Series, mark: str | None, findings: Problems) -> tuple[np.ndarray, np.ndarray]:
    """Return a quantity's values in our unit, and which cells are blank. A cell's own unit goes before the column's."""
    name = str(column.name)
    values, blank, others = _sweep(cells, mark)
    factors = np.full(len(cells), factor(name, column.unit or "-"))
    for row, later_unit in column.later_units.items():
        factors[cells.index > row] = factor(name, later_unit or column.unit or "-")
    units: set[str | None] = {None} if np.nan_to_num(values).any() else set()
    for index, cell in others:
        try:
            value, unit = read_number(cell, mark)
            if isinstance(cell, WithUnit) and find_unit(cell.unit) in (None, UNCLEAR):
                unit = None
                if not column.unit_by_user:
                    if (usual := likely_reading(cell.unit)) in units_for(name):
                        findings.remedies.append(Options(units={name: spelt(str(usual))}))
                    fix = f"Give its unit with --unit {name}=UNIT: {choices(name)}"
                    raise ValueError(f"is shown in {cell.unit!r}. {fix}")
            if unit:
                factors[index] = factor(name, unit)
            values[index] = value
            if value:
                units.add(unit)
        except ValueError as error:
            _refuse(column, cells.index[index], cell, error, findings)
            if isinstance(error, UnclearMarkError):
                findings.remedies.append(Options(decimal=likely_mark(cell, name, column.unit)))
    if units and None not in units:
        column.unit = " and ".join(sorted(map(str, units)))
    return values * factors, blank


def _own_numbers(column: Column, cells: pd.Series, swept: Swept, mark: str | None, findings: Problems) -> np.ndarray:
    """Return a column's numbers unconverted. True and False are 1 and 0.

    A unit in the cells becomes the column's label, and so they must all have the same one.
    """
    values, _, others = swept
    has_bare_numbers = bool(np.nan_to_num(values).any()) or any(_is_bare(cell, mark) for _, cell in others)
    for index, cell in others:
        try:
            value, unit = read_number(_TRUTHS.get(str(cell).lower(), cell), mark)
            if unit and column.label is None and not has_bare_numbers:
                column.label = unit.replace("**", "")
            if unit and unit not in (find_unit(column.label), column.label):
                if column.label is None:
                    findings.remedies.append(Options(units={column.key: unit.replace("**", "")}))
                raise ValueError(
                    f"is in {unit}, unlike its column. A custom column is never converted, so use one unit"
                )
            values[index] = value
        except ValueError as error:
            _refuse(column, cells.index[index], cell, error, findings)
            if isinstance(error, UnclearMarkError):
                findings.remedies.append(Options(decimal="."))
    return values


def numbers_unless_text(
    column: Column, cells: pd.Series, mark: str | None, findings: Problems
) -> tuple[np.ndarray, np.ndarray] | None:
    """Return a custom column's numbers and which cells are blank, or None if any cell is neither."""
    for part in (cells.iloc[:HEAD_ROWS], cells):  # the first rows give a column of text away
        swept = _sweep(part, mark)
        if not all(is_number(cell) or str(cell).lower() in _TRUTHS for _, cell in swept[2]):
            return None
    return _own_numbers(column, cells, swept, mark, findings), swept[1]


def _refuse(column: Column, row: Any, cell: Any, error: ValueError, findings: Problems) -> None:
    """Note a bad cell. One that is a unit may change the rows below it, so skipping its row would not do."""
    if kind_of(find_unit(cell)) and len(cell) > 1:
        text = f"Row {row} has the unit {cell!r} among the numbers of {column.header!r}. Put units in the header."
        findings.doubts.append(Doubt(Cause.LAYOUT, text))
    else:
        findings.refuse([row], f"{column.header} {error}")


def _is_bare(cell: Any, mark: str | None) -> bool:
    """Whether a cell is a number other than 0 with no unit of its own."""
    try:
        value, unit = read_number(cell, mark)
    except ValueError:
        return False
    return bool(value) and unit is None


def fill_blanks(frame: pd.DataFrame, blanks: Blanks, columns: Sequence[Column], none_of: Collection[str]) -> None:
    """Fill the blank cells of quantities that the rest of their row settles.

    ``none_of`` are the amounts of steel that the user takes to be zero where the table lacks them.
    """
    names = [str(column.name) for column in columns if column.is_quantity]
    gaps = [name for name in names if blanks[name].any()]
    for name in gaps:
        if name in AMOUNT_OF:  # the property of steel that is not there
            amount = frame.get(AMOUNT_OF[name], pd.Series(np.nan, frame.index))
            if AMOUNT_OF[name] in none_of:
                amount = amount.mask(blanks.get(AMOUNT_OF[name], amount.isna()), 0)
            frame.loc[blanks[name] & (amount == 0), name] = 0
    for name in gaps:
        if name not in AMOUNT_OF:
            rest = frame.loc[blanks[name], [other for other in names if other != name]]
            frame.loc[blanks[name], name] = derived(rest, name)


def derived(frame: pd.DataFrame, name: str) -> Any:
    """Return a quantity as it follows exactly from a table's others, with NaN where it does not or they are bad."""
    possible = frame.copy()
    for finding in impossible({each: NumberColumn(frame[each].to_numpy()) for each in frame.columns}):
        possible.loc[frame.index[finding.rows], finding.column] = np.nan
    return with_derived(possible, [name]).get(name, np.nan)


def as_written(cells: pd.Series, mark: str | None) -> pd.Series:
    """Return a column as numbers if every cell is a plain one, and else untouched."""
    if cells.dtype.kind in "fi":
        return cells
    if cells.dtype == TEXT:
        if cells.str.match("0[0-9]").any():
            return cells  # a label such as 007
        values = plain_numbers(cells, mark)
        if np.array_equal(np.isnan(values), cells.isna()):
            return pd.Series(values, cells.index).astype(float if cells.str.contains("[.,]").any() else "Int64")
    numbers = []
    for cell in as_list(cells):
        if not isinstance(cell, str):
            numbers.append(cell)
            continue
        try:
            value, unit = read_number(cell, mark)
        except ValueError:
            return cells
        if unit or (cell[0] == "0" and cell[1:2].isdigit()):
            return cells
        numbers.append(int(cell) if cell.removeprefix("-").isdecimal() else value)
    return pd.Series(numbers, cells.index, object)


def with_plain_types(cells: pd.Series) -> Any:
    """Return a column so that pandas gives it the type that it would give its values."""
    if cells.dtype in (float, "int64"):
        return cells
    return [float(cell) if isinstance(cell, Percent | WithUnit | Scaled) else cell for cell in as_list(cells)]
