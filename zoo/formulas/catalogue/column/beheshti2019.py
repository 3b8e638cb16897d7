"""Short columns by Beheshti Aval and Ketabdari (2019)."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.record import Formula

PAPER = (
    "Beheshti Aval and Ketabdari, Estimating the shear strength of short rectangular columns by genetic programming "
    "(in Persian, 2019)"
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
            "The printed equation is corrected in three ways: rho belongs inside the square, the paper's b d means b "
            "h, and its a/d means half of a/h. We chose these corrections by how well they fit the paper's own "
            "tables, so that fit supports them but does not prove them.",
            "It was trained on finite-element results, not tests.",
            "The paper also gives 1 % as the least rho_v. Most of the paper's own tests have less, so that limit is "
            "not applied.",
        ),
        fitted_on=("columns_fe_53", "columns_36"),
        year=2019,
        cites=("beheshti2019",),
    ),
)
