"""Slender beams without stirrups by Eurocode 2 (2004)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.ec2_2004 import CONCRETE_2004, MINIMUM_2004, SIZE_FACTOR
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "slender_ec2_2004",
        (SIZE_FACTOR, MINIMUM_2004, Step("v", CONCRETE_2004)),
        f"EN 1992-1-1:2004, 6.2.2, {SECOND_HAND}; checked against the structuralcodes library",
        "verified",
        "slender",
        "nominal",
        {"c1": 0.18},
        notes=(MEASURED_STRENGTH_NOTE,),
        year=2004,
        cites=("ec2_2004",),
    ),
)
