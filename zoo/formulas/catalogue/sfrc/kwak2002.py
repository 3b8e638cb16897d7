"""Steel-fibre beams by Kwak, Eberhard, Kim and Kim (2002)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import LIKELY_CALIBRATION_DATA, NO_EQUATION_NUMBER
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR, PULL_OUT, SPLITTING
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_kwak2002",
        (
            FIBRE_FACTOR,
            PULL_OUT,
            SPLITTING,
            Step("e", "max(1, c1/a_d)", "arch action"),
            Step("v", "c2*e*f_sp**(2/3)*(rho_l/100/a_d)**(1/3) + c3*v_b"),
        ),
        "Kwak, Eberhard, Kim and Kim, Shear strength of steel fiber-reinforced concrete beams without stirrups "
        f"(2002), {NO_EQUATION_NUMBER}",
        "transcribed",
        "sfrc",
        coefficients={"c1": 3.4, "c2": 3.7, "c3": 0.8},
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=2002,
        cites=("kwak2002",),
    ),
)
