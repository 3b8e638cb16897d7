"""Learning curves: the held-out COV of the leading learners, trained on ever more of the series."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from zoo.evaluation.folds import Fold, FoldOutcome
from zoo.evaluation.jobs import run_jobs
from zoo.evaluation.result import Comparison
from zoo.utils.metrics import statistics

COLUMNS = ["model", "series", "tests", "cov", "cov_min", "cov_max", "invalid"]
_LEARNERS = 3
# The shares of the training series that the learners get. The leaderboard gives the last point, with all of them.
_SHARES = (1 / 8, 1 / 4, 1 / 2, 3 / 4)
# The number of random choices of those series.
_DRAWS = 3
_FEWEST_SERIES, _FEWEST_TESTS = 2, 10


@dataclass(frozen=True)
class _Part:
    """One fold of the ranking split: the training rows that it may use, and the scored rows that it predicts."""

    trains: np.ndarray
    scores: np.ndarray


def learning_curves(result: Comparison) -> pd.DataFrame:
    """Return `COLUMNS` for each leading learner and size of training set. They are kept in the result.

    The held-out tests are the leaderboard's at every size. ``cov`` is the median over the random choices, and
    ``invalid`` the most predictions that were invalid or failed. Without series to hold out, single tests are chosen.
    """
    if result.learning_curve is None:
        result.learning_curve = result.with_assumptions(_curves(result))
    return result.learning_curve


def _curves(result: Comparison) -> pd.DataFrame:
    ranked = result.ranking.dropna(subset=["rank", "cov"])["model"]
    learners = [name for name in ranked if not result.contenders[name].fixed][:_LEARNERS]
    if not learners:
        return pd.DataFrame(columns=COLUMNS)
    parts = _parts(result, learners[0])
    units, by_series = _units(result, parts)
    counts = [len(np.unique(units[part.trains])) for part in parts]
    fewest = _FEWEST_SERIES if by_series else _FEWEST_TESTS
    sizes = sorted({size for share in _SHARES if (size := max(round(share * min(counts)), fewest)) < min(counts)})
    chosen = {
        (size, draw): list(_choose(parts, units, size, [result.seed, draw])) for size in sizes for draw in range(_DRAWS)
    }

    folds = {(name, *key): _folds(result, name, parts, rows) for name in learners for key, rows in chosen.items()}
    outcomes = iter(run_jobs([fold for each in folds.values() for fold in each], result.settings, "Learning curve"))
    runs = []
    for name, size, draw in folds:
        scores = _pooled(result, parts, [next(outcomes) for _ in parts])
        tests = np.mean([rows.sum() for rows in chosen[size, draw]])
        runs.append({"model": name, "series": size, "tests": tests, **scores})
    for name in learners:
        tests = np.mean([part.trains.sum() for part in parts])
        runs += [{"model": name, "series": np.mean(counts), "tests": tests, **each} for each in _whole(result, name)]

    points = (
        pd.DataFrame(runs)
        .groupby(["model", "series"], as_index=False)
        .agg(
            tests=("tests", "mean"),
            cov=("cov", "median"),
            cov_min=("cov", "min"),
            cov_max=("cov", "max"),
            invalid=("invalid", "max"),
        )
    )
    points = points.set_index("model").loc[learners].reset_index()
    return points if by_series else points.assign(series=np.nan)


def _predictions(result: Comparison, model: str) -> pd.DataFrame:
    table = result.predictions
    return table[(table["model"] == model) & (table["split"] == result.ranking_split)]


def _parts(result: Comparison, model: str) -> list[_Part]:
    """Return the folds of the ranking split's first repeat, which are the same for every model."""
    if result.test is not None:
        return [_Part(np.ones(len(result.data.frame), bool), np.ones(len(result.test.frame), bool))]
    folds = _predictions(result, model).query("repeat == 0")["fold"].to_numpy()
    return [_Part(folds != fold, folds == fold) for fold in np.unique(folds)]


def _units(result: Comparison, parts: list[_Part]) -> tuple[np.ndarray, bool]:
    """Return the unit that each training row is chosen with, and whether those are series or single tests."""
    series = result.training.groups
    if series is not None and result.ranking_split != "random":
        fewest = min(len(np.unique(series[part.trains])) for part in parts)
        if fewest > _FEWEST_SERIES:
            return series, True
    return np.arange(len(result.training.y)), False


def _choose(parts: list[_Part], units: np.ndarray, size: int, seed: list[int]) -> Iterator[np.ndarray]:
    """Mark each fold's training rows. With one seed, a larger choice holds every smaller one."""
    random = np.random.default_rng(seed)
    for part in parts:
        order = random.permutation(np.unique(units[part.trains]))
        yield np.isin(units, order[:size])


def _folds(result: Comparison, model: str, parts: list[_Part], chosen: list[np.ndarray]) -> list[Fold]:
    contender = result.contenders[model]
    contender = replace(contender, traits=replace(contender.traits, has_intervals=False))
    random_split = result.ranking_split == "random"
    return [
        Fold(
            contender,
            result.training.take(rows),
            result.scored_table.take(part.scores),
            result.seed,
            None,
            random_split,
        )
        for part, rows in zip(parts, chosen, strict=True)
    ]


def _pooled(result: Comparison, parts: list[_Part], outcomes: list[FoldOutcome]) -> dict[str, float]:
    """Score all folds' predictions together. Those of a fit that failed count as invalid."""
    tests = result.scored.y.to_numpy()
    predicted = np.full(len(tests), np.nan)
    for part, outcome in zip(parts, outcomes, strict=True):
        predicted[part.scores] = outcome.columns.get("predicted", np.nan)
    return statistics(tests, predicted)


def _whole(result: Comparison, model: str) -> list[dict[str, float]]:
    """Return the scores of each repeat of the comparison itself, which used all training series."""
    repeats = _predictions(result, model).groupby("repeat")
    return [statistics(rows["test"].to_numpy(), rows["predicted"].to_numpy()) for _, rows in repeats]
