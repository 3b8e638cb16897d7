"""The anchored model's correction: ridge regression with a random effect for each series, which fades off the data."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from zoo.expressions.steps import Step
from zoo.expressions.syntax import linear_sum, number

# The distance past the training range, in standard deviations, at which the correction has faded to 1/e.
_FADE = 2.0


@dataclass(frozen=True)
class Correction:
    """``level + fade × Σ slope (feature − mean)``, on the log of test/anchor, each feature clipped to its range."""

    low: np.ndarray
    high: np.ndarray
    mean: np.ndarray
    spread: np.ndarray
    slopes: np.ndarray
    level: float

    def __call__(self, features: np.ndarray) -> np.ndarray:
        held = np.clip(features, self.low, self.high)
        beyond = (features - held) / (_FADE * self.spread)
        fade = np.exp(-(beyond**2).sum(axis=1))
        return self.level + fade * ((held - self.mean) @ self.slopes)

    def steps(self, texts: Sequence[str], fresh: Callable[[str], str]) -> list[Step]:
        """Write the same calculation as steps, the last of which is the factor on the anchor."""
        steps = []
        held_names = []
        beyond = []
        for count, index in enumerate(np.flatnonzero(self.slopes).tolist(), 1):
            raw = fresh(f"x_{count}")
            held = fresh(f"z_{count}")
            limits = f"min(max({raw}, {number(self.low[index])}), {number(self.high[index])})"
            steps.append(Step(raw, texts[index], "input of the correction"))
            steps.append(Step(held, limits, "limited to the range of the tests"))
            held_names.append(held)
            beyond.append(f"(({raw} - {held})/{number(_FADE * self.spread[index])})**2")
        exponent = number(self.level)
        if held_names:
            fade, trend = fresh("fade"), fresh("trend")
            slopes = self.slopes[self.slopes != 0]
            steps.append(Step(fade, f"exp(-({' + '.join(beyond)}))", "1 among the tests, 0 far from them"))
            steps.append(Step(trend, linear_sum(-self.mean @ self.slopes, slopes, held_names), "learned trend"))
            exponent += f" + {fade}*{trend}"
        return [*steps, Step(fresh("correction"), f"exp({exponent})", "learned factor on the anchor")]


def whitener(series: np.ndarray, variance: float) -> Callable[[np.ndarray], np.ndarray]:
    """Return the map that makes rows of errors independent when each series has an offset of this relative variance."""
    sizes = np.bincount(series)
    share = (1 - 1 / np.sqrt(1 + sizes * variance)) / np.maximum(sizes, 1)

    def whiten(rows: np.ndarray) -> np.ndarray:
        offsets = np.array([share * np.bincount(series, weights=row) for row in rows])
        return rows - offsets.take(series, axis=1)

    return whiten


def fit_corrections(
    features: np.ndarray, residuals: np.ndarray, series: np.ndarray, ridges: Sequence[float], series_variance: float
) -> Iterator[Correction]:
    """Fit by generalised least squares, for each ridge. ``series_variance`` is as `whitener` takes it."""
    low, high, mean = features.min(axis=0), features.max(axis=0), features.mean(axis=0)
    varies = high - low > 1e-9
    spread, centred = np.where(varies, features.std(axis=0), np.inf), features - mean
    table = np.vstack([np.ones(len(residuals)), (centred / spread).T[varies], residuals])
    table = whitener(series, series_variance)(table)
    products = table[:-1] @ table.T
    for ridge in ridges:
        slopes = np.zeros(len(mean))
        if np.isfinite(ridge):
            penalty = np.diag([0.0] + [ridge] * int(varies.sum()))  # none on the intercept
            slopes[varies] = np.linalg.solve(products[:, :-1] + penalty, products[:, -1])[1:] / spread[varies]
        level = np.log(np.mean(np.exp(residuals - centred @ slopes)))  # the mean of test/predicted is then 1
        yield Correction(low, high, mean, spread, slopes, float(level))
