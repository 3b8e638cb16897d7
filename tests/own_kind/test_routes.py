"""A trained model of no family gives one number, in the user's own unit, along every route."""

import io
import re
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import zoo
from zoo.errors import ZooWarning
from zoo.experiments.pyfunc import _load_pyfunc

# Saved from a table in which V (MN) is 3 d √fc h^0.3 / √a_d exactly, with d and h in m and fc in ksi.
MODEL = str(Path(__file__).parents[1] / "storage" / "fixtures" / "format_3" / "own_kind.json")
# As a beam this would be impossible: d exceeds h, and the strength any concrete's.
MEMBER = {"d": 0.3, "h": 0.2, "fc": 4.0, "a_d": 2.25}
EXPECTED = 3 * 0.3 * 2 * 0.2**0.3 / 1.5
ITEMS = [f"{name}={value}" for name, value in MEMBER.items()]
OUR_WORDS = re.compile(r"kN|MPa|\bmm\b|effective depth|cylinder|shear span|size effect|bending|impossible strength")


def test_the_estimator_and_the_served_model():
    member = pd.DataFrame([MEMBER | {"b": 1e-4}])
    with warnings.catch_warnings(action="error", category=ZooWarning):
        model = zoo.load(MODEL)
        for each in (model, zoo.FormulaRegressor(model.formula_), _load_pyfunc(MODEL)):
            assert each.predict(member) == pytest.approx([EXPECTED])
        details = _load_pyfunc(MODEL).predict(member, {"details": True})
        worked = model.explain(member)
    assert (details.loc[0, "V_pred_MN"], details.loc[0, "caution"]) == (pytest.approx(EXPECTED), "")
    assert not OUR_WORDS.search(f"{list(details)} {details.to_numpy()} {worked} {model.about_}")
    assert (model.about_["unit"], model.about_["inputs"]["fc"]) == ("MN", "ksi")


@pytest.mark.parametrize("lacking", [{"a": 0.675}, {"fcu": 5}])
def test_no_input_is_derived_or_assumed(lacking):
    member = {name: value for name, value in MEMBER.items() if name != ("a_d" if "a" in lacking else "fc")} | lacking
    for model in (zoo.FormulaRegressor(zoo.load(MODEL).formula_), _load_pyfunc(MODEL)):
        with pytest.raises(zoo.InputError, match=r"is missing (a_d|fc)\.$"):
            model.predict(pd.DataFrame([member]))


def test_predict_on_a_file(shearzoo):
    Path("more.csv").write_text("name;d (m);h;fc [ksi];a_d;b (cm)\nW1;0,3;0,2;4;2,25;1\n", encoding="utf-8")
    status, output, errors = shearzoo("predict", "more.csv", "--model", MODEL)
    assert status == 0
    assert pd.read_csv(io.StringIO(output))["V_pred_MN"].tolist() == pytest.approx([EXPECTED])
    assert "in the model's units: h (m)" in errors
    assert not OUR_WORDS.search(output + errors)
    Path("more.csv").write_text("d (mm),h,fc,a_d\n300,0.2,4,2.25\n", encoding="utf-8")
    status, _, errors = shearzoo("predict", "more.csv", "--model", MODEL)
    assert (status, "d is in mm in the table, but in m in" in errors) == (2, True)


@pytest.mark.parametrize(
    "command",
    [
        ("predict", "--model", MODEL, "--set", *ITEMS),
        ("show", MODEL, "--set", *ITEMS),
        ("show", MODEL),
        *(("export", MODEL, "--to", language) for language in ("latex", "python", "javascript")),
    ],
    ids=lambda command: f"{command[0]} {command[-1][-10:]}",
)
def test_no_command_speaks_of_our_quantities(shearzoo, command):
    status, output, errors = shearzoo(*command)
    assert status == 0
    assert "MN" in output
    assert not OUR_WORDS.search(output + errors)
    assert "(a/d)" not in output
    if "--set" in command:
        assert f"{EXPECTED:.3f}" in output


def test_exports_calculate_the_same(shearzoo):
    namespace = {}
    exec(shearzoo("export", MODEL, "--to", "python")[1], namespace)  # noqa: S102
    assert namespace["power_law"](**MEMBER) == pytest.approx(EXPECTED)
    assert shearzoo("export", MODEL, "--to", "excel", "--out", "wall.xlsx", "--set", *ITEMS)[0] == 0
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook("wall.xlsx", data_only=True).active.values}
    assert (*rows["result"][:2], rows["d"][1]) == (pytest.approx(EXPECTED), "MN", "m")
    assert not OUR_WORDS.search(str(rows))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (("export", MODEL, "--to", "python", "--target", "V"), "needs a family"),
        (("predict", "--model", MODEL, "--set", *ITEMS[1:], "--assume", "d=0.3"), "needs a family"),
        (("predict", "--model", MODEL, "--set", "d=300mm", *ITEMS[1:]), "never converted. Give d (m)"),
        (("predict", "--model", MODEL, "--set", "fcu=4", *ITEMS), "Unknown input 'fcu'"),
    ],
)
def test_nothing_is_converted(shearzoo, command, message):
    status, _, errors = shearzoo(*command)
    assert (status, message in errors) == (2, True)


def test_a_familys_model_refuses_a_table_of_no_family(walls_file):
    with pytest.raises(zoo.InputError, match="needs a family"):
        zoo.FormulaRegressor("sqrt(fc)").predict(zoo.read_table(walls_file, target="V"))


def test_a_stress_called_v_is_not_bounded(walls):
    walls.assign(v=walls.V * 1000).drop(columns="V").to_csv("psi.csv", index=False)
    table = zoo.read_table("psi.csv", target="v")
    formula = zoo.Formula.parse("k*d*sqrt(fc)", {"k": 3000}, table=table)
    with warnings.catch_warnings(action="error", category=ZooWarning):
        model = zoo.FormulaRegressor(formula, refit="scale").fit(table, table["v"])
        assert np.mean(table["v"] / model.predict(table)) == pytest.approx(1)
        assert model.explain(table.iloc[0]).steps.index.tolist() == ["v"]


def test_predict_takes_a_file_and_its_reading_from_a_study(shearzoo, root):
    study = root / "tests" / "studies" / "fixtures" / "format_1.toml"
    assert shearzoo("train", "power_law", study, "--no-track", "--jobs", "1")[0] == 0
    Path("more.csv").write_text("d (mm);Festigkeit\n250;36,0\n", encoding="utf-8")
    output = shearzoo("predict", "more.csv", "--study", study, "--model", "power_law.json")[1]
    assert pd.read_csv(io.StringIO(output))["V_test_pred_MN"].tolist() == pytest.approx([3])
    table = pd.read_csv(io.StringIO(shearzoo("predict", study, "--model", "power_law.json")[1]))
    np.testing.assert_allclose(table["V_test_pred_MN"], 0.002 * table["d (mm)"] * table["Festigkeit"] ** 0.5)
