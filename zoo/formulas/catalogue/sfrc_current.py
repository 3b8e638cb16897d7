"""Fibre beams by the codes that use residual strengths, and by three equations that aim at the mean."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue import terms
from zoo.formulas.catalogue.sfrc.others import FIBRES, PROBABLY, PULL_OUT
from zoo.formulas.catalogue.terms import SECOND_HAND, clip, our_choice, unsourced
from zoo.formulas.record import Formula

_ONE_SOURCE = f"{SECOND_HAND}: from the repository Jerry03120/sfrc-shear-ml-gui"
_DOUBT = "Its one source garbles other formulas, and gives no range."
_MEASURE = "fr1 and fr3 must be measured: no sourced way to estimate them from the fibre content was found."

FORMULAS = (
    Formula(
        "sfrc_mc2010",
        (
            terms.SIZE_FACTOR,
            terms.LEAST_2004,
            Step("f_Ftu", "0.06*fr1 + 0.3*fr3", "residual tensile strength", "MPa"),
            Step("f_ck", "max(fc - 8, 12)", "characteristic strength", "MPa"),
            Step("f_ct", "where(f_ck <= 50, 0.3*f_ck**(2/3), 2.12*log(1 + (f_ck + 8)/10))", "tensile strength", "MPa"),
            Step("v", "max(c1*k*(min(rho_l, 2)*(1 + c2*f_Ftu/f_ct)*fc)**(1/3), v_min)"),
        ),
        f"fib Model Code 2010, eqs. 7.7-5 and 7.7-6, {SECOND_HAND}; checked against FracHinge's 42 values",
        "verified",
        "sfrc",
        "nominal",
        {"c1": 0.18, "c2": 7.5},
        notes=(
            our_choice("the mean tensile strength, where the code asks for the characteristic one."),
            our_choice("a range of a_d from 2.5, since it has no arch action."),
            _MEASURE,
        ),
        year=2010,
        cites=("mc2010",),
        range={"a_d": (2.5, math.inf)},
    ),
    Formula(
        "sfrc_ec2_2023",
        (
            terms.ROUGHNESS,
            terms.LEAST_2023,
            Step("f_Ftu", "0.33*fr3", "residual tensile strength", "MPa"),
            Step("eta", clip("1.2 - 0.5*f_Ftu", 0.4, 1), "share of the concrete's strength that is left"),
            Step("v", "c3*(eta*max(c1*(rho_l*fc*d_dg/d)**(1/3), tau_min) + f_Ftu)"),
        ),
        f"EN 1992-1-1:2023, Annex L, {SECOND_HAND}: from FracHinge, which follows the draft of 2022",
        "transcribed",
        "sfrc",
        "nominal",
        terms.COEFFICIENTS_2023,
        notes=(
            our_choice("the factors for the fibres' orientation and for size are 1."),
            "The fibre term has no size effect, and over-predicts the four beams of sfrc_beams_42 with d ≥ 940 mm.",
            _MEASURE,
        ),
        year=2023,
        cites=("ec2_2023",),
        defaults=terms.DEFAULTS_2023,
    ),
    Formula(
        "sfrc_arslan2014",
        (
            FIBRES,
            Step("m", "6*rho_l/fc", "steel over concrete"),
            Step("c", "(sqrt(m**2 + 4*m) - m)/2", "depth of the compression zone over d"),
            Step("v", "(c1*fc**(2/3)*c + c2*sqrt(rho_l/100*(1 + 4*f)*fc))*(3/a_d)**(1/3)"),
        ),
        f"Arslan (2014), KSCE Journal of Civil Engineering 18(2), {_ONE_SOURCE}",
        "transcribed",
        "sfrc",
        "mean",
        {"c1": 0.2, "c2": 1},
        notes=(_DOUBT,),
        year=2014,
        cites=("arslan2014",),
        chosen_on=PROBABLY,
    ),
    Formula(
        "sfrc_greenough2008",
        (FIBRES, PULL_OUT, Step("v", "c1*(1 + sqrt(400/d))*fc**0.18*((1 + f)*rho_l/a_d)**0.4 + c2*v_b")),
        f"Greenough and Nehdi (2008), ACI Materials Journal 105(5), {_ONE_SOURCE}",
        "transcribed",
        "sfrc",
        "mean",
        {"c1": 0.35, "c2": 0.9},
        notes=(
            unsourced("the factor 0.35. The source has 0.351."),
            _DOUBT,
        ),
        year=2008,
        cites=("greenough2008",),
        chosen_on=PROBABLY,
    ),
    Formula(
        "sfrc_imam1997",
        (
            FIBRES,
            Step("omega", "rho_l/100*(1 + 4*f)", "steel and fibres"),
            Step("psi", "(1 + sqrt(5.08/aggregate))/sqrt(1 + d/(25*aggregate))", "size factor"),
            Step("v", "c1*psi*omega**(1/3)*(fc**0.44 + c2*sqrt(omega/a_d**5))"),
        ),
        "Imam, Vandewalle, Mortelmans and Van Gemert, Shear domain of fibre-reinforced high-strength concrete beams "
        f"(1997), {_ONE_SOURCE}",
        "reconstructed",
        "sfrc",
        "mean",
        {"c1": 0.6, "c2": 275},
        notes=(
            "The source multiplies fc^0.44 by a_d, which gives a mean of 0.53 on sfrc_beams_42. That is repaired.",
            _DOUBT,
        ),
        year=1997,
        cites=("imam1997",),
        chosen_on=PROBABLY,
    ),
)
