"""Write a table as a workbook of one sheet."""

import datetime
import math
import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zoo.quantities.table import TEXT_COLUMNS
from zoo.tables.files.grid import Percent, WithUnit, as_rows
from zoo.tables.layout.headers import read_header

# Rows turned into Python's objects at a time, which bounds the memory.
_CHUNK = 10_000
# A spreadsheet keeps 15 digits.
_LARGEST_WHOLE = 10**15
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_workbook(
    frame: pd.DataFrame, path: Path, report: Callable[[int], None] = lambda done: None, fills: np.ndarray | None = None
) -> None:
    """Write a table under a bold, frozen header, and ``report`` the rows done. No text becomes a formula.

    ``fills`` has the table's shape, and holds each cell's RGB colour, such as "FFF2B3", or "" for none.
    """
    import xlsxwriter

    columns = [_numbers_if_harmless(str(header), column) for header, column in frame.items()]
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet, bold = book.add_worksheet("Sheet"), book.add_format({"bold": True})

        @cache
        def style(number_format: str, fill: str) -> Any:
            properties = {"num_format": number_format, "bg_color": fill and f"#{fill}"}
            return book.add_format({key: value for key, value in properties.items() if value})

        sheet.freeze_panes(1, 0)
        for at, header in enumerate(map(str, frame.columns)):
            sheet.set_column(at, at, min(max(len(header) + 3, 10), 40))
            _write_text(sheet, 0, at, header, bold)
        for start in range(0, len(frame), _CHUNK):
            part = pd.DataFrame({at: column.array[start : start + _CHUNK] for at, column in enumerate(columns)})
            for row, cells in enumerate(as_rows(part.astype(object)), start):
                for at, cell in enumerate(cells):
                    value, number_format = _as_stored(cell)
                    fill = "" if fills is None else fills[row, at]
                    look = style(number_format, fill) if number_format or fill else None
                    if isinstance(value, str) and value:
                        _write_text(sheet, row + 1, at, value, look)
                    else:
                        sheet.write(row + 1, at, value, look)
            report(start + len(part))


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    text = _NOT_XML.sub(" ", text)
    # XlsxWriter would take text between these tags for its own markup.
    sheet.write_string(row, column, f"{text} " if text.startswith("<r>") else text, look)


def _as_stored(cell: Any) -> tuple[Any, str]:
    """Return a cell's value and number format. What a spreadsheet cannot hold becomes text."""
    match cell.item() if isinstance(cell, np.generic) else cell:
        case (None | bool() | str()) as value:
            return value, ""
        case Percent():
            return float(cell), "0.00%"
        case WithUnit():
            return float(cell), "General" + "".join(f"\\{sign}" for sign in f" {cell.unit}")
        case int() if abs(cell) < _LARGEST_WHOLE:
            return int(cell), ""
        case float() | Decimal() if math.isfinite(cell):
            return float(cell), ""
        case datetime.datetime(tzinfo=None) if cell > datetime.datetime(1900, 3, 1):
            return cell, "yyyy-mm-dd" if cell.time() == datetime.time() else "yyyy-mm-dd h:mm:ss"
        case datetime.time(tzinfo=None):
            return cell, "h:mm:ss"
    return str(cell), ""


def _numbers_if_harmless(header: str, column: pd.Series) -> pd.Series:
    """Return a column of text as numbers, if it is one of our quantities or they show just what was typed.

    So a depth of 500.0 becomes a number, while a revision 1.10, a mix 1E5 and a barcode of 20 digits stay text.
    """
    if not isinstance(column.dtype, pd.StringDtype):
        return column
    meaning = read_header(header)
    is_quantity = meaning.known and meaning.name not in TEXT_COLUMNS
    decimals = r"(\.[0-9]+)?" if is_quantity else r"(\.[0-9]*[1-9])?"
    is_number = column.str.fullmatch(rf"-?(0|[1-9][0-9]{{0,14}}){decimals}").fillna(False).astype(bool)
    if not is_quantity:
        is_number &= (column.str.len() <= 16).fillna(False).astype(bool)
    numbers = column.where(is_number).astype(float)
    if is_number.equals(column.notna()):
        return numbers
    return numbers.astype(object).where(is_number, column.astype(object)) if is_quantity else column
