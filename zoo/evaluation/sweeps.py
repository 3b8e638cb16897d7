"""Parametric curves: each model's prediction as one input moves and the others stay at their medians."""

import numpy as np
import pandas as pd

from zoo.evaluation.folds import Fold
from zoo.evaluation.result import Comparison
from zoo.families import FAMILIES
from zoo.quantities.derivations import AMOUNTS
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import INPUTS

_POINTS = 40
# While the key is there, these follow from it or it from them, so they must not be held.
_FOLLOWERS = {
    "a_d": ("a", "clear_span"),
    "fiber_factor": ("fiber_volume", "fiber_length", "fiber_diameter"),
    "axial_ratio": ("axial_load",),
    "fyv": ("web_index",),
    "fc": ("fcu",),
}


def swept_members(X: pd.DataFrame, family: str) -> pd.DataFrame:
    """Return members in which the ``input`` named in each row varies over the data's range."""
    dropped = [name for key, names in _FOLLOWERS.items() if key in X for name in names]
    if "a_h" in FAMILIES[family].inputs:
        dropped += ["a", "a_d"]
    elif "a_d" in X:
        dropped.append("a_h")
    free = X.drop(columns=dropped, errors="ignore").dropna(axis=1)
    typical = {}
    for name, column in free.items():
        where_present = name in AMOUNTS and column.any()  # the yield strength of absent steel is 0, and not typical
        typical[name] = (column[column > 0] if where_present else column).median()
    substitutes = {"web_index": "rho_v", "fc": "fcu"}
    swept = [name if name in free else substitutes.get(name, "") for name in (*FAMILIES[family].inputs, "d")]
    parts = []
    for name in dict.fromkeys(swept):
        if name in free and free[name].nunique() > 1:
            part = pd.DataFrame(typical | {name: np.linspace(free[name].min(), free[name].max(), _POINTS)})
            if name == "d":  # a larger member of the same shape
                for length in part.columns.intersection(["h", "plate_load", "plate_support"]):
                    part[length] *= part["d"] / typical["d"]
            parts.append(part.assign(input=name, x=part[name]))
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=["input", "x"])


def parametric_curves(result: Comparison, models: list[str]) -> pd.DataFrame:
    """Return ``model``, ``input``, ``x`` and ``predicted``, for the models refitted on all training rows."""
    for name in models:
        if name not in result.curves:
            result.curves[name] = _curves_of(result, name)
    return pd.concat([result.curves[name] for name in models], ignore_index=True)


def _curves_of(result: Comparison, name: str) -> pd.DataFrame:
    members = swept_members(result.data.frame.filter(INPUTS).astype(float), result.data.family)
    outcome = Fold(result.contenders[name], result.training, MemberTable(members), result.seed)()
    curves = members[["input", "x"]].assign(model=name, predicted=outcome.columns.get("predicted", np.nan))
    return curves.head(0) if outcome.error else curves
