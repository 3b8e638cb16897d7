"""The zoo's quantities. One record holds every fact about each; `derivations` says how they follow from each other."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from zoo.errors import InputError


@dataclass(frozen=True)
class Quantity:
    """A numeric column. Its values here are in its ``unit``.

    Attributes
    ----------
    sign, most : its physical bounds, beyond which a value is an error.
    usual : spans real members generously. Beyond it a value is probably in another unit.
    typical : of a laboratory specimen, by which a likely unit is judged. By default the middle of ``usual``.
    example : what an exported workbook opens with.
    need : what a gap in it means.
        "essential": hardly any model can do without it.
        "amount": of steel or fibres. It is often left blank where there is none, which is never assumed unasked.
        "common": a table that has the column must fill it.
        "seldom": few models read it, so a gap stops only those.
        "special": so does a bad cell, and it stays out of a data set's ``X``.
    property_of : the amount of steel that it describes. Where that is zero, it does not matter.
    rounding : how far published tables round it, if it follows from other columns and is checked against them.
    is_size : whether it is one of the member's lengths, which a table nearly always gives in one unit.
    assumption : the expression that is shown as an example of ``--assume``.
    symbol : its letter and subscript, as the field writes them.
    called : what a sentence calls it, where its name would mean nothing to a reader.
    us_unit : its unit in US practice, if that is not the usual one for its kind.
    spellings : its other headers, in lower case and without punctuation.
    """

    name: str
    unit: str
    meaning: str
    _: KW_ONLY
    sign: Literal["positive", "not negative", "any"] = "positive"
    most: float = math.inf
    usual: tuple[float, float] = (0.0, math.inf)
    typical: float | None = None
    example: float | None = None
    need: Literal["essential", "amount", "common", "seldom", "special"] = "common"
    property_of: str | None = None
    rounding: float | None = None
    is_size: bool = False
    assumption: str | None = None
    symbol: tuple[str, str] | None = None
    called: str | None = None
    us_unit: str | None = None
    spellings: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


def _by_name(*quantities: Quantity) -> dict[str, Quantity]:
    return {quantity.name: quantity for quantity in quantities}


QUANTITIES = _by_name(
    Quantity(
        "b", "mm", "web width",
        usual=(20, 20_000), typical=200, example=200, need="essential", is_size=True,
        symbol=("b", ""), spellings="bw width webwidth beamwidth sectionwidth",
    ),
    Quantity(
        "h", "mm", "overall depth",
        usual=(60, 20_000), typical=500, example=450, is_size=True, assumption="1.1*d",
        symbol=("h", ""), spellings="height overalldepth totaldepth sectiondepth",
    ),
    Quantity(
        "d", "mm", "effective depth",
        usual=(55, 20_000), typical=440, example=400, need="essential", is_size=True, assumption="250",
        symbol=("d", ""), spellings="d1 deff effectivedepth h0",
    ),
    Quantity(
        "a", "mm", "shear span",
        usual=(30, 50_000), typical=750, example=600, need="essential", is_size=True,
        symbol=("a", ""), spellings="av shearspan",
    ),
    Quantity(
        "clear_span", "mm", "clear span",
        usual=(60, 100_000), typical=1800, example=1200, need="seldom", is_size=True,
        called="clear span", spellings="ln",
    ),
    Quantity(
        "plate_load", "mm", "length of the loading plate along the span",
        sign="not negative", usual=(9, 5000), typical=130, example=100, is_size=True, assumption="0.25*d",
        called="loading plate", spellings="wtp loadplate loadingplate topplate",
    ),
    Quantity(
        "plate_support", "mm", "length of the support plate along the span",
        sign="not negative", usual=(9, 5000), typical=130, example=100, is_size=True, assumption="0.25*d",
        called="support plate", spellings="wbp supportplate bottomplate",
    ),
    Quantity(
        "fiber_length", "mm", "fibre length",
        sign="not negative", usual=(4, 200), example=60, property_of="fiber_volume",
        called="fibre length", spellings="lf lsf",
    ),
    Quantity(
        "fiber_diameter", "mm", "fibre diameter",
        sign="not negative", usual=(0.06, 5), example=1, property_of="fiber_volume",
        called="fibre diameter", spellings="df dsf",
    ),
    Quantity(
        "aggregate", "mm", "largest aggregate size",
        usual=(1.6, 200), typical=16, example=16, need="seldom",
        called="aggregate size", spellings="da dg dmax aggregatesize",
    ),
    Quantity(
        "tie_spacing", "mm", "spacing of the ties or stirrups",
        sign="not negative", usual=(15, 3000), typical=150, example=100, need="special", property_of="rho_v",
        is_size=True,
        called="spacing of the stirrups or ties",
        spellings="s sv sw spacing stirrupspacing hoopspacing linkspacing spacingoftransreinfs",
    ),
    Quantity(
        "fc", "MPa", "cylinder strength of the concrete",
        usual=(7, 300), typical=35, example=30, need="essential",
        symbol=("f′", "c"), spellings="fcm fcyl fccyl cylinderstrength",
    ),
    Quantity(
        "fcu", "MPa", "cube strength of the concrete",
        usual=(7, 350), typical=44, example=37.5,
        symbol=("f", "cu"), spellings="fcube fccube cubestrength",
    ),
    Quantity(
        "fr1", "MPa", "residual flexural strength of EN 14651 at a 0.5 mm crack",
        sign="not negative", usual=(0.2, 60), example=3, need="special",
        symbol=("f", "R1"), called="fR1", spellings="fr1m frm1",
    ),
    Quantity(
        "fr3", "MPa", "residual flexural strength of EN 14651 at a 2.5 mm crack",
        sign="not negative", usual=(0.2, 60), example=3, need="special",
        symbol=("f", "R3"), called="fR3", spellings="fr3m frm3",
    ),
    Quantity(
        "fy", "MPa", "yield strength of the longitudinal steel",
        sign="not negative", usual=(100, 2500), typical=450, example=420, property_of="rho_l", assumption="420",
        symbol=("f", "y"), us_unit="ksi", spellings="fyl fylongireinf",
    ),
    Quantity(
        "fyv", "MPa", "yield strength of the stirrups or ties",
        sign="not negative", usual=(100, 2500), typical=400, example=420, property_of="rho_v", assumption="400",
        symbol=("f", "yv"), us_unit="ksi", spellings="fyw fyt fytransreinf",
    ),
    Quantity(
        "fyh", "MPa", "yield strength of the horizontal web steel",
        sign="not negative", usual=(100, 2500), typical=400, example=420, property_of="rho_h",
        symbol=("f", "yh"), us_unit="ksi",
    ),
    Quantity(
        "rho_l", "%", "longitudinal steel ratio: tension steel / (b d) in beams, all the steel / (b h) in columns",
        sign="not negative", most=100, usual=(0.1, 20), typical=1.8, example=2, need="essential",
        symbol=("rho", "l"), called="ρl", spellings="rho pllongireinf",
    ),
    Quantity(
        "rho_v", "%", "stirrup or tie ratio: area / (b × spacing)",
        sign="not negative", most=100, usual=(0.035, 10), typical=0.3, example=0.3, need="amount",
        symbol=("rho", "v"), called="ρv", spellings="rhosv rhosw pvtransreinfratio",
    ),
    Quantity(
        "rho_h", "%", "horizontal web steel ratio: area / (b × spacing)",
        sign="not negative", most=100, usual=(0.035, 10), typical=0.3, example=0.3, need="amount",
        symbol=("rho", "h"), called="ρh", spellings="rhosh",
    ),
    Quantity(
        "fiber_volume", "%", "fibre content by volume",
        sign="not negative", most=100, usual=(0.06, 12), typical=0.8, example=1, need="amount",
        called="fibre content", spellings="vsf volumefraction",
    ),
    Quantity(
        "axial_load", "kN", "axial load, compression positive",
        sign="any", usual=(-math.inf, math.inf), typical=500, example=500,
        called="axial load", spellings="axialforce axialloadp",
    ),
    Quantity(
        "a_d", "", "shear span over effective depth",
        usual=(0, 30), typical=1.7, example=1.5, need="essential", rounding=0.051,
        symbol=("(a/d)", ""), called="a/d", spellings="a/d av/d shearspanratio",
    ),
    Quantity(
        "a_h", "", "shear span over overall depth",
        usual=(0, 30), typical=1.5, example=1.33, need="essential", rounding=0.051,
        symbol=("(a/h)", ""), called="a/h", spellings="a/h av/h",
    ),
    Quantity(
        "fiber_factor", "", "fibre factor: fiber_volume (%) × fiber_length / fiber_diameter",
        sign="not negative", usual=(3, 1500), example=60, rounding=0.51,
        called="fibre factor", spellings="fsf",
    ),
    Quantity(
        "fiber_bond", "", "fibre bond factor, 1 for hooked fibres",
        sign="not negative", usual=(0, 2), typical=1, example=1,
        called="fibre bond factor",
    ),
    Quantity(
        "axial_ratio", "", "axial stress over fc, compression positive",
        sign="any", usual=(-1, 2), typical=0.2, example=0.19, rounding=0.011,
        called="axial load ratio", spellings="axialloadratio",
    ),
    Quantity(
        "web_index", "", "tie index: rho_v / 100 × fyv / √fc",
        sign="not negative", usual=(0, 10), typical=0.3, example=0.23, rounding=0.011,
        called="web steel index",
    ),
    Quantity(
        "v", "MPa", "shear strength as a stress, V / (b d)",
        usual=(0.1, 100), typical=3, need="essential", rounding=0.051,
        spellings="shearstress tau tauu",
    ),
    Quantity(
        "V", "kN", "shear strength as a force",
        typical=300, need="essential",
        spellings="shearforce shearcapacity maximumlateralloadprimaryvmax1",
    ),
    Quantity("v_norm", "", "shear strength as V / (b h √fc)", usual=(0.01, 10), typical=0.5, need="essential"),
)  # fmt: skip

# Inputs in the form in which they act, for learners. They are always derived, and never read from a file.
COMBINED = _by_name(
    Quantity("web_stress_v", "MPa", "stirrups at yield: rho_v / 100 × fyv", sign="not negative", called="ρv fyv"),
    Quantity(
        "web_stress_h", "MPa", "horizontal web steel at yield: rho_h / 100 × fyh",
        sign="not negative",
        called="ρh fyh",
    ),
    Quantity(
        "plate_load_d", "", "length of the loading plate over effective depth",
        sign="not negative",
        called="loading plate over d",
    ),
    Quantity(
        "plate_support_d", "", "length of the support plate over effective depth",
        sign="not negative",
        called="support plate over d",
    ),
    Quantity("b_d", "", "web width over effective depth", symbol=("(b/d)", ""), called="b/d"),
    Quantity("h_d", "", "overall depth over effective depth", symbol=("(h/d)", ""), called="h/d"),
)  # fmt: skip
DESCRIBED = QUANTITIES | COMBINED

TARGETS = ("v", "V", "v_norm")
INPUTS = tuple(name for name in QUANTITIES if name not in TARGETS)
ESSENTIAL = tuple(name for name, each in QUANTITIES.items() if each.need == "essential")
# What the models of every family need, given or derived.
CORE = ("a_d", "fc", "rho_l", "v")
AMOUNTS = tuple(name for name, each in QUANTITIES.items() if each.need == "amount")
SPECIAL = tuple(name for name, each in QUANTITIES.items() if each.need == "special")
# Each property of steel, with the amount of that steel.
AMOUNT_OF = {name: each.property_of for name, each in QUANTITIES.items() if each.property_of}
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
