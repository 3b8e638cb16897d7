import pickle

import numpy as np
import pytest
from sklearn.dummy import DummyRegressor
from sklearn.model_selection import GridSearchCV, GroupKFold, cross_validate

import zoo
from zoo.errors import InvalidResultWarning
from zoo.utils.metrics import NAMES

X, TESTS = np.zeros((3, 1)), [1.0, 2.0, 6.0]


def constant(value):
    return DummyRegressor(strategy="constant", constant=value).fit(X, TESTS)


# Test/predicted is 0.5, 1 and 3.
@pytest.mark.parametrize(
    ("name", "score"),
    [("cov", -(1.75**0.5) / 1.5), ("mean", -0.5), ("unsafe", -1 / 3), ("mae", -5 / 3), ("r2", -3 / 14), ("invalid", 0)],
)
def test_a_score_is_the_hand_calculation_with_greater_better(name, score):
    assert pickle.loads(pickle.dumps(zoo.scorer(name)))(constant(2), X, TESTS) == pytest.approx(score)  # noqa: S301


def test_invalid_predictions_cannot_win():
    with pytest.warns(InvalidResultWarning):
        assert zoo.scorer("cov")(constant(-1), X, TESTS) == -np.inf


def test_a_typo_is_refused():
    with pytest.raises(zoo.InputError, match="rms_log"):
        zoo.scorer("rmslog")


@pytest.mark.causes("ImpossibleResultWarning")
def test_scorers_serve_searches_and_cross_validation(beams):
    grid = {"formula": ["3*sqrt(fc)", "0.9*sqrt(fc)/a_d"]}
    search = GridSearchCV(zoo.FormulaRegressor("fc"), grid, scoring=zoo.scorer("rms_log"), cv=GroupKFold(3))
    assert search.fit(beams.X, beams.y, groups=beams.groups).best_index_ == 1
    scores = cross_validate(
        search.best_estimator_, beams.X, beams.y, scoring={name: zoo.scorer(name) for name in NAMES}
    )
    assert all(np.isfinite(scores[f"test_{name}"]).all() for name in NAMES)
