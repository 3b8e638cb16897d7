"""Steel-fibre beams by Arslan (2014)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import FROM_REPOSITORY, LIKELY_CALIBRATION_DATA, REPOSITORY_NOTE
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_arslan2014",
        (
            FIBRE_FACTOR,
            Step("m", "6*rho_l/fc", "steel over concrete"),
            Step("c", "(sqrt(m**2 + 4*m) - m)/2", "depth of the compression zone over d"),
            Step("v", "(c1*fc**(2/3)*c + c2*sqrt(rho_l/100*(1 + 4*f)*fc))*(3/a_d)**(1/3)"),
        ),
        f"Arslan (2014), KSCE Journal of Civil Engineering 18(2), {FROM_REPOSITORY}",
        "transcribed",
        "sfrc",
        "mean",
        {"c1": 0.2, "c2": 1},
        notes=(REPOSITORY_NOTE,),
        year=2014,
        cites=("arslan2014",),
        chosen_on=LIKELY_CALIBRATION_DATA,
    ),
)
