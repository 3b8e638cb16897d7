"""Eight published tables, read as custom tables: the learners beside CatBoost, and series that are inferred."""

import os
import time
import tracemalloc
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from sklearn.model_selection import PredefinedSplit, cross_val_predict

import zoo
from training.benchmarks.common import catboost, on_logs, seconds
from training.benchmarks.section import Section, Target
from training.pages import table
from zoo.base.fitting import fit_with_groups, seed_all
from zoo.base.series import random_folds, series_codes, series_folds
from zoo.datasets.series import infer_series
from zoo.utils.metrics import is_valid

_CLEAN = ("punching", "frp_beams", "walls", "connectors", "corbels", "corroded_beams")
_OURS = {
    "deep beams": ("deep_beams_968", "b d a fc rho_l fy rho_v fyv rho_h fyh V"),
    "slender beams": ("slender_beams_393", "b d a fc rho_l V"),
}
_PEER = "CatBoost"
_SEARCHES = ("gsa", "gep", "mggp")
_SAFE = ("power_law", "ann_log", "ann_ensemble", "leung", *_SEARCHES)
_SHUFFLES, _FOLDS, _WILD = 5, 10, 5


def _tables() -> dict[str, pd.DataFrame]:
    """Return each table as its series, its inputs and last its target."""
    folder = Path(os.environ.get("SHEARZOO_DATA", "")) / "custom" / "clean"
    if not folder.is_dir():
        raise FileNotFoundError("Set SHEARZOO_DATA to a folder that holds custom/clean/.")
    frames = {name: pd.read_csv(folder / f"{name}.csv") for name in _CLEAN}
    return frames | {
        name: zoo.load_dataset(data).frame[["series", *columns.split()]] for name, (data, columns) in _OURS.items()
    }


def _scores(name: str, label: str, tests: pd.DataFrame, shuffle: int) -> dict[str, object]:
    """Score one model on one shuffle of a table's series into folds. It gets bare numbers, and no trends."""
    warnings.simplefilter("ignore")
    X, y = tests.iloc[:, 1:-1].to_numpy(float), tests.iloc[:, -1].to_numpy(float)
    series = series_codes(tests["series"], len(tests))
    folds, predicted, began = series_folds(series, _FOLDS, shuffle), np.empty(len(y)), time.perf_counter()
    for held in (folds == fold for fold in range(_FOLDS)):
        model = on_logs(catboost()) if name == _PEER else seed_all(zoo.create(name), shuffle)
        predicted[held] = fit_with_groups(model, X[~held], y[~held], series[~held]).predict(X[held])
    valid = is_valid(predicted)
    errors = np.log(y[valid] / predicted[valid])
    return {
        "model": name,
        "table": label,
        "rms": np.sqrt(np.mean(errors**2)),
        "invalid": np.count_nonzero(~valid),
        "wild": np.count_nonzero(np.abs(errors) > np.log(_WILD)),
        "seconds": (time.perf_counter() - began) / _FOLDS,
    }


def _targets(scores: pd.DataFrame, labels: Sequence[str]) -> list[Target]:
    rms, wild = scores["rms"].unstack(0), scores["wild"].unstack(0)
    targets = [Target("ann_ensemble, mean of the eight", rms["ann_ensemble"].mean(), at_most=0.255)]
    for label in labels:
        own = rms.loc[label]
        limits = {"ann_ensemble": min(own["power_law"], own[_PEER]) + 0.01, "leung": own["ann_ensemble"] + 0.02}
        limits |= dict.fromkeys(_SEARCHES, own["power_law"] + 0.02)
        targets += [Target(f"{name} on {label}, RMS", own[name], at_most=most) for name, most in limits.items()]
        for name in _SAFE:
            targets.append(Target(f"{name} on {label}, invalid", scores.loc[(name, label), "invalid"], at_most=0))
            targets.append(Target(f"{name} on {label}, far off", wild.loc[label, name], at_most=wild.loc[label, _PEER]))
    return targets


def eight_tables() -> Section:
    tables, names = _tables(), (_PEER, "ann", *_SAFE)
    runs = Parallel(-1)(
        delayed(_scores)(name, label, tests, shuffle)
        for name in names
        for label, tests in tables.items()
        for shuffle in range(1 if name in _SEARCHES else _SHUFFLES)
    )
    by_table = pd.DataFrame(runs).groupby(["model", "table"], sort=False)
    scores = by_table.mean().assign(worst=by_table["rms"].max())
    errors, faults = [], []
    for name in names:
        own, shown = scores.loc[name], name if name in (_PEER, "ann") else f"{name} †"
        cells = {
            label: f"{row.rms:.3f}" + ("" if name in _SEARCHES else f" ({row.worst:.3f})")
            for label, row in own.iterrows()
        }
        errors.append(
            {"Model": shown, **cells, "Mean": own["rms"].mean(), "Seconds a fit": f"{own['seconds'].mean():.2f}"}
        )
        faults.append({"Model": shown, **{label: f"{row.invalid:g}, {row.wild:g}" for label, row in own.iterrows()}})
    text = f"""## The learners on eight tables

What can you expect on a [custom table](own-kind.md)? Each cell is the RMS of ln(test/predicted), on {_FOLDS} folds of whole series: the mean of
{_SHUFFLES} shuffles of the folds, with the worst in brackets. The three searches are run on one shuffle. Every model has its default settings, the same
inputs and no trends. CatBoost is fitted to the log of the target. [Data sets](data.md#custom-tables) names the tables' compilers.

{table(errors)}

The next table counts, for an average shuffle, the predictions that are invalid (not positive, and left out above), and then those that are off by
more than {_WILD} times.

{table(faults)}

† **The defaults of these learners were chosen with these eight tables in view, so their scores are optimistic.** The series of the corbels, the
corroded beams and the slender beams are inferred (model-labelled), as are some of the deep beams'."""
    return Section(text, _targets(scores, list(tables)))


def _boosted_cov(tests: pd.DataFrame, folds: Sequence[np.ndarray]) -> float:
    """Return XGBoost's COV of test/predicted, as the mean over several splits into folds."""
    from xgboost import XGBRegressor

    X, y = tests.iloc[:, 1:-1].to_numpy(float), tests.iloc[:, -1].to_numpy(float)
    ratios = [y / cross_val_predict(on_logs(XGBRegressor(n_jobs=1)), X, y, cv=PredefinedSplit(each)) for each in folds]
    return float(np.mean([ratio.std(ddof=1) / ratio.mean() for ratio in ratios]))


def _hidden_series(label: str, tests: pd.DataFrame) -> dict[str, Any]:
    inferred, true = infer_series(tests.iloc[:, 1:-1]), series_codes(tests["series"], len(tests))
    assert inferred is not None
    random, on_inferred, on_true = (
        _boosted_cov(tests, [split(shuffle) for shuffle in range(_SHUFFLES)])
        for split in (
            partial(random_folds, len(tests), _FOLDS),
            partial(series_folds, inferred, _FOLDS),
            partial(series_folds, true, _FOLDS),
        )
    )
    return {
        "Table": label,
        "Random folds": random,
        "Inferred series": on_inferred,
        "True series": on_true,
        "Gap closed": (on_inferred - random) / (on_true - random),
        "Series, inferred and true": f"{inferred.max() + 1}, {true.max() + 1}",
        "Largest group": np.bincount(inferred).max() / len(tests),
    }


def inferred_series() -> Section:
    tables = {label: tests for label, tests in _tables().items() if label not in ("corbels", "corroded_beams")}
    rows = Parallel(-1)(delayed(_hidden_series)(label, tests) for label, tests in tables.items())
    random = np.random.default_rng(0)
    large = pd.DataFrame(random.uniform(1, 9, (2000, 10)).round(2).repeat(10, axis=0))  # for timing only
    large[[0, 1, 2]] = random.uniform(1, 9, (len(large), 3)).round(2)
    tracemalloc.start()
    spent, peak = seconds(lambda: infer_series(large)), tracemalloc.get_traced_memory()[1] / 1e9
    tracemalloc.stop()
    text = f"""## Inferred series

How near does `--series auto` come to the true series? These are hidden, and XGBoost is fitted to the log of the target. Each cell is its COV on
{_FOLDS} folds, as the mean of {_SHUFFLES} shuffles. A gap closed by more than 1 means that the inferred series give a more cautious score than the true ones.

{table(rows)}

**The method's settings were chosen with these tables in view.** The "true" series of the slender beams, and some of the deep beams', are themselves
model-labelled. Inferring the series of {len(large):,} rows takes {spent:.1f} s and {peak:.2f} GB."""
    targets = [Target("mean gap closed", np.mean([min(row["Gap closed"], 1) for row in rows]), at_least=0.8)]
    targets += [Target(f"{row['Table']}, gap closed", row["Gap closed"], at_least=0.4) for row in rows]
    targets += [Target(f"{row['Table']}, largest group", row["Largest group"], at_most=1 / 3) for row in rows]
    return Section(text, [*targets, Target("seconds", spent, at_most=10), Target("GB", peak, at_most=1)])
