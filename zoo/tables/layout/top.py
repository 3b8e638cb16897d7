"""Find a table's header, which may take two rows, and the sheet that holds it."""

from typing import Any

import pandas as pd

from zoo.errors import InputError, suggest
from zoo.quantities.units import find_unit
from zoo.tables.doubts import Cause, Doubt, UnsettledError
from zoo.tables.files.grid import HEAD_ROWS, Grid, as_rows
from zoo.tables.files.numbers import is_number
from zoo.tables.layout.names import Vocabulary


def choose_grid(grids: list[Grid], sheet: str | None, vocabulary: Vocabulary) -> Grid:
    """Return the named sheet, or the only one that holds a table of members."""
    names = [grid.sheet for grid in grids if grid.sheet is not None]
    if sheet is not None and names:
        if sheet not in names:
            raise InputError(
                f"There is no sheet {sheet!r}.{suggest(str(sheet), names)} The sheets are: {', '.join(names)}."
            )
        return grids[names.index(sheet)]
    scores = [0 if grid.hidden else _best_row(grid, vocabulary)[1] for grid in grids]
    tables = [grid for grid, score in zip(grids, scores, strict=True) if score >= max(2, max(scores) / 2)]
    tables = [grid for grid in tables if any(is_number(cell) for row in grid.head() for cell in row)] or tables[:1]
    if len(tables) > 1:
        listed = ", ".join(str(grid.sheet) for grid in tables)
        raise UnsettledError([Doubt(Cause.LAYOUT, f"Several sheets hold a table: {listed}. Pick one with --sheet.")])
    return tables[0] if tables else grids[scores.index(max(scores))]


def split_at_header(grid: Grid, vocabulary: Vocabulary) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the rows down to the header, and those below it.

    Where two rows share the headers, the lower is the header, and takes from the upper those that it lacks.
    """
    if grid.cells.empty:
        raise InputError("The table has no rows." if len(grid.top) else "The file is empty.")
    at, score = _best_row(grid, vocabulary)
    head = grid.head()
    if not score:
        counts = [len(_words(cells)) for cells in head]
        at = counts.index(max(counts))
    if at + 1 < len(head) and _completes(head[at + 1], head[at], head[at + 2 :]):
        at += 1
    upper, below = grid.split(at + 1)
    rows, filled = as_rows(upper), below.iloc[:HEAD_ROWS].notna().any()
    for above in reversed(rows[-3:-1]):
        words = _words(above)
        for position, text in words.items():
            own = rows[-1][position]
            if filled[position] and (own is None or _is_unit(own)) and (len(words) > 1 or vocabulary.knows(text)):
                rows[-1][position] = text if own is None else f"{text} ({own.strip('()[] ')})"
                above[position] = None
    return pd.DataFrame(rows, upper.index, upper.columns, object), below


def _best_row(grid: Grid, vocabulary: Vocabulary) -> tuple[int, int]:
    """Return the index of the row that looks most like the header, and its score."""
    scores = [vocabulary.score(cells) for cells in grid.head()] or [0]
    return scores.index(max(scores)), max(scores)


def _is_unit(cell: Any) -> bool:
    """A lone letter, such as N or t, is a symbol."""
    return find_unit(cell) not in (None, "fraction") and not (len(cell) == 1 and cell.isalpha())


def _words(cells: list[Any]) -> dict[int, str]:
    """Return the cells that could be headers, by position."""
    texts = {at: cell for at, cell in enumerate(cells) if isinstance(cell, str) and not is_number(cell)}
    return {at: text for at, text in texts.items() if not _is_unit(text)}


def _completes(lower: list[Any], upper: list[Any], members: list[list[Any]]) -> bool:
    """Whether a row names the columns that share a group's header in the row above it."""
    words = _words(lower)
    in_group = [at for at in words if upper[at] is None and at - 1 in words]
    return any(cells[at] is not None for at in in_group for cells in members) and not any(map(is_number, lower))
