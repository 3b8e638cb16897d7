import contextlib
import os
import socket
import sys
import time
import urllib.request
from pathlib import Path

import psutil
import pytest


@pytest.fixture
def serve(monkeypatch):
    """Return a function that starts an MLflow command on a free loopback port, and gives its address."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    started = []

    def start(*arguments, python=sys.executable):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        path = os.pathsep.join([str(Path(python).parent), os.environ["PATH"]])
        quiet = os.environ | {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", "PATH": path}
        where = ["--host", "127.0.0.1", "--port", str(port), "--workers", "1"]
        started.append(psutil.Popen([python, "-m", "mlflow", *arguments, *where], env=quiet))
        for _ in range(600):
            with contextlib.suppress(OSError), urllib.request.urlopen(f"http://127.0.0.1:{port}/health", timeout=5):
                break
            assert started[-1].poll() is None
            time.sleep(0.2)
        return f"http://127.0.0.1:{port}"

    yield start
    for server in started:
        with contextlib.suppress(psutil.NoSuchProcess):
            for process in [*server.children(recursive=True), server]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()
        server.wait()
