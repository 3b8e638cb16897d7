"""The anchored model's correction: ridge regression with a random effect for each series, which fades off the data."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from zoo.expressions.steps import Step
from zoo.expressions.syntax import linear_sum, number

# The distance past the training range, in standard deviations, at which the correction has faded to 1/e.
_FADE = 2.0


@dataclass(frozen=True)
class Correction:
    """``level + fade × Σ slope (held feature − mean)``, on the log of test/anchor."""

    low: np.ndarray
    high: np.ndarray
    mean: np.ndarray
    spread: np.ndarray
    slopes: np.ndarray
    level: float

    def __call__(self, features: np.ndarray) -> np.ndarray:
        held = np.clip(features, self.low, self.high)
        fade = np.exp(-(((features - held) / (_FADE * self.spread)) ** 2).sum(axis=1))
        return self.level + fade * ((held - self.mean) @ self.slopes)

    def steps(self, texts: Sequence[str], fresh: Callable[[str], str]) -> list[Step]:
        """Write the same calculation as steps, the last of which is the factor on the anchor."""
        held: list[str] = []
        steps, beyond = [], []
        for index in np.flatnonzero(self.slopes).tolist():
            raw = fresh(f"x_{len(held) + 1}")
            held.append(fresh(f"z_{len(held) + 1}"))
            limits = f"min(max({raw}, {number(self.low[index])}), {number(self.high[index])})"
            steps += [
                Step(raw, texts[index], "input of the correction"),
                Step(held[-1], limits, "held within the tests"),
            ]
            beyond.append(f"(({raw} - {held[-1]})/{number(_FADE * self.spread[index])})**2")
        exponent = number(self.level)
        if held:
            fade, trend = fresh("fade"), fresh("trend")
            slopes = self.slopes[self.slopes != 0]
            steps.append(Step(fade, f"exp(-({' + '.join(beyond)}))", "1 among the tests, 0 far from them"))
            steps.append(Step(trend, linear_sum(-self.mean @ self.slopes, slopes, held), "learnt trend"))
            exponent += f" + {fade}*{trend}"
        return [*steps, Step(fresh("correction"), f"exp({exponent})", "factor on the anchor")]


def whitener(series: np.ndarray, variance: float) -> Callable[[np.ndarray], np.ndarray]:
    """Return the map that makes rows of errors independent when each series has an offset of this relative variance."""
    sizes = np.bincount(series)
    share = (1 - 1 / np.sqrt(1 + sizes * variance)) / np.maximum(sizes, 1)
    return lambda rows: rows - np.array([share * np.bincount(series, row) for row in rows])[:, series]


def fit_correction(
    features: np.ndarray, residuals: np.ndarray, series: np.ndarray, ridge: float, series_variance: float
) -> Correction:
    """Fit by generalised least squares. ``series_variance`` is that of a series' offset over that of one test."""
    low, high, mean = features.min(axis=0), features.max(axis=0), features.mean(axis=0)
    varies = (high - low > 1e-9) & np.isfinite(ridge)
    spread = np.where(varies, features.std(axis=0), np.inf)
    table = np.column_stack([np.ones(len(residuals)), ((features - mean) / spread)[:, varies], residuals])
    table = whitener(series, series_variance)(table.T).T
    design = table[:, :-1]
    penalty = np.diag([0.0] + [ridge] * int(varies.sum()))
    slopes = np.zeros(len(mean))
    slopes[varies] = np.linalg.solve(design.T @ design + penalty, design.T @ table[:, -1])[1:] / spread[varies]
    level = np.log(np.mean(np.exp(residuals - (features - mean) @ slopes)))  # the mean of test/predicted is then 1
    return Correction(low, high, mean, spread, slopes, float(level))
