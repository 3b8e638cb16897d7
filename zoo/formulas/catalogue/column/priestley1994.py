"""Short columns by Priestley (1994)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import LOW_DUCTILITY_NOTE, SECTION_NOTE
from zoo.formulas.catalogue.column.steps import AXIAL_SHARE, COMPRESSION, COMPRESSION_ZONE, LEVER_ARM
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import STIRRUPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_priestley1994",
        (
            COMPRESSION,
            COMPRESSION_ZONE,
            LEVER_ARM,
            STIRRUPS,
            AXIAL_SHARE,
            Step("V", "(c1*sqrt(fc)*0.8*b*h + c2*q_v*b*z*sqrt(3) + c3*V_p)/1000"),
        ),
        f"Priestley (1994), {SECOND_HAND}: the repository builtenvdata/simulated-design",
        "reconstructed",
        "column",
        "mean",
        {"c1": 0.29, "c2": 1, "c3": 1},
        notes=(
            unsourced("the crack angle of 30° (cotangent √3). The repository uses 45°."),
            "It greatly over-predicts the tests of columns_69, which is unsafe.",
            LOW_DUCTILITY_NOTE,
            SECTION_NOTE,
        ),
        year=1994,
        cites=("priestley1994",),
    ),
)
