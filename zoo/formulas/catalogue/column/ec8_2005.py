"""Short columns by Eurocode 8, part 3 (2005)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import LOW_DUCTILITY_NOTE, SECTION_NOTE
from zoo.formulas.catalogue.column.steps import COMPRESSION, COMPRESSION_ZONE, LEVER_ARM
from zoo.formulas.catalogue.shared.notes import SECOND_HAND
from zoo.formulas.catalogue.shared.steps import STIRRUPS
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_ec8_2005",
        (
            COMPRESSION,
            COMPRESSION_ZONE,
            LEVER_ARM,
            STIRRUPS,
            Step("r", "rho_l*h/d", "all the steel over b d", "%"),
            Step("V_c", "c1*max(0.5, r)*(1 - 0.16*min(5, a_h))*sqrt(fc)*b*d", "concrete's share", "N"),
            Step("V_t", "(h - x)/(2*a)*min(N, 0.55*b*d*fc) + V_c + c2*q_v*b*z", "diagonal tension", "N"),
            Step("delta", "atan(h/(2*a))", "angle of the diagonal", "rad"),
            Step(
                "V_max", "c3*(1 + 1.35*N/(b*d*fc))*(1 + 0.45*r)*sqrt(min(fc, 40))*b*z*sin(2*delta)*4/7", "crushing", "N"
            ),
            Step("V", "where(a_h <= 2, min(V_t, V_max), V_t)/1000"),
        ),
        f"EN 1998-3:2005, eqs. A.12 and A.16, after Biskinis, Roupakias and Fardis, {SECOND_HAND}: A.12 agrees "
        "with the package streng, and A.16 is from the repository dustin-cook/Opensees alone",
        "transcribed",
        "column",
        "mean",
        {"c1": 0.16, "c2": 1, "c3": 1},
        notes=(
            "With γel = 1, as here, it over-predicts the tests of columns_69, which is unsafe.",
            LOW_DUCTILITY_NOTE,
            SECTION_NOTE,
        ),
        year=2005,
        cites=("ec8_2005",),
    ),
)
