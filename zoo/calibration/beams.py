"""The mechanical forms for beams, each put together from the terms that the columns allow.

With their coefficients within `BOUNDS`, whatever those are, the strength never rises with a_d, never falls with fc or
with any steel or fibre, and is concave in the web steel.

The starting values are rounded fits to slender_beams_393, deep_beams_968 and sfrc_beams_205, and the forms were chosen
with those tests, and sfrc_beams_42, in view.
"""

import math
from collections.abc import Callable

from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number

Has = Callable[..., bool]

# No test of deep_beams_968 passes 0.39 fc.
CRUSHING = "0.4*fc"
# The span ratio at which a beam without stirrups has no arch left.
SLENDER_RATIO = 2.5
# The depth taken for fibre beams that have none: a laboratory beam. A small one credits the fibres with less.
TYPICAL_DEPTH = 200.0
# The depths of slender_beams_393, on which the size effect rests.
TESTED_DEPTHS = (146.0, 1200.0)
# Where the table has no yield strength for its web steel, its coefficient absorbs the difference from this.
_USUAL_YIELD = 400

SLENDER = {"c_s": 1.7, "p_sfc": 0.1, "p_srho": 0.33, "p_sa": 0.33, "p_brittle": 0.8, "d_0": 230.0}
START = SLENDER | {
    **{"c_arch": 11.0, "f_0": 85.0, "p_fc": 0.53, "p_rho": 0.48, "p_fy": 0.25, "p_b": 0.12, "p_d": 0.08},
    **{"c_plate": 0.33, "c_a": 2.1, "p_a": 1.06, "p_fade": 4.4},
    **{"q_0": 1.2, "c_v": 0.43, "p_v": 0.87, "c_h": 0.45, "c_crush": 0.33},
    **{"c_short": 0.39, "c_f": 0.81, "F_0": 160.0},
}
BOUNDS = (
    dict.fromkeys(START, (0.0, math.inf))
    | dict.fromkeys(("p_sfc", "p_srho", "p_sa", "p_brittle", "p_fc", "p_rho", "p_fy", "p_b", "p_d"), (0.0, 1.0))
    | dict.fromkeys(("c_s", "c_arch", "q_0", "d_0", "f_0", "F_0"), (0.05, math.inf))
    | {
        "scale": (1e-9, math.inf),
        "c_plate": (0.0, 0.5),
        "p_a": (0.5, 3.0),
        "p_fade": (1.0, 20.0),
        "p_v": (0.3, 0.95),
        "c_crush": (0.1, 0.4),
    }
)


def _concrete(name: str, depth: str, held: bool) -> Step:
    """A slender beam. Its size effect has Bažant's form, and sets in sooner in stronger, more brittle concrete."""
    text = f"c_s*(fc/30)**p_sfc*rho_l**p_srho*(3/a_d)**p_sa/sqrt((30/fc)**p_brittle + {depth}/d_0)"
    if held:
        text = Notation({key: number(value) for key, value in SLENDER.items()})(text)
    return Step(name, text, "a slender beam without stirrups", "MPa")


def slender(has: Has) -> list[Step]:
    return [_concrete("v", "d" if has("d") else "300", held=False)]


def sfrc(has: Has) -> list[Step]:
    """Tests without depths cannot tell concrete from size, so they leave the slender beam's coefficients alone."""
    return [
        _concrete("v_s", "d", held=not has("d")),
        Step("F", "fiber_factor*fiber_bond" if has("fiber_bond") else "fiber_factor", "fibre factor"),
        Step("k_f", "1 + c_f*F/50/(1 + F/F_0)", "gain from the fibres"),
        Step("k_a", f"1 + c_short*max({SLENDER_RATIO} - a_d, 0)", "gain from arch action"),
        Step("v", "v_s*k_f*k_a"),
    ]


def _arch(has: Has) -> list[Step]:
    plates = has("plate_load", "plate_support", "d")
    span = "max(a_d - c_plate*(plate_load + plate_support)/d, 0)" if plates else "max(a_d - 0.2, 0)"
    optional = {
        "(min(fy, 800)/450)**p_fy": has("fy"),
        "(min(b/d, 1)/0.4)**p_b": has("b", "d"),
        "(400/d)**p_d": has("d"),
    }
    factors = ["c_arch*(f_e/30)**p_fc*rho_l**p_rho", *(text for text, usable in optional.items() if usable)]
    return [
        Step("f_e", "fc/(1 + (fc/f_0)**4)**0.25", "effective strength of the concrete", "MPa"),
        Step("a_e", span, "span ratio between the plates"),
        Step("v_a", f"max({'*'.join(factors)}/(1 + c_a*a_e**p_a), v_s)", "a full arch", "MPa"),
    ]


def web_stress(ratio: str, strength: str, has: Has) -> str:
    return f"{ratio}/100*{strength if has(strength) else _USUAL_YIELD}"


def deep(has: Has) -> list[Step]:
    share = f"max(1 - (a_d/{SLENDER_RATIO})**p_fade, 0)"
    steps = [_concrete("v_s", "d" if has("d") else "400", held=True), *_arch(has)]
    # A weighted mean of v_s and v_a, whose weight on the greater falls with a_d and is concave in the stirrups.
    terms = ["v_s + k_a*(v_a - v_s)"]
    if has("rho_v"):
        steps.append(Step("q_v", web_stress("rho_v", "fyv", has), "stirrups at yield", "MPa"))
        share = f"1 - exp(-q_v/q_0)*(1 - {share})"
        terms.append("c_v*q_v**p_v")
    if has("rho_h"):
        steps.append(Step("q_h", web_stress("rho_h", "fyh", has), "horizontal web steel at yield", "MPa"))
        terms.append("c_h*q_h**0.7/sqrt(1 + a_d**2)")
    return [
        *steps,
        Step("k_a", share, "share of the arch that forms"),
        Step("v_0", " + ".join(terms), "concrete and web steel", "MPa"),
        # A smooth minimum: concave, and rising in both v_0 and fc.
        Step("v", "v_0/(1 + (v_0/(c_crush*fc))**4)**0.25"),
    ]
