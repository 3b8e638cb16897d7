"""What keeps a file from being read, and the one error that reports all of it."""

import shlex
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from zoo.errors import InputError
from zoo.options import TableOptions, declared, values_of
from zoo.tables.options import Options

# The most rows or columns that one message lists.
SHOWN = 50
# A fault in more rows than this is said once, with its rows.
_FEW = 3

# What is wrong, by the file's row number.
Faults = dict[int, list[str]]


class Cause(Enum):
    """The headings under which doubts are reported, in this order."""

    LAYOUT = "The table"
    COLUMNS = "Columns"
    UNITS = "Units"
    SERIES = "Series"
    CELLS = "Bad cells"


@dataclass(frozen=True)
class Doubt:
    """Something that the file leaves open. ``remedy`` settles it by the likeliest reading, if any option can."""

    cause: Cause
    text: str
    remedy: Options | None = None


class UnsettledError(Exception):
    """The doubts of one attempt to read a file. The reader applies their remedies, and tries again to find the rest."""

    def __init__(self, doubts: Sequence[Doubt]) -> None:
        super().__init__("\n".join(doubt.text for doubt in doubts))
        self.doubts = list(doubts)


def stop_at(doubts: Iterable[Doubt]) -> None:
    """End this attempt if there are any doubts."""
    if doubts := list(doubts):
        raise UnsettledError(doubts)


class TableError(InputError):
    """A file that cannot be read without a guess or a correction.

    Attributes
    ----------
    doubts : list of Doubt
        Each problem, with its ``cause`` and its ``text``.
    options : Options or None
        The user's options, plus the reader's best guess at those that solve every problem. The file can be read with
        them. None if the file itself must be corrected.
    arguments : list of str
        What to add to the user's command to give those options, unquoted. Empty if there are none.
    """

    def __init__(
        self, message: str, doubts: Sequence[Doubt] = (), options: Options | None = None, arguments: Sequence[str] = ()
    ) -> None:
        super().__init__(message)
        self.doubts, self.options, self.arguments = list(doubts), options, list(arguments)


def refusal(name: str, doubts: Sequence[Doubt], given: Options, added: Options, settled: bool) -> TableError:
    """Return the error for a file's doubts. With the ``added`` options it can be read, if they are ``settled``."""
    lines = [f"{name} cannot be read as it is."]
    for cause in Cause:
        if texts := [doubt.text for doubt in doubts if doubt.cause is cause]:
            lines.append(f"{cause.value}:")
            lines += [f"  {line}" for text in texts for line in text.splitlines()]
    options = declared(TableOptions)
    answers = {name: value for name, value in values_of(added, TableOptions).items() if value}
    arguments = [word for name, value in answers.items() for word in options[name].arguments(value)]
    if arguments:
        lead = (
            "These options are the zoo's best guess"
            if settled
            else "You must correct the file. For the other problems, these options are the zoo's best guess"
        )
        lines += [
            f"{lead}. Check them, and add them to your command:",
            f"  {shlex.join(arguments)}",
            "In Python: " + ", ".join(f"{name}={value!r}" for name, value in answers.items()),
        ]
    if not settled:
        return TableError("\n".join(lines), doubts)
    return TableError("\n".join(lines), doubts, given.with_defaults(added), arguments)


@dataclass
class Problems:
    """What the cells showed.

    Attributes
    ----------
    faults : what refuses a row, unless bad rows are skipped.
    remedies : options that clear many faults at once, and so are likelier than skipping their rows.
    doubts : what refuses the file, even if bad rows are skipped.
    cautions : what is only said.
    row_cautions : the same, about rows that were skipped or have strange values.
    """

    faults: Faults = field(default_factory=lambda: defaultdict(list))
    remedies: list[Options] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    row_cautions: list[str] = field(default_factory=list)

    def refuse(self, rows: Iterable[Any], fault: str) -> None:
        for number in rows:
            self.faults[int(number)].append(fault)


def fault_lines(faults: Faults) -> list[str]:
    """Return a line for each fault that many rows share, and then one for each row with other faults."""
    rows_with: dict[str, list[int]] = defaultdict(list)
    for number, texts in sorted(faults.items()):
        for text in texts:
            rows_with[text].append(number)
    lines = [f"rows {listed(rows)}: {text}" for text, rows in rows_with.items() if len(rows) > _FEW]
    for number, texts in sorted(faults.items()):
        if rare := [text for text in texts if len(rows_with[text]) <= _FEW]:
            lines.append(f"row {number}: {'; '.join(rare)}")
    return lines


def listed(items: Iterable[Any]) -> str:
    items = list(items)
    more = f" and {len(items) - SHOWN:,} more" if len(items) > SHOWN else ""
    return ", ".join(map(str, items[:SHOWN])) + more


def rows_named(numbers: Iterable[Any]) -> str:
    numbers = list(numbers)
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(numbers)}"
