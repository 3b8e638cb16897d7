"""The field's usual column headers."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from zoo.quantities.table import QUANTITIES
from zoo.quantities.units import find_unit, kind_of

# The headers of the two text columns, folded by `fold`. An earlier one wins over a later one.
LABELS = {
    "series": "series testseries author authors firstauthor researcher researchers investigator investigators "
    "reference references ref source study",
    "specimen": "specimen specimenid specimenname beam beamid beamname colname columnname designation name label id",
}
# These give way to any other header for the same quantity: h0 is d in China, and a notional size in Eurocode 2.
WEAK_ALIASES = ("h0",)
# V is a force and v a stress: these keep the case of their first letter, unless their unit says otherwise.
_STRENGTHS = ("v", "vu", "vtest", "vexp", "vmax", "vult", "vutest", "vuexp")
# Headers that mean different things to different people, with the quantities that they might be.
AMBIGUOUS = {
    "fck": ("a cube strength in India and a cylinder strength in Europe", ("fc", "fcu")),
    "concretestrength": ("a cylinder or a cube strength", ("fc", "fcu")),
    "compressivestrength": ("a cylinder or a cube strength", ("fc", "fcu")),
    "D": ("the overall depth in some sources and the effective depth in others", ("h", "d")),
    "depth": ("the overall or the effective depth", ("h", "d")),
    "A": ("a shear span or an area", ("a",)),
    "Av": ("a shear span or the stirrups' area", ("a",)),
    "rhos": ("the main steel in beams and the hoops' volume in columns", ("rho_l", "rho_v")),
    "rhow": ("the main steel in ACI and the stirrups in Eurocode 2", ("rho_l", "rho_v")),
    "shearstrength": ("a force or a stress", ("V", "v")),
    "vf": ("a fibre volume or a shear force", ("fiber_volume", "V")),
}


# What only decorates a name. Any other symbol, such as √, × or ², makes it the name of something else.
_DECORATION = re.compile(r"[\s_.,:()\[\]{}$\\'’‘′`´ʹʼ\"\u0300-\u036f\u200b-\u200f]|(?<=\w)[-–?\ufffd](?=\w)|[*†‡]+$")
_PRIME = re.compile("['’′`´ʹʼ\"]")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Drop case, spaces, primes and punctuation, but no symbol that calculates."""
    text = unicodedata.normalize("NFKC", text).lower().replace("ρ", "rho").replace("τ", "tau").replace("fibre", "fiber")
    return _DECORATION.sub("", re.sub("[÷⁄∕]", "/", re.sub(r"\s+[-–]\s+", "-", text)))


_NAMES = {fold(name): name for name in QUANTITIES if name not in ("v", "V")}
_NAMES |= {spelling: name for name, each in QUANTITIES.items() for spelling in each.spellings.split()}
_NAMES |= {spelling: name for name, spellings in LABELS.items() for spelling in spellings.split()}


@dataclass(frozen=True)
class Header:
    """What a header says: our ``name`` for it or its ``ambiguity``, a key of `AMBIGUOUS`, and its unit as written."""

    stem: str
    name: str | None = None
    unit: str | None = None
    ambiguity: str | None = None

    @property
    def known(self) -> bool:
        return bool(self.name or self.ambiguity)


@lru_cache(maxsize=4096)
def read_header(text: str, unit: str | None = None) -> Header:
    """Split a header into a name and a unit. ``unit`` is what a unit row or the user gives."""
    text = " ".join(unicodedata.normalize("NFKC", text[:200]).split()).lstrip("# ") or text[:200]
    bracketed = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]", text)
    if bracketed and find_unit(bracketed[2]) and not _is_calculation(bracketed[1]):
        return _identify(bracketed[1], bracketed[2], unit)
    if _is_calculation(text):
        return Header(text)
    if share := re.search("[%‰]", text):
        header = _identify(text.replace(share[0], " ").strip(" ,_/"), share[0], unit)
        if header.known:
            return header
    if (whole := _identify(text, None, unit)).known:
        return whole
    trailing = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r" in |[,_/ ]+", text)]
    splits = [(stem, rest) for stem, rest in trailing if find_unit(rest) not in (None, "fraction")]
    # What is in brackets after a known name is its unit, even if an unknown one.
    if bracketed:
        splits.append((bracketed[1], bracketed[2]))
    for stem, rest in splits:
        if (header := _identify(stem, rest, unit)).known:
            return header
    return whole


def _is_calculation(text: str) -> bool:
    """Whether a header is a difference, such as a-d, or a function, such as ln(fc), of names that we know."""
    parts = re.fullmatch(r"(\w+) ?[-–] ?(\w+)", text) or re.fullmatch(r"(?i)(ln) ?\((.+)\)", text)
    return parts is not None and all(fold(part) in (*_NAMES, *_STRENGTHS) for part in parts.groups())


def _identify(stem: str, written: str | None, given: str | None) -> Header:
    unit = find_unit(given or written)
    key, kind = fold(stem), kind_of(unit)
    if symbol := re.fullmatch(r"(.+?)\s*[(,]\s*([^()]+)\)?", stem):  # such as "Section depth (h)"
        parts = [_identify(part, written, given) for part in symbol.groups()]
        if parts[0].name and parts[0].name == parts[1].name:
            return Header(stem, parts[0].name, written)
    if key in (*_STRENGTHS, "shearstrength") and kind in ("kN", "MPa"):
        return Header(stem, "V" if kind == "kN" else "v", written)
    if key in _STRENGTHS:
        return Header(stem, "V" if "V" in stem[:2] else "v", written)
    if key == "vf" and unit in ("%", "fraction"):
        return Header(stem, "fiber_volume", written)
    # A capital makes some symbols ambiguous, however they are decorated: Av, A_v, $A_{v}$ and AV.
    capital = re.match(r"[\W_]*[A-Z]", stem) is not None and not _PRIME.search(stem)
    symbol_as_written = key.capitalize() if capital else key
    if symbol_as_written in ("A", "Av") and kind == "mm":
        return Header(stem, "a", written)
    for ambiguity in (symbol_as_written, key):
        if ambiguity in AMBIGUOUS:
            return Header(stem, None, written, ambiguity)
    if key == "a/d" and stem.endswith("D") and not stem.isupper():
        return Header(stem, None, written)  # a/D is a/h to some
    # A prime belongs to f'c. On anything else, as in d' and ρ', it marks the compression steel.
    primed = _PRIME.search(stem) and _NAMES.get(key) not in ("fc", "fcu")
    return Header(stem, None if primed else _NAMES.get(key), written)
