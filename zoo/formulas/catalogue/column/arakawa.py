"""Short columns by Arakawa's mean and minimum equations."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import HALF_STEEL_NOTE, LOW_DUCTILITY_NOTE
from zoo.formulas.catalogue.column.steps import COMPRESSION, TENSION_STEEL
from zoo.formulas.catalogue.shared.notes import SECOND_HAND
from zoo.formulas.catalogue.shared.steps import clip
from zoo.formulas.record import Formula

_STEPS = (
    COMPRESSION,
    TENSION_STEEL,
    Step("v_c", f"c1*p_t**0.23*(fc + 18)/({clip('a_d', 1, 3)} + 0.12)", "concrete's share", "MPa"),
    Step("v", "7/8*(v_c + c2*sqrt(min(rho_v, 1.2)/100*fyv) + c3*min(N/(b*h), 0.4*fc))"),
)

FORMULAS = (
    Formula(
        "column_arakawa_mean",
        _STEPS,
        f"Arakawa's mean equation, {SECOND_HAND}: the repository hrntsm/Squid-n and one other implementation",
        "transcribed",
        "column",
        "mean",
        {"c1": 0.068, "c2": 0.85, "c3": 0.1},
        notes=(
            LOW_DUCTILITY_NOTE,
            HALF_STEEL_NOTE,
            "It may have been fitted on some of the Japanese tests of columns_69.",
        ),
        cites=("arakawa",),
        chosen_on=("columns_69",),
    ),
    Formula(
        "column_arakawa_min",
        _STEPS,
        f"Arakawa's minimum equation, {SECOND_HAND}: the repository hrntsm/Squid-n and one other implementation",
        "transcribed",
        "column",
        "design",
        {"c1": 0.053, "c2": 0.85, "c3": 0.1},
        notes=(
            LOW_DUCTILITY_NOTE,
            HALF_STEEL_NOTE,
            "It may have been fitted on some of the Japanese tests of columns_69.",
        ),
        cites=("arakawa",),
        chosen_on=("columns_69",),
    ),
)
