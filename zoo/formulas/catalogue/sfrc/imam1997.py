"""Steel-fibre beams by Imam, Vandewalle, Mortelmans and Van Gemert (1997)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import FROM_REPOSITORY, LIKELY_CALIBRATION_DATA, REPOSITORY_NOTE
from zoo.formulas.catalogue.sfrc.steps import FIBRE_FACTOR
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_imam1997",
        (
            FIBRE_FACTOR,
            Step("omega", "rho_l/100*(1 + 4*f)", "steel and fibres"),
            Step("psi", "(1 + sqrt(5.08/aggregate))/sqrt(1 + d/(25*aggregate))", "size factor"),
            Step("v", "c1*psi*omega**(1/3)*(fc**0.44 + c2*sqrt(omega/a_d**5))"),
        ),
        "Imam, Vandewalle, Mortelmans and Van Gemert, Shear domain of fibre-reinforced high-strength concrete beams "
        f"(1997), {FROM_REPOSITORY}",
        "reconstructed",
        "sfrc",
        "mean",
        {"c1": 0.6, "c2": 275},
        notes=(
            "The repository multiplies fc^0.44 by a_d, which gives a mean test/predicted of 0.53 on sfrc_beams_42. "
            "That error is corrected here.",
            REPOSITORY_NOTE,
        ),
        year=1997,
        cites=("imam1997",),
        chosen_on=LIKELY_CALIBRATION_DATA,
    ),
)
