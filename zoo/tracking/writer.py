"""Write a run to MLflow. Only its client is used, so the user's active run and experiment are never touched."""

import re
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, TrackingWarning
from zoo.tracking.logged_model import log_model, register
from zoo.tracking.runs import TrackedRun
from zoo.tracking.store import Experiment, masked, mlflow_defaults, open_experiment, tracking_uri
from zoo.utils.interrupts import uninterrupted
from zoo.utils.shell import quoted

# Characters, a little under what MLflow accepts.
_LONGEST_NAME = 200
_LONGEST_VALUE = 5000


@dataclass(frozen=True)
class Logged:
    """Where a run went, with its model and that model's version in the registry. The address has no password in it."""

    address: str
    run_id: str
    model_uri: str | None
    version: str | None


def log_run(make_run: Callable[[], TrackedRun]) -> Logged | None:
    """As `write_run`, for results that are kept elsewhere too: a failure only warns, and gives None."""
    try:
        return write_run(make_run)
    except InputError as error:
        warnings.warn(f"{error} The results themselves are complete.", TrackingWarning, stacklevel=3)
        return None


def write_run(make_run: Callable[[], TrackedRun]) -> Logged:
    """Make a run and log it with its children."""
    uri = None
    try:
        run = make_run()
        with mlflow_defaults():
            uri = tracking_uri()
            with open_experiment(uri) as experiment:
                return Logged(masked(uri), *_Writer(experiment).write(run))
    except Exception as error:  # MLflow, SQLAlchemy and the stores of artifacts each have their own
        raise InputError(_failure(error, uri)) from None  # whose text may hold a password


def _failure(error: Exception, uri: str | None) -> str:
    cause = masked(" ".join(str(error).split()))[:400] or type(error).__name__
    if uri is None:
        return f"Tracking in MLflow failed: {cause}"
    if "out-of-date database schema" in cause:
        upgrade = f"mlflow db upgrade {quoted(masked(uri))}"
        cause = f"its schema is an older MLflow's. Copy the file, then run `{upgrade}`."
    elif "timed out" in str(error):
        cause = "it did not answer in time. MLFLOW_HTTP_REQUEST_TIMEOUT sets the seconds to wait."
    return f"Tracking in MLflow failed at {masked(uri)}: {cause}"


class _Writer:
    """Writes one run with its children, and leaves none of them running.

    An interruption waits for the write in hand: a statement that is cut short would keep SQLite's lock.
    """

    def __init__(self, experiment: Experiment) -> None:
        from mlflow.tracking.context.registry import resolve_tags

        self.experiment = experiment
        self.client = experiment.client
        self.usual_tags = resolve_tags()  # the user, the script and its commit, as `mlflow.start_run` sets them
        self.open_runs: list[str] = []

    def write(self, run: TrackedRun) -> tuple[str, str | None, str | None]:
        """Return the run's ID, and the address and the registered version of its model, as far as it has them."""
        inputs = [_dataset_input(data, context) for context, data in run.datasets.items()]
        try:
            return self._write(run, inputs, self.experiment.parent_run_id)
        except KeyboardInterrupt:
            self._close_open_runs("KILLED")
            raise
        except Exception:
            self._close_open_runs("FAILED")
            raise

    def _write(self, run: TrackedRun, inputs: list[Any], parent_id: str | None) -> tuple[str, str | None, str | None]:
        with uninterrupted():
            run_id, model = self._start(run, inputs, parent_id)
        for child in run.children:
            self._write(child, inputs, run_id)
        with uninterrupted():
            name = run.model.registered_name if run.model else None
            version = register(self.experiment, model, name) if name else None
            self.client.set_terminated(run_id, "FAILED" if run.failed else "FINISHED")
            self.open_runs.pop()
        return run_id, f"models:/{model.model_id}" if model else None, version

    def _start(self, run: TrackedRun, inputs: list[Any], parent_id: str | None) -> tuple[str, Any]:
        """Open a run and write all of it but its children. Return its ID, and its logged model."""
        from mlflow.entities import Metric, Param

        tags = self.usual_tags | {key: value[:_LONGEST_VALUE] for key, value in run.tags.items()}
        if parent_id:
            tags["mlflow.parentRunId"] = parent_id
        run_id = self.client.create_run(self.experiment.id, tags=tags, run_name=run.name[:_LONGEST_NAME]).info.run_id
        self.open_runs.append(run_id)

        # The metrics come last: they name the model, and the other calls would read them all back.
        for name, text in run.texts.items():
            self.client.log_text(run_id, text, name)
        self.client.log_inputs(run_id, inputs)
        model = log_model(self.experiment, run_id, run.model, self.usual_tags) if run.model else None
        model_id = model.model_id if model else None
        now = int(time.time() * 1000)
        metrics = [Metric(key, value, now, step, model_id=model_id) for key, value, step in run.metrics]
        params = [Param(_valid_key(key), text[:_LONGEST_VALUE]) for key, text in run.params.items()]
        self.client.log_batch(run_id, metrics, params, synchronous=True)
        return run_id, model

    def _close_open_runs(self, status: str) -> None:
        """Stop at the first refusal, so that a dead server is waited for only once more."""
        with uninterrupted(), suppress(Exception):
            for run_id in reversed(self.open_runs):
                self.client.set_terminated(run_id, status)


def _valid_key(key: str) -> str:
    return re.sub(r"[^\w.-]", "_", key)[:_LONGEST_NAME]


def _dataset_input(data: Dataset, context: str) -> Any:
    """Return what `mlflow.log_input` records: a table's name, digest, columns and size, but none of its rows."""
    from mlflow import entities
    from mlflow.data.pandas_dataset import from_pandas

    table = from_pandas(data.frame, name=data.name[:_LONGEST_NAME], digest=data.sha256[:32])
    tag = entities.InputTag("mlflow.data.context", context)
    return entities.DatasetInput(entities.Dataset(**table.to_dict()), [tag])
