"""Slender beams without stirrups by ACI 318-08."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import ACI_CONCRETE_2008, ACI_ROOT
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "slender_aci318_08",
        (ACI_ROOT, Step("v", ACI_CONCRETE_2008)),
        f"ACI 318-08, eq. 11-5, {SECOND_HAND}: it follows the ratios in Sarkhosh's table where no upper limit governs",
        "transcribed",
        "slender",
        "nominal",
        {"c1": 0.16, "c2": 17, "c3": 0.29},
        notes=(
            unsourced("the upper limits on √fc, on d/a and on the strength."),
            "It has no size effect, and over-predicts large, lightly reinforced beams.",
        ),
        year=2008,
        cites=("aci318_08",),
    ),
)
