"""Open MLflow's store and find the experiment, leaving the user's own MLflow settings as they were."""

import logging
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock

from zoo.tracking.database import (
    ARTIFACTS,
    DATABASE,
    EXPERIMENT,
    create_database,
    database_file,
    follow_folder,
    location,
    sqlite_uri,
)
from zoo.utils.interrupts import uninterrupted

# Without this, MLflow's pages take the experiment for one on language models.
_EXPERIMENT_TAGS = {"mlflow.experimentKind": "custom_model_development"}
# MLflow reads these only from the environment. Each applies unless the user has set it.
_DEFAULTS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    # A request to a silent server fails after 2 × 12 s, and at most two do. MLflow's own limits allow 20 minutes.
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "12",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
}
# Seconds to wait for another process that is logging to the same file.
_LOCK_TIMEOUT = 300


def tracking_uri() -> str:
    """Return the store that the user has given MLflow, or is using, or else ``mlflow.db`` in the working directory."""
    import mlflow

    # `mlflow.set_experiment` sets that variable.
    if mlflow.is_tracking_uri_set() or mlflow.active_run() or "MLFLOW_EXPERIMENT_ID" in os.environ:
        return mlflow.get_tracking_uri()
    return sqlite_uri(Path.cwd() / DATABASE)


def masked(text: str) -> str:
    """Hide the passwords of any addresses in a text."""
    text = re.sub(r"://\S+@", "://***@", text)
    return re.sub(r"(?i)\b(password|pwd|token|secret)(=|%3D)[^&;\s]+", r"\1\2***", text)


@dataclass(frozen=True)
class Experiment:
    """An ``MlflowClient``, the experiment that runs go to, and the user's run that they go under, if any."""

    client: Any
    id: str
    parent_run_id: str | None


@contextmanager
def mlflow_defaults() -> Iterator[None]:
    """Import MLflow, and within this block keep it quiet and apply the zoo's defaults."""
    added = {name: value for name, value in _DEFAULTS.items() if name not in os.environ}
    with ExitStack() as restore:
        for name, value in added.items():
            os.environ[name] = value
            restore.callback(os.environ.pop, name, None)
        restore.enter_context(warnings.catch_warnings(action="ignore"))
        with uninterrupted():  # or some library that it imports would report the interruption as its own failure
            import mlflow  # which sets up its logger

        logger = logging.getLogger(mlflow.__name__)
        restore.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)  # it logs a traceback with each error that it also raises
        yield


@contextmanager
def open_experiment(uri: str) -> Iterator[Experiment]:
    """Yield the experiment in the store at ``uri``. A SQLite file is locked meanwhile: two creators would collide."""
    import mlflow

    file = database_file(uri)
    with _disconnecting(), ExitStack() as lock:
        if file:
            file.parent.mkdir(parents=True, exist_ok=True)
            lock.enter_context(FileLock(f"{file}.lock", timeout=_LOCK_TIMEOUT))
        else:
            _try_database_server(uri)
        with uninterrupted():
            if file and not file.exists():
                create_database(file)
            client = mlflow.MlflowClient(uri)  # which refuses a schema that is not this MLflow's
            if file:
                follow_folder(file)
            experiment = _experiment(client, uri, artifacts=location(file.parent / ARTIFACTS) if file else None)
        yield experiment


@contextmanager
def _disconnecting() -> Iterator[None]:
    """Close MLflow's idle connections afterwards. They would hold a file open, and write to it after it is deleted."""
    from sqlalchemy import Engine, event

    engines = set()

    def note(connection: Any) -> None:
        engines.add(connection.engine)

    event.listen(Engine, "engine_connect", note)
    try:
        yield
    finally:
        event.remove(Engine, "engine_connect", note)
        for engine in engines:
            if database_file(engine.url.render_as_string()):
                engine.dispose()


def _try_database_server(uri: str) -> None:
    """Connect once, so that a dead SQL server fails now. MLflow would try for 100 s, and has no setting for that."""
    if not uri.startswith(("postgresql", "mysql", "mssql")):
        return
    from sqlalchemy import NullPool, create_engine, make_url

    driver = make_url(uri).get_driver_name()
    timeout = "timeout" if driver in ("pg8000", "pyodbc", "pymssql") else "connect_timeout"
    seconds = int(os.environ["MLFLOW_HTTP_REQUEST_TIMEOUT"])
    create_engine(uri, poolclass=NullPool, connect_args={timeout: seconds}).connect().close()


def _experiment(client: Any, uri: str, artifacts: str | None) -> Experiment:
    import mlflow

    active = mlflow.active_run()
    parent = active.info.run_id if active else os.environ.get("MLFLOW_RUN_ID")
    if parent:
        found = client.get_experiment(client.get_run(parent).info.experiment_id)
    elif chosen := os.environ.get("MLFLOW_EXPERIMENT_ID"):  # `mlflow.set_experiment` sets it too
        found = client.get_experiment(chosen)
    else:
        found = _find_or_create(client, os.environ.get("MLFLOW_EXPERIMENT_NAME") or _default_name(uri), artifacts)
    if found.lifecycle_stage == "deleted":
        raise RuntimeError(
            f"the experiment {found.name!r} is deleted. With MLFLOW_TRACKING_URI set to {uri}, "
            f"`mlflow experiments restore --experiment-id {found.experiment_id}` brings it back."
        )
    return Experiment(client, found.experiment_id, parent)


def _default_name(uri: str) -> str:
    """Databricks names an experiment by a path in its workspace. There ours goes in the user's own folder."""
    if not uri.startswith("databricks"):
        return EXPERIMENT
    from databricks.sdk import WorkspaceClient  # which comes with MLflow

    profile = uri.partition("://")[2].partition(":")[0] or None
    return f"/Users/{WorkspaceClient(profile=profile).current_user.me().user_name}/{EXPERIMENT}"


def _find_or_create(client: Any, name: str, artifacts: str | None) -> Any:
    if found := client.get_experiment_by_name(name):
        return found
    with unless_it_exists():  # another process may be first
        client.create_experiment(name, artifacts, _EXPERIMENT_TAGS)
    return client.get_experiment_by_name(name)


@contextmanager
def unless_it_exists() -> Iterator[None]:
    """Let MLflow refuse to create what is there already."""
    from mlflow import MlflowException

    try:
        yield
    except MlflowException as error:
        if error.error_code != "RESOURCE_ALREADY_EXISTS":
            raise
