"""Short columns by ACI 318-19."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.steps import AXIAL_STRESS
from zoo.formulas.catalogue.shared.steps import ACI_SIZE
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_aci318_19",
        (
            AXIAL_STRESS,
            Step("s", "min(sigma/6, 0.05*fc)", "axial load's share", "MPa"),
            Step("q", "min(sqrt(fc), 8.3)", "capped root of fc"),
            ACI_SIZE,
            Step("r", "rho_l*h/(2*d)", "tension steel over b d, taken as half of all the steel", "%"),
            Step(
                "v_0",
                "where(rho_v/100*fyv >= max(0.062*sqrt(fc), 0.35), c1*q, c2*lambda_s*(r/100)**(1/3)*q)",
                "concrete, with or without the minimum ties",
                "MPa",
            ),
            Step("v_c", "min(max(v_0 + s, 0), 0.42*q)", "concrete's share", "MPa"),
            Step("v", "v_c + c3*min(rho_v/100*min(fyv, 420), 0.66*sqrt(fc))"),
        ),
        "ACI 318-19, section 22.5, from notes on the code",
        "transcribed",
        "column",
        "nominal",
        {"c1": 0.17, "c2": 0.66, "c3": 1},
        notes=(
            "It is taken from notes on the code. The package mento confirms it, except for the upper limit on √fc.",
        ),
        year=2019,
        cites=("aci318_19",),
    ),
)
