"""Deep beams by the Japanese (JSCE) formula."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import SECOND_HAND
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_jsce",
        (
            Step("beta_d", "min((1000/d)**0.25, 1.5)", "size factor"),
            Step("beta_w", "where(rho_v < 0.2, 0, max(c2*rho_v**(1/3)*(a_d - 0.75)/sqrt(fc), 0))", "stirrup factor"),
            Step("beta_p", "min((1 + sqrt(rho_l))/2, 1.5)", "steel factor"),
            Step("v", "(beta_d + beta_w)*beta_p*5/(1 + a_d**2)*c1*sqrt(fc)"),
        ),
        f"The Japanese (JSCE) formula for deep beams, {SECOND_HAND}: the repository structuralengine/WebDan, which "
        "follows the railway standard",
        "transcribed",
        "deep",
        "design",
        {"c1": 0.19, "c2": 4.2},
        notes=("It is the design value, but is not divided by the member safety factor of 1.2.",),
        cites=("jsce",),
    ),
)
