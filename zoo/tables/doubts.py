"""What keeps a file from being read, and the one error that reports all of it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeVar

import pandas as pd

from zoo.errors import InputError
from zoo.options import TableOptions, declared, values_of
from zoo.tables.options import Options
from zoo.utils.shell import command_line

# The most rows or columns that one message lists.
SHOWN = 50
# A fault in more rows than this is said once, with its rows.
_FEW = 3

# What is wrong, by the file's row number.
Faults = dict[int, list[str]]
Result = TypeVar("Result")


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
    lead = (
        "These options are the zoo's best guess"
        if settled
        else "You must correct the file. For the other problems, these options are the zoo's best guess"
    )
    options = given.with_defaults(added)
    message = "\n".join([*lines, *offered(lead, options, given)])
    return (
        TableError(message, doubts, options, as_arguments(options, given)) if settled else TableError(message, doubts)
    )


def offered(lead: str, options: Options, given: Options) -> list[str]:
    """Return the lines that offer what ``options`` add to those that were ``given``, if they add anything."""
    if not (answers := _added(options, given)):
        return []
    return [
        f"{lead}. Check them, and add them to your command:",
        f"  {command_line(as_arguments(options, given))}",
        "In Python: " + ", ".join(f"{name}={value!r}" for name, value in answers.items()),
    ]


def as_arguments(options: Options, given: Options) -> list[str]:
    """Return the same as the words of a command."""
    flags = declared(TableOptions)
    return [word for name, value in _added(options, given).items() for word in flags[name].arguments(value)]


def _added(options: Options, given: Options) -> dict[str, Any]:
    answers, before = values_of(options, TableOptions), values_of(given, TableOptions)
    for name, value in answers.items():
        if isinstance(value, Mapping):
            answers[name] = {key: each for key, each in value.items() if key not in before[name]}
    return {name: value for name, value in answers.items() if value and value != before[name]}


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

    def add(self, other: "Problems") -> None:
        for number, faults in other.faults.items():
            self.faults[number] += faults
        self.remedies += other.remedies
        self.doubts += other.doubts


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


def settled(name: str, attempt: Callable[[Options], Result], options: Options) -> Result:
    """Return what an ``attempt`` to read a table gives, or raise a `TableError` with all of its doubts.

    One doubt hides others: the unit of a column cannot be judged before its meaning. So the table is read again with
    the likeliest answer to each, until none is left or no option helps.
    """
    doubts: list[Doubt] = []
    added = Options()
    while True:
        tried = options.with_defaults(added)
        try:
            result = attempt(tried)
        except UnsettledError as error:
            doubts += [doubt for doubt in error.doubts if not _is_said(doubt, doubts)]
            remedies = [doubt.remedy for doubt in error.doubts if doubt.remedy]
            helpful = [remedy for remedy in remedies if tried.with_defaults(remedy) != tried]
            if not helpful:
                raise refusal(name, doubts, options, added, settled=False) from None
            for remedy in helpful:
                added = added.with_defaults(remedy)
        except InputError as error:
            if not doubts:
                raise
            doubts.append(Doubt(Cause.LAYOUT, str(error)))
            raise refusal(name, doubts, options, added, settled=False) from None
        else:
            if doubts:
                raise refusal(name, doubts, options, added, settled=True)
            return result


def _is_said(doubt: Doubt, earlier: Sequence[Doubt]) -> bool:
    """Whether an earlier attempt reported this. Its list of bad cells holds those of every later one."""
    return any(doubt.text == other.text or doubt.cause is other.cause is Cause.CELLS for other in earlier)


def without_bad_rows(frame: pd.DataFrame, skip: bool, findings: Problems) -> pd.DataFrame:
    """Return the good rows if the bad ones may be skipped, and else stop, as at any doubt that the cells raised."""
    faults, doubts = findings.faults, list(findings.doubts)
    lines = fault_lines(faults)
    if faults and (not skip or len(faults) == len(frame)):
        if len(lines) > SHOWN:
            lines[SHOWN:] = [f"and more, in {len(faults):,} rows in all"]
        # Where most rows are bad, the cause lies in a column or in the layout.
        few = len(faults) <= len(frame) / 2
        skipping = " or leave out their rows with --skip-bad-rows," if few else ""
        lines.append(f"Correct these cells,{skipping} or leave out a column with --column HEADER=ignore.")
        remedy = Options(skip_bad_rows=few and not findings.remedies)
        for each in findings.remedies:
            remedy = remedy.with_defaults(each)
        doubts.append(Doubt(Cause.CELLS, "\n".join(lines), remedy))
    stop_at(doubts)
    if not faults:
        return frame
    findings.row_cautions.append("\n  ".join([f"Skipped {len(faults)} bad row(s):", *lines]))
    return frame.drop(list(faults))
