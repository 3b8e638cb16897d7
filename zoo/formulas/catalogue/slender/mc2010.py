"""Slender beams without stirrups by the fib Model Code 2010."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND, our_choice
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "slender_mc2010",
        (
            Step("k_dg", "max(32/(16 + where(fc > 70, 0, aggregate)), 0.75)", "aggregate factor"),
            Step("A", "c1*min(sqrt(fc), 8)*1300/(1000 + 0.9*k_dg*d)", "strength at no strain", "MPa"),
            Step("B", "c2*((a_d - 1)/0.9 + 1)/(4000*rho_l)", "softening that grows with the load", "1/MPa"),
            Step("v", "2*A/(1 + sqrt(1 + 4*A*B))"),
        ),
        f"fib Model Code 2010, level II of approximation, {SECOND_HAND}; checked against the structuralcodes library",
        "verified",
        "slender",
        "nominal",
        {"c1": 0.36, "c2": 1500},
        notes=(
            our_choice(
                "the section lies d from the load. Its strain depends on V itself, so V is found by solving a "
                "quadratic equation."
            ),
            MEASURED_STRENGTH_NOTE,
        ),
        year=2010,
        cites=("mc2010",),
    ),
)
