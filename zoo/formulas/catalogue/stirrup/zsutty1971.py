"""Slender beams with stirrups by Zsutty (1971)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, unsourced
from zoo.formulas.catalogue.shared.steps import STIRRUPS, ZSUTTY
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "stirrup_zsutty1971",
        (Step("v_c", ZSUTTY, "concrete's share", "MPa"), STIRRUPS, Step("v", "v_c + c3*q_v")),
        f"Zsutty (1971), {SECOND_HAND}",
        "reconstructed",
        "stirrup",
        "mean",
        {"c1": 2.2, "c2": 2.5, "c3": 1},
        notes=(
            unsourced("adding the stirrups' contribution at yield."),
            "It has no size effect and no crushing limit.",
        ),
        year=1971,
        cites=("zsutty1971",),
    ),
)
