"""Columns that keep their own names and numbers: all those of a table of no family, and those that a family lacks."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.expressions.syntax import free_symbol, is_symbol
from zoo.quantities.table import DESCRIBED, TEXT_COLUMNS
from zoo.tables.cells import is_blank, plain_numbers, read_number
from zoo.tables.columns import NOT_KEPT, Column
from zoo.tables.layout import Layout
from zoo.tables.naming import column_called, columns_called, short_names, split_unit
from zoo.tables.options import IGNORE, Options
from zoo.tables.sheets import as_list
from zoo.tables.units import find_unit


def name_columns(layout: Layout, options: Options, needed: Collection[str]) -> list[Column]:
    """Give every column of a table of no family its name and unit label, and mark those in use."""
    if options.assume:
        raise InputError("--assume fills the zoo's own quantities, so it needs a table of a family. Add the column.")
    headers = layout.headers
    columns = [Column(text, None, position=at) for at, text in enumerate(headers)]
    for column, name in zip(columns, short_names(headers, needed), strict=True):
        if layout.cells[column.position].isna().all():
            column.remark = "empty"
        elif column.header:
            column.own_name, column.remark = name, "kept"
        column.label = _label(column.header, layout.units[column.position])
    for key, name in options.columns.items():
        _rename(columns, columns[column_called(key, headers)], name)
    _choose_series(columns, options.series)
    for key, unit in options.units.items():
        find(key, columns).label = unit
    for key in (*options.features, *filter(None, [options.target])):
        _use(find(key, columns))
    for name in needed:
        # What is absent is left for the model to report, since it may have a default.
        if columns_called(name, headers, letters=False) or name in options.columns.values():
            column = find(name, columns)
            _use(column)
            column.own_name = name if is_symbol(name) else column.own_name
    _tell_apart(columns)
    return columns


def use_own_columns(columns: list[Column], layout: Layout, keys: Collection[str], options: Options) -> None:
    """Mark those columns of a family's table that ``keys`` name and that are none of our quantities."""
    names = short_names(layout.headers, keys)
    for key in keys:
        if key in DESCRIBED or any(key == column.own_name for column in columns):
            continue
        if key not in options.features and not columns_called(key, layout.headers, letters=False):
            continue
        column = find(key, columns)
        if column.name is None:
            wanted = key if is_symbol(key) and key not in options.features else names[column.position]
            column.own_name, column.remark = free_symbol(wanted, (*DESCRIBED, *TEXT_COLUMNS)), "kept"
            column.label = _label(column.header, layout.units[column.position])
            _use(column)


def find(key: str, columns: list[Column]) -> Column:
    """Return the column that has this name in the table, or else this header or letter in the file."""
    named = [column for column in columns if key in (column.name, column.own_name)]
    if len(named) == 1:
        return named[0]
    return columns[column_called(key, [column.header for column in columns])]


def _label(header: str, unit_row: str | None) -> str | None:
    label = split_unit(header)[1] or (unit_row or "").strip("()[] ")
    return label if label and find_unit(label) != "-" else None


def _rename(columns: list[Column], column: Column, name: str) -> None:
    if name == IGNORE:
        column.own_name, column.remark = None, NOT_KEPT
        return
    if not is_symbol(name):
        raise InputError(f"{name!r} cannot be a column's name. Use letters, digits and _, and begin with a letter.")
    column.own_name, column.remark, column.by_user = name, "kept", True
    if rivals := [other.header for other in columns if other.by_user and other.own_name == name][1:]:
        raise InputError(f"Two columns are named {name}: {rivals[0]!r} is one of them.")


def _choose_series(columns: list[Column], key: str | None) -> None:
    called_so = [column for column in columns if (column.own_name or "").lower() == "series"]
    called_so.sort(key=lambda column: not column.by_user)
    for column in [find(key, columns)] if key else called_so[:1]:
        column.name, column.own_name = "series", None


def _use(column: Column) -> None:
    if column.name == "series":
        raise InputError(f"{column.header!r} is the series, so it cannot be the target or a feature too.")
    if column.own_name is None:
        why = "is empty" if column.remark == "empty" else "is ignored or has no header"
        raise InputError(f"The column {column.header!r} is needed, but {why}.")
    column.in_use = True


def _tell_apart(columns: list[Column]) -> None:
    """Number the columns that would share a name. The user's choice, and then a column in use, keeps it."""
    taken = ["series"]
    for column in sorted(columns, key=lambda column: (not column.by_user, not column.in_use)):
        if column.own_name:
            column.own_name = free_symbol(column.own_name, taken)
            taken.append(column.own_name)


def own_numbers(column: Column, cells: pd.Series, mark: str | None) -> tuple[np.ndarray, np.ndarray, dict[int, str]]:
    """Return a column's numbers unconverted, which of its cells are blank, and what is wrong by row number.

    A unit in the cells becomes the column's label, and so they must all have the same one.
    """
    values, blank, faults = plain_numbers(cells, mark).copy(), cells.isna().to_numpy(copy=True), {}
    others = np.flatnonzero(np.isnan(values) & ~blank)
    has_bare_numbers = bool(np.nan_to_num(values).any())
    for index, cell in zip(others, as_list(cells.iloc[others]), strict=True):
        if is_blank(cell):
            blank[index] = True
            continue
        try:
            value, unit = read_number(cell, mark)
            if unit and column.label is None and not has_bare_numbers:
                column.label = unit.replace("**", "")
            if unit and unit not in (find_unit(column.label), column.label):
                raise ValueError(f"is in {unit}, unlike its column. Nothing is converted in a column of your own")
            values[index] = value
        except ValueError as error:
            faults[int(cells.index[index])] = str(error)
    return values, blank, faults
