"""A project's folder that is moved or copied, or that lies on a network share."""

import nturl2path
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest
from sqlalchemy import make_url

from zoo.tracking.database import location, sqlite_uri
from zoo.tracking.runs import TrackedRun
from zoo.tracking.store import mlflow_defaults, open_experiment, tracking_uri
from zoo.tracking.writer import log_run

OLD_RUN = "8e61b855b75e4e59a6230a53f4a5a5a4"


def first_release(folder, where):
    """Fill a folder as the first release did, when the folder's address was ``where``."""
    (artifacts := folder / "mlartifacts" / OLD_RUN / "artifacts").mkdir(parents=True)
    (artifacts / "note.txt").write_text("old")
    dump = (Path(__file__).parent / "fixtures" / "tracking_1.sql").read_text(encoding="utf-8")
    with closing(sqlite3.connect(folder / "mlflow.db")) as database:
        database.executescript("pragma synchronous = off;" + dump.replace("FOLDER", where))


def note_of(run_id):
    with mlflow_defaults(), open_experiment(tracking_uri()) as experiment:
        return Path(experiment.client.download_artifacts(run_id, "note.txt")).read_text()


def log_note():
    return log_run(lambda: TrackedRun("new", texts={"note.txt": "new"})).run_id


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("carry", [shutil.move, shutil.copytree])
def test_runs_go_with_their_folder_and_the_old_one_is_left_alone(carry, tmp_path, monkeypatch):
    old, new = tmp_path / "mlruns" / "beam tests", tmp_path / "mlartifacts" / "träger"
    first_release(old, old.as_uri())
    carry(old, new)
    before = files_in(old)
    monkeypatch.chdir(new)
    assert (note_of(log_note()), files_in(old)) == ("new", before)
    shutil.rmtree(old.parent)
    assert note_of(OLD_RUN) == "old"


@pytest.mark.parametrize("where", ["file:///C:/Users/Ann%20Lee/beams", r"\\server\share\beams"])
def test_a_folder_from_windows_opens(where):
    first_release(Path.cwd(), where)
    assert note_of(OLD_RUN) == "old"


def test_a_database_that_moves_alone_keeps_the_old_files_and_puts_new_ones_beside_it(tmp_path):
    first_release(tmp_path / "old", (tmp_path / "old").as_uri())
    shutil.move("old/mlflow.db", ".")
    assert Path("mlartifacts", log_note(), "artifacts", "note.txt").exists()
    assert note_of(OLD_RUN) == "old"


@pytest.mark.parametrize(("store", "follows"), [("old/mlruns/2", True), ("big disk/mlartifacts", False)])
def test_the_users_own_experiment_follows_only_if_its_files_do(store, follows, tmp_path, monkeypatch):
    first_release(tmp_path / "old", (tmp_path / "old").as_uri())
    monkeypatch.chdir("old")
    with mlflow_defaults(), open_experiment(tracking_uri()) as experiment:
        experiment.client.create_experiment("mine", str(tmp_path / store))
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "mine")
    log_note()
    monkeypatch.chdir(shutil.copytree(tmp_path / "old", tmp_path / "new"))
    assert (tmp_path / (store.replace("old", "new") if follows else store) / log_note()).is_dir()


@pytest.mark.parametrize("folder", [r"C:\Users\Ann Lee\50% #1", r"\\server\share$\Ann Lee\50%20 #1"])
def test_mlflow_reads_the_addresses_of_a_folder_on_windows(folder, monkeypatch):
    from mlflow.utils import file_utils, uri

    folder = PureWindowsPath(folder)
    address = make_url(sqlite_uri(folder / "mlflow.db"))
    assert (address.host, PureWindowsPath(address.database)) == (None, folder / "mlflow.db")
    for module in (file_utils, uri):
        monkeypatch.setattr(module, "is_windows", lambda: True)
    monkeypatch.setattr("urllib.request.url2pathname", nturl2path.url2pathname)
    run = uri.append_to_uri_path(location(folder), "run")
    uri.is_local_uri(run)  # which raises for a file URI with a server's name
    assert PureWindowsPath(file_utils.local_file_uri_to_path(run)) == folder / "run"


@pytest.mark.parametrize("cache", ["sound", "damaged", "blocked"])
def test_a_new_database_comes_from_the_cache_and_names_no_other_folder(cache, tmp_path, monkeypatch):
    monkeypatch.setenv("SHEARZOO_CACHE", str(tmp_path / "cache"))
    for name in ("earlier", "later"):
        Path(name).mkdir()
    monkeypatch.chdir("earlier")
    log_note()
    [empty] = (tmp_path / "cache").iterdir()
    if cache == "sound":
        monkeypatch.setattr("alembic.command.upgrade", pytest.fail)
    elif cache == "damaged":
        empty.write_bytes(empty.read_bytes()[:50_000])
    else:
        monkeypatch.setenv("SHEARZOO_CACHE", str(empty))
    monkeypatch.chdir("../later")
    assert note_of(log_note()) == "new"
    with closing(sqlite3.connect("mlflow.db")) as database:
        assert "earlier" not in "".join(database.iterdump())
        assert database.execute("select name from experiments order by 1").fetchall() == [("Default",), ("shearzoo",)]
