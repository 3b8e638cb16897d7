"""Tell which rows are of one series, however its name is spelt or carried down the column."""

import re
import unicodedata
from itertools import pairwise

# Cells that say "the same as above".
_DITTO = re.compile(
    r"""[-–—−_.…\s"'“”„″〃’,»«|]+|-?do\.?-?|dit+o\.?|dto\.?|id(em)?\.|idem|ibid\.?|same( as above)?|as above"""
)
# The second line of a reference: a year, a number in brackets, or more authors.
_SEQUEL = re.compile(r"[(\[]?(19|20)\d\d[a-z]?[)\]]?,?( ?\[\d+\])?|\[[\d, ]+\]|(et al|and |& ).*")
_CITATION = re.compile(r"\s*\[[\d, ]+\]")


def series_names(labels: list[str | None]) -> tuple[list[str | None], list[str]]:
    """Return each row's series, or None where that cannot be told, and cautions on what was inferred."""
    cautions = []
    # Where a name stands on two rows running, the file names every row, and a blank is a gap.
    named = [None if label is None or _is_ditto(label) else label for label in labels]
    runs_on = not any(one is not None and one == other for one, other in pairwise(named))
    names: list[str | None] = []
    for row, label in enumerate(labels):
        if row and runs_on and label and named[row] and (above := named[row - 1]) and _continues(above, label):
            start = next((at + 1 for at in range(row - 1, -1, -1) if names[at] != names[-1]), 0)
            names[start:] = [f"{names[-1]} {label}"] * (row + 1 - start)
        elif named[row] is None:
            names.append(names[-1] if row and (label or runs_on) else None)
        else:
            names.append(label)
    if names != named:
        cautions.append("Blank cells, dashes, ditto marks and a reference's second line continue the series above.")
    keys = _keys({name for name in names if name})
    spellings: dict[str, str] = {}
    merged = [name and spellings.setdefault(keys[name], name) for name in names]
    if changed := {old: new for old, new in zip(names, merged, strict=True) if old != new}:
        pairs = "; ".join(f"{old!r} as {new!r}" for old, new in list(changed.items())[:10])
        cautions.append(f"Series whose names differ only in case or spelling were taken as one: {pairs}.")
    return merged, cautions


def _is_ditto(label: str) -> bool:
    return bool(_DITTO.fullmatch(label.lower())) and label not in ("Do", "DO")


def _continues(above: str, label: str) -> bool:
    authors = any(map(str.isalpha, re.sub(r"\d[a-z]\b", "", above)))
    return authors and bool(_SEQUEL.fullmatch(label) or above.endswith((" and", "&", ",")))


def _key(name: str) -> str:
    """Keep the letters, the numbers apart from each other, and any sign that ends the name."""
    letters = "".join(
        sign for sign in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(sign)
    )
    words = [word for word in re.findall(r"[^\W\d_]+|\d+|[-+*']+$", letters) if word not in ("and", "und")]
    return "".join(f"<{word}>" if word.isdigit() else word for word in words) or letters


def _keys(names: set[str]) -> dict[str, str]:
    """A name without its citation's number is the same series, if it has only one such number anywhere."""
    cited: dict[str, set[str]] = {}
    for name in names:
        if _CITATION.search(name):
            cited.setdefault(_key(_CITATION.sub("", name)), set()).add(_key(name))
    return {name: min(same) if len(same := cited.get(_key(name), set())) == 1 else _key(name) for name in names}
