"""Total a comparison's predictions into a model's track record."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from zoo.evaluation.result import Comparison
from zoo.families.kinds import kinds_of
from zoo.prediction.track_record import Scatter, Totals, TrackRecord
from zoo.utils.metrics import statistics

Key = TypeVar("Key")

# Data sets whose series column does not name real series.
_STAND_IN_SERIES = {"sfrc_beams_205"}


def track_record(result: Comparison, name: str) -> TrackRecord:
    """Return one model's record from the first repeat of the ranking split."""
    split, data = result.ranking_split, result.scored
    table, board = result.predictions, result.leaderboard
    rows = table[(table["model"] == name) & (table["split"] == split) & (table["repeat"] == 0)]
    entry = board[(board["model"] == name) & (board["split"] == split)].iloc[0]
    splits = data.family_record.kinds
    kinds = {
        kind: replace(_totals(rows[members]), seen=bool(entry["seen"]), in_view=bool(entry["in_view"]))
        for kind, members in kinds_of(splits, data.table).items()
    }
    fixed = result.contenders[name].fixed
    random_folds = split == "random" and not fixed
    return TrackRecord(
        splits,
        kinds,
        {data.name: kinds[()]},
        data.name if fixed else f"{data.name} ({result.splits[split]})",
        None if random_folds else scatter(rows["ratio"], rows["series"]),
        real_series=_STAND_IN_SERIES.isdisjoint(data.name.split(" + ")) and not data.series_inferred,
        random_folds=random_folds,
    )


def _totals(rows: pd.DataFrame) -> Totals:
    found = statistics(rows["test"].to_numpy(float), rows["predicted"].to_numpy(float))
    mean, cov, unsafe = (_short(found[name]) for name in ("mean", "cov", "unsafe"))
    return Totals(len(rows), rows["series"].nunique(), int(found["invalid"]), mean, cov, unsafe)


def _short(value: float) -> float:
    """Round to five figures, so that a rebuild on another machine gives the same file."""
    return float(f"{value:.5g}") if math.isfinite(value) else math.nan


def scatter(ratios: pd.Series, series: pd.Series) -> Scatter | None:
    """Split the scatter of log(test/predicted) by series. That takes two series, and two tests in one of them."""
    known = ratios.notna() & series.notna()
    logs = np.log(ratios[known])
    by_series = logs.groupby(series[known])
    sizes, means = by_series.size(), by_series.mean()
    if len(sizes) < 2 or len(logs) == len(sizes):
        return None
    within = ((logs - by_series.transform("mean")) ** 2).sum() / (len(logs) - len(sizes))
    between = (sizes * (means - logs.mean()) ** 2).sum() / (len(sizes) - 1)
    typical_size = (len(logs) - (sizes**2).sum() / len(logs)) / (len(sizes) - 1)
    tau = math.sqrt(max(between - within, 0) / typical_size)
    return Scatter(*map(_short, (logs.mean(), tau, math.sqrt(within), means.min(), means.max())))


def pooled(first: TrackRecord, second: TrackRecord) -> TrackRecord:
    """Join a model's records on data sets that share no series. The scatter is that of the first."""
    kinds = _joined(first.kinds, second.kinds)
    return replace(
        first,
        kinds=kinds,
        data=_joined(first.data, second.data),
        method=f"{first.method} and {second.method}",
        real_series=first.real_series and second.real_series,
        random_folds=first.random_folds or second.random_folds,
    )


def _joined(first: Mapping[Key, Totals], second: Mapping[Key, Totals]) -> dict[Key, Totals]:
    joined = dict(first)
    for key, totals in second.items():
        joined[key] = _sum(joined[key], totals) if key in joined else totals
    return joined


def _sum(first: Totals, second: Totals) -> Totals:
    """Return the totals of two sets of tests taken together."""
    valid = [(each.tests - each.invalid, each) for each in (first, second) if each.tests > each.invalid]
    count = sum(size for size, _ in valid)
    mean = cov = unsafe = math.nan
    if count:
        mean = sum(size * each.mean for size, each in valid) / count
        unsafe = sum(size * each.unsafe for size, each in valid) / count
    if count > 1:
        within = sum((size - 1) * (each.cov * each.mean) ** 2 for size, each in valid if size > 1)
        between = sum(size * (each.mean - mean) ** 2 for size, each in valid)
        cov = math.sqrt((within + between) / (count - 1)) / mean
    return Totals(
        first.tests + second.tests,
        first.series + second.series,
        first.invalid + second.invalid,
        _short(mean),
        _short(cov),
        _short(unsafe),
        seen=first.seen or second.seen,
        in_view=first.in_view or second.in_view,
    )
