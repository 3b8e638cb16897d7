"""Slender beams with stirrups by the fib Model Code 2010."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import STIRRUPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "stirrup_mc2010_i",
        (
            STIRRUPS,
            Step("S", "c1*min(1, (30/fc)**(1/3))*fc", "strength of the struts", "MPa"),
            Step("t", "sqrt(3)", "cot θ at 30°"),
            Step("v", "c2*min(q_v*t, S/(t + 1/t))"),
        ),
        f"fib Model Code 2010, level I of approximation, {SECOND_HAND}; checked against the structuralcodes library",
        "verified",
        "stirrup",
        "nominal",
        {"c1": 0.55, "c2": 0.9},
        notes=(
            unsourced("the struts' angle of 30°."),
            "It has no concrete contribution, so it is very low for light stirrups, and gives no strength without "
            "stirrups.",
            MEASURED_STRENGTH_NOTE,
        ),
        year=2010,
        cites=("mc2010",),
    ),
)
