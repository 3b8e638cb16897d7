"""Tell which rows are of one series, however its name is spelt or carried down the column."""

import re
import unicodedata
from collections import Counter
from itertools import pairwise
from typing import Any

import pandas as pd

from zoo.tables.doubts import listed
from zoo.tables.files.numbers import with_ascii_digits

# Cells that say "the same as above".
_DITTO = re.compile(
    r"""[-–—−_.…\s"'“”„″〃’,»«|/↑↓]+|-?do\.?-?|dit+o\.?|dto\.?|id(em)?\.|idem|ibid(em|\.)?|ebd\.|desgl\.|s\. ?o\.|"""
    r"same( as above)?|(as|see) above|同上|同前|上同|同|仝|々|상동|동상|то же|همان"
)
# The second line of a reference: a year, a number in brackets, or more authors.
_SEQUEL = re.compile(r"[(\[]?(19|20)\d\d[a-z]?[)\]]?,?( ?\[\d+\])?|\[[\d, ]+\]|(et al|and |& ).*")
_CITATION = re.compile(r"\s*\[[\d, ]+\]")

Labels = list[str | None]


def tidy_series(labels: pd.Series) -> tuple[pd.Series, list[str]]:
    """Return each row's series under one spelling, and a sentence for each guess that this took.

    Ditto marks continue the series above, and so do blanks where no series is named on two rows running. A blank
    that cannot be told stays missing. Labels that need no tidying come back as they are, with no sentences.

    >>> series, guesses = tidy_series(pd.Series(["Hale & Moss (1998)", "Voss", "Voss", "Hale and Moss 1998 "]))
    >>> series.nunique(), guesses
    (2, ["The series 'Hale and Moss 1998 ' was merged with 'Hale & Moss (1998)'."])
    """
    typed = labels.to_numpy(object, na_value=None).tolist()
    as_text = {cell: as_label(cell) for cell in dict.fromkeys(typed)}
    names, guesses = _carried_down([as_text[cell] for cell in typed])
    spelling = _one_spelling([name for name in dict.fromkeys(names) if name])
    first_typed: dict[str, Any] = {}
    for cell, name in as_text.items():
        if name in spelling and first_typed.setdefault(spelling[name], cell) != cell:
            guesses.append(f"The series {cell!r} was merged with {spelling[name]!r}.")
    for name, merged in spelling.items():
        if name != merged and name not in as_text.values():
            guesses.append(f"The series {name!r} was merged with {merged!r}.")
    has_empty_text = any(cell is not None and name is None for cell, name in as_text.items())
    if not guesses and not has_empty_text:
        return labels, []
    return pd.Series([name and spelling[name] for name in names], labels.index, name=labels.name), guesses


def as_label(cell: Any) -> str | None:
    """Return a cell as text with single spaces and ASCII digits. A workbook's 7.0 is "7"."""
    if cell is None:
        return None
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return with_ascii_digits(" ".join(str(cell).split())) or None


def _carried_down(labels: Labels) -> tuple[Labels, list[str]]:
    """Give the rows with a blank, a ditto mark or the second line of a reference the series above them."""
    dittos = _ditto_marks(labels)
    named = [None if label in dittos else label for label in labels]
    # Where a name stands on two rows running, the table names every row, and a blank is a gap.
    named_once = not any(one is not None and one == other for one, other in pairwise(named))
    names: Labels = []
    guesses, continued, start = [], set(), 0
    for row, (label, name) in enumerate(zip(labels, named, strict=True)):
        above = names[-1] if names else None
        if name and above and named_once and named[row - 1] and _continues(str(named[row - 1]), name):
            guesses.append(f"{name!r} was read as the second line of the series {above!r}.")
            names[start:] = [f"{above} {name}"] * (row + 1 - start)
        elif name:
            names.append(name)
            start = row
        elif above and (label or named_once):
            names.append(above)
            continued.add(repr(label) if label else "a blank")
        else:
            names.append(None)
    if continued:
        sizes = listed(f"{name} ({count})" for name, count in Counter(filter(None, names)).items())
        marks = " or ".join(sorted(continued))
        guesses.append(
            f"Rows with {marks} were added to the series above them. The series and their sizes are: {sizes}."
        )
    return names, guesses


def _ditto_marks(labels: Labels) -> set[str]:
    """Return the labels that are known to mean "as above", and any that is used as if it did, in whatever language."""
    counts = Counter(filter(None, labels))
    marks = {label for label in counts if _DITTO.fullmatch(label.lower()) and label not in ("Do", "DO")}
    if len(counts) > 3:
        commonest = counts.most_common(1)[0][0]
        followers = [after for label, after in pairwise(labels) if label not in (commonest, None)]
        if labels[0] != commonest and len(followers) >= 3 and all(after == commonest for after in followers):
            marks.add(commonest)
    return marks


def _continues(above: str, label: str) -> bool:
    has_authors = any(map(str.isalpha, re.sub(r"\d[a-z]\b", "", above)))
    return has_authors and bool(_SEQUEL.fullmatch(label) or above.endswith((" and", "&", ",")))


def _one_spelling(names: list[str]) -> dict[str, str]:
    """Return the first spelling of each name.

    A name without its citation's number is the same series, if it has only one such number anywhere.
    """
    cited: dict[str, set[str]] = {}
    for name in names:
        if _CITATION.search(name):
            cited.setdefault(_key(_CITATION.sub("", name)), set()).add(_key(name))
    first: dict[str, str] = {}
    spelling = {}
    for name in names:
        key = _key(name)
        if len(cited.get(key, ())) == 1:
            [key] = cited[key]
        spelling[name] = first.setdefault(key, name)
    return spelling


def _key(name: str) -> str:
    """Keep the letters, the numbers apart from each other, and any sign that ends the name."""
    signs = unicodedata.normalize("NFKD", name.casefold())
    letters = "".join(sign for sign in signs if not unicodedata.combining(sign))
    words = [word for word in re.findall(r"^-(?=\d+$)|[^\W\d_]+|\d+|[-+*']+$", letters) if word not in ("and", "und")]
    return "".join(f"<{word}>" if word.isdigit() else word for word in words) or letters


def labels_in_mid_block(labels: pd.Series, specimens: pd.Series | None, sections: pd.DataFrame) -> list[Any]:
    """Return the rows whose label seems to stand in the middle of its series, where each series is named once.

    Such a label has blanks above it that belong to no series yet. Or the specimens' names and the ``sections`` go on
    unchanged across it, and both change at a blank above it.
    """
    filled = labels.notna().to_numpy()
    if filled.all() or not filled.any() or (labels.dropna() == labels.shift().loc[filled]).any():
        return []
    positions = filled.nonzero()[0].tolist()
    doubted = positions[:1] if positions[0] > 0 else []
    if specimens is not None and sections.shape[1]:
        prefixes = specimens.astype(str).str.extract(r"^(\D*)", expand=False).fillna("")
        new_prefix = (prefixes != prefixes.shift()).to_numpy()
        new_section = (sections.fillna(0) != sections.fillna(0).shift()).any(axis=1).to_numpy()
        numbers = pd.to_numeric(specimens.astype(str).str.extract(r"(\d{1,9})\D*$", expand=False), errors="coerce")
        counts_on = (numbers.diff() == 1).fillna(False).to_numpy()
        for above, here in pairwise(positions):
            goes_on = counts_on[here] and not new_prefix[here] and not new_section[here]
            if goes_on and (new_prefix & new_section)[above + 1 : here].any():
                doubted.append(here)
    return labels.index[doubted].tolist()
