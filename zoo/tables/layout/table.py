"""Find the table in a grid, and account for every cell: as a header, a unit, a member's, or passed over."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from zoo.errors import InputError
from zoo.quantities.table import unit_of
from zoo.quantities.units import find_unit, kind_of
from zoo.tables.doubts import rows_named
from zoo.tables.files.grid import HEAD_ROWS, TEXT, Grid, as_rows
from zoo.tables.files.numbers import has_numbers, is_number
from zoo.tables.layout.blocks import Beside, find_blocks_beside
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.names import Vocabulary, letter_of, split_unit
from zoo.tables.layout.notes import Note, notes_beside, notes_in_row, notes_of_unit_row
from zoo.tables.layout.rows import RowKind, Top, classify, with_scaled_units


@dataclass(frozen=True)
class PassedOver:
    """Cells that hold no member: ``what`` they are, their rows' numbers, and their columns unless whole rows."""

    what: str
    rows: list[int]
    columns: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        if not self.columns:
            return f"{self.what} ({rows_named(self.rows)})" if self.rows else self.what
        first, last = letter_of(self.columns[0]), letter_of(self.columns[-1])
        return f"{self.what} ({first}{self.rows[0]}:{last}{self.rows[-1]})"


@dataclass
class LaterHeader:
    """A header or a row of units among the members, and whether each column still means what it did."""

    row: int
    headers: list[str]
    units: list[str | None]
    same_meaning: list[bool]

    def unit(self, position: int) -> str | None:
        """Return the unit that it gives a column, as written."""
        header = self.headers[position]
        return self.units[position] or read_header(header).unit or split_unit(header)[1]


@dataclass
class TableLayout:
    """A table, as wide as its ``headers``.

    Attributes
    ----------
    units : what rows above and below the header say of each column's unit.
    cells : the members' rows, by their numbers in the file and their columns' positions.
    numeric : the positions of the columns by whose numbers members were told.
    slipped : the members with too many or too few cells.
    sections : each member's heading, where rows of their own divide the table.
    notes : the text that was passed over.
    beside : the positions of the columns that are no part of the table.
    unsaved : the members' formulas that have no value, as row numbers by column.
    """

    header_row: int
    headers: list[str]
    units: list[str | None]
    cells: pd.DataFrame
    numeric: list[int]
    slipped: list[int] = field(default_factory=list)
    sections: pd.Series | None = None
    later_headers: list[LaterHeader] = field(default_factory=list)
    passed: list[PassedOver] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    beside: list[int] = field(default_factory=list)
    unsaved: dict[int, list[int]] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)

    def drop_members(self, rows: list[int], what: str | None = None) -> None:
        """Forget some rows. With ``what`` they are, they are listed as passed over."""
        self.passed += [PassedOver(what, rows)] if what else []
        self.cells = self.cells.drop(rows)
        self.slipped = [number for number in self.slipped if number in self.cells.index]
        self.unsaved = {at: [row for row in numbers if row in self.cells.index] for at, numbers in self.unsaved.items()}
        if self.sections is not None:
            self.sections = self.sections.drop(rows)


def find_layout(
    grid: Grid, upper: pd.DataFrame, below: pd.DataFrame, others: list[Grid], vocabulary: Vocabulary
) -> TableLayout:
    """Separate the members from titles, units, footnotes and blocks beside them.

    ``upper`` are the grid's rows down to the header, ``below`` the rest, and ``others`` the other sheets.
    """
    header_row, above, [cells] = int(upper.index[-1]), upper.iloc[:-1], as_rows(upper.iloc[-1:])
    beside = find_blocks_beside(as_headers(cells), below, vocabulary, is_sheet=bool(grid.sheet))
    body = _without(below, beside)
    # A workbook may have remarks beside its table. In text, extra cells mean that a row has slipped.
    has_columns = grid.sheet or len(grid.top)
    width = len(cells) if has_columns else max(index for index, cell in enumerate(cells) if cell is not None) + 1
    header_cells = [None if index in beside.with_headers else cell for index, cell in enumerate(cells[:width])]
    headers = as_headers(header_cells)
    numeric = vocabulary.numeric(headers, as_rows(body.iloc[:HEAD_ROWS]))
    has_number = has_numbers((body[index] for index in numeric), len(body))
    has_number[:HEAD_ROWS] &= ~with_scaled_units(body.iloc[:HEAD_ROWS], numeric)
    if not has_number.any():
        cause = " Its formulas were saved without their values: save it from a spreadsheet." if grid.unsaved else ""
        raise InputError(f"The file has a header but no rows of numbers.{cause}")

    top = Top(header_row, header_cells, headers, numeric, vocabulary)
    text_rows = pd.concat([above.astype(object), body[~has_number].astype(object)]).iloc[:, :width]
    rows = dict(zip(text_rows.index.tolist(), as_rows(text_rows), strict=True))
    _spread_merged_units(rows, grid, headers)
    kinds = classify(rows, body.index[has_number], top)
    members = body.drop(
        [number for number, kind in kinds.items() if kind is not RowKind.MEMBER and number > header_row]
    )
    unit_rows = [rows[number] for number, kind in kinds.items() if kind is RowKind.UNITS]
    layout = TableLayout(header_row, headers, _stated_units(unit_rows, header_cells), members.iloc[:, :width], numeric)

    extra = members.drop(columns=beside.positions).loc[:, width:].notna().any(axis=1)
    layout.slipped = members.index[extra | (grid.exact and members[width - 1].isna())].tolist()
    for column, numbers in grid.unsaved.items():
        if column not in beside.positions and (among := members.index.intersection(numbers).tolist()):
            layout.unsaved[column] = among
    layout.sections = _sections(rows, kinds, members.index)
    layout.later_headers = _later_headers(rows, kinds, top)
    _account_for_rows(layout, rows, kinds, grid)
    _account_for_blocks(layout, beside, upper, below)
    _account_for_sheets(layout, grid, others, vocabulary)
    return layout


def as_headers(cells: list[Any]) -> list[str]:
    return ["" if cell is None else " ".join(str(cell).split()) for cell in cells]


def _without(below: pd.DataFrame, beside: Beside) -> pd.DataFrame:
    """Return the rows without those that only the blocks beside the table fill, and without the blocks' own tables."""
    body = below.drop(beside.rows) if beside.rows else below.copy(deep=False)
    for position in beside.with_headers:
        body[position] = pd.Series(None, body.index, TEXT)
    return body


def _spread_merged_units(rows: dict[int, list[Any]], grid: Grid, headers: list[str]) -> None:
    """Repeat a unit that is merged across columns, for each of them that it can measure."""
    for merged_rows, columns in grid.merged:
        cells = rows.get(merged_rows.start, [])
        unit = find_unit(cells[columns.start]) if columns.start < len(cells) else None
        for at in range(columns.start + 1, min(columns.stop, len(cells))) if unit else ():
            name = read_header(headers[at]).name
            if name is None or unit_of(name) == (kind_of(unit) or "%"):
                cells[at] = cells[columns.start]


def _stated_units(unit_rows: list[list[Any]], header_cells: list[Any]) -> list[str | None]:
    """Return what the unit rows say of each column. Rows that disagree make a unit that nobody knows."""
    units = []
    for at, header in enumerate(header_cells):
        spellings = {find_unit(row[at]) or row[at]: str(row[at]) for row in unit_rows if row[at] not in (None, header)}
        if len(spellings) > 1:
            spellings.pop("-", None)
        units.append(" and ".join(spellings.values()) or None)
    return units


def _sections(rows: dict[int, list[Any]], kinds: dict[int, RowKind], members: pd.Index) -> pd.Series | None:
    headings = {
        number: next(str(cell) for cell in rows[number] if cell is not None)
        for number, kind in kinds.items()
        if kind is RowKind.HEADING
    }
    return pd.Series(headings, dtype=object).reindex(members, method="ffill") if headings else None


def _later_headers(rows: dict[int, list[Any]], kinds: dict[int, RowKind], top: Top) -> list[LaterHeader]:
    found: list[LaterHeader] = []
    for number, kind in kinds.items():
        if kind is RowKind.LATER_HEADER:
            headers = as_headers(rows[number])
            meaning = top.vocabulary.meaning
            same = [meaning(later) == meaning(first) for later, first in zip(headers, top.headers, strict=True)]
            found.append(LaterHeader(number, headers, [None] * len(headers), same))
        elif kind is RowKind.LATER_UNITS:
            if kinds.get(number - 1) is not RowKind.LATER_HEADER:
                before = found[-1].headers if found else top.headers
                found.append(LaterHeader(number, before, [], [True] * len(before)))
            found[-1].units = _stated_units([rows[number]], found[-1].headers)
    return found


def _account_for_rows(layout: TableLayout, rows: dict[int, list[Any]], kinds: dict[int, RowKind], grid: Grid) -> None:
    first, last = layout.cells.index[[0, -1]]
    for number, kind in kinds.items():
        if kind is RowKind.UNITS:
            layout.notes += notes_of_unit_row(number, rows[number])
        elif kind in (RowKind.LATER_HEADER, RowKind.LATER_UNITS):
            pass  # their units are used
        else:
            near_header = layout.header_row - 3 <= number < first
            is_label = kind in (RowKind.MEMBER, RowKind.HEADING)
            layout.notes += notes_in_row(
                number, rows[number], grid.merged, near_header, first < number < last, is_label
            )
    for kind in (RowKind.TITLE, RowKind.REMARK, RowKind.HEADING, RowKind.LATER_HEADER, RowKind.LATER_UNITS):
        if numbers := [number for number, each in kinds.items() if each is kind]:
            layout.passed.append(PassedOver(kind.value, numbers))
    if remarks := [number for number, kind in kinds.items() if kind in (RowKind.REMARK, RowKind.LATER_HEADER)]:
        layout.cautions.append(f"These rows describe no member and were ignored: {rows_named(remarks)}.")
    like_members = [
        number
        for number, kind in kinds.items()
        if kind is RowKind.TITLE and sum(is_number(rows[number][at]) for at in layout.numeric) > len(layout.numeric) / 2
    ]
    if like_members:
        layout.cautions.append(f"Numbers above the header were ignored: {rows_named(like_members)}.")


def _account_for_blocks(layout: TableLayout, beside: Beside, upper: pd.DataFrame, below: pd.DataFrame) -> None:
    layout.beside = beside.positions
    for positions in beside.blocks:
        block = pd.concat([upper.iloc[-1:][positions], below[positions]]).dropna(how="all")
        passed = PassedOver("a block beside the table", block.index.tolist(), positions)
        layout.passed.append(passed)
        layout.notes += notes_beside(block, "beside the table")
        if positions[0] in beside.with_headers:
            layout.cautions.append(f"Ignored: {passed}. Its headers repeat the table's.")
    if stray := [number for number in beside.rows if not any(number in passed.rows for passed in layout.passed)]:
        layout.passed.append(PassedOver("cells beside the table", stray))
    layout.notes += notes_beside(below.loc[beside.rows].drop(columns=beside.positions), "beside the table")
    layout.notes += notes_beside(upper.iloc[:-1, len(layout.headers) :], "above the table")
    for position, header in enumerate(layout.headers):
        filled = layout.cells.index[layout.cells[position].notna()].tolist() if not header else []
        if filled and position not in beside.positions:
            layout.passed.append(PassedOver("a column without a header", filled, [position]))


def _account_for_sheets(layout: TableLayout, grid: Grid, others: list[Grid], vocabulary: Vocabulary) -> None:
    if grid.sheet:
        layout.notes.append(Note(grid.sheet, "the sheet's name", plain_only=True))
    for (row, column), text in grid.comments.items():
        about = layout.headers[column] if column < len(layout.headers) and row >= layout.header_row else ""
        place = f"the comment on {letter_of(column)}{row}"
        layout.notes.append(Note(text, place, subject=about, some_rows=row in layout.cells.index))
    for other in [other for other in others if not other.cells.empty]:
        layout.passed.append(PassedOver(f"the sheet {other.sheet!r}", []))
        # Another table's titles and units are its own.
        is_table = any(
            sum(isinstance(cell, str) and vocabulary.knows(cell) for cell in row) > 2 for row in other.head()
        )
        if not is_table and not other.hidden:
            layout.notes += notes_beside(other.cells, f"on the sheet {other.sheet!r}")
