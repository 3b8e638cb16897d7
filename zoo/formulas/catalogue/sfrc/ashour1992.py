"""Steel-fibre beams by Ashour, Hasanain and Wafa (1992)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import LIKELY_CALIBRATION_DATA, NO_EQUATION_NUMBER
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR, PULL_OUT
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_ashour1992",
        (
            FIBRE_FACTOR,
            PULL_OUT,
            Step("v_0", "(c1*fc**(1/3) + c2*f)*(rho_l/100/a_d)**(1/3)", "strength of a slender beam", "MPa"),
            Step("v", "where(a_d < 2.5, v_0*2.5/a_d + v_b*(2.5 - a_d), v_0)"),
        ),
        "Ashour, Hasanain and Wafa, Shear behavior of high-strength fiber reinforced concrete beams (1992), "
        + NO_EQUATION_NUMBER,
        "transcribed",
        "sfrc",
        coefficients={"c1": 2.11, "c2": 7},
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=1992,
        cites=("ashour1992",),
    ),
)
