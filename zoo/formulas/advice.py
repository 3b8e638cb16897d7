"""What an engineer would want to be told beside a predicted strength. None of it changes the prediction."""

import numpy as np
import pandas as pd

from zoo.expressions.steps import Step
from zoo.formulas.equation import Equation
from zoo.quantities.derivations import cylinder_strength
from zoo.quantities.member_table import MemberTable
from zoo.quantities.resemblance import FEW_TESTS

BENDING = Equation(
    "bending",
    (
        Step("beta_1", "min(max(0.85 - 0.05*(fc - 28)/7, 0.65), 0.85)", "depth of the stress block over the zone's"),
        Step("f_s", "min(fy, sqrt(300**2 + 0.85*beta_1*fc*600/(rho_l/100)) - 300)", "stress in the steel", "MPa"),
        Step("v", "rho_l/100*f_s*(1 - rho_l/100*f_s/(1.7*fc))/a_d"),
    ),
    "The shear at which a rectangular section under a point load fails in bending: a rectangular stress block, a "
    "concrete strain of 0.003, and the tension steel alone, without hardening",
    "transcribed",
)

SIZELESS = "the model knows no size effect, and cannot judge the depth"
WEAK_BOND = "the model does not read fiber_bond, so it may over-predict for these fibres"
UNFAMILIAR = "almost no training test resembles this member in all its inputs together, so the model is guessing"
BENDS_FIRST = "the section fails in bending before it reaches this shear strength"
IMPOSSIBLE = "the strength is physically impossible: no concrete carries a shear stress above fc/2"


def bending_stress(table: pd.DataFrame | MemberTable) -> np.ndarray:
    """Return the v, in MPa, at which each beam fails in bending; NaN where the table does not tell."""
    values = MemberTable.of(table).values([*BENDING.inputs, "fcu"])
    if "fc" not in values and "fcu" in values:
        values["fc"] = cylinder_strength(values["fcu"])
    if not set(BENDING.inputs) <= values.keys():
        return np.full(len(table), np.nan)
    stress = BENDING.evaluate(values, len(table))["v"]
    return np.where(stress > 0, stress, np.nan)


def describe_resemblance(tests: float, series: float) -> str:
    count = f"{tests:.0f} training test" if tests == 1 else f"{tests:.0f} training tests"
    source = f" from {series:.0f} series" if series > 0 else ""
    return f"{count}{source} {'resembles' if tests == 1 else 'resemble'} this member in all its inputs together."


def describe_bending(stress: float, force: float) -> str:
    """Put a bending capacity in words. The force may be NaN."""
    as_force = f"V = {force:.{0 if force >= 100 else 1}f} kN, " if force > 0 else ""
    return f"The section fails in bending at about {as_force}v = {stress:.3g} MPa (tension steel alone, no hardening)."


def is_unfamiliar(tests: np.ndarray) -> np.ndarray:
    return tests < FEW_TESTS


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
