"""Short rectangular columns: Beheshti Aval and Ketabdari (2019), and the codes and models beside it."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.terms import ACI_SIZE, SIZE_FACTOR
from zoo.formulas.record import Formula

PAPER = (
    "Beheshti Aval and Ketabdari, Estimating the shear strength of short rectangular columns by genetic programming "
    "(in Persian, 2019)"
)

_STRESS = Step("sigma", "1000*axial_load/(b*h)", "axial stress, compression positive", "MPa")
_TIES = Step("v_s", "rho_v/100*fyv", "ties' share", "MPa")
_EC2_TERMS = (
    _STRESS,
    SIZE_FACTOR,
    Step("r", "min(rho_l*h/(2*d), 2)", "tension steel over b d, taken as half of all the steel", "%"),
    _TIES,
)

FORMULAS = (
    Formula(
        "column_beheshti2019",
        (
            Step("x", "a_h/2", "the paper's span ratio"),
            Step("rho", "rho_l/100", "steel ratio"),
            Step("v_norm", "(rho*(c1 + x**2 + c2*axial_ratio))**2 + (c3/x - rho*x)*(c4*web_index + c5)"),
        ),
        f"{PAPER}, eq. 7",
        "reconstructed",
        "column",
        coefficients={"c1": 13.24, "c2": 7.23, "c3": 0.523, "c4": 0.11, "c5": 0.523},
        range={
            "a_h": (-math.inf, 2.5),
            "fc": (-math.inf, 45),
            "rho_l": (1, 4.5),
            "rho_v": (-math.inf, 1.75),
            "axial_load": (100, 1800),
        },
        notes=(
            "Three repairs: rho is inside the square, the paper's b d is b h, and its a/d is half of a/h. The reading "
            "was chosen on the paper's own tables, so it is evidence, not proof.",
            "It was trained on finite-element results, not tests.",
            "The paper also gives 1 % as the least rho_v. Most of its own tests miss that, so it is not applied.",
        ),
        fitted_on=("columns_fe_53", "columns_36"),
        year=2019,
        cites=("beheshti2019",),
    ),
    Formula(
        "column_aci318_05",
        (
            _STRESS,
            Step("alpha", "where(sigma >= 0, 1 + sigma/c1, max(0, 1 + 0.3*sigma))", "axial load factor"),
            Step("v_c", "alpha*min(sqrt(fc), 8.3)/c2", "concrete's share", "MPa"),
            _TIES,
            Step("v", "v_c + c3*min(v_s, 2/3*sqrt(fc))"),
        ),
        f"ACI 318-05, chapter 11, as in {PAPER}",
        "transcribed",
        "column",
        "nominal",
        {"c1": 14, "c2": 6, "c3": 1},
        notes=("The copy of the paper at hand has 17.8 where the code has 14.",),
        year=2005,
        cites=("aci318_05", "beheshti2019"),
    ),
    Formula(
        "column_ec2_2004",
        (
            *_EC2_TERMS,
            Step(
                "v_c",
                "max(max(c1*k*(r*fc)**(1/3), 0.035*k**1.5*sqrt(fc)) + c2*min(sigma, 0.2*fc), 0)",
                "strength without ties",
                "MPa",
            ),
            Step("nu", "0.6*(1 - fc/250)", "strength reduction of the struts"),
            Step("t", "where(6.25*v_s > nu*fc - v_s, sqrt(max(nu*fc/v_s - 1, 1)), 2.5)", "best cot θ from 1 to 2.5"),
            Step("v_t", "c3*min(v_s*t, nu*fc/(t + 1/t))", "strength of the truss", "MPa"),
            Step("v", "max(v_c, v_t)"),
        ),
        "EN 1992-1-1:2004, eqs. 6.2, 6.8 and 6.9, checked against the structuralcodes library",
        "verified",
        "column",
        "nominal",
        {"c1": 0.18, "c2": 0.15, "c3": 0.9},
        notes=("The struts' capacity is not raised for axial load.",),
        year=2004,
        cites=("ec2_2004",),
    ),
    Formula(
        "column_ec2_additive",
        (*_EC2_TERMS, Step("v", "c1*k*(r*fc)**(1/3) + c2*sigma + c3*v_s")),
        f"The variant of Eurocode 2 in {PAPER}",
        "reconstructed",
        "column",
        "nominal",
        {"c1": 0.12, "c2": 0.15, "c3": 0.9},
        notes=(
            "Eurocode 2 itself does not add the concrete's and the ties' shares: see column_ec2_2004.",
            "Nothing bounds the axial term, so strong tension makes it negative.",
        ),
        cites=("beheshti2019",),
    ),
    Formula(
        "column_sezen2004",
        (
            _STRESS,
            _TIES,
            Step("f_t", "c1*sqrt(fc)", "tensile strength", "MPa"),
            Step("v_c", "f_t/min(max(a_d, 2), 4)*sqrt(1 + max(sigma, 0)/f_t)*c2*h/d", "concrete's share", "MPa"),
            Step("v", "c3*v_s + v_c"),
        ),
        "Sezen and Moehle, Shear strength model for lightly reinforced concrete columns (2004), at second hand",
        "transcribed",
        "column",
        coefficients={"c1": 0.5, "c2": 0.8, "c3": 1},
        notes=("This is the strength at low ductility. Axial tension is taken as no axial load.",),
        year=2004,
        cites=("sezen2004",),
    ),
    Formula(
        "column_aci318_19",
        (
            _STRESS,
            Step("s", "min(sigma/6, 0.05*fc)", "axial load's share", "MPa"),
            Step("q", "min(sqrt(fc), 8.3)", "capped root of fc"),
            ACI_SIZE,
            Step("r", "rho_l*h/(2*d)", "tension steel over b d, taken as half of all the steel", "%"),
            Step(
                "v_0",
                "where(rho_v/100*fyv >= max(0.062*sqrt(fc), 0.35), c1*q, c2*lambda_s*(r/100)**(1/3)*q)",
                "concrete, with or without the least ties",
                "MPa",
            ),
            Step("v_c", "min(max(v_0 + s, 0), 0.42*q)", "concrete's share", "MPa"),
            Step("v", "v_c + c3*min(rho_v/100*min(fyv, 420), 0.66*sqrt(fc))"),
        ),
        "ACI 318-19, section 22.5, from notes on the code",
        "transcribed",
        "column",
        "nominal",
        {"c1": 0.17, "c2": 0.66, "c3": 1},
        notes=("It is taken from notes on the code. The package mento confirms it, but for its cap on √fc.",),
        year=2019,
        cites=("aci318_19",),
    ),
)
