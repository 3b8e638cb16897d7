"""Predictions as tables for people: with the force, the interval and the range beside the stress."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import (
    DataWarning,
    InputError,
    UnfamiliarWarning,
)
from zoo.expressions.syntax import free_symbol
from zoo.prediction import advice, verdicts
from zoo.prediction.findings import Assessment, findings
from zoo.prediction.intervals import Calibration
from zoo.prediction.predictor import Predictor
from zoo.prediction.track_record import TrackRecord
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.quantities.ranges import NO_RANGE, range_report
from zoo.quantities.results import strength_ratio
from zoo.quantities.table import unit_of
from zoo.tables.reading import Reading


def predictions(model: Predictor, table: pd.DataFrame | MemberTable, coverage: float = 0.9) -> pd.DataFrame:
    """Return every measure of strength that the columns allow, any interval, each row's range, advice and record."""
    members, predicted = model.run(table)
    columns = result_columns(model, members, predicted, findings(model, members, predicted), coverage)
    return pd.DataFrame(columns, members.index)


def result_columns(
    model: Predictor, members: Members, predicted: np.ndarray, found: Assessment, coverage: float
) -> dict[str, Any]:
    """Return the columns of `predictions`, for a model that has been run."""
    strengths = {"pred": predicted}
    if model.intervals:
        strengths |= _bounds(model.intervals, predicted, members, coverage)
    columns = {}
    for what, values in strengths.items():
        for measure, factor in _measures(members, model).items():
            columns["_".join(filter(None, (measure, what, model.glossary.unit(measure))))] = values * factor
    columns |= _range_columns(model, members, predicted) | _advice_columns(members, found)
    return columns | _record_columns(model.record, members.table)


def _measures(members: Members, model: Predictor) -> dict[str, Any]:
    """Return the measures of strength to report, each with the factor that gives it: v and V wherever they follow."""
    own = model.target
    if not model.glossary.is_measure(own):
        return {own: 1.0}
    factors = {target: strength_ratio(members, own, target) for target in ("v", "V")}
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
        (reason != "", reason + f", {advice.NO_COVERAGE}" if model.intervals else reason),
        (unstated, NO_RANGE),
        (~unstated & (unchecked != ""), "range not checked for " + unchecked),
        (model.sizeless, advice.SIZELESS),
    ]
    return {"in_range": np.where(unstated, None, report["in_range"]), "range_note": _joined(notes, len(members))}


def _advice_columns(members: Members, found: Assessment) -> dict[str, Any]:
    columns: dict[str, Any] = {}
    if similar := found.resemblance:
        columns |= {"similar_tests": similar.tests.astype(int), "similar_series": pd.array(similar.series, "Int64")}
        if (unfamiliar := np.flatnonzero(found.cautions[advice.UNFAMILIAR])).size:
            message = f"Almost no training test resembles {members.rows(unfamiliar)} in all inputs."
            warnings.warn(f"{message} The prediction is unreliable there.", UnfamiliarWarning, stacklevel=4)
    columns |= {f"{name}_bending_{unit_of(name)}": shear for name, shear in found.bending.items()}
    return columns | {"caution": _joined([(mask, text) for text, mask in found.cautions.items()], len(members))}


def _record_columns(record: TrackRecord | None, table: MemberTable) -> dict[str, Any]:
    kinds, positions = verdicts.member_kinds(record, table)
    rows = [verdicts.judged_row(record, kind) | {"note": verdicts.note(record, kind)} for kind in kinds]
    types = {"kind": object, "tests": int, "series": int, "mean": float, "cov": float, "unsafe": float, "note": object}
    return {f"record_{name}": np.array([row[name] for row in rows], dtype)[positions] for name, dtype in types.items()}


def beside_original(reading: Reading, results: pd.DataFrame) -> pd.DataFrame:
    """Return the user's own rows and columns, followed by the results. A skipped row keeps its place."""
    original = reading.original()
    results = results.reindex(original.index)
    for number, causes in reading.skipped.items():
        results.loc[number, "range_note"] = "skipped: " + "; ".join(causes)
    taken = list(original.columns)
    results.columns = [free_symbol(name, taken) if name in taken else name for name in results.columns]
    return pd.concat([original, results], axis=1)
