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
from zoo.formulas.intervals import Calibration
from zoo.formulas.predictor import Predictor
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.quantities.ranges import NO_RANGE, range_report
from zoo.quantities.results import beyond_concrete, strength_ratio
from zoo.quantities.table import TARGETS, unit_of
from zoo.registry import LEARNERS, find_predictor, list_models
from zoo.tables.reader import Reading


def predictions(model: Predictor, table: pd.DataFrame | MemberTable, coverage: float = 0.9) -> pd.DataFrame:
    """Return every measure of strength that the columns allow, any interval, each row's range, and advice on it."""
    table = MemberTable.of(table)
    members, predicted = model.run(table)
    strengths = {"pred": predicted}
    if model.intervals:
        strengths |= _bounds(model.intervals, predicted, members, coverage)
    columns = {}
    for what, values in strengths.items():
        for measure, factor in _measures(members, model.target).items():
            columns["_".join(filter(None, (measure, what, unit_of(measure))))] = values * factor
    columns |= _range_columns(model, members, predicted) | _advice_columns(model, members, predicted)
    return pd.DataFrame(columns, members.index)


def _measures(members: Members, own: str) -> dict[str, Any]:
    """Return the measures of strength to report, each with the factor that gives it: v and V wherever they follow."""
    factors = {target: strength_ratio(members, own, target) for target in ("v", "V")} if own in TARGETS else {}
    known = {target: factor for target, factor in factors.items() if factor is not None}
    return known if "v" in known else known | {own: 1.0}


def _bounds(intervals: Calibration, predicted: np.ndarray, members: Members, coverage: float) -> dict[str, np.ndarray]:
    """Return the ends of the interval and the 5 % fractile, or say why the tests were too few for them."""
    found = {}
    try:
        for side, strengths in intervals.interval(predicted, members.values, coverage).items():
            found[f"{side}_{100 * coverage:g}"] = strengths
    except InputError as error:
        if coverage != 0.9:  # the user asked for it
            raise
        warnings.warn(f"No interval is given: {error}", DataWarning, stacklevel=3)
    try:
        found["fractile_5"] = intervals.lower(predicted, members.values, 0.05)
    except InputError as error:
        warnings.warn(f"No 5% fractile is given: {error}", DataWarning, stacklevel=3)
    return found


def _joined(parts: Sequence[tuple[Any, Any]], rows: int) -> np.ndarray:
    """Return, for each row, the texts whose masks mark it. A text is one for all rows, or one for each."""
    joined = np.full(rows, "", dtype=object)
    for mask, text in parts:
        if (marked := np.flatnonzero(np.broadcast_to(mask, rows))).size:
            before, added = joined[marked], text if isinstance(text, str) else text[marked]
            joined[marked] = np.where(before == "", added, before + "; " + added)
    return joined


def _range_columns(model: Predictor, members: Members, predicted: np.ndarray) -> dict[str, Any]:
    report = range_report(members, model.formula.range)
    reason, unchecked = report["reason"].to_numpy(object), report["unchecked"].to_numpy(object)
    unstated = unchecked == NO_RANGE
    notes = [
        (np.isnan(predicted), "the model gives no positive strength"),
        (reason != "", reason),
        (unstated, NO_RANGE),
        (~unstated & (unchecked != ""), "not judged: " + unchecked),
        (model.sizeless, advice.SIZELESS),
    ]
    return {"in_range": np.where(unstated, None, report["in_range"]), "range_note": _joined(notes, len(members))}


def _advice_columns(model: Predictor, members: Members, predicted: np.ndarray) -> dict[str, Any]:
    own, cautions = model.target, []
    columns: dict[str, Any] = {}
    if own in TARGETS:
        cautions.append((beyond_concrete(members, predicted, own), advice.IMPOSSIBLE))
    if model.formula.experience:
        tests, series = model.formula.experience.similar(members.values)
        columns |= {"similar_tests": tests.astype(int), "similar_series": pd.array(series, "Int64")}
        unfamiliar = advice.is_unfamiliar(tests)
        cautions.append((unfamiliar, advice.UNFAMILIAR))
        if unfamiliar.any():
            message = f"Almost no training test resembles {members.rows(np.flatnonzero(unfamiliar))} in all inputs."
            warnings.warn(f"{message} The model is guessing there.", UnfamiliarWarning, stacklevel=3)
    if "fiber_factor" in model.reads() and "fiber_bond" not in model.reads():
        cautions.append((members.also(["fiber_bond"]).get("fiber_bond", np.ones(1)) < 1, advice.WEAK_BOND))
    beam = own in TARGETS and is_beam(model.formula.family, members.table.frame)
    if beam and np.isfinite(bending := advice.bending_stress(members.table)).any():
        columns["v_bending_MPa"] = bending
        if (force := strength_ratio(members, "v", "V")) is not None:
            columns["V_bending_kN"] = bending * force
        if (stress := strength_ratio(members, own, "v")) is not None:
            cautions.append((bending < predicted * stress, advice.BENDS_FIRST))
    return columns | {"caution": _joined(cautions, len(members))}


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
    table = MemberTable(member)
    rows, skipped = {}, {}
    for name in list_models(family):
        if name in LEARNERS:
            continue
        model = find_predictor(name).in_own_terms()
        if missing := table.missing(model.needs()):
            skipped[name] = missing
            continue
        with warnings.catch_warnings():
            for category in (RangeWarning, InvalidResultWarning, ImpossibleResultWarning, UnfamiliarWarning):
                # The table says each of these.
                warnings.simplefilter("ignore", category)
            rows[name] = {"status": model.status, **predictions(model, table, coverage).iloc[0]}
    return pd.DataFrame.from_dict(rows, orient="index"), skipped
