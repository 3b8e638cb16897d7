"""What is worth saying about a table that can be read: repeated specimens, hidden cells and round sections."""

import re
from collections.abc import Sequence

import pandas as pd

from zoo.quantities.table import TEXT_COLUMNS
from zoo.tables.columns.column import Column, quantities_of
from zoo.tables.doubts import SHOWN, listed
from zoo.tables.files.grid import Grid

_ROUND = re.compile(
    r"(?i)\W*((column|section|outer|gross|overall)\W*)?(diam(eter)?|dia|radius|[ø⌀])\W*(\(.*|\[.*|_.*|d)?"
)
# Different specimens often agree in fewer quantities than this.
_TELLING = 5


def repeats(frame: pd.DataFrame, cells: pd.DataFrame, columns: Sequence[Column]) -> list[str]:
    """Point out rows with the same numbers, unread strengths included, or the same specimen name in a series.

    Where few quantities are known, rows must agree in all their cells.
    """
    numbers = frame[list(quantities_of(columns))].dropna()
    compared = [column.position for column in columns if column.set_aside]
    if numbers.shape[1] + len(compared) < _TELLING:
        compared = [column.position for column in columns if not column.is_quantity and not column.empty]
    numbers = numbers.join(cells[compared])
    tables = {"numbers": numbers} if numbers.shape[1] > 2 else {}
    if any(column.name == "specimen" for column in columns):
        tables["specimen name"] = frame[[name for name in TEXT_COLUMNS if name in frame]].dropna()
    cautions = []
    for what, table in tables.items():
        if groups := _equal_rows(table):
            cautions.append(
                f"Possible duplicate specimens, with the same {what}, were all kept: rows {listed(groups)}."
            )
    return cautions


def _equal_rows(table: pd.DataFrame) -> list[str]:
    """Return each group of equal rows, as in "3=6"."""
    if table.empty:
        return []
    hashes = pd.util.hash_pandas_object(table, index=False)
    repeated = hashes[hashes.duplicated(keep=False)]
    groups = sorted(repeated.groupby(repeated.to_numpy()).indices.values(), key=min)
    return ["=".join(map(str, repeated.index[rows[:SHOWN]])) for rows in groups]


def unseen_cells(grid: Grid, cells: pd.DataFrame, columns: Sequence[Column]) -> list[str]:
    """Name what is read although the sheet hides it or strikes it out."""
    cautions = []
    for how, numbers in (("hidden", grid.hidden_rows), ("struck through", grid.struck_rows)):
        if rows := cells.index.intersection(list(numbers)).sort_values().tolist():
            cautions.append(f"The sheet has {how} rows, which were read like the rest: row {listed(rows)}.")
    used = [column for column in columns if column.name or column.in_use]
    if hidden := [column.header for column in used if column.position in grid.hidden_columns]:
        cautions.append(f"These columns are hidden in the sheet, and were read: {listed(hidden)}.")
    return cautions


def round_sections(cells: pd.DataFrame, columns: Sequence[Column]) -> list[str]:
    """Doubt a table with a section's diameter, or with a column that calls a section circular."""
    cautions = []
    for column in [column for column in columns if not column.name]:
        describes = re.search("(?i)shape|section|type", column.header)
        says_round = describes and cells[column.position].astype(str).str.contains("(?i)circ|round|octag").any()
        if says_round or _ROUND.fullmatch(column.header):
            cautions.append(
                f"The column {column.header!r} suggests circular sections. "
                "Every model is for rectangular sections, and is wrong for any other shape."
            )
    return cautions
