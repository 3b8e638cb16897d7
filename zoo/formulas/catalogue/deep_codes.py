"""Deep beams by the strut-and-tie rules of design codes."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.chetchotisak2015 import PAPER
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH_LOW, WIDTH_TOP
from zoo.formulas.catalogue.terms import ACI_SIZE
from zoo.formulas.record import Formula

_STRUT_ONLY = "It checks the strut alone, not the tie or the nodes."
_STRAIN_NOTE = "The tie's strain is taken at the predicted load, which is this project's choice."


def _softened(width: str) -> tuple[Step, ...]:
    """The strut that the tie's strain softens: v (B + A v) = C, solved for v."""
    return (
        Step("C", f"fc*sin(theta)*{width}/d", "unsoftened strut", "MPa"),
        Step("A", "c2/(sin(theta)**2*tan(theta)*2000*rho_l)", "softening that grows with the load", "1/MPa"),
        Step("B", "c1 + c2*0.002/tan(theta)**2", "softening at no load"),
        Step("v", "min(2*C/(B + sqrt(B**2 + 4*A*C)), c3*C)"),
    )


FORMULAS = (
    Formula(
        "deep_aci318_11",
        (
            *GEOMETRY,
            WIDTH_LOW,
            WIDTH_TOP,
            Step("beta_s", "where(rho_v*cos(theta) + rho_h*sin(theta) >= 0.3, c1, c2)", "strut coefficient"),
            Step("v", "0.85*beta_s*fc*sin(theta)*min(w_low, w_top)/d"),
        ),
        f"ACI 318-11, Appendix A, as in {PAPER}, Table 4",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 0.75, "c2": 0.6},
        notes=(_STRUT_ONLY, "The 2005 edition is the same."),
        year=2011,
        cites=("aci318_11", "chetchotisak2015"),
    ),
    Formula(
        "deep_aashto2008",
        (*GEOMETRY, WIDTH_LOW, *_softened("w_low")),
        f"AASHTO LRFD 2008, as in {PAPER}, Table 4",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 0.8, "c2": 170, "c3": 0.85},
        notes=(_STRUT_ONLY, _STRAIN_NOTE),
        year=2008,
        cites=("aashto2008", "chetchotisak2015"),
    ),
    Formula(
        "deep_csa1994",
        (*GEOMETRY, WIDTH_LOW, WIDTH_TOP, *_softened("min(w_low, w_top)")),
        "CSA A23.3-94, strut-and-tie provisions (not opened)",
        "unverified",
        "deep",
        "nominal",
        {"c1": 0.8, "c2": 170, "c3": 0.85},
        notes=(_STRUT_ONLY, _STRAIN_NOTE),
        year=1994,
        cites=("csa1994",),
    ),
    Formula(
        "deep_aci318_19",
        (
            *GEOMETRY,
            Step("theta_deg", "theta*180/pi", "the same angle", "°"),
            WIDTH_LOW,
            WIDTH_TOP,
            Step("C", "0.85*fc*sin(theta)*min(w_low, w_top)/d", "strut before its coefficient", "MPa"),
            ACI_SIZE,
            Step(
                "v_strut",
                "where(rho_v >= 0.25 and rho_h >= 0.25, c1*C, max(c2*C, min(c1*C, c3*tan(theta)*lambda_s*sqrt(fc))))",
                "strut",
                "MPa",
            ),
            Step("v_tie", "rho_l/100*fy*tan(theta)", "tie", "MPa"),
            Step("v_node", "0.85*fc*min(0.8*plate_support, plate_load)/d", "bearing on the nodes", "MPa"),
            Step("v", "min(v_strut, v_tie, v_node, c4*sqrt(fc))"),
        ),
        "ACI 318-19, chapter 23, from notes on the code",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 0.75, "c2": 0.4, "c3": 0.42, "c4": 0.83},
        {"theta_deg": (25, math.inf)},
        ("It is taken from notes on the code, not from the code's own text.",),
        year=2019,
        cites=("aci318_19",),
    ),
)
