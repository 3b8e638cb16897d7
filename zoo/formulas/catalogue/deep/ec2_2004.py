"""Deep beams by Eurocode 2 (2004): the sectional rule, and struts and ties."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.notes import NARROWER_END_NOTE
from zoo.formulas.catalogue.deep.strut import CLEAR_SPAN, NARROWER_END, TIE
from zoo.formulas.catalogue.shared.ec2_2004 import CONCRETE_2004, MINIMUM_2004, SIZE_FACTOR
from zoo.formulas.catalogue.shared.notes import MEASURED_STRENGTH_NOTE, SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import STIRRUPS, clip
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_ec2_2004",
        (
            SIZE_FACTOR,
            MINIMUM_2004,
            STIRRUPS,
            CLEAR_SPAN,
            Step("v_c", CONCRETE_2004, "strength of a slender beam", "MPa"),
            Step("beta", clip("a_c/(2*d)", 0.25, 1), "share of the load that counts"),
            Step("v", "min(max(v_c, c2*q_v*a_c/d)/beta, c3*(1 - fc/250)*fc)"),
        ),
        f"EN 1992-1-1:2004, 6.2.2(6) and 6.2.3(8), {SECOND_HAND}: the Blueprints library",
        "reconstructed",
        "deep",
        "nominal",
        {"c1": 0.18, "c2": 0.75, "c3": 0.3},
        notes=(
            unsourced("counting the stirrups within 0.75 of the span."),
            MEASURED_STRENGTH_NOTE,
        ),
        year=2004,
        cites=("ec2_2004",),
    ),
    Formula(
        "deep_ec2_2004_stm",
        (
            *NARROWER_END,
            TIE,
            Step(
                "v_c",
                "c1*(1 - fc/250)*fc*min(0.6*w*sin(theta), 0.85*plate_support, plate_load)/d",
                "strut and nodes",
                "MPa",
            ),
            Step("v", "min(v_c, v_tie)"),
        ),
        f"EN 1992-1-1:2004, 6.5, {SECOND_HAND}: the Blueprints library",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 1, "c2": 1},
        notes=(
            NARROWER_END_NOTE,
            MEASURED_STRENGTH_NOTE,
        ),
        year=2004,
        cites=("ec2_2004",),
    ),
)
