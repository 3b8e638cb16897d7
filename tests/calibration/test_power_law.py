import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import LinearRegression
from sklearn.utils.estimator_checks import check_estimator

import zoo


def test_it_is_least_squares_on_the_logs(beams):
    X = beams.X[["a_d", "fc", "rho_l"]].assign(corrosion=np.linspace(1, 9, len(beams.y)))
    logs = np.log(X)
    expected = np.exp(LinearRegression().fit(logs, np.log(beams.y)).predict(logs))
    np.testing.assert_allclose(zoo.create("power_law").fit(X, beams.y).predict(X), expected, rtol=1e-9)


def test_it_finds_the_exponents_of_any_columns():
    X = pd.DataFrame(np.random.default_rng(0).uniform(0.5, 2, (30, 3)), columns=["width", "grade", "tilt"]) - [0, 0, 1]
    y = 3 * X.width * X.grade**-0.5 * np.exp(0.2 * X.tilt)
    assert zoo.PowerLawRegressor().fit(X, y).exponents_ == pytest.approx({"width": 1, "grade": -0.5, "tilt": 0.2})
    X = X.assign(tilt=np.exp(X.tilt))
    held = zoo.PowerLawRegressor(monotonic_cst={"grade": 1}).fit(X, y).exponents_
    assert held == pytest.approx(zoo.PowerLawRegressor().fit(X[["width", "tilt"]], y).exponents_ | {"grade": 0})


@pytest.mark.causes("ImpossibleResultWarning")
def test_it_learns_a_factor_on_a_base(beams):
    y = (2 * beams.X.fc**0.5 * beams.X.a_d**-0.7).rename("v")
    model = zoo.create("power_law", base="sqrt(fc)", features=["a_d"]).fit(beams.X, y)
    assert model.exponents_ == pytest.approx({"a_d": -0.7})
    np.testing.assert_allclose(model.predict(beams.X), y)


def test_it_stays_a_baseline(beams):
    row = zoo.compare(beams, ["power_law"], splits="series", track=False).leaderboard.iloc[0]
    assert (row["status"], row["in_view"]) == ("baseline", True)


def test_scikit_learn_accepts_it():
    check_estimator(zoo.PowerLawRegressor(), on_skip=None)


def test_huge_exponents_that_cancel_do_not_overflow():
    size = np.linspace(1000, 2000, 20)
    X = pd.DataFrame({"one": size, "other": size * (1 + 1e-3 * np.sin(size))})
    y = (X.other / X.one) ** 400
    np.testing.assert_allclose(zoo.PowerLawRegressor().fit(X, y).predict(X), y, rtol=1e-6)
