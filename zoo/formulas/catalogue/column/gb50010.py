"""Short columns by the Chinese code, GB 50010-2010."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import LOW_DUCTILITY_NOTE
from zoo.formulas.catalogue.column.steps import COMPRESSION
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import STIRRUPS, TENSILE_GB, clip
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_gb50010",
        (
            COMPRESSION,
            STIRRUPS,
            TENSILE_GB,
            Step(
                "v_0",
                f"c1*f_t/({clip('a_d', 1, 3)} + 1) + c2*q_v + c3*min(N, 0.3*fc*b*h)/(b*d)",
                "before the cap",
                "MPa",
            ),
            Step("v", "min(v_0, c4*fc)"),
        ),
        f"GB 50010-2010, {SECOND_HAND}: two implementations",
        "reconstructed",
        "column",
        "nominal",
        {"c1": 1.75, "c2": 1, "c3": 0.07, "c4": 0.25},
        notes=(
            unsourced("the expression for the tensile strength, and the lower limit of 1 on a_d."),
            LOW_DUCTILITY_NOTE,
        ),
        year=2010,
        cites=("gb50010",),
    ),
)
