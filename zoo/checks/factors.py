"""A series, or the whole table, whose strengths are off from the expected ones by a telling factor."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zoo.checks.finding import Finding, times
from zoo.checks.judge import Judge
from zoo.checks.specimens import WHOLE_TABLE, Specimens
from zoo.checks.units import OddValues, in_words

# Sound series lie within about 1.3 of a model that has not seen them, and the least slip is a factor of 2. Weak series
# stray further than strong ones.
_TOO_STRONG = 1.5
_TOO_WEAK = 0.6
# A slip moves every test, so this share of them must be off the same way, by at least the square root of the limit.
_AGREEING = 0.75
# The median of fewer tests than this may itself be a slip.
FEWEST_FOR_MEDIAN = 3

# What each slip in the test result multiplies it by. A kip is 4.448 kN, and a tonne 9.807 kN.
_CAUSES = {
    2.0: "total load, not shear",
    1 / 4.448: "kips, not kN",
    1 / 9.807: "tonnes, not kN, or a misplaced decimal point",
    4.448: "kN that were read as kips",
    9.807: "a misplaced decimal point, or kN that were read as tonnes",
    1000.0: "N, not kN",
    0.001: "MN, not kN",
}
# Single tests that failed early are that weak too, so this is said only of a series.
_HALVED = "a shear that was halved again, the total load in kips, or another kind of member"
# A factor tells of a cause if it is within this of the cause's own.
_NEAR = 1.5


def likely_cause(factor: float) -> str | None:
    """Return the slip in a test result that comes nearest to making this factor, if one comes near."""
    nearest = min(_CAUSES, key=lambda own: abs(np.log(factor / own)))
    return _CAUSES[nearest] if 1 / _NEAR < factor / nearest < _NEAR else None


@dataclass(frozen=True)
class Levels:
    """Where the tests lie beside the expected strengths.

    Attributes
    ----------
    ratios : test over expected for each row; NaN where there is none.
    table : the factor by which the whole table is off; 1 if it is not.
    medians : each series' median ratio.
    off : marks the series that are off from ``table``.
    of_rows : the ratio that each row should have, going by its series, or by the table if its series is too small.
    """

    ratios: np.ndarray
    table: float
    medians: np.ndarray
    off: np.ndarray
    of_rows: np.ndarray

    @classmethod
    def of(cls, specimens: Specimens, ratios: np.ndarray) -> "Levels":
        series = specimens.series
        logs = pd.Series(np.log(ratios))
        medians = np.exp(logs.groupby(series).median().to_numpy())
        counts = logs.groupby(series).count().to_numpy()
        table = 1.0
        if np.count_nonzero(counts) > 1:
            judged = medians[counts > 0]
            median = np.exp(np.median(np.log(judged)))
            if _are_off(np.array([median]), judged, np.zeros(len(judged), int))[0]:
                table = float(median)
        off = _are_off(medians / table, ratios / table, series) & (counts > 1)
        of_series = np.where(off | (counts >= FEWEST_FOR_MEDIAN), medians, table)
        return cls(ratios, table, medians, off, of_series[series])


def _are_off(medians: np.ndarray, ratios: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """Mark the groups whose median ratio is beyond a limit, and whose members agree."""
    needed = _AGREEING * np.bincount(groups, np.isfinite(ratios))
    strong = (medians > _TOO_STRONG) & (np.bincount(groups, ratios > np.sqrt(_TOO_STRONG)) >= needed)
    weak = (medians < _TOO_WEAK) & (np.bincount(groups, ratios < np.sqrt(_TOO_WEAK)) >= needed)
    return strong | weak


def factor_findings(specimens: Specimens, levels: Levels, judge: Judge, odd: list[OddValues]) -> Iterator[Finding]:
    """Ask about the whole table, and then about each series that is off, the furthest first."""
    if levels.table == 1 and not levels.off.any():
        return
    in_range = judge.in_range(specimens.frame)

    def finding(name: str, positions: np.ndarray, factor: float, beside: str) -> Finding:
        in_inputs = [each for each in odd if each.marked[positions].mean() > 0.5]
        cause = in_words(in_inputs) or likely_cause(factor)
        if not cause and 1 / 3 < factor < 1:
            cause = _HALVED
        text = f"{name}: {times(factor)} {beside}; " + (f"perhaps {cause}" if cause else "check its units")
        if not in_inputs and in_range[positions].mean() < 0.5:
            text += ". Or the model is wrong, since most of these tests lie outside its range"
        columns = tuple(name for each in in_inputs for name in each.columns) or (specimens.result,)
        return Finding("factor", text, specimens.rows(positions), columns)

    beside = "the expected strength"
    if levels.table != 1:
        whole = finding(WHOLE_TABLE, np.arange(len(specimens)), levels.table, beside)
        yield whole
        if specimens.result not in whole.columns:
            return  # an input in another unit moves each series by a factor of its own
        beside = "the strength that the rest of the table suggests"
    groups = specimens.by_series(levels.off[specimens.series])
    factors = levels.medians / levels.table
    for series in sorted(groups, key=lambda series: -abs(np.log(factors[series]))):
        yield finding(specimens.series_names[series], groups[series], factors[series], beside)
