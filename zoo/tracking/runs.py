"""What comparisons and training runs log."""

import json
import math
from typing import Any

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.evaluation.result import Comparison
from zoo.storage.model_file import versions
from zoo.tables.writer import csv_text
from zoo.tracking.store import Run
from zoo.utils.metrics import statistics

_PER_FOLD = ("n", "invalid", "mean", "cov", "mape", "rmse")


def _data_params(data: Dataset, prefix: str) -> dict[str, Any]:
    return {prefix: data.name, f"{prefix}_sha256": data.sha256, f"{prefix}_rows": len(data.frame)}


def _shared_params(result: Comparison) -> dict[str, str]:
    params = _data_params(result.data, "data") | (_data_params(result.test, "test") if result.test else {})
    params |= {"family": result.data.family, "target": result.data.target, "seed": result.seed}
    params |= {"repeats": result.settings.repeats, "rank_by": result.settings.rank_by}
    if result.assumed:
        params["assumed"] = "; ".join(result.assumed)
    params |= {f"split.{name}": how for name, how in result.splits.items()}
    params |= {f"version.{name}": version for name, version in versions().items()}
    return {key: str(value) for key, value in params.items()}


def _model_run(result: Comparison, name: str, shared: dict[str, str]) -> Run:
    """Return one model's parameters, its overall and per-fold metrics, and its predictions."""
    board = result.leaderboard[result.leaderboard["model"] == name]
    predictions = result.predictions[result.predictions["model"] == name]
    numbers = board.set_index("split").select_dtypes("number")
    metrics = [(f"{split}_{key}", value, 0) for split, row in numbers.iterrows() for key, value in row.items()]
    tests, predicted = predictions["test"].to_numpy(), predictions["predicted"].to_numpy()
    count = int(predictions["fold"].max()) + 1
    for (split, repeat, fold), rows in predictions.groupby(["split", "repeat", "fold"]).indices.items():
        scores = statistics(tests[rows], predicted[rows])
        metrics += [(f"{split}_fold_{key}", scores[key], int(repeat * count + fold)) for key in _PER_FOLD]
    own = {
        f"model.{key}": str(value) for key, value in result._contenders[name].model(result.seed).get_params().items()
    }
    first, error = board.iloc[0], " ".join(board["error"]).strip()
    return {
        "name": name,
        "tags": {"seen": str(first["seen"]), "in_view": str(first["in_view"]), "status": first["status"]}
        | ({"error": error} if error else {}),
        "params": {"model": name, "inputs": first["inputs"], **shared, **own},
        # MLflow would store infinity as a number.
        "metrics": [(key, float(x), step) for key, x, step in metrics if pd.notna(x) and math.isfinite(x)],
        "texts": {"predictions.csv": csv_text(predictions)},
        "failed": bool(error),
    }


def comparison_run(result: Comparison, report: str) -> Run:
    """Return a parent run with the leaderboard and the report, and a child for each model."""
    shared = _shared_params(result)
    return {
        "name": f"compare {result.data.name}",
        "tags": {"credit": result.data.credit, "skipped": json.dumps(result.skipped)},
        "params": shared,
        "texts": {"leaderboard.csv": csv_text(result.leaderboard), "report.html": report},
        "children": [_model_run(result, name, shared) for name in result.leaderboard["model"].unique()],
    }


def training_run(result: Comparison, name: str, model_text: str) -> Run:
    """Return a run with a trained model's file and its cross-validation."""
    run = _model_run(result, name, _shared_params(result))
    tags = run["tags"] | {"credit": result.data.credit}
    return run | {"name": f"train {name}", "tags": tags, "failed": False, "model": model_text}
