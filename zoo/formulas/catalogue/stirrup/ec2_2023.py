"""Slender beams with stirrups by Eurocode 2 (2023)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.ec2_2023 import COEFFICIENTS_2023, CONCRETE_2023, DEFAULTS_2023, TRUSS_2023
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "stirrup_ec2_2023",
        (*CONCRETE_2023, *TRUSS_2023, Step("v", "c3*max(tau_c, tau_s)")),
        f"EN 1992-1-1:2023, 8.2.3, {SECOND_HAND}: the Blueprints library, which follows the final draft, and "
        "structuralcodes' pull request 121",
        "transcribed",
        "stirrup",
        "nominal",
        COEFFICIENTS_2023,
        notes=(MEASURED_STRENGTH_NOTE,),
        year=2023,
        cites=("ec2_2023",),
        defaults=DEFAULTS_2023,
    ),
)
