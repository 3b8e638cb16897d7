"""Steel-fibre beams by Greenough and Nehdi (2008)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import FROM_REPOSITORY, LIKELY_CALIBRATION_DATA, REPOSITORY_NOTE
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR, PULL_OUT
from zoo.formulas.catalogue.shared.notes import unsourced
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_greenough2008",
        (FIBRE_FACTOR, PULL_OUT, Step("v", "c1*(1 + sqrt(400/d))*fc**0.18*((1 + f)*rho_l/a_d)**0.4 + c2*v_b")),
        f"Greenough and Nehdi (2008), ACI Materials Journal 105(5), {FROM_REPOSITORY}",
        "transcribed",
        "sfrc",
        "mean",
        {"c1": 0.35, "c2": 0.9},
        notes=(
            unsourced("the factor 0.35. The repository has 0.351."),
            REPOSITORY_NOTE,
        ),
        year=2008,
        cites=("greenough2008",),
        chosen_on=LIKELY_CALIBRATION_DATA,
    ),
)
