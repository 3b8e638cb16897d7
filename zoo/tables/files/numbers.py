"""Read a cell as a number, whatever its decimal mark."""

import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zoo.quantities.units import find_unit
from zoo.tables.files.formats import STROKE
from zoo.tables.files.grid import HEAD_ROWS, TEXT, Percent, WithUnit, as_list, only_text

_NUMBER = re.compile(r"([+-]?(?:\d{1,3}(?:[ '’]\d{3})+|\d|[.,]\d)[\d.,]*)([eE][+-]?\d+)?\s*(.*)", re.ASCII)
_BLANKS = {"-", "--", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "?", "#n/a"}
# Other scripts' signs within a number. The Arabic thousands mark becomes an apostrophe.
_SIGNS = {
    "٫": ".",
    "．": ".",
    "٬": "'",
    "，": ",",
    "،": ",",
    "−": "-",
    "–": "-",
    "－": "-",
    "＋": "+",
    "٪": "%",
    "％": "%",
}
# Whole numbers, those whose mark may separate thousands, and those whose point or comma can only be decimal.
_SHAPES = (
    r"-?([0-9]+|[1-9][0-9]{0,2}[.,][0-9]{3})",
    *(rf"-?([0-9]+{mark}([0-9]{{1,2}}|[0-9]{{4,}})|(0|[0-9]{{4,}}){mark}[0-9]+)" for mark in (r"\.", ",")),
)
_ARABIC_POINT = "٫"
_MARKS = "*†‡§"


class UnclearMarkError(ValueError):
    """A comma or a point that could mark decimals or thousands."""


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.lower() in _BLANKS)


def with_ascii_digits(text: str) -> str:
    """Rewrite every script's decimal digits. Superscripts, fractions and circled numbers are none, and stay."""
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)


@lru_cache(maxsize=65_536)
def _split(text: str) -> tuple[str, str, str | None] | None:
    """Return the digits, the exponent and the unit of text that is a number."""
    if not text.isascii():
        signs = (
            " " if sign.isspace() else _SIGNS.get(sign, sign) for sign in text if unicodedata.category(sign) != "Cf"
        )
        text = re.sub(r"(?<=\d)·(?=\d+$)", ".", with_ascii_digits("".join(signs)))
    match = _NUMBER.fullmatch(text.removeprefix("'")) if len(text) < 60 else None
    if match is None:
        return None
    digits, exponent, rest = match.groups("")
    unit = find_unit(rest)
    if rest and (_is_mark(rest) or unit in (None, "-", "fraction")):
        return None
    return re.sub("[ '’]", "", digits), exponent, unit


def _is_mark(text: str) -> bool:
    return text[0] in _MARKS or unicodedata.decomposition(text[0]).startswith(("<super>", "<sub>", "<circle>"))


def plain_numbers(column: pd.Series, mark: str | None) -> np.ndarray:
    """Return, in one sweep, the cells that are bare numbers beyond doubt. The rest are NaN, and need `read_number`."""
    if column.dtype != TEXT:
        bare = column if column.dtype.kind in "fi" else [x if type(x) in (int, float) else np.nan for x in column]
        values = np.array(bare, float)
        return np.where(np.isfinite(values), values, np.nan)
    fraction = {".": r"(\.[0-9]{1,25})?", ",": "(,[0-9]{1,25})?"}.get(mark or "", "")
    plain = column.where(column.str.fullmatch(rf"-?[0-9]{{1,15}}{fraction}").fillna(False))
    plain = plain.str.replace(",", ".") if mark == "," else plain
    return plain.astype("float64[pyarrow]").to_numpy(float, na_value=np.nan)


def has_numbers(columns: Iterable[pd.Series], rows: int) -> np.ndarray:
    """Mark the rows that have a number in any of the columns."""
    found = np.zeros(rows, bool)
    for column in columns:
        found[~found] = ~np.isnan(plain_numbers(column[~found], "."))
        if (~found).sum() > HEAD_ROWS:
            found[~found] = ~np.isnan(plain_numbers(column[~found], ","))
        found[~found] = [is_number(cell) for cell in as_list(column[~found])]
    return found


def _is_numeric(cell: Any) -> bool:
    return isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool)


def is_number(cell: Any) -> bool:
    return _split(cell) is not None if isinstance(cell, str) else _is_numeric(cell)


def _grouped(digits: str, mark: str) -> bool:
    """Whether ``mark`` could be separating thousands."""
    return bool(re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+", digits))


def _own_mark(digits: str) -> str | None:
    """Return the decimal mark that the digits show beyond doubt."""
    point, comma = digits.rfind("."), digits.rfind(",")
    mark, other = (".", ",") if point > comma else (",", ".")
    if point == comma:
        return None
    if digits.count(mark) > 1:
        return other if _grouped(digits, mark) else None
    return None if _grouped(digits, mark) else mark


def decimal_mark(columns: Iterable[pd.Series]) -> str | None:
    """Return the decimal mark that the cells show, "both" if they mix them, or None if they show none."""
    marks: set[str | None] = set()
    for column in columns:
        cells = pa.array(only_text(column).array).drop_null().unique()
        for shape in _SHAPES:  # one cell of each common shape speaks for all of that shape
            fits = pc.match_substring_regex(cells, f"^(?:{shape})$")
            cells = pa.concat_arrays([cells.filter(pc.invert(fits)), cells.filter(fits)[:1]])
        for text in cells.to_pylist():
            if parts := _split(text):
                marks.add("." if _ARABIC_POINT in text else _own_mark(parts[0]))
    marks.discard(None)
    return "both" if len(marks) > 1 else next(iter(marks), None)


def groupable(cells: pd.Series) -> pd.Series:
    """Return a column's numbers such as 1.200, whose mark may separate thousands, unless another denies that."""
    for part in (cells.iloc[:HEAD_ROWS], cells):  # the first rows nearly always tell
        texts = only_text(part)
        texts = texts[(texts.str.contains(".", regex=False) | texts.str.contains(",", regex=False)).fillna(False)]
        is_grouped = texts.str.fullmatch(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}( ?[A-Za-z]+)?")
        if texts[~is_grouped].str.match(r"-?[0-9]*[.,][0-9]+($|[^.,0-9])").any():
            return texts.iloc[:0]
    return texts[is_grouped]


def read_number(cell: Any, mark: str | None) -> tuple[float, str | None]:
    """Return a cell's number and its own unit, if it has one. Raise a ValueError that says why there is none."""
    if is_blank(cell):
        raise ValueError("is blank")
    if isinstance(cell, Percent):
        return float(f"{100 * cell:.15g}"), "%"
    unit: str | None
    if isinstance(cell, WithUnit):
        value, unit = float(cell), find_unit(cell.unit) or cell.unit
    elif _is_numeric(cell):
        value, unit = float(cell), None
    elif isinstance(cell, str) and (parts := _split(cell)):
        digits, exponent, unit = parts
        value = _from_text(cell, digits, exponent, "." if _ARABIC_POINT in cell else mark)
    elif isinstance(cell, str) and STROKE in cell:
        raise ValueError(f"is partly struck out: {cell[:40]!r}. Write the plain number")
    elif isinstance(cell, str) and _is_mark(cell[-1]) and any(map(str.isdecimal, cell)):
        raise ValueError(f"has a footnote's mark, a subscript or an exponent: {cell[:40]!r}. Write the plain number")
    else:
        raise ValueError(f"is not a number: {str(cell)[:40]!r}")
    if not math.isfinite(value):
        raise ValueError("is not finite")
    return value, unit


def numbers_in(cells: Iterable[Any], mark: str | None) -> np.ndarray:
    """Return each cell's number, whatever its unit, or NaN where it has none."""
    values = []
    for cell in cells:
        try:
            values.append(read_number(cell, mark)[0])
        except ValueError:
            values.append(np.nan)
    return np.array(values, float)


def column_numbers(cells: pd.Series, mark: str | None) -> np.ndarray:
    """Do as `numbers_in`, for a column of any length."""
    values = plain_numbers(cells, mark).copy()
    others = np.isnan(values) & cells.notna().to_numpy()
    values[others] = numbers_in(as_list(cells[others]), mark)
    return values


def _from_text(cell: str, digits: str, exponent: str, mark: str | None) -> float:
    if digits.lstrip("+-").isdigit():
        return float(digits + exponent)
    own = _own_mark(digits)
    if own is None and exponent:
        own = "," if "," in digits else "."
    if own is None and (mark == "both" or (mark is None and "," in digits)):
        raise UnclearMarkError(
            f"has a point or comma that may mark decimals or thousands: {cell!r}. Name the decimal mark with --decimal"
        )
    own = own or mark or "."
    whole, _, fraction = digits.partition(own)
    other = "," if own == "." else "."
    if (other in whole and not _grouped(whole, other)) or not (fraction.isdigit() or not fraction):
        raise ValueError(f"is not a number: {cell!r}")
    return float(f"{whole.replace(other, '')}.{fraction}{exponent}")
