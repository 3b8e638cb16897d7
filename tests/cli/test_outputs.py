"""No command replaces a file that it reads or that is protected, and none leaves a traceback or its litter."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import zoo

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
