"""Deep beams by the strut-and-tie rules of ACI 318-19."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH_LOW, WIDTH_TOP
from zoo.formulas.catalogue.shared.steps import ACI_SIZE
from zoo.formulas.record import Formula

FORMULAS = (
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
