"""The leaderboard's statistics as scorers for scikit-learn."""

import warnings
from typing import Any

import numpy as np
from sklearn.metrics import make_scorer

from zoo.errors import InputError, InvalidResultWarning, suggest
from zoo.utils.metrics import NAMES, statistics

_BEST_AT_ZERO = ("sd", "cov", "unsafe", "mape", "rmse", "mae", "rms_log", "demerit", "invalid")
_BEST_AT_ONE = ("mean", "k", "k_prime")


def scorer(statistic: str = "cov") -> Any:
    """Return a statistic of the leaderboard as the ``scoring`` of `GridSearchCV` or `cross_validate`.

    scikit-learn takes a greater score as better. So an error such as "cov" is negated, and "mean", "k" and "k_prime"
    give minus their distance from 1. A fold with an invalid prediction scores minus infinity, as such a model ranks
    last in a comparison.

    Examples
    --------
    >>> import zoo
    >>> formula = zoo.FormulaRegressor("fc/10")
    >>> round(scorer("mape")(formula, {"fc": [20, 30]}, [2.0, 2.5]), 3)
    -0.1
    """
    known = [*NAMES, "invalid"]
    if statistic not in known:
        raise InputError(
            f"Unknown statistic {statistic!r}.{suggest(str(statistic), known)} They are {', '.join(known)}."
        )
    return make_scorer(_score, statistic=statistic)


def _score(tests: Any, predicted: Any, statistic: str) -> float:
    found = statistics(np.asarray(tests, dtype=float).ravel(), np.asarray(predicted, dtype=float).ravel())
    if found["invalid"] and statistic != "invalid":
        message = f"{found['invalid']} of {found['n']} predictions are not positive numbers, so the score is -inf."
        warnings.warn(message, InvalidResultWarning, stacklevel=2)
        return -np.inf
    value = float(found[statistic])
    return -abs(value - 1) if statistic in _BEST_AT_ONE else -value if statistic in _BEST_AT_ZERO else value
