"""Open a file as grids, by what its first bytes say that it is."""

import warnings
from pathlib import Path

from zoo.errors import InputError
from zoo.tables.files import frames, workbooks
from zoo.tables.files.delimited import text_grid
from zoo.tables.files.grid import MAX_BYTES, Grid, limit
from zoo.tables.layout.names import Vocabulary


def open_grids(path: Path, encoding: str | None, vocabulary: Vocabulary) -> list[Grid]:
    """Return a grid for each sheet. In text, the headers that the ``vocabulary`` knows tell the separator."""
    try:
        if not path.is_file():
            raise InputError(f"{path} {'is a folder, not a file' if path.is_dir() else 'does not exist'}.")
        limit(path.stat().st_size, MAX_BYTES, "bytes")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    for signature, kind, opener in (
        (b"PK\x03\x04", "an xlsx workbook", workbooks.xlsx),
        (b"\xd0\xcf\x11\xe0", "an xls workbook (or one with a password)", workbooks.xls),
        (b"PAR1", "a Parquet file", frames.parquet),
    ):
        if content.startswith(signature):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # about styles and extensions, which are not read
                    return list(opener(content))
            except InputError:
                raise
            except Exception as error:  # each library has its own errors for a damaged file
                raise InputError(f"{path.name} cannot be read as {kind}: {error}") from error
    return [text_grid(content, encoding, vocabulary)]
