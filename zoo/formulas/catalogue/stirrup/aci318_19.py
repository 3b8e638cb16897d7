"""Slender beams with stirrups by ACI 318-19."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, our_choice
from zoo.formulas.catalogue.shared.steps import ACI_ROOT, ACI_SIZE, STIRRUPS
from zoo.formulas.catalogue.stirrup.steps import ACI_STIRRUPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "stirrup_aci318_19",
        (
            ACI_ROOT,
            ACI_SIZE,
            STIRRUPS,
            Step("q_min", "max(0.062*sqrt(fc), 0.35)", "the code's minimum stirrups", "MPa"),
            Step("k_l", "c2*(rho_l/100)**(1/3)", "factor for the longitudinal steel"),
            Step("v_c", "min(where(q_v >= q_min, max(c1, k_l), lambda_s*k_l), 0.42)*r", "concrete's share", "MPa"),
            ACI_STIRRUPS,
            Step("v", "v_c + c3*v_s"),
        ),
        f"ACI 318-19, Table 22.5.5.1, {SECOND_HAND}: notes on the code, and the package mento",
        "transcribed",
        "stirrup",
        "nominal",
        {"c1": 0.17, "c2": 0.66, "c3": 1},
        notes=(
            our_choice(
                "the greater of the table's expressions (a) and (b) is taken, and the upper limit of 8.3 on √fc is "
                "kept."
            ),
            "The strength changes abruptly where the stirrups reach the code's minimum. With that amount or more, "
            "there is no size effect.",
        ),
        year=2019,
        cites=("aci318_19",),
    ),
)
