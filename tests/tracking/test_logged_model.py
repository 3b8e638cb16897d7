"""A logged model, far from where it was trained."""

import http.client
import json
import subprocess
import sys
import threading
import time
import urllib.request
import venv
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pandas as pd
import pytest

import zoo


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="finds the new environment's Python in bin/")
def test_it_serves_in_a_new_environment_built_from_its_requirements(shearzoo, serve, monkeypatch):
    assert "Logged run" in shearzoo("train", "ann", "sfrc_beams_42", "--out", "model.json")[2]
    [description] = Path("mlartifacts").rglob("MLmodel")
    folder = description.parent
    requirements = folder / "requirements.txt"
    assert all("==" in line for line in requirements.read_text().splitlines())

    monkeypatch.delenv("PYTHONPATH", raising=False)
    venv.create("new", symlinks=True)
    python = str(Path("new/bin/python").absolute())
    install = ["install", "--quiet", "--no-compile", "--requirement", requirements]
    subprocess.run([sys.executable, "-m", "pip", "--python", python, *install], check=True)
    absent = "from importlib.util import find_spec; assert not find_spec('zoo') and not find_spec('torch')"
    subprocess.run([python, "-c", absent], check=True)

    address = serve("models", "serve", "--model-uri", str(folder), "--env-manager", "local", python=python)
    example = json.loads((folder / "serving_input_example.json").read_text())
    [expected] = zoo.load("model.json").predict(pd.DataFrame(**example["dataframe_split"]))
    assert post(address, example) == [pytest.approx(expected)]
    [row] = post(address, example | {"params": {"details": True}})
    assert row["v_pred_MPa"] == pytest.approx(expected)


def post(address, body):
    request = urllib.request.Request(f"{address}/invocations", json.dumps(body).encode())
    request.add_header("Content-Type", "application/json")
    with urllib.request.urlopen(request) as answer:
        return json.load(answer)["predictions"]


@pytest.mark.slow
def test_a_slow_server_gets_the_run_and_is_asked_for_no_metric(shearzoo, serve, monkeypatch):
    from mlflow import MlflowClient

    server = serve("server", "--backend-store-uri", "sqlite:///server.db")
    asked = []

    class Delay(BaseHTTPRequestHandler):
        """Passes each request on to the server, and holds those about runs for a quarter of a second."""

        def forward(self):
            asked.append(self.path)
            if "mlflow-artifacts" not in self.path:
                time.sleep(0.25)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if "Transfer-Encoding" in self.headers:  # an empty file comes as one last chunk
                body = self.rfile.read(len(b"0\r\n\r\n"))
            connection = http.client.HTTPConnection(server.removeprefix("http://"))
            connection.request(self.command, self.path, body, dict(self.headers))
            answer = connection.getresponse()
            self.send_response(answer.status)
            self.end_headers()
            self.wfile.write(answer.read())
            connection.close()

        do_GET = do_POST = do_PUT = do_PATCH = forward

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Delay) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{proxy.server_port}")
        errors = shearzoo("train", "sfrc_aci544:scale", "sfrc_beams_42")[2]
        proxy.shutdown()
    assert "Logged run" in errors
    run_id = errors.partition("Logged run ")[2].partition(".")[0]
    assert MlflowClient(server).get_run(run_id).info.status == "FINISHED"
    assert not [path for path in asked if "get-history" in path]
