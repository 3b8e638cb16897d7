"""Deep beams by Arabzadeh, Rahaie and Aghayari (2009)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.chetchotisak2015 import PAPER
from zoo.formulas.catalogue.deep.notes import CALIBRATION_NOTE, LIKELY_CALIBRATION_DATA
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH
from zoo.formulas.record import Formula

FORMULAS = (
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
            "As printed, the steel term has no stress in it, and its areas are not defined. Our interpretation is "
            "the one that comes closest to the accuracy that Chetchotisak et al. report for the formula.",
            CALIBRATION_NOTE,
        ),
        chosen_on=LIKELY_CALIBRATION_DATA,
        year=2009,
        cites=("arabzadeh2009", "chetchotisak2015"),
    ),
)
