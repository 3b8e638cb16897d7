"""Short columns under axial and lateral load."""

from zoo.expressions.steps import Step
from zoo.families.kinds import Caution, Feature, split_at
from zoo.families.record import COMMON_TRENDS, Anchor, Family, Has


def _steps(has: Has) -> list[Step]:
    return [
        Step("alpha", "sqrt(max(1 + c_n*axial_ratio, 0))", "axial load factor"),
        Step("v_norm", "c0*(rho_l/2)**p_rho*alpha/(1 + c_a*a_h**2) + c_w*web_index"),
    ]


COLUMN = Family(
    name="column",
    title="Short column",
    shape="column",
    inputs=("a_h", "rho_l", "web_index", "axial_ratio"),
    all_inputs=("a_h", "rho_l", "web_index", "axial_ratio", "fc", "h", "h_d"),
    marks=("axial_load", "axial_ratio", "web_index", "v_norm"),
    # An axial load first helps a column and then crushes it, so it has no trend.
    trends=COMMON_TRENDS | {"h": -1},
    anchor=Anchor(
        steps=_steps,
        # Round numbers, chosen after looking at the zoo's column tests.
        start={"c0": 0.8, "p_rho": 0.3, "c_a": 0.5, "c_n": 1.0, "c_w": 0.25},
        shape_features=("log(h/300)",),
        strength_features=lambda has: ["log(a_h)", "log(fc/30)", "log(rho_l + 0.01)", "axial_ratio", "sqrt(web_index)"],
        keeps_trends=False,
    ),
    recommended=("column_anchored", "column_beheshti2019"),
    kinds=(
        (
            Feature("axial tension", "axial_ratio < 0"),
            Feature("axial ratio from 0 to 0.3", "axial_ratio < 0.3"),
            Feature("axial ratio from 0.3", "axial_ratio >= 0.3"),
        ),
        split_at("a_h", 2, "a/h"),
        split_at("h", 500, unit="mm"),
    ),
    cautions=(
        Caution(
            "h >= 500",
            "large columns fail at a lower stress, which most column models ignore, and only five tests have h of "
            "500 mm or more",
        ),
        Caution(
            "axial_ratio > 0.85",
            "the axial load alone may crush the column, since it exceeds the 0.85 fc b h that the concrete carries",
        ),
        Caution(
            "axial_ratio < 0 or axial_load < 0",
            "axial tension lowers the strength, but none of the zoo's tests has any, and some formulas ignore it",
        ),
    ),
    main_data="columns_69",
    example={
        **{"b": 300, "h": 300, "d": 260, "a": 600, "fc": 30, "aggregate": 16, "axial_load": 500},
        **{"rho_l": 2.79, "bars_l": 8, "bar_l": 20, "fy": 420},
        **{"rho_v": 0.22, "legs_v": 2, "bar_v": 8, "tie_spacing": 150, "fyv": 400},
    },
)
