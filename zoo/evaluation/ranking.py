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
_FIRST = ["model", "split", "rank", "seen", "failed", "status", "n", "invalid", "out_of_range"]
_SPREAD = ["cov_low", "cov_high", "gap", "gap_low", "gap_high"]
_LAST = ["coverage", "width", "objective", "rows_per_input", "inputs", "error"]
_ADDED = ["rms_log", "in_view", "remark", "seen_rows", "unseen_n", "unseen_mean", "unseen_cov", "cov_min", "cov_max"]


def leaderboard(
    predictions: pd.DataFrame, facts: Mapping[tuple[str, str], Mapping[str, Any]], settings: ComparisonSettings
) -> pd.DataFrame:
    """Return a row for each split and model. ``facts`` adds what the predictions do not show.

    Within a split the held-out models come first, by the chosen measure. At their end stand those that over-predict on
    average, those that gave invalid predictions, and those that failed. Models that have seen tests follow, unranked.
    """
    boards = []
    for split, rows in predictions.groupby("split", sort=False):
        by_model = {name: _Scored(own) for name, own in rows.groupby("model", sort=False)}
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
        spread = _bootstrap(scored, next(iter(board.loc[ranked, "model"]), None), settings)
        boards.append(board.join(spread, on="model"))
    columns = [*_FIRST, *(name for name in NAMES if name not in _ADDED), *_SPREAD, *_LAST, *_ADDED]
    return pd.concat(boards, ignore_index=True).reindex(columns=columns)


def _remark(row: Any) -> str:
    """Say why a model stands lower than its score would put it."""
    if row.failed:
        return ""
    if row.seen:
        return f"has seen {row.seen_rows} of the {row.n} tests"
    reasons = [f"{row.invalid} invalid"] if row.flawed else []
    reasons += [f"unsafe: its mean is below {LEAST_MEAN}"] if row.risky else []
    return "; ".join(reasons)


class _Scored:
    """One model's predictions in one split, as arrays of repeats × tests."""

    def __init__(self, rows: pd.DataFrame) -> None:
        shape = (rows["repeat"].max() + 1, -1)
        names = ("test", "predicted", "ratio", "lower", "upper", "in_range")
        self.test, self.predicted, self.ratio, self.lower, self.upper, self.in_range = (
            rows[name].to_numpy(float).reshape(shape) for name in names
        )
        self.seen, self.series = (rows[name].iloc[: self.test.shape[1]] for name in ("seen", "series"))

    def scores(self) -> dict[str, float]:
        """Return each statistic averaged over the repeats; of the counts, the worst."""
        runs = [statistics(*pair) for pair in zip(self.test, self.predicted, strict=True)]
        scores: dict[str, Any] = {name: np.mean([run[name] for run in runs]) for name in NAMES}
        scores |= {name: min(run[name] for run in runs) for name in NAMES if name.startswith("passes")}
        scores |= {name: max(run[name] for run in runs) for name in ("n", "invalid")}
        scores |= {"cov_min": min(run["cov"] for run in runs), "cov_max": max(run["cov"] for run in runs)}
        if not np.isnan(self.in_range).all():
            scores["out_of_range"] = (self.in_range == 0).sum(axis=1).max()
        if (bounded := ~np.isnan(self.lower + self.upper)).any():
            scores["coverage"] = ((self.lower <= self.test) & (self.test <= self.upper))[bounded].mean()
            scores["width"] = ((self.upper - self.lower)[bounded] / self.predicted[bounded]).mean()
        if self.seen.any() and (unseen := ~self.seen.to_numpy()).sum() >= _ENOUGH_UNSEEN:
            apart = statistics(self.test[:, unseen].ravel(), self.predicted[:, unseen].ravel())
            scores |= {"unseen_n": unseen.sum(), "unseen_mean": apart["mean"], "unseen_cov": apart["cov"]}
        return scores

    def sums(self, units: np.ndarray, measure: str) -> list[np.ndarray]:
        """Return, for each unit of resampling, the sums from which the COV and the ranking's measure follow."""
        valid, errors = ~np.isnan(self.ratio), np.abs(self.predicted - self.test)
        losses = {"rms_log": np.log(self.ratio) ** 2, "mape": errors / self.test, "rmse": errors**2, "mae": errors}
        loss = losses.get(measure, self.predicted > UNSAFE * self.test)
        terms = (valid, self.ratio, self.ratio**2, loss)
        return [np.bincount(units, np.where(valid, term, 0).mean(axis=0)) for term in terms]


def _bootstrap(by_model: Mapping[str, _Scored], leader: str | None, settings: ComparisonSettings) -> pd.DataFrame:
    """Return 95 % intervals for each COV, and for each gap to the leader, from the same resamples of whole series."""
    table = pd.DataFrame(np.nan, list(by_model), _SPREAD)
    if not by_model:
        return table
    series, measure = next(iter(by_model.values())).series, settings.rank_by
    units = pd.factorize(series)[0] if series.notna().all() else np.arange(len(series))
    count, random = units.max() + 1, np.random.default_rng(settings.seed)
    with np.errstate(all="ignore"):
        matrix = np.array([sums for own in by_model.values() for sums in own.sums(units, measure)])
        totals = [matrix.sum(axis=1)]  # the tests as they are, and then the resamples
        for _ in range(_DRAWS if count > 1 else 0):
            totals.append(matrix @ np.bincount(random.integers(count, size=count), minlength=count))
        n, total, squares, loss = np.reshape(totals, (len(totals), -1, 4)).transpose(2, 0, 1)
        covs = pd.DataFrame(np.sqrt(np.maximum(squares - total**2 / n, 0) / (n - 1)) / (total / n), columns=table.index)
        table[["cov_low", "cov_high"]] = covs[1:].quantile([0.025, 0.975]).T.to_numpy()
        if leader is not None:
            means = np.sqrt(loss / n) if measure in ("rms_log", "rmse") else loss / n
            scores = covs if measure == "cov" else pd.DataFrame(means, columns=table.index)
            gaps = scores.sub(scores[leader], axis=0)
            table["gap"] = gaps.iloc[0]
            table[["gap_low", "gap_high"]] = gaps[1:].quantile([0.025, 0.975]).T.to_numpy()
    return table
