"""Real MLflow, on loopback."""

import contextlib
import getpass
import json
import logging
import os
import socket
import sqlite3
import subprocess
import sys
import urllib.request
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pandas as pd
import psutil
import pytest

import zoo
from zoo.errors import TrackingWarning
from zoo.tracking.runs import TrackedRun
from zoo.tracking.store import mlflow_defaults, open_experiment, tracking_uri
from zoo.tracking.writer import log_run

MODELS = ["deep_gandomi2013", "power_law"]


def all_runs():
    with mlflow_defaults(), open_experiment(tracking_uri()) as experiment:
        return experiment.client, experiment.client.search_runs([experiment.id])


def check_logged(result):
    client, runs = all_runs()
    children = {run.info.run_name: run for run in runs if run.data.tags.get("mlflow.parentRunId") == result.run_id}
    assert set(children) == set(MODELS)
    run = children["deep_gandomi2013"]
    assert (run.info.status, run.data.tags["seen"], run.data.params["seed"]) == ("FINISHED", "True", "0")
    assert run.data.metrics["seen_series_cov"] == pytest.approx(0.146, abs=0.001)
    assert "series_cov" not in run.data.metrics
    assert run.data.params["data_sha256"] == result.data.sha256
    assert (run.info.user_id, run.data.tags["mlflow.source.name"]) == (getpass.getuser(), sys.argv[0])
    [table] = client.get_run(run.info.run_id).inputs.dataset_inputs
    assert (table.dataset.name, json.loads(table.dataset.profile)["num_rows"]) == ("deep_beams_214", 214)
    assert "version.scikit-learn" in run.data.params
    assert sum(metric.value for metric in client.get_metric_history(run.info.run_id, "seen_series_fold_n")) == 214
    assert len(pd.read_csv(client.download_artifacts(run.info.run_id, "predictions.csv", "."))) == 2 * 214
    assert {file.path for file in client.list_artifacts(result.run_id)} == {
        "leaderboard.csv",
        "report.html",
        "study.toml",
    }


def test_a_database_of_the_first_release_takes_new_runs():
    with contextlib.closing(sqlite3.connect("mlflow.db")) as database:
        dump = (Path(__file__).parent / "fixtures" / "tracking_1.sql").read_text(encoding="utf-8")
        database.executescript(dump.replace("FOLDER", Path.cwd().as_uri()))
    check_logged(zoo.compare(models=MODELS))
    old = next(run for run in all_runs()[1] if run.info.run_name == "sfrc_aci544")
    assert old.data.metrics["series_mean"] == pytest.approx(0.822, abs=0.001)


@pytest.mark.slow
def test_two_runs_at_once_in_a_new_folder_both_finish():
    command = [sys.executable, "-m", "zoo", "compare", "--models"]
    processes = [subprocess.Popen([*command, name], stderr=subprocess.PIPE, text=True) for name in MODELS]
    for process in processes:
        assert "Logged run" in process.communicate(timeout=200)[1]
    assert [run.info.status for run in all_runs()[1]] == ["FINISHED"] * 4
    assert set(pd.read_csv("results/leaderboard.csv").model) == set(pd.read_csv("results/predictions.csv").model)


def test_results_are_written_when_tracking_fails():
    Path("mlflow.db").write_text("not a database, and not to be lost")
    with pytest.warns(TrackingWarning, match="Tracking in MLflow failed"):
        result = zoo.compare(models=MODELS, out="out")
    assert result.run_id is None
    assert len(pd.read_csv("out/leaderboard.csv")) == 4
    assert Path("mlflow.db").read_text() == "not a database, and not to be lost"


def test_a_model_logged_by_the_first_release_still_loads():
    import mlflow

    model = mlflow.pyfunc.load_model(str(Path(__file__).parent / "fixtures" / "logged_model_1"))
    predicted = model.predict(zoo.load_dataset("sfrc_beams_42").X[:2])
    np.testing.assert_allclose(predicted, [1.6369598254633884, 1.7534425874604402])  # as that release gave them


def python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.causes("InvalidResultWarning", "RangeWarning")
@pytest.mark.slow
def test_a_real_server_and_a_served_model(shearzoo, monkeypatch, serve):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", serve("server", "--backend-store-uri", "sqlite:///server.db"))
    check_logged(zoo.compare(models=MODELS))
    assert not Path("mlflow.db").exists()

    flags = ["--intervals", "--out", "model.json", "--register", "beams"]
    assert shearzoo("train", "deep_gandomi2013:scale", "deep_beams_214", *flags)[0] == 0
    address = serve("models", "serve", "--model-uri", "models:/beams/1", "--env-manager", "local")

    def post(body):
        request = urllib.request.Request(f"{address}/invocations", json.dumps(body).encode())
        request.add_header("Content-Type", "application/json")
        with urllib.request.urlopen(request) as answer:
            return json.load(answer, parse_constant=pytest.fail)["predictions"]

    beams = pd.DataFrame({"a_d": [1, 12], "fc": 30, "rho_l": 2, "rho_v": 0, "rho_h": 0})
    expected = [pytest.approx(zoo.load("model.json").predict(beams)[0]), None]
    assert post({"dataframe_records": beams.to_dict("records")}) == expected
    assert post({"inputs": beams.to_dict("list")}) == expected
    assert post({"inputs": beams.to_dict("records")}) == expected
    assert post({"instances": beams.to_dict("records")}) == expected
    first, second = post({"inputs": beams.to_dict("list"), "params": {"details": True, "coverage": 0.8}})
    assert first["v_lower_80_MPa"] < first["v_pred_MPa"] < first["v_upper_80_MPa"]
    assert (first["in_range"], second["in_range"], second["v_pred_MPa"]) == (True, False, None)


@pytest.mark.slow
def test_an_odd_folder_and_the_printed_line_beside_an_older_store(shearzoo, monkeypatch, tmp_path):
    (folder := tmp_path / "beam%20tests, which? #1").mkdir()
    monkeypatch.chdir(folder)
    Path("mlruns/0").mkdir(parents=True)
    Path("mlruns/0/meta.yaml").write_text("name: Default\n")
    errors = shearzoo("train", "sfrc_aci544:scale", "sfrc_beams_42", "--out", "model.json")[2]
    assert [path.name for path in tmp_path.iterdir()] == [folder.name]
    assert len(all_runs()[1]) == 1
    line = errors.rpartition("Load it with: ")[2].strip()
    scale = zoo.load("model.json").formula_.coefficients["scale"]
    loading = line.replace("mlflow.pyfunc", "model = mlflow.pyfunc")
    code = f"import mlflow; {loading}; print(*model.predict({{'fc': 36, 'a_d': 1}}))"
    assert float(python(code)) == pytest.approx(3.16 * scale)


@pytest.mark.slow
def test_mlflows_own_settings_are_followed(monkeypatch, tmp_path):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "sqlite:///runs.db?timeout=30")
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "by name")
    compare = "zoo.compare('sfrc_beams_42', 'sfrc_aci544').run_id"
    code = f"""import mlflow, zoo
def where(run_id):
    run = mlflow.get_run(run_id)
    print(mlflow.get_experiment(run.info.experiment_id).name, run.data.tags.get("mlflow.parentRunId") == outer)
outer = ""
where({compare})
mlflow.set_experiment("by call")
with mlflow.start_run() as run:
    outer = run.info.run_id
    where({compare})
    print(mlflow.get_run(outer).info.status)"""
    assert python(code).splitlines() == ["by name False", "by call True", "RUNNING"]
    assert sorted(path.name for path in tmp_path.glob("*.db*") if path.suffix != ".lock") == ["runs.db"]


@pytest.mark.slow
def test_autologging_adds_no_run_and_still_logs_the_users_own_fit(monkeypatch):
    monkeypatch.setenv("MLFLOW_ENABLE_ASYNC_LOGGING", "true")
    python("""import mlflow, zoo
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline
mlflow.set_experiment("shearzoo")
mlflow.autolog(log_models=False)
data = zoo.load_dataset("deep_beams_214")
models = {"ridge": make_pipeline(Ridge()), "wrapped": zoo.IntervalRegressor(Ridge())}
zoo.compare(data, models, splits="series")
beams = data.X.assign(plate_load=100, plate_support=100, h=1.15 * data.X.d, fy=400, fyv=400, fyh=400)
zoo.create("stm_regression").fit(beams, data.y)
Ridge(alpha=7).fit(data.X, data.y)""")
    own, *ours = all_runs()[1]
    assert own.data.params["alpha"] == "7"
    assert sorted(run.info.run_name for run in ours) == ["compare deep_beams_214", "ridge", "wrapped"]


@pytest.mark.slow
def test_a_silent_server_is_given_up_after_the_results_are_printed(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://user:hunter2@127.0.0.1:{silent.getsockname()[1]}")
        command = [sys.executable, "-m", "zoo", "compare", "--models", "deep_gandomi2013"]
        output = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
    assert output.index("deep_gandomi2013") < output.index("did not answer in time")
    assert "hunter2" not in output


def test_runs_end_as_failed_or_killed_and_none_stays_running(monkeypatch):
    with pytest.warns(TrackingWarning):
        log_run(lambda: TrackedRun("refused", metrics=[("CoV (%)", 1.0, 0)]))

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("mlflow.MlflowClient.log_text", interrupt)
    with pytest.raises(KeyboardInterrupt):
        log_run(
            lambda: TrackedRun("parent", children=[TrackedRun("first"), TrackedRun("second", texts={"note.txt": ""})])
        )
    statuses = {each.info.run_name: each.info.status for each in all_runs()[1]}
    assert statuses == {"refused": "FAILED", "parent": "KILLED", "first": "FINISHED", "second": "KILLED"}


def test_a_store_that_refuses_to_close_a_run_logs_no_traceback(monkeypatch, caplog):
    def locked(*_):
        raise sqlite3.OperationalError("database is locked")

    def lock_and_interrupt(*_):
        monkeypatch.setattr("sqlalchemy.engine.default.DefaultDialect.do_commit", locked)
        raise KeyboardInterrupt

    monkeypatch.setattr("mlflow.MlflowClient.log_text", lock_and_interrupt)
    monkeypatch.setattr(logging.getLogger("mlflow"), "handlers", [caplog.handler])
    with pytest.raises(KeyboardInterrupt):
        log_run(lambda: TrackedRun("locked", texts={"note.txt": ""}))
    assert not caplog.records


@pytest.mark.slow
def test_training_leaves_mlflows_state_and_a_deleted_database_is_made_again(shearzoo):
    import mlflow

    def state():
        fluent = (mlflow.is_tracking_uri_set(), mlflow.active_run(), mlflow.last_logged_model())
        return dict(os.environ), logging.getLogger("mlflow").level, fluent

    before = state()
    assert log_run(lambda: TrackedRun("deleted"))
    Path("mlflow.db").unlink()
    assert "Logged run" in shearzoo("train", "sfrc_aci544:scale", "sfrc_beams_42")[2]
    assert state() == before
    client, [run] = all_runs()
    [model] = client.search_logged_models([run.info.experiment_id])
    assert (model.source_run_id, str(model.status)) == (run.info.run_id, "READY")
    assert "series_cov" in {metric.key for metric in model.metrics}


def test_train_refuses_two_lists_of_features(shearzoo):
    status, _, errors = shearzoo(
        "train", "leung", "sfrc_beams_42", "--param", 'features=["a_d"]', "--features", "a_d,d"
    )
    assert (status, "disagree" in errors) == (2, True)


def test_ui_hides_passwords_and_explains_a_deleted_experiment(shearzoo, monkeypatch):
    with mlflow_defaults(), open_experiment(tracking_uri()) as experiment:
        experiment.client.delete_experiment(experiment.id)
    status, _, errors = shearzoo("ui")
    assert (status, "experiments restore" in errors) == (2, True)
    for address in ("postgresql://me:hunter2@db.invalid/runs", "mysql://db.invalid/runs?password=hunter2"):
        monkeypatch.setenv("MLFLOW_TRACKING_URI", address)
        status, out, _ = shearzoo("ui")
        assert (status, "db.invalid" in out, "hunter2" in out) == (0, True, False)


def test_a_dead_sql_server_is_not_tried_again_and_again(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as closed:
        port = closed.getsockname()[1]
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"mysql+pymysql://me:hunter2@127.0.0.1:{port}/runs")
    monkeypatch.setattr("mlflow.store.db.utils.create_sqlalchemy_engine_with_retry", pytest.fail)
    with pytest.warns(TrackingWarning, match="Can't connect") as caught:
        assert log_run(lambda: TrackedRun("lost")) is None
    assert "hunter2" not in str(caught[0].message)


@pytest.mark.parametrize("setting", ["POOL_SIZE", "MAX_OVERFLOW"])
def test_a_pool_may_be_set_and_the_file_is_not_held_open(setting, monkeypatch):
    monkeypatch.setenv(f"MLFLOW_SQLALCHEMYSTORE_{setting}", "3")
    assert log_run(lambda: TrackedRun("pooled"))
    assert str(Path("mlflow.db").resolve()) not in [file.path for file in psutil.Process().open_files()]


@pytest.mark.parametrize(("uri", "profile"), [("databricks", None), ("databricks://lab", "lab")])
def test_on_databricks_the_experiment_is_in_the_users_folder(uri, profile, monkeypatch):
    client, workspace = Mock(), Mock()
    client.get_experiment_by_name.side_effect = [None, Mock()]
    workspace.return_value.current_user.me.return_value.user_name = "ann@example.org"
    monkeypatch.setattr("mlflow.MlflowClient", lambda _: client)
    monkeypatch.setattr("databricks.sdk.WorkspaceClient", workspace)
    with mlflow_defaults(), open_experiment(uri):
        assert client.create_experiment.call_args.args[:2] == ("/Users/ann@example.org/shearzoo", None)
    workspace.assert_called_once_with(profile=profile)
