"""Each quantity as the calculator names it, converts it and checks it."""

import math
import unicodedata
from typing import Any

from zoo.calculator.literal import condition
from zoo.formulas.export.symbols import letter_and_index
from zoo.quantities.table import DESCRIBED, Quantity, unit_of
from zoo.quantities.units import factor, spellings_of, units_for
from zoo.utils.text import GREEK

# Fields that are none of the zoo's quantities, and from which a ratio follows.
_PARTS = (
    Quantity("bars_l", "", "number of bars", sign="not negative", called="number of longitudinal bars"),
    Quantity("bar_l", "mm", "bar diameter", usual=(3, 80), called="diameter of the longitudinal bars"),
    Quantity("legs_v", "", "legs of each stirrup or tie", sign="not negative", called="legs of each stirrup or tie"),
    Quantity("bar_v", "mm", "bar diameter", usual=(2, 60), called="diameter of the stirrups or ties"),
    Quantity("legs_h", "", "bars in each layer", sign="not negative", called="horizontal bars in each layer"),
    Quantity("bar_h", "mm", "bar diameter", usual=(2, 60), called="diameter of the horizontal bars"),
    Quantity("spacing_h", "mm", "spacing of the layers", usual=(15, 3000), called="spacing of the horizontal bars"),
    Quantity(
        "fiber_dosage", "kg/m³", "steel fibres by weight", sign="not negative", usual=(5, 950), called="fibre dosage"
    ),
)

_POUND = 4.4482216152605  # N
# The size of each US unit in the zoo's unit, and the usual one for each of the zoo's.
_US_SIZES = {"in": 25.4, "psi": _POUND / 25.4**2, "ksi": 1000 * _POUND / 25.4**2, "kip": _POUND}
_US_SIZES["lb/yd³"] = 0.45359237 / 0.9144**3
_US_UNITS = {"mm": "in", "MPa": "psi", "kN": "kip", "kg/m³": "lb/yd³"}

# Inputs that are each possible but do not fit together: the field to mark, the condition, and what to say.
_CONFLICTS = (("d", "d > h and h > 0", "It must not exceed the overall depth h."),)
_DOUBTS = (
    ("h", "h > 2*d", "Check the unit: this is more than twice d."),
    ("fcu", "fcu < fc", "A cube is stronger than a cylinder of the same concrete, but this is below fc."),
    ("fcu", "fcu > 1.6*fc", "A cube is about 1.25 times as strong as a cylinder, but this is over 1.6 fc."),
    ("clear_span", "clear_span < a", "This is shorter than the shear span a."),
    ("a", "a < (plate_load + plate_support)/2", "The loading plate overlaps the support plate at this span."),
    ("fr1", "fr1 > 0 and fiber_volume <= 0", "Concrete without fibres has no residual strength."),
    ("fr3", "fr3 > 0 and fiber_volume <= 0", "Concrete without fibres has no residual strength."),
)


def zoo_quantities() -> dict[str, dict[str, Any]]:
    """Return the zoo's quantities, and the fields from which its ratios follow."""
    return {each.name: _field(each) for each in (*DESCRIBED.values(), *_PARTS)}


def _field(quantity: Quantity) -> dict[str, Any]:
    us_unit = quantity.us_unit or _US_UNITS.get(quantity.unit)
    return _described(quantity) | {
        "lettered": bool(quantity.symbol and quantity.unit),
        "isBar": quantity.name.startswith("bar_"),
        "us": (us_unit, _US_SIZES[us_unit]) if us_unit else None,
    }


def _described(quantity: Quantity) -> dict[str, Any]:
    facts = {key: vars(quantity)[key] for key in ("name", "unit", "meaning", "sign", "usual", "most")}
    return facts | {"called": quantity.called or quantity.name}


def own_quantity(name: str, unit: str, tested: tuple[float, float] | None) -> dict[str, Any]:
    """Return a user's column. Its unit is only a label, and it has no bound but the span that was ``tested``."""
    unbounded = Quantity(name, unit, name, sign="any", usual=(-math.inf, math.inf))
    return _described(unbounded) | {"own": True, "tested": tested}


def typed_units() -> dict[str, dict[str, float]]:
    """Return, for each of the zoo's units, the size of each unit that may be typed after a number, by its spelling."""
    sizes = {"%": {"%": 1.0, "‰": 0.1}, "kg/m³": {"kg/m3": 1.0, "lb/yd3": _US_SIZES["lb/yd³"]}}
    for name in ("d", "fc", "V"):
        sizes[unit_of(name)] = {each: factor(name, unit) for unit in units_for(name) for each in spellings_of(unit)}
    return sizes


def checks() -> dict[str, list[dict[str, Any]]]:
    """Return the ``conflicts`` between inputs, which stop the calculation, and the ``doubts``, which do not."""
    return {
        "conflicts": [{"field": field, "when": condition(when), "text": text} for field, when, text in _CONFLICTS],
        "doubts": [{"field": field, "when": condition(when), "text": text} for field, when, text in _DOUBTS],
    }


def symbol(name: str) -> tuple[str, str]:
    """Return a variable's letter and its subscript."""
    letter, index = letter_and_index(name) or (name, "")
    if letter in GREEK:
        case = "CAPITAL" if letter[0].isupper() else "SMALL"
        letter = unicodedata.lookup(f"GREEK {case} LETTER {letter.upper().replace('LAMBDA', 'LAMDA')}")
    return letter, index
