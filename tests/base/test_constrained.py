"""Known trends and base formulas, in all five learners that take them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.errors import AssumptionWarning, DataWarning
from zoo.families import FAMILIES

FIVE = ("ann_ensemble", "leung", "gsa", "gep", "mggp")
INPUTS = ["a_d", "fc", "rho_l", "rho_h", "rho_v"]


def quick(name, **params):
    budget = {"max_evaluations": 12_000} if name in FIVE[2:] else {}
    return zoo.create(name, random_state=0, **budget, **params)


@pytest.fixture(scope="module")
def beams():
    return zoo.load_dataset("deep_beams_214")


@pytest.fixture(scope="module")
def humped():
    """A calculated target that rises and then falls with x, and falls with z."""
    X = pd.DataFrame(np.random.default_rng(0).uniform(1, 5, (150, 2)), columns=["x", "z"])
    return X, (6 - (X["x"] - 3.8) ** 2 / 2) / X["z"] ** 0.3


def least_slope(model, name, sign):
    rows = pd.DataFrame(np.random.default_rng(1).uniform(1.1, 4.9, (200, 2)), columns=["x", "z"])
    sweeps = [model.predict(rows.assign(**{name: value})) for value in np.linspace(*model.range_[name], 40)]
    return (sign * np.diff(sweeps, axis=0)).min()


@pytest.mark.parametrize("name", FIVE)
def test_a_trend_holds_over_the_whole_range_even_against_the_data(name, humped):
    assert least_slope(quick(name).fit(*humped), "z", 1) < -1e-3
    model = quick(name, monotonic_cst={"x": 1, "z": 1}).fit(*humped)
    assert least_slope(model, "x", 1) >= -1e-9
    assert least_slope(model, "z", 1) >= -1e-9
    assert model.trend_violations_ == {"x": 0, "z": 0}
    assert model.score(*humped) > 0.5


@pytest.mark.parametrize(("given", "cause"), [({"y": 1}, "'y', which is not an input"), ([1], "each of the 2")])
def test_a_wrong_constraint_is_refused(given, cause, humped):
    with pytest.raises(zoo.InputError, match=cause):
        quick("leung", monotonic_cst=given).fit(*humped)


def test_trends_follow_the_target_and_the_other_columns():
    assert FAMILIES["deep"].trends_for("v", ["d", "a_d", "b"]) == {"d": -1, "a_d": -1}
    assert FAMILIES["deep"].trends_for("V", ["d", "fc"]) == {"fc": 1}
    assert FAMILIES["column"].trends_for("v", ["h", "d", "axial_ratio", "rho_l"]) == {"rho_l": 1}


def test_a_comparison_sets_the_trends_but_not_over_the_users_or_a_papers(beams):
    models = {
        "plain": "ann_ensemble",
        "own": quick("ann_ensemble", monotonic_cst={}),
        "paper": quick("gep", preset="paper"),
    }
    result = zoo.compare(beams, models, splits="random", features=["a_d", "fc"], track=False)
    given = {name: each.unseeded.monotonic_cst for name, each in result.contenders.items()}
    assert given == {"plain": {"a_d": -1, "fc": 1}, "own": {}, "paper": None}


@pytest.mark.parametrize("name", FIVE)
def test_only_a_factor_on_the_base_is_learnt(name, beams, tmp_path):
    X = beams.X
    y = zoo.create("deep_gandomi2013").predict(X) * 1.2 * X["a_d"] ** 0.2
    model = quick(name, base="deep_gandomi2013", features=["a_d"]).fit(X, y.rename("v"))
    assert model.predict(X) == pytest.approx(y, rel=0.02)
    zoo.save(model, tmp_path / "model.json")
    assert zoo.load(tmp_path / "model.json").predict(X) == pytest.approx(model.predict(X), rel=1e-12)
    if name != "ann_ensemble":
        assert zoo.FormulaRegressor(model.formula_).predict(X) == pytest.approx(model.predict(X), rel=1e-12)
        assert "deep_beams_214" in model.formula_.fitted_on


@pytest.mark.causes("AssumptionWarning", "RangeWarning")
def test_a_base_brings_the_size_effect_that_the_tests_lack(beams):
    base = replace(zoo.Formula.parse("(200/d)**0.5"), defaults={"d": 200.0})
    model = quick("leung", base=base).fit(beams.X[INPUTS], beams.y)
    member = beams.X[INPUTS][:1]
    with pytest.warns(AssumptionWarning, match="d = 200"):
        small = model.predict(member)
    assert model.predict(member.assign(d=800)) == pytest.approx(small / 2)


def test_a_base_that_breaks_a_trend_is_reported(beams):
    with pytest.warns(DataWarning, match=r"breaks the trend in fc \(100%"):
        quick("ann_ensemble", base="1 + (fc - 45)**2", monotonic_cst={"fc": 1}).fit(beams.X[INPUTS], beams.y)


def test_in_a_comparison_the_factor_gets_no_more_inputs_than_its_rivals(beams):
    model = quick("ann_ensemble", base="sqrt(fc)*(300/d)**0.2")
    contender = zoo.compare(beams, {"m": model}, splits="random", features=["a_d"], track=False).contenders["m"]
    assert (contender.unseeded.features, contender.columns) == (["a_d"], ("a_d", "fc", "d"))


def test_a_base_without_a_positive_strength_is_refused(beams):
    with pytest.raises(zoo.InputError, match="gives no positive strength for rows"):
        quick("gsa", base="fc - 30").fit(beams.X[INPUTS], beams.y)


@pytest.mark.parametrize("name", FIVE[2:])
@pytest.mark.parametrize("budget", [100, 800, 12_000])
def test_a_search_ends_no_worse_than_the_power_law(name, budget, beams):
    X, y = beams.X[["a_d", "fc", "rho_l"]], beams.y.to_numpy()
    design = np.column_stack([np.ones(len(y)), np.log(X)])
    law = np.exp(design @ np.linalg.lstsq(design, np.log(y))[0])
    found = zoo.create(name, max_evaluations=budget, random_state=0).fit(X, y).predict(X)
    assert np.mean((found / y - 1) ** 2) <= np.mean((law / y - 1) ** 2) * (1 + 1e-9)


@pytest.mark.causes("RangeWarning")
@pytest.mark.parametrize("name", FIVE[2:])
def test_a_search_fits_exponents(name, humped):
    X = humped[0]
    model = quick(name).fit(X, 2 * X["x"] ** 0.37 / X["z"] ** 1.21)
    assert model.predict(pd.DataFrame({"x": [10.0], "z": [10.0]})) == pytest.approx(2 * 10**-0.84, rel=1e-5)


# What the first release gives for every sixtieth beam. In a longer mggp search, the processor's rounding breaks ties.
@pytest.mark.parametrize(
    ("name", "evaluations", "released"),
    [
        ("gsa", 20_000, [4.805753562334258, 4.376445833552846, 5.990234214065421, 5.718900415481112]),
        ("gep", 20_000, [6.351242209589904, 6.193924403689602, 8.126836865602836, 6.752177658565636]),
        ("mggp", 5000, [5.082884889444945, 5.63533778449672, 8.9047935718051, 8.276112037188675]),
    ],
)
def test_the_papers_presets_give_what_they_gave(name, evaluations, released, beams):
    model = zoo.create(name, preset="paper", random_state=0, max_evaluations=evaluations)
    model.fit(beams.X[INPUTS], beams.y, groups=beams.groups)
    assert model.predict(beams.X[INPUTS][::60]) == pytest.approx(released, rel=1e-6)
