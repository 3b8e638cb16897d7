"""The statistics by which shear models are judged."""

import numpy as np

NAMES = (
    *("mean", "sd", "cov", "p05", "unsafe", "mape", "rmse", "mae", "r", "r_squared", "r2"),
    *("k", "k_prime", "ro2", "ro2_prime", "rm", "ro2_printed", "ro2_prime_printed", "rm_printed"),
    *("passes_r", "passes_k", "passes_k_prime", "passes_rm", "fitness", "rms_log", "demerit"),
)
# A prediction above this times the test is unsafe.
UNSAFE = 1.2
# Collins's six classes of test/predicted: the ratio at which each but the first begins, and the points of each.
DEMERIT_EDGES = (0.5, 0.65, 0.85, 1.3, 2.0)
DEMERIT_POINTS = (10, 5, 2, 0, 1, 2)


def is_valid(predicted: np.ndarray) -> np.ndarray:
    """Mark the predictions that are positive finite numbers."""
    return np.isfinite(predicted) & (predicted > 0)


def statistics(test: np.ndarray, predicted: np.ndarray) -> dict[str, float]:
    """Return ``n``, the count of ``invalid`` predictions, and each statistic of ``NAMES`` on the other rows.

    docs/comparing.md defines them.
    """
    valid = is_valid(predicted)
    counts = {"n": len(test), "invalid": int((~valid).sum())}
    if not valid.any():
        return counts | dict.fromkeys(NAMES, np.nan)
    test, predicted = test[valid], predicted[valid]
    with np.errstate(all="ignore"):
        ratio = test / predicted
        errors = predicted - test
        sd = ratio.std(ddof=1) if len(ratio) > 1 else np.nan
        rmse = np.sqrt(np.mean(errors**2))
        r = correlation(test, predicted)
        # The slopes of the two regression lines through the origin.
        k = test @ predicted / (predicted @ predicted)
        k_prime = test @ predicted / (test @ test)
        ro2 = _explained(test, k * predicted)
        ro2_printed = _explained(predicted, k * predicted)
        rm = r**2 * (1 - np.sqrt(abs(r**2 - ro2)))
        values = {
            "mean": ratio.mean(),
            "sd": sd,
            "cov": sd / ratio.mean(),
            "p05": np.quantile(ratio, 0.05),
            "unsafe": np.mean(predicted > UNSAFE * test),
            "mape": np.mean(abs(errors) / test),
            "rmse": rmse,
            "mae": np.mean(abs(errors)),
            "r": r,
            "r_squared": r**2,
            "r2": _explained(test, predicted),
            "k": k,
            "k_prime": k_prime,
            "ro2": ro2,
            "ro2_prime": _explained(predicted, k_prime * test),
            "rm": rm,
            "ro2_printed": ro2_printed,
            "ro2_prime_printed": _explained(test, k_prime * test),
            "rm_printed": r**2 * (1 - np.sqrt(abs(r**2 - ro2_printed))),
            "passes_r": r > 0.8,
            "passes_k": 0.85 < k < 1.15,
            "passes_k_prime": 0.85 < k_prime < 1.15,
            "passes_rm": rm > 0.5,
            "fitness": 1000 / (1 + rmse),
            "rms_log": np.sqrt(np.mean(np.log(ratio) ** 2)),
            "demerit": np.mean(demerit_points(ratio)),
        }
    return counts | {name: float(values[name]) for name in NAMES}


def demerit_classes(ratio: np.ndarray) -> np.ndarray:
    """Return the class of each test/predicted, from 0 for the most unsafe to 5 for the most conservative."""
    return np.digitize(ratio, DEMERIT_EDGES)


def demerit_points(ratio: np.ndarray) -> np.ndarray:
    return np.take(DEMERIT_POINTS, demerit_classes(ratio))


def correlation(a: np.ndarray, b: np.ndarray) -> float:
    """Pearson's R; NaN if either does not vary."""
    with np.errstate(all="ignore"):
        if len(a) > 1 and np.ptp(a) > 0 and np.ptp(b) > 0:
            return float(np.corrcoef(a, b)[0, 1])
    return np.nan


def _explained(values: np.ndarray, fitted: np.ndarray) -> float:
    """The share of the values' variance that ``fitted`` explains; NaN if they do not vary."""
    if np.ptp(values) == 0:
        return np.nan
    return 1 - np.sum((values - fitted) ** 2) / np.sum((values - values.mean()) ** 2)


def gandomi_objective(learning: float, validation: float, share: float) -> float:
    """Gandomi's eq. 3 from each part's `objective_term`, and the validation rows' share. Lower is better."""
    return (1 - 2 * share) * learning + 2 * share * validation


def objective_term(test: np.ndarray, predicted: np.ndarray) -> float:
    """MAE/R², as Gandomi's eq. 3 uses it."""
    r = correlation(test, predicted)
    return float(np.mean(abs(test - predicted)) / r**2) if abs(r) > 0 else np.inf
