"""The beam anchors obey mechanics over their whole range: as shipped, and fitted to rows that defy it."""

import warnings

import numpy as np
import pandas as pd
import pytest

import zoo

FAMILIES = ["deep", "slender", "stirrup", "sfrc"]
RISING = ["fc", "rho_l", "fy", "rho_v", "fyv", "rho_h", "fyh", "fiber_factor"]


def spread_over(limits, count=3000, seed=0):
    """Members all over a range, its corners included, and half of them without each kind of web steel."""
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {name: low + (high - low) * random.uniform(-0.1, 1.1, count).clip(0, 1) for name, (low, high) in limits.items()}
    )
    for ratio, strength in (("rho_v", "fyv"), ("rho_h", "fyh")):
        if ratio in frame:
            frame[ratio] *= random.uniform(size=count) ** 2 * random.integers(2, size=count)
            frame[strength] = frame[strength].clip(lower=200)
    return frame.assign(h=frame.d * random.uniform(1.03, 1.5, count))


def swept(model, frame, name, values):
    return np.array([model.predict(frame.assign(**{name: value})) for value in values])


@pytest.fixture(scope="module", params=[(f, how) for f in FAMILIES for how in ("shipped", "contrary")], ids=str)
def case(request, members):
    family, how = request.param
    model = zoo.create(f"{family}_anchored")
    limits = model.about_["range"]
    if how == "contrary":  # made-up numbers, with every trend the wrong way round
        X = members(family, 120)
        steel = X.get("rho_v", 0) + X.get("rho_h", 0) + X.get("fiber_factor", 0) / 100
        y = 200 * X.a_d / X.fc / X.rho_l * np.exp(-steel) * (X.d / 400) ** 0.5
        with warnings.catch_warnings(action="ignore", category=zoo.ZooWarning):  # such numbers are doubted
            model = zoo.create("anchored", family=family, prior=0.001).fit(X, y, groups=np.arange(120) // 30)
    return model, spread_over(limits), limits


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning", "UnitWarning")
def test_strength_never_rises_with_the_span(case):
    model, frame, _ = case
    assert np.diff(swept(model, frame, "a_d", np.linspace(0.2, 9, 45)), axis=0).max() <= 1e-12


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning", "UnitWarning")
def test_strength_never_falls_with_concrete_steel_or_fibres(case):
    model, frame, limits = case
    for name in limits.keys() & RISING:
        least = 200 if name in ("fyv", "fyh") else limits[name][0] / 2
        strengths = swept(model, frame, name, np.linspace(least, 1.5 * limits[name][1], 25))
        assert np.diff(strengths, axis=0).min() >= -1e-12, name


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning", "UnitWarning")
def test_nothing_passes_the_crushing_limit(case):
    model, frame, _ = case
    assert (model.predict(frame) <= 0.4 * frame.fc).all()


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning", "UnitWarning")
@pytest.mark.parametrize(("family", "name"), [("deep", "rho_v"), ("deep", "rho_h"), ("stirrup", "rho_v")])
def test_web_steel_has_diminishing_returns(family, name):
    model = zoo.create(f"{family}_anchored")
    strengths = swept(model, spread_over(model.about_["range"]), name, np.linspace(0, 3, 31))
    assert np.diff(strengths, 2, axis=0).max() <= 1e-12
    assert np.diff(strengths, axis=0).min() > 0


@pytest.mark.causes("UnitWarning")
def test_the_limit_holds_for_a_force_too(members):
    X = members("deep")
    limit = 0.4 * X.fc * X.b * X.d / 1000
    model = zoo.create("anchored", prior=3).fit(X, (3 * limit).rename("V"), groups=np.arange(60) // 10)
    assert (model.predict(X) / limit).max() == pytest.approx(1)


@pytest.mark.causes("RangeWarning")
def test_the_families_agree_where_they_meet():
    slender, deep = zoo.create("slender_anchored"), zoo.create("deep_anchored")
    frame = spread_over(deep.about_["range"] | slender.about_["range"])
    plain = frame.assign(a_d=2.5, rho_v=0, rho_h=0)
    np.testing.assert_allclose(deep.predict(plain), slender.predict(plain), rtol=0.1)
    without_fibres = zoo.create("sfrc_anchored").predict(frame.assign(fiber_factor=0))
    np.testing.assert_allclose(without_fibres, slender.predict(frame), rtol=0.1)


def test_fibre_beams_weaken_with_size_and_may_lack_a_depth():
    model, beam = zoo.create("sfrc_anchored"), {"a_d": 3, "rho_l": 2, "fc": 30, "fiber_factor": 50}
    assert set(model.needs()) == set(beam)
    with pytest.warns(zoo.ZooWarning, match="d = 200"):
        typical = model.predict(beam)
    # At fc = 30 the size effect is 1/√(1 + d/230).
    assert model.predict(beam | {"d": 1150}) / typical == pytest.approx(np.sqrt(430 / 1380))


@pytest.mark.causes("AssumptionWarning", "DataWarning", "RangeWarning")
def test_a_test_set_may_give_the_depths_that_the_training_rows_lack():
    beams = zoo.load_dataset("sfrc_beams_42")
    shallow = beams.frame[:20].drop(columns=["d", "V"])
    result = zoo.compare(shallow, ["anchored"], test=beams.frame[20:], track=False)
    model = zoo.create("anchored").fit(shallow.drop(columns="v"), shallow.v, groups=shallow.series)
    np.testing.assert_allclose(result.predictions.predicted, model.predict(beams.X[20:]))
