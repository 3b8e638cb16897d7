"""--help of the program and of every command, and advice on typing an option."""

import re
import shlex

import pytest
from typer.main import get_command

from zoo.cli.main import app

COMMANDS = get_command(app).commands
PYTHON_TYPE = re.compile(r"<[a-z][\w\[\] |]*>|\b(TEXT|INTEGER|FLOAT|BOOLEAN)\b")


@pytest.fixture
def help_of(shearzoo, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")

    def read(*command):
        status, out, err = shearzoo(*command, "--help")
        assert (status, err) == (0, "")
        return out

    return read


def test_the_program_lists_every_command_with_a_whole_sentence(help_of):
    text = help_of()
    listing = text.partition("Commands:\n")[2].partition("\n\n")[0]
    entries = dict(re.findall(r"(?m)^  (\w+) +(.+(?:\n {4,}.+)*)", listing))
    assert " ".join(entries) == "check compare predict train list show export calculator reproduce ui"
    assert all(entry.endswith(".") and "..." not in entry for entry in entries.values())
    assert not PYTHON_TYPE.search(text)


@pytest.mark.parametrize("name", COMMANDS)
def test_no_python_type_is_shown(help_of, name):
    assert not PYTHON_TYPE.search(help_of(name))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_flag_shows_no_value_and_any_other_option_names_its_value(help_of, name):
    shown = dict(re.findall(r"(?m)^  (--[\w-]+)(?: / --[\w-]+)?(?: (\S+))?", help_of(name)))
    assert shown.pop("--help") == ""
    options = [each for each in COMMANDS[name].params if each.param_type_name == "option"]
    takes_value = {each.opts[0]: not each.is_flag for each in options}
    assert {flag: bool(value) for flag, value in shown.items()} == takes_value


@pytest.mark.parametrize("name", COMMANDS)
def test_every_argument_and_option_is_explained(name):
    shown = [each for each in COMMANDS[name].params if not each.hidden]
    assert [each.name for each in shown if not (each.help or "").endswith(".")] == []


@pytest.mark.parametrize(
    "usage", ["list [OPTIONS]", "show [OPTIONS] MODEL", "predict [OPTIONS] [FILE]", "train [OPTIONS] LEARNER DATA..."]
)
def test_the_usage_line_brackets_only_what_may_be_left_out(help_of, usage):
    assert help_of(usage.split()[0]).splitlines()[0] == f"Usage: shearzoo {usage}"


def test_the_options_for_reading_files_stand_together(help_of):
    general, reading = help_of("check").split("\nReading files:\n")
    assert "\n  --out FILE" in general
    assert "  --sheet NAME" in reading


@pytest.mark.parametrize(
    "name",
    COMMANDS,
)
def test_the_help_ends_with_examples_that_the_command_accepts(help_of, name):
    examples = help_of(name).partition("\nExamples:\n")[2].splitlines()
    assert examples
    for example in examples:
        program, command, *arguments = shlex.split(example)
        assert (program, command) == ("shearzoo", name)
        COMMANDS[name].make_context(name, arguments)  # raises on an unknown option or a missing argument


def test_a_value_of_set_with_an_unclear_comma_says_how_to_write_it(shearzoo):
    status, _, err = shearzoo("predict", "--set", "d=1,250")
    assert status == 2
    assert "Write 1250 or 1.25" in err
    assert "--decimal" not in err
