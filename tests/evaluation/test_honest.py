"""Scores that do not flatter: inferred series, inputs that hold the result, and equal terms for every model."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.linear_model import Ridge
from sklearn.metrics import adjusted_rand_score

import zoo
from zoo.datasets.series import infer_series
from zoo.reporting.wording import differences

LEAKY = Path(__file__).parents[1] / "tables" / "faults" / "custom" / "log_of_target.csv"
pytestmark = pytest.mark.causes("DataWarning")


def test_inferred_series_are_like_the_real_ones_in_any_order(beams):
    inferred = infer_series(beams.X)
    assert adjusted_rand_score(beams.groups, inferred) > 0.5
    assert np.bincount(inferred).max() <= len(inferred) / 3
    order = np.random.default_rng(0).permutation(len(inferred))
    np.testing.assert_array_equal(infer_series(beams.X.iloc[order, ::-1]), inferred[order])


@pytest.mark.parametrize("levels", [4, 40, 10**9])
def test_independent_rows_have_no_series(levels):
    assert infer_series(pd.DataFrame(np.random.default_rng(0).integers(1, levels, (300, 5)))) is None


def test_more_tests_than_a_batch_are_all_grouped(monkeypatch):
    monkeypatch.setattr("zoo.datasets.series._BATCH", 150)
    random, series = np.random.default_rng(0), np.repeat(np.arange(40), 10)
    inputs = pd.DataFrame(random.uniform(1, 9, (40, 4))[series]).assign(own=random.uniform(1, 9, 400))
    assert adjusted_rand_score(series, infer_series(inputs.rename(columns=str))) > 0.6


def test_inferred_series_say_so_and_ignore_the_target(beams):
    frame = beams.frame.drop(columns="series")
    result = zoo.compare(frame, ["power_law"], series="auto", out="out", track=False)
    for text in (
        repr(result),
        *(Path("out", name).read_text() for name in ("report.html", "leaderboard.tex", "method.tex")),
    ):
        assert "model-labelled" in text
    other = zoo.read_table(frame.assign(v=beams.y[::-1].to_numpy()), series="auto")
    assert pd.read_csv("out/predictions.csv")["series"][: len(frame)].tolist() == other["series"].tolist()


def test_a_column_headed_auto_wins(beams):
    frame = beams.frame.rename(columns={"series": "auto"})
    assert zoo.read_table(frame, series="auto")["series"].tolist() == beams.groups.tolist()


def test_without_series_no_model_wins_and_the_first_finding_measures_why(beams):
    result = zoo.compare(beams.frame.rename(columns={"series": "Lab"}), ["power_law", "deep_zsutty1971"], track=False)
    assert set(result.leaderboard["split"]) == {"random"}
    assert result.leaderboard["worse_than_leader"].isna().all()
    assert "power_law" not in differences(result)
    text = result.findings["table"][0].text
    assert text.index("--series Lab") < text.index("--series auto")


def test_train_infers_series_unasked(beams, shearzoo):
    beams.frame.drop(columns="series").to_csv("beams.csv", index=False)
    status, output, _ = shearzoo("train", "power_law", "beams.csv", "--out", "m.json", "--no-track")
    assert status == 0
    assert "inferred" in output
    assert "inferred" in str(zoo.load("m.json").about_["scores"]["series"])


def test_a_function_of_the_target_is_found_left_out_and_put_first_if_insisted_on():
    [finding] = [each for each in zoo.check(LEAKY, target="Vu").findings if each.kind == "leak"]
    [name] = finding.columns
    assert "Vu" in name
    assert name not in zoo.compare(LEAKY, ["power_law"], target="Vu", track=False).data.X
    zoo.compare(LEAKY, ["power_law"], target="Vu", features=["all", name], out="out", track=False)
    assert f"{name} seems to be calculated" in Path("out/report.html").read_text().partition("<h2>")[0]


def test_another_librarys_model_gets_our_inputs_if_it_can_take_them(beams):
    narrow = HistGradientBoostingRegressor(monotonic_cst=[0] * 5, max_iter=5)
    result = zoo.compare(beams, {"ours": "power_law", "ridge": Ridge(), "narrow": narrow}, splits="series", track=False)
    inputs = result.leaderboard.set_index("model")["inputs"].str.split()
    assert inputs["ridge"] == inputs["ours"]
    assert len(inputs["narrow"]) == 5
    assert "narrow had fewer inputs" in repr(result)


def test_the_gaps_interval_and_the_verdict_agree():
    board = zoo.compare(
        "slender_beams_393", ["power_law", "slender_aci318_08", "slender_zsutty1971"], track=False
    ).leaderboard
    judged = board.dropna(subset="worse_than_leader")
    assert judged["worse_than_leader"].any()
    assert judged["worse_than_leader"].tolist() == (judged["gap_low"] > 0).tolist()
