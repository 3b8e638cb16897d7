"""Slender beams with stirrups."""

from zoo.expressions.steps import Step
from zoo.families.beams import (
    BOUNDS,
    CRUSHING,
    DEEP_BELOW,
    SLENDER_FROM,
    SMOOTH_CRUSHING,
    START,
    TYPICAL_PLATES,
    arch_terms,
    slender_term,
    web_stress,
)
from zoo.families.kinds import BEAM_SIZE, Caution, Feature
from zoo.families.record import COMMON_TRENDS, Anchor, Family, Has

# Beyond this span ratio no strut reaches from the load to the support. The web then repeats one panel of a truss,
# whose strength does not depend on the span. It is a judgement: the tests at hand end at a/d = 2.5.
_LONGEST_STRUT = 4


def _steps(has: Has) -> list[Step]:
    """Add a truss to the slender beam: the stirrups, and the struts that they hold up, which are a deep beam's."""
    return [
        slender_term("v_s", "d" if has("d") else "400", held=True),
        *arch_terms(has, f"max(min(a_d, {_LONGEST_STRUT}) - {TYPICAL_PLATES}, 0)"),
        Step("q_v", web_stress("rho_v", "fyv", has), "stirrups at yield", "MPa"),
        Step("k_a", "1 - exp(-q_v/q_0)", "share of the arch action that the stirrups maintain"),
        Step(
            "v_t",
            "c_v*q_v**p_v + k_a*(v_a - v_s)",
            "truss action: the stirrups and the struts that they support",
            "MPa",
        ),
        Step("v_0", "v_s + v_t", "slender beam plus truss action", "MPa"),
        SMOOTH_CRUSHING,
    ]


def _strength_features(has: Has) -> list[str]:
    return ["log(a_d)", "log(fc/30)", "log(rho_l + 0.01)", f"sqrt({web_stress('rho_v', 'fyv', has)})", "log(d/400)"]


STIRRUP = Family(
    name="stirrup",
    title="Stirrup beam",
    inputs=("d", "a_d", "rho_l", "fc", "rho_v"),
    all_inputs=("d", "a_d", "rho_l", "fc", "web_stress_v|rho_v", "fy", "b_d"),
    scope=f"a_d >= {SLENDER_FROM} and rho_v > 0",
    trends=COMMON_TRENDS | {"d": -1},
    # With no factor on the whole and no correction, a beam whose stirrups vanish is exactly the slender beam.
    anchor=Anchor(
        steps=_steps,
        start=START,
        bounds=BOUNDS,
        ceiling=CRUSHING,
        levelled=False,
        strength_features=_strength_features,
    ),
    recommended=("stirrup_anchored",),
    kinds=(
        (Feature("a/d up to 2.5", f"a_d < {DEEP_BELOW}"), Feature("a/d above 2.5", f"a_d >= {DEEP_BELOW}")),
        BEAM_SIZE,
    ),
    cautions=(
        Caution(
            f"a_d >= {DEEP_BELOW}",
            "the model's tests end at a/d = 2.5, so this longer span is extrapolated: compare the result with the "
            "codes",
            models=("stirrup_anchored",),
            warns=True,
        ),
    ),
    main_data="stirrup_beams_62",
    example={
        **{"b": 300, "h": 600, "d": 540, "a": 1890, "fc": 30, "aggregate": 20},
        **{"rho_l": 2.48, "bars_l": 5, "bar_l": 32, "fy": 500},
        **{"rho_v": 0.17, "legs_v": 2, "bar_v": 8, "tie_spacing": 200, "fyv": 500},
    },
)
