"""For a table that fits no family, offer the options that read it as a custom table."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from zoo.errors import InputError
from zoo.quantities.derivations import route
from zoo.quantities.table import CORE, QUANTITIES, TARGETS
from zoo.quantities.units import find_unit, kind_of
from zoo.tables.columns.column import Column, find
from zoo.tables.columns.likely import SERIES_HEADERS, likely_name, result_score
from zoo.tables.doubts import Cause, Doubt, TableError, as_arguments, offered
from zoo.tables.layout.headers import AMBIGUOUS, fold, read_header
from zoo.tables.layout.names import split_unit
from zoo.tables.options import Options
from zoo.tables.reader import read
from zoo.tables.reading import Reading
from zoo.utils.shell import pastes


def as_custom(source: Any, name: str, options: Options, error: InputError) -> InputError:
    """Return the error for a table that could not be read as a family's: the offer, or else ``error`` itself."""
    try:
        saved = Options(sheet=options.sheet, decimal=options.decimal, encoding=options.encoding, no_family=True)
        plain = read(source, saved, needed=())
    except InputError as other:
        return other if "--sheet" in str(other) else error
    lacking, (score, target) = _lacking(plain.columns, options), _likely_target(plain)
    has_strength = any(read_header(column.header).name in TARGETS for column in plain.columns)
    if target is None or not lacking or (lacking == ["v"] and (has_strength or score <= 0)):
        return error
    text = (
        f"{name} fits no family of beams or columns: the zoo finds no {' or '.join(lacking)} in it. If it is one, say "
        "which column is which with --column HEADER=NAME. Else read it as a custom table, by naming its test result."
    )
    series = None if options.series else _likely_series(plain)
    custom, further = _tried(source, options.with_defaults(Options(target=_key(target, plain.columns))), series)
    # A table that lacks little, or whose headers are all unknown, may well be a family's. Then its faults matter.
    is_unknown = not any(read_header(column.header).name in QUANTITIES for column in plain.columns)
    as_family = error.doubts if isinstance(error, TableError) and (len(lacking) == 1 or is_unknown) else []
    lines = [text]
    for heading, doubts in (("As beams or columns:", as_family), ("As a custom table:", further)):
        lines += [heading, *(f"  {line}" for doubt in doubts for line in doubt.text.splitlines())] if doubts else []
    lines += offered("These options are the zoo's best guess", custom, options)
    return TableError("\n".join(lines), [Doubt(Cause.COLUMNS, text), *further], custom, as_arguments(custom, options))


def _tried(source: Any, options: Options, series: str | None) -> tuple[Options, list[Doubt]]:
    """Return the options that read a custom table, with the ``series`` if it can be read, and their doubts."""
    with_series = options.with_defaults(Options(series=series))
    try:
        read(source, with_series)
    except TableError as error:
        if series and any(doubt.cause is Cause.SERIES for doubt in error.doubts):
            return _tried(source, options, None)
        return error.options or with_series, error.doubts
    return with_series, []


def _lacking(columns: Sequence[Column], options: Options) -> list[str]:
    """Return what every family needs and no header could be, even by a guess."""
    possible = {*options.columns.values(), *options.assume, *options.derive}
    for column in columns:
        header = read_header(column.header)
        possible.update(
            AMBIGUOUS[header.ambiguity][1] if header.ambiguity else [header.name or likely_name(column.header) or ""]
        )
    has_another = {"a_d": "a_h" in possible, "v": "v_norm" in possible}
    return [name for name in CORE if route(name, possible) is None and not has_another.get(name)]


def _likely_target(reading: Reading) -> tuple[int, Column | None]:
    """Return the column of positive numbers whose header says most for it, or else the last, with its score."""
    scores: dict[int, int] = {}
    for column in [
        column for column in reading.columns if column.own_name and column.position in reading.layout.numeric
    ]:
        values = pd.to_numeric(reading.frame[column.key], errors="coerce")
        if (values > 0).mean() > 0.9 and values.nunique() > 1:
            is_force = kind_of(find_unit(column.label)) == "kN"
            scores[column.position] = is_force + result_score(column.header)
    best = max(scores, key=lambda position: (scores[position], position), default=None)
    return (0, None) if best is None else (scores[best], reading.columns[best])


def _likely_series(reading: Reading) -> str | None:
    """Return the header that is most like that of a series."""
    named = {fold(column.header): column for column in reading.columns if not column.empty}
    column = next((named[spelling] for spelling in SERIES_HEADERS if spelling in named), None)
    return None if column is None else _key(column, reading.columns)


def _key(column: Column, columns: Sequence[Column]) -> str:
    """Return the shortest text that names a column, and no other, and that any shell takes."""
    for key in (split_unit(column.header)[0], column.header):
        try:
            if pastes(key) and find(key, columns) is column:
                return key
        except InputError:
            continue
    return f"column {column.letter}"
