"""Every model gives the same numbers, refusals and status along every route by which it can be reached.

The calculator's script is held to `predictions` by the browser tests.
"""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.calculator.records import model_record
from zoo.experiments.pyfunc import _load_pyfunc
from zoo.learners import LEARNERS
from zoo.registry import PRETRAINED, find_predictor

SEARCH = {"max_evaluations": 5000, "n_runs": 1, "random_state": 0}
QUICK = dict.fromkeys(("gsa", "gep", "mggp"), SEARCH) | {
    "ann": {"max_epochs": 3, "hidden": 2, "random_state": 0},
    "ann_ensemble": {"n_networks": 2, "max_epochs": 5, "random_state": 0},
    "leung": {"degrees": 2, "random_state": 0},
    "anchored": {"prior": 3},
}


@pytest.fixture
def case(every_model, members):
    """An estimator, the name or file by which the commands know it, and members, some of them out of range."""
    name = every_model
    family = "deep" if name in LEARNERS else name.split("_")[0]
    X = members(family, 30).round(1)
    model, spec = zoo.create(name, **QUICK.get(name, {})), name
    if name in LEARNERS:  # on made-up numbers: only the plumbing is under test
        model.fit(X, (np.sqrt(X.fc) / X.a_d).rename("v"))
        spec = "model.json"
    zoo.save(model, "model.json")
    return model, spec, family, X.assign(fc=np.where(X.index < 3, 140, X.fc))


@pytest.mark.causes(
    "AssumptionWarning",
    "DataWarning",
    "ExtrapolationWarning",
    "ImpossibleResultWarning",
    "RangeWarning",
    "UncheckedRangeWarning",
    "UnfamiliarWarning",
    "UnverifiedWarning",
)
def test_same_numbers_and_status(case, shearzoo):
    model, spec, family, X = case
    expected = model.predict(X)
    expected = np.where(expected > 0, expected, np.nan)
    served = _load_pyfunc("model.json")
    details = served.predict(X, {"details": True})
    X.to_csv("members.csv", index=False)
    status, out, err = shearzoo("predict", "members.csv", "--model", spec)
    printed = pd.read_csv(io.StringIO(out))
    compared = zoo.compare(X.assign(v=3.0), [spec], family=family, splits="random", track=False)
    routes = {
        "file": zoo.load("model.json").predict(X),
        "served": served.predict(X),
        "served with details": details["v_pred_MPa"],
        "compare": compared.predictions["predicted"],
    }
    for route, strengths in routes.items():
        strengths = np.asarray(strengths, float)
        np.testing.assert_allclose(np.where(strengths > 0, strengths, np.nan), expected, rtol=1e-12, err_msg=route)
    assert status == 0
    np.testing.assert_allclose(printed["v_pred_MPa"], expected, rtol=1e-5)

    outside = (~model.in_range(X)).tolist()
    for verdicts in (printed["in_range"], details["in_range"], compared.predictions["in_range"]):
        assert verdicts.eq(False).tolist() == outside
    if hasattr(model, "predict_interval"):
        ends = model.predict_interval(X)
        np.testing.assert_allclose(details[["v_lower_90_MPa", "v_upper_90_MPa"]].astype(float), ends, rtol=1e-12)
        np.testing.assert_allclose(compared.predictions[["lower", "upper"]], ends, rtol=1e-12)

    said = compared.leaderboard["status"].iloc[0]
    assert f"{spec}: {said}." in err
    assert model_record(spec, find_predictor(spec))["status"] == said
    assert find_predictor("model.json").status == said


@pytest.mark.causes(
    "AssumptionWarning",
    "DataWarning",
    "ExtrapolationWarning",
    "ImpossibleResultWarning",
    "RangeWarning",
    "UnfamiliarWarning",
    "UnverifiedWarning",
)
@pytest.mark.parametrize("change", [{"fc": -30.0}, {"fc": np.nan}, {"h": 100.0}], ids=["negative", "blank", "d_over_h"])
def test_same_refusals(case, change):
    model, spec, _, X = case
    X = X.assign(**change)
    served = _load_pyfunc("model.json")
    routes = [
        model.predict,
        zoo.load("model.json").predict,
        find_predictor(spec).predict,
        served.predict,
        lambda X: served.predict(X, {"details": True}),
    ]

    def refusal(route):
        try:
            route(X)
        except zoo.InputError as error:
            return str(error)
        return None

    answers = set(map(refusal, routes))
    assert len(answers) == 1
    if "fc" in change and "fc" in find_predictor(spec).needs():
        assert "Impossible input: fc" in answers.pop()


def test_the_commands_predict_without_scikit_learn():
    zoo.save(zoo.create("deep_ann_ensemble"), "model.json")
    code = (
        "import sys; from zoo.registry import find_predictor; import zoo.experiments.predict;"
        "find_predictor('model.json'); find_predictor('deep_anchored'); print('sklearn' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_a_search_that_drops_the_depth_is_known_to_lack_a_size_effect(beams):
    X = beams.X[["d", "fc"]]
    search = zoo.create("gsa", max_evaluations=2000, random_state=0)
    zoo.save(search.fit(X, (0.5 * X["fc"] ** 0.5).rename("v")), "m.json")
    assert find_predictor("m.json").sizeless
    assert not any(find_predictor(name).sizeless for name in PRETRAINED)
