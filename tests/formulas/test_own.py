import shutil
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

import zoo
from zoo.errors import DataWarning

FIXTURE = Path(__file__).parent / "fixtures" / "formula_1.toml"
QUICK = ("--no-track", "--jobs", "1")
TABLE = ("made.csv", "--target", "Vexp", *QUICK)
STARTS = ("--coefficient", "c1=0.2", "--coefficient", "c2=0.5", "--coefficient", "c3=0.25")
pytestmark = pytest.mark.causes("RangeWarning")


def write(text, name="f.toml"):
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.fixture
def made():
    """Calculated rows, which follow the fixture's form exactly with c1 = 0.9, c2 = 0.4 and c3 = 0.1."""
    random = np.random.default_rng(0)
    spans = {"b": (100, 300), "d": (150, 900), "fck": (20, 80)}
    frame = pd.DataFrame({name: random.uniform(*span, 48) for name, span in spans.items()})
    frame["Vexp"] = 0.9 * (200 / frame.d) ** 0.1 * frame.b * frame.d * frame.fck**0.4 / 1000
    frame.assign(series=np.repeat(list("ABCDEF"), 8)).to_csv("made.csv", index=False)
    shutil.copy(FIXTURE, "p.toml")
    return frame


def board():
    return pd.read_csv("results/leaderboard.csv").query("split == 'series'").set_index("model")


def test_format_1_gives_the_hand_calculation():
    model = zoo.create(str(FIXTURE))
    # 0.2 × (200/200)^0.25 × 100 × 200 × 5 / 1000
    assert model.predict({"b": 100, "d": 200, "fck": 25}) == pytest.approx([20])
    assert model.in_range({"b": [100, 100], "d": [200, 1200], "fck": [25, 25]}).tolist() == [True, False]
    assert model.formula_.glossary.label(model.target_) == "Vexp (kN)"


def test_a_file_and_the_flags_are_fitted_alike_under_their_names(shearzoo, made):
    flags = ("--formula", "mine: k = (200/d)**c3; c1*k*b*d*fck**c2/1000", *STARTS)
    assert shearzoo("compare", *TABLE, "--models", "p.toml,p.toml:coefficients", *flags)[0] == 0
    first = board()
    assert first["mean"][["proposed:coefficients", "mine"]].tolist() == pytest.approx([1, 1], abs=1e-4)
    assert first["mean"]["proposed"] == pytest.approx((4.5 * (200 / made.d) ** -0.15 * made.fck**-0.1).mean())
    assert shearzoo("compare", "results/study.toml", *QUICK)[0] == 0
    pd.testing.assert_frame_equal(board(), first)
    for label in ("mine", "proposed:coefficients"):
        assert shearzoo("train", label, "results/study.toml", "--out", "m.json", *QUICK)[0] == 0
        assert zoo.load("m.json").formula_.coefficients == pytest.approx({"c1": 0.9, "c2": 0.4, "c3": 0.1}, rel=1e-3)


def test_a_study_notices_a_changed_formula_or_model(shearzoo, made):
    shearzoo("train", "p.toml:coefficients", *TABLE)
    shearzoo("compare", *TABLE, "--models", "p.toml:coefficients,proposed_coefficients.json")
    assert all(len(each["sha256"]) == 64 for each in tomllib.loads(Path("results/study.toml").read_text())["models"])
    write(FIXTURE.read_text().replace("c2 = 0.5", "c2 = 0.6"), "p.toml")
    with pytest.warns(DataWarning, match="p.toml has changed"):
        zoo.compare("results/study.toml", track=False)


@pytest.mark.parametrize("start", [1e-4, 0.2, 900])
def test_the_fit_does_not_depend_on_the_start(made, start):
    name = write(f'steps = "c1*(200/d)**c3*b*d*fck**c2/1000"\ncoefficients = {{ c1 = {start}, c2 = 1, c3 = 0 }}')
    model = clone(zoo.create(name, refit="coefficients")).fit(made.drop(columns="Vexp"), made.Vexp)
    assert model.formula_.coefficients == pytest.approx({"c1": 0.9, "c2": 0.4, "c3": 0.1}, rel=1e-3)
    assert model.formula_.output == "Vexp"


def test_a_refit_keeps_to_the_bounds_and_to_the_stated_range(made):
    name = write(FIXTURE.read_text().replace("[0, 0.5]", "[0.2, 0.5]").replace("[100, 1000]", "[100, 500]"))
    fitted = zoo.create(name, refit="coefficients").fit(made.drop(columns="Vexp"), made.Vexp).formula_
    assert fitted.coefficients["c3"] == pytest.approx(0.2)
    assert fitted.range["d"] == (made.d.min(), 500)


def test_one_file_suits_a_family_and_a_custom_table(beams):
    name = write('steps = "c*sqrt(fc)/a_d"\ncoefficients = { c = 0.5 }')
    expected = 0.5 * np.sqrt(beams.X.fc) / beams.X.a_d
    assert zoo.compare(beams, [name], splits="series", track=False).predictions.predicted.tolist() == pytest.approx(
        expected.tolist()
    )
    assert zoo.create(name, target="V").predict({"fc": 25, "a": 500, "d": 500, "b": 100}) == pytest.approx([125])
    in_psi = zoo.read_table(pd.DataFrame({"fc": [4900, 3600], "a_d": [1, 2], "tau": [30, 20]}), target="tau")
    assert zoo.create(name).predict(in_psi) == pytest.approx([35, 15])


def test_a_file_is_shown_exported_and_put_on_a_page(shearzoo, made):
    assert "0.2*k*b*d*fck**0.5" in shearzoo("show", "p.toml:coefficients")[1]
    assert "Vexp (kN)" not in shearzoo("show", "p.toml", "--set", "b=100", "d=200", "fck=25")[2]
    scope = {}
    exec(shearzoo("export", "p.toml", "--to", "python")[1], scope)  # noqa: S102
    assert scope["proposed"](b=100, d=200, fck=25) == pytest.approx(20)
    assert shearzoo("calculator", "p.toml")[0] == 0
    assert shearzoo("predict", "made.csv", "--model", "p.toml", "--out", "out.csv")[0] == 0


def test_an_unnamed_result_says_that_it_is_taken_as_a_stress(shearzoo):
    assert "MPa. If" in " ".join(shearzoo("show", write('steps = "0.2*b*d*sqrt(fc)/1000"'))[1].split())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('steps = "b*d*fck"\ncoefficients = { b = 1 }', "coefficient b .* column"),
        ('steps = "c*d"\ncoefficients = { c = 1, c9 = 2 }', "c9"),
        ('steps = "c*d"\ncoefficients = { c = "1" }', "starting values"),
        ('steps = "c*d"\ncoefficients = { c = 1 }\nbounds = { c = [2, 3] }', "c starts at 1"),
        ('steps = "c*d"\ncoefficients = { c = 1 }\nbounds = { c = [3, 2] }', "bounds of c"),
        ('steps = "d"\nrange = { depth = [1, 2] }', "depth"),
        ('steps = "Vu = d"', "Vexp.*Vu"),
        ('steps = "2*Vexp"', "Vexp"),
        ('steps = "d*fc_k"', "fc_k"),
        ("steps = \"__import__('os').getcwd()\"", "f.toml"),
        ('steps = "d"\nformat_version = 2', "version 2"),
        ('steps = "d"\ncoeficients = {}', "coefficients"),
        ('steps = "d"\nname = "deep_aci318_19"', "deep_aci318_19"),
        ('data = "made.csv"', "not a formula"),
        ('steps = "d"\nunits = { d = "m" }', "d is in mm .* in m"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(made, text, cause):
    with pytest.raises(zoo.InputError, match=cause):
        zoo.compare("made.csv", [write(text)], target="Vexp", units={"d": "mm"}, track=False)


def test_other_units_are_refused_on_a_familys_table(beams):
    with pytest.raises(zoo.InputError, match=r"fc in psi.*MPa"):
        zoo.compare(beams, [write('steps = "2*sqrt(fc)"\nunits = { fc = "psi" }')], track=False)


@pytest.mark.parametrize(("flag", "cause"), [("d=1", "coefficient d"), ("c9=1", "c9"), ("c=big", "'big'")])
def test_a_bad_coefficient_flag_is_refused(shearzoo, made, flag, cause):
    starts = ["--coefficient", flag, *(["--coefficient", "c=1"] if not flag.startswith("c=") else [])]
    status, _, errors = shearzoo("compare", *TABLE, "--models", "power_law", "--formula", "c*b*d", *starts)
    assert status == 2
    assert cause in errors


def test_a_refitted_formula_asks_for_the_columns_behind_a_derived_one(shearzoo, made):
    name = write('steps = "c*area*fck**0.4"\ncoefficients = { c = 1 }')
    shearzoo("train", f"{name}:coefficients", *TABLE, "--derive", "area=b*d/1000", "--out", "m.json")
    model = zoo.load("m.json")
    assert set(model.formula_.inputs) == {"b", "d", "fck"}
    assert shearzoo("predict", "made.csv", "--model", "m.json")[0] == 0
    assert shearzoo("calculator", write('steps = "b*d*fck/1000"'), "m.json")[0] == 0


def test_a_file_serves_as_a_learners_base(made):
    table = zoo.read_table("made.csv", target="Vexp")
    model = zoo.create("power_law", base="p.toml", features=["d", "fck"]).fit(table.drop(columns="Vexp"), table.Vexp)
    assert model.exponents_ == pytest.approx({"d": 0.15, "fck": -0.1})
