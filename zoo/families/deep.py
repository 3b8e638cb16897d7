"""Deep beams, which carry their load by an arch."""

import pandas as pd

from zoo.expressions.steps import Step
from zoo.families.beams import (
    BOUNDS,
    CRUSHING,
    DEEP_BELOW,
    SLENDER_FROM,
    SLENDER_RATIO,
    SMOOTH_CRUSHING,
    START,
    TYPICAL_PLATES,
    arch_terms,
    slender_term,
    web_stress,
)
from zoo.families.kinds import BEAM_SIZE, Feature
from zoo.families.record import COMMON_TRENDS, Anchor, Family, Has

_PLATES = ("plate_load", "plate_support", "plate_load_d", "plate_support_d")


def _steps(has: Has) -> list[Step]:
    share = f"max(1 - (a_d/{SLENDER_RATIO})**p_fade, 0)"
    plates = "c_plate*(plate_load + plate_support)/d" if has("plate_load", "plate_support", "d") else TYPICAL_PLATES
    steps = [slender_term("v_s", "d" if has("d") else "400", held=True), *arch_terms(has, f"max(a_d - {plates}, 0)")]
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
        Step("k_a", share, "share of the arch action that develops"),
        Step("v_0", " + ".join(terms), "concrete and web steel", "MPa"),
        SMOOTH_CRUSHING,
    ]


def _strength_features(has: Has) -> list[str]:
    vertical, horizontal = web_stress("rho_v", "fyv", has), web_stress("rho_h", "fyh", has)
    main = ["log(a_d)", "log(fc/30)", "log(rho_l + 0.01)", "log(fy/400 + 0.01)"]
    return [*main, f"sqrt({vertical})", f"sqrt({horizontal})"]


def _has_stirrup_column(frame: pd.DataFrame) -> bool:
    return "rho_v" in frame.columns


DEEP = Family(
    name="deep",
    title="Deep beam",
    inputs=("a_d", "fc", "rho_l", "rho_h", "rho_v"),
    all_inputs=(
        *("a_d", "fc", "rho_l", "web_stress_h|rho_h", "web_stress_v|rho_v"),
        *("d", "fy", "b_d", "h_d", "plate_load_d", "plate_support_d"),
    ),
    scope=f"a_d < {SLENDER_FROM}",
    reach=f"a_d < {DEEP_BELOW}",
    marks=("plate_load", "plate_support", "clear_span", "rho_h"),
    claims_unmarked=_has_stirrup_column,
    trends=COMMON_TRENDS | dict.fromkeys(_PLATES, 1) | {"d": -1},
    anchor=Anchor(
        steps=_steps,
        start=START,
        bounds=BOUNDS,
        ceiling=CRUSHING,
        shape_features=(
            "log(d/400)",
            "log(b/d)",
            "log(h/d)",
            "log(plate_load/d + 0.05)",
            "log(plate_support/d + 0.05)",
        ),
        strength_features=_strength_features,
    ),
    interval_inputs=("rho_v", "a_d", "fc"),
    recommended=("deep_anchored", "deep_ann_ensemble"),
    kinds=(
        (Feature("web steel", "rho_v > 0 or rho_h > 0"), Feature("no web steel", "rho_v <= 0")),
        (Feature("a/d below 1", "a_d < 1"), Feature("a/d from 1 to 2", "a_d < 2"), Feature("a/d from 2", "a_d >= 2")),
        BEAM_SIZE,
    ),
    # A shorter plate gives less strength, and nine in ten of the plates of deep_beams_968 are longer than these.
    cautious_inputs={"plate_load": "0.15*d", "plate_support": "0.15*d"},
    main_data="deep_beams_968",
    example={
        **{"b": 300, "h": 900, "d": 800, "a": 1200, "plate_load": 250, "plate_support": 250, "fc": 35, "aggregate": 20},
        **{"rho_l": 2.01, "bars_l": 6, "bar_l": 32, "fy": 500},
        **{"rho_v": 0.26, "legs_v": 2, "bar_v": 10, "tie_spacing": 200, "fyv": 420},
        **{"rho_h": 0.21, "legs_h": 2, "bar_h": 10, "spacing_h": 250, "fyh": 420},
    },
)
