"""Workbooks and Parquet files as grids."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import pandas as pd

from zoo.tables import sheets
from zoo.tables.formats import as_shown, raised
from zoo.tables.sheets import Grid, Row, limit, tabulate

HIDDEN, STRUCK, COLUMNS = "hidden", "struck through", "columns"
_RUN = re.compile(rb'(<(?:\w+:)?vertAlign val="superscript"\s*/>.*?<(?:\w+:)?t(?: [^>]*)?>)([^<]*)', re.DOTALL)
_HIDES = rb'(?=[^>]* (?:hidden="(?:1|true)"|(?:ht|width)="0(?:\.0*)?"))'


def _fill_merged(cells: pd.DataFrame, ranges: Iterable[tuple[int, int, int]]) -> pd.DataFrame:
    """Repeat the value of each merged range (first row, last row, column index) down its column."""
    values = cells.to_numpy(object, copy=True)
    for first, last, column in ranges:
        if first in cells.index and column < cells.shape[1]:
            start, end = cells.index.searchsorted([first, last + 1])
            values[start:end, column] = values[start, column]
    return pd.DataFrame(values, cells.index, dtype=object)


def _numbered(rows: Iterable[list[Any]]) -> Iterator[Row]:
    for number, row in enumerate(rows, 1):
        limit(number, 4 * sheets.MAX_ROWS, "lines")
        yield number, row


def _with_superscripts(archive: zipfile.ZipFile) -> io.BytesIO | None:
    """Return a copy whose superscript is in the characters, if there is any: the streaming reader drops its format."""
    texts = {name: archive.read(name) for name in archive.namelist()}
    if not any(b'"superscript"' in xml and _RUN.search(xml) for name, xml in texts.items() if "styles" not in name):
        return None
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as rewritten:
        for name, xml in texts.items():
            marked = name.endswith(".xml") and "styles" not in name
            rewritten.writestr(name, _RUN.sub(lambda run: run[1] + _raised_xml(run[2]), xml) if marked else xml)
    return copy


def _raised_xml(text: bytes) -> bytes:
    return text if b"&" in text else raised(text.decode()).encode()


def xlsx(content: bytes) -> Iterator[Grid]:
    from openpyxl import load_workbook
    from openpyxl.utils import column_index_from_string

    archive = zipfile.ZipFile(io.BytesIO(content))
    limit(sum(member.file_size for member in archive.infolist()), sheets.MAX_UNPACKED, "bytes once unpacked")
    book = load_workbook(_with_superscripts(archive) or io.BytesIO(content), read_only=True, data_only=True)
    strikes = b"strike" in archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else False
    for sheet in book.worksheets:
        # The streaming reader, which the limits rely on, reports neither merged nor hidden cells.
        xml = archive.read(sheet._worksheet_path)
        limit(xml.count(b"</c>"), sheets.MAX_CELLS, "cells")
        merged = re.findall(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"', xml)
        spans = re.findall(rb"<(?:\w+:)?col" + _HIDES + rb'(?=[^>]* min="(\d+)")[^>]* max="(\d+)"', xml)
        unseen = {
            HIDDEN: set(map(int, re.findall(rb"<(?:\w+:)?row" + _HIDES + rb'[^>]*? r="(\d+)"', xml))),
            COLUMNS: {at for low, high in spans for at in range(int(low) - 1, min(int(high), sheets.MAX_COLUMNS))},
            STRUCK: set(),
        }

        def shown(cell: Any, struck: set[int] = unseen[STRUCK]) -> Any:
            if strikes and cell.value is not None and cell.font.strike:
                struck.add(cell.row)
            return None if cell.value is None else as_shown(cell.value, cell.number_format)

        sheet.reset_dimensions()
        cells = tabulate(_numbered([shown(cell) for cell in row] for row in sheet.iter_rows()), text=False)
        ranges = [(int(first), int(last), column_index_from_string(name.decode()) - 1) for name, first, last in merged]
        title, hidden = sheet.title, sheet.sheet_state != "visible"
        yield Grid(_fill_merged(cells, ranges), f"sheet {title!r}", title, hidden, unseen=unseen)


def xls(content: bytes) -> Iterator[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def shown(sheet: Any, row: int, column: int, struck: set[int]) -> Any:
        cell = sheet.cell(row, column)
        style = book.xf_list[cell.xf_index]
        if cell.value != "" and book.font_list[style.font_index].struck_out:
            struck.add(row + 1)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN):
            return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else bool(cell.value)
        if runs := sheet.rich_text_runlist_map.get((row, column)):
            pieces = pairwise([(0, style.font_index), *runs, (len(cell.value), 0)])
            texts = [(cell.value[start:end], book.font_list[font].escapement) for (start, font), (end, _) in pieces]
            return "".join(raised(text) if escapement == 1 else text for text, escapement in texts)
        return as_shown(cell.value, book.format_map[style.format_key].format_str)

    for sheet in book.sheets():
        unseen = {
            HIDDEN: {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden},
            COLUMNS: {column for column, about in sheet.colinfo_map.items() if about.hidden},
            STRUCK: set(),
        }
        rows = ([shown(sheet, row, at, unseen[STRUCK]) for at in range(sheet.ncols)] for row in range(sheet.nrows))
        ranges = [(first + 1, end, column) for first, end, column, _ in sheet.merged_cells]
        cells = _fill_merged(tabulate(_numbered(rows), text=False), ranges)
        yield Grid(cells, f"sheet {sheet.name!r}", sheet.name, sheet.visibility != 0, unseen=unseen)


def parquet(content: bytes) -> Iterator[Grid]:
    from pyarrow.parquet import ParquetFile

    file = ParquetFile(io.BytesIO(content))
    about = file.metadata
    limit(about.num_rows, sheets.MAX_ROWS, "rows")
    limit(about.num_rows * about.num_columns, sheets.MAX_CELLS, "cells")
    unpacked = sum(about.row_group(index).total_byte_size for index in range(about.num_row_groups))
    limit(unpacked, sheets.MAX_UNPACKED, "bytes once unpacked")
    columns = {name: cells for name, cells in file.read().to_pydict().items() if not name.startswith("__index_level")}
    body = ([None if cell != cell else cell for cell in row] for row in zip(*columns.values(), strict=True))
    yield Grid(tabulate([(0, list(columns)), *enumerate(body, 1)], text=False), "Parquet")
