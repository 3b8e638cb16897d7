"""How often the comparison calls a model worse than the leader, on simulated ratios of test/predicted."""

from itertools import product

import numpy as np
from scipy.stats import ttest_rel

from training.benchmarks.section import Section, Target
from training.pages import table
from zoo.evaluation.resampling import FALSE_ALARMS, SeriesSums, gaps_to_first, worse_than_first

_RUNS = 10_000
# The variance of the log ratio that is each model's own, and that of the error which all of them make.
_OWN, _COMMON = 0.02, 0.011


def _series(random: np.random.Generator, count: int, even: bool) -> np.ndarray:
    """Return each test's series. Uneven sizes spread as those of real collections do, from 2 to over 50."""
    sizes = np.full(count, 12) if even else np.maximum(random.lognormal(2.6, 0.9, count).astype(int), 2)
    return np.repeat(np.arange(count), sizes)


def _errors(random: np.random.Generator, series: np.ndarray, variance: np.ndarray, shared: np.ndarray) -> np.ndarray:
    """Return log errors as models × tests. A series' tests have the share ``shared`` of the variance in common."""
    by_series = random.normal(size=(len(variance), series.max() + 1))[:, series]
    by_test = random.normal(size=by_series.shape)
    return np.sqrt(variance * shared)[:, None] * by_series + np.sqrt(variance * (1 - shared))[:, None] * by_test


def _ratios(random: np.random.Generator, series: np.ndarray, variance: np.ndarray, shared: np.ndarray) -> np.ndarray:
    common = _errors(random, series, np.array([_COMMON]), np.array([0.5]))
    return np.exp(common + _errors(random, series, variance, shared))


def _called_worse(ratios: np.ndarray, series: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Mark the models that the zoo calls worse than the one of least COV, and those that a t-test over tests does."""
    order = (ratios.std(axis=1) / ratios.mean(axis=1)).argsort()
    ours, plain = np.zeros((2, len(ratios)), bool)
    worse = worse_than_first(
        gaps_to_first(SeriesSums.of(np.ones(len(series)), ratios[order, None], series, "cov"), len(order))
    )
    if worse is not None:
        ours[order] = worse
    squares = (ratios / ratios.mean(axis=1, keepdims=True) - 1) ** 2
    plain[order[1:]] = ttest_rel(squares[order[1:]], squares[order[:1]], axis=1).pvalue <= FALSE_ALARMS
    return ours, plain


def _shares(count: int, variance: np.ndarray, shared: np.ndarray, even: bool, among: slice) -> np.ndarray:
    """Return the share of runs in which each of the two tests calls any model ``among`` these worse."""
    random, runs = np.random.default_rng(2026), []
    for _ in range(_RUNS):
        series = _series(random, count, even)
        runs.append([worse[among].any() for worse in _called_worse(_ratios(random, series, variance, shared), series)])
    return np.mean(runs, axis=0)


def differences() -> Section:
    rows, targets = [], []
    for count, models in product((8, 80), (2, 8, 20)):
        equal, alike, unlike = np.full(models, _OWN), np.full(models, 0.5), np.linspace(0.1, 0.8, models)
        cases = {"Even series": (alike, True), "Uneven series": (alike, False), "Unlike errors": (unlike, False)}
        alarms = {name: _shares(count, equal, *case, slice(None)) for name, case in cases.items()}
        one_worse = np.append(equal[1:], 4 * (_OWN + _COMMON) - _COMMON)
        found = _shares(count, one_worse, alike, False, slice(-1, None))[0]
        rows.append(
            {"Series": count, "Models": models}
            | {name: float(ours) for name, (ours, _) in alarms.items()}
            | {"t-test over single tests": float(alarms["Uneven series"][1]), "Finds twice the COV": float(found)}
        )
        targets += [
            Target(f"false alarms, {count} series, {models} models, {name.lower()}", ours, at_most=FALSE_ALARMS)
            for name, (ours, _) in alarms.items()
        ]
    text = f"""## Which differences are real

How often is a model [called really worse](comparing.md#which-differences-are-real) than the leader when all the models are equally good? The zoo claims
at most {FALSE_ALARMS}. Each figure is the share of {_RUNS:,} simulated comparisons with such a false alarm, and is itself uncertain by about 0.004. Every model has a COV of
about 0.18. Half of its variance is shared within a series, except under *unlike errors*, where the models' own shares run from 10 to 80 %. Even series have
12 tests each, and uneven ones from 2 to over 50. The test was developed using simulations like these.

{table(rows)}

The paired t-test over single tests, which ignores the series and the number of models, is run on the uneven series. The last column is the price of caution:
how often one model with about twice the others' COV is called worse, also on uneven series."""
    return Section(text, targets)
