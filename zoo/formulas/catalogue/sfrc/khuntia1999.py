"""Steel-fibre beams by Khuntia, Stojadinovic and Goel (1999)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import LIKELY_CALIBRATION_DATA, NO_EQUATION_NUMBER
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_khuntia1999",
        (
            FIBRE_FACTOR,
            Step("alpha", "min(max(2.5/a_d, 1), 3)", "arch action"),
            Step("v", "(c1*alpha + c2*f)*sqrt(fc)"),
        ),
        "Khuntia, Stojadinovic and Goel, Shear strength of normal and high-strength fiber reinforced concrete beams "
        f"without stirrups (1999), {NO_EQUATION_NUMBER}",
        "transcribed",
        "sfrc",
        coefficients={"c1": 0.167, "c2": 0.25},
        notes=("The limits of 1 and 3 on the arch action are unverified.",),
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=1999,
        cites=("khuntia1999",),
    ),
)
