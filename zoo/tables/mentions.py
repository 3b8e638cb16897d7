"""Find the units that a piece of prose names, as in "Geometry (cm)" or "All forces in kips"."""

import re
import unicodedata
from dataclasses import dataclass

from zoo.tables.units import UNCLEAR, find_unit, kind_of, likely_reading

# Spellings that are nothing but a unit, wherever they stand. Others, such as "in", "t" and "N", need a sign of it.
PLAIN = r"[cm]m|kN|MN|‰|(?i:kips?|[pk]si|[kmg]pa|kgf|lbf|lbs|inch|inches|tonnes?|tonf|(?:centi|milli)met[er]+s?|metres)"
# Words by which a note speaks of the whole table.
GENERAL = re.compile(r"(?i)\b(units?|dimensions?|all|forces|loads|lengths|stresses|strengths|einheit(en)?)\b|单位|單位")

_ABOUT_UNITS = re.compile(r"(?i)\b(units?|dimensions?|einheit(en)?)\b|单位|單位")
_WORD = re.compile(r"""[^\s,;:=()\[\]'"\u3000-\u9fff]+|(?<=[(\[])"(?=[)\]])""")
_AFTER_NUMBER = re.compile(r"(?<![^\W\d])\d[\d.,]*[ -]*$")
# Numbers that measure nothing: a year, a table's, or one that a comma ends.
_AFTER_LABEL = re.compile(r"(?i)(\b(19|20)\d\d|\b(table|series|sheet|part) *[\d.]+|\d,)[ -]+$")
_AFTER_POWER_OF_TEN = re.compile(r"(\bin|\bof|[×x(\[]) *(10+|1,000|10\^\d|10[2-9]|thousands? of) *$")
_LONGEST = 1000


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
