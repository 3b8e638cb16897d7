"""Short columns by ACI 318-05."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.beheshti2019 import PAPER
from zoo.formulas.catalogue.column.steps import AXIAL_STRESS, TIES
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_aci318_05",
        (
            AXIAL_STRESS,
            Step("alpha", "where(sigma >= 0, 1 + sigma/c1, max(0, 1 + 0.3*sigma))", "axial load factor"),
            Step("v_c", "alpha*min(sqrt(fc), 8.3)/c2", "concrete's share", "MPa"),
            TIES,
            Step("v", "v_c + c3*min(v_s, 2/3*sqrt(fc))"),
        ),
        f"ACI 318-05, chapter 11, as in {PAPER}",
        "transcribed",
        "column",
        "nominal",
        {"c1": 14, "c2": 6, "c3": 1},
        notes=("Our copy of the paper has 17.8 where the code has 14. The code's value is used.",),
        year=2005,
        cites=("aci318_05", "beheshti2019"),
    ),
)
