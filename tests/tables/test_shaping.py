"""Derived columns, a choice of rows, classes and ready-made predictions, from the file to a trained model."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.datasets.sources import as_dataset
from zoo.errors import DataWarning
from zoo.tables.options import Options

QUICK = {"models": ["power_law"], "splits": "series", "track": False}
pytestmark = pytest.mark.causes("DataWarning")


@pytest.fixture
def slabs():
    """Calculated members: V = 0.002 b d √fc with some scatter, and half as much again for the shape T."""
    random = np.random.default_rng(0)
    frame = pd.DataFrame({"series": np.repeat(list("ABCDEF"), 10), "Shape": ["R", "T", "I"] * 20})
    frame = frame.assign(
        b=random.choice([200, 300], 60), d=random.choice([80, 150, 400], 60), fc=random.uniform(20, 60, 60)
    )
    V = 0.002 * frame.b * frame.d * frame.fc**0.5 * np.where(frame.Shape == "T", 1.5, 1) * random.lognormal(0, 0.08, 60)
    frame.assign(V=V).to_csv("slabs.csv", index=False)
    return frame.assign(V=V)


def test_a_derived_target_keeps_out_only_what_was_measured(slabs):
    derive = {"v": "1000*V/(b*d)", "half": "V/2", "area": "b*d"}
    data = zoo.compare("slabs.csv", target="v", derive=derive, **QUICK).data
    assert data.y.tolist() == pytest.approx((1000 * slabs.V / slabs.b / slabs.d).tolist())
    assert list(data.X) == ["b", "d", "fc", "area"]
    for name in ("V", "half"):
        with pytest.raises(zoo.InputError, match=f"{name} holds the test result"):
            zoo.compare("slabs.csv", target="v", derive=derive, features=["fc", name], **QUICK)


def test_a_familys_quantity_may_be_derived_and_its_rows_chosen(beams):
    frame = beams.frame.assign(steel=beams.frame.rho_l / 100).drop(columns="rho_l")
    data = zoo.compare(frame, derive={"rho_l": "100*steel"}, where="a_d < 2", **QUICK).data
    assert data.X.rho_l.tolist() == pytest.approx(beams.frame.query("a_d < 2").rho_l.tolist())
    assert len(zoo.compare("deep_beams_214", where="a_d < 2", **QUICK).data.y) == len(data.y)


def test_rows_are_chosen_after_the_series_are_filled_down_and_before_bad_cells_count(slabs):
    table = slabs.astype({"fc": object}).assign(series=slabs.series.mask(slabs.series.duplicated()))
    table.loc[1, "fc"] = "lost"
    result = zoo.compare(table, target="V", where="Shape != 'T' and not series in ['F']", out="out", **QUICK)
    assert result.data.groups.tolist() == slabs.query("Shape != 'T' and series != 'F'").series.tolist()
    assert "fc" in result.data.X
    for text in (
        repr(result),
        *(Path("out", name).read_text() for name in ("report.html", "leaderboard.csv", "method.tex")),
    ):
        assert "Left out 27 of 60 rows" in text


def test_a_row_that_the_condition_cannot_judge_is_a_bad_row(slabs):
    with pytest.raises(zoo.InputError, match="row 2: --where"):
        zoo.read_table(slabs.assign(d=slabs.d.mask(slabs.index == 2)), target="V", where="d > 100")


def test_a_condition_on_the_result_is_warned_of(slabs):
    with pytest.warns(DataWarning, match="chosen by the test result"):
        zoo.read_table(slabs, target="V", where="V > 300")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": "d > 100 and Shape = 'R'"}, r"\n  d > 100 and Shape = 'R'\n {20}\^"),
        ({"where": "__import__('os').getpid() > 0"}, r"\^"),
        ({"where": "Shape == R"}, "'R'"),
        ({"where": "d > 9999"}, "No row is left"),
        ({"derive": {"x": "2 d"}}, r"\n  2 d\n +\^"),
        ({"derive": {"d": "2*b"}}, "has it already"),
        ({"derive": {"x": "log(d - 100)"}}, "gives no number"),
    ],
)
def test_a_bad_expression_is_pointed_at(slabs, options, cause):
    with pytest.raises(zoo.InputError, match=cause):
        zoo.read_table(slabs, target="V", **options)


@pytest.fixture
def model(slabs, shearzoo):
    command = ["train", "power_law", "slabs.csv", "--target", "V", "--derive", "c=b*d", "--features", "c,fc,Shape"]
    assert shearzoo(*command, "--intervals", "--out", "m.json", "--no-track")[0] == 0
    return zoo.load("m.json")


def test_a_trained_model_asks_for_the_original_columns(model, slabs, shearzoo):
    assert set(json.loads(Path("m.json").read_text())["about"]["inputs"]) == {"b", "d", "fc", "Shape"}
    member = {"b": 200, "d": 150, "fc": 36}
    assert model.predict(member | {"Shape": "T"})[0] == pytest.approx(540, rel=0.06)
    assert model.predict(member | {"Shape": "R"})[0] == pytest.approx(360, rel=0.06)
    slabs[["Shape", "b", "d", "fc"]][1:2].to_csv("new.csv", index=False)
    output = shearzoo("predict", "new.csv", "--model", "m.json")[1]
    assert pd.read_csv(io.StringIO(output))["V_pred"][0] == pytest.approx(model.predict(slabs)[1])
    assert shearzoo("predict", "--model", "m.json", "--set", "b=200", "d=150", "fc=36", "Shape=T")[0] == 0
    assert "3 for T" in shearzoo("export", "m.json", "--to", "python")[1]


@pytest.mark.pictures
def test_such_a_model_can_be_compared_and_drawn(model):
    result = zoo.compare("slabs.csv", ["m.json"], target="V", out="out", splits="series", track=False)
    assert result.leaderboard["mean"][0] == pytest.approx(1, abs=0.02)


def test_a_level_that_was_never_seen_names_the_known_ones(model):
    with pytest.raises(zoo.InputError, match=r"'box'.*I, R, T"):
        model.predict({"b": 200, "d": 150, "fc": 36, "Shape": "box"})


def test_a_numeric_code_is_a_category_only_if_the_user_says_so(slabs):
    coded = slabs.assign(mode=slabs.Shape.map({"R": 1, "T": 2, "I": 5}))
    with pytest.warns(DataWarning, match="mode looks like a code.*--category mode"):
        as_dataset(coded, options=Options(target="V"))
    assert list(as_dataset(coded, options=Options(target="V", categories=["mode"])).X)[-2:] == ["mode_2", "mode_5"]


def test_a_year_is_doubted_and_a_gap_is_priced(slabs):
    table = slabs.assign(Year=1991 + slabs.index // 10, fc=slabs.fc.mask(slabs.index < 2))
    with pytest.warns(DataWarning, match="Year looks like a year"):
        choice = as_dataset(table, options=Options(target="V")).feature_choice
    assert "2 rows" in choice
    assert "--features all,fc --skip-bad-rows" in choice


def test_ready_made_predictions_are_ranked_on_shared_rows(slabs):
    table = slabs.assign(code=(slabs.V / 1.25).mask(slabs.index < 5))
    result = zoo.compare(table, target="V", predicted="code", **QUICK)
    board = result.leaderboard.set_index("model")
    assert board.loc["code", "mean"] == pytest.approx(1.25)
    assert (board["n"].tolist(), board["invalid"].tolist()) == ([55, 55], [0, 0])
    assert "code" not in result.data.X


def test_a_familys_ready_made_predictions_may_be_forces(beams):
    frame = beams.frame.assign(**{"code (kips)": beams.y * beams.X.b * beams.X.d / 4448.222 / 1.25})
    board = zoo.compare(frame, predicted=["code"], **QUICK).leaderboard.set_index("model")
    assert board.loc["code", "mean"] == pytest.approx(1.25)


def test_a_study_repeats_all_of_it(slabs):
    slabs.assign(code=slabs.V / 1.25).to_csv("slabs.csv", index=False)
    options = {"derive": {"area": "b*d"}, "where": "d > 100", "categories": ["Shape"], "predicted": ["code"]}
    first = zoo.compare("slabs.csv", target="V", out="out", **options, **QUICK)
    pd.testing.assert_frame_equal(zoo.compare("out/study.toml", track=False).leaderboard, first.leaderboard)


PERIMETER = "u0=where(abs(Flache/c1**2 - pi/4) < 0.001, pi*c1, 2*(c1 + Flache/c1))"
PUBLISHED = {
    "punching": ["siburg/Daten_Siburg.xlsx", "--series", "Forscher", "--column", "fcm,cyl=fc", "--derive", PERIMETER],
    "frp_beams": ["custom/frp_beams.xls", "--series", "Reference", "--column", "Vexp=V", "--where", "Shape == 'R'"],
    "walls": ["custom/walls.xlsx", "--series", "Paper No"],
    "connectors": ["custom/connectors.xlsx", "--series", "Ref."],
    "corbels": ["custom/corbels.xlsx", "--sheet", "RCCs", "--series", "auto"],
    "corroded_beams": [
        *(
            "custom/corroded_beams.csv",
            "--series",
            "auto",
            "--column",
            "Bottom Cover=cover",
            "--column",
            "Shear Span=a",
        ),
        *("--column", "Tension Ratio=rho_t", "--column", "Comp Ratio=rho_c", "--column", "Mass Loss=mass_loss"),
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", PUBLISHED)
def test_one_command_takes_a_published_file_to_its_clean_table(name, public_folder, shearzoo):
    clean = pd.read_csv(public_folder / "custom" / "clean" / f"{name}.csv").drop(columns="series")
    file, *options = PUBLISHED[name]
    options += ["--target", clean.columns[-1], "--features", ",".join(clean.columns[:-1]), "--skip-bad-rows"]
    status, _, errors = shearzoo("compare", public_folder / file, *options, "--models", "power_law", "--no-track")
    assert status == 0, errors
    data = zoo.compare("results/study.toml", track=False).data
    np.testing.assert_allclose(data.frame[clean.columns].to_numpy(float), clean, rtol=1e-6)
