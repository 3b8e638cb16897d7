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
KINDS = {"mm": ("mm", "cm", "m", "inch", "ft"), "kN": ("kN", "N", "MN", "daN", "kgf", "tf", "kip", "lbf")}
KINDS["MPa"] = ("MPa", "kPa", "GPa", "Pa", "kN/cm**2", "kgf/cm**2", "psi", "ksi")
IMPERIAL = ("inch", "ft", "psi", "ksi", "kip", "lbf")


def _fold(text: str) -> str:
    return re.sub(r"[\s.^*·()\[\]]", "", unicodedata.normalize("NFKC", text).lower())


def find_unit(text: Any) -> str | None:
    """Return the unit that ``text`` spells, if any. "-" stands for a number without a unit."""
    return _SPELLINGS.get(_fold(text)) if isinstance(text, str) and len(text) < 30 else None


def spellings_of(unit: str) -> list[str]:
    """Return the ways of writing a unit, in lower case and without spaces or punctuation."""
    return [spelling for spelling, name in _SPELLINGS.items() if name == unit]


def likely_reading(text: str) -> str | None:
    """Return the usual meaning of an unclear unit, such as tonnes for "tons"."""
    return {"ton": "tf", "tons": "tf", "tonf": "tf", "kg": "kgf", "klb": "kip"}.get(_fold(text))


def kind_of(unit: str | None) -> str | None:
    """Return the zoo's unit for what ``unit`` measures, if it is a length, a force or a stress."""
    return next((own for own, units in KINDS.items() if unit in units), None)


@cache
def factor(name: str, unit: str) -> float:
    """Return what a value of the quantity ``name`` in ``unit`` is multiplied by."""
    own = "%" if name == "fiber_factor" else unit_of(name)  # the fibre factor holds a volume in percent
    if unit in (own, "-"):
        return 1.0
    if own in KINDS and kind_of(unit) == own:
        return float(_registry().Quantity(1.0, unit).to(own).magnitude)
    if own not in KINDS and unit in _SHARES:
        return _SHARES[unit] * (100 if own == "%" else 1)
    raise InputError(f"{name} cannot be in {unit}: its unit must be one of {choices(name)}.")


def units_for(name: str) -> tuple[str, ...]:
    """Return the units that a quantity may be given in, the zoo's first."""
    if unit_of(name) in KINDS:
        return KINDS[unit_of(name)]
    return ("%", "fraction", "permille") if unit_of(name) == "%" or name == "fiber_factor" else ("fraction", "%")


def spelt(unit: str) -> str:
    """Return a unit as it is typed in an option."""
    return {"%": "percent", "inch": "in", "kip": "kips"}.get(unit, unit.replace("**", ""))


def choices(name: str) -> str:
    """List the units that a quantity may be given in."""
    return ", ".join(map(spelt, units_for(name)))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
