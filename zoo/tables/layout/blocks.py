"""Tell a table from the blocks beside it, which an empty column or repeated headers set apart."""

from dataclasses import dataclass, field
from itertools import groupby

import pandas as pd

from zoo.tables.files.grid import HEAD_ROWS, as_rows
from zoo.tables.files.numbers import is_number
from zoo.tables.layout.names import Vocabulary, columns_called, letter_of

# A block that fills this share of the table's rows is more of the table, after an empty column.
_IN_STEP = 0.8


@dataclass
class Beside:
    """What stands beside a table.

    Attributes
    ----------
    blocks : the positions of each block's columns.
    with_headers : those positions that are in a block with headers of its own.
    rows : the numbers of the rows that have nothing in the table.
    """

    blocks: list[list[int]] = field(default_factory=list)
    with_headers: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)

    @property
    def positions(self) -> list[int]:
        return [position for block in self.blocks for position in block]


def find_blocks_beside(headers: list[str], body: pd.DataFrame, vocabulary: Vocabulary, is_sheet: bool) -> Beside:
    """Return the blocks that have no header, or that repeat the table's headers over other rows than its own."""
    filled = body.notna()
    occupied = [bool(header) or filled[at].any() for at, header in enumerate(headers)]
    start = _start_of_repeat(headers, filled, vocabulary)
    parts = groupby(range(len(headers)), lambda at: (occupied[at], at >= start))
    runs = [list(run) for (is_occupied, _), run in parts if is_occupied]
    if len(runs) < 2:
        return Beside()

    def known_cells(run: list[int]) -> int:
        return int(filled[[at for at in run if vocabulary.knows(headers[at])]].to_numpy().sum())

    main = max(runs, key=known_cells)
    in_main = filled[main].any(axis=1)
    meanings = {vocabulary.meaning(headers[at]) for at in main if headers[at]}
    letters = [key for key in vocabulary.named if not columns_called(key, headers, letters=False) or len(key) == 1]
    by_letter = {at for key in letters for at in columns_called(key, headers) if key.endswith(letter_of(at))}
    beside, in_table = Beside(), in_main
    for run in [run for run in runs if run is not main]:
        in_run = filled[run].any(axis=1)
        repeats = any(headers[at] and vocabulary.meaning(headers[at]) in meanings for at in run)
        if by_letter.intersection(run):
            in_table = in_table | in_run
        elif repeats and in_run[in_main].mean() < _IN_STEP:
            beside.blocks.append(run)
            beside.with_headers += run
        elif not any(headers[at] for at in run) and (is_sheet or _has_text(body[run])):
            beside.blocks.append(run)  # in text, bare numbers there are a row that has slipped
        elif known_cells(run):
            in_table = in_table | in_run
    beside.rows = body.index[~in_table].tolist()
    return beside


def _start_of_repeat(headers: list[str], filled: pd.DataFrame, vocabulary: Vocabulary) -> int:
    """Return the position from which on the columns are short and repeat the table's headers, or else the width."""
    counts = filled.sum().tolist()
    start = max(at for at, count in enumerate(counts) if count >= _IN_STEP * max(counts)) + 1
    before = {vocabulary.meaning(header) for header in headers[:start] if header}
    repeats = [at for at in range(start, len(headers)) if headers[at] and vocabulary.meaning(headers[at]) in before]
    if not repeats or any(counts[at] > max(counts) / 2 for at in repeats):
        return len(headers)
    first = repeats[0]
    while first > start and not headers[first - 1]:
        first -= 1  # the block's own labels
    # One short column under a known header may be the same quantity in another unit, for some of the members.
    return first if len(repeats) > 1 or first < repeats[0] else len(headers)


def _has_text(block: pd.DataFrame) -> bool:
    rows = as_rows(block.dropna(how="all").iloc[:HEAD_ROWS])
    return any(cell is not None and not is_number(cell) for row in rows for cell in row)
