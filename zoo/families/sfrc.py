"""Steel-fibre beams without stirrups."""

from zoo.expressions.steps import Step
from zoo.families.beams import BOUNDS, CRUSHING, SLENDER_RATIO, START, slender_term
from zoo.families.kinds import BEAM_SIZE, STIRRUPS_IF_GIVEN, Caution, split_at
from zoo.families.record import COMMON_TRENDS, Anchor, Family, Has, TypicalValue

_FIBRES = ("fiber_factor", "fiber_volume", "fiber_bond", "fr1", "fr3")
# For tests that have no depth: a laboratory beam, since a small one credits the fibres with less. The size effect
# rests on the depths of slender_beams_393.
_TYPICAL_DEPTH = TypicalValue(200.0, tested=(146.0, 1200.0))


def _steps(has: Has) -> list[Step]:
    """Tests without depths cannot tell concrete from size, so they leave the slender beam's coefficients alone."""
    return [
        slender_term("v_s", "d", held=not has("d")),
        Step("F", "fiber_factor*fiber_bond" if has("fiber_bond") else "fiber_factor", "fibre factor"),
        Step("k_f", "1 + c_f*F/50/(1 + F/F_0)", "gain from the fibres"),
        Step("k_a", f"1 + c_short*max({SLENDER_RATIO} - a_d, 0)", "gain from arch action"),
        Step("v", "v_s*k_f*k_a"),
    ]


SFRC = Family(
    name="sfrc",
    title="Fibre beam",
    inputs=("d", "a_d", "rho_l", "fc", "fiber_factor"),
    all_inputs=("d", "a_d", "rho_l", "fc", "fiber_factor", "fiber_bond"),
    marks=("fiber_factor", "fiber_volume"),
    trends=COMMON_TRENDS | dict.fromkeys(_FIBRES, 1) | {"d": -1},
    anchor=Anchor(
        steps=_steps,
        start=START,
        bounds=BOUNDS,
        ceiling=CRUSHING,
        typical={"d": _TYPICAL_DEPTH},
        shape_features=("log(d/300)",),
        strength_features=lambda has: ["log(a_d)", "log(fc/40)", "log(rho_l + 0.01)", "sqrt(fiber_factor/100)"],
    ),
    interval_inputs=("rho_v", "a_d", "fc"),
    recommended=("sfrc_anchored",),
    kinds=(STIRRUPS_IF_GIVEN, split_at("a_d", 2.5, "a/d"), BEAM_SIZE),
    cautions=(
        Caution("rho_v > 0", "the stirrups are not counted: the fibre-beam models are for beams without stirrups"),
    ),
    main_data="sfrc_beams_42",
    example={
        **{"b": 200, "h": 350, "d": 300, "a": 900, "fc": 40, "aggregate": 16},
        **{"fiber_volume": 0.75, "fiber_length": 60, "fiber_diameter": 0.75, "fiber_bond": 1, "fr1": 4, "fr3": 3.5},
        **{"rho_l": 2.45, "bars_l": 3, "bar_l": 25, "fy": 500, "rho_v": 0},
    },
)
