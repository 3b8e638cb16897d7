"""What `predict` and `explain` say beside the number."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.errors import ImpossibleResultWarning
from zoo.experiments.predict import predictions
from zoo.formulas.advice import bending_stress
from zoo.registry import find_predictor

BEAM = {"b": 150, "h": 550, "d": 500, "a_d": 1.2, "fc": 30, "rho_l": 1.5, "fy": 420, "rho_v": 0.3, "fyv": 420}
BEAM |= {"rho_h": 0, "fyh": 0, "plate_load": 100, "plate_support": 100}
# In range one input at a time, yet no one has tested a beam like it.
ODD = BEAM | {"b": 600, "d": 1800, "h": 2000, "fc": 110, "rho_l": 0.4, "rho_v": 2.5}


def typed(member):
    return ["--set", *(f"{name}={value}" for name, value in member.items())]


def test_bending_by_hand():
    # As = 1125 mm², a = 123.5 mm, Mn = 207.07 kNm over 600 mm. With 8 % the steel stays elastic: c = 375.08 mm,
    # the force is 1199.0 kN and Mn = 411.6 kNm.
    forces = bending_stress(pd.DataFrame([BEAM, BEAM | {"rho_l": 8}])) * 75
    assert forces.tolist() == pytest.approx([345.1, 686.0], rel=1e-3)


def test_explain_notes_bending_and_does_not_cap_the_strength():
    model, light = zoo.create("deep_gandomi2013"), BEAM | {"rho_l": 0.6}
    told = model.explain(light)
    assert "fails in bending at about V = 150 kN" in str(told)  # 189 kN × (500 − 24.7) mm over 600 mm
    assert any("bending before" in text for text in told.cautions)
    assert told["V"] > 250
    assert "bending before" not in str(model.explain(BEAM | {"fy": 900}))
    assert "bending" not in str(model.explain({name: BEAM[name] for name in BEAM if name != "fy"}))


def test_resemblance_takes_all_inputs_together():
    X = pd.DataFrame({"fc": [20.0] * 5 + [90.0] * 4, "a_d": [0.5] * 5 + [2.0] * 4})
    model = zoo.create("leung", degrees=1, random_state=0).fit(X, X.fc / 10, groups=list("aabbcdddd"))
    zoo.save(model, "model.json")
    for each in (model, zoo.load("model.json"), zoo.FormulaRegressor(model.formula_)):
        assert "5 training tests from 3 series" in str(each.explain({"fc": 21, "a_d": 0.52}))
        assert "4 training tests from 1 series" in str(each.explain({"fc": 90, "a_d": 2}))
        assert "guessing" in str(each.explain({"fc": 90, "a_d": 0.5}))
    assert model.in_range({"fc": 90, "a_d": 0.5}).all()


def test_an_impossible_strength_is_returned_with_a_warning():
    for target, least in (("v", 1000), ("V", 75_000)):
        with pytest.warns(ImpossibleResultWarning, match="physically impossible"):
            assert zoo.create("deep_singh_gp", target=target).predict(BEAM | {"b": 200, "fy": 500}) > least
    with pytest.warns(ImpossibleResultWarning, match="row 1"):
        assert zoo.FormulaRegressor("10*a_d").predict({"a_d": [1.4, 1.6], "fc": [30, 30]}).tolist() == [14, 16]


def test_a_file_gets_the_same_advice(shearzoo):
    pd.DataFrame([BEAM | {"fy": 700}, ODD]).to_csv("beams.csv", index=False)
    _, out, errors = shearzoo("predict", "beams.csv", "--model", "deep_anchored")
    table = pd.read_csv(io.StringIO(out))
    assert table.in_range.all()
    assert (table.similar_tests[0] > 3, table.similar_series[0] > 1, table.similar_tests[1]) == (True, True, 0)
    assert pd.isna(table.caution[0])
    assert "guessing" in table.caution[1]
    assert "bending" in table.caution[1]
    assert table.V_pred_kN[1] > table.V_bending_kN[1]
    assert "resembles row 3" in errors


@pytest.mark.parametrize("family", ["deep", "slender", "sfrc", "column"])
def test_one_member_leads_with_the_recommended_model_and_fits_the_screen(family, members, shearzoo):
    member = members(family).iloc[0].round(2).to_dict()
    status, out, errors = shearzoo("predict", *typed(member), "--out", "one.csv")
    assert status == 0
    assert out.startswith(f"Recommended: {family}_anchored, V = ")
    assert max(map(len, (out + errors).splitlines())) <= 120
    assert ("fails in bending at" in out) == (family != "column")
    table = pd.read_csv(Path("one.csv"))
    inside = table.V_pred_kN[table.in_range.eq(True)]
    assert len(inside) < 2 or f"give {np.min(inside):#.4g} to " in out


def test_a_model_that_ignores_a_weak_bond_says_so():
    beams = pd.DataFrame({"d": 300, "a_d": 3, "rho_l": 2, "fc": 40, "fiber_factor": 50, "fiber_bond": [1, 0.5]})
    for name, expected in (("sfrc_anchored", [False, True]), ("sfrc_kwak2002", [False, False])):
        assert predictions(find_predictor(name), beams)["caution"].str.contains("fiber_bond").tolist() == expected
