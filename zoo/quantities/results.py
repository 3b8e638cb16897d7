"""Judge predicted strengths: invalid ones, and those that no concrete can have."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from zoo.errors import ImpossibleResultWarning, InvalidResultWarning
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.derivations import conversion, cylinder_strength
from zoo.quantities.members import Members
from zoo.quantities.table import QUANTITIES
from zoo.utils.metrics import is_valid

# A strut at 45° under its whole strength carries this share of it as shear. The tests reach 0.39.
MOST_SHEAR = 0.5
# By model, where the cause is known.
WHY_INVALID = {
    "ann": "ann fits the strength itself, as its paper does, and away from the training tests nothing keeps that "
    "above 0. ann_log fits the logarithm, so its predictions are always positive."
}


def strength_ratio(members: Members, own: str, target: str) -> Any:
    """Return what turns the measure of strength ``own`` into ``target``, or None if the table does not tell."""
    if own == target:
        return 1.0
    text = conversion(own, target).text
    sizes = [name for name in names(text) if name != own]
    values: Mapping[str, Any] = members.also(sizes)
    return evaluate(text, {**values, own: 1.0}) if len(values) == len(sizes) else None


def beyond_concrete(members: Members, strengths: np.ndarray, own: str) -> np.ndarray:
    """Mark the strengths above half the concrete's, or above any concrete's where the table does not give it."""
    ratio = strength_ratio(members, own, "v")
    if ratio is None:
        return strengths > (QUANTITIES[own].usual[1] if own == "v_norm" else np.inf)
    concrete = members.also(["fc"]).get("fc")
    if concrete is None:
        concrete = cylinder_strength(members.also(["fcu"]).get("fcu", np.array(QUANTITIES["fcu"].usual[1])))
    return (strengths if own == "v" else strengths * ratio) > MOST_SHEAR * concrete


def flag_results(model: str, members: Members, strengths: np.ndarray, own: str, blank: bool) -> np.ndarray:
    """Warn of invalid and of impossible strengths. With ``blank`` the invalid ones become NaN."""
    if not strengths.size:
        return strengths
    most = strengths.max()
    if not (strengths.min() > 0 and most < np.inf):
        rows = np.flatnonzero(~is_valid(strengths))
        message = f"{model} gives no positive finite strength for {members.rows(rows)}"
        message += "; the result there is NaN." if blank else "."
        warnings.warn(f"{message} {WHY_INVALID.get(model, '')}".strip(), InvalidResultWarning, stacklevel=3)
        if blank:
            strengths[rows] = np.nan
    # The extents are known already, and often save a sweep.
    plausible = own == "v" and "fc" in members.columns and most <= MOST_SHEAR * members.columns["fc"].extent[0]
    if members.physical and not plausible and (mask := beyond_concrete(members, strengths, own)).any():
        message = (
            f"{model} gives a physically impossible strength, above fc/2, for {members.rows(np.flatnonzero(mask))}."
        )
        warnings.warn(message, ImpossibleResultWarning, stacklevel=3)
    return strengths
