"""Gandomi et al. (2013): deep beams, by genetic-simulated annealing."""

from zoo.expressions.steps import Step
from zoo.formulas.record import Formula

PAPER = (
    "Gandomi, Alavi, Mohammadzadeh Shadmehri and Sahab, An empirical model for shear capacity of RC deep beams "
    "using genetic-simulated annealing (2013)"
)

FORMULAS = (
    Formula(
        "deep_gandomi2013",
        (
            Step("xi", "(fc + c1*rho_v - c2)**2/c3", "concrete and stirrup term"),
            Step("v", "c4*rho_l/a_d*(rho_h + rho_v - a_d + xi - c5)/(xi + c6) - a_d + c7"),
        ),
        f"{PAPER}, eq. 6; range from Table 2",
        "verified",
        "deep",
        coefficients={"c1": 4, "c2": 4, "c3": 25, "c4": 2, "c5": 4, "c6": 2, "c7": 4},
        range={
            "b": (76, 305),
            "d": (216, 801),
            "a_d": (0.27, 2.7),
            "fc": (13.8, 73.6),
            "rho_l": (0.52, 4.08),
            "rho_h": (0, 2.45),
            "rho_v": (0, 2.65),
        },
        notes=(
            "Two symbols of the printed equation are corrected. The corrected form reproduces all 214 ratios in the "
            "paper's appendix.",
            "It has no size effect, and it can turn negative where a_d is large and the concrete weak.",
        ),
        fitted_on=("deep_beams_214",),
        year=2013,
        cites=("gandomi2013",),
    ),
)
