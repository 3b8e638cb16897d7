"""One thing in a table that its author should check."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

from zoo.tables.doubts import SHOWN

# The most serious first.
Kind = Literal["leak", "bad_row", "factor", "unit", "outlier", "repeat", "bending", "known", "series", "constant"]
KINDS: tuple[Kind, ...] = get_args(Kind)
# The kinds that say a number may be wrong.
SLIPS: tuple[Kind, ...] = ("bad_row", "factor", "unit", "outlier")


@dataclass(frozen=True)
class Finding:
    """Something that the table's author should look at.

    Attributes
    ----------
    kind : one of `KINDS`.
    text : what was found and its likely cause, without the rows.
    rows : the file's row numbers, or a DataFrame's labels. Empty if it is about no particular rows.
    columns : the names of the columns whose cells are suspect in those rows.
    twins : the same rows in groups, if each group seems to be one specimen.
    """

    kind: Kind
    text: str
    rows: tuple[Any, ...] = ()
    columns: tuple[str, ...] = ()
    twins: tuple[tuple[Any, ...], ...] = ()

    @property
    def is_slip(self) -> bool:
        """Whether it says that a number may be wrong."""
        return self.kind in SLIPS

    @property
    def is_grave(self) -> bool:
        """Whether it may distort a comparison: a suspect number or input, or tests that are wrongly held apart."""
        return (
            self.is_slip or self.kind == "leak" or (self.kind in ("repeat", "series") and self.columns == ("series",))
        )

    def notes(self) -> dict[Any, str]:
        """Return what to write beside each of its rows."""
        notes = dict.fromkeys(self.rows, self.text)
        for group in self.twins:
            notes |= dict.fromkeys(group, f"{self.text} (rows {_equated(group)})")
        return notes

    def line(self, most: int = SHOWN) -> str:
        """Return the text with its rows, or with the first ``most`` spans or groups of them."""
        if self.twins:
            more = f" and {len(self.twins) - most:,} more" if len(self.twins) > most else ""
            return f"{self.text} (rows {', '.join(map(_equated, self.twins[:most]))}{more})"
        if self.rows:
            return f"{self.text} ({'row' if len(self.rows) == 1 else 'rows'} {_spans(self.rows, most)})"
        return self.text

    def __str__(self) -> str:
        return self.line()


def _equated(rows: Sequence[Any]) -> str:
    return "=".join(map(str, rows[:SHOWN]))


def _spans(rows: Sequence[Any], most: int) -> str:
    """List rows, with those that follow each other as a span: "2–9, 14"."""
    runs: list[list[Any]] = []
    for row in rows:
        if runs and isinstance(row, int) and row - 1 == runs[-1][-1]:
            runs[-1].append(row)
        else:
            runs.append([row])
    text = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most])
    left = sum(len(run) for run in runs[most:])
    return f"{text} and {left:,} more" if left else text


def times(factor: float) -> str:
    """Write a factor to two digits: "2.1 times", "0.23 times" or "1,000 times"."""
    rounded = float(f"{factor:.2g}")
    return f"{rounded:,.0f} times" if rounded >= 10 else f"{rounded:#.2g} times"
