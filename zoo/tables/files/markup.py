"""What openpyxl's streaming reader leaves out, taken from a workbook's XML. The limits on size rely on streaming."""

import html
import io
import posixpath
import re
import zipfile

from zoo.tables.files.formats import TextRun, marked
from zoo.tables.files.grid import MAX_COLUMNS, Merged

_HIDES = rb'(?=[^>]* (?:hidden="(?:1|true)"|(?:ht|width)="0(?:\.0*)?"))'
_FONTS = (b'"superscript"', b'"subscript"', b"strike")
# A cell's text, shared or inline; one run of it, as its font and then its text; and any piece of text.
_STRING = re.compile(r"<((?:\w+:)?(?:si|is))>.*?</\1>", re.DOTALL)
_RUN = re.compile(r"(<(?:\w+:)?r>.*?<(?:\w+:)?t(?: [^>]*)?>)([^<]*)", re.DOTALL)
_TEXT = re.compile(r"<(?:\w+:)?t(?: [^>]*)?>([^<]*)")
_STRUCK = re.compile(r'<(?:\w+:)?strike(?: val="(?:1|true)")?\s*/?>')
# A formula with no value after it. One whose result is empty text has t="str".
_UNSAVED = re.compile(
    rb'<c(?![^>]* t="str")[^>]* r="([A-Z]+)(\d+)"[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>'
)
# A formula with its value.
_SAVED = re.compile(rb'<c[^>]* r="([A-Z]+)(\d+)"[^>]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)<v>([^<]+)</v>')
# Strict Open XML differs from the usual kind in its namespaces alone.
_STRICT = re.compile(r"http://purl\.oclc\.org/ooxml/(\w+)/")


def _position(letters: bytes) -> int:
    from openpyxl.utils import column_index_from_string

    return int(column_index_from_string(letters.decode())) - 1


def merged_ranges(xml: bytes) -> list[Merged]:
    return [
        Merged(range(int(top), int(bottom) + 1), range(_position(left), _position(right) + 1))
        for left, top, right, bottom in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"', xml)
    ]


def hidden_rows(xml: bytes) -> set[int]:
    return set(map(int, re.findall(rb"<(?:\w+:)?row" + _HIDES + rb'[^>]*? r="(\d+)"', xml)))


def hidden_columns(xml: bytes) -> set[int]:
    spans = re.findall(rb"<(?:\w+:)?col" + _HIDES + rb'(?=[^>]* min="(\d+)")[^>]* max="(\d+)"', xml)
    return {at for first, last in spans for at in range(int(first) - 1, min(int(last), MAX_COLUMNS))}


def is_uncalculated(archive: zipfile.ZipFile) -> bool:
    """Whether a workbook asks to be calculated when it is opened, as one that a script wrote does."""
    book = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    return re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None


def unsaved_formulas(xml: bytes, uncalculated: bool) -> dict[int, list[int]]:
    """Return the row numbers of the formulas that have no value, by column.

    In an ``uncalculated`` workbook, 0 stands for none, unless the script gave the column's other formulas their values.
    """
    found: dict[int, list[int]] = {}
    if b"<f" in xml:
        saved = _SAVED.findall(xml) if uncalculated else []
        calculated = {letters for letters, _, value in saved if value != b"0"}
        zeros = [(letters, row) for letters, row, _ in saved if letters not in calculated]
        for letters, row in (*_UNSAVED.findall(xml), *zeros):
            found.setdefault(_position(letters), []).append(int(row))
    return found


def comments(archive: zipfile.ZipFile, sheet_path: str) -> dict[tuple[int, int], str]:
    """Return the notes that are attached to a sheet's cells, by row number and column."""
    folder, name = posixpath.split(sheet_path)
    relations = f"{folder}/_rels/{name}.rels"
    if relations not in archive.namelist():
        return {}
    found = {}
    for target in re.findall(r'Target="([^"]*comment[^"/]*\.xml)"', archive.read(relations).decode(errors="replace")):
        path = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        xml = archive.read(path) if path in archive.namelist() else b""
        for letters, row, body in re.findall(rb'<comment [^>]*?ref="([A-Z]+)(\d+)"(.*?)</comment>', xml, re.DOTALL):
            found[int(row), _position(letters)] = html.unescape("".join(_TEXT.findall(body.decode(errors="replace"))))
    return found


def made_plain(archive: zipfile.ZipFile) -> io.BytesIO | None:
    """Return a copy that openpyxl reads rightly, or None if it needs none.

    Raised, lowered and struck-out text shows in its characters, and Strict Open XML has the usual namespaces.
    """
    changed = {}
    for name in [name for name in archive.namelist() if name.endswith((".xml", ".rels"))]:
        xml = archive.read(name)
        has_fonts = "styles" not in name and any(font in xml for font in _FONTS)
        if has_fonts or b"purl.oclc.org/ooxml" in xml[:2000]:
            text = _STRICT.sub(r"http://schemas.openxmlformats.org/\1/2006/", xml.decode(errors="replace"))
            changed[name] = (_STRING.sub(_marked_string, text) if has_fonts else text).encode()
    if not changed:
        return None
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as rewritten:
        for name in archive.namelist():
            rewritten.writestr(name, changed.get(name) or archive.read(name))
    return copy


def _marked_string(string: re.Match[str]) -> str:
    runs = [
        TextRun(html.unescape(text), '"superscript"' in font, '"subscript"' in font, bool(_STRUCK.search(font)))
        for font, text in _RUN.findall(string[0])
    ]
    texts = iter(marked(runs))
    return _RUN.sub(lambda run: run[1] + html.escape(next(texts), quote=False), string[0])
