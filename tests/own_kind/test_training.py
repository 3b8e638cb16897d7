"""A custom table, from reading it to the leaderboard and the trained model."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Ridge

import zoo
from zoo.datasets.joining import combine
from zoo.datasets.sources import as_dataset
from zoo.errors import DataWarning, UnitWarning, ZooWarning
from zoo.tables.options import Options

OWN = {"target": "V", "series": "Lab", "track": False, "splits": "series"}
FLAGS = ("--target", "V", "--series", "Lab", "--no-track", "--jobs", "1")
TRUE = "3*d*sqrt(fc)*h**0.3/sqrt(a_d)"


@pytest.mark.pictures
def test_compare_takes_the_columns_as_they_are(shearzoo, walls, walls_file):
    status, output, errors = shearzoo("compare", walls_file, *FLAGS, "--models", "power_law", "--formula", TRUE)
    assert status == 0
    assert "60 rows of V (MN)" in output
    assert "taken: d, h, fc, a_d. Left out: No (row numbers), g (constant), note (text), gap (no number in 1" in output
    assert "Warning" not in errors
    rows = pd.read_csv("results/predictions.csv").query("split == 'series' and model == @TRUE")
    np.testing.assert_allclose(rows["test"], walls.V)
    np.testing.assert_allclose(rows["predicted"], 3 * walls.d * walls.fc**0.5 * walls.h**0.3 / walls.a_d**0.5)
    page = Path("results/report.html").read_text(encoding="utf-8")
    assert page.count("<img") == 9
    assert "(MN)" in page
    assert not any(unit in page.split("<img")[0] + page.split('">')[-1] for unit in ("kN", "MPa", " mm"))
    assert "d ≤ 0.2" in Path("results/breakdowns.csv").read_text(encoding="utf-8")


def test_a_frame_a_read_table_and_a_file_agree(walls, walls_file):
    frames = (walls, zoo.read_table(walls_file, target="V"), walls_file)
    boards = [zoo.compare(each, ["power_law", Ridge()], **OWN).leaderboard for each in frames]
    for board in boards[1:]:
        pd.testing.assert_frame_equal(board, boards[0])


def test_nothing_is_derived_or_assumed(walls):
    table = walls.drop(columns="a_d").assign(a=walls.a_d)
    for text in ("V = a_d", "fcu"):
        with pytest.raises(zoo.InputError, match=text.split()[-1]):
            zoo.compare(table, [], formulas=[text], **OWN)
    with pytest.raises(zoo.InputError, match="no column 'a_d'"):
        zoo.compare(table, ["power_law"], features=["a_d"], **OWN)
    with pytest.raises(zoo.InputError, match="last step must give V"):
        zoo.compare(table, [], formulas=["v = fc"], **OWN)


def test_an_estimator_knows_a_table_of_no_family(walls_file):
    frame = zoo.read_table(walls_file, target="V").assign(v=lambda rows: -rows.fc)
    X = frame[["d", "h", "fc", "a_d", "v"]]
    with warnings.catch_warnings(action="error", category=ZooWarning):
        model = zoo.create("power_law").fit(X, frame["V"])
    assert (model.formula_.glossary.label("V"), model.formula_.glossary.label("a_d")) == ("V (MN)", "a_d")
    with pytest.raises(zoo.InputError, match=r"is missing a_d\.$"):
        model.predict(pd.DataFrame({"d": [0.2], "h": 1, "fc": 5, "a": 0.4, "v": -5}))
    with pytest.raises(zoo.InputError, match="needs a family"):
        model.formula_.converted("v")
    with pytest.raises(zoo.InputError, match="needs a family"):
        zoo.create("anchored").fit(X, frame["V"])


@pytest.mark.parametrize(
    "asked",
    [
        {"models": ["anchored"]},
        {"models": ["stm_regression"]},
        {"models": ["deep_zsutty1971:scale"]},
        {"models": ["slender_leung"]},
        {"models": [zoo.Formula.parse("sqrt(fc)")]},
        {"family": "deep"},
        {"assume": {"fy": 400}},
    ],
    ids=str,
)
def test_what_needs_a_family_says_so(walls, asked):
    with pytest.raises(zoo.InputError, match="needs a family"):
        zoo.compare(walls, **OWN | asked)


def test_the_target_must_be_positive_and_is_no_feature(walls):
    with pytest.raises(zoo.InputError, match="V is not positive in row 3"):
        zoo.compare(walls.assign(V=walls.V.mask(walls.index == 3, 0)), **OWN)
    with pytest.raises(zoo.InputError, match="V holds the test result"):
        zoo.compare(walls, features=["d", "V"], **OWN)
    with pytest.raises(zoo.InputError, match="V is the test result"):
        zoo.compare(walls, formulas=["0.9*V"], **OWN)


@pytest.mark.parametrize("leaks", [["tau"], ["ratio"], ["tau", "ratio", "V_kN"]])
def test_a_feature_that_gives_the_target_away_is_doubted(walls, leaks):
    columns = {"tau": walls.V / (walls.d * walls.h), "ratio": walls.V / (4 * walls.d * walls.fc**0.4), "V_kN": walls.V}
    table = walls.assign(**{name: columns[name].round(3) for name in leaks})
    with pytest.warns(DataWarning, match="seems to be calculated from the test result V"):
        notes = as_dataset(table, options=Options(target="V")).notes
    assert sorted(note.split()[2] for note in notes) == sorted(leaks)
    assert as_dataset(walls, options=Options(target="V")).notes == ()


def test_a_true_input_of_calculated_results_is_not_doubted(walls):
    exact = walls.assign(V=3 * walls.d * walls.fc**0.5)
    assert as_dataset(exact, options=Options(target="V")).notes == ()


def test_leungs_teacher_and_a_warm_start_keep_to_the_tables_own_names(walls_file):
    frame = zoo.read_table(walls_file, target="V")
    X = frame[["d", "fc"]]  # possible values for a beam, but in the wrong units
    with warnings.catch_warnings(action="error", category=UnitWarning):
        zoo.create("leung", teacher=zoo.create("power_law"), degrees=1).fit(X, frame["V"])
        network = zoo.create("ann", max_epochs=2, warm_start=True).fit(X, frame["V"])
        assert network.fit(X, frame["V"].to_numpy()).own_kind_


def test_trends_reach_the_learners(walls):
    result = zoo.compare(walls, ["power_law", "gradient_boosting"], trends={"a_d": "+"}, **OWN)
    assert result.contenders["power_law"].unseeded.monotonic_cst == {"a_d": 1}
    assert any(note.startswith("gradient_boosting cannot be given a trend") for note in result.notes)
    for trends, message in (({"fcc": "+"}, "Did you mean fc"), ({"fc": "up"}, "never falls")):
        with pytest.raises(zoo.InputError, match=message):
            zoo.compare(walls, ["power_law"], trends=trends, **OWN)


def test_a_model_file_is_seen_on_its_own_tests_alone(shearzoo, walls, walls_file):
    assert shearzoo("train", "power_law", walls_file, *FLAGS, "--intervals", "--out", "wall.json")[0] == 0
    other = walls.assign(V=walls.V * 1.1, d=walls.d * 1.1)
    for table, rows in ((walls, 60), (other, 0), (pd.concat([walls[:20], other[20:]]), 20)):
        assert zoo.compare(table, ["wall.json"], **OWN).leaderboard.loc[0, "seen_rows"] == rows
    with pytest.raises(zoo.InputError, match="custom table"):
        zoo.compare("deep_beams_214", ["wall.json"], track=False)
    with pytest.raises(zoo.InputError, match=r"V is in kN in the table, but in MN in wall\.json"):
        zoo.compare(walls.rename(columns={"V": "V (kN)"}), ["wall.json"], **OWN)


def test_a_test_set_and_a_stack_must_have_the_same_units(walls):
    train, test = walls[:40].rename(columns={"d": "d (m)"}), walls[40:]
    own = OWN | {"splits": None}
    board = zoo.compare(train, ["power_law"], test=test, **own).leaderboard
    assert (board.loc[0, "n"], board.loc[0, "seen"]) == (20, False)
    assert zoo.compare(train, ["power_law"], test=walls[30:], **own).leaderboard.loc[0, "seen_rows"] == 10
    in_mm = test.rename(columns={"d": "d (mm)"})
    with pytest.raises(zoo.InputError, match="d is in mm"):
        zoo.compare(train, ["power_law"], test=in_mm, **own)
    parts = [as_dataset(each, options=Options(target="V")) for each in (train, test, in_mm)]
    assert list(combine(parts[:2]).X) == ["d", "h", "fc", "a_d"]
    with pytest.raises(zoo.InputError, match="d is in mm"):
        combine([parts[0], parts[2]])


def test_a_family_may_bring_columns_of_its_own(shearzoo, beams):
    table = beams.frame[["series", "b", "d", "a_d", "fc", "rho_l", "rho_v", "rho_h", "v"]]
    loss = np.random.default_rng(0).uniform(0, 10, len(table)).round(1)
    table.assign(**{"corrosion (%)": loss}).rename(columns={"series": "who"}).to_csv("corroded.csv", index=False)
    formula = "sqrt(fc)/a_d*(1 - 0.02*corrosion)"
    flags = ("--series", "who", "--features", "a_d,fc,corrosion", "--no-track", "--jobs", "1")
    assert shearzoo("compare", "corroded.csv", "--models", "power_law", "--formula", formula, *flags)[0] == 0
    rows = pd.read_csv("results/predictions.csv").query("split == 'series' and model == @formula")
    np.testing.assert_allclose(rows["predicted"], table.fc**0.5 / table.a_d * (1 - 0.02 * loss))
    assert shearzoo("train", "power_law", "corroded.csv", "corroded.csv", *flags)[0] == 0
    assert zoo.load("power_law.json").formula_.units == {"corrosion": "%"}
