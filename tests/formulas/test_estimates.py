from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import zoo
from zoo.errors import DataWarning

TRUTH = {"c": 2.0, "p": 0.5, "q": -0.3}


def simulated(seed, count=15):
    """Uneven series, each with its own level of x and its own error."""
    random = np.random.default_rng(seed)
    series = np.repeat(range(count), random.integers(3, 25, count))

    def drawn(shared, own):
        return np.exp(random.normal(0, shared, count)[series] + random.normal(0, own, len(series)))

    X = pd.DataFrame({"x": 30 * drawn(0.5, 0.1), "z": drawn(0.1, 0.5)})
    return X, 2 * X.x**0.5 * X.z**-0.3 * drawn(0.15, 0.1), series


def fitted(text, starts, X, y, series, refit="coefficients"):
    formula = zoo.Formula.parse(text, starts, table=zoo.read_table(X.assign(y=y), target="y"))
    return zoo.FormulaRegressor(formula, refit=refit).fit(X, y, groups=series).formula_


def test_a_power_law_has_the_cluster_robust_errors_of_statsmodels():
    X, y, series = simulated(0)
    peer = sm.OLS(np.log(y), sm.add_constant(np.log(X))).fit(cov_type="cluster", cov_kwds={"groups": series})
    table = zoo.create("power_law").fit(X, y, groups=series).formula_.coefficient_table()
    assert table["value"].tolist() == pytest.approx([np.exp(peer.params["const"]), *peer.params[1:]])
    assert table["standard_error"].tolist() == pytest.approx(list(peer.bse * [table["value"]["c"], 1, 1]))
    alone = zoo.create("power_law").fit(X, y).formula_.coefficient_table()
    assert alone["standard_error"]["p_x"] == pytest.approx(peer.model.fit(cov_type="HC1").bse["x"])


def test_a_scale_has_the_cluster_robust_error_of_a_mean():
    X, y, series = simulated(1)
    peer = sm.OLS(y / X.x**0.5, np.ones(len(y))).fit(cov_type="cluster", cov_kwds={"groups": series})
    table = fitted("x**0.5", {}, X, y, series, "scale").coefficient_table()
    assert table["standard_error"].tolist() == pytest.approx(peer.bse.tolist())


@pytest.mark.slow
@pytest.mark.parametrize("how", ["power_law", "formula"])
def test_the_intervals_hold_the_truth_about_19_times_in_20(how):
    inside = []
    for seed in range(200):
        X, y, series = simulated(seed)
        if how == "formula":
            table = fitted("c*x**p*z**q", dict.fromkeys(TRUTH, 1), X, y, series).coefficient_table()
        else:
            table = zoo.create(how).fit(X, y, groups=series).formula_.coefficient_table()
        inside.append((table["low"] <= list(TRUTH.values())) & (table["high"] >= list(TRUTH.values())))
    assert np.mean(inside, axis=0) == pytest.approx(0.95, abs=0.04)


def test_coefficients_that_cannot_be_told_apart_are_named():
    X, y, series = simulated(2)
    with pytest.warns(DataWarning, match="c, k"):
        table = fitted("c*k*x**p", {"c": 1, "k": 3, "p": 1}, X, y, series).coefficient_table()
    assert table["remark"].str.split().str[-1].fillna("").tolist() == ["k", "c", ""]
    assert table["standard_error"].isna().tolist() == [True, True, False]
    plain = fitted("c*x**p", {"c": 1, "p": 1}, X, y, series).coefficient_table()
    assert table["standard_error"]["p"] == pytest.approx(plain["standard_error"]["p"], rel=0.01)


def test_near_twins_and_what_one_series_tells_are_remarked():
    X, y, series = simulated(3)
    X = X.assign(twin=X.x * X.z**0.01, rare=np.where(series == 0, X.z, 1))
    starts = {"c": 1, "p": 0.2, "q": 0.2, "r": 0.1}
    table = fitted("c*x**p*twin**q*rare**r", starts, X, y, series).coefficient_table()
    assert table["remark"]["p"].endswith("from q")
    assert "1 series" in table["remark"]["r"]
    assert np.isnan(table["low"]["r"])


def test_two_series_give_no_errors():
    X, y, series = simulated(4, count=2)
    assert fitted("c*z**q", {"c": 1, "q": 1}, X, y, series).coefficient_table()["standard_error"].isna().all()


def test_train_prints_the_table_and_the_file_keeps_it(shearzoo):
    X, y, series = simulated(5)
    X.assign(y=y, series=series).to_csv("made.csv", index=False)
    Path("f.toml").write_text(
        'steps = "c*x**p*z**q"\ncoefficients = { c = 1, p = 1, q = 0 }\nbounds = { q = [-0.1, 1] }'
    )
    printed = shearzoo("train", "f.toml:coefficients", "made.csv", "--target", "y", "--no-track", "--out", "m.json")[1]
    table = zoo.load("m.json").formula_.coefficient_table()
    assert table["remark"]["q"] == "at its bound"
    for text in (printed, shearzoo("show", "m.json")[1]):
        row = next(line.split() for line in text.splitlines() if line.startswith("p "))
        expected = table.loc["p", ["value", "standard_error", "low", "high"]].tolist()
        assert [float(row[at]) for at in (1, 2, 3, 5)] == pytest.approx(expected, rel=0.05)
        assert "15 series" in text


def test_a_tiny_factor_is_not_at_its_bound_of_zero():
    X, y, series = simulated(6)
    Path("f.toml").write_text('steps = "c*x**0.5"\ncoefficients = { c = 1e-7 }\nbounds = { c = [0, inf] }')
    table = zoo.create("f.toml", refit="coefficients").fit(X, y * 1e-8, groups=series).formula_.coefficient_table()
    assert table["low"]["c"] < 2e-8 < table["high"]["c"]
