"""stirrup_anchored joins its neighbours, and owns up to what it extrapolates and what it has seen."""

import itertools

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.registry import find_predictor

ORDINARY = {"b": 300, "h": 600, "d": 540, "a_d": 3.5, "fc": 30, "rho_l": 2.5, "fy": 500, "rho_v": 0.2, "fyv": 500}


def grid(**more):
    levels = {"b": (150, 300, 600), "d": (200, 500, 1000, 2000), "fc": (20, 40, 90), "rho_l": (0.6, 1.5, 4)}
    levels |= {"fy": (400, 550), "fyv": (300, 500), **more}
    frame = pd.DataFrame(itertools.product(*levels.values()), columns=list(levels))
    return frame.assign(h=1.1 * frame.d)


@pytest.fixture(scope="module")
def model():
    return zoo.create("stirrup_anchored")


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning", "UnitWarning")
def test_it_is_the_slender_beam_as_the_stirrups_vanish(model):
    beams = grid(a_d=(2.4, 3, 5, 8), rho_v=(0, 0.001))
    np.testing.assert_allclose(model.predict(beams), zoo.create("slender_anchored").predict(beams), rtol=0.05)


@pytest.mark.causes("RangeWarning")
@pytest.mark.parametrize("plate", [0.15, 0.3, 0.45])
def test_it_meets_the_deep_beam(model, plate):
    beams = grid(a_d=(2.5,), rho_v=(0.06, 0.3, 1, 2.5))
    deep = beams.assign(plate_load=plate * beams.d, plate_support=plate * beams.d, rho_h=0)
    np.testing.assert_allclose(model.predict(beams), zoo.create("deep_anchored").predict(deep), rtol=0.1)


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning")
def test_the_stirrups_keep_their_share_in_a_long_span(model):
    beams = grid(rho_v=(0.1, 0.5))
    gains = [model.predict(beams.assign(a_d=a_d)) - model.predict(beams.assign(a_d=a_d, rho_v=0)) for a_d in (4, 8)]
    assert (gains[1] >= gains[0]).all()


@pytest.mark.causes("ExtrapolationWarning", "RangeWarning")
def test_a_larger_beam_of_one_shape_fails_at_a_lower_stress_and_a_greater_force(model):
    d = np.linspace(150, 2000, 40)
    strengths = model.predict(pd.DataFrame(ORDINARY | {"d": d, "h": 1.1 * d, "b": d / 2.2}))
    assert (np.diff(strengths) < 0).all()
    assert (np.diff(strengths * d) > 0).all()


def test_the_ordinary_beam_is_in_range(model):
    assert set(model.needs()) <= set(ORDINARY)
    beams = pd.DataFrame([ORDINARY, ORDINARY | {"a_d": 8, "d": 2000, "h": 2100}, ORDINARY | {"a_d": 2}])
    assert model.in_range(beams).tolist() == [True, True, False]


@pytest.mark.causes("ExtrapolationWarning")
def test_its_interval_widens_where_it_extrapolates(model):
    beams = pd.DataFrame(ORDINARY | {"a_d": [2.5, 3, 3.5, 4, 8]})
    ratios = model.predict_interval(beams).div(model.predict(beams), axis=0).to_numpy()
    assert (np.diff(ratios[:4], axis=0) * [-1, 1] > 0).all()
    np.testing.assert_allclose(ratios[3:], [[0.60, 1.65]] * 2, rtol=1e-4)


@pytest.mark.parametrize("data", ["stirrup_beams_62", "deep_beams_968", "slender_beams_393"])
def test_it_has_seen_all_the_tests_that_helped(data, public_data):
    beams = zoo.load_dataset(data).frame
    beams = beams.assign(**{name: ORDINARY[name] for name in ("fy", "rho_v", "fyv") if name not in beams})
    assert zoo.compare(beams, ["stirrup_anchored"], splits="series", track=False).leaderboard["seen"].all()


def test_its_track_record_is_marked_as_seen():
    assert {totals.mark for totals in find_predictor("stirrup_anchored").record.kinds.values()} == {"*"}
