"""Find the table in a grid: its sheet, its header, its unit row and its data rows."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, suggest
from zoo.quantities.table import TEXT_COLUMNS
from zoo.tables.cells import has_numbers, is_blank, is_number
from zoo.tables.headers import read_header
from zoo.tables.sheets import Grid
from zoo.tables.units import find_unit
from zoo.tables.vocabulary import Vocabulary


@dataclass
class Layout:
    """A table, as wide as its ``headers``.

    Attributes
    ----------
    units : what rows above and below the header say of each column's unit.
    cells : the members' rows.
    slipped : the members with too many or too few cells.
    passed : the rows below the header that hold no member.
    remarks : the text of those rows and of the titles.
    """

    headers: list[str]
    units: list[str | None]
    cells: pd.DataFrame
    slipped: list[int]
    passed: list[int]
    remarks: list[str]


def _header_at(grid: Grid, vocabulary: Vocabulary) -> tuple[int, int]:
    """Return the index of the row with the most known headers, and their number."""
    counts = [vocabulary.score(cells) for cells in grid.head()] or [0]
    return counts.index(max(counts)), max(counts)


def choose_grid(grids: list[Grid], sheet: str | None, vocabulary: Vocabulary) -> Grid:
    """Return the named sheet, or the only one that holds a table of members."""
    names = [grid.sheet for grid in grids if grid.sheet is not None]
    if sheet is not None and names:
        if sheet not in names:
            raise InputError(f"There is no sheet {sheet!r}.{suggest(str(sheet), names)} There are: {', '.join(names)}.")
        return grids[names.index(sheet)]
    counts = [0 if grid.hidden else _header_at(grid, vocabulary)[1] for grid in grids]
    tables = [grid for grid, count in zip(grids, counts, strict=True) if count >= max(2, max(counts) / 2)]
    if len(tables) > 1:
        raise InputError(
            f"Several sheets hold members: {', '.join(str(g.sheet) for g in tables)}. Pick one with --sheet."
        )
    return grids[counts.index(max(counts))]


def find_layout(grid: Grid, vocabulary: Vocabulary) -> Layout:
    """Separate the members from titles, units, metadata and footnotes."""
    if grid.cells.empty:
        raise InputError("The file is empty.")
    head, (at, count) = grid.head(), _header_at(grid, vocabulary)
    fix = "Name columns with --column THEIRS=OURS."
    if not count:
        first = ", ".join(str(cell)[:30] for cell in head[0][:8] if cell is not None)
        raise InputError(f"No known header was found; the first row is: {first}. {fix}")
    # A workbook may have remarks beside its table. In text, extra cells mean that a row has slipped.
    width = len(head[at]) if grid.sheet else max(index for index, cell in enumerate(head[at]) if cell is not None) + 1
    top, body = head[at][:width], grid.cells.iloc[at + 1 :]
    headers = ["" if cell is None else " ".join(str(cell).split()) for cell in top]
    known = [index for index, text in enumerate(headers) if vocabulary.knows(text)]
    numeric = vocabulary.numeric(headers, head[at + 1 :])
    if not numeric and vocabulary.has_family:
        unknown = ", ".join(repr(text) for index, text in enumerate(headers) if text and index not in known)
        raise InputError(f"No header is that of a known quantity. These are unknown: {unknown}. {fix}")
    member = has_numbers((body[index] for index in numeric), len(body))
    if not member.any():
        raise InputError("The file has a header but no rows of numbers.")

    first, last = np.flatnonzero(member)[[0, -1]]
    unit_rows = [cells for cells in head[:at] if _is_unit_row(cells, top, numeric, above=True)]
    remarks, passed = [cells for cells in head[:at] if cells not in unit_rows], []
    for index in np.flatnonzero(~member).tolist():
        cells = grid.row(at + 1 + index)[:width]
        if index < first and _is_unit_row(cells, top, numeric, above=False):
            unit_rows.append(cells)
        elif cells == top or _is_remark(cells, numeric, index < first, index > last):
            remarks.append(cells if cells != top else [])
            passed.append(int(body.index[index]))
        else:
            member[index] = True
    body = body[member]
    slipped = body.iloc[:, width:].notna().any(axis=1) | (grid.exact and body[width - 1].isna())
    units = [_stated_unit([cells[index] for cells in unit_rows], cell) for index, cell in enumerate(top)]
    texts = [cell for cells in remarks for cell in cells if isinstance(cell, str)]
    return Layout(headers, units, body.iloc[:, :width], body.index[slipped].tolist(), passed, texts)


def _stated_unit(cells: list[Any], header: Any) -> str | None:
    """Return what the unit rows say of one column. Rows that disagree make a unit that nobody knows."""
    texts = {find_unit(cell) or cell: str(cell) for cell in cells if cell not in (None, header)}
    return " and ".join(text for unit, text in texts.items() if unit != "-" or len(texts) == 1) or None


def _is_unit_row(cells: list[Any], top: list[Any], numeric: list[int], above: bool) -> bool:
    """Whether a row beside the header gives units, known or not, and neither titles nor describes the columns."""
    texts = {at: cells[at] for at in numeric if not is_blank(cells[at]) and cells[at] != top[at]}
    if not texts or not all(isinstance(text, str) for text in texts.values()):
        return False
    if sum(find_unit(text) is not None and not text.isdigit() for text in texts.values()) >= len(texts) / 2:
        return True
    # Single words under a few of the columns, or bracketed over them, can be nothing else. The first column has titles.
    word = r"[(\[]\S+[)\]]" if above else r"\S*[^\W\d]\S*"
    few = list(texts) != [0] and len(texts) <= max(len(numeric) / 2, 1)
    labelled = any(
        cell is not None and read_header(str(head)).name in TEXT_COLUMNS for cell, head in zip(cells, top, strict=False)
    )
    return few and not labelled and all(re.fullmatch(word, text) for text in texts.values())


def _is_remark(cells: list[Any], numeric: list[int], above: bool, below: bool) -> bool:
    """Tell a comment, a footnote or a row of metadata from a member whose numbers are missing."""
    if any(is_number(cells[column]) for column in numeric):
        return False
    filled = [str(cell) for cell in cells if cell is not None]
    if not filled or filled[0].startswith("# "):
        return True
    if above and sum(not is_blank(cells[column]) for column in numeric) > len(numeric) / 2:
        return True
    prose = len(filled[0].split()) > 2 or ":" in filled[0] or (filled[0].isalpha() and len(filled[0]) > 3)
    return (above or below) and len(filled) <= 2 and prose
