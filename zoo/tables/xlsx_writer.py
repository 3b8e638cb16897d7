"""Write a table as a workbook of one sheet.

Arrow joins the sheet's XML a column at a time. openpyxl and XlsxWriter make a Python call for each cell, which takes
several times as long as all the rest of a prediction.
"""

import datetime
import html
import math
import re
import zipfile
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zoo.quantities.table import TEXT_COLUMNS
from zoo.tables.headers import read_header
from zoo.tables.naming import letter_of
from zoo.tables.sheets import Percent, WithUnit

# Rows turned into XML at a time, which bounds the memory.
_CHUNK = 10_000
_LONGEST_TEXT = 32_767
# A spreadsheet keeps 15 digits.
_LARGEST_WHOLE = 10**15
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DAY_ZERO = datetime.datetime(1899, 12, 30)

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FIXED_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>'
    f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPES}.sheet.main+xml"/>'
    f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPES}.worksheet+xml"/>'
    f'<Override PartName="/xl/styles.xml" ContentType="{_TYPES}.styles+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
    "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/>'
    f'<Relationship Id="rId2" Type="{_RELATIONS}/styles" Target="styles.xml"/></Relationships>',
    "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
    '<sheets><sheet name="Sheet" sheetId="1" r:id="rId1"/></sheets></workbook>',
}


class _Styles:
    """A workbook's styles: plain, bold, and one for each number format that is asked for."""

    BOLD = 1
    # Lower numbers are those of the built-in formats.
    _FIRST_FORMAT = 164

    def __init__(self) -> None:
        self._formats: dict[str, int] = {}

    def with_format(self, number_format: str) -> int:
        return self.BOLD + 1 + self._formats.setdefault(number_format, len(self._formats))

    def xml(self) -> str:
        ids = {code: self._FIRST_FORMAT + index for code, index in self._formats.items()}
        formats = "".join(f'<numFmt numFmtId="{at}" formatCode="{_escaped(code)}"/>' for code, at in ids.items())
        style = '<xf numFmtId="{}" fontId="{}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>'
        styles = [style.format(0, 0), style.format(0, 1), *(style.format(at, 0) for at in ids.values())]
        font = '<sz val="11"/><name val="Calibri"/>'
        return (
            f'<styleSheet {_MAIN}><numFmts count="{len(ids)}">{formats}</numFmts>'
            f'<fonts count="2"><font>{font}</font><font><b/>{font}</font></fonts><fills count="2">'
            '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
            '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
            '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
            f'<cellXfs count="{len(styles)}">{"".join(styles)}</cellXfs>'
            '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
        )


def write_workbook(frame: pd.DataFrame, path: Path, report: Callable[[int], None]) -> None:
    """Write a table under a bold, frozen header, and ``report`` the rows done. No text becomes a formula."""
    styles = _Styles()
    columns = [_numbers_if_harmless(str(header), column) for header, column in frame.items()]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _FIXED_PARTS.items():
            archive.writestr(name, _DECLARATION + xml)
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(_top([str(header) for header in frame.columns], len(frame)).encode())
            for start in range(0, len(frame), _CHUNK):
                part = [column.iloc[start : start + _CHUNK] for column in columns]
                sheet.write(_rows(part, start + 2, styles).encode())
                report(min(start + _CHUNK, len(frame)))
            sheet.write(b"</sheetData></worksheet>")
        archive.writestr("xl/styles.xml", _DECLARATION + styles.xml())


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


def _top(headers: list[str], rows: int) -> str:
    """Return the sheet's XML up to the end of its header row."""
    widths = cells = ""
    for at, header in enumerate(headers):
        widths += f'<col min="{at + 1}" max="{at + 1}" width="{min(max(len(header) + 3, 10), 40)}" customWidth="1"/>'
        cells += f'<c r="{letter_of(at)}1" s="{_Styles.BOLD}"{_text(header)}'
    return (
        f'{_DECLARATION}<worksheet {_MAIN}><dimension ref="A1:{letter_of(len(headers) - 1)}{rows + 1}"/>'
        '<sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols>{widths}</cols><sheetData><row r="1">{cells}</row>'
    )


def _rows(columns: list[pd.Series], first: int, styles: _Styles) -> str:
    numbers = pa.array(np.arange(first, first + len(columns[0]))).cast(pa.string())
    cells = [
        _joined(f'<c r="{letter_of(at)}', numbers, '"', _contents(column, styles)).fill_null("")
        for at, column in enumerate(columns)
    ]
    return "".join(_joined('<row r="', numbers, '">', *cells, "</row>").to_pylist())


def _joined(*parts: Any) -> pa.Array:
    """Join texts row by row. A row in which one is missing is missing."""
    return pc.binary_join_element_wise(*parts, "")


def _contents(column: pd.Series, styles: _Styles) -> pa.Array:
    """Return what follows each cell's address in the XML, or null for an empty cell."""
    if column.dtype.kind in "fiu" and not (column.astype(float).abs() >= _LARGEST_WHOLE).any():
        return _joined("><v>", pa.array(column.array, from_pandas=True).cast(pa.string()), "</v></c>")
    cells = column.astype(object).where(column.notna(), None).tolist()
    texts = {cell: _text(cell) for cell in {cell for cell in cells if isinstance(cell, str) and cell}}
    return pa.array([texts.get(cell) if isinstance(cell, str) else _value(cell, styles) for cell in cells], pa.string())


def _value(cell: Any, styles: _Styles) -> str | None:
    cell = cell.item() if isinstance(cell, np.generic) else cell
    match cell:
        case None:
            return None
        case bool():
            return f' t="b"><v>{int(cell)}</v></c>'
        case Percent():
            return _formatted(cell, styles.with_format("0.00%"))
        case WithUnit():
            return _formatted(cell, styles.with_format("General" + "".join(f"\\{sign}" for sign in f" {cell.unit}")))
        case int() if abs(cell) < _LARGEST_WHOLE:
            return f"><v>{cell}</v></c>"
        case float() | Decimal() if math.isfinite(cell):
            return f"><v>{float(cell)!r}</v></c>"
        case datetime.datetime(tzinfo=None) if cell > datetime.datetime(1900, 3, 1):
            days = (cell - _DAY_ZERO) / datetime.timedelta(days=1)
            return _formatted(days, styles.with_format("yyyy-mm-dd" if days.is_integer() else "yyyy-mm-dd h:mm:ss"))
        case datetime.time(tzinfo=None):
            seconds = 3600 * cell.hour + 60 * cell.minute + cell.second
            return _formatted(seconds / 86_400, styles.with_format("h:mm:ss"))
    return _text(str(cell))


def _formatted(number: float, style: int) -> str:
    return f' s="{style}"><v>{float(number)!r}</v></c>'


def _text(text: str) -> str:
    return f' t="inlineStr"><is><t xml:space="preserve">{_escaped(text[:_LONGEST_TEXT])}</t></is></c>'


def _escaped(text: str) -> str:
    return html.escape(_NOT_XML.sub(" ", text))
