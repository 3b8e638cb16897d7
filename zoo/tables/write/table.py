"""Write tables in which users' text never becomes a formula."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from zoo.errors import InputError
from zoo.tables.files.grid import Percent, WithUnit
from zoo.tables.write.workbook import write_workbook
from zoo.utils.files import PathLike, atomic, is_stream
from zoo.utils.text import csv_cell

# Rows turned into text at a time, which bounds the memory.
_CHUNK = 10_000
_SPECIAL = re.compile('[,"\r\n]')
# Text that needs neither quotation marks nor a guard against being run as a formula.
_HARMLESS = r'^[0-9A-Za-z][^,"\r\n]*$'

Report = Callable[[int], None]


def _cells(column: pd.Series) -> list[Any]:
    cells = column.astype(object).where(column.notna(), None).tolist()
    return [cell.item() if isinstance(cell, np.generic) else cell for cell in cells]


def _as_text(cell: Any) -> Any:
    if isinstance(cell, WithUnit):
        return f"{cell:.12g} {cell.unit}"
    return f"{100 * cell:.12g}%" if isinstance(cell, Percent) else csv_cell(cell)


def _field(cell: Any) -> str:
    text = "" if cell is None else str(_as_text(cell))
    return '"' + text.replace('"', '""') + '"' if _SPECIAL.search(text) else text


def _text_fields(column: pd.Series) -> pa.Array:
    """Return a column of text as CSV fields. Each different text is looked at once, and few need any change."""
    codes, different = column.factorize()
    texts = pa.array(different.array).cast(pa.string())
    risky = pc.invert(pc.match_substring_regex(texts, _HARMLESS))
    fields = pa.array([_field(text) for text in texts.filter(risky).to_pylist()], pa.string())
    return pc.replace_with_mask(texts, risky, fields).take(pa.array(codes, mask=codes < 0)).fill_null("")


def _fields(column: pd.Series) -> pa.Array:
    """Return a column's cells as CSV fields. Arrow writes numbers many times faster than Python does."""
    if isinstance(column.dtype, pd.StringDtype):
        return _text_fields(column)
    if column.dtype.kind not in "fiu" or column.dtype == np.float32:
        cells = _cells(column)
        repeated = {cell for cell in cells if isinstance(cell, str | bool)}  # a column of remarks has few
        fields = {cell: _field(cell) for cell in repeated}
        return pa.array([fields[cell] if isinstance(cell, str | bool) else _field(cell) for cell in cells], pa.string())
    texts = pa.array(column.array, from_pandas=True).cast(pa.string())
    if column.dtype.kind == "f":
        whole = pc.ascii_is_decimal(pc.ascii_ltrim(texts, "-"))
        texts = pc.if_else(whole, pc.binary_join_element_wise(texts, ".0", ""), texts)
    return texts.fill_null("")


def csv_chunks(frame: pd.DataFrame, report: Report = lambda done: None) -> Iterator[str]:
    """Yield a table as comma-separated text with decimal points, and ``report`` the rows done."""
    yield ",".join(map(_field, frame.columns)) + "\n"
    for start in range(0, len(frame), _CHUNK):
        part = frame.iloc[start : start + _CHUNK]
        lines = pc.binary_join_element_wise(*(_fields(column) for _, column in part.items()), ",")
        yield "\n".join(lines.to_pylist()) + "\n"
        report(start + len(part))


def csv_text(frame: pd.DataFrame) -> str:
    return "".join(csv_chunks(frame))


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """Return a CSV file's content."""
    text = csv_text(frame)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # the mark tells Excel that it is UTF-8


def write_table(frame: pd.DataFrame, path: PathLike, report: Report = lambda done: None) -> None:
    """Write CSV or xlsx, by the suffix, atomically. A device or a pipe without one gets CSV."""
    suffix = Path(path).suffix.lower()
    if suffix == ".csv" or (not suffix and is_stream(path)):
        with atomic(path) as draft:
            try:
                _write_csv(frame, draft, "ascii", report)
            except UnicodeEncodeError:
                _write_csv(frame, draft, "utf-8-sig", report)
    elif suffix == ".xlsx":
        with atomic(path) as draft:
            write_workbook(frame, draft, report)
    else:
        raise InputError(f"Cannot write {path}: the name must end in .csv or .xlsx.")


def _write_csv(frame: pd.DataFrame, path: Path, encoding: str, report: Report) -> None:
    with path.open("w", encoding=encoding, newline="") as file:
        file.writelines(csv_chunks(frame, report))
