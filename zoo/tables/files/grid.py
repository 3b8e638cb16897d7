"""A file's cells as a grid, within the limits on size."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zoo.errors import InputError

MAX_BYTES = 100_000_000
MAX_UNPACKED = 200_000_000
MAX_ROWS = 500_000
# Empty rows count here.
MAX_LINES = 4 * MAX_ROWS
MAX_COLUMNS = 1000
MAX_CELLS = 10_000_000
# The header is looked for in this many rows.
HEAD_ROWS = 50
# Text is kept in Arrow, since a Python string for each cell of a large file would take ten times the memory.
TEXT = pd.StringDtype("pyarrow")
_CHUNK = 10_000
# Some rows' numbers, and their cells by column.
Block = tuple[list[int], list[Any]]
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u061c\u202a\u202b\u202c\u2066\u2067\u2069\x1a"

Row = tuple[int, Sequence[Any]]


class Percent(float):
    """A number that its cell shows as a percentage: 0.0156 for 1.56 %."""


class WithUnit(float):
    """A number that its cell's format shows with some text, which can only be its unit."""

    unit: str


class Scaled(float):
    """A number as its cell shows it, which is the number that it holds divided by ``divisor``."""

    divisor: int


class Merged(NamedTuple):
    """A merged range, by its rows' numbers and its columns' positions."""

    rows: range
    columns: range


@dataclass
class Grid:
    """The rows that are not empty, indexed by their numbers in the file, under columns numbered from 0.

    Attributes
    ----------
    top : a DataFrame's labels, as rows above ``cells``. They are kept apart so that its numbers keep their type.
    exact : whether a row with too few cells has slipped, as where runs of spaces separate them.
    unsaved : the row numbers of formulas that were saved without their values, by column.
    comments : the text of the notes that are attached to cells, by row number and column.
    """

    cells: pd.DataFrame
    origin: str
    sheet: str | None = None
    hidden: bool = False
    exact: bool = False
    merged: list[Merged] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    top: pd.DataFrame = field(default_factory=pd.DataFrame)

    def head(self) -> list[list[Any]]:
        """Return the rows that may be the header. A column that is typed as numbers has none among its cells."""
        is_typed = any(dtype.kind in "fi" and self.cells[at].notna().any() for at, dtype in self.cells.dtypes.items())
        return as_rows(self.top) + ([] if is_typed and len(self.top) else as_rows(self.cells.iloc[:HEAD_ROWS]))

    def split(self, count: int) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Return the first ``count`` rows, and the rest."""
        if count == len(self.top):
            return self.top, self.cells
        rows = pd.concat([self.top, self.cells.astype(object)]) if len(self.top) else self.cells
        return rows.iloc[:count], rows.iloc[count:]


def as_rows(cells: pd.DataFrame) -> list[list[Any]]:
    """Return the rows, with None for an empty cell."""
    values = cells.to_numpy(object, copy=True)
    values[pd.isna(values)] = None
    return values.tolist()


def as_list(cells: pd.Series) -> list[Any]:
    return (cells.astype(object) if cells.dtype.kind in "fi" else cells).to_numpy(object, na_value=None).tolist()


def only_text(cells: pd.Series) -> pd.Series:
    """Return a column with its numbers and dates left blank, so that its text can be searched."""
    if cells.dtype == TEXT:
        return cells
    if cells.dtype.kind in "fi":
        return pd.Series(None, cells.index, TEXT)
    return pd.Series([cell if isinstance(cell, str) else None for cell in cells], cells.index, TEXT)


def limit(amount: int, most: int, what: str) -> None:
    if amount > most:
        raise InputError(f"The file is too large: it has more than the limit of {most:,} {what}.")


def tabulate(rows: Iterable[Row], text: bool) -> pd.DataFrame:
    """Trim the cells, and leave out the empty rows. ``text`` says that every cell is a string."""
    return joined(blocks(rows), text)


def blocks(rows: Iterable[Row]) -> Iterator[Block]:
    for chunk in _chunks(iter(rows)):
        numbers, cells = zip(*chunk, strict=True)
        yield list(numbers), list(zip_longest(*cells))


def joined(blocks: Iterable[Block], text: bool) -> pd.DataFrame:
    """Do as `tabulate`, for rows that come in blocks."""
    parts, count, total = [], 0, 0
    for numbers, cells in blocks:
        total += len(numbers) * len(cells)
        limit(total, MAX_CELLS, "cells")
        columns = [trimmed(column, text) for column in cells]
        parts.append(pd.DataFrame(dict(enumerate(columns))).set_axis(numbers).dropna(how="all"))
        count += len(parts[-1])
        limit(count, MAX_ROWS, "rows")
    if not parts:
        return pd.DataFrame()
    table = pd.concat(parts).astype(TEXT if text else object)
    last_filled = max(np.flatnonzero(table.notna().any()), default=-1)
    return table.iloc[:, : last_filled + 1]


def _chunks(rows: Iterator[Row]) -> Iterator[list[Row]]:
    narrowed = (row if len(row[1]) <= MAX_COLUMNS else _narrowed(*row) for row in rows)
    filled = ((number, cells) for number, cells in narrowed if cells)
    while chunk := list(islice(filled, _CHUNK)):
        yield chunk


def _narrowed(number: int, cells: Sequence[Any]) -> Row:
    """Cut a row after its last value: a sheet may be formatted far past that."""
    width = max((at + 1 for at, cell in enumerate(cells) if cell not in (None, "")), default=0)
    limit(width, MAX_COLUMNS, "columns")
    return number, cells[:width]


def trimmed(column: Sequence[Any], text: bool) -> pd.Series:
    if text:
        texts = pc.utf8_trim(pc.utf8_trim_whitespace(pa.array(column, pa.large_string())), _INVISIBLE)
        return pd.Series(pd.arrays.ArrowStringArray(pc.if_else(pc.equal(texts, ""), None, texts)))
    cells = [(cell.strip().strip(_INVISIBLE) or None) if isinstance(cell, str) else cell for cell in column]
    return pd.Series(cells, dtype=object)
