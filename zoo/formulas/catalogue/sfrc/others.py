"""Six older equations for steel-fibre beams without stirrups."""

from zoo.expressions.steps import Step
from zoo.formulas.record import Formula

FIBRES = Step("f", "fiber_bond*fiber_factor/100", "fibre factor with bond")
PULL_OUT = Step("v_b", "0.41*4.15*f", "fibre pull-out stress", "MPa")
_SPLITTING = Step("f_sp", "fcu/(20 - sqrt(f)) + 0.7 + sqrt(f)", "splitting strength", "MPa")
_SECOND_HAND = "at second hand, so without an equation number"
# Their authors calibrated them on published tests that are not at hand, and that probably overlap these.
PROBABLY = ("sfrc_beams_205",)

FORMULAS = (
    Formula(
        "sfrc_aci544",
        (Step("f_t", "c1*sqrt(fc)", "tensile strength", "MPa"), Step("v", "2/3*f_t/a_d**c2")),
        f"ACI Committee 544, Design considerations for steel fiber reinforced concrete (2009), {_SECOND_HAND}",
        "transcribed",
        "sfrc",
        "nominal",
        {"c1": 0.79, "c2": 0.25},
        notes=("It takes no account of the fibres, the main steel or the depth.",),
        chosen_on=PROBABLY,
        year=2009,
        cites=("aci544",),
    ),
    Formula(
        "sfrc_narayanan1987",
        (
            FIBRES,
            PULL_OUT,
            _SPLITTING,
            Step("e", "max(1, c1/a_d)", "arch action"),
            Step("v", "e*(c2*f_sp + c3*rho_l/100/a_d) + v_b"),
        ),
        f"Narayanan and Darwish, Use of steel fibers as shear reinforcement (1987), {_SECOND_HAND}",
        "transcribed",
        "sfrc",
        coefficients={"c1": 2.8, "c2": 0.24, "c3": 80},
        chosen_on=PROBABLY,
        year=1987,
        cites=("narayanan1987",),
    ),
    Formula(
        "sfrc_kwak2002",
        (
            FIBRES,
            PULL_OUT,
            _SPLITTING,
            Step("e", "max(1, c1/a_d)", "arch action"),
            Step("v", "c2*e*f_sp**(2/3)*(rho_l/100/a_d)**(1/3) + c3*v_b"),
        ),
        "Kwak, Eberhard, Kim and Kim, Shear strength of steel fiber-reinforced concrete beams without stirrups "
        f"(2002), {_SECOND_HAND}",
        "transcribed",
        "sfrc",
        coefficients={"c1": 3.4, "c2": 3.7, "c3": 0.8},
        chosen_on=PROBABLY,
        year=2002,
        cites=("kwak2002",),
    ),
    Formula(
        "sfrc_khuntia1999",
        (FIBRES, Step("alpha", "min(max(2.5/a_d, 1), 3)", "arch action"), Step("v", "(c1*alpha + c2*f)*sqrt(fc)")),
        "Khuntia, Stojadinovic and Goel, Shear strength of normal and high-strength fiber reinforced concrete beams "
        f"without stirrups (1999), {_SECOND_HAND}",
        "transcribed",
        "sfrc",
        coefficients={"c1": 0.167, "c2": 0.25},
        notes=("The limits of 1 and 3 on the arch action are unverified.",),
        chosen_on=PROBABLY,
        year=1999,
        cites=("khuntia1999",),
    ),
    Formula(
        "sfrc_ashour1992",
        (
            FIBRES,
            PULL_OUT,
            Step("v_0", "(c1*fc**(1/3) + c2*f)*(rho_l/100/a_d)**(1/3)", "strength of a slender beam", "MPa"),
            Step("v", "where(a_d < 2.5, v_0*2.5/a_d + v_b*(2.5 - a_d), v_0)"),
        ),
        "Ashour, Hasanain and Wafa, Shear behavior of high-strength fiber reinforced concrete beams (1992), "
        + _SECOND_HAND,
        "transcribed",
        "sfrc",
        coefficients={"c1": 2.11, "c2": 7},
        chosen_on=PROBABLY,
        year=1992,
        cites=("ashour1992",),
    ),
    Formula(
        "sfrc_yakoub2011",
        (
            FIBRES,
            Step("xi", "1/sqrt(1 + d/(25*aggregate))", "size factor"),
            Step("v_c", "c1*xi*(rho_l/100)**(1/3)*(sqrt(fc) + c2*sqrt(rho_l/100/a_d**5))", "concrete's share", "MPa"),
            Step("v", "v_c + c3*max(1, 2.5/a_d)*f*sqrt(fc)"),
        ),
        "Yakoub, Shear stress prediction: steel fiber-reinforced concrete beams without stirrups (2011) (not opened)",
        "unverified",
        "sfrc",
        coefficients={"c1": 0.83, "c2": 249.28, "c3": 0.162},
        chosen_on=PROBABLY,
        year=2011,
        cites=("yakoub2011",),
    ),
)
