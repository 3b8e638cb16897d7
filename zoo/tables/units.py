"""Units as people write them, and their factors to the zoo's."""

import re
import unicodedata
from functools import cache
from typing import Any

from zoo.errors import InputError
from zoo.quantities.table import unit_of

UNCLEAR = "an unclear unit"
# Each spelling, folded by `_fold`, with Pint's name. Users' text is only looked up here, and never parsed by Pint.
_SPELLINGS = {
    spelling: name
    for name, spellings in {
        "mm": "mm millimetre millimeter millimetres millimeters",
        "cm": "cm centimetre centimeter centimetres centimeters",
        "m": "m metre meter metres meters",
        "inch": 'in inch inches "',
        "ft": "ft foot feet",
        "MPa": "mpa n/mm2 nmm2 nmm-2 mn/m2",
        "kPa": "kpa kn/m2",
        "GPa": "gpa kn/mm2",
        "Pa": "pa n/m2",
        "kN/cm**2": "kn/cm2",
        "kgf/cm**2": "kgf/cm2 kg/cm2 kp/cm2 ksc",
        "psi": "psi lb/in2 lbf/in2",
        "ksi": "ksi kip/in2 kips/in2",
        "kN": "kn",
        "N": "n",
        "MN": "mn",
        "kgf": "kgf kp",
        "daN": "dan",
        "tf": "tf tonnef t tonne tonnes tonneforce",
        "kip": "kip kips",
        "lbf": "lb lbs lbf",
        "%": "% percent pct vol%",
        "permille": "‰ permille permil promille o/oo 0/00",
        "fraction": "fraction 1",
        "-": "- – — none",
        # Units that are known by sight, but that may be any of several.
        UNCLEAR: "ton tons tonf kg klb bar",
    }.items()
    for spelling in spellings.split()
}
_SHARES = {"%": 0.01, "permille": 0.001, "fraction": 1.0}
_KINDS = {"mm": ("mm", "cm", "m", "inch", "ft"), "kN": ("kN", "N", "MN", "daN", "kgf", "tf", "kip", "lbf")}
_KINDS["MPa"] = ("MPa", "kPa", "GPa", "Pa", "kN/cm**2", "kgf/cm**2", "psi", "ksi")
IMPERIAL = ("inch", "ft", "psi", "ksi")


def _fold(text: str) -> str:
    return re.sub(r"[\s.^*·()\[\]]", "", unicodedata.normalize("NFKC", text).lower())


def find_unit(text: Any) -> str | None:
    """Return the unit that ``text`` spells, if any. "-" stands for a number without a unit."""
    return _SPELLINGS.get(_fold(text)) if isinstance(text, str) and len(text) < 30 else None


def mentioned_units(text: str) -> set[str]:
    """Return the units that a title or a footnote names, as in "Geometry (cm)" or "All forces in kips"."""
    word = r"[^\s,;:()\[\]]+"
    about_units = re.search(r"(?i)\b(units?|dimensions?)\b", text)
    words = re.findall(word if about_units else rf"(?:\bin +|[(\[] *)({word})", text[:500])
    words = [each for each in words if each.rstrip(".") != "in" or re.search(r"[(\[]in\b|\bin in\b", text)]
    return {unit for each in words if (unit := find_unit(each)) and unit not in ("-", "fraction", UNCLEAR)}


def kind_of(unit: str | None) -> str | None:
    """Return the zoo's unit for what ``unit`` measures, if it is a length, a force or a stress."""
    return next((own for own, units in _KINDS.items() if unit in units), None)


@cache
def factor(name: str, unit: str) -> float:
    """Return what a value of the quantity ``name`` in ``unit`` is multiplied by."""
    own = "%" if name == "fiber_factor" else unit_of(name)  # the fibre factor holds a volume in percent
    if unit in (own, "-"):
        return 1.0
    if own in _KINDS and kind_of(unit) == own:
        return float(_registry().Quantity(1.0, unit).to(own).magnitude)
    if own not in _KINDS and unit in _SHARES:
        return _SHARES[unit] * (100 if own == "%" else 1)
    raise InputError(f"{name} cannot be in {unit}: it takes {choices(name)}.")


def choices(name: str) -> str:
    """List the units that a quantity may be given in."""
    return ", ".join(_KINDS.get(unit_of(name), ("percent", "fraction"))).replace("**", "")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
