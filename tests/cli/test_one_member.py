"""What `predict --set` says by default: little, and yet every caution."""

import re

import pandas as pd
import pytest

import zoo
from zoo.cli.answers import Measure
from zoo.cli.brief import judgement
from zoo.experiments.one_member import answer
from zoo.families import FAMILIES
from zoo.prediction import advice
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import INPUTS
from zoo.registry import find_predictor

ORDINARY = {"b": 300, "d": 540, "a_d": 3.5, "fc": 30, "rho_l": 2, "rho_v": 0.2, "fyv": 500}
SLENDER = {"b": 300, "d": 540, "a_d": 3.5, "fc": 30, "rho_l": 2, "fy": 500, "rho_v": 0}
LARGE = {"b": 400, "h": 1100, "d": 1000, "a": 2200, "fc": 35, "rho_l": 1.5, "fy": 500, "rho_v": 0, "rho_h": 0}


@pytest.fixture
def predict(shearzoo):
    """Return a function that gives the paragraphs that are printed for a member."""

    def run(member, *options):
        status, out, errors = shearzoo("predict", "--set", *(f"{k}={v}" for k, v in member.items()), *options)
        assert status == 0, errors
        return out.replace("\n  ", " ").splitlines()

    return run


def causes(name, member):
    found = answer(name, find_predictor(name).in_own_terms(), MemberTable(pd.DataFrame([member], dtype=float)), 0.9)
    return list(judgement(found, Measure.of(found, 0.9)))


def numbers(text):
    return [float(each) for each in re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text)]


@pytest.mark.parametrize("family", FAMILIES)
def test_each_familys_example_gets_a_short_answer_and_the_whole_file(family, shearzoo):
    member = [f"{name}={value}" for name, value in FAMILIES[family].example.items() if name in INPUTS]
    _, out, errors = shearzoo("predict", "--set", *member, "--out", "brief.csv")
    assert len((out + errors).splitlines()) <= 12
    assert len((out + errors).split()) <= 130
    assert " V = " in out.splitlines()[0]
    whole = shearzoo("predict", "--set", *member, "--out", "whole.csv", "--verbose")[1]
    table = pd.read_csv("brief.csv")
    pd.testing.assert_frame_equal(table, pd.read_csv("whole.csv"))
    assert all(f"\n{name} " in whole for name in table.model)


def test_a_member_that_no_test_is_like_gets_the_codes_first_and_no_record(predict):
    lines = predict(ORDINARY)
    # Model Code level I: 0.9 × 540 × 300 × 0.002 × 500 × cot 30°. Eurocode 2: the same with cot θ = 2.5.
    assert numbers(lines[0])[1:3] == [252.5, 364.5]
    assert "stirrup_anchored" in lines[1]
    assert sum("extrapolated" in line for line in lines) == 1
    for text in (" ".join(lines), " ".join(predict(ORDINARY, "--verbose"))):
        assert 62 not in numbers(text)  # the tests, all of shorter beams
        assert "Recommended" not in text


@pytest.mark.parametrize(
    ("name", "member", "expected"),
    [
        ("slender_anchored", SLENDER, ["record"]),
        ("stirrup_anchored", ORDINARY | {"fy": 600}, ["extrapolated"]),
        ("slender_anchored", SLENDER | {"d": 1500}, ["extrapolated"]),
        ("deep_gandomi2013", LARGE | {"fy": 1500}, ["extrapolated", "over_predicts"]),
        ("slender_anchored", SLENDER | {"fy": 200}, ["bends_first", "record"]),
        ("slender_mc2010", SLENDER, ["assumed", "record"]),
        ("slender_anchored", {"d": 540, "a_d": 3.5, "fc": 30, "rho_l": 2}, ["no_bending", "record"]),
        ("stirrup_aci318_19", ORDINARY | {"fy": 500, "tie_spacing": 540}, ["extrapolated"]),
        ("stirrup_aci318_19", ORDINARY | {"fy": 500, "tie_spacing": 541}, ["extrapolated", advice.WIDE_STIRRUPS.text]),
        ("stirrup_anchored", ORDINARY | {"fy": 300}, ["extrapolated", "bends_first"]),
    ],
)
def test_each_cause_gives_its_line_once_and_the_gravest_comes_first(name, member, expected):
    assert causes(name, member) == expected


def test_an_impossible_strength_is_the_first_caution():
    assert causes("deep_singh_gp", LARGE | {"fyv": 0, "fyh": 0})[0] == "impossible"


@pytest.mark.parametrize(
    "member",
    [SLENDER | {"d": 1500}, SLENDER | {"d": 1150, "fc": 95, "rho_l": 6, "a_d": 7}],
    ids=["out of range", "in range, but unfamiliar"],
)
def test_a_doubted_model_is_not_recommended(member, predict):
    lines = predict(member)
    assert "slender_aci318" in lines[0]
    assert not any("Recommended" in line or "should lie" in line or "COV" in line for line in lines)
    assert lines[2].startswith("Caution")


def test_out_of_range_the_input_is_named_and_no_interval_is_given(predict):
    text = " ".join(predict(SLENDER | {"d": 1500}))
    assert "d is 1500" in text
    assert "90%" not in text


def test_bending_is_held_against_the_codes_too_where_they_are_the_answer(predict):
    # As fy = 1458 kN, a = 190.6 mm, Mn = 648.4 kNm over 1890 mm: above the model's 314 kN, below Eurocode 2's 364.5.
    [line] = [line for line in predict(ORDINARY | {"fy": 450}) if "bending" in line]
    assert line.startswith("Caution")
    assert numbers(line) == [pytest.approx(343.1, abs=0.1)]


def test_every_input_that_a_printed_strength_assumes_is_stated(predict):
    bare = {name: value for name, value in ORDINARY.items() if name != "fyv"}
    text = " ".join(predict(bare, "--assume", "h=1.2*d"))
    assert all(each in text for each in ("fy = 400", "fyv = 240", "h = 1.2*d"))
    [codes] = [line for line in predict(SLENDER | {"d": 1100, "fc": 90}) if "codes" in line]
    assert re.search(r"slender_mc2010 assumes aggregate = 16", codes), codes


def test_a_flagged_code_is_named_and_left_out_of_the_range(predict):
    [line] = [
        line
        for line in predict(LARGE | {"plate_load": 300, "plate_support": 300}, "--out", "all.csv")
        if "codes" in line
    ]
    codes = pd.read_csv("all.csv").query("status.str.contains('nominal')")
    usable, flagged = codes[codes.set_apart.isna()], codes[codes.set_apart.notna()]
    assert len(flagged) > 0
    assert all(name in line.partition("flagged")[2] for name in flagged.model)
    assert numbers(line)[1:3] == pytest.approx([usable.V_pred_kN.min(), usable.V_pred_kN.max()], rel=1e-3)


def test_on_the_border_both_families_answer(predict):
    text = " ".join(predict(ORDINARY | {"a_d": 2.45}))
    assert all(f"{name}, V = " in text for name in ("stirrup_anchored", "deep_anchored"))
    assert "deep_anchored" not in " ".join(predict(ORDINARY))


def test_with_no_model_to_recommend_the_others_are_shown(predict):
    lines = predict({"b": 300, "d": 540, "a_d": 1.5, "fc": 30, "rho_l": 2}, "--family", "deep")
    assert any(line.startswith("deep_zsutty1971 ") for line in lines)


def test_an_update_says_its_origin_and_keeps_the_doubt_about_its_tests(predict, shearzoo, members):
    tests = members("slender", 3).round(1)
    tests.assign(v=2 * zoo.create("slender_anchored").predict(tests), series="Lab B").to_csv("new.csv", index=False)
    assert shearzoo("train", "slender_anchored:update", "new.csv", "--out", "mine.json", "--no-track")[0] == 0
    origin, slip, programme = predict(SLENDER, "--model", "mine.json")[3:6]
    assert all(each in origin for each in ("slender_anchored", "3 tests", "Lab B", "new.csv"))
    assert 2.0 in numbers(slip)
    assert "same test programme" in programme
    assert origin in " ".join(shearzoo("show", "mine.json")[1].split())


def test_stirrups_without_their_amount_are_not_dropped_in_silence(predict):
    half = {name: value for name, value in ORDINARY.items() if name != "rho_v"}
    assert sum("rho_v" in line and "fyv" in line for line in predict(half)) == 1
    assert not any("rho_v" in line for line in predict(half | {"rho_v": 0}))
