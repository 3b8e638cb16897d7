"""Slender beams without stirrups."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue import terms
from zoo.formulas.catalogue.terms import MEASURED, SECOND_HAND, our_choice, unsourced
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "slender_ec2_2004",
        (terms.SIZE_FACTOR, terms.LEAST_2004, Step("v", terms.CONCRETE_2004)),
        f"EN 1992-1-1:2004, 6.2.2, {SECOND_HAND}; checked against the structuralcodes library",
        "verified",
        "slender",
        "nominal",
        {"c1": 0.18},
        notes=(MEASURED,),
        year=2004,
        cites=("ec2_2004",),
    ),
    Formula(
        "slender_ec2_2023",
        (*terms.CONCRETE_2023, Step("v", "c3*tau_c")),
        f"EN 1992-1-1:2023, 8.2.2, {SECOND_HAND}: from the Blueprints library, which follows the final draft, and "
        "structuralcodes' pull request 121",
        "transcribed",
        "slender",
        "nominal",
        terms.COEFFICIENTS_2023,
        notes=(MEASURED,),
        year=2023,
        cites=("ec2_2023",),
        defaults=terms.DEFAULTS_2023,
    ),
    Formula(
        "slender_aci318_08",
        (terms.ACI_ROOT, Step("v", "min(c1*r + c2*rho_l/100*min(1/a_d, 1), c3*r)")),
        f"ACI 318-08, eq. 11-5, {SECOND_HAND}: it follows the ratios in Sarkhosh's table where no cap acts",
        "transcribed",
        "slender",
        "nominal",
        {"c1": 0.16, "c2": 17, "c3": 0.29},
        notes=(
            unsourced("the caps on √fc, on d/a and on the strength."),
            "It has no size effect, and over-predicts large, lightly reinforced beams.",
        ),
        year=2008,
        cites=("aci318_08",),
    ),
    Formula(
        "slender_aci318_19",
        (terms.ACI_ROOT, terms.ACI_SIZE, Step("v", "min(c1*lambda_s*(rho_l/100)**(1/3), c2)*r")),
        f"ACI 318-19, Table 22.5.5.1(c), {SECOND_HAND}: from the package mento",
        "transcribed",
        "slender",
        "nominal",
        {"c1": 0.66, "c2": 0.42},
        notes=(unsourced("the cap of 8.3 on √fc."),),
        year=2019,
        cites=("aci318_19",),
    ),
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
            our_choice("the section lies d from the load. Its strain depends on V, and the quadratic is solved."),
            MEASURED,
        ),
        year=2010,
        cites=("mc2010",),
    ),
    Formula(
        "slender_zsutty1971",
        terms.ZSUTTY,
        f"Zsutty (1971), {SECOND_HAND}",
        "transcribed",
        "slender",
        "mean",
        {"c1": 2.2, "c2": 2.5},
        notes=("It has no size effect.",),
        year=1971,
        cites=("zsutty1971",),
    ),
)
