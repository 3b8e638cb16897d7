"""Update a model by a few tests of one series: the shrunken estimate of that series' offset from the model."""

import math
import warnings
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from zoo.errors import DataWarning, InputError
from zoo.expressions.syntax import number
from zoo.prediction.intervals import Calibration
from zoo.prediction.predictor import Predictor
from zoo.prediction.refit import multiplied
from zoo.prediction.track_record import Scatter
from zoo.quantities.members import Members
from zoo.utils.metrics import is_valid

SAME_PROGRAMME = "The update is valid only for further specimens of the same test programme."


@dataclass(frozen=True)
class Update:
    """What some tests of one series say of a model.

    Attributes
    ----------
    scatter : the model's, from its track record.
    tests : how many there are.
    mean_log : their mean log of test/predicted.
    """

    scatter: Scatter
    tests: int
    mean_log: float

    @property
    def weight(self) -> float:
        """How far the tests are trusted, from 0 to 1: n τ² / (n τ² + σ²)."""
        between = self.tests * self.scatter.tau**2
        return between / (between + self.scatter.sigma**2) if between else 0.0

    @property
    def factor(self) -> float:
        """What the model is multiplied by."""
        return math.exp(self.scatter.mu + self.weight * (self.mean_log - self.scatter.mu))

    @property
    def deviation(self) -> float:
        """The standard deviation of log(test/predicted) that is left for one more test of the series."""
        return math.sqrt(self.scatter.sigma**2 + (1 - self.weight) * self.scatter.tau**2)

    def describe(self) -> str:
        tests = "1 test" if self.tests == 1 else f"{self.tests} tests"
        return (
            f"Updated by {tests} with a test/predicted of {math.exp(self.mean_log):.3f}, against "
            f"{math.exp(self.scatter.mu):.3f} in the model's track record. The new tests get a weight of "
            f"{self.weight:.2f} (0 ignores them, 1 trusts them fully), so predictions are multiplied by a factor of "
            f"{self.factor:.3f}."
        )

    def slip(self, name: str) -> str:
        """Say so if the tests are too far from the model ``name`` to be believed."""
        least, greatest = self.scatter.least, self.scatter.greatest
        if least <= self.mean_log <= greatest:
            return ""
        return (
            f"The tests of the update give {math.exp(self.mean_log):.2f} times what {name} predicts, further off than "
            f"any known series ({math.exp(least):.2f} to {math.exp(greatest):.2f}). The likely cause is a "
            "data-entry error, such as a wrong unit or the total load entered as the shear. `shearzoo check FILE` "
            "looks for such errors."
        )

    def summary(self) -> list[str]:
        return [self.describe(), SAME_PROGRAMME, "There is no score: the tests are too few to hold some out."]

    def apply(self, model: Predictor) -> Predictor:
        """Return the model times the factor. Its track record is of other series, and no longer describes it."""
        formula = multiplied(model.formula, self.factor, "update", f"{self.describe()} {SAME_PROGRAMME}")
        if slip := self.slip(model.formula.name):
            formula = replace(formula, notes=(slip, *formula.notes))
        intervals = None if model.intervals is None else self._narrowed(model.intervals)
        return replace(model, formula=formula, intervals=intervals, record=None)

    def _narrowed(self, intervals: Calibration) -> Calibration:
        """Narrow each kind of member's interval in proportion, but never below the scatter within a series."""
        share = self.deviation / math.hypot(self.scatter.tau, self.scatter.sigma)
        middle = np.searchsorted(np.cumsum(intervals.weights), intervals.weights.sum() / 2)
        centred = replace(intervals, scores=intervals.scores - intervals.scores[middle])  # the factor took the bias
        # The floor is set at the 90 % interval, or at the widest that so few scores allow.
        tail = max(0.05, 1 / (len(centred.scores) + 1))
        least_reach = self.scatter.sigma * NormalDist().inv_cdf(1 - tail)
        low, high = centred.tails(tail, "an interval")

        def narrowed(spread: str, score: float) -> str:
            least = least_reach / abs(score) if score else 0.0
            return f"max({number(share)}*({spread}), {number(least)})"

        return replace(centred, below=narrowed(centred.below, low), above=narrowed(centred.above, high))


def scatter_of(model: Predictor) -> Scatter:
    """Return the scatter that an update rests on, or refuse a model that has none."""
    scatter = None if model.record is None else model.record.scatter
    if scatter is None or scatter.tau + scatter.sigma == 0:
        name = model.formula.name
        raise InputError(
            f"{name} cannot be updated: it has no track record on several test series, which is needed to weigh a few "
            "new tests. Use :scale (refit='scale' in Python) instead, which trusts your tests fully and removes the "
            "model's whole bias on them. To add tests to an updated model, update the original model with all of "
            "them."
        )
    return scatter


def update_by(model: Predictor, members: Members, predicted: np.ndarray, tests: np.ndarray) -> Update:
    """Weigh the tests of one series against a model's predictions for them."""
    scatter, name = scatter_of(model), model.formula.name
    if "series" in members.table.names:
        require_one_series(members.table.frame["series"].dropna().unique().tolist())
    invalid = np.flatnonzero(~is_valid(predicted))
    if invalid.size:
        raise InputError(f"{name} gives no positive strength for {members.rows(invalid)}, so it cannot be updated.")
    update = Update(scatter, len(tests), float(np.mean(np.log(tests / predicted))))
    if slip := update.slip(name):
        warnings.warn(slip, DataWarning, stacklevel=3)
    return update


def require_one_series(labels: list[object]) -> None:
    if len(labels) > 1:
        shown = ", ".join(map(str, labels[:10])) + (" and more" if len(labels) > 10 else "")
        raise InputError(
            f"An update is for one test series, but these tests come from {len(labels)}: {shown}. Give only the rows "
            "of one series, or choose one with `shearzoo train --only-series NAME`."
        )
