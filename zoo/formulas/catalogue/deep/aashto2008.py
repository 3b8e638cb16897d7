"""Deep beams by the strut-and-tie rules of AASHTO LRFD 2008."""

from zoo.formulas.catalogue.deep.chetchotisak2015 import PAPER
from zoo.formulas.catalogue.deep.notes import STRAIN_NOTE, STRUT_ONLY_NOTE
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH_LOW, softened_strut
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_aashto2008",
        (*GEOMETRY, WIDTH_LOW, *softened_strut("w_low")),
        f"AASHTO LRFD 2008, as in {PAPER}, Table 4",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 0.8, "c2": 170, "c3": 0.85},
        notes=(STRUT_ONLY_NOTE, STRAIN_NOTE),
        year=2008,
        cites=("aashto2008", "chetchotisak2015"),
    ),
)
