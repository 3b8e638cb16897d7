"""What the calculator asks for in each family, and the worked example that it opens on."""

from collections.abc import Collection
from typing import Any

from zoo.calculator.literal import Code
from zoo.expressions.syntax import names
from zoo.families.record import Family
from zoo.formulas.export.javascript import expression_function
from zoo.quantities.derivations import RULES, route
from zoo.quantities.table import Quantity

# Fields that are none of the zoo's quantities.
BARS = (
    Quantity("bars_l", "", "number of bars", "not negative"),
    Quantity("bar_l", "mm", "bar diameter", usual=(3, 80)),
    Quantity("legs_v", "", "legs of each stirrup or tie", "not negative"),
    Quantity("bar_v", "mm", "bar diameter", usual=(2, 60)),
    Quantity("legs_h", "", "bars in each layer", "not negative"),
    Quantity("bar_h", "mm", "bar diameter", usual=(2, 60)),
    Quantity("spacing_h", "mm", "spacing of the layers", usual=(15, 3000)),
)
_GROUPS = {
    "Size": "b h d a clear_span plate_load plate_support",
    "Concrete": "fc fcu aggregate",
    "Fibres": "fiber_volume fiber_length fiber_diameter fiber_bond fr1 fr3",
    "Load": "axial_load",
    "Longitudinal steel": "rho_l fy",
    "Stirrups or ties": "rho_v tie_spacing fyv",
    "Horizontal web steel": "rho_h fyh",
}
_FIELDS = " ".join(_GROUPS.values()).split()
# The sketch, the force and the check of bending use these, whatever the models read.
_ALWAYS = ("b", "h", "d", "a", "fc", "rho_l", "fy")
_RATIOS = {
    "rho_l": "100*bars_l*pi*bar_l**2/4/(b*{depth})",
    "rho_v": "where(legs_v > 0, 100*legs_v*pi*bar_v**2/4/(b*tie_spacing), 0)",
    "rho_h": "where(legs_h > 0, 100*legs_h*pi*bar_h**2/4/(b*spacing_h), 0)",
}


def form(family: Family, read: Collection[str], spans: dict[str, list[float]]) -> dict[str, Any]:
    """Return a family's fields, for models that ``read`` these columns. A user's own column starts mid-``spans``."""
    wanted, own = set(_ALWAYS), []
    for name in read:
        if (rules := route(name, _FIELDS, [rule for rule in RULES if not rule.assumed])) is None:
            own.append(name)
        else:
            wanted |= {name, *(source for rule in rules for source in names(rule.text))}
    groups = []
    for title, fields in _GROUPS.items():
        if shown := [name for name in fields.split() if name in wanted]:
            groups.append({"title": title, "fields": shown, "bars": _bars(shown[0], family)})
    if own:
        groups.append({"title": "Other inputs", "fields": own, "bars": None})
    example = dict(family.example)
    example |= {name: float(f"{sum(spans[name]) / 2:.3g}") for name in own if name in spans}
    return {"title": family.title, "shape": family.shape, "groups": groups, "example": example}


def _bars(ratio: str, family: Family) -> dict[str, Any] | None:
    if ratio not in _RATIOS:
        return None
    text = _RATIOS[ratio].format(depth="h" if family.shape == "column" else "d")
    fields = [name for name in names(text) if name not in _ALWAYS]
    return {"ratio": ratio, "fields": fields, "sources": names(text), "value": Code(expression_function(text))}
