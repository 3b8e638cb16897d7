"""Deep beams by the softened strut-and-tie model of Hwang and Lee."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.strut import GEOMETRY
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_hwang2017",
        (
            *GEOMETRY,
            Step("p", "where(theta >= pi/4, rho_h*fyh, rho_v*fyv)/100/fc", "web steel that crosses the strut"),
            Step("A", "min(12*p, 1)", "exponent of the index"),
            Step("K", "min(tan(theta)**A + (1/tan(theta))**A - 1 + 0.14*min(30*p, 1), 1.64)", "strut-and-tie index"),
            Step("zeta", "min(c1/sqrt(fc), c2)", "softening"),
            Step("v", "K*zeta*fc*sqrt((k*d)**2 + plate_load**2)/d*sin(theta)"),
        ),
        "Hwang and Lee, Strength prediction for discontinuity regions by softened strut-and-tie model (2002), with "
        f"its later closed-form index, {SECOND_HAND}: one implementation",
        "reconstructed",
        "deep",
        "mean",
        {"c1": 3.35, "c2": 0.52},
        notes=(
            unsourced(
                "taking the loading plate for the strut's width, and choosing the web steel by the strut's angle."
            ),
        ),
        year=2017,
        cites=("hwang2002",),
        chosen_on=("deep_beams_214",),
    ),
)
