"""The commands say little, lose no caution, and say the rest with --verbose."""

from pathlib import Path

import numpy as np
import pytest

QUICK = ("--no-track", "--jobs", "1")


@pytest.fixture
def table(beams):
    frame = beams.frame[["series", "b", "d", "a_d", "fc", "rho_l", "rho_v", "rho_h", "v"]]
    frame.assign(d=frame.d / 10, Lab="x").rename(columns={"d": "d (cm)", "b": "bw"}).to_csv("t.csv", index=False)
    return frame


@pytest.mark.slow
def test_the_default_comparison_is_short_and_its_report_keeps_the_rest(shearzoo):
    _, printed, errors = shearzoo("compare", *QUICK)
    lines = [line for line in (printed + errors).splitlines() if "━" not in line]
    assert len(lines) <= 25
    assert len(" ".join(lines).split()) <= 280
    page = Path("results/report.html").read_text(encoding="utf-8")
    assert [words for words in ("deep_kong", "no overall depths") if words in printed or words not in page] == []


def test_reading_lists_what_was_decided_and_sums_up_the_rest(shearzoo, table):
    errors = shearzoo("compare", "t.csv", "--models", "deep_jsce", *QUICK)[2]
    assert "bw -> b" in errors
    assert "cm to mm" in errors
    assert "fc (MPa)" in errors
    assert "fc -> fc" not in errors
    assert "fc -> fc" in shearzoo("compare", "t.csv", "--models", "deep_jsce", "--verbose", *QUICK)[2]


def test_verbose_adds_the_other_measures_and_the_minor_notes(shearzoo):
    short, full = (shearzoo("compare", "--models", "power_law", *QUICK, *more)[1] for more in ([], ["--verbose"]))
    for words in ("MAPE", "no overall depths"):
        assert (words in short, words in full) == (False, True)


def test_an_assumption_and_a_seen_model_are_said_without_verbose(shearzoo):
    printed = shearzoo("compare", "--models", "deep_gandomi2013,deep_kong", "--assume", "h=1.1*d", *QUICK)[1]
    assert "h = 1.1*d" in printed
    assert "Seen" in printed
    assert "deep_kong" in printed


def test_a_leak_stands_before_the_other_cautions(shearzoo, table):
    table.assign(ln_v=np.log(table.v)).to_csv("leaky.csv", index=False)
    flags = ("--target", "v", "--features", "fc,a_d,ln_v", "--models", "power_law")
    printed = shearzoo("compare", "leaky.csv", *flags, *QUICK)[1]
    first = printed.split("\n\n")[1].splitlines()[0]
    assert "ln_v" in first
    assert printed.count("calculated from") == 1
