"""Deep beams by the strut-and-tie rules of ACI 318-11."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.chetchotisak2015 import PAPER
from zoo.formulas.catalogue.deep.notes import STRUT_ONLY_NOTE
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH_LOW, WIDTH_TOP
from zoo.formulas.record import Formula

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
        notes=(STRUT_ONLY_NOTE, "The 2005 edition is the same."),
        year=2011,
        cites=("aci318_11", "chetchotisak2015"),
    ),
)
