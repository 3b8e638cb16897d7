"""Short columns by Eurocode 2 (2023)."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import HALF_STEEL_NOTE
from zoo.formulas.catalogue.column.steps import COMPRESSION, TENSION_STEEL
from zoo.formulas.catalogue.shared.ec2_2023 import (
    COEFFICIENTS_2023,
    DEFAULTS_2023,
    MINIMUM_2023,
    ROUGHNESS,
    SPAN_2023,
    TRUSS_2023,
)
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_ec2_2023",
        (
            COMPRESSION,
            TENSION_STEEL,
            ROUGHNESS,
            MINIMUM_2023,
            SPAN_2023,
            Step("tau_0", "c1*(p_t*fc*d_dg/a_v)**(1/3)", "strength without ties or axial load", "MPa"),
            Step("c", "N/(2.7*b*max(a, d))", "the axial load's term", "MPa"),
            Step(
                "u", "(c**3/27 + tau_0**3/2 + sqrt(tau_0**6/4 + c**3*tau_0**3/27))**(1/3)", "root of the cubic", "MPa"
            ),
            Step("tau_c", "max(min(c/3 + u + c**2/(9*u), 10**(1/3)*tau_0), tau_min)", "strength without ties", "MPa"),
            *TRUSS_2023,
            Step("v", "c3*max(tau_c, tau_s)"),
        ),
        f"EN 1992-1-1:2023, 8.2.2 and 8.2.3, {SECOND_HAND}; checked against structuralcodes' unmerged pull request 121",
        "verified",
        "column",
        "nominal",
        COEFFICIENTS_2023,
        notes=(
            "It is for compression only: tension is taken as no axial load, which is unsafe.",
            "The code's factor for axial load depends on V itself, so V is found by solving a cubic equation.",
            HALF_STEEL_NOTE,
            MEASURED_STRENGTH_NOTE,
        ),
        year=2023,
        cites=("ec2_2023",),
        range={"axial_load": (0, math.inf)},
        defaults=DEFAULTS_2023,
    ),
)
