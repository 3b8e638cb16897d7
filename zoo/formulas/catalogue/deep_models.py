"""Deep beams by Russo et al. (2005) and Arabzadeh et al. (2009)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.chetchotisak2015 import PAPER
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH
from zoo.formulas.record import Formula

_CALIBRATED = "Its authors calibrated it on published tests that are not at hand, and probably overlap the zoo's."
_PROBABLY = ("deep_beams_214", "deep_beams_820")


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
        notes=(*notes, _CALIBRATED),
        chosen_on=_PROBABLY,
        year=2005,
        cites=("russo2005", "chetchotisak2015"),
    )


FORMULAS = (
    _russo("deep_russo2005_design", 0.545, "transcribed", "design"),
    _russo("deep_russo2005", 0.76, "unverified", "mean", "The factor 0.76 is in no source at hand."),
    Formula(
        "deep_arabzadeh2009",
        (
            *GEOMETRY,
            WIDTH,
            Step("p", "rho_v*cos(theta)**2 + rho_h*sin(theta)**2", "web steel across the strut", "%"),
            Step("v", "fc**c1/(c2 + c3*a_d**2)*sin(theta)*w_s/d + c4*p**c5*max(fyv, fyh)*a_d"),
        ),
        "Arabzadeh, Rahaie and Aghayari, A simple strut-and-tie model for prediction of ultimate shear strength of "
        f"RC deep beams (2009), as in {PAPER}, Table 4",
        "reconstructed",
        "deep",
        coefficients={"c1": 0.7, "c2": 0.5, "c3": 0.1, "c4": 0.0009, "c5": 0.65},
        notes=(
            "The printed steel term lacks a stress and leaves its areas undefined. This reading comes closest to the "
            "accuracy that Chetchotisak et al. report for it.",
            _CALIBRATED,
        ),
        chosen_on=_PROBABLY,
        year=2009,
        cites=("arabzadeh2009", "chetchotisak2015"),
    ),
)
