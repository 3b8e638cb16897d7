import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.quantities.assumed import filled

STEEL = {"fyv": 400, "fyh": "fyv", "plate_support": "0.25*d"}


def test_only_what_is_lacking_is_filled():
    frame = pd.DataFrame({"d": [400, 800], "a": [600, 600], "fy": [500, np.nan]})
    whole, statements = filled(frame, {"plate_load": "h/11", "h": "1.1*d", "fy": 420, "a_d": 9, "d": 1})
    assert whole.drop(columns="a").to_dict("list") == (
        {"d": [400, 800], "fy": [500, 420], "h": pytest.approx([440, 880]), "plate_load": pytest.approx([40, 80])}
    )
    assert sorted(statements) == ["fy = 420 in 1 of 2 rows", "h = 1.1*d", "plate_load = h/11"]


@pytest.mark.parametrize(
    ("assume", "message"),
    [
        ({"fy": "100*v"}, "test result"),
        ({"fyw": 400}, "Unknown input 'fyw'"),
        ({"h": "0.9*d"}, "must not exceed h"),
        ({"fy": "fyv"}, "is missing fyv"),
        ({"fy": "fyv", "fyv": "fy"}, "depend on each other"),
        ({"fy": "1/0"}, "does not give a number"),
        ({"fy": "__import__('os')"}, "not allowed"),
    ],
)
def test_a_bad_assumption_is_named(assume, message, beams):
    with pytest.raises(zoo.InputError, match=message):
        zoo.compare(beams, ["power_law"], assume=assume, track=False)


def test_every_output_of_a_comparison_states_them(beams):
    result = zoo.compare(beams, ["deep_russo2005_design"], assume=STEEL, out="out", track=False)
    by_hand = zoo.create("deep_russo2005_design").predict(beams.X.assign(fyv=400, fyh=400))
    np.testing.assert_allclose(result.predictions.predicted[:214], by_hand)
    for name in ("leaderboard.csv", "predictions.csv", "breakdowns.csv", "leaderboard.tex", "report.html"):
        assert "fyv = 400" in Path("out", name).read_text(encoding="utf-8"), name
    assert "fyv" not in zoo.load_dataset("deep_beams_214").X


def test_an_assumed_size_does_not_hide_tests_that_were_seen(beams):
    table = beams.frame.drop(columns=["b", "d", "V"], errors="ignore")
    result = zoo.compare(table, ["deep_gandomi2013"], assume={"d": 999, "b": 99}, track=False)
    assert result.leaderboard.seen_rows[0] == 214


def test_the_commands_take_them(shearzoo):
    out = shearzoo("compare", "--models", "deep_kong,deep_russo2005,power_law", "--no-track")[1]
    assert '--assume "h=1.1*d"' in out
    assert "deep_beams_968" in out
    assert "Assumed" in shearzoo("train", "deep_kong:scale", "deep_beams_214", "--assume", "h=1.1*d", "--no-track")[1]
    assert "h = 1.1*d" in shearzoo("show", "deep_kong_scale.json")[1]
    Path("in.csv").write_text("a_d,fc,rho_l,rho_v,rho_h\n1,30,2,0,0\n1,,2,0,0\n")
    table = pd.read_csv(
        io.StringIO(shearzoo("predict", "in.csv", "--model", "deep_gandomi2013", "--assume", "fc=30")[1])
    )
    assert table.v_pred_MPa[0] == table.v_pred_MPa[1]
    assert table.assumed[1] == "fc = 30 in 1 of 2 rows"
    assert "fc = 36" in shearzoo("predict", "--set", "a_d=1", "--model", "sfrc_aci544", "--assume", "fc=36")[1]
