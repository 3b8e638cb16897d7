"""Tell what the rows without numbers are: titles, units, headings, footnotes, or members that lack their numbers."""

import re
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np
import pandas as pd

from zoo.quantities.table import TEXT_COLUMNS
from zoo.quantities.units import find_unit, kind_of
from zoo.tables.files.grid import as_rows
from zoo.tables.files.numbers import is_blank, is_number
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.names import Vocabulary
from zoo.tables.layout.summaries import is_summary_word

_SCALED = re.compile(r"([×x*] *)?(?:(10(?:\^-?\d|⁻?[¹²³⁴⁵⁶])|1e-?\d)|10+|1,000) *[·*×]? *(\D.*)?")


class RowKind(Enum):
    """What a row is, in the words of the reader's account."""

    TITLE = "titles"
    UNITS = "units"
    REMARK = "notes"
    HEADING = "headings"
    LATER_HEADER = "the header again"
    LATER_UNITS = "the units again"
    MEMBER = "members"


@dataclass(frozen=True)
class Top:
    """A table's header: its row's number, its cells, their text, and the positions of the numeric columns."""

    row: int
    cells: list[Any]
    headers: list[str]
    numeric: list[int]
    vocabulary: Vocabulary


def classify(rows: dict[int, list[Any]], with_numbers: pd.Index, top: Top) -> dict[int, RowKind]:
    """Return the kind of each of ``rows``, which are those above the header and those without numbers below it."""
    first, last = with_numbers[0], with_numbers[-1]
    kinds = {}
    for number, cells in rows.items():
        if number < top.row:
            kinds[number] = RowKind.UNITS if _is_unit_row(cells, top, above=True) else RowKind.TITLE
        elif number < first and _is_unit_row(cells, top, above=False):
            kinds[number] = RowKind.UNITS
        elif first < number < last and _is_header(cells, top):
            kinds[number] = RowKind.LATER_HEADER
        elif first < number < last and _has_known_units(cells, top):
            kinds[number] = RowKind.LATER_UNITS
        elif cells == top.cells or _is_remark(cells, top, before=number < first, after=number > last):
            kinds[number] = RowKind.REMARK
        else:
            kinds[number] = RowKind.MEMBER
    return kinds | dict.fromkeys(_headings(rows, kinds, with_numbers, top), RowKind.HEADING)


def _texts(cells: list[Any], top: Top) -> dict[int, Any]:
    """Return what a row has under the numeric columns, other than their headers."""
    return {at: cells[at] for at in top.numeric if not is_blank(cells[at]) and cells[at] != top.cells[at]}


def is_scaled_unit(cell: Any) -> bool:
    """Whether a cell is a unit times a power of ten, such as "10 kN" or "×10³"."""
    parts = _SCALED.fullmatch(cell.strip("()[] ")) if isinstance(cell, str) else None
    return parts is not None and (kind_of(find_unit(parts[3])) is not None if parts[3] else bool(parts[1] or parts[2]))


def with_scaled_units(head: pd.DataFrame, numeric: list[int]) -> np.ndarray:
    """Mark the rows that hold only units, although "10 kN" could be a member's number."""
    marked = []
    for cells in as_rows(head[numeric]):
        texts = [cell for cell in cells if not is_blank(cell)]
        units = [cell for cell in texts if find_unit(cell) and not is_number(cell)]
        scaled = [cell for cell in texts if is_scaled_unit(cell)]
        marked.append(
            bool(scaled) and len(units) + len(scaled) == len(texts) and (bool(units) or len(texts) < len(cells))
        )
    return np.array(marked, bool)


def _has_known_units(cells: list[Any], top: Top) -> bool:
    texts = list(_texts(cells, top).values())
    if not texts or not all(isinstance(text, str) for text in texts):
        return False
    return (
        sum((bool(find_unit(text)) and not text.isdigit()) or is_scaled_unit(text) for text in texts) >= len(texts) / 2
    )


def _is_unit_row(cells: list[Any], top: Top, above: bool) -> bool:
    """Whether a row beside the header gives units, known or not, and neither titles nor describes the columns."""
    if _has_known_units(cells, top):
        return True
    texts = _texts(cells, top)
    if not texts or not all(isinstance(text, str) for text in texts.values()):
        return False
    if all(re.fullmatch(r"\[[^\[\]]*\]", text) for text in texts.values()) and not top.vocabulary.has_family:
        return True
    # Single words under a few of the columns, or bracketed over them, can be nothing else. The first column has titles.
    word = r"[(\[]\S+[)\]]" if above else r"\S*[^\W\d]\S*"
    few = list(texts) != [0] and len(texts) <= max(len(top.numeric) / 2, 1)
    labels = [at for at, header in enumerate(top.headers) if read_header(header).name in TEXT_COLUMNS]
    labelled = any(cells[at] is not None for at in labels)
    return few and not labelled and all(re.fullmatch(word, text) for text in texts.values())


def _is_header(cells: list[Any], top: Top) -> bool:
    """Whether most of the numeric columns have a header in this row, be it their own or another's."""
    vocabulary = top.vocabulary
    meanings = {vocabulary.meaning(header) for header in top.headers}
    texts = [cells[at] for at in top.numeric if isinstance(cells[at], str)]
    if len({text for text in texts if not is_blank(text)}) == len(top.numeric) > 2:
        return True  # no member has other words for each of its numbers
    return sum(vocabulary.knows(text) or vocabulary.meaning(text) in meanings for text in texts) > len(top.numeric) / 2


def _is_remark(cells: list[Any], top: Top, before: bool, after: bool) -> bool:
    """Tell a comment, a footnote or a row of metadata from a member whose numbers are missing."""
    filled = [str(cell) for cell in cells if cell is not None]
    if not filled or filled[0].startswith("# "):
        return True
    if any(map(is_summary_word, filled)) and all(is_summary_word(text) or is_number(text) for text in filled):
        return True
    if before and sum(not is_blank(cells[at]) for at in top.numeric) > len(top.numeric) / 2:
        return True
    if before and all(find_unit(text) and len(text) > 1 for text in filled):
        return True
    is_prose = len(filled[0].split()) > 2 or ":" in filled[0] or (filled[0].isalpha() and len(filled[0]) > 3)
    return (before or after) and len(filled) <= 2 and is_prose


def _headings(rows: dict[int, list[Any]], kinds: dict[int, RowKind], with_numbers: pd.Index, top: Top) -> list[int]:
    """Return the rows that divide the table, as authors' names do.

    Each has one cell, all in the same column, and members below it. The first stands above the first member.
    """
    alone: dict[int, int] = {}
    for number, cells in rows.items():
        filled = [at for at, cell in enumerate(cells) if cell is not None]
        if top.row < number < with_numbers[-1] and len(filled) == 1 and not str(cells[filled[0]]).startswith("# "):
            is_heading = kinds[number] in (RowKind.REMARK, RowKind.MEMBER) or not _has_known_units(cells, top)
            if is_heading and not is_blank(cells[filled[0]]):
                alone[number] = filled[0]
    above_first = [number for number in alone if number < with_numbers[0]]
    if not above_first:
        return []
    first = above_first[-1]
    headings = [number for number, column in alone.items() if number >= first and column == alone[first]]
    return headings if len(headings) > 1 else []
