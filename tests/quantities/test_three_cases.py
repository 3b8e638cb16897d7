"""Impossible input, input out of range, and invalid results; and what is derived or assumed."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo import errors
from zoo.quantities.members import with_derived

BEAM = {"b": 150, "d": 500, "h": 550, "a_d": 1.2, "fc": 30, "rho_l": 1.5, "rho_v": 0.3, "rho_h": 0.2}


def two_beams(**second):
    return pd.DataFrame([BEAM, BEAM | second], index=["first", "second"])


@pytest.mark.parametrize(
    ("column", "value"), [("d", -500), ("fc", np.nan), ("fc", np.inf), ("rho_v", -1), ("fc", "thirty")]
)
def test_impossible_input_names_row_and_column(column, value):
    with pytest.raises(zoo.InputError, match=rf"\b{column} .*row second"):
        zoo.create("deep_gandomi2013").predict(two_beams(**{column: value}))


def test_a_learner_refuses_impossible_input_too(beams):
    X = beams.X.copy()
    model = zoo.create("ann", max_epochs=2).fit(X, beams.y)
    X.loc[7, "d"] = -300
    for call in (model.predict, lambda X: model.fit(X, beams.y)):
        with pytest.raises(zoo.InputError, match=r"d must be positive \(row 7"):
            call(X)


def test_out_of_range_gives_a_prediction_and_one_warning():
    model, frame = zoo.create("deep_gandomi2013"), two_beams(fc=90, d=900, h=1000)
    with pytest.warns(zoo.RangeWarning) as caught:
        assert (model.predict(frame) > 0).all()
    assert len(caught) == 1
    assert model.in_range(frame).tolist() == [True, False]
    assert model.range_report(frame).reason["second"] == "d is 900, not 216 to 801; fc is 90, not 13.8 to 73.6"


def test_a_member_in_range_gives_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        # xi = 27.2²/25 = 29.5936, and 2.5 × 24.8936/31.5936 + 2.8
        assert zoo.create("deep_gandomi2013").predict(BEAM) == pytest.approx(4.76983, abs=1e-5)


def test_in_range_says_what_it_could_not_judge():
    with pytest.warns(errors.UncheckedRangeWarning, match="b, d, rho_h"):
        judged = zoo.create("deep_gandomi2013").in_range(two_beams(fc=90)[["a_d", "fc", "rho_l", "rho_v"]])
    assert judged.tolist() == [True, False]


def test_a_step_can_set_the_range(members):
    assert zoo.create("deep_aci318_19").in_range(members("deep", 2).assign(a_d=[1, 2.4])).tolist() == [True, False]


def test_negative_strength_comes_back_as_nan():
    member = {"d": 126, "a_d": 6, "rho_l": 5.72, "fc": 20.6, "fiber_factor": 11.25}
    model = zoo.create("sfrc_ahmadi2020_v3")
    with pytest.warns(errors.InvalidResultWarning):
        assert np.isnan(model.predict(member)).all()
    assert model.explain(member)["v"] == pytest.approx(-4.09, abs=0.005)


def test_derivations_match_nagasakas_column():
    column = {
        "b": 200,
        "h": 200,
        "d": 176,
        "a": 300,
        "fc": 21.6,
        "axial_load": 147,
        "V": 87.5,
        "rho_v": 0.8,
        "fyv": 344,
    }
    wanted = ["a_h", "v", "v_norm", "axial_ratio", "web_index"]
    derived = with_derived(pd.DataFrame([column]), wanted)[wanted].iloc[0]
    assert derived.tolist() == pytest.approx([1.5, 2.486, 0.4707, 0.1701, 0.5921], abs=1e-3)


@pytest.mark.causes("UnitWarning")
def test_assumptions_and_doubtful_formulas_are_reported(members):
    with pytest.warns(errors.AssumptionWarning, match=r"fcu = fc/0\.8"):
        zoo.create("sfrc_kwak2002").predict(members("sfrc"))
    with pytest.warns(errors.UnverifiedWarning):
        zoo.create("deep_russo2005").predict(members("deep"))


@pytest.mark.causes("RangeWarning")
@pytest.mark.parametrize("change", [{"rho_l": 0.015}, {"d": 0.5}, {"d": 20}, {"fc": 4500}, {"a": 900}])
def test_estimators_warn_of_doubtful_units(change):
    with pytest.warns(errors.UnitWarning):
        zoo.create("deep_gandomi2013").predict(BEAM | change)


def test_absent_web_steel_is_not_taken_as_none():
    with pytest.raises(zoo.InputError, match="is missing rho_h"):
        zoo.create("deep_gandomi2013").predict(two_beams().drop(columns="rho_h"))


def test_a_bare_array_needs_names():
    array = two_beams().to_numpy()
    with pytest.raises(zoo.InputError, match="bare array"):
        zoo.create("deep_gandomi2013").predict(array)
    assert zoo.create("deep_gandomi2013", columns=list(BEAM)).predict(array) == pytest.approx([4.76983] * 2, abs=1e-5)


def test_a_default_stands_in_for_its_own_input_and_for_nothing_derived_from_it():
    formula = replace(zoo.Formula.parse("400/d/a_d"), defaults={"d": 200}, range={"d": (100, 900)})
    model = zoo.FormulaRegressor(formula)
    assert model.needs() == ("a_d",)
    with pytest.warns(errors.AssumptionWarning, match="d = 200"):
        assert model.predict({"a_d": 2}) == pytest.approx(1)
    assert model.predict({"a_d": 2, "d": 400}) == pytest.approx(0.5)
    assert model.range_report({"a_d": 2}).unchecked.tolist() == ["d"]
    with pytest.raises(zoo.InputError, match="is missing a_d"):
        model.predict({"a": 400})
    with pytest.raises(zoo.InputError, match="is missing d"):
        model.set_params(target="V").predict({"a_d": 2, "b": 100})
