"""Suggested commands, as the shells read them."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from zoo.utils.shell import command_line, pastes, quoted

EVERYWHERE = {
    "--unit": "--unit",
    "a_d,fc": "a_d,fc",
    ",": '","',
    "": '""',
    "@home": '"@home"',
    "f'c (MPa)=fc": '''"f'c (MPa)=fc"''',
    "h=1.1*d": '"h=1.1*d"',
    "d > 100 & a^2": '"d > 100 & a^2"',
    "ρl=rho_l": '"ρl=rho_l"',
    r"C:\tests\a.xlsx": r'"C:\tests\a.xlsx"',
}
# Each of these needs other quotes in some shell. With it stands what PowerShell reads as that word.
NOT_EVERYWHERE = {
    "f`c": "'f`c'",
    "Ann's $": "'Ann''s $'",
    "rho (%)": '"rho (%)"',
    "no!": '"no!"',
    "“V”": "'“V”'",
    r"\\server\share": r'"\\server\share"',
}


@pytest.mark.parametrize(("word", "expected"), EVERYWHERE.items())
def test_an_ordinary_word_is_bare_or_in_double_quotes_on_every_system(word, expected):
    assert pastes(word)
    assert quoted(word, "nt") == quoted(word, "posix") == expected


@pytest.mark.parametrize(("word", "expected"), NOT_EVERYWHERE.items())
def test_another_is_known_as_such_and_written_for_the_system(word, expected):
    assert not pastes(word)
    assert quoted(word, "nt") == expected


@pytest.mark.skipif(sys.platform == "win32", reason="needs bash")
def test_bash_reads_each_word_back(program):
    words = [*EVERYWHERE, *NOT_EVERYWHERE, '6"', "folder\\", "two\nlines"]
    line = command_line([sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))", *words])
    assert json.loads(subprocess.check_output([program("bash"), "-c", line])) == words


@pytest.mark.parametrize("header", ["V$test", "V`test", "Vtest%max"])
def test_a_header_that_no_quotes_suit_is_suggested_by_its_letter(shearzoo, header):
    walls = pd.read_csv(Path(__file__).parents[1] / "tables" / "faults" / "custom" / "walls.csv")
    [target] = [name for name in walls if name.startswith("Vu")]
    walls.rename(columns={target: f"{header} (kN)"}).to_csv("my walls.csv", index=False)
    command = shearzoo("train", "power_law", "my walls.csv", "--no-track")[2].splitlines()[-1]
    key = f"column {chr(ord('A') + list(walls).index(target))}"
    assert f'"my walls.csv" --no-track --target "{key}"' in command
    assert shearzoo("train", "power_law", "my walls.csv", "--no-track", "--target", key)[0] == 0


def test_so_is_the_header_of_a_familys_column(shearzoo, beams):
    beams.frame[["b", "d", "a_d", "fc", "rho_l", "v"]].assign(**{"f`c": beams.frame.fc + 1}).to_csv(
        "t.csv", index=False
    )
    errors = shearzoo("check", "t.csv")[2]
    assert '--column "G=' in errors
    assert "f`c=" not in errors
