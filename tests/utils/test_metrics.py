import numpy as np
import pytest
from scipy.stats import pearsonr, variation
from sklearn import metrics

import zoo
from zoo.utils.metrics import gandomi_objective, statistics


def test_against_scipy_and_scikit_learn(beams):
    test, predicted = beams.y.to_numpy(), zoo.create("deep_gandomi2013").predict(beams.X)
    scores = statistics(test, predicted)
    expected = {
        "cov": variation(test / predicted, ddof=1),
        "r": pearsonr(test, predicted)[0],
        "r2": metrics.r2_score(test, predicted),
        "rmse": metrics.root_mean_squared_error(test, predicted),
        "mae": metrics.mean_absolute_error(test, predicted),
        "mape": metrics.mean_absolute_percentage_error(test, predicted),
    }
    assert {name: scores[name] for name in expected} == pytest.approx(expected)
    assert (scores["rm"], scores["rm_printed"]) == pytest.approx((0.821, 0.555), abs=0.001)


def test_by_hand_with_invalid_rows():
    scores = statistics(np.array([1.0, 2, 3, 4, 5]), np.array([2.0, 2, 2, -1, np.nan]))
    expected = {"n": 5, "invalid": 2, "mean": 1, "sd": 0.5, "p05": 0.55, "unsafe": 1 / 3, "k": 1, "k_prime": 12 / 14}
    assert {name: scores[name] for name in expected} == pytest.approx(expected)
    assert scores["fitness"] == pytest.approx(1000 / (1 + (2 / 3) ** 0.5))


def test_gandomis_objective_with_his_150_and_32_rows():
    assert gandomi_objective(1, 2, 32 / 182) == pytest.approx(118 / 182 + 2 * 64 / 182)


@pytest.mark.parametrize(
    ("ratio", "points"),
    [(0.49, 10), (0.5, 5), (0.64, 5), (0.65, 2), (0.84, 2), (0.85, 0), (1.29, 0), (1.3, 1), (1.99, 1), (2, 2), (9, 2)],
)
def test_demerit_points_at_each_edge(ratio, points):
    assert statistics(np.array([ratio]), np.ones(1))["demerit"] == points


def test_demerit_is_the_mean_over_the_valid_tests():
    assert statistics(np.array([4.0, 7, 10, 15, 10]), np.array([10, 10, 10, 10, -1.0]))["demerit"] == (10 + 2 + 1) / 4
