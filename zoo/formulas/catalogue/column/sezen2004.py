"""Short columns by Sezen and Moehle (2004)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.steps import AXIAL_STRESS, TIES
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_sezen2004",
        (
            AXIAL_STRESS,
            TIES,
            Step("f_t", "c1*sqrt(fc)", "tensile strength", "MPa"),
            Step("v_c", "f_t/min(max(a_d, 2), 4)*sqrt(1 + max(sigma, 0)/f_t)*c2*h/d", "concrete's share", "MPa"),
            Step("v", "c3*v_s + v_c"),
        ),
        "Sezen and Moehle, Shear strength model for lightly reinforced concrete columns (2004), from a secondary "
        "source",
        "transcribed",
        "column",
        coefficients={"c1": 0.5, "c2": 0.8, "c3": 1},
        notes=("This is the strength at low ductility. Axial tension is taken as no axial load.",),
        year=2004,
        cites=("sezen2004",),
    ),
)
