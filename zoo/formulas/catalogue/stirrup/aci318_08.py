"""Slender beams with stirrups by ACI 318-08."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import ACI_CONCRETE_2008, ACI_ROOT
from zoo.formulas.catalogue.stirrup.steps import ACI_STIRRUPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "stirrup_aci318_08",
        (ACI_ROOT, Step("v_c", ACI_CONCRETE_2008, "concrete's share", "MPa"), ACI_STIRRUPS, Step("v", "v_c + c4*v_s")),
        f"ACI 318-08, eq. 11-5 plus the stirrups' share, {SECOND_HAND}: that share is the 2019 edition's",
        "transcribed",
        "stirrup",
        "nominal",
        {"c1": 0.16, "c2": 17, "c3": 0.29, "c4": 1},
        notes=(
            unsourced(
                "the upper limits on √fc, on d/a and on the concrete's share, and this edition's limits on stirrups."
            ),
            "It has no size effect.",
        ),
        year=2008,
        cites=("aci318_08",),
    ),
)
