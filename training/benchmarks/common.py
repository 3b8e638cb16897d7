"""Timing, cross-validation and the peers that several benchmarks share."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from sklearn.compose import TransformedTargetRegressor

import zoo

SEEDS = (0, 1, 2)


def seconds(work: Callable[[], Any], repeats: int = 1) -> float:
    """Return the shortest of several timings."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def on_logs(model: Any) -> Any:
    return TransformedTargetRegressor(model, func=np.log, inverse_func=np.exp, check_inverse=False)


def catboost() -> Any:
    from catboost import CatBoostRegressor

    return CatBoostRegressor(verbose=0, thread_count=1, allow_writing_files=False)


def averaged(data: Any, models: Mapping[str, Any], splits: Sequence[str], **settings: Any) -> pd.DataFrame:
    """Return the leaderboard by model and split, averaged over the seeds, with invalid predictions added up."""
    boards = [
        zoo.compare(data, models, splits=splits, seed=seed, n_jobs=-1, track=False, **settings).leaderboard
        for seed in SEEDS
    ]
    board = pd.concat(boards)
    if board["failed"].any():
        raise RuntimeError(board.loc[board["failed"], "error"].iloc[0])
    how = dict.fromkeys(("mean", "cov", "unsafe", "coverage", "width"), "mean")
    how |= {"invalid": "sum", "seen": "first", "in_view": "first"}
    return board.groupby(["model", "split"]).agg(how)


def held_out(data: Any, models: Mapping[str, Any], **settings: Any) -> pd.DataFrame:
    """Return the predictions with whole series held out, for each ``seed``."""
    runs = [zoo.compare(data, models, splits="series", seed=seed, n_jobs=-1, track=False, **settings) for seed in SEEDS]
    for run in runs:
        if run.leaderboard["failed"].any():
            raise RuntimeError(run.leaderboard["error"].max())
    return pd.concat([run.predictions.assign(seed=run.seed) for run in runs], ignore_index=True)
