"""Pages for models that read the user's own columns. The rows here are invented."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.calculator.page import calculator_page
from zoo.registry import find_predictor

ODD_UNIT = "<i>ksi"


@pytest.fixture
def walls():
    """A table whose names are the zoo's, but mean other things: d exceeds h, and fc may be negative."""
    random = np.random.default_rng(0)
    spans = {"d": (20, 90), "h": (1, 4), "fc": (-3, 8), "rho_l": (120, 300)}
    frame = pd.DataFrame({name: random.uniform(*span, 60) for name, span in spans.items()})
    return frame.assign(V=frame.d**1.2 / frame.h * (5 + frame.fc) * random.lognormal(0, 0.05, 60))


def train(shearzoo, walls, out, d="d (cm)"):
    walls.rename(columns={"d": d, "V": "V (MN)"}).to_csv("walls.csv", index=False)
    options = ("--target", "V", "--unit", f"fc={ODD_UNIT}", "--intervals", "--no-track", "--out", out)
    status, _, errors = shearzoo("train", "power_law", "walls.csv", *options)
    assert status == 0, errors


def test_models_that_cannot_share_fields_cannot_share_a_page(shearzoo, walls):
    train(shearzoo, walls, "wall.json")
    train(shearzoo, walls, "inches.json", d="d (in)")
    for other, cause in (("deep_jsce", "cannot share a page"), ("inches.json", "d is in in in inches, but in cm")):
        with pytest.raises(zoo.InputError, match=cause):
            calculator_page(["wall.json", other])


@pytest.mark.causes("RangeWarning")
@pytest.mark.slow
def test_a_table_of_no_family_keeps_its_own_names_and_units(shearzoo, walls, visit, agree):
    train(shearzoo, walls, "wall.json")
    assert shearzoo("calculator", "wall.json", "--out", "wall.html")[0] == 0
    model = find_predictor("wall.json")
    page = visit(Path("wall.html").absolute().as_uri() + "#_units=us&_sweep=d&d=50&h=2&fc=-1&rho_l=200")
    strength = model.predict(pd.DataFrame([{"d": 50, "h": 2, "fc": -1, "rho_l": 200}]))[0]
    assert page.inner_text(".strength").strip() == f"V = {strength:.0f}\u00a0MN"
    assert page.locator(".field label").all_inner_texts() == ["d", "h", "fc", "rho_l"]
    assert page.locator(".field > .muted").all_inner_texts() == ["cm", "", ODD_UNIT, ""]
    assert "Tested from 20" in page.inner_text("#remark-d")
    assert page.locator("#sketch svg, #choices input, #lead .caution, i").count() == 0
    assert not any(word in page.text_content("main") for word in ("kN", "MPa", " mm", "bending", "grow with d"))

    inputs = walls.drop(columns="V")
    found = agree(page, "wall", model, pd.concat([inputs, inputs * 1.5], ignore_index=True))
    assert set(found["inRange"]) == {True, False}
    assert found["V_lower_90"].notna().any()


@pytest.mark.slow
def test_a_familys_model_may_have_a_column_of_its_own(shearzoo, beams, visit, agree):
    loss = np.random.default_rng(0).uniform(1, 20, len(beams.X))
    table = beams.frame[["b", "d", "a_d", "fc", "rho_v", "v"]]
    table.assign(**{"corrosion (%)": loss}).to_csv("corroded.csv", index=False)
    options = ("--features", "a_d,fc,corrosion", "--no-track", "--out", "corroded.json")
    assert shearzoo("train", "power_law", "corroded.csv", *options)[0] == 0
    Path("page.html").write_text(calculator_page(["corroded.json", "deep_jsce"]), encoding="utf-8")
    page = visit(Path("page.html").absolute().as_uri() + "#_units=us")
    page.fill("#field-corrosion", "30")
    assert page.inner_text("#unit-corrosion") == "%"
    assert "out of range in corrosion" in page.inner_text("#apart-out-of-range")
    agree(page, "corroded", find_predictor("corroded.json"), table.drop(columns="v").assign(corrosion=loss)[::10])


@pytest.mark.slow
def test_a_class_is_a_list_and_a_derived_input_asks_for_its_sources(shearzoo, walls, visit):
    shapes = np.resize(["flanged", "plain"], len(walls))
    walls.assign(Shape=shapes, V=walls.V * np.where(shapes == "plain", 1, 2)).to_csv("walls.csv", index=False)
    options = ("--target", "V", "--derive", "slender=d/h", "--features", "slender,Shape", "--no-track")
    assert shearzoo("train", "power_law", "walls.csv", *options, "--out", "wall.json")[0] == 0
    assert shearzoo("calculator", "wall.json", "--out", "wall.html")[0] == 0
    page = visit(Path("wall.html").absolute().as_uri() + "#d=50&h=2&Shape=1")
    assert sorted(page.locator(".field label").all_inner_texts()) == ["Shape", "d", "h"]
    page.select_option("#field-Shape", label="plain")
    strength = find_predictor("wall.json").predict(pd.DataFrame([{"d": 50, "h": 2, "Shape": "plain"}]))[0]
    assert page.inner_text(".strength").strip() == f"V = {strength:.0f}"
