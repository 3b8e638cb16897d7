"""What only a DataFrame brings to the reader: labels for its rows, and what an earlier reading settled.

A frame in the zoo's own names is also forgiven a little. Where a file would be refused for a blank input, a few
contradictions or strange values, or a further column with a doubtful header, the frame gets a warning.
Whatever a file is not refused for, a frame reads in the same way.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from zoo.quantities.derivations import route
from zoo.quantities.glossary import Glossary
from zoo.quantities.table import AMOUNTS, CORE, QUANTITIES, TEXT_COLUMNS, unit_of
from zoo.tables.columns.column import quantities_of
from zoo.tables.doubts import TableError
from zoo.tables.layout.headers import AMBIGUOUS, read_header
from zoo.tables.options import IGNORE, Options
from zoo.tables.reading import Reading

_ROWS = re.compile(r"\b([Rr]ows? )(\d+(?:(?:, |=)\d+)*)")


def as_result(reading: Reading) -> pd.DataFrame:
    """Return the table for a user, with the ``attrs`` by which it reads the same when it comes back."""
    frame = reading.glossary.marked(reading.frame.copy(deep=False))
    frame.attrs["account"] = list(map(str, reading.account))
    if reading.target is None:
        unread = [each for each in reading.columns if each.name is None and each.header in frame]
        frame.attrs["ignored"] = [
            each.header for each in unread if each.named_by_user or read_header(each.header).known
        ]
        frame.attrs["stated"] = [name for name, column in quantities_of(reading.columns).items() if column.unit]
    return frame


def with_attrs(frame: pd.DataFrame, options: Options) -> Options:
    """Return the options, with what a frame from `as_result` says of the columns that it still has."""
    glossary = Glossary.of(frame)
    units = {name: unit_of(name) or "-" for name in frame.attrs.get("stated", ()) if options.has_family}
    settled = Options(
        target=glossary.own_target,
        units={name: unit for name, unit in {**units, **glossary.units}.items() if name in frame},
        columns={header: IGNORE for header in frame.attrs.get("ignored", ()) if header in frame and options.has_family},
    )
    return options.with_defaults(settled)


def read_frame(frame: pd.DataFrame, options: Options, read: Callable[[Options], Reading]) -> Reading:
    """Return what ``read`` makes of a frame, which it knows by positions, with the rows under their own labels."""
    try:
        reading = read(options)
    except TableError as error:
        if not options.has_family or (forgiven := _forgiven(frame, options, error, read)) is None:
            doubts = [replace(doubt, text=_labelled(doubt.text, frame.index)) for doubt in error.doubts]
            raise TableError(_labelled(str(error), frame.index), doubts, error.options, error.arguments) from None
        reading = forgiven
    labels = frame.index
    return replace(
        reading,
        frame=reading.frame.set_axis(labels[reading.frame.index]),
        measured=reading.measured.set_axis(labels[reading.measured.index]),
        skipped={labels[row]: faults for row, faults in reading.skipped.items()},
        labels=labels,
        account=[type(line)(_labelled(line, labels)) for line in reading.account],
        cautions=[_labelled(line, labels) for line in reading.cautions],
        row_cautions=[_labelled(line, labels) for line in reading.row_cautions],
    )


def _forgiven(
    frame: pd.DataFrame, options: Options, error: TableError, read: Callable[[Options], Reading]
) -> Reading | None:
    """Return the reading of a frame whose own names are enough, without the other columns that were doubted."""
    doubts = "\n".join(doubt.text for doubt in error.doubts)
    unread = [text for text in map(str, frame.columns) if text not in options.columns and _is_doubted(text, doubts)]
    try:
        reading = read(replace(options, forgiving=True, columns={**options.columns, **dict.fromkeys(unread, IGNORE)}))
    except TableError:
        return None
    if unread:
        if any(route(name, quantities_of(reading.columns).keys()) is None for name in CORE):
            return None
        reading.cautions.append(f"These columns were left unread: {', '.join(unread)}. {doubts}")
    return reading


def _is_doubted(text: str, doubts: str) -> bool:
    """Whether a header that is not our own name is in doubt. Web steel or fibres are never left unread."""
    header = read_header(text)
    meanings = AMBIGUOUS[header.ambiguity][1] if header.ambiguity else [header.name]
    if not header.known or text in (*QUANTITIES, *TEXT_COLUMNS) or any(name in AMOUNTS for name in meanings):
        return False
    return text in doubts or f" {header.name}=" in doubts or header.name == "series"


def _labelled(text: str, labels: pd.Index) -> str:
    """Put labels for the positions by which a message names rows, unless the labels repeat."""

    def label(position: re.Match[str]) -> str:
        return str(labels[int(position[0])]) if int(position[0]) < len(labels) else position[0]

    text = text.replace("he file", "he table")
    return _ROWS.sub(lambda rows: rows[1] + re.sub(r"\d+", label, rows[2]), text) if labels.is_unique else text
