"""Ahmadi et al. (2020): steel-fibre beams without stirrups, by a network and by gene expression programming."""

from zoo.expressions.steps import Step
from zoo.formulas.record import Formula

PAPER = (
    "Ahmadi, Kheyroddin, Dalvand and Kioumarsi, New empirical approach for determining nominal shear capacity of "
    "steel fiber reinforced concrete beams (2020)"
)

_RANGE = {"d": (126, 610), "a_d": (1, 6), "rho_l": (1.03, 5.72), "fc": (20.6, 111.5), "fiber_factor": (11.25, 200)}
_UNSAFE = (
    "It over-predicts the large, lightly reinforced beams of sfrc_beams_42, even those within its range. That is "
    "unsafe."
)


def _model(version: int, equation: str, steps: tuple[Step, ...], values: tuple[float, ...], *notes: str) -> Formula:
    return Formula(
        f"sfrc_ahmadi2020_v{version}",
        steps,
        f"{PAPER}, {equation}; range from Table 1",
        "reconstructed" if version == 1 else "transcribed",
        "sfrc",
        coefficients={f"c{index}": value for index, value in enumerate(values, 1)},
        range=_RANGE,
        notes=(_UNSAFE, *notes),
        fitted_on=("ahmadi_129", "sfrc_beams_205") if version == 1 else ("ahmadi_129",),
        year=2020,
        cites=("ahmadi2020",),
    )


FORMULAS = (
    _model(
        1,
        "eqs. 2 and 4–7",
        (
            Step("x_d", "d/270", "depth over its reference value"),
            Step("x_a", "a_d/2.8", "span ratio over its reference value"),
            Step("x_f", "fc/50", "concrete strength over its reference value"),
            Step("C_d", "-0.23*x_d**4 + 0.8*x_d**3 - 1.04*x_d**2 + 0.94*x_d + 0.53", "depth factor"),
            Step("C_a", "1.14*x_a**4 - 6.94*x_a**3 + 15.67*x_a**2 - 15.8*x_a + 6.89", "span factor"),
            Step("C_rho", "c3*rho_l/2.5 + c4", "steel factor"),
            Step(
                "C_f",
                "-0.83*x_f**6 + 7.17*x_f**5 - 23.756*x_f**4 + 37.96*x_f**3 - 30.45*x_f**2 + 12.03*x_f - 1.126",
                "concrete factor",
            ),
            Step("v_base", "c1 + c2*fiber_factor", "base curve", "MPa"),
            Step("v", "C_d*C_a*C_rho*C_f*v_base"),
        ),
        (2.75, 0.0118, 0.225, 0.778),
        "The paper gives the base curve only as a figure. The line here is this project's least-squares fit to the "
        "198 tests of sfrc_beams_205 with a_d from 1 to 6, taking C_d = 1.",
        "C_d is 0.58 at d = 610 mm and turns negative near 670 mm.",
    ),
    _model(2, "eq. 9", (Step("v", "(fiber_factor/d + c1*sqrt(rho_l*fc) + c2)/a_d + c3"),), (0.555, 1, 1)),
    _model(
        3,
        "eq. 10",
        (Step("v", "rho_l - c1*a_d*rho_l/(d + fiber_factor - c2) + (d + fc**2)/(c3*a_d*fc)"),),
        (37.957, 10.57, 9.44),
        "It turns negative inside its range, for shallow, slender, heavily reinforced beams.",
    ),
    _model(
        4,
        "eq. 11",
        (Step("v", "c1*fc/a_d + (rho_l - c2)/(a_d - c3) + (c4*d + fiber_factor)/(fc - a_d + c5)"),),
        (0.095, 0.137, 0.395, 0.108, 85.256),
    ),
)
