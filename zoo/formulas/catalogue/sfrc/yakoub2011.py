"""Steel-fibre beams by Yakoub (2011)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import LIKELY_CALIBRATION_DATA
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_yakoub2011",
        (
            FIBRE_FACTOR,
            Step("xi", "1/sqrt(1 + d/(25*aggregate))", "size factor"),
            Step("v_c", "c1*xi*(rho_l/100)**(1/3)*(sqrt(fc) + c2*sqrt(rho_l/100/a_d**5))", "concrete's share", "MPa"),
            Step("v", "v_c + c3*max(1, 2.5/a_d)*f*sqrt(fc)"),
        ),
        "Yakoub, Shear stress prediction: steel fiber-reinforced concrete beams without stirrups (2011) (we could "
        "not consult it)",
        "unverified",
        "sfrc",
        coefficients={"c1": 0.83, "c2": 249.28, "c3": 0.162},
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=2011,
        cites=("yakoub2011",),
    ),
)
