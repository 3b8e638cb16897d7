import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LinearRegression

import zoo
from zoo.registry import PRETRAINED, find_predictor, pretrained_file
from zoo.storage.codec import kinds

FIXTURES = Path(__file__).parent / "fixtures" / "format_1"
# Kinds that came with format 3.
NEWER = ["power_law"]
KINDS = [*(kind for kind in kinds() if kind not in (*NEWER, "ann_log")), "refitted", "own_formula", "pretrained"]


@pytest.mark.parametrize("kind", KINDS)
def test_format_1_still_gives_the_predictions_it_was_saved_with(kind):
    recorded = pd.read_csv(FIXTURES / "predictions.csv")
    np.testing.assert_allclose(zoo.load(FIXTURES / f"{kind}.json").predict(recorded), recorded[kind], rtol=1e-9)


@pytest.mark.causes("RangeWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_format_2_still_gives_the_predictions_it_was_saved_with(kind):
    folder = FIXTURES.with_name("format_2")
    recorded, model = pd.read_csv(folder / "predictions.csv"), zoo.load(folder / f"{kind}.json")
    np.testing.assert_allclose(model.predict(recorded), recorded[kind], rtol=1e-9)
    if kind in ("anchored", "intervals"):
        np.testing.assert_allclose(model.predict_interval(recorded)["lower"], recorded[f"{kind}_lower"], rtol=1e-9)


@pytest.mark.parametrize("kind", NEWER)
def test_format_3_still_gives_the_predictions_it_was_saved_with(kind):
    folder = FIXTURES.with_name("format_3")
    recorded, path = pd.read_csv(folder / "predictions.csv"), folder / f"{kind}.json"
    for model in (zoo.load(path), find_predictor(str(path))):
        np.testing.assert_allclose(model.predict(recorded), recorded[kind], rtol=1e-9)


@pytest.mark.parametrize("kind", ["ann_log", "ann_ensemble", "leung", "power_law"])
def test_format_4_still_gives_the_predictions_it_was_saved_with(kind):
    folder = FIXTURES.with_name("format_4")
    recorded, path = pd.read_csv(folder / "predictions.csv"), folder / f"{kind}.json"
    for model in (zoo.load(path), find_predictor(str(path))):
        np.testing.assert_allclose(model.predict(recorded), recorded[kind], rtol=1e-9)


def test_a_file_describes_its_model(beams):
    zoo.save(zoo.create("ann", random_state=0).fit(beams.X[["fc", "a_d"]], beams.y), "model.json")
    about = json.loads(Path("model.json").read_text())["about"]
    assert (about["inputs"], about["unit"], about["range"]["fc"]) == ({"fc": "MPa", "a_d": ""}, "MPa", [13.8, 73.6])
    assert len(about["data"]["sha256"]) == 64
    assert about["versions"]["shearzoo"] == zoo.__version__


def test_scores_outlive_saving_but_not_refitting(beams):
    model = zoo.load(FIXTURES / "ann.json")
    zoo.save(model, "same.json")
    zoo.save(model.fit(beams.X, beams.y), "changed.json")
    assert zoo.load("same.json").about_["scores"]
    assert not zoo.load("changed.json").about_["scores"]


def test_intervals_and_a_foreign_teacher_round_trip(beams):
    model = zoo.IntervalRegressor(zoo.create("leung", teacher=LinearRegression(), degrees=1), folds=3)
    zoo.save(model.fit(beams.X, beams.y, beams.groups), "model.json")
    pd.testing.assert_frame_equal(zoo.load("model.json").predict_interval(beams.X), model.predict_interval(beams.X))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: "", "truncated"),
        (lambda text: '{"weights": [1, 2]}', "not a shearzoo model"),
        (lambda text: "b,d\n1,2", "not a shearzoo model"),
        (lambda text: "[" * 100_000, "not a shearzoo model"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 99'), "newer.*Upgrade"),
        (lambda text: text.replace('"c3": 25', '"c3": 52'), "checksum"),
        (lambda text: text.replace('"model":', '"other":'), "damaged"),
    ],
)
def test_a_bad_file_gets_a_clear_error(change, message):
    Path("model.json").write_text(change((FIXTURES / "formula.json").read_text()))
    with pytest.raises(zoo.InputError, match=message):
        zoo.load("model.json")


def test_a_failed_save_leaves_the_earlier_file(monkeypatch, tmp_path):
    zoo.save(zoo.create("sfrc_aci544"), "model.json")
    for model, message in ((zoo.create("ann"), "not fitted"), (LinearRegression(), "only the zoo's")):
        with pytest.raises(zoo.InputError, match=message):
            zoo.save(model, "model.json")

    def interrupted(descriptor):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupted)
    with pytest.raises(KeyboardInterrupt):
        zoo.save(zoo.create("sfrc_kwak2002"), "model.json")
    assert zoo.load("model.json").formula.name == "sfrc_aci544"
    assert [path.name for path in tmp_path.iterdir()] == ["model.json"]


@pytest.mark.parametrize("kind", ["anchored", "intervals"])
def test_format_1_keeps_its_intervals(kind):
    recorded = pd.read_csv(FIXTURES / "predictions.csv")
    residuals = json.loads((FIXTURES / f"{kind}.json").read_text())["model"]["state"]["residuals_"]["value"]
    rank = (len(residuals) + 1) // 20
    zoo.save(zoo.load(FIXTURES / f"{kind}.json"), "again.json")
    for path in (FIXTURES / f"{kind}.json", "again.json"):
        expected = np.outer(recorded[kind], np.exp([residuals[rank - 1], residuals[-rank]]))
        np.testing.assert_allclose(zoo.load(path).predict_interval(recorded), expected, rtol=1e-9)


def edited(source, **about):
    document = json.loads(Path(source).read_text(encoding="utf-8"))
    document["about"] |= about
    Path("edited.json").write_text(json.dumps(document), encoding="utf-8")
    return "edited.json"


BOTH_FORMATS = pytest.mark.parametrize(
    "source", [pretrained_file("deep_leung"), FIXTURES.with_name("format_2") / "leung.json"], ids=["3", "2"]
)


@pytest.mark.causes("DataWarning")
@BOTH_FORMATS
def test_no_arithmetic_rests_on_the_description(source, beams):
    path = edited(source, target="V", inputs={"b": "mm"}, range={})
    with pytest.warns(zoo.ZooWarning, match="target, inputs, range. That edit is ignored"):
        result = zoo.compare(beams, [str(source), path], splits="random", track=False)
    assert result.leaderboard["mean"].nunique() == result.leaderboard["out_of_range"].nunique() == 1
    assert find_predictor(path).target == zoo.load(path).about_["target"] == "v"


@BOTH_FORMATS
def test_the_description_is_validated(source, shearzoo):
    assert find_predictor(edited(source, notes="Mind the plates.")).about.notes == ("Mind the plates.",)
    assert shearzoo("show", edited(source, notes=None, scores=None, data=None))[0] == 0
    for key, value in (("notes", [1]), ("name", 5), ("scores", {"series": {"mean": "high"}}), ("family", "wall")):
        for read in (zoo.load, find_predictor):
            with pytest.raises(zoo.InputError, match=r"damaged model file: .*(must be|Unknown family)"):
                read(edited(source, **{key: value}))


def test_the_checksum_covers_all_that_predicts():
    zoo.save(zoo.create("deep_leung", target="V"), "model.json")
    text = Path("model.json").read_text(encoding="utf-8")
    for old, new in (('{"target": "V"', '{"target": "v"'), ('"readable": true', '"readable": false')):
        Path("changed.json").write_text(text.replace(old, new), encoding="utf-8")
        for read in (zoo.load, find_predictor):
            with pytest.raises(zoo.InputError, match="checksum"):
                read("changed.json")


def test_a_description_belongs_to_one_model_and_one_fit(beams):
    zoo.create("deep_leung").about_["notes"].append("mine")
    assert "mine" not in zoo.create("deep_leung").about_["notes"]
    model = zoo.load(FIXTURES / "ann.json")
    assert model.about_["scores"]
    about = model.fit(beams.X[["fc"]], beams.y).about_
    assert (about["scores"], about["inputs"]) == ({}, {"fc": "MPa"})


@pytest.mark.parametrize("name", PRETRAINED)
def test_shipped_models_need_no_migration_and_describe_themselves(name):
    assert json.loads(pretrained_file(name).read_bytes())["format_version"] >= 3  # which holds the predictor
    with warnings.catch_warnings(action="error"):
        find_predictor(name)


@pytest.mark.parametrize("kind", [*KINDS, "updated"])
def test_format_3_keeps_the_predictions_and_intervals_of_the_older_kinds(kind):
    folder = FIXTURES.with_name("format_3")
    recorded, path = pd.read_csv(folder / "all_predictions.csv"), folder / f"{kind}.json"
    for model in (zoo.load(path), find_predictor(str(path))):
        np.testing.assert_allclose(model.predict(recorded), recorded[kind], rtol=1e-9)
        if f"{kind}_lower" in recorded:
            np.testing.assert_allclose(model.predict_interval(recorded)["lower"], recorded[f"{kind}_lower"], rtol=1e-9)


def test_format_4_keeps_a_formulas_bounds_and_standard_errors():
    formula = zoo.load(FIXTURES.with_name("format_4") / "own_formula.json").formula_
    assert formula.bounds == {"p": (0, 1)}
    assert formula.coefficient_table()["standard_error"].tolist() == pytest.approx([0.7297, 0.0912], abs=1e-4)
