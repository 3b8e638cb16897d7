"""A DataFrame or a Parquet file as a grid, whose cells are typed already."""

import io
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pandas as pd

from zoo.tables.files.grid import MAX_CELLS, MAX_ROWS, MAX_UNPACKED, TEXT, Grid, limit, tabulate, trimmed

# What pandas calls a column whose header was blank.
_UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+)?")


def frame_grid(frame: pd.DataFrame, origin: str = "DataFrame", first: int = 0) -> Grid:
    """Return a grid whose rows count from ``first``, below a row for each level of the columns' labels."""
    levels = [[_header(label) for label in frame.columns.get_level_values(at)] for at in range(frame.columns.nlevels)]
    for level in levels[:-1]:  # pandas repeats the header of a group over each of its columns
        level[1:] = [None if label == before else label for before, label in pairwise(level)]
    top = tabulate(enumerate(levels, first - len(levels)), text=False).reindex(columns=range(frame.shape[1]))
    rows = pd.RangeIndex(first, first + len(frame))
    cells = pd.DataFrame(
        {at: _cells(column).set_axis(rows) for at, (_, column) in enumerate(frame.items())}, copy=False
    )
    return Grid(cells.dropna(how="all"), origin, top=top.astype(object))


def _header(label: Any) -> str | None:
    return None if label is None or label != label or _UNNAMED.fullmatch(str(label)) else str(label)


def _cells(column: pd.Series) -> pd.Series:
    """Return a column as NumPy's numbers, as trimmed text, or else as Python's objects."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object)
    if column.dtype.kind in "fiu":
        return column.astype(float if column.dtype.kind == "f" or column.hasnans else "int64")
    if pd.api.types.infer_dtype(column, skipna=True) == "string":
        return trimmed(column.astype(TEXT).array, text=True)
    cells = column.astype(object).where(column.notna(), None)
    return trimmed([cell.item() if hasattr(cell, "dtype") and not cell.ndim else cell for cell in cells], text=False)


def parquet(content: bytes) -> Iterator[Grid]:
    from pyarrow.parquet import ParquetFile

    file = ParquetFile(io.BytesIO(content))
    about = file.metadata
    limit(about.num_rows, MAX_ROWS, "rows")
    limit(about.num_rows * about.num_columns, MAX_CELLS, "cells")
    unpacked = sum(about.row_group(index).total_byte_size for index in range(about.num_row_groups))
    limit(unpacked, MAX_UNPACKED, "bytes once unpacked")
    frame = file.read().to_pandas(ignore_metadata=True, integer_object_nulls=True)
    yield frame_grid(frame.loc[:, ~frame.columns.str.startswith("__index_level")], "Parquet", first=1)
