"""The page's numbers and words against Python's, and exported JavaScript against hand calculations."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.calculator.page import calculator_page
from zoo.experiments.one_member import recommended, side_by_side
from zoo.families import FAMILIES
from zoo.families.recognition import families_of
from zoo.quantities.members import missing_columns
from zoo.registry import find_predictor

pytestmark = pytest.mark.slow

ANSWERS = """([family, member]) => {
  const { lead, leading, neighbours } = shearzoo.answersFor(family, member);
  const brief = ({ model, strengths, cautious }) =>
    [model.name, strengths.V, cautious.map((rule) => `${rule.name} = ${rule.text}`)];
  const usable = leading.results.filter((result) => !result.missing.length);
  return {
    leads: [lead, ...neighbours.map((answers) => answers.recommended)].map(brief),
    setApart: Object.fromEntries(usable.map((result) => [result.model.name, result.setApart])),
  };
}"""


def scattered(members, family):
    """Return usual members, and others with each input up to four times larger or smaller, as the form gives them."""
    usual, random = members(family, 24), np.random.default_rng(3)
    wild = usual * np.exp(random.uniform(-1.4, 1.4, usual.shape))
    frame = pd.concat([usual, wild.assign(h=wild["d"] * 1.15)], ignore_index=True)
    frame.loc[::5, frame.filter(["rho_v", "rho_h"]).columns] = 0.0
    return frame.assign(a=frame["a_d"] * frame["d"]).drop(columns="a_d")


@pytest.mark.causes(
    "AssumptionWarning",
    "ImpossibleResultWarning",
    "InvalidResultWarning",
    "RangeWarning",
    "UnfamiliarWarning",
    "UnitWarning",
    "UnverifiedWarning",
)
@pytest.mark.parametrize("family", FAMILIES)
def test_every_model_gives_what_python_gives(family, visit, whole, members, agree):
    page, frame, verdicts = visit(whole), scattered(members, family), set()
    variants = [
        frame.drop(columns=["b", "h"])[1::5],
        frame.drop(columns=["d", "fy"])[1::5].assign(a_d=2.5),
        frame.drop(columns="fyv", errors="ignore")[1::5],
        frame.rename(columns={"fc": "fcu"})[::4],
        frame.drop(columns="fyv", errors="ignore")[::4].assign(rho_v=0.0),
        frame[::8].assign(fiber_bond=0.75, rho_v=0.2, fyv=400.0, axial_ratio=-0.1),
    ]
    for name in [name for name in zoo.list_models(family) if name.startswith(f"{family}_")]:
        model = find_predictor(name).in_own_terms()
        verdicts |= set(agree(page, name, model, frame)["inRange"])
        for each in variants:
            agree(page, name, model, each)
    assert {True, False} <= verdicts


def test_the_family_the_recommendation_and_the_models_set_apart_are_pythons(visit, whole):
    page = visit(whole)
    beam = {"b": 400, "d": 1000, "fc": 35, "rho_l": 1.5}
    for typed_under, more in (
        ("deep", {"a": 2200, "h": 1100, "fy": 500, "rho_v": 0, "rho_h": 0}),
        ("slender", {"a": 2450, "rho_v": 0}),
        ("deep", {"a": 2450, "rho_v": 0.2, "fyv": 420, "plate_load": 300}),
        ("slender", {"a": 3500, "rho_v": 0.2}),
        ("stirrup", {"a": 1000, "rho_v": 0.2, "fyv": 420}),
        ("stirrup", {"a": 4000}),
    ):
        frame = pd.DataFrame([beam | more], dtype=float)
        found = page.evaluate(ANSWERS, [typed_under, beam | more])
        families = [FAMILIES[name] for name in families_of(frame)]
        leads = [recommended(frame, family, 0.9) for family in families]
        assert found["leads"] == [[each.name, pytest.approx(each.row["V_pred_kN"]), each.cautious] for each in leads]
        answers, _ = side_by_side(frame, families[0], 0.9, leads[0])
        assert found["setApart"] == {each.name: each.set_apart for each in answers}


@pytest.mark.causes(
    "ImpossibleResultWarning", "InvalidResultWarning", "RangeWarning", "UnfamiliarWarning", "UnitWarning"
)
@pytest.mark.parametrize("browser", ["chromium"], indirect=True)  # a page for each file is slow
def test_model_files_of_any_release_give_what_python_gives(visit, members, beams, agree):
    X = beams.X[["a_d", "fc", "rho_l"]].assign(**{"my index": beams.X["fc"] ** 0.5})
    zoo.save(
        zoo.IntervalRegressor(zoo.create("ann_ensemble", n_networks=2), 3).fit(X, beams.y, beams.groups), "own.json"
    )
    files = [Path("own.json"), *(Path(__file__).parents[1] / "storage" / "fixtures").glob("format_[12]/*.json")]
    files = [path for path in files if '"shearzoo-model"' in path.read_text(encoding="utf-8")[:100]]
    assert len(files) > 8
    for path in files:
        Path("own.html").write_text(calculator_page([str(path)]), encoding="utf-8")
        page = visit(Path("own.html").absolute().as_uri())
        assert "V = " in page.inner_text(".strength")
        label, family = page.evaluate("[shearzoo.models[0].name, shearzoo.models[0].family]")
        model, frame = find_predictor(str(path)).in_own_terms(), scattered(members, family).assign(**{"my index": 6.0})
        assert not missing_columns(frame, model.needs())
        agree(page, label, model, frame)
        page.close()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-a_d**2 + 10", 6),
        ("2**-a_d + 2**3**0", 2.25),
        ("where(a_d > 3 and fc > 1 or a_d <= 2, 1, 2)*3 + max(1, a_d, 1.5)", 5),
        ("new = atan(1)/pi; Math = 8/(2*a_d); member = 3 - -1; new*Math*member", 2),
        ("fcu + fc", 45),
        ("sqrt(1 - a_d)", np.nan),
        ("rho_l", np.nan),
        ("where(rho_v <= 0, 1, 2)", np.nan),
    ],
)
def test_exported_javascript(text, expected, visit):
    source = zoo.Formula.parse(text).to_javascript()
    run = """async (code) => {
      const module = await import("data:text/javascript," + encodeURIComponent(code));
      return module.user_formula({ a_d: 2, fc: 20 });
    }"""
    assert visit("about:blank").evaluate(run, source) == pytest.approx(expected, nan_ok=True)
