"""Lay a table out as lines of text."""

from collections.abc import Iterable, Sequence
from typing import Any

from zoo.utils.text import one_line


def aligned(headers: Sequence[str], rows: Iterable[Sequence[Any]], left: Sequence[int] = (0,)) -> list[str]:
    """Align the columns, to the right unless ``left`` lists them. Nothing is wrapped, so no number is shown in part."""
    body = [[one_line(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(headers, *body, strict=True)]
    rule = ["-" * width for width in widths]
    lines = []
    for row in (headers, rule, *body):
        cells = [cell.ljust(widths[at]) if at in left else cell.rjust(widths[at]) for at, cell in enumerate(row)]
        lines.append("  ".join(cells).rstrip())
    return lines
