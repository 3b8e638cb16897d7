"""Each quantity as the calculator names it, converts it and checks it."""

import math
import unicodedata
from dataclasses import asdict
from typing import Any

from zoo.calculator.literal import condition
from zoo.formulas.export.symbols import letter_and_index
from zoo.quantities.table import DESCRIBED, Quantity
from zoo.utils.text import GREEK

# Fields that are none of the zoo's quantities, and from which a ratio follows.
_PARTS = (
    Quantity("bars_l", "", "number of bars", "not negative"),
    Quantity("bar_l", "mm", "bar diameter", usual=(3, 80)),
    Quantity("legs_v", "", "legs of each stirrup or tie", "not negative"),
    Quantity("bar_v", "mm", "bar diameter", usual=(2, 60)),
    Quantity("legs_h", "", "bars in each layer", "not negative"),
    Quantity("bar_h", "mm", "bar diameter", usual=(2, 60)),
    Quantity("spacing_h", "mm", "spacing of the layers", usual=(15, 3000)),
    Quantity("fiber_dosage", "kg/m³", "steel fibres by weight", "not negative", (5, 950)),
)
_BAR_DIAMETERS = ("bar_l", "bar_v", "bar_h")
# What a sentence calls a quantity whose name in the code means nothing to a reader of the page.
_CALLED = {
    "clear_span": "clear span",
    "plate_load": "loading plate",
    "plate_support": "support plate",
    "aggregate": "aggregate size",
    "tie_spacing": "spacing of the stirrups or ties",
    "fiber_volume": "fibre content",
    "fiber_dosage": "fibre dosage",
    "fiber_length": "fibre length",
    "fiber_diameter": "fibre diameter",
    "fiber_factor": "fibre factor",
    "fiber_bond": "fibre bond factor",
    "fr1": "fR1",
    "fr3": "fR3",
    "axial_load": "axial load",
    "axial_ratio": "axial load ratio",
    "web_index": "web steel index",
    "web_stress_v": "\N{GREEK SMALL LETTER RHO}v fyv",
    "web_stress_h": "\N{GREEK SMALL LETTER RHO}h fyh",
    "rho_l": "\N{GREEK SMALL LETTER RHO}l",
    "rho_v": "\N{GREEK SMALL LETTER RHO}v",
    "rho_h": "\N{GREEK SMALL LETTER RHO}h",
    "a_d": "a/d",
    "a_h": "a/h",
    "b_d": "b/d",
    "h_d": "h/d",
    "plate_load_d": "loading plate over d",
    "plate_support_d": "support plate over d",
    "bars_l": "number of longitudinal bars",
    "bar_l": "diameter of the longitudinal bars",
    "legs_v": "legs of each stirrup or tie",
    "bar_v": "diameter of the stirrups or ties",
    "legs_h": "horizontal bars in each layer",
    "bar_h": "diameter of the horizontal bars",
    "spacing_h": "spacing of the horizontal bars",
}
# The fields whose label opens with a symbol.
_LETTERED = ("b", "h", "d", "a", "fc", "fcu", "fr1", "fr3", "fy", "fyv", "fyh", "rho_l", "rho_v", "rho_h")

_POUND = 4.4482216152605  # N
# Each US unit with its size in the zoo's unit.
_US_UNITS = {
    "mm": ("in", 25.4),
    "MPa": ("psi", _POUND / 25.4**2),
    "kN": ("kip", _POUND),
    "kg/m³": ("lb/yd³", 0.45359237 / 0.9144**3),
}
_US_STEEL = dict.fromkeys(("fy", "fyv", "fyh"), ("ksi", 1000 * _POUND / 25.4**2))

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
    return {
        each.name: asdict(each)
        | {
            "called": _CALLED.get(each.name, each.name),
            "lettered": each.name in _LETTERED,
            "isBar": each.name in _BAR_DIAMETERS,
            "us": _US_STEEL.get(each.name) or _US_UNITS.get(each.unit),
        }
        for each in (*DESCRIBED.values(), *_PARTS)
    }


def own_quantity(name: str, unit: str, tested: tuple[float, float] | None) -> dict[str, Any]:
    """Return a user's column. Its unit is only a label, and it has no bound but the span that was ``tested``."""
    unbounded = Quantity(name, unit, name, "any", (-math.inf, math.inf))
    return asdict(unbounded) | {"called": name, "own": True, "tested": tested}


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
