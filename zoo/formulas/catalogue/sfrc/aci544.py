"""Steel-fibre beams by ACI Committee 544 (2009)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import LIKELY_CALIBRATION_DATA, NO_EQUATION_NUMBER
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_aci544",
        (Step("f_t", "c1*sqrt(fc)", "tensile strength", "MPa"), Step("v", "2/3*f_t/a_d**c2")),
        f"ACI Committee 544, Design considerations for steel fiber reinforced concrete (2009), {NO_EQUATION_NUMBER}",
        "transcribed",
        "sfrc",
        "nominal",
        {"c1": 0.79, "c2": 0.25},
        notes=("It takes no account of the fibres, the main steel or the depth.",),
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=2009,
        cites=("aci544",),
    ),
)
