"""Every quantity's name, unit, meaning and bounds."""

import math
from dataclasses import dataclass
from typing import Literal

from zoo.errors import InputError


@dataclass(frozen=True)
class Quantity:
    """A numeric column.

    ``sign`` and ``most`` are physical bounds: beyond them a value is an error. ``usual`` spans real members
    generously: beyond it a value is probably in another unit.
    """

    name: str
    unit: str
    meaning: str
    sign: Literal["positive", "not negative", "any"] = "positive"
    usual: tuple[float, float] = (0.0, math.inf)
    most: float = math.inf

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


_STRENGTH = (100.0, 2500.0)

QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        Quantity("b", "mm", "web width", usual=(20, 20_000)),
        Quantity("h", "mm", "overall depth", usual=(60, 20_000)),
        Quantity("d", "mm", "effective depth", usual=(55, 20_000)),
        Quantity("a", "mm", "shear span", usual=(30, 50_000)),
        Quantity("clear_span", "mm", "clear span", usual=(60, 100_000)),
        Quantity("plate_load", "mm", "length of the loading plate along the span", "not negative", (9, 5000)),
        Quantity("plate_support", "mm", "length of the support plate along the span", "not negative", (9, 5000)),
        Quantity("fiber_length", "mm", "fibre length", "not negative", (4, 200)),
        Quantity("fiber_diameter", "mm", "fibre diameter", "not negative", (0.06, 5)),
        Quantity("aggregate", "mm", "largest aggregate size", usual=(1.6, 200)),
        Quantity("tie_spacing", "mm", "spacing of the ties or stirrups", "not negative", (15, 3000)),
        Quantity("fc", "MPa", "cylinder strength of the concrete", usual=(7, 300)),
        Quantity("fcu", "MPa", "cube strength of the concrete", usual=(7, 350)),
        Quantity("fr1", "MPa", "residual flexural strength of EN 14651 at a 0.5 mm crack", "not negative", (0.2, 60)),
        Quantity("fr3", "MPa", "residual flexural strength of EN 14651 at a 2.5 mm crack", "not negative", (0.2, 60)),
        Quantity("fy", "MPa", "yield strength of the longitudinal steel", "not negative", _STRENGTH),
        Quantity("fyv", "MPa", "yield strength of the stirrups or ties", "not negative", _STRENGTH),
        Quantity("fyh", "MPa", "yield strength of the horizontal web steel", "not negative", _STRENGTH),
        Quantity(
            "rho_l",
            "%",
            "longitudinal steel ratio: tension steel / (b d) in beams, all the steel / (b h) in columns",
            "not negative",
            (0.1, 20),
            100,
        ),
        Quantity("rho_v", "%", "stirrup or tie ratio: area / (b × spacing)", "not negative", (0.035, 10), 100),
        Quantity("rho_h", "%", "horizontal web steel ratio: area / (b × spacing)", "not negative", (0.035, 10), 100),
        Quantity("fiber_volume", "%", "fibre content by volume", "not negative", (0.06, 12), 100),
        Quantity("axial_load", "kN", "axial load, compression positive", "any", (-math.inf, math.inf)),
        Quantity("a_d", "", "shear span over effective depth", usual=(0, 30)),
        Quantity("a_h", "", "shear span over overall depth", usual=(0, 30)),
        Quantity(
            "fiber_factor",
            "",
            "fibre factor: fiber_volume (%) × fiber_length / fiber_diameter",
            "not negative",
            (3, 1500),
        ),
        Quantity("fiber_bond", "", "fibre bond factor, 1 for hooked fibres", "not negative", (0, 2)),
        Quantity("axial_ratio", "", "axial stress over fc, compression positive", "any", (-1, 2)),
        Quantity("web_index", "", "tie index: rho_v / 100 × fyv / √fc", "not negative", (0, 10)),
        Quantity("v", "MPa", "shear strength as a stress, V / (b d)", usual=(0.1, 100)),
        Quantity("V", "kN", "shear strength as a force"),
        Quantity("v_norm", "", "shear strength as V / (b h √fc)", usual=(0.01, 10)),
    )
}

# Inputs in the form in which they act, for learners. They are always derived, and never read from a file.
COMBINED = {
    quantity.name: quantity
    for quantity in (
        Quantity("web_stress_v", "MPa", "stirrups at yield: rho_v / 100 × fyv", "not negative"),
        Quantity("web_stress_h", "MPa", "horizontal web steel at yield: rho_h / 100 × fyh", "not negative"),
        Quantity("plate_load_d", "", "length of the loading plate over effective depth", "not negative"),
        Quantity("plate_support_d", "", "length of the support plate over effective depth", "not negative"),
        Quantity("b_d", "", "web width over effective depth"),
        Quantity("h_d", "", "overall depth over effective depth"),
    )
}
DESCRIBED = QUANTITIES | COMBINED

TARGETS = ("v", "V", "v_norm")
INPUTS = tuple(name for name in QUANTITIES if name not in TARGETS)
# Inputs that only a few formulas read. They stay out of a data set's `X`, and a bad cell in one stops only those.
SPECIAL = ("tie_spacing", "fr1", "fr3")
TEXT_COLUMNS = ("series", "specimen")


def unit_of(name: str) -> str:
    """Return a column's unit, or nothing if it has none or is not one of ours."""
    return DESCRIBED[name].unit if name in DESCRIBED else ""


def label_of(name: str) -> str:
    """Return a column's name with its unit."""
    return DESCRIBED[name].label if name in DESCRIBED else name


def check_target(target: str) -> str:
    """Return ``target`` if it is one."""
    if target not in TARGETS:
        raise InputError(f"Unknown target {target!r}. The targets are v (MPa), V (kN) and v_norm.")
    return target
