"""What the calculator asks for in each family, and the worked example that it opens on."""

import math
from collections.abc import Collection
from typing import Any

from zoo.calculator.literal import function
from zoo.expressions.syntax import names
from zoo.families.record import Family
from zoo.quantities.derivations import RULES, route
from zoo.quantities.ranges import Range

# Each group's fields, and the ratios that are shown under them.
_GROUPS = {
    "Size": ("b h d a clear_span plate_load plate_support", "a_d a_h"),
    "Concrete": ("fc fcu aggregate", ""),
    "Fibres": ("fiber_volume fiber_length fiber_diameter fiber_bond fr1 fr3", "fiber_factor"),
    "Load": ("axial_load", "axial_ratio"),
    "Longitudinal steel": ("rho_l fy", ""),
    "Stirrups or ties": ("rho_v tie_spacing fyv", ""),
    "Horizontal web steel": ("rho_h fyh", ""),
}
_FIELDS = [name for fields, _ in _GROUPS.values() for name in fields.split()]
# The sketch, the force, the check of bending and the choice of a family use these, whatever the models read.
_ALWAYS = ("b", "h", "d", "a", "fc", "fcu", "rho_l", "fy", "rho_v", "fyv")
# The ratios that may be typed as their parts instead: the label of that choice, and the expression.
_FROM_PARTS = {
    "rho_l": ("As bars", "100*bars_l*pi*bar_l**2/4/(b*{depth})"),
    "rho_v": ("As bars and spacing", "where(legs_v > 0, 100*legs_v*pi*bar_v**2/4/(b*tie_spacing), 0)"),
    "rho_h": ("As bars and spacing", "where(legs_h > 0, 100*legs_h*pi*bar_h**2/4/(b*spacing_h), 0)"),
    "fiber_volume": ("By weight", "100*fiber_dosage/7850"),
}
# Once a field is typed in, these values of the example's describe some other concrete, and are blanked.
OUTDATES = {"fcu": ("fc",)} | dict.fromkeys(
    ("fiber_volume", "fiber_dosage", "fiber_length", "fiber_diameter", "fiber_bond"), ("fr1", "fr3")
)


def own_columns(read: Collection[str]) -> list[str]:
    """Return those of a family's models' columns that follow from none of the zoo's fields."""
    return [name for name in read if _fields_behind(name) is None]


def family_form(family: Family, read: Collection[str], spans: Range) -> dict[str, Any]:
    """Return a family's fields, for models that ``read`` these columns and were tested over these ``spans``."""
    wanted = set(_ALWAYS)
    for name in read:
        wanted |= _fields_behind(name) or set()
    groups = []
    for title, (fields, ratios) in _GROUPS.items():
        if shown := [name for name in fields.split() if name in wanted]:
            groups.append(
                {"title": title, "fields": shown, "ratios": ratios.split(), "parts": _parts(shown[0], family)}
            )
    own = own_columns(read)
    if own:
        groups.append(_own_group("Other inputs", own))
    example = {**family.example, **_middles(own, spans)}
    return {"title": family.title, "shape": family.shape, "groups": groups, "example": example}


def own_form(read: Collection[str], spans: Range) -> dict[str, Any]:
    """Return the fields of models of custom tables."""
    return {"title": "Member", "shape": None, "groups": [_own_group("Inputs", read)], "example": _middles(read, spans)}


def _fields_behind(name: str) -> set[str] | None:
    rules = route(name, _FIELDS, [rule for rule in RULES if not rule.assumed])
    if rules is None:
        return None
    return {name, *(source for rule in rules for source in names(rule.text))}


def _own_group(title: str, fields: Collection[str]) -> dict[str, Any]:
    return {"title": title, "fields": list(fields), "ratios": [], "parts": None}


def _middles(columns: Collection[str], spans: Range) -> dict[str, float]:
    """Return the middle of each span, on a logarithmic scale where there is one, since small specimens are commoner."""
    middles = {}
    for name in columns:
        if name in spans:
            low, high = spans[name]
            middle = math.sqrt(low * high) if low > 0 else (low + high) / 2
            middles[name] = min(max(float(f"{middle:.3g}"), low), high)
    return middles


def _parts(ratio: str, family: Family) -> dict[str, Any] | None:
    """Return how a ratio follows from its parts. The first of the ``fields`` is the amount, which may be 0."""
    if ratio not in _FROM_PARTS:
        return None
    label, template = _FROM_PARTS[ratio]
    text = template.format(depth=family.depth)
    fields = [name for name in names(text) if name not in _ALWAYS]
    return {"ratio": ratio, "label": label, "fields": fields, **function(text)}
