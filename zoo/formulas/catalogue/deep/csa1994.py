"""Deep beams by the strut-and-tie rules of CSA A23.3-94."""

from zoo.formulas.catalogue.deep.notes import STRAIN_NOTE, STRUT_ONLY_NOTE
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH_LOW, WIDTH_TOP, softened_strut
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_csa1994",
        (*GEOMETRY, WIDTH_LOW, WIDTH_TOP, *softened_strut("min(w_low, w_top)")),
        "CSA A23.3-94, strut-and-tie provisions (we could not consult it)",
        "unverified",
        "deep",
        "nominal",
        {"c1": 0.8, "c2": 170, "c3": 0.85},
        notes=(STRUT_ONLY_NOTE, STRAIN_NOTE),
        year=1994,
        cites=("csa1994",),
    ),
)
