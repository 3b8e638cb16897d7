"""The ui command."""

import os
import socket
import subprocess
import sys
from typing import Annotated

import typer

from zoo.cli.console import say
from zoo.errors import InputError


def ui(
    port: Annotated[int, typer.Option(metavar="N", min=1, max=65535, help="The port to serve the pages on.")] = 5000,
) -> None:
    """Browse earlier runs of compare and train in MLflow.

    It starts MLflow's web pages for the runs recorded in this folder, and prints the address to open. Only this
    computer can reach the pages. Ctrl-C stops it.

    Examples:
      shearzoo ui --port 5001
    """
    from zoo.tracking.database import database_file
    from zoo.tracking.store import masked, mlflow_defaults, open_experiment, tracking_uri

    with mlflow_defaults():
        uri = tracking_uri()
    file = database_file(uri)
    if file is None:
        if uri.startswith(("http", "databricks")):
            print(f"Runs are tracked at {masked(uri)}, which serves its own pages. Open them there.")
        else:
            print(f"Runs are tracked at {masked(uri)}. To see them, run `mlflow server --backend-store-uri ADDRESS`.")
        return
    if not file.exists():
        raise InputError(f"There is no {file}. Run shearzoo compare in this folder first.")
    _check_port(port)
    try:
        with mlflow_defaults(), open_experiment(uri) as experiment:
            page = f"experiments/{experiment.id}/runs?workflowType=machine_learning"  # and not the language models'
            say(f"Open http://127.0.0.1:{port}/#/{page} (Ctrl-C stops it)")
    except Exception as error:  # MLflow and SQLAlchemy each have their own
        cause = masked(" ".join(str(error).split()))[:300]
        raise InputError(f"Cannot open {file}: {cause}") from error
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", uri, "--workers", "1"]
    command += ["--host", "127.0.0.1", "--port", str(port)]
    os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
    os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")  # or it starts eight idle workers
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that a signal to this process reaches the server
    raise typer.Exit(subprocess.call(command))


def _check_port(port: int) -> None:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        with socket.create_server(("127.0.0.1", 0)) as free:
            other = f"shearzoo ui --port {free.getsockname()[1]}"
        raise InputError(f"Port {port} is taken, perhaps by an earlier shearzoo ui. Use another: {other}") from error
