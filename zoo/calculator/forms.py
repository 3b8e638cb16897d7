"""What the calculator asks for in each family, and the worked example that it opens on."""

from collections.abc import Collection
from typing import Any

from zoo.calculator.literal import Code
from zoo.expressions.syntax import names
from zoo.formulas.export.javascript import expression_function
from zoo.quantities.derivations import RULES, route
from zoo.quantities.table import Quantity

TITLES = {"deep": "Deep beam", "slender": "Slender beam", "sfrc": "Fibre beam", "column": "Short column"}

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
# Each ratio is what the bars beside it give.
_EXAMPLES = {
    "deep": "b=300 h=900 d=800 a=1200 plate_load=250 plate_support=250 fc=35 aggregate=20 rho_l=2.01 bars_l=6 bar_l=32 "
    "fy=500 rho_v=0.26 legs_v=2 bar_v=10 tie_spacing=200 fyv=420 rho_h=0.21 legs_h=2 bar_h=10 spacing_h=250 fyh=420",
    "slender": "b=300 h=450 d=400 a=1400 fc=35 aggregate=20 rho_l=1.64 bars_l=4 bar_l=25 fy=500 rho_v=0",
    "sfrc": "b=200 h=350 d=300 a=900 fc=40 aggregate=16 fiber_volume=0.75 fiber_length=60 fiber_diameter=0.75 "
    "fiber_bond=1 fr1=4 fr3=3.5 rho_l=2.45 bars_l=3 bar_l=25 fy=500 rho_v=0",
    "column": "b=300 h=300 d=260 a=600 fc=30 aggregate=16 axial_load=500 rho_l=2.79 bars_l=8 bar_l=20 fy=420 "
    "rho_v=0.22 legs_v=2 bar_v=8 tie_spacing=150 fyv=400",
}


def form(family: str, read: Collection[str], spans: dict[str, list[float]]) -> dict[str, Any]:
    """Return a family's fields, for models that ``read`` these columns. A user's own column starts mid-``spans``."""
    wanted, own = set(_ALWAYS), []
    for name in read:
        if (rules := route(name, _FIELDS, [rule for rule in RULES if not rule.assumed])) is None:
            own.append(name)
        else:
            wanted |= {name, *(source for rule in rules for source in names(rule.text))}
    groups = []
    for title, fields in (_GROUPS | {"Other inputs": ""}).items():
        if shown := [name for name in fields.split() if name in wanted] if fields else own:
            groups.append({"title": title, "fields": shown, "bars": _bars(shown[0], family)})
    example = {name: float(value) for name, value in (pair.split("=") for pair in _EXAMPLES[family].split())}
    example |= {name: float(f"{sum(spans[name]) / 2:.3g}") for name in own if name in spans}
    return {"title": TITLES[family], "groups": groups, "example": example}


def _bars(ratio: str, family: str) -> dict[str, Any] | None:
    if ratio not in _RATIOS:
        return None
    text = _RATIOS[ratio].format(depth="h" if family == "column" else "d")
    fields = [name for name in names(text) if name not in _ALWAYS]
    return {"ratio": ratio, "fields": fields, "sources": names(text), "value": Code(expression_function(text))}
