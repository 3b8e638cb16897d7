"""A family is declared in one place, and the rest of the zoo follows."""

import json
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.expressions.steps import Step
from zoo.families import FAMILIES
from zoo.families.record import Anchor, Family

CORBEL = Family(
    name="corbel",
    title="Corbel",
    inputs=("a_d", "fc"),
    all_inputs=("a_d", "fc", "rho_l"),
    marks=("corbel_type",),
    trends={"a_d": -1, "fc": 1},
    anchor=Anchor(steps=lambda has: [Step("v", "c*sqrt(fc)/a_d**p")], start={"c": 1.0, "p": 0.5}),
    recommended=("my_corbel",),
    example={"b": 250, "h": 450, "d": 400, "a": 240, "fc": 36, "rho_l": 1.2, "fy": 500},
)


@pytest.fixture
def corbels(monkeypatch):
    """A file of calculated members, whose strength is 0.8 √(fc/a_d)."""
    monkeypatch.setitem(FAMILIES, "corbel", CORBEL)
    random = np.random.default_rng(0)
    frame = pd.DataFrame({"a_d": random.uniform(0.3, 1, 40), "fc": random.uniform(20, 60, 40), "rho_l": 1.2})
    frame = frame.assign(v=0.8 * np.sqrt(frame.fc / frame.a_d), corbel_type=1, series=np.repeat(list("ABCDE"), 8))
    frame.to_csv("corbels.csv", index=False)
    return frame


def test_an_invented_family_is_listed_and_recognised(corbels, shearzoo):
    assert "anchored" in zoo.list_models("corbel")
    status, out, _ = shearzoo("list", "--family", "corbel")
    assert (status, "anchored" in out, "deep_" in out) == (0, True, False)
    assert zoo.Dataset.from_frame(corbels).family == "corbel"


@pytest.mark.causes("OutputWarning")
def test_an_invented_family_is_compared(corbels):
    board = zoo.compare(corbels, ["anchored", "ann_ensemble", "power_law"], out="results", track=False).leaderboard
    assert not board["failed"].any()
    assert (board["cov"] < 0.02).all()
    assert set(board.loc[board["model"] == "power_law", "inputs"]) == {"a_d fc rho_l"}
    assert "power_law" in Path("results/report.html").read_text(encoding="utf-8")


def test_an_invented_family_is_trained_and_gets_its_page(corbels, shearzoo):
    assert shearzoo("train", "anchored", "corbels.csv", "--out", "my_corbel.json", "--no-track")[0] == 0
    assert zoo.load("my_corbel.json").predict({"a_d": 0.64, "fc": 36}) == pytest.approx([6.0], rel=0.01)
    assert shearzoo("calculator", "my_corbel.json")[0] == 0
    families = re.search("const FAMILIES = (.*);\n", Path("calculator.html").read_text(encoding="utf-8"))[1]
    for fact in ("Corbel", "my_corbel"):
        assert json.dumps(fact) in families
    assert "Deep beam" not in families


@pytest.mark.parametrize("family", FAMILIES.values(), ids=list(FAMILIES))
def test_a_family_names_models_and_data_that_exist(family):
    assert set(family.recommended) <= set(zoo.list_models(family.name))
    assert family.main_data in zoo.list_datasets()


def test_python_is_told_too_that_a_long_stirrup_beam_is_extrapolated():
    model = zoo.create("stirrup_anchored")
    beam = {"b": 300, "h": 600, "d": 540, "fc": 30, "rho_l": 2, "fy": 500, "rho_v": 0.2, "fyv": 500}
    for predict in (model.predict, model.predict_interval, model.predict_lower):
        with pytest.warns(zoo.ZooWarning, match="longer span is extrapolated"):
            predict(beam | {"a_d": 3.5})
    with warnings.catch_warnings(action="error"):
        model.predict(beam | {"a_d": 2.45})
