"""Printing: results to standard output, and everything else to standard error."""

import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from zoo.errors import shown
from zoo.utils.text import aligned

if TYPE_CHECKING:
    from zoo.tables.reading import Reading


def say(*lines: str) -> None:
    """Tell the user something that is not the result."""
    for line in lines:
        print(line, file=sys.stderr)


def wrapped(text: str) -> str:
    """Break a paragraph into lines of at most 120 columns."""
    return textwrap.fill(text, 120, subsequent_indent="  ", break_on_hyphens=False)


def say_reading(reading: "Reading", verbose: bool = False) -> None:
    say(*shown(reading.account, verbose), *(f"Warning: {caution}" for caution in reading.cautions))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[Any]], left: Sequence[int] = (0,)) -> None:
    """Print aligned columns. Nothing is wrapped or cut, so that no number is ever shown in part."""
    print(*aligned(headers, rows, left), sep="\n")


def print_skipped(skipped: dict[str, Any]) -> None:
    """Name the models that lack columns, those that lack the same ones together."""
    groups: dict[str, list[str]] = {}
    for name, missing in skipped.items():
        groups.setdefault(", ".join(missing), []).append(name)
    for missing, names in groups.items():
        print(wrapped(f"Skipped for lack of {missing}: {', '.join(names)}"))
