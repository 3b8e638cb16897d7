"""What an engineer would want to be told beside a predicted strength. None of it changes the prediction."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from zoo.expressions.steps import Step
from zoo.families.kinds import Caution
from zoo.families.record import Family
from zoo.formulas.equation import Equation
from zoo.prediction.track_record import LOW_MEAN
from zoo.prediction.wording import said
from zoo.quantities.derivations import cylinder_strength
from zoo.quantities.member_table import MemberTable
from zoo.quantities.resemblance import FEW_TESTS

BENDING = Equation(
    "bending",
    (
        Step(
            "beta_1",
            "min(max(0.85 - 0.05*(fc - 28)/7, 0.65), 0.85)",
            "depth of the stress block over that of the compression zone",
        ),
        Step("f_s", "min(fy, sqrt(300**2 + 0.85*beta_1*fc*600/(rho_l/100)) - 300)", "stress in the steel", "MPa"),
        Step("v", "rho_l/100*f_s*(1 - rho_l/100*f_s/(1.7*fc))/a_d"),
    ),
    "The shear at which a rectangular section under a point load fails in bending: a rectangular stress block, a "
    "concrete strain of 0.003, and the tension steel alone, without hardening",
    "transcribed",
)
COLUMN_BENDING = Equation(
    "column_bending",
    (
        Step(
            "beta_1",
            "min(max(0.85 - 0.05*(fc - 28)/7, 0.65), 0.85)",
            "depth of the stress block over that of the compression zone",
        ),
        Step("omega", "rho_l/100*fy/fc", "mechanical ratio of the steel"),
        Step("k_c", "(omega + axial_ratio)/(2*omega + 0.85*beta_1)", "depth of the compression zone over h"),
        Step("v_norm", "0.5*max(omega + axial_ratio, 0)*max(1 - k_c, 0)*sqrt(fc)/a_h"),
    ),
    "The shear at which a rectangular column fails in bending: a rectangular stress block, and steel that is spread "
    "evenly over the depth and yields without hardening",
    "transcribed",
)

# For a beam that lacks them, so that its family's first choice can answer. rho_h comes before its yield strength.
_CAUTIOUS_BEAM = {"h": "1.1*d", "rho_h": "0", "fy": "400", "fyv": "240", "fyh": "240"}

# Why a model is flagged for a member, with the heading that says so. Such a model is excluded from the spread.
SET_APART = {
    "over-predicts": f"Flagged, because they over-predict tests like this member (test/predicted below {LOW_MEAN})",
    "out of range": "Flagged, because the member is outside their range",
    "impossible": "Flagged, because they give an impossible strength, or none",
}
NO_COVERAGE = "so no reliable interval can be given"
SIZELESS = "the model has no size effect, and cannot check whether the depth is in its range"
WEAK_BOND = "the model ignores fiber_bond, so it may over-predict for these fibres"
UNFAMILIAR = "almost no training test resembles this member in all its inputs together, so the prediction is unreliable"
BENDS_FIRST = "the section fails in bending before it reaches this shear strength"
IMPOSSIBLE = "the strength is physically impossible: no concrete carries a shear stress above fc/2"
WIDE_STIRRUPS = Caution(
    "tie_spacing > d and rho_v > 0",
    "the stirrups or ties are further apart than d, so a crack can pass between them, and they may add no strength",
)


def cautious_inputs(family: Family) -> dict[str, str]:
    """Return, in order, an expression for each input that may be filled in for a family's first recommended model."""
    return {**(_CAUTIOUS_BEAM if family.shape == "beam" else {}), **family.cautious_inputs}


def bending_stress(table: pd.DataFrame | MemberTable, equation: Equation = BENDING) -> np.ndarray:
    """Return the shear at which each member fails in bending, by default a beam's v; NaN if the table does not tell."""
    values = MemberTable.of(table).values([*equation.inputs, "fcu"])
    if "fc" not in values and "fcu" in values:
        values["fc"] = cylinder_strength(values["fcu"])
    if not set(equation.inputs) <= values.keys():
        return np.full(len(table), np.nan)
    stress = equation.evaluate(values, len(table))[equation.output]
    return np.where(stress > 0, stress, np.nan)


def describe_resemblance(tests: float, series: float, left_out: Sequence[str] = ()) -> str:
    """Put the count of similar tests in words, with the inputs that were ``left_out`` of the comparison."""
    return said(
        "resembles" if tests == 1 else "resemble",
        tests=f"{tests:.0f}",
        source=said("from_series", series=f"{series:.0f}") if series > 0 else "",
        compared=said("some_inputs", inputs=", ".join(left_out)) if left_out else said("all_inputs"),
    )


def describe_bending(stress: float, force: float) -> str:
    """Put a bending capacity in words. The stress or the force may be NaN."""
    parts = [f"V = {force:.{0 if force >= 100 else 1}f} kN"] if force > 0 else []
    if stress > 0:
        parts.append(f"v = {stress:.3g} MPa")
    return said("bending", shear=", ".join(parts))


def is_unfamiliar(tests: np.ndarray) -> np.ndarray:
    return tests < FEW_TESTS


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
