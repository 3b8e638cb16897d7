"""Short columns by Eurocode 2 (2004), and by the variant of it that adds the concrete's and the ties' shares."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.beheshti2019 import PAPER
from zoo.formulas.catalogue.column.steps import AXIAL_STRESS, TIES
from zoo.formulas.catalogue.shared.ec2_2004 import SIZE_FACTOR
from zoo.formulas.record import Formula

_COMMON_STEPS = (
    AXIAL_STRESS,
    SIZE_FACTOR,
    Step("r", "min(rho_l*h/(2*d), 2)", "tension steel over b d, taken as half of all the steel", "%"),
    TIES,
)

FORMULAS = (
    Formula(
        "column_ec2_2004",
        (
            *_COMMON_STEPS,
            Step(
                "v_c",
                "max(max(c1*k*(r*fc)**(1/3), 0.035*k**1.5*sqrt(fc)) + c2*min(sigma, 0.2*fc), 0)",
                "strength without ties",
                "MPa",
            ),
            Step("nu", "0.6*(1 - fc/250)", "strength reduction of the struts"),
            Step("t", "where(6.25*v_s > nu*fc - v_s, sqrt(max(nu*fc/v_s - 1, 1)), 2.5)", "best cot θ from 1 to 2.5"),
            Step("v_t", "c3*min(v_s*t, nu*fc/(t + 1/t))", "strength of the truss", "MPa"),
            Step("v", "max(v_c, v_t)"),
        ),
        "EN 1992-1-1:2004, eqs. 6.2, 6.8 and 6.9, checked against the structuralcodes library",
        "verified",
        "column",
        "nominal",
        {"c1": 0.18, "c2": 0.15, "c3": 0.9},
        notes=("The struts' capacity is not raised for axial load.",),
        year=2004,
        cites=("ec2_2004",),
    ),
    Formula(
        "column_ec2_additive",
        (*_COMMON_STEPS, Step("v", "c1*k*(r*fc)**(1/3) + c2*sigma + c3*v_s")),
        f"The variant of Eurocode 2 in {PAPER}",
        "reconstructed",
        "column",
        "nominal",
        {"c1": 0.12, "c2": 0.15, "c3": 0.9},
        notes=(
            "Eurocode 2 itself does not add the concrete's and the ties' shares: see column_ec2_2004.",
            "The axial term has no limit, so strong tension makes the strength negative.",
        ),
        cites=("beheshti2019",),
    ),
)
