"""Deep beams by Eurocode 2 (2023): struts and ties, and the sectional rule."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.notes import NARROWER_END_NOTE
from zoo.formulas.catalogue.deep.strut import CLEAR_SPAN, NARROWER_END, TIE
from zoo.formulas.catalogue.shared.ec2_2023 import (
    COEFFICIENTS_2023,
    CONCRETE_2023,
    DEFAULTS_2023,
    STRUT_2023,
    TRUSS_2023,
)
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND, our_choice
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_ec2_2023_stm",
        (
            *NARROWER_END,
            TIE,
            STRUT_2023,
            Step("v_c", "c1*S*w*sin(theta)/(d*(1.11 + 0.22/tan(theta)**2))", "strut", "MPa"),
            Step("v", "min(v_c, v_tie)"),
        ),
        f"EN 1992-1-1:2023, 8.5, {SECOND_HAND}: structuralcodes' pull request 124",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 2, "c2": 1},
        notes=(
            "The nodes are not checked.",
            NARROWER_END_NOTE,
            MEASURED_STRENGTH_NOTE,
        ),
        year=2023,
        cites=("ec2_2023",),
    ),
    Formula(
        "deep_ec2_2023",
        (
            *CONCRETE_2023,
            *TRUSS_2023,
            CLEAR_SPAN,
            Step("n_v", "q_v/(0.08*sqrt(fc))", "stirrups over the code's minimum"),
            Step("t_b", "a_c/(0.9*d)", "cotangent of the direct strut"),
            Step("t_d", "min(t_b + sqrt(1 + t_b**2), t)", "cotangent of the compression field"),
            Step("tau_1", "min(S*(t_d - t_b)/(1 + t_d**2) + q_v*t_b, S*t_d/(1 + t_d**2))", "strut and stirrups", "MPa"),
            Step("tau_d", "where(t_b < t_d and n_v >= 1, tau_1, 0)", "the same, where it applies", "MPa"),
            Step("v", "c3*max(tau_c, tau_s, tau_d)"),
        ),
        f"EN 1992-1-1:2023, 8.2.3(12), {SECOND_HAND}; checked against structuralcodes' unmerged pull request 121",
        "verified",
        "deep",
        "nominal",
        COEFFICIENTS_2023,
        notes=(
            our_choice("the strength is the greatest of three: the concrete alone, the truss, and the direct strut."),
            "It applies to beams with at least the code's minimum stirrups (n_v ≥ 1). Without them it is very "
            "conservative.",
            MEASURED_STRENGTH_NOTE,
        ),
        year=2023,
        cites=("ec2_2023",),
        range={"n_v": (1, math.inf)},
        defaults=DEFAULTS_2023,
    ),
)
