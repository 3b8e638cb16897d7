"""Chetchotisak et al. (2015): five strut-and-tie regressions for deep beams."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH
from zoo.formulas.record import Formula

PAPER = (
    "Chetchotisak, Teerawong and Yindeesuk, Multiple linear regression models for shear strength prediction and "
    "design of simply-supported deep beams subjected to symmetrical point loads (2015)"
)

STRAIN = Step("epsilon_1", "0.005", "principal tensile strain")

# The paper's Table 1.
EFFICIENCY = {
    name: Step("nu", text, f"efficiency factor of {authors}")
    for name, authors, text in (
        ("vecchio", "Vecchio and Collins", "min(1/(0.8 + 170*epsilon_1), 0.85)"),
        (
            "warwick",
            "Warwick and Foster",
            "where(a_d < 2, min(1.25 - fc/500 - 0.72*a_d + 0.18*a_d**2, 1), 0.53 - fc/500)",
        ),
        ("zhang", "Zhang and Hsu", "min(5.8/sqrt(fc), 0.9)/sqrt(1 + 400*epsilon_1)"),
        ("kaufmann", "Kaufmann and Marti", "1/((0.4 + 30*epsilon_1)*fc**(1/3))"),
        ("zwicky", "Zwicky and Vogel", "min(max(1.8 - 38*epsilon_1, 0.85), 1.6)/fc**(1/3)"),
    )
}
STRUT = Step("v_D", "nu*fc*sin(theta)*w_s/d", "diagonal strut", "MPa")
VERTICAL = Step("v_v", "rho_v/100*a_d*fyv", "vertical web steel", "MPa")
HORIZONTAL = Step("v_h", "rho_h/100*fyh*tan(theta)", "horizontal web steel", "MPa")

_RANGE = {
    "fc": (14, 120),
    "a_d": (0.3, 2.5),
    "d": (200, 2000),
    "rho_l": (0.3, 4.3),
    "rho_h": (0, 3.2),
    "rho_v": (0, 2.9),
}
_UNSAFE = (
    "As printed it over-predicts, which is unsafe: test/predicted averages {} on deep_beams_820, where the paper "
    "reports 1.00 on its own tests."
)


def _model(efficiency: str, betas: tuple[float, ...], status: str, *notes: str) -> Formula:
    terms = (STRUT, VERTICAL, HORIZONTAL)[: len(betas)]
    strain = () if efficiency == "warwick" else (STRAIN,)
    total = " + ".join(f"beta_{index}*{term.name}" for index, term in enumerate(terms, 1))
    return Formula(
        f"deep_mlr_{efficiency}",
        (*GEOMETRY, WIDTH, *strain, EFFICIENCY[efficiency], *terms, Step("v", total)),
        f"{PAPER}, eqs. 4–7 with Tables 1 and 3; range from Figure 2",
        status,
        "deep",
        coefficients={f"beta_{index}": beta for index, beta in enumerate(betas, 1)},
        range=_RANGE,
        notes=notes,
        fitted_on=("chetchotisak_406",),
        year=2015,
        cites=("chetchotisak2015",),
    )


FORMULAS = (
    _model("vecchio", (0.971, 0.161, 0.265), "verified", _UNSAFE.format(0.84)),
    _model("warwick", (0.676, 0.371), "transcribed"),
    _model("zhang", (0.968, 0.204, 0.242), "transcribed"),
    _model("kaufmann", (0.972, 0.159, 0.263), "transcribed", _UNSAFE.format(0.91)),
    _model("zwicky", (0.972, 0.158, 0.262), "verified"),
)
