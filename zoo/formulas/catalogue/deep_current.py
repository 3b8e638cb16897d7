"""Deep beams by today's European, Japanese and Chinese codes, and by two models."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue import terms
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH_LOW, WIDTH_TOP
from zoo.formulas.catalogue.terms import MEASURED, SECOND_HAND, clip, our_choice, unsourced
from zoo.formulas.record import Formula

_NARROWER = (*GEOMETRY, WIDTH_LOW, WIDTH_TOP, Step("w", "min(w_low, w_top)", "width of the strut", "mm"))
_TIE = Step("v_tie", "c2*rho_l/100*fy*tan(theta)", "tie", "MPa")
_LESSER = our_choice("the strut is as wide as its narrower end, and its angle is that of the cracked elastic section.")

FORMULAS = (
    Formula(
        "deep_hwang2017",
        (
            *GEOMETRY,
            Step("p", "where(theta >= pi/4, rho_h*fyh, rho_v*fyv)/100/fc", "web steel that crosses the strut"),
            Step("A", "min(12*p, 1)", "exponent of the index"),
            Step("K", "min(tan(theta)**A + (1/tan(theta))**A - 1 + 0.14*min(30*p, 1), 1.64)", "strut-and-tie index"),
            Step("zeta", "min(c1/sqrt(fc), c2)", "softening"),
            Step("v", "K*zeta*fc*sqrt((k*d)**2 + plate_load**2)/d*sin(theta)"),
        ),
        "Hwang and Lee, Strength prediction for discontinuity regions by softened strut-and-tie model (2002), with "
        f"its later closed-form index, {SECOND_HAND}: from one implementation",
        "reconstructed",
        "deep",
        "mean",
        {"c1": 3.35, "c2": 0.52},
        notes=(
            unsourced(
                "taking the loading plate for the strut's width, and choosing the web steel by the strut's angle."
            ),
        ),
        year=2017,
        cites=("hwang2002",),
        chosen_on=("deep_beams_214",),
    ),
    Formula(
        "deep_jsce",
        (
            Step("beta_d", "min((1000/d)**0.25, 1.5)", "size factor"),
            Step("beta_w", "where(rho_v < 0.2, 0, max(c2*rho_v**(1/3)*(a_d - 0.75)/sqrt(fc), 0))", "stirrup factor"),
            Step("beta_p", "min((1 + sqrt(rho_l))/2, 1.5)", "steel factor"),
            Step("v", "(beta_d + beta_w)*beta_p*5/(1 + a_d**2)*c1*sqrt(fc)"),
        ),
        f"The Japanese (JSCE) formula for deep beams, {SECOND_HAND}: from the repository structuralengine/WebDan, "
        "which follows the railway standard",
        "transcribed",
        "deep",
        "design",
        {"c1": 0.19, "c2": 4.2},
        notes=("It is the design value, less its member factor of 1.2.",),
        cites=("jsce",),
    ),
    Formula(
        "deep_gb50010",
        (
            terms.STIRRUPS,
            terms.HORIZONTAL,
            terms.TENSILE_GB,
            Step("L", clip("clear_span/h", 2, 5), "span over depth"),
            Step("lambda_v", "where(L <= 2, 0.25, a_d)", "span ratio"),
            Step("v", "c1*f_t/(lambda_v + 1) + c2*(L - 2)*q_v/3 + c3*(5 - L)*q_h/6"),
        ),
        "GB 50010-2010, Annex G. No source at hand states it, but with fcu = fc/0.79 it gives 247 of the 271 values "
        "of Feng et al. (2021) within 1 %",
        "reconstructed",
        "deep",
        "nominal",
        {"c1": 1.75, "c2": 1, "c3": 1},
        notes=(
            "The code's further limits on the span ratio and on v are left out, so it jumps where the span is 2 h.",
        ),
        year=2010,
        cites=("gb50010",),
    ),
    Formula(
        "deep_zsutty1971",
        terms.ZSUTTY,
        f"Zsutty (1971), {SECOND_HAND}",
        "transcribed",
        "deep",
        "mean",
        {"c1": 2.2, "c2": 2.5},
        notes=("It is for beams without web steel, and has no size effect.",),
        year=1971,
        cites=("zsutty1971",),
        range={"rho_v": (0, 0), "rho_h": (0, 0)},
    ),
    Formula(
        "deep_ec2_2004",
        (
            terms.SIZE_FACTOR,
            terms.LEAST_2004,
            terms.STIRRUPS,
            terms.CLEAR_SPAN,
            Step("v_c", terms.CONCRETE_2004, "strength of a slender beam", "MPa"),
            Step("beta", clip("a_c/(2*d)", 0.25, 1), "share of the load that counts"),
            Step("v", "min(max(v_c, c2*q_v*a_c/d)/beta, c3*(1 - fc/250)*fc)"),
        ),
        f"EN 1992-1-1:2004, 6.2.2(6) and 6.2.3(8), {SECOND_HAND}: from the Blueprints library",
        "reconstructed",
        "deep",
        "nominal",
        {"c1": 0.18, "c2": 0.75, "c3": 0.3},
        notes=(
            unsourced("that the stirrups of 0.75 of the span count."),
            MEASURED,
        ),
        year=2004,
        cites=("ec2_2004",),
    ),
    Formula(
        "deep_ec2_2004_stm",
        (
            *_NARROWER,
            _TIE,
            Step(
                "v_c",
                "c1*(1 - fc/250)*fc*min(0.6*w*sin(theta), 0.85*plate_support, plate_load)/d",
                "strut and nodes",
                "MPa",
            ),
            Step("v", "min(v_c, v_tie)"),
        ),
        f"EN 1992-1-1:2004, 6.5, {SECOND_HAND}: from the Blueprints library",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 1, "c2": 1},
        notes=(
            _LESSER,
            MEASURED,
        ),
        year=2004,
        cites=("ec2_2004",),
    ),
    Formula(
        "deep_ec2_2023_stm",
        (
            *_NARROWER,
            _TIE,
            terms.STRUT_2023,
            Step("v_c", "c1*S*w*sin(theta)/(d*(1.11 + 0.22/tan(theta)**2))", "strut", "MPa"),
            Step("v", "min(v_c, v_tie)"),
        ),
        f"EN 1992-1-1:2023, 8.5, {SECOND_HAND}: from structuralcodes' pull request 124",
        "transcribed",
        "deep",
        "nominal",
        {"c1": 2, "c2": 1},
        notes=(
            "The nodes are not checked.",
            _LESSER,
            MEASURED,
        ),
        year=2023,
        cites=("ec2_2023",),
    ),
    Formula(
        "deep_ec2_2023",
        (
            *terms.CONCRETE_2023,
            *terms.TRUSS_2023,
            terms.CLEAR_SPAN,
            Step("n_v", "q_v/(0.08*sqrt(fc))", "stirrups over the least that the code allows"),
            Step("t_b", "a_c/(0.9*d)", "cotangent of the direct strut"),
            Step("t_d", "min(t_b + sqrt(1 + t_b**2), t)", "cotangent of the compression field"),
            Step("tau_1", "min(S*(t_d - t_b)/(1 + t_d**2) + q_v*t_b, S*t_d/(1 + t_d**2))", "strut and stirrups", "MPa"),
            Step("tau_d", "where(t_b < t_d and n_v >= 1, tau_1, 0)", "the same, where it applies", "MPa"),
            Step("v", "c3*max(tau_c, tau_s, tau_d)"),
        ),
        f"EN 1992-1-1:2023, 8.2.3(12), {SECOND_HAND}; checked against structuralcodes' unmerged pull request 121",
        "verified",
        "deep",
        "nominal",
        terms.COEFFICIENTS_2023,
        notes=(
            our_choice("the strength is the greatest of the concrete's, the truss's and the direct strut's."),
            "Its range is beams with at least the least stirrups, n_v ≥ 1. Without them it is very conservative.",
            MEASURED,
        ),
        year=2023,
        cites=("ec2_2023",),
        range={"n_v": (1, math.inf)},
        defaults=terms.DEFAULTS_2023,
    ),
)
