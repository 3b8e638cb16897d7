"""The page's numbers against Python's, and exported JavaScript against hand calculations."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.calculator.page import calculator_page
from zoo.experiments.predict import predictions
from zoo.quantities.members import missing_columns
from zoo.registry import find_predictor

pytestmark = pytest.mark.slow

ASSESS = """([name, members]) => members.map((member) => {
  const found = shearzoo.assess(shearzoo.models.find((model) => model.name === name), member);
  if (found.missing.length) return { missing: found.missing };
  const [lower, upper] = (found.interval ?? [NaN, NaN]).map((factor) => factor * found.v);
  const { v, V, inRange, cautions, resemblance: { tests, series } = {} } = found;
  return { v, V, lower, upper, inRange, caution: cautions.join("; "), tests, series };
})"""


def scattered(members, family):
    """Return usual members, and others with each input up to four times larger or smaller, as the form gives them."""
    usual, random = members(family, 40), np.random.default_rng(3)
    wild = usual * np.exp(random.uniform(-1.4, 1.4, usual.shape))
    frame = pd.concat([usual, wild.assign(h=wild["d"] * 1.15)], ignore_index=True)
    frame.loc[::5, frame.filter(["rho_v", "rho_h"]).columns] = 0.0
    return frame.assign(a=frame["a_d"] * frame["d"]).drop(columns="a_d")


def agree(page, label, spec, frame):
    model = find_predictor(spec).in_own_terms()
    found = pd.DataFrame(page.evaluate(ASSESS, [label, frame.to_dict("records")]))
    if missing := missing_columns(frame, model.needs()):
        assert found["missing"][0] == missing
        return None
    expected = predictions(model, frame)
    pairs = {"v": "v_pred_MPa", "V": "V_pred_kN", "lower": "v_lower_90_MPa", "upper": "v_upper_90_MPa"}
    for ours, theirs in (pairs | {"tests": "similar_tests", "series": "similar_series"}).items():
        wanted = expected[theirs].astype(float) if theirs in expected else np.full(len(frame), np.nan)
        np.testing.assert_allclose(found[ours].astype(float), wanted, rtol=1e-9, err_msg=f"{label}: {ours}")
    assert found["inRange"].tolist() == expected["in_range"].tolist(), label
    assert found["caution"].tolist() == expected["caution"].tolist(), label
    return found


@pytest.mark.parametrize("family", ["deep", "slender", "sfrc", "column"])
def test_every_model_gives_what_python_gives(family, visit, whole, members):
    page, frame, verdicts = visit(whole), scattered(members, family), set()
    sparse = [frame.drop(columns=names, errors="ignore")[1::5] for names in (["b", "h"], ["d", "fy"], ["fyv"])]
    sparse += [frame.rename(columns={"fc": "fcu"})[::4], frame.assign(rho_v=0.0).drop(columns="fyv", errors="ignore")]
    sparse.append(frame[::8].assign(fiber_bond=0.75))
    sparse[1] = sparse[1].assign(a_d=2.5)
    for name in [name for name in zoo.list_models(family) if name.startswith(f"{family}_")]:
        found = agree(page, name, name, frame)
        np.testing.assert_allclose(found["v"].astype(float), zoo.create(name).predict(frame), rtol=1e-9)
        verdicts |= set(found["inRange"])
        for each in sparse:
            agree(page, name, name, each)
    assert {True, False} <= verdicts


def test_model_files_of_any_release_give_what_python_gives(visit, members, beams):
    X = beams.X[["a_d", "fc", "rho_l"]].assign(**{"my index": beams.X["fc"] ** 0.5})
    zoo.save(
        zoo.IntervalRegressor(zoo.create("ann_ensemble", n_networks=2), 3).fit(X, beams.y, beams.groups), "own.json"
    )
    files = [Path("own.json"), *(Path(__file__).parents[1] / "storage" / "fixtures").glob("format_*/*.json")]
    files = [path for path in files if '"shearzoo-model"' in path.read_text(encoding="utf-8")[:100]]
    assert len(files) > 8
    for path in files:
        Path("own.html").write_text(calculator_page([str(path)]), encoding="utf-8")
        page = visit(Path("own.html").absolute().as_uri())
        assert "V = " in page.inner_text(".strength")
        label, family = page.evaluate("[shearzoo.models[0].name, shearzoo.models[0].family]")
        assert agree(page, label, str(path), scattered(members, family).assign(**{"my index": 6.0})) is not None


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
