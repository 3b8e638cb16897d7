"""Deep beams by Russo, Venir and Pauletta (2005): the design formula and the mean."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.chetchotisak2015 import PAPER
from zoo.formulas.catalogue.deep.notes import CALIBRATION_NOTE, LIKELY_CALIBRATION_DATA
from zoo.formulas.catalogue.deep.strut import GEOMETRY
from zoo.formulas.record import Formula


def _russo(name: str, factor: float, status: str, kind: str, *notes: str) -> Formula:
    return Formula(
        name,
        (
            *GEOMETRY[:2],
            Step("alpha", "atan(a_d/0.9)", "angle of the strut to the vertical", "rad"),
            Step("x", "fc/105", "relative concrete strength"),
            Step("chi", "0.74*x**3 - 1.28*x**2 + 0.22*x + 0.87", "softening"),
            Step("v", "c1*(k*chi*fc*cos(alpha) + c2*rho_h/100*fyh/tan(alpha) + c3*a_d*rho_v/100*fyv)"),
        ),
        "Russo, Venir and Pauletta, Reinforced concrete deep beams: shear strength model and design formula (2005), "
        f"as in {PAPER}, Table 4",
        status,
        "deep",
        kind,
        {"c1": factor, "c2": 0.25, "c3": 0.35},
        notes=(*notes, CALIBRATION_NOTE),
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=2005,
        cites=("russo2005", "chetchotisak2015"),
    )


FORMULAS = (
    _russo("deep_russo2005_design", 0.545, "transcribed", "design"),
    _russo("deep_russo2005", 0.76, "unverified", "mean", "No source that we could consult states the factor 0.76."),
)
