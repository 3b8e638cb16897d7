"""A finished comparison is never lost, and a folder never mixes two."""

import hashlib
import os
from pathlib import Path

import pandas as pd
import pytest

import zoo
from zoo.errors import OutputWarning, TrackingWarning
from zoo.utils.files import atomic_set, write_text


def compare(data, model, **settings):
    return zoo.compare(data, [model], splits="series", out="out", **{"track": False} | settings)


def contents():
    return {path.name: path.read_bytes() for path in Path("out").iterdir() if path.is_file()}


@pytest.mark.causes("DataWarning")
@pytest.mark.pictures
def test_text_in_an_unused_column(beams):
    compare(beams.frame.assign(h=["n/a", *beams.X.d[1:] + 50]), "deep_gandomi2013")
    assert "Leaderboard" in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("broken", "warning"),
    [("reporting.plots.leaderboard", OutputWarning), ("experiments.compare.comparison_run", TrackingWarning)],
)
@pytest.mark.pictures
def test_results_survive_a_failure_after_the_folds(broken, warning, beams, monkeypatch):
    monkeypatch.setattr(f"zoo.{broken}", None)
    with pytest.warns(warning, match="results themselves are complete"):
        result = compare(beams, "deep_gandomi2013", track=warning is TrackingWarning)
    assert pd.read_csv("out/leaderboard.csv")["cov"].tolist() == pytest.approx(result.leaderboard["cov"].tolist())
    assert "deep_gandomi2013" in Path("out/report.html").read_text(encoding="utf-8")


def test_a_file_that_cannot_be_replaced_leaves_the_old_set_and_keeps_the_new(beams, monkeypatch):
    compare(beams, "deep_gandomi2013")
    before, replace = contents(), os.replace

    def refusing(source, target):
        if Path(target) == Path("out/report.html").resolve():
            raise PermissionError(13, "It is open elsewhere")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    with pytest.warns(OutputWarning, match="open elsewhere"):
        result = compare(beams, "power_law")
    assert contents() == before
    assert pd.read_csv(result.folder / "leaderboard.csv").model.tolist() == ["power_law"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
def test_saving_keeps_a_link_and_the_permissions():
    write_text("real.json", "old")
    Path("real.json").chmod(0o600)
    Path("link.json").symlink_to("real.json")
    zoo.save(zoo.create("sfrc_aci544"), "link.json")
    assert Path("link.json").is_symlink()
    assert (zoo.load("real.json").formula.name, Path("real.json").stat().st_mode & 0o777) == ("sfrc_aci544", 0o600)


def test_earlier_figures_go_but_not_a_users_own(beams):
    compare(beams, "deep_gandomi2013", figures="svg")
    Path("out/figures/ratio.svg").write_text("edited for the paper")
    Path("out/figures/photo.png").write_text("the test rig")
    with pytest.warns(OutputWarning, match="Not of this comparison.*ratio.svg"):
        compare(beams, "power_law")
    assert {path.name for path in Path("out/figures").iterdir()} == {"ratio.svg", "photo.png"}


def test_a_set_that_fails_restores_what_it_had_removed():
    write_text("kept.csv", "old")
    write_text("figure.svg", "old")
    gone = [Path("figure.svg"), Path("missing.svg")]
    with pytest.raises(zoo.InputError, match="missing"), atomic_set(["kept.csv", "new.csv"], remove=gone):
        pass
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"kept.csv": "old", "figure.svg": "old"}


@pytest.mark.skipif(os.name != "posix", reason="needs pipes with names")
def test_a_pipe_is_written_to_and_not_replaced(shearzoo):
    os.mkfifo("pipe.py")
    reader = os.open("pipe.py", os.O_RDONLY | os.O_NONBLOCK)
    assert shearzoo("export", "sfrc_aci544", "--to", "python", "--out", "pipe.py")[0] == 0
    assert b"def " in os.read(reader, 60_000)
    os.close(reader)
    assert Path("pipe.py").is_fifo()


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/fd")
def test_an_open_stream_that_leads_to_a_file_is_added_to():
    with Path("log").open("a") as log:
        print("earlier", file=log, flush=True)
        write_text(f"/dev/fd/{log.fileno()}", "later")
    assert Path("log").read_text().split() == ["earlier", "later"]


def test_a_users_own_references_and_edited_method_stay(beams):
    Path("out").mkdir()
    Path("out/references.bib").write_text("@book{mine}")
    with pytest.warns(OutputWarning, match="references.bib is your own or edited.*references.new.bib"):
        compare(beams, "deep_jsce")
    Path("out/method.tex").write_text("edited for the paper")
    with pytest.warns(OutputWarning):
        compare(beams, "deep_gandomi2013")
    assert (contents()["references.bib"], contents()["method.tex"]) == (b"@book{mine}", b"edited for the paper")
    assert b"jsce" not in contents()["references.new.bib"]
    assert b"gandomi2013" in contents()["method.new.tex"]


def test_an_earlier_learning_curve_goes(beams):
    compare(beams, "power_law", learning_curve=True)
    assert "learning_curve.csv" in contents()
    compare(beams, "power_law")
    assert "learning_curve.csv" not in contents()


def test_figures_of_an_earlier_release_go(beams):
    Path("out/figures").mkdir(parents=True)
    Path("out/figures/ratio.svg").write_text("old")
    Path("out/figures/.sha256").write_text(hashlib.sha256(b"old").hexdigest())
    compare(beams, "power_law")
    assert not Path("out/figures").exists()
