"""The manual's examples run, its links lead somewhere, and its generated pages are fresh."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import zoo
from zoo.registry import PRETRAINED
from zoo.reporting.cards import model_card

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.mark.causes("RangeWarning")
@pages_with("python")
def test_python_examples(page, capsys):
    Path("example.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    runpy.run_path("example.py")
    assert re.search(r"\d\.\d", capsys.readouterr().out)


@pytest.mark.slow
@pages_with("console")
def test_command_examples(page, shearzoo):
    shutil.copy(ROOT / "tests" / "tables" / "samples" / "clean.csv", "beams.csv")
    for line in "".join(blocks(page, "console")).splitlines():
        status, _, errors = shearzoo(*shlex.split(line.removeprefix("$ shearzoo ")))
        assert status == 0, line
        assert "failed" not in errors, line


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["Gandomi", "Chetchotisak", "Beheshti", "Singh", "Ahmadi"])
def test_the_readmes_command_for_each_paper(paper, shearzoo, request):
    line = re.search(rf"^\| {paper} .*`shearzoo (.*)` \|$", PAGES[0].read_text(encoding="utf-8"), re.MULTILINE)[1]
    if "deep_beams_968" in line:
        request.getfixturevalue("public_data")
    status, printed, _ = shearzoo(*line.split(), "--no-track")
    assert status == 0
    assert "Held out" in printed
    assert not re.search("FAILED|Skipped", printed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_catalogue_is_fresh(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT), *sys.path])
    from training.catalogue_page import catalogue

    assert (ROOT / "docs" / "catalogue.md").read_text(encoding="utf-8") == catalogue(), "run: make docs ARGS=catalogue"


@pytest.mark.parametrize("name", PRETRAINED)
def test_model_cards_are_fresh(name):
    assert model_card(name) in (ROOT / "models" / f"{name}.md").read_text(encoding="utf-8")


def test_every_public_name_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in (*zoo.__all__, *zoo.plots.__all__) if name not in manual] == []


@pytest.mark.slow
def test_one_study_takes_the_corbels_to_a_paper(shearzoo, public_folder, program, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(ROOT), *sys.path])
    from training.transcripts import write_tutorial_files

    write_tutorial_files(Path(), public_folder)
    for line in re.findall(
        r"^\$ shearzoo (.*)", (ROOT / "docs" / "own-kind.md").read_text(encoding="utf-8"), re.MULTILINE
    ):
        assert shearzoo(*shlex.split(line))[0] == 0, line
    board = pd.read_csv("results/leaderboard.csv")
    assert set(board["model"][~board["failed"]]) == {"proposed:coefficients", "aci318", "leung", "random_forest"}
    Path("paper.tex").write_text(blocks(ROOT / "docs" / "report.md", "latex")[0])
    assert subprocess.run([program("pdflatex"), "paper"], input=b"", capture_output=True).returncode == 0
    assert "Overfull" not in Path("paper.log").read_text(errors="replace")
