"""The names of columns: short ones for the user's own, the one that the user means, and those that mark a header."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from zoo.errors import InputError, suggest
from zoo.expressions.syntax import free_symbol, is_symbol
from zoo.quantities.table import TEXT_COLUMNS
from zoo.quantities.units import find_unit
from zoo.tables.files.numbers import is_blank, is_number
from zoo.tables.layout.headers import fold, read_header
from zoo.utils.shell import pastes

_SHORT = 30
_SPELT = {"√": " sqrt ", "%": " pct ", "‰": " permille ", "ß": "ss", "ø": "o", "Ø": "O", "ł": "l"}
_PRIME = "['’′`´ʹʼ]"
# The parts of units that the zoo does not convert, such as mm², kN·m and kg/m³.
_UNIT_WORDS = {*"s h d min hours days weeks years deg degrees rad g c k hz j kj l knm nm nmm microstrain".split()}

# In a custom table any text may be a header, and one that the user has named outweighs all the others.
_NAMED_WEIGHT = 1000


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str | None]:
    """Return a header without its unit, and the unit as written. A header that is a name already is kept whole."""
    if is_symbol(header):
        stem, _, suffix = header.rpartition("_")
        # One letter is a subscript, as in V_n and f_t.
        is_unit = bool(stem) and len(suffix) > 1 and suffix != "in" and find_unit(suffix) not in (None, "-")
        return header, suffix if is_unit else None
    if square := re.fullmatch(r"(.+?)\s*\[([^\[\]]+)\]", header):
        return square[1], square[2].strip()
    for pattern in (r"(.+?)\s*[(（]([^()]+)[)）]", r"(.+?)(?: in |, *| / )(\S+)", r"(.+?) ?(%|‰)", r"(.+) (\S\S+)"):
        if (parts := re.fullmatch(pattern, header)) and _is_unit(parts[2].strip()):
            return parts[1], parts[2].strip()
    return header, None


def _is_unit(text: str) -> bool:
    if find_unit(text):
        return not text.isdigit()
    words = re.findall(r"[^\W\d_]+", unicodedata.normalize("NFKC", text))
    if len(text) == 1:
        return text == "°"  # a lone letter is a symbol, as in "Section depth (h)"
    return bool(words) and all(find_unit(word) or word.lower() in _UNIT_WORDS for word in words)


def _in_ascii(text: str) -> str:
    """Write text with the letters, digits and underscores that a formula allows."""
    text = re.sub(rf"(?<=\w){_PRIME}(?=[^\W_])", "", text)
    text = re.sub(_PRIME, " prime ", text)
    signs = []
    for sign in unicodedata.normalize("NFKD", text):
        greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(sign, ""))
        if greek:
            letter = greek[2].replace("LAMDA", "LAMBDA")
            signs.append(f" {letter.lower() if greek[1] == 'SMALL' else letter.capitalize()} ")
        elif not unicodedata.combining(sign):
            signs.append(_SPELT.get(sign, sign))
    return re.sub(r"[^A-Za-z0-9]+", "_", "".join(signs)).strip("_")


@lru_cache(maxsize=4096)
def possible_names(header: str) -> tuple[str, ...]:
    """Return a header's short name, and then the longer ones that tell it from a neighbour with the same.

    They follow from the header alone, so a model finds its inputs again in another file.

    >>> possible_names("ρl (%)")[:2]
    ('rho_l', 'rho_l_pct')
    """
    if is_symbol(header) and header.isascii():
        return (header,)
    digest = hashlib.sha256(header.encode(errors="replace")).hexdigest()[:4]
    short = _in_ascii(split_unit(header)[0])
    if len(short) > _SHORT:
        short = short[: _SHORT + 1].rsplit("_", 1)[0]
    names = [short, _in_ascii(header)[:60], f"{short}_{digest}"] if short else [f"x_{digest}"]
    # A header with no Latin or Greek letter keeps its own script. Models of release 0.3.0 know it by the names above.
    own = [_in_own_script(text) for text in (split_unit(header)[0], header)] if not re.search("[A-Za-z]", short) else []
    return (*filter(is_symbol, own), *(free_symbol(name, ()) for name in names))


def _in_own_script(text: str) -> str:
    signs = (sign if f"x{sign}".isidentifier() else " " for sign in unicodedata.normalize("NFKC", text))
    return "_".join("".join(signs).split())[:60]


def former_name(header: str) -> str:
    """Return the name that release 0.3.0 gave a header."""
    return next(name for name in possible_names(header) if name.isascii())


def short_names(headers: Sequence[str], wanted: Collection[str] = ()) -> list[str]:
    """Return for each header the first of its `possible_names` that no other header has. ``wanted`` ones come first."""
    names = []
    for header in headers:
        others = {name for other in headers if other != header for name in possible_names(other)}
        free = [name for name in possible_names(header) if name not in others or name == header]
        asked = [name for name in free if name in wanted]
        names.append([*asked, *free, possible_names(header)[-1]][0])
    return names


def letter_of(position: int) -> str:
    """Return a column's letter in a spreadsheet: A for 0, AA for 26."""
    rounds, letter = divmod(position, 26)
    return (letter_of(rounds - 1) if rounds else "") + chr(ord("A") + letter)


def columns_called(key: str, headers: Sequence[str], letters: bool = True) -> list[int]:
    """Return the positions of the columns that ``key`` names, by the first of these ways that finds any.

    They are the header, the header without its unit, a short name, the column's letter, and another case or spelling.
    """
    key = " ".join(key.split())
    ways = (
        lambda at, text: key == text,
        lambda at, text: key in (read_header(text).stem, split_unit(text)[0]),
        lambda at, text: key in possible_names(text),
        lambda at, text: letters and key.removeprefix("column ") == letter_of(at),
        lambda at, text: _alike(key, text) or _alike(key, read_header(text).stem),
    )
    for matches in ways:
        if found := [at for at, text in enumerate(headers) if (text or letters) and matches(at, text)]:
            return found
    return []


def _alike(key: str, text: str) -> bool:
    """Whether two spellings differ only in case and punctuation. Case counts in symbols such as V and v, Av and av."""
    if fold(key) != fold(text) or len(fold(key)) < 2 or bool(re.search(_PRIME, key)) != bool(re.search(_PRIME, text)):
        return False
    return key[0] == text[0] or key[0].lower() not in "va" or text.isupper() or len(fold(key)) > 5


def column_called(key: str, headers: Sequence[str], letters: bool = True) -> int:
    """Return the position of the one column that ``key`` names.

    Without ``letters`` a letter counts only as "column V", so that a mistyped V is never the 22nd column.
    """
    found = columns_called(key, headers, letters or key.startswith("column "))
    if not found:
        there = [text for text in headers if text]
        raise InputError(f"The table has no column {key!r}.{suggest(key, there)} It has: {', '.join(there[:60])}.")
    if len(found) > 1:
        choices = " or ".join(f"{headers[at]!r} (column {letter_of(at)})" for at in found)
        raise InputError(f"{key!r} could be {choices}. Give the whole header, or 'column {letter_of(found[0])}'.")
    return found[0]


def key_of(position: int, headers: Sequence[str]) -> str:
    """Return the shortest way to name a column in an option, so that no other is meant and any shell takes it."""
    text, letter = headers[position], letter_of(position)
    for key in (read_header(text).stem, text, letter):
        if key and pastes(key) and columns_called(key, headers) == [position]:
            return key
    return f"column {letter}"


@dataclass(frozen=True)
class Vocabulary:
    """The headers that the user has ``named``, and the field's usual ones if the table has a family."""

    named: Sequence[str]
    has_family: bool
    series: str | None = None

    def knows(self, text: str) -> bool:
        if self.has_family and read_header(text).known:
            return True
        return any(columns_called(key, [text], letters=False) for key in self.named)

    def meaning(self, text: str) -> str:
        """Return what a header stands for, so that two spellings of one column compare equal."""
        header = read_header(text)
        ours = (header.name or header.ambiguity) if self.has_family else None
        return ours or fold(split_unit(text)[0])

    def score(self, row: Sequence[Any]) -> int:
        """Return how much a row looks like the header: its number of different known headers."""
        texts = {" ".join(cell.split()) for cell in row if isinstance(cell, str) and not is_number(cell.strip())} - {""}
        known = sum(map(self.knows, texts))
        return known if self.has_family else _NAMED_WEIGHT * known + len(texts)

    def numeric(self, headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
        """Return the positions of the columns in which members have numbers, given the first ``rows`` of the table."""
        series = columns_called(self.series, headers) if self.series else []
        positions = [at for at, text in enumerate(headers) if text and at not in series]
        if self.has_family:
            named = {at for key in self.named for at in columns_called(key, headers)}
            known = [at for at in positions if at in named or self.knows(headers[at])]
            return [at for at in known if read_header(headers[at]).name not in TEXT_COLUMNS]
        members = [row for row in rows if any(is_number(row[at]) for at in positions)]
        filled = {at: [row[at] for row in members if not is_blank(row[at])] for at in positions}
        return [at for at in positions if sum(map(is_number, filled[at])) > len(filled[at]) / 2]
