"""Where runs go, by MLflow's own conventions."""

import os
import re
from pathlib import Path

DATABASE = "mlflow.db"


def sqlite_uri(path: Path) -> str:
    from sqlalchemy import URL

    return URL.create("sqlite", database=path.as_posix()).render_as_string()


def tracking_uri() -> str:
    """Return the store that the user has given MLflow, or is using, or else ``mlflow.db`` in the working directory."""
    import mlflow

    # `mlflow.set_experiment` sets that variable.
    if mlflow.is_tracking_uri_set() or mlflow.active_run() or "MLFLOW_EXPERIMENT_ID" in os.environ:
        return mlflow.get_tracking_uri()
    return sqlite_uri(Path.cwd() / DATABASE)


def database_file(uri: str) -> Path | None:
    """Return the SQLite file at this address, or None for any other store."""
    if not re.match(r"sqlite(\+\w+)?:", uri):
        return None
    from sqlalchemy import make_url

    address = make_url(uri)
    name = address.database or ""
    if "uri" in address.query:
        name = name.removeprefix("file:")
    return None if name in ("", ":memory:") else Path(name).absolute()


def masked(text: str) -> str:
    """Hide the passwords of any addresses in a text."""
    text = re.sub(r"://\S+@", "://***@", text)
    return re.sub(r"(?i)\b(password|pwd|token|secret)(=|%3D)[^&;\s]+", r"\1\2***", text)
