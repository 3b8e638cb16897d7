"""The text that the reader passes over, wherever it stands, kept for what it may say about units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from zoo.tables.cells import is_number
from zoo.tables.mentions import GENERAL, mentions
from zoo.tables.sheets import Merged, as_rows
from zoo.tables.units import find_unit

# The rows of another sheet, or of a block beside the table, that are searched for notes.
_SEARCHED = 200


@dataclass(frozen=True)
class Note:
    """A piece of text that is neither a header, a unit nor a value.

    Attributes
    ----------
    place : where it stands, such as "row 1".
    row, covers : the row of a group header, and the positions of the columns that it spans.
    only_covered : whether it can be about no other columns.
    subject : the header of the column that it is about, if its place tells.
    some_rows : whether it is about some members only, so that no unit for the whole column can be offered.
    among_members : whether it stands between members, where it may overrule the header for those below.
    plain_only : whether it stands among names and labels, where "T" or "N" is no unit.
    """

    text: str
    place: str
    row: int | None = None
    covers: Sequence[int] = ()
    only_covered: bool = False
    subject: str = ""
    some_rows: bool = False
    among_members: bool = False
    plain_only: bool = False


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not is_number(cell)


def _span(number: int, position: int, cells: list[Any], merged: Sequence[Merged]) -> range:
    """Return the columns that a cell spans: those merged with it, or else those up to the next cell in its row."""
    for rows, columns in merged:
        if number in rows and position == columns.start and len(columns) > 1:
            return columns
    following = (at for at in range(position + 1, len(cells)) if cells[at] is not None)
    return range(position, next(following, len(cells)))


def notes_in_row(
    number: int, cells: list[Any], merged: Sequence[Merged], near_header: bool, among_members: bool, is_label: bool
) -> list[Note]:
    """Return the notes of a title, a footnote or a heading. Near the header they may be headers of groups."""
    place = f"row {number}"
    texts = {at: cell for at, cell in enumerate(cells) if _is_text(cell)}
    for at in texts:
        # A text file splits "b, h, d in cm" at its commas.
        if " in " in texts[at]:
            start = at
            while start - 1 in texts and len(texts[start - 1].split()) <= 2 and not mentions(texts[start - 1]):
                start -= 1
            texts[at] = ", ".join(cells[start : at + 1])
    if near_header:
        return [Note(text, place, number, _span(number, at, cells, merged)) for at, text in texts.items()]
    # A row such as "V | shear force | kips" is about the column that it names first.
    subject = next(iter(texts.values())) if len(texts) > 1 else ""
    return [
        Note(text, place, subject=subject, some_rows=among_members, among_members=among_members, plain_only=is_label)
        for text in texts.values()
    ]


def notes_of_unit_row(number: int, cells: list[Any]) -> list[Note]:
    """Return each unit as a note on the blank cells after it, which is how a merged cell looks once saved as text."""
    return [
        Note(cell, f"row {number}", number, _span(number, at, cells, ()), only_covered=bool(find_unit(cell)))
        for at, cell in enumerate(cells)
        if _is_text(cell)
    ]


def notes_beside(block: pd.DataFrame, where: str) -> list[Note]:
    """Return the text of a block or of another sheet, without the headers, units and labels of its own numbers."""
    block = block.dropna(how="all").iloc[:_SEARCHED]
    rows, notes = as_rows(block), []
    for index, (number, cells) in enumerate(zip(block.index, rows, strict=True)):
        texts = []
        for at, cell in enumerate(cells):
            below = [row[at] for row in rows[index + 1 : index + 3]]
            has_own_numbers = any(map(is_number, [*below, *cells[max(at - 1, 0) : at + 3]]))
            if _is_text(cell) and (not has_own_numbers or GENERAL.search(cell)):
                texts.append(cell)
        subject = texts[0] if len(texts) > 1 else ""
        notes += [Note(text, f"row {number} {where}", subject=subject) for text in texts]
    return notes
