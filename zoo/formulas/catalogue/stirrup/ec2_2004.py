"""Slender beams with stirrups by Eurocode 2 (2004)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.ec2_2004 import CONCRETE_2004, MINIMUM_2004, SIZE_FACTOR
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND
from zoo.formulas.catalogue.shared.steps import STIRRUPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "stirrup_ec2_2004",
        (
            SIZE_FACTOR,
            MINIMUM_2004,
            Step("v_c", CONCRETE_2004, "strength without stirrups", "MPa"),
            STIRRUPS,
            Step("S", "0.6*(1 - fc/250)*fc", "strength of the struts", "MPa"),
            # The first case also keeps a spreadsheet from dividing by no stirrups.
            Step("t", "where(7.25*q_v > S, sqrt(max(S/q_v - 1, 1)), 2.5)", "best cot θ from 1 to 2.5"),
            Step("v_t", "c2*min(q_v*t, S/(t + 1/t))", "strength of the truss", "MPa"),
            Step("v", "max(v_c, v_t)"),
        ),
        f"EN 1992-1-1:2004, 6.2.3, {SECOND_HAND}; checked against the structuralcodes library",
        "verified",
        "stirrup",
        "nominal",
        {"c1": 0.18, "c2": 0.9},
        notes=(MEASURED_STRENGTH_NOTE,),
        year=2004,
        cites=("ec2_2004",),
    ),
)
