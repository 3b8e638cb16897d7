"""Curves of the models once they are fitted to all rows: predictions as one input moves, and Leung's factors."""

import warnings
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from zoo.calibration.intervals import IntervalRegressor, without_intervals
from zoo.evaluation.folds import predict_by
from zoo.evaluation.result import Comparison
from zoo.evaluation.whole import fitted_on_all
from zoo.expressions.steps import Step
from zoo.expressions.syntax import names
from zoo.families import Family
from zoo.formulas.record import Formula
from zoo.network.factors import FACTOR_MEANINGS
from zoo.network.leung import LeungRegressor
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import AMOUNT_OF

_POINTS = 40
# While the key is there, these follow from it or it from them, so they must not be held.
_FOLLOWERS = {
    "a_d": ("a", "clear_span"),
    "fiber_factor": ("fiber_volume", "fiber_length", "fiber_diameter"),
    "axial_ratio": ("axial_load",),
    "fyv": ("web_index",),
    "fc": ("fcu",),
}


def _sweeps(result: Comparison) -> dict[str, pd.DataFrame]:
    """Return, for each input, members in which it varies over the data's range."""
    data, family = result.data, result.data.family_record
    read = dict.fromkeys(name for each in result.contenders.values() for name in each.columns)
    numeric = data.frame.select_dtypes("number").columns
    own = [name for name in read if name in numeric and not data.glossary.quantity(name)]
    ours = _independent(data.frame.filter(data.glossary.inputs), family)
    free = data.frame[[*ours, *own]].astype(float).dropna(axis=1)
    typical = {}
    for name, column in free.items():
        # The yield strength of absent steel is 0, and not typical.
        where_present = name in ours and name in AMOUNT_OF and column.any()
        typical[name] = (column[column > 0] if where_present else column).median()
    substitutes = {"web_index": "rho_v", "fc": "fcu"}
    swept = [name if name in free else substitutes.get(name, "") for name in (*family.inputs, "d", *own)]
    parts = {}
    for name in dict.fromkeys(swept):
        if name in free and free[name].nunique() > 1:
            part = _swept(typical, free[name])
            if name == "d":  # a larger member of the same shape
                for length in {"h", "plate_load", "plate_support"}.intersection(ours, part):
                    part[length] *= part["d"] / typical["d"]
            parts[name] = part
    return parts


def _independent(quantities: pd.DataFrame, family: Family) -> list[str]:
    """Return those of a table's quantities that can be held while the others move."""
    dropped = [name for key, names in _FOLLOWERS.items() if key in quantities for name in names]
    if "a_h" in family.inputs:
        dropped += ["a", "a_d"]
    elif "a_d" in quantities:
        dropped.append("a_h")
    return [name for name in quantities if name not in dropped]


def _swept(typical: dict[str, float], column: pd.Series) -> pd.DataFrame:
    return pd.DataFrame(typical | {column.name: np.linspace(column.min(), column.max(), _POINTS)})


def parametric_curves(result: Comparison, models: list[str]) -> pd.DataFrame:
    """Return ``model``, ``input``, ``x`` and ``predicted``, for the models refitted on all training rows."""
    if new := [name for name in models if name not in result.curves]:
        sweeps, fitted = _sweeps(result), fitted_on_all(result, new)
        result.curves |= {name: _curves_of(result, name, fitted.get(name), sweeps) for name in new}
    return pd.concat([result.curves[name] for name in models], ignore_index=True)


def _curves_of(result: Comparison, name: str, model: Any, sweeps: dict[str, pd.DataFrame]) -> pd.DataFrame:
    if model is not None and sweeps:
        members = MemberTable(pd.concat(sweeps.values(), ignore_index=True), glossary=result.data.glossary)
        # A model that cannot take such members only goes without its curves.
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            predicted = predict_by(model, result.contenders[name].columns_for(model, members))
            axes = [pd.DataFrame({"input": swept, "x": part[swept]}) for swept, part in sweeps.items()]
            return pd.concat(axes, ignore_index=True).assign(model=name, predicted=predicted)
    return pd.DataFrame(columns=["input", "x", "model", "predicted"])


def leung_factors(result: Comparison) -> tuple[str, pd.DataFrame] | None:
    """Return the first Leung equation's label, and the ``value`` of each ``factor`` as its ``input`` moves over ``x``.

    A factor of two inputs has a curve for each ``level`` of the ``other``: its least, its middle and its greatest.
    """
    scored = result.ranking.loc[~result.ranking["failed"], "model"]
    label = next((name for name in scored if _leung_in(result.contenders[name].unseeded)), None)
    if label is None or (fitted := fitted_on_all(result, [label]).get(label)) is None:
        return None
    model, rows = fitted.estimator_ if isinstance(fitted, IntervalRegressor) else fitted, result.training
    formula, tables = model.formula_, []
    members = {name: np.full(_POINTS, model.references_.get(name, span[1])) for name, span in model.range_.items()}
    for step in [step for step in formula.steps if step.meaning in FACTOR_MEANINGS]:
        swept, *others = sorted(
            _inputs_behind(step, formula), key=lambda name: -len(np.unique(rows.table.column(name).values))
        )
        x = np.linspace(model.range_[swept][0], model.range_[swept][1], _POINTS)
        low, high = model.range_[others[0]] if others else (np.nan, np.nan)
        for level in np.unique([low, (low + high) / 2, high]):
            given = members | {swept: x} | {other: np.full(_POINTS, level) for other in others}
            curve = {"factor": step.name, "input": swept, "other": "".join(others), "level": level, "x": x}
            tables.append(pd.DataFrame(curve | {"value": formula.evaluate(given, _POINTS, [step.name])[step.name]}))
    return label, pd.concat(tables, ignore_index=True)


def _leung_in(model: Any) -> Any:
    inner = without_intervals(model)
    return inner if isinstance(inner, LeungRegressor) else None


def _inputs_behind(step: Step, formula: Formula) -> list[str]:
    steps, found = {each.name: each for each in formula.steps}, []
    for name in names(step.text):
        found += _inputs_behind(steps[name], formula) if name in steps else [formula.symbols[name]]
    return list(dict.fromkeys(found))
