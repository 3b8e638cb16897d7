"""The benchmarks' runner writes sections to the page, and only prints the targets."""

import importlib
import math
from pathlib import Path

import pytest

PAGE = "# Benchmarks\n\n<!-- broken -->\nold\n<!-- end -->\n\n<!-- speed -->\nold\n<!-- end -->\n"


@pytest.fixture
def section(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    return importlib.import_module("training.benchmarks.section")


@pytest.fixture
def runner(section, monkeypatch):
    """The runner, with two small benchmarks and a page in the test's own folder."""
    targets = [section.Target("seconds", 3.0, at_most=5), section.Target("gain", 1.5, at_least=2)]
    benchmarks = {"broken": lambda: 1 / 0, "speed": lambda: section.Section("## Speed\n\nIt took 3 s.", targets)}
    module = importlib.import_module("training.benchmarks.__main__")
    monkeypatch.setattr(module, "BENCHMARKS", benchmarks)
    monkeypatch.setattr("training.pages.DOCS", Path.cwd())
    Path("benchmarks.md").write_text(PAGE, encoding="utf-8")
    return module


@pytest.mark.parametrize(
    ("measured", "met"), [(0.9, False), (0.92, True), (1.12, True), (1.13, False), (math.nan, False)]
)
def test_a_target_includes_its_limits(section, measured, met):
    assert section.Target("mean", measured, at_least=0.92, at_most=1.12).met is met


def test_targets_are_printed_and_stay_off_the_page(runner, capsys):
    runner.main(["speed"])
    printed, page = capsys.readouterr().out, Path("benchmarks.md").read_text(encoding="utf-8")
    assert "met     seconds: 3 (target: at most 5) [speed]" in printed
    assert "MISSED  gain: 1.5 (target: at least 2) [speed]" in printed
    assert "It took 3 s.\n\n`make benchmarks ARGS=speed`" in page
    assert "target" not in page


def test_a_failure_keeps_its_section_and_stops_no_other(runner, capsys):
    with pytest.raises(SystemExit, match=r"failed.*: broken$"):
        runner.main([])
    page = Path("benchmarks.md").read_text(encoding="utf-8")
    assert "<!-- broken -->\nold\n" in page
    assert "It took 3 s." in page
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_a_wrong_name_is_refused_before_anything_runs(runner):
    with pytest.raises(SystemExit, match="No benchmark is called sped"):
        runner.main(["speed", "sped"])
    assert Path("benchmarks.md").read_text(encoding="utf-8") == PAGE
