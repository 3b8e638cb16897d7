"""What `predict` and `explain` say beside the number."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.errors import DataWarning, ImpossibleResultWarning
from zoo.experiments.predict import predictions
from zoo.prediction.advice import COLUMN_BENDING, bending_stress
from zoo.quantities.ranges import rounded_outward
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


@pytest.mark.causes("DataWarning")
def test_resemblance_takes_all_inputs_together():
    X = pd.DataFrame({"fc": [20.0] * 5 + [90.0] * 4, "a_d": [0.5] * 5 + [2.0] * 4})
    model = zoo.create("leung", degrees=1, random_state=0).fit(X, X.fc / 10, groups=list("aabbcdddd"))
    zoo.save(model, "model.json")
    for each in (model, zoo.load("model.json"), zoo.FormulaRegressor(model.formula_)):
        assert "5 training tests from 3 series" in str(each.explain({"fc": 21, "a_d": 0.52}))
        assert "4 training tests from 1 series" in str(each.explain({"fc": 90, "a_d": 2}))
        assert "unreliable" in str(each.explain({"fc": 90, "a_d": 0.5}))
    assert model.in_range({"fc": 90, "a_d": 0.5}).all()


@pytest.mark.causes("AssumptionWarning", "RangeWarning")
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
    assert "unreliable" in table.caution[1]
    assert "bending" in table.caution[1]
    assert table.V_pred_kN[1] > table.V_bending_kN[1]
    assert "resembles row 3" in errors


@pytest.mark.parametrize("family", ["deep", "slender", "sfrc", "column"])
def test_one_member_in_full_has_the_spread_and_fits_the_screen(family, members, shearzoo):
    member = members(family).iloc[0].round(2).to_dict()
    status, out, errors = shearzoo("predict", *typed(member), "--out", "one.csv", "--verbose")
    assert status == 0
    assert f"{family}_anchored, V = " in flat(out)
    assert max(map(len, (out + errors).splitlines())) <= 120
    assert "fails in bending at" in out
    table = pd.read_csv(Path("one.csv"))
    inside = table.V_pred_kN[table.set_apart.isna()]
    assert len(inside) < 2 or f"give {np.min(inside):#.4g} to " in out


@pytest.mark.causes("AssumptionWarning")
def test_a_model_that_ignores_a_weak_bond_says_so():
    beams = pd.DataFrame({"d": 300, "a_d": 3, "rho_l": 2, "fc": 40, "fiber_factor": 50, "fiber_bond": [1, 0.5]})
    for name, expected in (("sfrc_anchored", [False, True]), ("sfrc_kwak2002", [False, False])):
        assert predictions(find_predictor(name), beams)["caution"].str.contains("fiber_bond").tolist() == expected


LARGE = {"b": 400, "h": 1100, "d": 1000, "a": 2200, "fc": 35, "rho_l": 1.5, "fy": 500, "rho_v": 0, "rho_h": 0}
COLUMN = {"b": 400, "h": 400, "d": 350, "a": 1000, "fc": 28, "rho_l": 1.4, "fy": 300, "rho_v": 0.5, "fyv": 400}


def flat(text):
    return " ".join(text.split())


def test_the_record_stands_beside_a_single_models_number(shearzoo):
    said = (
        "On 28 tests like this one (no web steel, a/d from 2, d from 600 mm), the mean test/predicted was 0.52; it "
        "over-predicts such members."
    )
    assert said in flat(shearzoo("predict", *typed(LARGE), "--model", "deep_gandomi2013")[1])
    model = zoo.create("deep_gandomi2013")
    assert said in flat(str(model.explain(LARGE)))
    assert said in model.track_record(LARGE)["summary"][0]
    assert "fitted on some of these tests" in model.track_record(LARGE)["summary"][0]
    assert model.track_record().set_index("kind").tests["all"] == 968
    assert "d from 600 mm 28 7 0.52" in flat(shearzoo("show", "deep_gandomi2013")[1])


def test_a_kind_with_too_few_tests_gives_way_to_a_wider_one():
    [row] = zoo.create("deep_gandomi2013").track_record(LARGE | {"rho_v": 0.3}).itertuples()
    assert (row.kind, row.tests) == ("web steel, a/d from 2", 106)
    assert "only 5 tests from 3 series" in row.summary
    [row] = zoo.create("column_gb50010").track_record(COLUMN | {"axial_load": -600}).itertuples()
    assert (row.kind, row.tests) == ("all", 69)
    assert "untested on such members (axial tension" in row.summary


def test_a_file_of_an_earlier_release_says_that_it_has_no_record(shearzoo):
    path = Path(__file__).parents[1] / "storage" / "fixtures" / "format_2" / "leung.json"
    assert "no track record" in shearzoo("show", path)[1]
    assert "no track record" in shearzoo("predict", *typed(BEAM), "--model", path)[1]
    with pytest.warns(DataWarning, match="no track record"):
        assert zoo.load(path).track_record().empty


def test_a_beam_without_plates_gets_cautious_ones(shearzoo):
    bare = {name: LARGE[name] for name in ("b", "d", "a", "fc", "rho_l", "rho_v")}
    first_screen = flat(shearzoo("predict", *typed(bare), "--out", "one.csv")[1].partition("\n\n")[0])
    assert first_screen.startswith("Recommended: deep_anchored")
    assert "plate_load = 0.15*d" in first_screen
    given = LARGE | {"fy": 400, "plate_load": 150, "plate_support": 150}
    assert pd.read_csv("one.csv").v_pred_MPa[0] == pytest.approx(zoo.create("deep_anchored").predict(given)[0])


def test_models_that_over_predict_are_set_apart_and_each_thing_is_said_once(shearzoo):
    _, out, errors = shearzoo("predict", *typed(LARGE), "--verbose")
    usable, _, apart = out.partition("Flagged, because they over-predict")
    assert "deep_singh_is" in apart
    assert not any(name in usable for name in ("deep_singh_is", "deep_singh_gp", "e+"))
    assert (out + errors).count("fcu = fc/0.8") == out.count("Skipped") == 1
    assert "deep_hwang2017" not in out
    assert "deep_hwang2017" in shearzoo("predict", *typed(LARGE), "--skipped")[1]


def test_resemblance_names_what_was_not_compared():
    told = flat(
        str(zoo.create("sfrc_anchored").explain({"d": 1150, "a_d": 3, "rho_l": 2, "fc": 40, "fiber_factor": 50}))
    )
    assert "training tests resemble this member, leaving out d" in told
    assert "which those tests do not give." in told


def test_column_bending_by_hand():
    # As fy = 672 kN and c = 672/(2 × 672 + 0.85² × 28 × 160) h = 58.7 mm, so M = 336 kN × (400 − 58.7) mm, over 1 m.
    v_norm = bending_stress(pd.DataFrame([COLUMN | {"axial_load": 0}]), COLUMN_BENDING)
    assert v_norm * 160 * 28**0.5 == pytest.approx(114.7, rel=1e-3)


@pytest.mark.causes("AssumptionWarning")
def test_a_columns_row_is_marked_for_tension_crushing_size_and_bending():
    usual = COLUMN | {"axial_load": 500, "rho_l": 4, "fy": 500, "rho_v": 0.1}
    changes = [
        {},
        {"axial_load": -600},
        {"axial_load": 5600},
        {"b": 900, "h": 900, "d": 850},
        {"rho_l": 0.8, "fy": 240},
    ]
    table = predictions(find_predictor("column_gb50010"), pd.DataFrame([usual | each for each in changes]))
    for row, word in enumerate(("tension", "crush", "large columns", "bending"), 1):
        assert word in table.caution[row]
    assert table.caution[0] == ""
    assert "untested" in table.record_note[1]


def test_ranges_are_rounded_outward():
    assert rounded_outward(0.25123, 2.5023) == (0.25, 2.51)
    assert rounded_outward(-0.12345, 914) == (-0.124, 914)
    assert zoo.create("deep_anchored").in_range(BEAM | {"a_d": 0.25}).all()


def test_praise_is_no_caution(shearzoo):
    assert "Note On held-out series its COV is lower" in flat(shearzoo("show", "deep_anchored")[1])
