"""Delimited text as a grid: its separators and its quotation marks."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zoo.errors import InputError
from zoo.tables.files.encodings import decode
from zoo.tables.files.grid import (
    HEAD_ROWS,
    MAX_COLUMNS,
    MAX_LINES,
    Block,
    Grid,
    Row,
    blocks,
    joined,
    limit,
)
from zoo.tables.files.numbers import is_number
from zoo.tables.layout.names import Vocabulary

_SPACES = " "
_BLOCK = 10_000
# More NUL bytes than this make a file binary, and not damaged text.
_STRAY_NULS = 20
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", "،": "commas", "؛": "semicolons"}
_SEPARATORS |= {"，": "commas", _SPACES: "spaces"}


class _HeaderLine(NamedTuple):
    """The likeliest header under one separator: its score, the number of lines up to its end, and its width."""

    score: int
    end: int
    width: int


def _header_line(lines: list[str], separator: str, vocabulary: Vocabulary) -> _HeaderLine:
    rows = list(_split(lines, separator, 1, strict=False))
    if not rows:
        return _HeaderLine(0, len(lines), 0)
    filled = [at for at, (_, cells) in enumerate(rows) if any(cells)][:HEAD_ROWS] or [0]
    scores = {at: vocabulary.score(rows[at][1][:MAX_COLUMNS]) for at in filled}
    at = max(filled, key=lambda at: scores[at])
    end = rows[at + 1][0] - 1 if at + 1 < len(rows) else len(lines)
    return _HeaderLine(scores[at], end, len(rows[at][1]))


def _rows_of_numbers(lines: list[str], separator: str, width: int) -> int:
    """Count the lines that split into at least ``width`` cells, two of them numbers."""
    rows = _split(lines, separator, 1, strict=False)
    return sum(len(cells) >= width and sum(is_number(cell.strip()) for cell in cells) >= 2 for _, cells in rows)


def _refuse_nul(text: str) -> None:
    if text.count("\0") > _STRAY_NULS or "\0" in text[:8]:
        raise InputError("The file is neither text, a workbook nor Parquet: it has NUL bytes (0x00).")
    if "\0" in text:
        line = len(re.findall(r"\r\n?|\n", text[: text.index("\0")])) + 1
        raise InputError(f"Line {line} has a NUL byte (0x00), which text never has. Remove it, or save the file again.")


def text_grid(content: bytes, encoding: str | None, vocabulary: Vocabulary) -> Grid:
    """Split the header by whatever shows the most known headers, and the rows by whatever makes them as wide."""
    text, encoding = decode(content, encoding, vocabulary.named)
    text = text.lstrip("\ufeff").rstrip("\0")
    _refuse_nul(text)
    limit(max(text.count("\n"), text.count("\r")), MAX_LINES, "lines")
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline=None)
    del text
    head = list(islice(lines, 4 * HEAD_ROWS))

    present = [each for each in _SEPARATORS if each in (",", _SPACES) or any(each in line for line in head)]
    headers = {separator: _header_line(head, separator, vocabulary) for separator in present}
    in_header = max((each for each in headers if each != _SPACES), key=lambda each: headers[each].score)
    if (headers[in_header].score < 2 or headers[in_header].width < 2) and headers[_SPACES].score >= 2:
        in_header = _SPACES
    _, end, width = headers[in_header]
    in_rows = in_header
    if width >= 2 and not _rows_of_numbers(head[end:], in_header, 2):
        in_rows = max((in_header, *present), key=lambda each: _rows_of_numbers(head[end:], each, width))

    rows = chain(blocks(_split(head[:end], in_header, 1)), _body(chain(head[end:], lines), in_rows, end + 1))
    separators = " and ".join(dict.fromkeys([_SEPARATORS[in_header], _SEPARATORS[in_rows]]))
    doubt = "" if encoding.startswith("utf") else "; if words look garbled, give --encoding"
    return Grid(joined(rows, text=True), f"{encoding} text, separated by {separators}{doubt}", exact=in_rows == _SPACES)


def _body(lines: Iterator[str], separator: str, first: int) -> Iterator[Block]:
    """Split lines by Arrow for as long as they are plain and equally wide, and by `_split` from there on."""
    while part := list(islice(lines, _BLOCK)):
        texts = pc.utf8_rtrim(pa.array(part, pa.large_string()), "\n")
        cells, width = pc.split_pattern(texts, separator), part[0].count(separator) + 1
        even = width <= MAX_COLUMNS and pc.all(pc.equal(pc.list_value_length(cells), width)).as_py()
        if len(part) < _BLOCK or separator == _SPACES or not even or pc.any(pc.match_substring(texts, '"')).as_py():
            yield from blocks(_split(chain(part, lines), separator, first))
            return
        columns = [pd.arrays.ArrowStringArray(pc.list_element(cells, index)) for index in range(width)]
        yield list(range(first, first + len(part))), columns
        first += len(part)


def _split(lines: Iterable[str], separator: str, first: int, strict: bool = True) -> Iterator[Row]:
    if separator == _SPACES:
        lines = (line.replace("\t", " ").strip() for line in lines)
    # A quotation mark that stands alone in its cell means "ditto", and opens no quotation.
    ditto = re.compile(rf'(^|(?<=[{separator}])) *" *(?=[{separator}]|$)')
    lines = (ditto.sub("〃", line) if line.count('"') == 1 and line.count(separator) > 2 else line for line in lines)
    reader, start = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for row in reader:
            if strict and row and reader.line_num > start + 21:
                raise csv.Error("a quotation mark is never closed")
            yield first + start, row
            start = reader.line_num
    except csv.Error as error:
        if strict:
            raise InputError(f"Row {first + start} cannot be read: {error}.") from error
