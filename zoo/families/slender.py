"""Slender beams without stirrups."""

from zoo.expressions.steps import Step
from zoo.families.beams import BOUNDS, CRUSHING, SLENDER_FROM, START, slender_term
from zoo.families.kinds import BEAM_SIZE, STIRRUPS_IF_GIVEN, split_at
from zoo.families.record import COMMON_TRENDS, Anchor, Family, Has


def _steps(has: Has) -> list[Step]:
    return [slender_term("v", "d" if has("d") else "300", held=False)]


SLENDER = Family(
    name="slender",
    title="Slender beam",
    inputs=("d", "a_d", "rho_l", "fc"),
    all_inputs=("d", "a_d", "rho_l", "fc"),
    scope=f"a_d >= {SLENDER_FROM} and rho_v <= 0",
    trends=COMMON_TRENDS | {"d": -1},
    anchor=Anchor(
        steps=_steps,
        start=START,
        bounds=BOUNDS,
        ceiling=CRUSHING,
        shape_features=("log(d/300)",),
        strength_features=lambda has: ["log(a_d)", "log(fc/40)", "log(rho_l + 0.01)"],
    ),
    interval_inputs=("rho_v", "a_d", "fc"),
    recommended=("slender_anchored",),
    kinds=(STIRRUPS_IF_GIVEN, BEAM_SIZE, split_at("a_d", 3.5, "a/d")),
    main_data="slender_beams_393",
    example={
        **{"b": 300, "h": 450, "d": 400, "a": 1400, "fc": 35, "aggregate": 20},
        **{"rho_l": 1.64, "bars_l": 4, "bar_l": 25, "fy": 500, "rho_v": 0},
    },
)
