"""Write runs to MLflow, in a process of its own.

Loading MLflow and creating its database take seconds, which this process spends while the folds run. It also keeps
MLflow's global state out of the user's process.
"""

import contextlib
import gc
import json
import os
import re
import signal
import sqlite3
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from filelock import FileLock

from zoo.tracking.address import DATABASE, database_file, sqlite_uri, tracking_uri
from zoo.utils.files import atomic

EXPERIMENT = "shearzoo"
ARTIFACTS = "mlartifacts"
BEAT = "shearzoo: working"
ANSWER = "shearzoo answers: "
_LONGEST_VALUE = 5000
# Without this, MLflow's pages take the experiment for one on language models.
_KIND = {"mlflow.experimentKind": "custom_model_development"}

# A run is {"name", "tags", "params", "metrics", "texts", "failed", "children", "model"}, all plain JSON.
Run = dict[str, Any]


class _State:
    """Whether this is the process that logs, and whether it has been asked to stop."""

    serving = False
    stopped = False


def _beat() -> None:
    """Tell the waiting process that this one is not stuck, and stop here, between two calls, if asked to."""
    if _State.serving:
        with contextlib.suppress(OSError):  # the caller may be gone, and the runs must still be closed
            print(f"\n{BEAT}", flush=True)
    if _State.stopped:
        raise KeyboardInterrupt


@contextlib.contextmanager
def experiment() -> Iterator[tuple[Any, str]]:
    """Yield a client and the experiment's ID. A SQLite file is locked meanwhile: two creators would collide."""
    os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
    from mlflow import MlflowClient

    _beat()
    if file := database_file():
        file.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{file}.lock", timeout=300) if file else contextlib.nullcontext():
        if file and not file.exists():
            _create_database(file)
        client = MlflowClient(tracking_uri())
        found = _find_experiment(client, (file.parent / ARTIFACTS).as_uri() if file else None)
        if found.lifecycle_stage == "deleted":
            raise RuntimeError(
                f"the experiment {found.name!r} is deleted. With MLFLOW_TRACKING_URI set to {tracking_uri()}, "
                f"`mlflow experiments restore --experiment-id {found.experiment_id}` brings it back."
            )
        yield client, found.experiment_id


def _find_experiment(client: Any, artifacts: str | None) -> Any:
    from mlflow import MlflowException

    if parent := os.environ.get("MLFLOW_RUN_ID"):
        return client.get_experiment(client.get_run(parent).info.experiment_id)
    if chosen := os.environ.get("MLFLOW_EXPERIMENT_ID"):  # `mlflow.set_experiment` sets it too
        return client.get_experiment(chosen)
    name = os.environ.get("MLFLOW_EXPERIMENT_NAME") or EXPERIMENT
    if client.get_experiment_by_name(name) is None:
        try:
            client.create_experiment(name, artifacts, _KIND)
        except MlflowException as error:
            if error.error_code != "RESOURCE_ALREADY_EXISTS":
                raise
    return client.get_experiment_by_name(name)


def _create_database(file: Path) -> None:
    """Build the schema under another name first: a creation that is cut short would leave it unusable for good."""
    from mlflow import MlflowClient

    # The copy is made by SQLite itself, since Windows cannot move a file that MLflow still holds open.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, atomic(file) as draft:
        scratch = Path(folder) / DATABASE
        MlflowClient(sqlite_uri(scratch)).search_experiments()
        with contextlib.closing(sqlite3.connect(scratch)) as source, contextlib.closing(sqlite3.connect(draft)) as copy:
            source.backup(copy)


def _write(client: Any, experiment_id: str, run: Run, parent: str | None = None) -> dict[str, str]:
    from mlflow.entities import Metric, Param

    tags = {key: value[:_LONGEST_VALUE] for key, value in run["tags"].items()}
    tags |= {"mlflow.parentRunId": parent} if parent else {}
    _beat()
    run_id, status = client.create_run(experiment_id, tags=tags, run_name=run["name"][:200]).info.run_id, "FAILED"
    answer, now = {"run_id": run_id}, int(time.time() * 1000)
    try:
        metrics = [Metric(key, value, now, step) for key, value, step in run.get("metrics", ())]
        params = [
            Param(re.sub(r"[^\w.-]", "_", key)[:200], text[:_LONGEST_VALUE]) for key, text in run["params"].items()
        ]
        client.log_batch(run_id, metrics, params)
        for name, text in run["texts"].items():
            _beat()
            client.log_text(run_id, text, name)
        for child in run.get("children", ()):
            _write(client, experiment_id, child, run_id)
        if "model" in run:
            _beat()
            answer["model_uri"] = _write_model(experiment_id, run_id, run["model"])
        _beat()
        status = "FAILED" if run.get("failed") else "FINISHED"
    except KeyboardInterrupt:
        status = "KILLED"
        raise
    finally:
        client.set_terminated(run_id, status)
    return answer


def _write_model(experiment_id: str, run_id: str, text: str) -> str:
    import mlflow
    from mlflow.models import ModelSignature
    from mlflow.types import ParamSchema, ParamSpec

    for name in ("MLFLOW_RUN_ID", "MLFLOW_EXPERIMENT_NAME"):
        os.environ.pop(name, None)
    mlflow.set_tracking_uri(tracking_uri())
    mlflow.set_experiment(experiment_id=experiment_id)
    # The inputs have no schema: one in float64 would refuse whole-number columns, and the model checks its own.
    params = ParamSchema([ParamSpec("details", "boolean", False), ParamSpec("coverage", "double", 0.9)])
    with tempfile.TemporaryDirectory() as folder, mlflow.start_run(run_id):
        path = Path(folder) / "model.json"
        path.write_text(text, encoding="utf-8")
        return mlflow.pyfunc.log_model(
            name="model",
            loader_module="zoo.experiments.pyfunc",
            data_path=str(path),
            signature=ModelSignature(params=params),
            pip_requirements=["numpy", "pandas", "scikit-learn"],
        ).model_uri


def serve() -> None:
    """Get ready, wait for one run on standard input, write it, and answer on standard output."""
    _State.serving = True
    gc.disable()  # the process is short, and most of it is MLflow's import
    # A server that refuses is given up in seconds and not minutes, unless the user says otherwise.
    os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "2")
    os.environ.setdefault("MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR", "1")
    with contextlib.suppress(Exception), experiment():  # a failure here comes again below, where it is reported
        pass
    if line := sys.stdin.readline():
        # From here there are runs to close. The caller asks for that by closing the pipe, or by a signal.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: setattr(_State, "stopped", True))
        threading.Thread(target=lambda: setattr(_State, "stopped", not sys.stdin.read()), daemon=True).start()
        try:
            with experiment() as (client, experiment_id):
                answer = _write(client, experiment_id, json.loads(line), os.environ.get("MLFLOW_RUN_ID"))
        except (Exception, KeyboardInterrupt) as error:
            answer = {"error": str(error) or "it was interrupted."}
        print(f"\n{ANSWER}{json.dumps(answer | {'address': tracking_uri()})}", flush=True)
    os._exit(0)  # everything is written, and unloading MLflow would keep the caller waiting
