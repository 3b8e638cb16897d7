"""Short columns by ASCE 41-17."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import LOW_DUCTILITY_NOTE
from zoo.formulas.catalogue.column.steps import COMPRESSION
from zoo.formulas.catalogue.shared.notes import SECOND_HAND
from zoo.formulas.catalogue.shared.steps import STIRRUPS, clip
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_asce41_17",
        (
            COMPRESSION,
            STIRRUPS,
            Step("alpha", clip("4*(1 - tie_spacing/d)", 0, 1), "share of the ties that a crack meets"),
            Step("f_t", "c1*sqrt(fc)", "tensile strength", "MPa"),
            Step("v", f"c3*alpha*q_v + f_t/{clip('a_d', 2, 4)}*sqrt(1 + N/(f_t*b*h))*c2*h/d"),
        ),
        f"ASCE 41-17, eq. 10-3, {SECOND_HAND}: the repositories dustin-cook/Opensees and "
        "builtenvdata/simulated-design; checked against the ACI 369 database for a_d ≥ 2",
        "verified",
        "column",
        "nominal",
        {"c1": 0.5, "c2": 0.8, "c3": 1},
        notes=(
            LOW_DUCTILITY_NOTE,
            "Nearly the same formula, without the lower limit of 2 on a_d, was used to select some tests of "
            "columns_69.",
        ),
        year=2017,
        cites=("asce41_17",),
    ),
)
