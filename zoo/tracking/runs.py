"""What comparisons and training runs log."""

import json
import math
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.evaluation.result import Comparison
from zoo.prediction.update import Update
from zoo.storage.model_file import versions
from zoo.tables.write.table import csv_text
from zoo.tracking.logged_model import ModelToLog
from zoo.utils.metrics import statistics

_PER_FOLD = ("n", "invalid", "mean", "cov", "mape", "rmse")


@dataclass(frozen=True)
class TrackedRun:
    """What one MLflow run holds.

    Attributes
    ----------
    metrics : a name, a value and a step for each.
    texts : the files to attach, by name.
    datasets : the tables that the run and its children used, by MLflow's context: "training" or "eval".
    """

    name: str
    tags: dict[str, str] = field(default_factory=dict)
    params: dict[str, str] = field(default_factory=dict)
    metrics: list[tuple[str, float, int]] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)
    datasets: dict[str, Dataset] = field(default_factory=dict)
    children: list["TrackedRun"] = field(default_factory=list)
    model: ModelToLog | None = None
    failed: bool = False


def _data_params(data: Dataset, prefix: str) -> dict[str, Any]:
    return {prefix: data.name, f"{prefix}_sha256": data.sha256, f"{prefix}_rows": len(data.frame)}


def _version_params() -> dict[str, str]:
    return {f"version.{library}": version for library, version in versions().items()}


def _model_params(model: Any) -> dict[str, str]:
    return {f"model.{key}": str(value) for key, value in model.get_params().items()}


def _shared_params(result: Comparison) -> dict[str, str]:
    params = _data_params(result.data, "data")
    if result.test:
        params |= _data_params(result.test, "test")
    params |= {"family": result.data.family or "none", "target": result.data.target, "seed": result.seed}
    params |= {"repeats": result.settings.repeats, "rank_by": result.settings.rank_by}
    if result.settings.trends:
        params["trends"] = ", ".join(f"{name}={sign}" for name, sign in result.settings.trends.items())
    if result.assumed:
        params["assumed"] = "; ".join(result.assumed)
    params |= {f"split.{name}": how for name, how in result.splits.items()}
    params |= _version_params()
    return {key: str(value) for key, value in params.items()}


def _datasets(result: Comparison) -> dict[str, Dataset]:
    if result.test:
        return {"training": result.data, "eval": result.test}
    return {"training": result.data}


def _metrics(board: pd.DataFrame, predictions: pd.DataFrame) -> list[tuple[str, float, int]]:
    """Return one model's statistics for each split, and those of each fold, with the folds as steps."""
    # Sorting by series_cov must not put first a model that has seen the tests.
    metrics, seen = [], "seen_" if board["seen"].any() else ""
    for split, row in board.set_index("split").select_dtypes("number").iterrows():
        metrics += [(f"{seen}{split}_{key}", value, 0) for key, value in row.items()]
    tests, predicted = predictions["test"].to_numpy(), predictions["predicted"].to_numpy()
    folds = int(predictions["fold"].max()) + 1
    for (split, repeat, fold), rows in predictions.groupby(["split", "repeat", "fold"]).indices.items():
        scores, step = statistics(tests[rows], predicted[rows]), int(repeat * folds + fold)
        metrics += [(f"{seen}{split}_fold_{key}", scores[key], step) for key in _PER_FOLD]
    # MLflow would store infinity as a number.
    return [(key, float(value), step) for key, value, step in metrics if pd.notna(value) and math.isfinite(value)]


def _model_run(result: Comparison, name: str, shared: dict[str, str]) -> TrackedRun:
    """Return one model's parameters, metrics and predictions."""
    board = result.leaderboard[result.leaderboard["model"] == name]
    predictions = result.predictions[result.predictions["model"] == name]
    first, error = board.iloc[0], " ".join(board["error"]).strip()
    tags = {"seen": str(first["seen"]), "in_view": str(first["in_view"]), "status": first["status"]}
    if result.data.series_inferred:
        tags["series"] = "inferred (model-labelled)"
    if result.scored.left_out:
        tags["left_out"] = " ".join(result.scored.left_out)
    if error:
        tags["error"] = error
    own = _model_params(result.contenders[name].model(result.seed))
    return TrackedRun(
        name,
        tags=tags,
        params={"model": name, "inputs": first["inputs"], **shared, **own},
        metrics=_metrics(board, predictions),
        texts={"predictions.csv": csv_text(predictions)},
        failed=bool(error),
    )


def comparison_run(result: Comparison, report: str, study: str | None = None) -> TrackedRun:
    """Return a parent run with the leaderboard, the report and the study, and a child for each model."""
    shared = _shared_params(result)
    texts = {"leaderboard.csv": csv_text(result.leaderboard), "report.html": report}
    return TrackedRun(
        f"compare {result.data.name}",
        tags={"credit": result.data.credit, "skipped": json.dumps(result.skipped)},
        params=shared,
        texts=texts if study is None else texts | {"study.toml": study},
        datasets=_datasets(result),
        children=[_model_run(result, name, shared) for name in result.leaderboard["model"].unique()],
    )


def training_run(result: Comparison, name: str, model_text: str, register: str | None) -> TrackedRun:
    """Return a run with a trained model's file and its cross-validation."""
    run = _model_run(result, name, _shared_params(result))
    return replace(
        run,
        name=f"train {name}",
        tags=run.tags | {"credit": result.data.credit},
        datasets=_datasets(result),
        model=_to_log(model_text, result.data, register),
        failed=False,
    )


def update_run(data: Dataset, name: str, update: Update, model_text: str, register: str | None) -> TrackedRun:
    """Return a run with an updated model's file, its factor and its weight. It has no scores."""
    params = {"model": name, **_data_params(data, "data"), **_version_params()}
    return TrackedRun(
        f"train {name}",
        tags={"credit": data.credit},
        params={key: str(value) for key, value in params.items()},
        metrics=[("factor", update.factor, 0), ("weight", update.weight, 0)],
        datasets={"training": data},
        model=_to_log(model_text, data, register),
    )


def fitted_run(model: Any, name: str, model_text: str, register: str | None) -> TrackedRun:
    """Return a run with the file of a model that was fitted in Python. Its data and scores are not known."""
    params = {"model": name, **_model_params(model), **_version_params()}
    return TrackedRun(f"model {name}", params=params, model=ModelToLog(model_text, registered_name=register))


def _to_log(model_text: str, data: Dataset, register: str | None) -> ModelToLog:
    inputs = data.X
    fullest_row = inputs.iloc[[inputs.notna().sum(axis=1).argmax()]]
    return ModelToLog(model_text, fullest_row.dropna(axis=1), register)
