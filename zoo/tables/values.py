"""Turn a table's cells into numbers in the zoo's units, and note each one that cannot be."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from zoo.quantities.derivations import AMOUNTS
from zoo.quantities.members import Members
from zoo.quantities.table import QUANTITIES, TEXT_COLUMNS
from zoo.tables.cells import has_numbers, is_blank, plain_numbers, read_number, with_ascii_digits
from zoo.tables.columns import NOT_KEPT, Column
from zoo.tables.own import own_numbers
from zoo.tables.series import series_names
from zoo.tables.sheets import HEAD_ROWS, TEXT, Percent, WithUnit, as_list
from zoo.tables.units import UNCLEAR, choices, factor, find_unit

_SUMMARIES = ("total", "totals", "sum", "mean", "average", "avg", "min", "max", "minimum", "maximum", "median")

# What is wrong, by the file's row number.
Faults = dict[int, list[str]]


@dataclass
class Findings:
    """Faults refuse a row, and cautions are only said."""

    faults: Faults = field(default_factory=lambda: defaultdict(list))
    cautions: list[str] = field(default_factory=list)


def convert(
    cells: pd.DataFrame, found: list[Column], mark: str | None, complete: Collection[str], findings: Findings
) -> pd.DataFrame:
    """Return the table in our names and units. Bad cells are NaN; a blank is bad in the ``complete`` columns."""
    table: dict[str, Any] = {}
    blanks: dict[str, np.ndarray] = {}
    own_names = [each.own_name for each in found]
    for each, (_, column) in zip(found, cells.items(), strict=True):
        if each.name in TEXT_COLUMNS:
            table[each.name] = _labels(each, column, each.name in complete, findings)
        elif each.name:
            table[each.name], blanks[each.name] = _numbers(each, column, mark, findings.faults)
        elif each.own_name:
            table[each.own_name] = _own_column(each, column, mark, findings.faults)
        elif each.remark == NOT_KEPT:
            continue
        elif (
            each.header
            and each.remark != "empty"
            and each.header not in (*QUANTITIES, *TEXT_COLUMNS, *table, *own_names)
        ):
            table[each.header] = _plain(as_written(column, mark))
    frame = pd.DataFrame(table, index=cells.index, copy=False)
    _fill_blanks(frame, blanks)
    for each in found:
        if each.name in blanks and each.name in complete:
            hint = " (write 0 if there is none)" if each.name in ("rho_v", "rho_h", "fiber_volume") else ""
            for number in frame.index[blanks[each.name] & frame[each.name].isna()]:
                findings.faults[number].append(f"{each.header} is blank{hint}")
    first = cells[0].astype(TEXT)
    for number, label in first[first.str.lower().str.rstrip(":").isin(_SUMMARIES)].items():
        findings.faults[number].append(f"{label!r} looks like a summary, not a member")
    return frame


def _numbers(each: Column, column: pd.Series, mark: str | None, faults: Faults) -> tuple[np.ndarray, np.ndarray]:
    """Return a column's values, and which of its cells are blank."""
    name, values, blank = str(each.name), plain_numbers(column, mark), np.zeros(len(column), bool)
    others = np.flatnonzero(np.isnan(values))
    units: set[str | None] = {None} if np.nan_to_num(values).any() else set()
    values = values * factor(name, each.unit or "-")
    for index, cell in zip(others, as_list(column.iloc[others]), strict=True):
        if is_blank(cell):
            blank[index] = True
            continue
        try:
            value, unit = read_number(cell, mark)
            if isinstance(cell, WithUnit) and find_unit(cell.unit) in (None, UNCLEAR):
                if not each.confirmed:
                    raise ValueError(
                        f"is shown in {cell.unit!r}. Give its unit with --unit {name}=UNIT: {choices(name)}"
                    )
                unit = None
            units |= {unit} if value else set()
            values[index] = value * factor(name, unit or each.unit or "-")
        except ValueError as error:
            faults[column.index[index]].append(f"{each.header} {error}")
    if units and None not in units:
        each.unit = " and ".join(sorted(map(str, units)))
    return values, blank


def _own_column(each: Column, column: pd.Series, mark: str | None, faults: Faults) -> Any:
    """Return a column of the user's own as numbers. One that is not in use may have gaps, or be text."""
    if (
        not each.in_use
        and not has_numbers([column[:HEAD_ROWS]], len(column[:HEAD_ROWS])).any()
        and column[:HEAD_ROWS].notna().all()
    ):
        return _plain(column)
    values, blank, wrong = own_numbers(each, column, mark)
    if not each.in_use:
        return _plain(column) if wrong else values
    wrong |= dict.fromkeys(column.index[blank], "is blank")
    for number, cause in wrong.items():
        faults[number].append(f"{each.header} {cause}")
    return values


def _fill_blanks(frame: pd.DataFrame, blanks: dict[str, np.ndarray]) -> None:
    """Fill the blank cells that the rest of their row settles."""
    for name, blank in blanks.items():
        if blank.any() and AMOUNTS.get(name) in blanks:
            frame.loc[blank & (frame[AMOUNTS[name]] == 0), name] = 0  # the property of steel that is not there
    for name, blank in blanks.items():
        if blank.any() and name not in AMOUNTS:
            rest = frame.loc[blank, [other for other in blanks if other != name]]
            frame.loc[blank, name] = Members(rest, (), [name], physical=False).values.get(name, np.nan)


def _labels(each: Column, column: pd.Series, complete: bool, findings: Findings) -> list[str | None]:
    whole = (int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in as_list(column))
    labels = [None if cell is None else with_ascii_digits(" ".join(str(cell).split())) for cell in whole]
    if each.name == "series":
        labels, cautions = series_names(labels)
        findings.cautions += cautions
        for number, label in zip(column.index, labels, strict=True) if complete else ():
            if label is None:
                findings.faults[number].append(f"{each.header} is blank")
    return labels


def as_written(column: pd.Series, mark: str | None) -> pd.Series:
    """Return a column as numbers if every cell is a plain one, and else untouched."""
    if column.dtype == TEXT:
        if column.str.match("0[0-9]").any():
            return column  # a label such as 007
        if np.array_equal(np.isnan(values := plain_numbers(column, mark)), column.isna()):
            whole = not column.str.contains("[.,]").any()
            return pd.Series(values, column.index).astype("Int64" if whole else float)
    cells = as_list(column)
    if any(isinstance(cell, str) and cell[:1] == "0" and cell[1:2].isdigit() for cell in cells):
        return column
    try:
        parsed = [read_number(cell, mark) if isinstance(cell, str) else (cell, None) for cell in cells]
    except ValueError:
        return column
    if any(unit for _, unit in parsed):
        return column
    whole_cells = [isinstance(cell, str) and cell.lstrip("-").isdecimal() for cell in cells]
    numbers = [int(cell) if plain else x for cell, plain, (x, _) in zip(cells, whole_cells, parsed, strict=True)]
    return pd.Series(numbers, column.index, object)


def _plain(column: pd.Series) -> Any:
    """Return a column that is not ours with the types that pandas gives its values."""
    if column.dtype == float:
        return column
    return [float(cell) if isinstance(cell, Percent | WithUnit) else cell for cell in as_list(column)]
