"""How much the models' scores owe to the series that happened to be tested. docs/comparing.md gives the methods."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from zoo.utils.metrics import UNSAFE, demerit_points

# The most that the chance may be of calling any of several equally good models worse than the leader.
FALSE_ALARMS = 0.05
# With fewer series than this no model is called worse. Nor is one if, for their unequal sizes, they count as under 3.
FEWEST_SERIES = 6
_FEWEST_EFFECTIVE = 3
DRAWS = 1000
# These measures may well be 0, so they are compared by their difference, and the others by their ratio.
_COUNTED = ("unsafe", "demerit")


@dataclass(frozen=True)
class SeriesSums:
    """Sums over the valid predictions of each series, from which a score on any choice of series follows.

    Each is an array of models × series: the number of tests, of test/predicted, its square, and the measure's loss.
    """

    measure: str
    count: np.ndarray
    ratio: np.ndarray
    square: np.ndarray
    loss: np.ndarray

    @classmethod
    def of(cls, tests: np.ndarray, ratios: Iterable[np.ndarray], series: np.ndarray, measure: str) -> "SeriesSums":
        """Add up each model's test/predicted, given as repeats × tests with NaN where invalid."""

        def by_series(ratio: np.ndarray) -> list[np.ndarray]:
            terms = (np.ones_like(ratio), ratio, ratio**2, _loss(tests, ratio, measure))
            return [np.bincount(series, np.where(np.isnan(ratio), 0, term).mean(axis=0)) for term in terms]

        with np.errstate(all="ignore"):
            return cls(measure, *np.stack([by_series(ratio) for ratio in ratios], axis=1))

    @property
    def _arrays(self) -> tuple[np.ndarray, ...]:
        return self.count, self.ratio, self.square, self.loss

    def pooled(self) -> "SeriesSums":
        """Return one column, for all the series together."""
        return SeriesSums(self.measure, *(array.sum(axis=1, keepdims=True) for array in self._arrays))

    def leaving_each_out(self) -> "SeriesSums":
        """Return a column for each series, which holds all the others together: the jackknife."""
        return SeriesSums(self.measure, *(array.sum(axis=1, keepdims=True) - array for array in self._arrays))

    def drawn(self, seed: int) -> "SeriesSums":
        """Return a column for each of many random draws of the series, with replacement: the bootstrap."""
        random, series = np.random.default_rng(seed), self.count.shape[1]
        arrays = np.array(self._arrays)
        draws = [arrays @ np.bincount(random.integers(series, size=series), minlength=series) for _ in range(DRAWS)]
        return SeriesSums(self.measure, *np.stack(draws, axis=-1))

    def covs(self) -> np.ndarray:
        with np.errstate(all="ignore"):
            variance = np.maximum(self.square - self.ratio**2 / self.count, 0) / (self.count - 1)
            return np.sqrt(variance) / (self.ratio / self.count)

    def scores(self) -> np.ndarray:
        """Return the measure, by model and column."""
        if self.measure == "cov":
            return self.covs()
        with np.errstate(all="ignore"):
            mean = self.loss / self.count
            return np.sqrt(mean) if self.measure in ("rms_log", "rmse") else mean


def _loss(tests: np.ndarray, ratio: np.ndarray, measure: str) -> np.ndarray:
    """Return what each test adds to a measure. The COV needs none."""
    predicted = tests / ratio
    errors = np.abs(predicted - tests)
    losses = {
        "cov": np.zeros_like(ratio),
        "rms_log": np.log(ratio) ** 2,
        "mape": errors / tests,
        "rmse": errors**2,
        "mae": errors,
        "unsafe": predicted > UNSAFE * tests,
        "demerit": demerit_points(ratio),
    }
    return losses[measure]


def intervals(sums: SeriesSums, seed: int) -> pd.DataFrame:
    """Return a 95 % interval for each model's COV."""
    table = pd.DataFrame(np.nan, range(len(sums.count)), ["cov_low", "cov_high"])
    if sums.count.shape[1] > 1:
        table[:] = pd.DataFrame(sums.drawn(seed).covs().T).quantile([0.025, 0.975]).T.to_numpy()
    return table


def gaps_to_first(sums: SeriesSums, rivals: int) -> pd.DataFrame:
    """Return each model's ``gap`` to the first, and its interval, which is NaN if the series are too few.

    A model is really worse if ``gap_low`` is above 0. The interval is that of a paired t-test, whose standard error
    comes from leaving out one series at a time, and it allows for every pair of the ``rivals``.
    """
    pooled, sizes = sums.pooled().scores(), sums.count[0]
    table = pd.DataFrame({"gap": pooled[:, 0] - pooled[0, 0], "gap_low": np.nan, "gap_high": np.nan})
    effective = sizes.sum() ** 2 / max((sizes**2).sum(), 1)
    if len(sizes) < FEWEST_SERIES or effective < _FEWEST_EFFECTIVE:
        return table
    scores = np.hstack([pooled, sums.leaving_each_out().scores()])
    with np.errstate(all="ignore"):
        least = 1e-6 * np.nanmax(scores)  # keeps a perfect model's logarithm finite
        scores = scores if sums.measure in _COUNTED else np.log(scores + least)
        gaps = scores - scores[0]
        gap, jackknife = gaps[:, 0], gaps[:, 1:]
        # A sample understates the scatter of a model that errs by whole series. That bias must not help the leader.
        unbiased = len(sizes) * gap - (len(sizes) - 1) * jackknife.mean(axis=1)
        # Any model could have come first, so every pair counts (Bonferroni). The t distribution is too hopeful where
        # one model errs by whole series and another test by test, so the level is halved: see the benchmark.
        level = FALSE_ALARMS / 2 / max(rivals * (rivals - 1) / 2, 1)
        reach = stdtrit(effective - 1, 1 - level / 2) * np.sqrt((len(sizes) - 1) * jackknife.var(axis=1))
        ends = np.array([np.minimum(gap, unbiased) - reach, np.maximum(gap, unbiased) + reach])
        ends = ends if sums.measure in _COUNTED else (pooled[0, 0] + least) * np.expm1(ends)
    return table.assign(gap_low=ends[0], gap_high=ends[1])


def worse_than_first(gaps: pd.DataFrame) -> np.ndarray | None:
    """Mark the models that are really worse than the first. Return None if the series are too few."""
    return None if gaps["gap_low"].isna().all() else ((gaps["gap_low"] > 0) & (gaps["gap"] > 1e-9)).to_numpy()
