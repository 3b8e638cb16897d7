"""Slender beams without stirrups by Zsutty (1971)."""

from zoo.formulas.catalogue.shared.notes import SECOND_HAND
from zoo.formulas.catalogue.shared.steps import ZSUTTY_STEPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "slender_zsutty1971",
        ZSUTTY_STEPS,
        f"Zsutty (1971), {SECOND_HAND}",
        "transcribed",
        "slender",
        "mean",
        {"c1": 2.2, "c2": 2.5},
        notes=("It has no size effect.",),
        year=1971,
        cites=("zsutty1971",),
    ),
)
