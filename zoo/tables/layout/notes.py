"""The text that the reader passes over, and the units that it names, as in "Geometry (cm)" or "Forces in kips"."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from zoo.quantities.units import UNCLEAR, find_unit, kind_of, likely_reading
from zoo.tables.files.grid import Merged, as_rows
from zoo.tables.files.numbers import is_number

# The rows of another sheet, or of a block beside the table, that are searched for notes.
_SEARCHED = 200

# Spellings that are nothing but a unit, wherever they stand. Others, such as "in", "t" and "N", need a sign of it.
PLAIN = r"[cm]m|kN|MN|‰|(?i:kips?|[pk]si|[kmg]pa|kgf|lbf|lbs|inch|inches|tonnes?|tonf|(?:centi|milli)met[er]+s?|metres)"
# Words by which a note speaks of the whole table.
GENERAL = re.compile(r"(?i)\b(units?|dimensions?|all|forces|loads|lengths|stresses|strengths|einheit(en)?)\b|单位|單位")

_ABOUT_UNITS = re.compile(r"(?i)\b(units?|dimensions?|einheit(en)?)\b|单位|單位")
_WORD = re.compile(r"""[^\s,;:=()\[\]'"\u3000-\u9fff]+|(?<=[(\[])"(?=[)\]])""")
_AFTER_NUMBER = re.compile(r"(?<![^\W\d])\d[\d.,]*[ -]*$")
# Numbers that measure nothing: a year, a table's, or one that a comma ends.
_AFTER_LABEL = re.compile(r"(?i)(\b(19|20)\d\d|\b(table|series|sheet|part) *[\d.]+|\d,)[ -]+$")
_AFTER_POWER_OF_TEN = re.compile(
    r"(\bin|(units?|multiples?) of|(?<!\d)(?<!\d )[×x]|[(\[]) *(10+|1,000|10\^\d|10[2-9]|thousands? of) *$"
)
_LONGEST = 1000


@dataclass(frozen=True)
class Note:
    """A piece of text that is neither a header, a unit nor a value.

    Attributes
    ----------
    place : where it stands, such as "row 1".
    row, covers : the row of a group header, and the positions of the columns that it spans.
    only_covered : whether it can be about no other columns.
    subject : the header of the column that it is about, if its place tells.
    some_rows : whether it is about some members only, so that no unit for the whole column can be offered.
    among_members : whether it stands between members, where it may overrule the header for those below.
    plain_only : whether it stands among names and labels, where "T" or "N" is no unit.
    """

    text: str
    place: str
    row: int | None = None
    covers: Sequence[int] = ()
    only_covered: bool = False
    subject: str = ""
    some_rows: bool = False
    among_members: bool = False
    plain_only: bool = False


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not is_number(cell)


def _span(number: int, position: int, cells: list[Any], merged: Sequence[Merged]) -> range:
    """Return the columns that a cell spans: those merged with it, or else those up to the next cell in its row."""
    for rows, columns in merged:
        if number in rows and position == columns.start and len(columns) > 1:
            return columns
    following = (at for at in range(position + 1, len(cells)) if cells[at] is not None)
    return range(position, next(following, len(cells)))


def notes_in_row(
    number: int, cells: list[Any], merged: Sequence[Merged], near_header: bool, among_members: bool, is_label: bool
) -> list[Note]:
    """Return the notes of a title, a footnote or a heading. Near the header they may be headers of groups."""
    place = f"row {number}"
    texts = {at: cell for at, cell in enumerate(cells) if _is_text(cell)}
    for at in texts:
        # A text file splits "b, h, d in cm" at its commas.
        if " in " in texts[at]:
            start = at
            while start - 1 in texts and len(texts[start - 1].split()) <= 2 and not mentions(texts[start - 1]):
                start -= 1
            texts[at] = ", ".join(cells[start : at + 1])
    if near_header:
        return [Note(text, place, number, _span(number, at, cells, merged)) for at, text in texts.items()]
    # A row such as "V | shear force | kips" is about the column that it names first.
    subject = next(iter(texts.values())) if len(texts) > 1 else ""
    return [
        Note(text, place, subject=subject, some_rows=among_members, among_members=among_members, plain_only=is_label)
        for text in texts.values()
    ]


def notes_of_unit_row(number: int, cells: list[Any]) -> list[Note]:
    """Return each unit as a note on the blank cells after it, which is how a merged cell looks once saved as text."""
    return [
        Note(cell, f"row {number}", number, _span(number, at, cells, ()), only_covered=bool(find_unit(cell)))
        for at, cell in enumerate(cells)
        if _is_text(cell)
    ]


def notes_beside(block: pd.DataFrame, where: str) -> list[Note]:
    """Return the text of a block or of another sheet, without the headers, units and labels of its own numbers."""
    block = block.dropna(how="all").iloc[:_SEARCHED]
    rows, notes = as_rows(block), []
    for index, (number, cells) in enumerate(zip(block.index, rows, strict=True)):
        texts = []
        for at, cell in enumerate(cells):
            below = [row[at] for row in rows[index + 1 : index + 3]]
            has_own_numbers = any(map(is_number, [*below, *cells[max(at - 1, 0) : at + 3]]))
            if _is_text(cell) and (not has_own_numbers or GENERAL.search(cell)):
                texts.append(cell)
        subject = texts[0] if len(texts) > 1 else ""
        notes += [Note(text, f"row {number} {where}", subject=subject) for text in texts]
    return notes


@dataclass(frozen=True)
class Mention:
    """A unit that a text names, and its ``subject``: the words that lead up to it.

    ``exact`` is false for "tons" or "1000 lb", of which ``unit`` is only the likeliest reading or the kind.
    """

    unit: str
    subject: str
    exact: bool = True

    @property
    def kind(self) -> str:
        """The zoo's unit for what it measures."""
        return kind_of(self.unit) or "%"


def mentions(text: str, plain_only: bool = False) -> list[Mention]:
    """Return the units that a text says something is given in. That of a measurement, as in "6 in. cubes", is none.

    >>> [mention.unit for mention in mentions("Units: forces in kips; 1 kip = 4.448 kN; 150 mm cubes")]
    ['kip', 'kip']
    """
    text = unicodedata.normalize("NFKC", text[:_LONGEST])
    found, start = [], 0
    for word in _WORD.finditer(text):
        spelling = _last_part(word[0])
        unit = find_unit(spelling)
        exact = unit != UNCLEAR
        unit = unit if exact else likely_reading(spelling)
        if unit in (None, "-", "fraction"):
            continue
        at = word.start() + word[0].rindex(spelling)
        before, after = text[:at], text[word.end() :]
        if _AFTER_POWER_OF_TEN.search(before) and _ends(after):
            exact = False
        elif not _is_statement(spelling, before, after, plain_only, bool(_ABOUT_UNITS.search(text))):
            continue
        subject = re.split(r";|\. ", text[start:at])[-1]
        found.append(Mention(str(unit), subject, exact))
        start = word.end()
    return found


def _last_part(word: str) -> str:
    """Return the unit of "V/kips" or "d_cm", but not of "kN/m"."""
    stem, separator, last = word.replace("_", "/").rpartition("/")
    return last if separator and last and not find_unit(word) and not find_unit(stem) and len(last) > 1 else word


def _ends(after: str) -> bool:
    return re.match(r"\s*($|[)\],;])", after) is not None


def _is_statement(spelling: str, before: str, after: str, plain_only: bool, about_units: bool) -> bool:
    """Whether a word that spells a unit is used as one here, and not for a measurement or as another word."""
    word = spelling.rstrip(".")
    if _AFTER_NUMBER.search(before) and not _AFTER_LABEL.search(before):
        # The left side of "1 kip = 4.448 kN" is the unit that the table is in.
        return bool(re.search(r"(?<![\d.,])1 *$", before) and re.match(r" *=", after))
    is_letter = word in ("T", "M", "n") and not about_units and not re.search(r"(?i)load|force|\bin +$", before)
    if is_letter or re.match(r" *=", after):
        return False
    if re.fullmatch(PLAIN, word) or ("/" in word and len(word) > 4):
        return True
    if plain_only:
        return bool(re.search(r"\bin +$", before)) and _ends(after) and word in ("m", "N", "tf", "in", "ft", "tons")
    if re.search(r"(?i)\bin +$", before) or (re.search(r"[(\[] *$", before) and (word != "in" or _ends(after))):
        return True
    set_off = (not before.strip() or before.rstrip()[-1] in ",:/=") and _ends(after)
    if word.lower() in ("in", "kg", "dan"):  # common words, even in a note on units
        return set_off or (about_units and _ends(after))
    return about_units or (set_off and not re.fullmatch(r"\w\.", spelling))  # as in "Subedi, N."
