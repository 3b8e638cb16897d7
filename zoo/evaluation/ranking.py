"""From out-of-fold predictions to the leaderboard, with its bootstrap intervals."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from zoo.evaluation.settings import ComparisonSettings
from zoo.utils.metrics import NAMES, UNSAFE, statistics

# A model whose mean of test/predicted is below this ranks after the rest, however little it scatters.
LEAST_MEAN = 0.85
# The tests that a seen model has not seen are scored apart if there are this many.
_ENOUGH_UNSEEN = 10
_DRAWS = 1000
_SPREAD = ["cov_low", "cov_high", "gap", "gap_low", "gap_high"]
# Users' programs may rely on this order, so new columns go at the end.
_COLUMNS = [
    "model", "split", "rank", "seen", "failed", "status", "n", "invalid", "out_of_range",
    *(name for name in NAMES if name != "rms_log"),
    *_SPREAD,
    "coverage", "width", "objective", "rows_per_input", "inputs", "error",
    "rms_log", "in_view", "remark", "seen_rows", "unseen_n", "unseen_mean", "unseen_cov", "cov_min", "cov_max",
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
        scored = {name: by_model[name] for name in board.loc[~board["failed"], "model"]}
        leader = board.loc[ranked, "model"].iloc[0] if ranked.any() else None
        spread = _bootstrap(scored, leader, settings)
        boards.append(board.join(spread, on="model"))
    return pd.concat(boards, ignore_index=True).reindex(columns=_COLUMNS)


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

    def sums(self, units: np.ndarray, measure: str) -> list[np.ndarray]:
        """Return, for each unit of resampling, the sums from which the COV and the ranking's measure follow."""
        valid = ~np.isnan(self.ratio)
        errors = np.abs(self.predicted - self.test)
        losses = {"rms_log": np.log(self.ratio) ** 2, "mape": errors / self.test, "rmse": errors**2, "mae": errors}
        loss = losses.get(measure, self.predicted > UNSAFE * self.test)
        terms = (valid, self.ratio, self.ratio**2, loss)
        return [np.bincount(units, np.where(valid, term, 0).mean(axis=0)) for term in terms]


def _bootstrap(by_model: Mapping[str, _Predictions], leader: str | None, settings: ComparisonSettings) -> pd.DataFrame:
    """Return 95 % intervals for each COV, and for each gap to the leader, from the same resamples of whole series."""
    table = pd.DataFrame(np.nan, list(by_model), _SPREAD)
    if not by_model:
        return table
    measure = settings.rank_by
    series = next(iter(by_model.values())).series
    # What is resampled: whole series if every test has one, and otherwise single tests.
    units = pd.factorize(series)[0] if series.notna().all() else np.arange(len(series))
    count = units.max() + 1
    random = np.random.default_rng(settings.seed)
    with np.errstate(all="ignore"):
        matrix = np.array([sums for own in by_model.values() for sums in own.sums(units, measure)])
        totals = [matrix.sum(axis=1)]  # the tests as they are, and then the resamples
        if count > 1:
            for _ in range(_DRAWS):
                times_drawn = np.bincount(random.integers(count, size=count), minlength=count)
                totals.append(matrix @ times_drawn)
        # Each of the four sums becomes an array of resamples × models.
        n, total, squares, loss = np.reshape(totals, (len(totals), len(by_model), 4)).transpose(2, 0, 1)
        deviations = np.sqrt(np.maximum(squares - total**2 / n, 0) / (n - 1))
        covs = pd.DataFrame(deviations / (total / n), columns=table.index)
        table[["cov_low", "cov_high"]] = covs[1:].quantile([0.025, 0.975]).T.to_numpy()
        if leader is not None:
            means = np.sqrt(loss / n) if measure in ("rms_log", "rmse") else loss / n
            scores = covs if measure == "cov" else pd.DataFrame(means, columns=table.index)
            gaps = scores.sub(scores[leader], axis=0)
            table["gap"] = gaps.iloc[0]
            table[["gap_low", "gap_high"]] = gaps[1:].quantile([0.025, 0.975]).T.to_numpy()
    return table
