"""Parametric curves: each model's prediction as one input moves and the others stay at their medians."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from zoo.evaluation.folds import Fold
from zoo.evaluation.result import Comparison
from zoo.families import FAMILIES
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import AMOUNT_OF, INPUTS

_POINTS = 40
# While the key is there, these follow from it or it from them, so they must not be held.
_FOLLOWERS = {
    "a_d": ("a", "clear_span"),
    "fiber_factor": ("fiber_volume", "fiber_length", "fiber_diameter"),
    "axial_ratio": ("axial_load",),
    "fyv": ("web_index",),
    "fc": ("fcu",),
}


def _family_sweeps(X: pd.DataFrame, family: str, own: Sequence[str]) -> dict[str, pd.DataFrame]:
    """Return, for each input, members in which it varies over the data's range."""
    dropped = [name for key, names in _FOLLOWERS.items() if key in X for name in names]
    if "a_h" in FAMILIES[family].inputs:
        dropped += ["a", "a_d"]
    elif "a_d" in X:
        dropped.append("a_h")
    free = X.drop(columns=dropped, errors="ignore").dropna(axis=1)
    typical = {}
    for name, column in free.items():
        where_present = name in AMOUNT_OF and column.any()  # the yield strength of absent steel is 0, and not typical
        typical[name] = (column[column > 0] if where_present else column).median()
    substitutes = {"web_index": "rho_v", "fc": "fcu"}
    swept = [name if name in free else substitutes.get(name, "") for name in (*FAMILIES[family].inputs, "d", *own)]
    parts = {}
    for name in dict.fromkeys(swept):
        if name in free and free[name].nunique() > 1:
            part = _swept(typical, free[name])
            if name == "d":  # a larger member of the same shape
                for length in part.columns.intersection(["h", "plate_load", "plate_support"]):
                    part[length] *= part["d"] / typical["d"]
            parts[name] = part
    return parts


def _swept(typical: dict[str, float], column: pd.Series) -> pd.DataFrame:
    return pd.DataFrame(typical | {column.name: np.linspace(column.min(), column.max(), _POINTS)})


def _sweeps(result: Comparison) -> dict[str, pd.DataFrame]:
    data = result.data
    read = dict.fromkeys(name for each in result.contenders.values() for name in each.columns)
    own = [name for name in read if name in data.frame and not data.glossary.quantity(name)]
    if data.family is not None:
        return _family_sweeps(data.frame.filter([*INPUTS, *own]).astype(float), data.family, own)
    X = data.frame[own].apply(pd.to_numeric, errors="coerce").astype(float)
    return {name: _swept(X.median().to_dict(), X[name]) for name in own if X[name].nunique() > 1}


def parametric_curves(result: Comparison, models: list[str]) -> pd.DataFrame:
    """Return ``model``, ``input``, ``x`` and ``predicted``, for the models refitted on all training rows."""
    for name in models:
        if name not in result.curves:
            result.curves[name] = _curves_of(result, name)
    return pd.concat([result.curves[name] for name in models], ignore_index=True)


def _curves_of(result: Comparison, name: str) -> pd.DataFrame:
    sweeps = _sweeps(result)
    if not sweeps:
        return pd.DataFrame(columns=["input", "x", "model", "predicted"])
    members = MemberTable(pd.concat(sweeps.values(), ignore_index=True), glossary=result.data.glossary)
    outcome = Fold(result.contenders[name], result.training, members, result.seed)()
    axes = [pd.DataFrame({"input": swept, "x": part[swept]}) for swept, part in sweeps.items()]
    curves = pd.concat(axes, ignore_index=True).assign(model=name, predicted=outcome.columns.get("predicted", np.nan))
    return curves.head(0) if outcome.error else curves
