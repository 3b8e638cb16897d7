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
from zoo.tables.files.grid import Percent, WithUnit
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.names import letter_of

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
    """A workbook's styles: plain, bold, and one for each number format and fill that are asked for together."""

    BOLD = 1
    # Lower numbers are those of the built-in formats, and of the two fills that every workbook has.
    _FIRST_FORMAT = 164
    _FIRST_FILL = 2

    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], int] = {}

    def attribute(self, number_format: str, fill: str) -> str:
        """Return what gives a cell this number format and this RGB colour, either of which may be empty."""
        if not number_format and not fill:
            return ""
        return f' s="{self.BOLD + 1 + self._styles.setdefault((number_format, fill), len(self._styles))}"'

    def xml(self) -> str:
        codes = dict.fromkeys(code for code, _ in self._styles if code)
        colours = dict.fromkeys(colour for _, colour in self._styles if colour)
        ids = {code: at for at, code in enumerate(codes, self._FIRST_FORMAT)}
        fill_ids = {colour: at for at, colour in enumerate(colours, self._FIRST_FILL)}
        formats = "".join(f'<numFmt numFmtId="{at}" formatCode="{_escaped(code)}"/>' for code, at in ids.items())
        fills = "".join(
            f'<fill><patternFill patternType="solid"><fgColor rgb="FF{colour}"/></patternFill></fill>'
            for colour in colours
        )
        style = (
            '<xf numFmtId="{}" fontId="{}" fillId="{}" borderId="0" xfId="0" '
            'applyNumberFormat="1" applyFont="1" applyFill="1"/>'
        )
        styles = [style.format(0, 0, 0), style.format(0, 1, 0)]
        styles += [style.format(ids.get(code, 0), 0, fill_ids.get(colour, 0)) for code, colour in self._styles]
        font = '<sz val="11"/><name val="Calibri"/>'
        return (
            f'<styleSheet {_MAIN}><numFmts count="{len(ids)}">{formats}</numFmts>'
            f'<fonts count="2"><font>{font}</font><font><b/>{font}</font></fonts>'
            f'<fills count="{self._FIRST_FILL + len(colours)}">'
            '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
            f"{fills}</fills>"
            '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
            '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
            f'<cellXfs count="{len(styles)}">{"".join(styles)}</cellXfs>'
            '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
        )


def write_workbook(
    frame: pd.DataFrame, path: Path, report: Callable[[int], None] = lambda done: None, fills: np.ndarray | None = None
) -> None:
    """Write a table under a bold, frozen header, and ``report`` the rows done. No text becomes a formula.

    ``fills`` has the table's shape, and holds each cell's RGB colour, such as "FFF2B3", or "" for none.
    """
    styles = _Styles()
    columns = [_numbers_if_harmless(str(header), column) for header, column in frame.items()]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _FIXED_PARTS.items():
            archive.writestr(name, _DECLARATION + xml)
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(_top([str(header) for header in frame.columns], len(frame)).encode())
            for start in range(0, len(frame), _CHUNK):
                part = [column.iloc[start : start + _CHUNK] for column in columns]
                contents = [_contents(column, styles) for column in part]
                if fills is not None:
                    for at, colours in enumerate(fills[start : start + _CHUNK].T):
                        contents[at] = _coloured(contents[at], part[at], colours, styles)
                sheet.write(_rows(contents, start + 2).encode())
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


def _rows(columns: list[pa.Array], first: int) -> str:
    numbers = pa.array(np.arange(first, first + len(columns[0]))).cast(pa.string())
    cells = [
        _joined(f'<c r="{letter_of(at)}', numbers, '"', contents).fill_null("") for at, contents in enumerate(columns)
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


def _coloured(contents: pa.Array, column: pd.Series, colours: np.ndarray, styles: _Styles) -> pa.Array:
    """Return a column's contents with those cells written again that have a colour, even if they are empty."""
    marked = colours != ""
    cells = column[marked].astype(object).where(column[marked].notna(), None)
    again = [_value(cell, styles, colour) for cell, colour in zip(cells, colours[marked], strict=True)]
    return pc.replace_with_mask(contents, pa.array(marked), pa.array(again, pa.string()))


def _value(cell: Any, styles: _Styles, fill: str = "") -> str | None:
    if cell is None:
        return styles.attribute("", fill) + "/>" if fill else None
    number_format, content = _format_and_content(cell.item() if isinstance(cell, np.generic) else cell)
    return styles.attribute(number_format, fill) + content


def _format_and_content(cell: Any) -> tuple[str, str]:
    match cell:
        case bool():
            return "", f' t="b"><v>{int(cell)}</v></c>'
        case Percent():
            return "0.00%", _number(cell)
        case WithUnit():
            return "General" + "".join(f"\\{sign}" for sign in f" {cell.unit}"), _number(cell)
        case int() if abs(cell) < _LARGEST_WHOLE:
            return "", f"><v>{cell}</v></c>"
        case float() | Decimal() if math.isfinite(cell):
            return "", _number(cell)
        case datetime.datetime(tzinfo=None) if cell > datetime.datetime(1900, 3, 1):
            days = (cell - _DAY_ZERO) / datetime.timedelta(days=1)
            return "yyyy-mm-dd" if days.is_integer() else "yyyy-mm-dd h:mm:ss", _number(days)
        case datetime.time(tzinfo=None):
            seconds = 3600 * cell.hour + 60 * cell.minute + cell.second
            return "h:mm:ss", _number(seconds / 86_400)
    return "", _text(str(cell))


def _number(number: float | Decimal) -> str:
    return f"><v>{float(number)!r}</v></c>"


def _text(text: str) -> str:
    return f' t="inlineStr"><is><t xml:space="preserve">{_escaped(text[:_LONGEST_TEXT])}</t></is></c>'


def _escaped(text: str) -> str:
    return html.escape(_NOT_XML.sub(" ", text))
