"""From out-of-fold predictions to the leaderboard."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from zoo.evaluation.resampling import SeriesSums, gaps_to_first, intervals, worse_than_first
from zoo.evaluation.settings import ComparisonSettings
from zoo.utils.metrics import NAMES, statistics

# A model whose mean of test/predicted is below this ranks after the rest, however little it scatters.
LEAST_MEAN = 0.85
# The tests that a seen model has not seen are scored apart if there are this many.
_ENOUGH_UNSEEN = 10
# The statistics that a learner also gets on the rows that it was trained on.
ON_TRAINING = ("mean", "cov", "mape", "rmse", "r")
# Users' programs may rely on this order, so new columns go at the end.
_COLUMNS = [
    "model", "split", "rank", "seen", "failed", "status", "n", "invalid", "out_of_range",
    *(name for name in NAMES if name not in ("rms_log", "demerit")),
    "cov_low", "cov_high", "gap", "gap_low", "gap_high",
    "coverage", "width", "objective", "rows_per_input", "inputs", "error",
    "rms_log", "in_view", "remark", "seen_rows", "unseen_n", "unseen_mean", "unseen_cov", "cov_min", "cov_max",
    "demerit", "worse_than_leader", *(f"train_{name}" for name in ON_TRAINING),
]  # fmt: skip


def leaderboard(
    predictions: pd.DataFrame, facts: Mapping[tuple[str, str], Mapping[str, Any]], settings: ComparisonSettings
) -> pd.DataFrame:
    """Return a row for each split and model. ``facts`` adds what the predictions do not show.

    Within a split the held-out models come first, by the chosen measure. At their end stand those that over-predict on
    average, those that gave invalid predictions, and those that failed. Models that have seen tests follow, unranked.
    """
    boards = []
    for split, rows in predictions.groupby("split", sort=False):
        by_model = {name: _Predictions(own) for name, own in rows.groupby("model", sort=False)}
        board = pd.DataFrame(
            [{"model": name, "split": split, **own.scores(), **facts[split, name]} for name, own in by_model.items()]
        )
        board.loc[board["failed"], list(NAMES)] = np.nan  # the folds that did run are no fair sample
        order = {
            "flawed": board["invalid"] > 0,
            "risky": board["mean"] < LEAST_MEAN,
            "measure": board[settings.rank_by].round(9),
            "bias": (board["mean"] - 1).abs(),
        }
        board = board.assign(**order).sort_values(["seen", "failed", *order], kind="stable")
        ranked = ~(board["seen"] | board["failed"])
        board["rank"] = ranked.cumsum().where(ranked).astype("Int64")
        board["remark"] = [_remark(row) for row in board.itertuples()]
        boards.append(board.join(_uncertainty(board, by_model, settings)))
    return pd.concat(boards, ignore_index=True).reindex(columns=_COLUMNS).astype({"worse_than_leader": "boolean"})


def _remark(row: Any) -> str:
    """Say why a model stands lower than its score would put it."""
    if row.failed:
        return ""
    if row.seen:
        return f"has seen {row.seen_rows} of the {row.n} tests"
    reasons = []
    if row.flawed:
        reasons.append(f"{row.invalid} invalid")
    if row.risky:
        reasons.append(f"unsafe: its mean is below {LEAST_MEAN}")
    return "; ".join(reasons)


class _Predictions:
    """One model's predictions in one split, as arrays of repeats × tests."""

    def __init__(self, rows: pd.DataFrame) -> None:
        repeats = rows["repeat"].max() + 1

        def by_repeat(name: str) -> np.ndarray:
            return rows[name].to_numpy(float).reshape(repeats, -1)

        self.test = by_repeat("test")
        self.predicted = by_repeat("predicted")
        self.ratio = by_repeat("ratio")
        self.lower = by_repeat("lower")
        self.upper = by_repeat("upper")
        self.in_range = by_repeat("in_range")
        # These are the same in every repeat.
        tests = self.test.shape[1]
        self.seen = rows["seen"].iloc[:tests]
        self.series = rows["series"].iloc[:tests]

    def scores(self) -> dict[str, float]:
        """Return each statistic averaged over the repeats; of the counts, the worst."""
        runs = [statistics(*pair) for pair in zip(self.test, self.predicted, strict=True)]
        scores: dict[str, Any] = {name: np.mean([run[name] for run in runs]) for name in NAMES}
        scores |= {name: min(run[name] for run in runs) for name in NAMES if name.startswith("passes")}
        scores |= {name: max(run[name] for run in runs) for name in ("n", "invalid")}
        scores |= {"cov_min": min(run["cov"] for run in runs), "cov_max": max(run["cov"] for run in runs)}
        if not np.isnan(self.in_range).all():
            scores["out_of_range"] = (self.in_range == 0).sum(axis=1).max()
        bounded = ~np.isnan(self.lower + self.upper)
        if bounded.any():
            covered = (self.lower <= self.test) & (self.test <= self.upper)
            scores["coverage"] = covered[bounded].mean()
            scores["width"] = ((self.upper - self.lower)[bounded] / self.predicted[bounded]).mean()
        unseen = ~self.seen.to_numpy()
        if self.seen.any() and unseen.sum() >= _ENOUGH_UNSEEN:
            apart = statistics(self.test[:, unseen].ravel(), self.predicted[:, unseen].ravel())
            scores |= {"unseen_n": unseen.sum(), "unseen_mean": apart["mean"], "unseen_cov": apart["cov"]}
        return scores


def _uncertainty(
    board: pd.DataFrame, by_model: Mapping[str, _Predictions], settings: ComparisonSettings
) -> pd.DataFrame:
    """Return, for a sorted board, the intervals of each model that ran, and whether it is worse than the leader."""
    ran = board[~board["failed"]]
    if ran.empty:
        return pd.DataFrame()
    first = by_model[ran["model"].iloc[0]]
    # What is resampled: whole series if every test has one, and otherwise single tests.
    series = pd.factorize(first.series)[0] if first.series.notna().all() else np.arange(len(first.series))
    sums = SeriesSums.of(first.test, [by_model[name].ratio for name in ran["model"]], series, settings.rank_by)
    table = intervals(sums, settings.seed).set_index(ran.index)
    if ran["rank"].notna().any():
        rivals = rivals_of_leader(board)
        table = table.join(gaps_to_first(sums, len(rivals)).set_index(ran.index))
        if first.series.isna().all() and ran["split"].iloc[0] == "random":
            table[["gap_low", "gap_high"]] = np.nan  # look-alike tests are not independent
        elif len(rivals) > 1 and (worse := worse_than_first(table.loc[rivals.index])) is not None:
            table["worse_than_leader"] = pd.Series(worse, rivals.index)
    return table


def rivals_of_leader(board: pd.DataFrame) -> pd.DataFrame:
    """Return one split's leader, and the models that stand behind it for their score alone.

    A model with invalid predictions is scored on other tests than the rest, so it is nobody's rival.
    """
    sound = board[board["rank"].notna() & (board["invalid"] == 0)]
    safe = sound[sound["mean"] >= LEAST_MEAN]
    return safe if len(safe) else sound
