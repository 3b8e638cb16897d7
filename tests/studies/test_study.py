import shutil
import tomllib
import warnings
from pathlib import Path

import pandas as pd
import pytest
from sklearn.linear_model import Ridge

import zoo
from zoo.errors import DataWarning

FIXTURES = Path(__file__).parent / "fixtures"
QUICK = ("--no-track", "--jobs", "1")


@pytest.fixture
def study():
    shutil.copytree(FIXTURES, "mine")
    return Path("mine/format_1.toml")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_format_1_still_runs():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        board = zoo.compare(FIXTURES / "format_1.toml", track=False).leaderboard.set_index("model")
    assert not [each for each in caught if "has changed" in str(each.message)]
    assert board["mean"][["power_law", "mine"]].tolist() == pytest.approx([1, 2])
    assert board["inputs"].to_dict() == {"power_law": "d fc", "depth_alone": "d", "mine": "d fc"}


def test_a_comparison_writes_a_study_that_repeats_it(shearzoo, root, monkeypatch):
    shutil.copy(root / "docs" / "my_tests.xlsx", ".")
    zoo.save(zoo.create("deep_leung"), "saved.json")
    models = ("--models", "power_law,deep_gandomi2013:scale,saved.json,gradient_boosting", "--formula", "sqrt(fc)/a_d")
    flags = ("--column", "fck=fc", "--assume", "fyv=400", "--trend", "fc=+", "--seed", "7", "--split", "random")
    assert shearzoo("compare", "my_tests.xlsx", *models, *flags, *QUICK, "--out", "a/b")[0] == 0
    written = tomllib.loads(Path("a/b/study.toml").read_text(encoding="utf-8"))
    assert (written["data"], written["models"][2]["name"]) == ("../../my_tests.xlsx", "../../saved.json")
    first = Path("a/b/leaderboard.csv").read_bytes()
    monkeypatch.chdir("a")
    status, _, errors = shearzoo("compare", "b/study.toml", *QUICK)
    assert (status, "may differ" in errors) == (0, False)
    assert Path("results/leaderboard.csv").read_bytes() == first
    again = zoo.compare("results/study.toml", track=False).leaderboard
    assert again["cov"].tolist() == pytest.approx(pd.read_csv("b/leaderboard.csv")["cov"].tolist())


def test_flags_override_it_and_comments_stay(shearzoo, study):
    study = study.rename("mine/study.toml")
    edit(study, "seed = 4", "seed = 4 # my lucky number")
    before = study.read_text(encoding="utf-8")
    assert shearzoo("compare", study, "--out", "mine", *QUICK)[0] == 0
    assert study.read_text(encoding="utf-8") == before.replace('"0.3.0"', f'"{zoo.__version__}"').replace(
        "format_version = 1", "format_version = 2"
    )
    flags = ("--seed", "0", "--models", "depth_alone", "--trend", "d=+", "--split", "random")
    assert shearzoo("compare", study, "--out", "mine", *flags, *QUICK)[0] == 0
    after = study.read_text(encoding="utf-8")
    assert "seed = 0 # my lucky number" in after
    assert tomllib.loads(after)["trends"] == {"fc": "+", "d": "+"}
    assert pd.read_csv("mine/leaderboard.csv")[["model", "split", "inputs"]].values.tolist() == [
        ["depth_alone", "random", "d"]
    ]
    assert "mine" in Path("mine/study.previous.toml").read_text(encoding="utf-8")


def test_changed_data_and_another_version_are_warned_of(study):
    edit(study, '"0.3.0"', '"0.0.1"')
    edit(Path("mine/slabs.csv"), "1,00", "1,10")
    with pytest.warns(DataWarning) as caught:
        zoo.compare(study, track=False)
    said = " ".join(str(each.message) for each in caught)
    assert "shearzoo 0.0.1" in said
    assert "slabs.csv has changed" in said


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seed =", "sead =", "'sead'.*Did you mean seed"),
        ("label =", "lable =", "'lable' in model 2.*Did you mean label"),
        ('label = "mine"', "repeats = 2", "belongs above"),
        ("{features", "{featurs", "no parameter 'featurs'.*Did you mean features"),
        ("seed = 4", 'seed = "4"', "whole number"),
        ("seed = 4", "seed 4", "not valid TOML.*line"),
        ("format_version = 1", "format_version = 99", "Upgrade"),
        ('name = "power_law"', 'name = "os.system"', "Unknown model"),
        ('"0.001*d*sqrt(fc)"', "\"__import__('os')\"", "."),
        ('"depth_alone"', '"mine"', "Two models"),
        ('label = "mine"', 'name = "ann"', "either a name or a formula"),
    ],
)
def test_a_mistake_is_named(study, old, new, message):
    edit(study, old, new)
    with pytest.raises(zoo.InputError, match=message):
        zoo.compare(study, track=False)


def test_what_python_passed_is_not_repeatable(beams):
    models = {"ridge": Ridge(), "law": "power_law", "mine": zoo.Formula.parse("k = 0.6; k*sqrt(fc)")}
    zoo.compare(beams, models, splits="series", out="results", track=False)
    with pytest.warns(DataWarning, match="ridge was passed from Python"):
        assert set(zoo.compare("results/study.toml", track=False).leaderboard["model"]) == {"law", "mine"}
    zoo.compare(beams.frame, ["power_law"], splits="series", out="results", track=False)
    with pytest.raises(zoo.InputError, match="names no data"):
        zoo.compare("results/study.toml", track=False)


def test_train_takes_its_data_and_a_label_from_a_study(shearzoo, study):
    assert shearzoo("train", "depth_alone", study, *QUICK)[0] == 0
    model = zoo.load("depth_alone.json")
    assert (model.inputs_, model.target_, model.about_["seed"]) == (["d"], "V_test", 4)


@pytest.mark.causes("DataWarning")
def test_format_2_still_runs(root, beams):
    result = zoo.compare(root / "tests" / "studies" / "fixtures" / "format_2.toml", track=False)
    assert len(result.data.y) == (beams.X.a_d < 2).sum()
    assert result.data.series_inferred
    assert result.leaderboard["inputs"].tolist() == ["a_d fc slender"]
