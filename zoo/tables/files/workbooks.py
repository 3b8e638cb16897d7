"""Workbooks as grids."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import pandas as pd

from zoo.errors import InputError
from zoo.tables.files import markup
from zoo.tables.files.formats import TextRun, as_shown, marked
from zoo.tables.files.grid import (
    MAX_CELLS,
    MAX_LINES,
    MAX_UNPACKED,
    Grid,
    Merged,
    Row,
    limit,
    tabulate,
)


def _fill_merged(cells: pd.DataFrame, ranges: Iterable[Merged]) -> pd.DataFrame:
    """Repeat the value of each merged range down its first column."""
    values = cells.to_numpy(object, copy=True)
    for rows, columns in ranges:
        if rows.start in cells.index and columns.start < cells.shape[1]:
            start, end = cells.index.searchsorted([rows.start, rows.stop])
            values[start:end, columns.start] = values[start, columns.start]
    return pd.DataFrame(values, cells.index, dtype=object)


def _numbered(rows: Iterable[list[Any]]) -> Iterator[Row]:
    for number, row in enumerate(rows, 1):
        limit(number, MAX_LINES, "lines")
        yield number, row


def xlsx(content: bytes) -> Iterator[Grid]:
    from openpyxl import load_workbook

    archive = zipfile.ZipFile(io.BytesIO(content))
    limit(sum(member.file_size for member in archive.infolist()), MAX_UNPACKED, "bytes once unpacked")
    for part, kind in (
        ("content.xml", "an OpenDocument file (.ods)"),
        ("xl/workbook.bin", "a binary workbook (.xlsb)"),
    ):
        if part in archive.namelist():
            raise InputError(f"The file is {kind}, whose number formats the zoo cannot read. Save it as .xlsx.")
    book = load_workbook(markup.made_plain(archive) or io.BytesIO(content), read_only=True, data_only=True)
    for sheet in book.worksheets:
        yield _xlsx_grid(sheet, archive)


def _xlsx_grid(sheet: Any, archive: zipfile.ZipFile) -> Grid:
    from openpyxl.utils.escape import unescape

    xml = archive.read(sheet._worksheet_path)
    limit(xml.count(b"</c>"), MAX_CELLS, "cells")
    may_be_struck = "xl/styles.xml" in archive.namelist() and b"strike" in archive.read("xl/styles.xml")
    struck_rows = set()
    unsaved = markup.unsaved_formulas(xml, markup.is_uncalculated(archive))
    placeholders = {(row, column) for column, rows in unsaved.items() for row in rows}

    def shown(cell: Any) -> Any:
        if cell.value is None or (cell.row, cell.column - 1) in placeholders:
            return None
        if may_be_struck and cell.font.strike:
            struck_rows.add(cell.row)
        if isinstance(cell.value, str):
            return unescape(cell.value)  # such as _x000D_, for a carriage return
        return as_shown(cell.value, cell.number_format)

    sheet.reset_dimensions()
    cells = tabulate(_numbered([shown(cell) for cell in row] for row in sheet.iter_rows()), text=False)
    merged = markup.merged_ranges(xml)
    return Grid(
        _fill_merged(cells, merged),
        f"sheet {sheet.title!r}",
        sheet.title,
        hidden=sheet.sheet_state != "visible",
        merged=merged,
        hidden_rows=markup.hidden_rows(xml),
        hidden_columns=markup.hidden_columns(xml),
        struck_rows=struck_rows,
        unsaved=unsaved,
        comments=markup.comments(archive, sheet._worksheet_path),
    )


def xls(content: bytes) -> Iterator[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        yield _xls_grid(book, sheet)


def _xls_grid(book: Any, sheet: Any) -> Grid:
    import xlrd

    struck_rows = set()

    def shown(row: int, column: int) -> Any:
        cell = sheet.cell(row, column)
        style = book.xf_list[cell.xf_index]
        if cell.value != "" and book.font_list[style.font_index].struck_out:
            struck_rows.add(row + 1)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if changes := sheet.rich_text_runlist_map.get((row, column)):
            runs = []
            for (start, index), (end, _) in pairwise([(0, style.font_index), *changes, (len(cell.value), 0)]):
                font = book.font_list[index]
                runs.append(TextRun(cell.value[start:end], font.escapement == 1, font.escapement == 2, font.struck_out))
            return "".join(marked([run for run in runs if run.text]))
        return as_shown(cell.value, book.format_map[style.format_key].format_str)

    rows = ([shown(row, column) for column in range(sheet.ncols)] for row in range(sheet.nrows))
    merged = [Merged(range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells]
    return Grid(
        _fill_merged(tabulate(_numbered(rows), text=False), merged),
        f"sheet {sheet.name!r}",
        sheet.name,
        hidden=sheet.visibility != 0,
        merged=merged,
        hidden_rows={row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden},
        hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
        struck_rows=struck_rows,
        comments={(row + 1, column): note.text for (row, column), note in sheet.cell_note_map.items()},
    )
