"""The one rule for text that was passed over: if it could change the unit of a column in use, that is a doubt."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd

from zoo.quantities.table import unit_of
from zoo.quantities.units import find_unit, kind_of, spelt
from zoo.tables.columns.column import Column, quantities_of
from zoo.tables.columns.likely import RULED_OUT, Sizes
from zoo.tables.columns.meaning import doubt_redefined
from zoo.tables.doubts import Cause, Doubt
from zoo.tables.files.grid import only_text
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.names import columns_called
from zoo.tables.layout.notes import GENERAL, PLAIN, Mention, Note, mentions
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import Options

_UNIT_HEADER = re.compile(r"(?i)[\W_]*(units?( of)?|uom|einheit|unidad|unité|单位)(\b|_)[\W_]*")
# The words around a note's subject, as in "Note: b and d are given in".
_FILLER = re.compile(r"(?i)^[\W\d]*((notes?|units?) *:)?\W*|((\s+(is|are|given|in))+|\W)*$")
# The different remarks of one column that are searched.
_SEARCHED = 500


class Notes:
    """What a table's titles, footnotes, comments and remarks say of its ``columns``.

    Attributes
    ----------
    cautions : about the notes that may give a unit to custom columns, once `doubts` has seen those.
    """

    def __init__(self, layout: TableLayout, columns: Sequence[Column], sizes: Sizes) -> None:
        self._columns, self._sizes = columns, sizes
        self._notes = [*layout.notes, *_notes_in_columns(layout, columns), *_notes_in_headers(columns)]
        self._named = [(note, mention) for note in self._notes for mention in mentions(note.text, note.plain_only)]
        self.cautions: list[str] = []

    def doubts(self, checked: Sequence[Column]) -> Iterator[Doubt]:
        """Yield a doubt for each note that names another unit than the one that a column would be read in."""
        yield from doubt_redefined(self._notes, checked, self._columns)
        left = list(checked)
        for note, mention in self._named:
            about = [
                column
                for column in left
                if self._could_change(note, mention, column)
                and _is_about(note, mention, column, self._columns, self._named)
            ]
            # A custom column is never converted, so a unit for all of its rows is only a label.
            doubted = [column for column in about if column.is_quantity or note.some_rows]
            self._label([column for column in about if column not in doubted], note, mention)
            if doubted:
                left = [column for column in left if column not in doubted]
                yield _doubt(note, mention, doubted, self._sizes)

    def _could_change(self, note: Note, mention: Mention, column: Column) -> bool:
        if column.unit_by_user or pd.isna(self._sizes.of(column)):
            return False
        if column.is_quantity:
            return _could_convert(note, mention, column, self._sizes)
        if column.label is None:
            has_other_subject = any(unit_of(name) == mention.kind for name in quantities_of(self._columns))
            return not has_other_subject or self._names(note, mention, column)
        unit = find_unit(column.label)
        is_of_kind = (kind_of(unit) or unit) == mention.kind or self._names(note, mention, column)
        return note.among_members and is_of_kind and not (mention.exact and mention.unit == unit)

    def _names(self, note: Note, mention: Mention, column: Column) -> bool:
        return any(column.position in _columns_named(each, self._columns) for each in (mention.subject, note.subject))

    def _label(self, columns: Sequence[Column], note: Note, mention: Mention) -> None:
        """Give a note's unit to the columns that it names, and remember it for those that it may mean."""
        unit, unsure = spelt(mention.unit), []
        for column in columns:
            if mention.exact and self._names(note, mention, column):
                column.label = "%" if mention.unit == "%" else unit
            else:
                column.noted.append(unit if mention.exact else f"a multiple of {unit}")
                unsure += [column.key] if column.in_use else []
        if unsure and not self.cautions:
            self.cautions.append(
                f"{_says(note)}, but these columns have no unit: {', '.join(unsure)}. Give --unit NAME=UNIT for "
                "those that it means, so that a file in other units is refused."
            )


def _notes_in_columns(layout: TableLayout, columns: Sequence[Column]) -> Iterator[Note]:
    """Yield the text of the unread columns that may name a unit: a column of units, or of remarks."""
    for column in columns:
        if column.name or column.is_read or column.set_aside or column.dropped or column.position in layout.beside:
            continue
        cells = only_text(layout.cells[column.position])
        of_units = bool(_UNIT_HEADER.search(column.header))
        subject = _UNIT_HEADER.sub(" ", column.header).strip() if of_units else ""
        texts = cells.dropna()
        if not column.header and len(texts):
            of_units = find_unit(texts.iloc[0]) is not None and (texts == texts.iloc[0]).all()
        if not of_units:
            texts = texts[texts.str.contains(PLAIN + r"|\bin |^tf$|/[cm]m|[Cc]ube|[Tt]otal load")]
        everywhere = len(texts) == len(cells) and texts.nunique() == 1
        for number, text in texts.drop_duplicates().iloc[:_SEARCHED].items():
            place = f"column {column.header or column.letter!r}, row {number}"
            plain_only = not of_units and text != "tf"
            overrules = of_units and not everywhere
            yield Note(
                text, place, subject=subject, some_rows=not everywhere, among_members=overrules, plain_only=plain_only
            )


def _notes_in_headers(columns: Sequence[Column]) -> Iterator[Note]:
    """Yield the words of a header that only the user knows, and the unit that a second header gives a column."""
    for column in columns:
        if column.name and column.named_by_user and not read_header(column.header).known:
            yield Note(column.header.replace("_", " "), "the header", covers=[column.position], only_covered=True)
        for row, unit in column.later_units.items():
            if unit:
                yield Note(f"({spelt(unit)})", f"the header in row {row}", row, [column.position], only_covered=True)


def _could_convert(note: Note, mention: Mention, column: Column, sizes: Sizes) -> bool:
    ours = unit_of(column.key)
    if mention.kind != ours or (mention.exact and mention.unit == (column.unit or ours)):
        return False
    if column.unit and not note.among_members:
        return False
    # "Dimensions in mm (in.)" names our unit too, and the numbers may leave no choice.
    agrees_too = any(other.unit == ours and other.exact for other in mentions(note.text, note.plain_only))
    return not (agrees_too and mention.exact and _is_ruled_out(mention.unit, column, sizes))


def _is_ruled_out(unit: str, column: Column, sizes: Sizes) -> bool:
    misfit = sizes.misfit(column, unit)
    return misfit > RULED_OUT and misfit > sizes.misfit(column, unit_of(str(column.name)))


def _is_about(
    note: Note, mention: Mention, column: Column, columns: Sequence[Column], named: Sequence[tuple[Note, Mention]]
) -> bool:
    """Whether a note may speak of a column. It does, unless its words or its place show that it speaks of others."""
    for subject in (mention.subject, note.subject):
        positions = _columns_named(subject, columns)
        if any(_may_be_in(mention, columns[at]) for at in positions):
            return column.position in positions
    if note.only_covered:
        return column.position in note.covers
    if note.row is None or column.position in note.covers:
        return True
    in_same_row = [(other, its) for other, its in named if other.row == note.row]
    if any(column.position in other.covers and its.kind == mention.kind for other, its in in_same_row):
        return False  # it has a group header of its own
    # A group header over other columns only. One in the first column, or without headers below it, is a title.
    spanned = [columns[at] for at in note.covers if at < len(columns)]
    first = min(each.position for each in columns if each.header)
    heads_others = all(each.header and not each.name for each in spanned) and note.covers[0] > first
    return not heads_others or bool(GENERAL.search(note.text))


def _may_be_in(mention: Mention, column: Column) -> bool:
    return column.name is None or unit_of(column.name) == mention.kind


def _columns_named(subject: str, columns: Sequence[Column]) -> list[int]:
    """Return the positions of the columns that a subject such as "b, h and d in" lists, if it has nothing else."""
    headers = [column.header for column in columns]
    positions = []
    for part in re.split(r",| and |&", _FILLER.sub("", subject)):
        key = part.strip()
        found = columns_called(key, headers, letters=False) if key else []
        found = found or [column.position for column in columns if column.name == key]
        if not found:
            return []
        positions += found
    return positions


def _says(note: Note) -> str:
    return f"The file says {' '.join(note.text.split())[:60]!r} ({note.place})"


def _doubt(note: Note, mention: Mention, columns: Sequence[Column], sizes: Sizes) -> Doubt:
    says, open_columns = _says(note), {column.key: column for column in columns}
    names = ", ".join(open_columns)
    if note.some_rows:
        convertible = all(column.is_quantity for column in columns)
        fix = "Write the unit in those cells, as in '140 kips'" if convertible else "Convert those rows to one unit"
        options = " ".join(f"--unit {name}=UNIT" for name in open_columns)
        text = f"{says}, which may be the unit of {names} in some rows. {fix}, or give one for all rows with {options}."
        return Doubt(Cause.UNITS, text)
    units = {}
    for name, column in open_columns.items():
        unlikely = _is_ruled_out(mention.unit, column, sizes) or (note.row or 0) in column.later_units
        units[name] = spelt(sizes.unit(column) if unlikely else mention.unit)
    options = " ".join(f"--unit {name}={unit}" for name, unit in units.items())
    lacks = "has no unit of its own" if len(units) == 1 else "have no units of their own"
    text = f"{says}, but {names} {lacks}. Give {options}, or the correct unit if that is wrong."
    return Doubt(Cause.UNITS, text, Options(units=units))
