"""Steel-fibre beams by Narayanan and Darwish (1987)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import LIKELY_CALIBRATION_DATA, NO_EQUATION_NUMBER
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR, PULL_OUT, SPLITTING
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_narayanan1987",
        (
            FIBRE_FACTOR,
            PULL_OUT,
            SPLITTING,
            Step("e", "max(1, c1/a_d)", "arch action"),
            Step("v", "e*(c2*f_sp + c3*rho_l/100/a_d) + v_b"),
        ),
        f"Narayanan and Darwish, Use of steel fibers as shear reinforcement (1987), {NO_EQUATION_NUMBER}",
        "transcribed",
        "sfrc",
        coefficients={"c1": 2.8, "c2": 0.24, "c3": 80},
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=1987,
        cites=("narayanan1987",),
    ),
)
