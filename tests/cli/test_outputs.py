"""No command replaces a file that it reads or that is protected, and none leaves a traceback or its litter."""

import io
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import zoo
from zoo.cli.main import main

WALLS = Path(__file__).parents[1] / "tables" / "faults" / "custom" / "walls.csv"
COMMAND = [sys.executable, "-m", "zoo"]
CUSTOM = ["--target", "Vu", "--no-track"]


@pytest.fixture
def files():
    zoo.save(zoo.create("deep_leung"), "m.json")
    Path("r").mkdir()
    for name in ("r/predictions.csv", "tests.csv", "locked.json"):
        shutil.copyfile(WALLS, name)
    Path("locked.json").chmod(0o444)
    Path("link.py").symlink_to("m.json")
    return {path: path.read_bytes() for path in Path().rglob("*.*")}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["export", "m.json", "--to", "python", "--out", "m.json"], "reads"),
        (["export", "m.json", "--to", "python", "--out", "link.py"], "reads"),
        (["export", "m.json", "--to", "python", "--out", "tests.csv"], "table's"),
        (["compare", "r/predictions.csv", "--out", "r", *CUSTOM], "reads"),
        (["compare", WALLS, "--test", "r/predictions.csv", "--out", "r", *CUSTOM], "reads"),
        (["train", "m.json:scale", "deep_beams_214", "--out", "m.json"], "reads"),
        (["train", "power_law", WALLS, "--out", "tests.csv", *CUSTOM], "table's"),
        (["train", "power_law", WALLS, "--out", "locked.json", *CUSTOM], "protected"),
        (["export", "deep_leung", "--to", "latex", "--out", "locked.json"], "protected"),
    ],
)
def test_the_users_files_stay(shearzoo, files, command, cause):
    status, _, errors = shearzoo(*command)
    assert status == 2
    assert cause in errors
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == files


def test_two_values_for_one_option_are_refused(shearzoo):
    status, _, errors = shearzoo("train", "power_law", WALLS, "--target", "Vu", "--target=fc")
    assert status == 2
    assert "--target is given twice, as Vu and as fc" in errors


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        (["compare", "deep_beams_214", "--models", "deep_jsce", "--no-track", "--unit", "d=in"], "--unit"),
        (["check", "deep_beams_75", "--series", "Lab"], "--series"),
        (["check", WALLS, "--target", "Vu", "--sheet", "Final"], "--sheet"),
        (["export", "deep_leung", "--to", "python", "--set", "d=500"], "--set"),
    ],
)
def test_an_option_that_has_no_effect_is_warned_of(shearzoo, command, flag):
    status, _, errors = shearzoo(*command)
    assert status != 2
    assert f"{flag} has no effect" in errors


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (r'data = "C:\tests\a.xlsx"', "backslash"),
        (r'data = "C:\tests\beams.xlsx"', "backslash"),
        (
            'data = "deep_beams_214"\n[[models]]\nname = "power_law"\nparams = { features = 3 }',
            "features must be a list",
        ),
    ],
)
def test_a_slip_in_a_study_is_explained(shearzoo, lines, cause):
    Path("study.toml").write_text(lines)
    status, _, errors = shearzoo("compare", "study.toml", "--no-track")
    assert status == 2
    assert cause in errors


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_gets_one_message():
    with Path("/dev/full").open("w") as full:
        ended = subprocess.run([*COMMAND, "show", "deep_leung"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert ended.returncode == 2
    assert len(ended.stderr.splitlines()) == 1


# The command, which sends itself a signal while SQLite runs the statement that begins with some words.
SIGNALLED = """
import signal, sys
from sqlalchemy import Engine, event
from zoo.cli.main import main

def send(connection, cursor, statement, *_):
    if statement.startswith(sys.argv[2]) and not sent:
        sent.append(cursor)
        signal.raise_signal(getattr(signal, sys.argv[1]))

sent = []
signal.signal(signal.SIGINT, signal.default_int_handler)
event.listen(Engine, "after_cursor_execute", send)
main(["compare", "sfrc_beams_42", "--models", "sfrc_aci544"])
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("signal", "statement", "expected"),
    [
        ("SIGTERM", "INSERT INTO runs", ["KILLED"]),
        ("SIGTERM", "INSERT INTO metrics", ["KILLED", "KILLED"]),
        ("SIGINT", "UPDATE runs", ["FINISHED", "KILLED"]),
    ],
)
def test_a_comparison_that_is_terminated_leaves_no_run_open(signal, statement, expected):
    ended = subprocess.run([sys.executable, "-c", SIGNALLED, signal, statement], capture_output=True, text=True)
    assert (ended.returncode, "Traceback" in ended.stderr) == (130, False)
    with closing(sqlite3.connect("mlflow.db")) as database:
        assert sorted(status for (status,) in database.execute("select status from runs")) == expected


@pytest.mark.parametrize(
    ("command", "name", "kept"),
    [
        (["predict", "beams.csv", "--model", "deep_jsce"], "out.xlsx", "out_3.xlsx"),
        (["train", "power_law", WALLS, *CUSTOM], "out.json", "out_2.json"),
    ],
)
def test_a_file_that_is_open_in_excel_stays_and_the_results_get_another_name(
    shearzoo, beams, monkeypatch, command, name, kept
):
    def refuse(source, target):
        raise PermissionError(13, "The process cannot access the file because it is being used by another process")

    beams.X.to_csv("beams.csv", index=False)
    for each in (name, "out_2.xlsx"):
        Path(each).write_text("old")
    monkeypatch.setattr("os.replace", refuse)
    status, _, errors = shearzoo(*command, "--out", name)
    assert (status, "Excel" in errors, kept in errors) == (2, True, True)
    assert {path.name for path in Path().iterdir()} == {"beams.csv", name, "out_2.xlsx", kept}
    assert Path(name).read_text() == Path("out_2.xlsx").read_text() == "old"
    assert len(pd.read_excel(kept)) == 214 if kept.endswith("xlsx") else zoo.load(kept).formula_.output == "Vu"


class Console(io.BytesIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "encoding", "line"), [(Console, "cp1252", "rho ä sqrt \\u6881"), (io.BytesIO, "utf-8", "ρ ä √ 梁")]
)
def test_a_console_in_cp1252_gets_signs_spelt_out_and_a_file_gets_them_whole(monkeypatch, stream, encoding, line):
    monkeypatch.setattr("sys.stderr", io.TextIOWrapper(written := stream(), encoding="cp1252"))
    with pytest.raises(SystemExit):
        main(["check", "ρ ä √ 梁.csv"])
    sys.stderr.flush()
    assert line in written.getvalue().decode(encoding)


def test_ui_names_another_port_if_its_own_is_busy(shearzoo):
    Path("mlflow.db").touch()
    with socket.create_server(("127.0.0.1", 0)) as busy:
        status, _, errors = shearzoo("ui", "--port", port := busy.getsockname()[1])
    assert (status, str(port) in errors) == (2, True)
    assert int(errors.rpartition("shearzoo ui --port ")[2]) != port


def test_an_older_python_is_named():
    code = "import sys; sys.version_info = (3, 9, 1); import zoo"
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert re.search(r"ImportError: .*3\.11.*3\.9", ended.stderr)
