"""Steel-fibre beams by Eurocode 2 (2023), from their residual strengths."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import RESIDUAL_STRENGTH_NOTE
from zoo.formulas.catalogue.shared.ec2_2023 import COEFFICIENTS_2023, DEFAULTS_2023, MINIMUM_2023, ROUGHNESS
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, our_choice
from zoo.formulas.catalogue.shared.steps import clip
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_ec2_2023",
        (
            ROUGHNESS,
            MINIMUM_2023,
            Step("f_Ftu", "0.33*fr3", "residual tensile strength", "MPa"),
            Step("eta", clip("1.2 - 0.5*f_Ftu", 0.4, 1), "share of the concrete's strength that is left"),
            Step("v", "c3*(eta*max(c1*(rho_l*fc*d_dg/d)**(1/3), tau_min) + f_Ftu)"),
        ),
        f"EN 1992-1-1:2023, Annex L, {SECOND_HAND}: FracHinge, which follows the draft of 2022",
        "transcribed",
        "sfrc",
        "nominal",
        COEFFICIENTS_2023,
        notes=(
            our_choice("the factors for the fibres' orientation and for size are 1."),
            "The fibre term has no size effect, and over-predicts the four beams of sfrc_beams_42 with d ≥ 940 mm.",
            RESIDUAL_STRENGTH_NOTE,
        ),
        year=2023,
        cites=("ec2_2023",),
        defaults=DEFAULTS_2023,
    ),
)
