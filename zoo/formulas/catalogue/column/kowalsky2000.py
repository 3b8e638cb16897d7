"""Short columns by Kowalsky (2000)."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.column.notes import LOW_DUCTILITY_NOTE
from zoo.formulas.catalogue.column.steps import AXIAL_SHARE, COMPRESSION, COMPRESSION_ZONE
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, our_choice
from zoo.formulas.catalogue.shared.steps import STIRRUPS, clip
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "column_kowalsky2000",
        (
            COMPRESSION,
            COMPRESSION_ZONE,
            STIRRUPS,
            AXIAL_SHARE,
            Step("alpha", clip("3 - a_h", 1, 1.5), "span factor"),
            Step("beta", "min(0.5 + 0.2*rho_l, 1)", "steel factor"),
            Step("V", "(alpha*beta*c1*sqrt(fc)*0.8*b*h + c2*q_v*b*max(d - x, 0)*sqrt(3) + c3*V_p)/1000"),
        ),
        f"Kowalsky (2000), {SECOND_HAND}: the repository loburatti/CUMBIA_PY-GUI",
        "transcribed",
        "column",
        "mean",
        {"c1": 0.29, "c2": 1, "c3": 1},
        notes=(
            LOW_DUCTILITY_NOTE,
            our_choice("the compression zone is h (0.25 + 0.85 N/(b h fc)) deep."),
        ),
        year=2000,
        cites=("kowalsky2000",),
    ),
)
