"""The headers by which a table is recognised among titles and notes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from zoo.quantities.table import TEXT_COLUMNS
from zoo.tables.cells import is_blank, is_number
from zoo.tables.headers import fold, read_header
from zoo.tables.naming import columns_called, split_unit

# In a custom table any text may be a header, and one that the user has named outweighs all the others.
_NAMED_WEIGHT = 1000


@dataclass(frozen=True)
class Vocabulary:
    """The headers that the user has ``named``, and the field's usual ones if the table has a family."""

    named: Sequence[str]
    has_family: bool
    series: str | None = None

    def knows(self, text: str) -> bool:
        if self.has_family and read_header(text).known:
            return True
        return any(columns_called(key, [text], letters=False) for key in self.named)

    def meaning(self, text: str) -> str:
        """Return what a header stands for, so that two spellings of one column compare equal."""
        header = read_header(text)
        ours = (header.name or header.ambiguity) if self.has_family else None
        return ours or fold(split_unit(text)[0])

    def score(self, row: Sequence[Any]) -> int:
        """Return how much a row looks like the header: its number of different known headers."""
        texts = {" ".join(cell.split()) for cell in row if isinstance(cell, str) and not is_number(cell.strip())} - {""}
        known = sum(map(self.knows, texts))
        return known if self.has_family else _NAMED_WEIGHT * known + len(texts)

    def numeric(self, headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
        """Return the positions of the columns in which members have numbers, given the first ``rows`` of the table."""
        series = columns_called(self.series, headers) if self.series else []
        positions = [at for at, text in enumerate(headers) if text and at not in series]
        if self.has_family:
            named = {at for key in self.named for at in columns_called(key, headers)}
            known = [at for at in positions if at in named or self.knows(headers[at])]
            return [at for at in known if read_header(headers[at]).name not in TEXT_COLUMNS]
        members = [row for row in rows if any(is_number(row[at]) for at in positions)]
        filled = {at: [row[at] for row in members if not is_blank(row[at])] for at in positions}
        return [at for at in positions if sum(map(is_number, filled[at])) > len(filled[at]) / 2]
