"""Slender beams without stirrups by ACI 318-19."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import ACI_ROOT, ACI_SIZE
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "slender_aci318_19",
        (ACI_ROOT, ACI_SIZE, Step("v", "min(c1*lambda_s*(rho_l/100)**(1/3), c2)*r")),
        f"ACI 318-19, Table 22.5.5.1(c), {SECOND_HAND}: the package mento",
        "transcribed",
        "slender",
        "nominal",
        {"c1": 0.66, "c2": 0.42},
        notes=(unsourced("the upper limit of 8.3 on √fc."),),
        year=2019,
        cites=("aci318_19",),
    ),
)
