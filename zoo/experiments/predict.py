"""Predictions as tables for people: with the force, the interval and the range beside the stress."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import (
    DataWarning,
    ImpossibleResultWarning,
    InputError,
    InvalidResultWarning,
    RangeWarning,
    UnfamiliarWarning,
)
from zoo.expressions.syntax import free_symbol
from zoo.families.recognition import is_beam
from zoo.formulas import advice
from zoo.formulas.intervals import Calibration, check_share
from zoo.quantities.members import Members, missing_columns
from zoo.quantities.ranges import NO_RANGE
from zoo.quantities.results import beyond_concrete, strength_ratio
from zoo.quantities.table import TARGETS, unit_of
from zoo.registry import list_models
from zoo.storage.kinds import LEARNERS
from zoo.storage.ready import Ready, ready
from zoo.tables.reader import Reading
from zoo.utils.metrics import is_valid


def _bounds(calibration: Calibration, members: Members, coverage: float) -> dict[str, Any]:
    """Return what a prediction is multiplied by to give the ends of its interval, and its 5 % fractile."""
    check_share("coverage", coverage)
    found: dict[str, float] = {}
    label = f"{100 * coverage:g}"
    try:
        ends = calibration.tails((1 - coverage) / 2, f"a coverage of {coverage:g}")
        found |= dict(zip((f"lower_{label}", f"upper_{label}"), ends, strict=True))
    except InputError as error:
        if coverage != 0.9:
            raise
        warnings.warn(f"No interval is given: {error}", DataWarning, stacklevel=3)
    try:
        found["fractile_5"] = calibration.tails(0.05, "a fractile of 0.05")[0]
    except InputError as error:
        warnings.warn(f"No 5% fractile is given: {error}", DataWarning, stacklevel=3)
    return {name: calibration.factor(score, members.values) for name, score in found.items()}


def predictions(model: Ready, frame: pd.DataFrame, coverage: float = 0.9) -> pd.DataFrame:
    """Return every measure of strength that the columns allow, any interval, each row's range, and advice on it."""
    own = model.target_
    values = {"pred": model.predict(frame)}
    members = Members(frame, model.reads(), physical=False, defaults=model.formula.defaults)
    if model.calibration:
        centre = np.where(is_valid(values["pred"]), values["pred"], np.nan)
        values |= {name: centre * factor for name, factor in _bounds(model.calibration, members, coverage).items()}
    factors = {target: strength_ratio(members, own, target) for target in ("v", "V") if own in TARGETS}
    if factors.get("v") is None:
        factors[own] = 1.0
    columns = {
        "_".join(filter(None, (target, what, unit_of(target)))): column * factor
        for what, column in values.items()
        for target, factor in factors.items()
        if factor is not None
    }
    columns |= _range_columns(model, frame, values["pred"]) | _advice_columns(model, frame, members, values["pred"])
    return pd.DataFrame(columns, frame.index)


def _joined(parts: Sequence[tuple[Any, Any]], rows: int) -> np.ndarray:
    """Return, for each row, the texts whose masks mark it. A text is one for all rows, or one for each."""
    joined = np.full(rows, "", dtype=object)
    for mask, text in parts:
        if (marked := np.flatnonzero(np.broadcast_to(mask, rows))).size:
            before, added = joined[marked], text if isinstance(text, str) else text[marked]
            joined[marked] = np.where(before == "", added, before + "; " + added)
    return joined


def _range_columns(model: Ready, frame: pd.DataFrame, predicted: np.ndarray) -> dict[str, Any]:
    report = model.range_report(frame)
    reason, unchecked = report["reason"].to_numpy(object), report["unchecked"].to_numpy(object)
    unstated = unchecked == NO_RANGE
    notes = [
        (np.isnan(predicted), "the model gives no positive strength"),
        (reason != "", reason),
        (unstated, NO_RANGE),
        (~unstated & (unchecked != ""), "not judged: " + unchecked),
        (model.sizeless, advice.SIZELESS),
    ]
    return {"in_range": np.where(unstated, None, report["in_range"]), "range_note": _joined(notes, len(frame))}


def _advice_columns(model: Ready, frame: pd.DataFrame, members: Members, predicted: np.ndarray) -> dict[str, Any]:
    own, cautions = model.target_, []
    columns: dict[str, Any] = {}
    if own in TARGETS:
        cautions.append((beyond_concrete(members, predicted, own), advice.IMPOSSIBLE))
    if model.experience_:
        tests, series = model.experience_.similar(members.values)
        columns |= {"similar_tests": tests.astype(int), "similar_series": pd.array(series, "Int64")}
        cautions.append((unfamiliar := advice.is_unfamiliar(tests), advice.UNFAMILIAR))
        if unfamiliar.any():
            message = f"Almost no training test resembles {members.rows(np.flatnonzero(unfamiliar))} in all inputs."
            warnings.warn(f"{message} The model is guessing there.", UnfamiliarWarning, stacklevel=3)
    if "fiber_factor" in model.reads() and "fiber_bond" not in model.reads():
        cautions.append((members.also(["fiber_bond"]).get("fiber_bond", np.ones(1)) < 1, advice.WEAK_BOND))
    beam = own in TARGETS and is_beam(model.formula.family, frame)
    if beam and np.isfinite(bending := advice.bending_stress(frame)).any():
        columns["v_bending_MPa"] = bending
        if (force := strength_ratio(members, "v", "V")) is not None:
            columns["V_bending_kN"] = bending * force
        if (stress := strength_ratio(members, own, "v")) is not None:
            cautions.append((bending < predicted * stress, advice.BENDS_FIRST))
    return columns | {"caution": _joined(cautions, len(frame))}


def beside_original(reading: Reading, results: pd.DataFrame) -> pd.DataFrame:
    """Return the user's own rows and columns, followed by the results. A skipped row keeps its place."""
    original = reading.original()
    results = results.reindex(original.index)
    for number, causes in reading.skipped.items():
        results.loc[number, "range_note"] = "skipped: " + "; ".join(causes)
    taken = list(original.columns)
    results.columns = [free_symbol(name, taken) if name in taken else name for name in results.columns]
    return pd.concat([original, results], axis=1)


def side_by_side(member: pd.DataFrame, family: str, coverage: float) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """Return a row for each of the family's models that one member's columns allow, and what the others lack."""
    rows, skipped = {}, {}
    for name in list_models(family):
        if name not in LEARNERS:
            model = ready(name).in_own_terms()
            if missing := missing_columns(member, model.needs()):
                skipped[name] = missing
                continue
            with warnings.catch_warnings():
                for category in (RangeWarning, InvalidResultWarning, ImpossibleResultWarning, UnfamiliarWarning):
                    # The table says each of these.
                    warnings.simplefilter("ignore", category)
                rows[name] = {"status": model.status, **predictions(model, member, coverage).iloc[0]}
    return pd.DataFrame.from_dict(rows, orient="index"), skipped
