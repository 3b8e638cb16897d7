import numpy as np
import pytest
from sklearn.exceptions import NotFittedError

import zoo
from zoo.errors import DataWarning
from zoo.formulas.catalogue import CATALOGUE


@pytest.mark.causes("RangeWarning")
def test_scale_removes_the_bias():
    data = zoo.load_dataset("sfrc_beams_42")
    model = zoo.create("sfrc_ahmadi2020_v2", refit="scale")
    with pytest.raises(NotFittedError):
        model.predict(data.X)
    assert model.fit(data.X, data.y).formula_.coefficients["scale"] == pytest.approx(0.678, abs=0.002)
    assert (data.y / model.predict(data.X)).mean() == pytest.approx(1)


def test_coefficients_are_recovered_despite_outliers(members):
    X = members("sfrc", 200)
    y = 2 / 3 * 1.1 * np.sqrt(X.fc) / X.a_d**0.6
    y[:10] *= 4
    fitted = zoo.create("sfrc_aci544", refit="coefficients").fit(X, y).formula_
    assert list(fitted.coefficients.values()) == pytest.approx([1.1, 0.6], rel=0.03)
    assert CATALOGUE["sfrc_aci544"].coefficients == {"c1": 0.79, "c2": 0.25}


@pytest.mark.causes(
    "AssumptionWarning", "DataWarning", "ImpossibleResultWarning", "RangeWarning", "UnitWarning", "UnverifiedWarning"
)
@pytest.mark.parametrize("name", CATALOGUE)
@pytest.mark.parametrize("refit", ["scale", "coefficients"])
def test_every_formula_refits(name, refit, members):
    X = members(CATALOGUE[name].family)
    X = X.assign(b=90, fc=X.fc.clip(upper=35)) if name == "deep_singh_gp" else X
    X = X[np.isfinite(zoo.create(name).predict(X))]
    y = 1.1 * zoo.create(name).predict(X)
    model = zoo.create(name, refit=refit).fit(X, y)
    assert np.median(y / model.predict(X)) == pytest.approx(1, abs=0.02)
    np.testing.assert_array_equal(zoo.FormulaRegressor(model.formula_).predict(X), model.predict(X))


def test_tests_of_another_measure_are_refused(beams):
    with pytest.raises(zoo.InputError, match="target='v'"):
        zoo.create("deep_gandomi2013", target="V", refit="scale").fit(beams.X, beams.y)


def test_example_4_1_step_by_step():
    beam = {"a": 915, "d": 791, "h": 915, "b": 305, "plate_support": 305, "fc": 32, "rho_l": 1.27}
    steps = zoo.create("deep_mlr_vecchio").explain(beam | {"rho_v": 0.31, "fyv": 450, "rho_h": 0.35, "fyh": 450})
    ours = [steps["k"], np.degrees(steps["theta"]), steps["w_s"], steps["V"]]
    assert ours == pytest.approx([0.352, 37.35, 412.9, 1578], rel=4e-4)
    assert "37.35°" in str(steps)
    assert "sqrt((0.3519*791)**2 + 305**2)" in str(steps)


def test_own_formula_with_steps_and_a_force():
    model = zoo.FormulaRegressor("k = sqrt(fc); V = k*b*d/6000")
    assert model.predict({"fc": 36, "b": 200, "d": 500}) == pytest.approx(100)
    assert model.set_params(target="v").predict({"fc": 36, "b": 200, "d": 500}) == pytest.approx(1)


def test_every_row_of_a_long_table_is_predicted_and_checked():
    fc = np.linspace(20, 60, 300_001)
    np.testing.assert_allclose(zoo.FormulaRegressor("sqrt(fc)").predict({"fc": fc}), np.sqrt(fc))
    fc[-1] = np.nan
    with pytest.raises(zoo.InputError, match="row 300000"):
        zoo.FormulaRegressor("sqrt(fc)").predict({"fc": fc})


def test_a_coefficient_that_a_cap_hides_is_tried_from_other_starts(beams):
    y = np.minimum(0.2 * beams.X.fc, 8).rename("v")
    formula = zoo.Formula.parse("min(c*fc, cap)", {"c": 1, "cap": 5})
    fitted = zoo.FormulaRegressor(formula, refit="coefficients").fit(beams.X[["fc"]], y).formula_
    assert fitted.coefficients == pytest.approx({"c": 0.2, "cap": 8}, rel=0.01)


def test_a_coefficient_with_no_effect_is_named(beams):
    formula = zoo.Formula.parse("c*sqrt(fc) + k*rho_h", {"c": 1, "k": 2})
    with pytest.warns(DataWarning, match="cannot tell k,"):
        fitted = zoo.FormulaRegressor(formula, refit="coefficients").fit(beams.X.assign(rho_h=0), beams.y).formula_
    assert fitted.coefficients["k"] == 2
