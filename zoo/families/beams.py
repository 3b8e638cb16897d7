"""What the beams' anchors share: the slender beam's term, the arch, and the coefficients.

With their coefficients within `BOUNDS`, whatever those are, the strength never rises with a_d, never falls with fc or
with any steel or fibre, and is concave in the web steel.

The starting values are rounded fits to slender_beams_393, deep_beams_968 and sfrc_beams_205, and the forms were
developed using those tests and sfrc_beams_42.
"""

import math

from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number
from zoo.families.record import Has

# No test of deep_beams_968 passes 0.39 fc.
CRUSHING = "0.4*fc"
# A smooth minimum of v_0 and the crushing limit: concave, and rising in both v_0 and fc.
SMOOTH_CRUSHING = Step("v", "v_0/(1 + (v_0/(c_crush*fc))**4)**0.25")
# What plates of a typical length, 0.3 d each, take off the span ratio.
TYPICAL_PLATES = "0.2"
# The span ratio at which a beam without stirrups has no arch left.
SLENDER_RATIO = 2.5
# Beams count as slender from about 2.5, and published collections round down to this.
SLENDER_FROM = 2.4
# Beams count as deep up to 2.50 when rounded, which is where those of deep_beams_968 end.
DEEP_BELOW = 2.505
# Where the table has no yield strength for its web steel, its coefficient absorbs the difference from this.
_USUAL_YIELD = 400

_SLENDER = {"c_s": 1.7, "p_sfc": 0.1, "p_srho": 0.33, "p_sa": 0.33, "p_brittle": 0.8, "d_0": 230.0}
START = _SLENDER | {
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


def slender_term(name: str, depth: str, held: bool) -> Step:
    """A slender beam. Its size effect has Bažant's form, and sets in sooner in stronger, more brittle concrete.

    ``held`` writes its coefficients as numbers, so that a refit leaves them alone.
    """
    text = f"c_s*(fc/30)**p_sfc*rho_l**p_srho*(3/a_d)**p_sa/sqrt((30/fc)**p_brittle + {depth}/d_0)"
    if held:
        text = Notation({key: number(value) for key, value in _SLENDER.items()})(text)
    return Step(name, text, "strength as a slender beam without stirrups", "MPa")


def arch_terms(has: Has, span: str) -> list[Step]:
    """A full arch, v_a, over a ``span`` ratio between the plates. It is never weaker than the slender beam, v_s."""
    optional = {
        "(min(fy, 800)/450)**p_fy": has("fy"),
        "(min(b/d, 1)/0.4)**p_b": has("b", "d"),
        "(400/d)**p_d": has("d"),
    }
    factors = ["c_arch*(f_e/30)**p_fc*rho_l**p_rho", *(text for text, usable in optional.items() if usable)]
    return [
        Step("f_e", "fc/(1 + (fc/f_0)**4)**0.25", "effective strength of the concrete", "MPa"),
        Step("a_e", span, "a/d between the plates"),
        Step("v_a", f"max({'*'.join(factors)}/(1 + c_a*a_e**p_a), v_s)", "strength with full arch action", "MPa"),
    ]


def web_stress(ratio: str, strength: str, has: Has) -> str:
    """Write the stress that a ratio of web steel carries at yield, in MPa."""
    return f"{ratio}/100*{strength if has(strength) else _USUAL_YIELD}"
