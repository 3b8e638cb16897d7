"""Columns by today's assessment codes and mechanical models."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue import terms
from zoo.formulas.catalogue.terms import MEASURED, SECOND_HAND, clip, our_choice, unsourced
from zoo.formulas.record import Formula

_COMPRESSION = Step("N", "1000*max(axial_load, 0)", "compression; none in tension", "N")
_ZONE = Step("x", "h*min(0.25 + 0.85*N/(b*h*fc), 1)", "depth of the compression zone", "mm")
_ARM = Step("z", "2*d - h", "lever arm", "mm")
_TENSION_STEEL = Step("p_t", "rho_l*h/(2*d)", "tension steel over b d", "%")
_STRUT = Step("V_p", "N*(h - x)/(2*a)", "the axial load's share", "N")
_ARAKAWA = (
    _COMPRESSION,
    _TENSION_STEEL,
    Step("v_c", f"c1*p_t**0.23*(fc + 18)/({clip('a_d', 1, 3)} + 0.12)", "concrete's share", "MPa"),
    Step("v", "7/8*(v_c + c2*sqrt(min(rho_v, 1.2)/100*fyv) + c3*min(N/(b*h), 0.4*fc))"),
)

_LOW_DUCTILITY = "This is the strength at low ductility. Axial tension is taken as no axial load, which is unsafe."
_HALF = our_choice("half of the steel is in tension.")
_GEOMETRY = our_choice("the compression zone is h (0.25 + 0.85 N/(b h fc)) deep, and the lever arm is 2 d − h.")

FORMULAS = (
    Formula(
        "column_asce41_17",
        (
            _COMPRESSION,
            terms.STIRRUPS,
            Step("alpha", clip("4*(1 - tie_spacing/d)", 0, 1), "share of the ties that a crack meets"),
            Step("f_t", "c1*sqrt(fc)", "tensile strength", "MPa"),
            Step("v", f"c3*alpha*q_v + f_t/{clip('a_d', 2, 4)}*sqrt(1 + N/(f_t*b*h))*c2*h/d"),
        ),
        f"ASCE 41-17, eq. 10-3, {SECOND_HAND}: from the repositories dustin-cook/Opensees and "
        "builtenvdata/simulated-design; checked against the ACI 369 database for a_d ≥ 2",
        "verified",
        "column",
        "nominal",
        {"c1": 0.5, "c2": 0.8, "c3": 1},
        notes=(
            _LOW_DUCTILITY,
            "Much the same formula, without its floor of 2 on a_d, helped to select the tests of columns_69.",
        ),
        year=2017,
        cites=("asce41_17",),
    ),
    Formula(
        "column_ec8_2005",
        (
            _COMPRESSION,
            _ZONE,
            _ARM,
            terms.STIRRUPS,
            Step("r", "rho_l*h/d", "all the steel over b d", "%"),
            Step("V_c", "c1*max(0.5, r)*(1 - 0.16*min(5, a_h))*sqrt(fc)*b*d", "concrete's share", "N"),
            Step("V_t", "(h - x)/(2*a)*min(N, 0.55*b*d*fc) + V_c + c2*q_v*b*z", "diagonal tension", "N"),
            Step("delta", "atan(h/(2*a))", "angle of the diagonal", "rad"),
            Step(
                "V_max", "c3*(1 + 1.35*N/(b*d*fc))*(1 + 0.45*r)*sqrt(min(fc, 40))*b*z*sin(2*delta)*4/7", "crushing", "N"
            ),
            Step("V", "where(a_h <= 2, min(V_t, V_max), V_t)/1000"),
        ),
        f"EN 1998-3:2005, eqs. A.12 and A.16, after Biskinis, Roupakias and Fardis, {SECOND_HAND}: A.12 agrees "
        "with the package streng, and A.16 is from the repository dustin-cook/Opensees alone",
        "transcribed",
        "column",
        "mean",
        {"c1": 0.16, "c2": 1, "c3": 1},
        notes=(
            "With γel = 1, as here, it over-predicts columns_69, which is the unsafe side.",
            _LOW_DUCTILITY,
            _GEOMETRY,
        ),
        year=2005,
        cites=("ec8_2005",),
    ),
    Formula(
        "column_arakawa_mean",
        _ARAKAWA,
        f"Arakawa's mean equation, {SECOND_HAND}: from the repository hrntsm/Squid-n and one other implementation",
        "transcribed",
        "column",
        "mean",
        {"c1": 0.068, "c2": 0.85, "c3": 0.1},
        notes=(
            _LOW_DUCTILITY,
            _HALF,
            "It may have been fitted on some of the Japanese tests of columns_69.",
        ),
        cites=("arakawa",),
        chosen_on=("columns_69",),
    ),
    Formula(
        "column_arakawa_min",
        _ARAKAWA,
        f"Arakawa's minimum equation, {SECOND_HAND}: from the repository hrntsm/Squid-n and one other implementation",
        "transcribed",
        "column",
        "design",
        {"c1": 0.053, "c2": 0.85, "c3": 0.1},
        notes=(
            _LOW_DUCTILITY,
            _HALF,
            "It may have been fitted on some of the Japanese tests of columns_69.",
        ),
        cites=("arakawa",),
        chosen_on=("columns_69",),
    ),
    Formula(
        "column_priestley1994",
        (
            _COMPRESSION,
            _ZONE,
            _ARM,
            terms.STIRRUPS,
            _STRUT,
            Step("V", "(c1*sqrt(fc)*0.8*b*h + c2*q_v*b*z*sqrt(3) + c3*V_p)/1000"),
        ),
        f"Priestley (1994), {SECOND_HAND}: from the repository builtenvdata/simulated-design",
        "reconstructed",
        "column",
        "mean",
        {"c1": 0.29, "c2": 1, "c3": 1},
        notes=(
            unsourced("the crack at 30°, whose cotangent is √3. The source takes 45°."),
            "It over-predicts columns_69 by far, which is the unsafe side.",
            _LOW_DUCTILITY,
            _GEOMETRY,
        ),
        year=1994,
        cites=("priestley1994",),
    ),
    Formula(
        "column_kowalsky2000",
        (
            _COMPRESSION,
            _ZONE,
            terms.STIRRUPS,
            _STRUT,
            Step("alpha", clip("3 - a_h", 1, 1.5), "span factor"),
            Step("beta", "min(0.5 + 0.2*rho_l, 1)", "steel factor"),
            Step("V", "(alpha*beta*c1*sqrt(fc)*0.8*b*h + c2*q_v*b*max(d - x, 0)*sqrt(3) + c3*V_p)/1000"),
        ),
        f"Kowalsky (2000), {SECOND_HAND}: from the repository loburatti/CUMBIA_PY-GUI",
        "transcribed",
        "column",
        "mean",
        {"c1": 0.29, "c2": 1, "c3": 1},
        notes=(
            _LOW_DUCTILITY,
            our_choice("the compression zone is h (0.25 + 0.85 N/(b h fc)) deep."),
        ),
        year=2000,
        cites=("kowalsky2000",),
    ),
    Formula(
        "column_gb50010",
        (
            _COMPRESSION,
            terms.STIRRUPS,
            terms.TENSILE_GB,
            Step(
                "v_0",
                f"c1*f_t/({clip('a_d', 1, 3)} + 1) + c2*q_v + c3*min(N, 0.3*fc*b*h)/(b*d)",
                "before the cap",
                "MPa",
            ),
            Step("v", "min(v_0, c4*fc)"),
        ),
        f"GB 50010-2010, {SECOND_HAND}: from two implementations",
        "reconstructed",
        "column",
        "nominal",
        {"c1": 1.75, "c2": 1, "c3": 0.07, "c4": 0.25},
        notes=(
            unsourced("the tensile strength, and the floor of 1 on a_d."),
            _LOW_DUCTILITY,
        ),
        year=2010,
        cites=("gb50010",),
    ),
    Formula(
        "column_ec2_2023",
        (
            _COMPRESSION,
            _TENSION_STEEL,
            terms.ROUGHNESS,
            terms.LEAST_2023,
            terms.SPAN_2023,
            Step("tau_0", "c1*(p_t*fc*d_dg/a_v)**(1/3)", "strength without ties or axial load", "MPa"),
            Step("c", "N/(2.7*b*max(a, d))", "the axial load's term", "MPa"),
            Step(
                "u", "(c**3/27 + tau_0**3/2 + sqrt(tau_0**6/4 + c**3*tau_0**3/27))**(1/3)", "root of the cubic", "MPa"
            ),
            Step("tau_c", "max(min(c/3 + u + c**2/(9*u), 10**(1/3)*tau_0), tau_min)", "strength without ties", "MPa"),
            *terms.TRUSS_2023,
            Step("v", "c3*max(tau_c, tau_s)"),
        ),
        f"EN 1992-1-1:2023, 8.2.2 and 8.2.3, {SECOND_HAND}; checked against structuralcodes' unmerged pull request 121",
        "verified",
        "column",
        "nominal",
        terms.COEFFICIENTS_2023,
        notes=(
            "It is for compression only: tension is taken as no axial load, which is unsafe.",
            "The code's factor for axial load depends on V, and the cubic that results is solved.",
            _HALF,
            MEASURED,
        ),
        year=2023,
        cites=("ec2_2023",),
        range={"axial_load": (0, math.inf)},
        defaults=terms.DEFAULTS_2023,
    ),
)
