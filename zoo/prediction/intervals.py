"""The scatter of held-out tests, by kind of member, from which intervals are read."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import linear_sum, names, number
from zoo.utils.metrics import is_valid

# The inputs that tell kinds of beam apart.
KIND_INPUTS = ("rho_v", "a_d", "fc")
# How far a member is of each kind. The shares add up to 1 and blend, so that an interval does not jump.
_STIRRUPS = "min(rho_v/0.1, 1)"
_SPANS = (
    "min(max((2 - a_d)/0.5, 0), 1)",  # an arch
    "min(max(min(a_d - 1.5, 3 - a_d)/0.5, 0), 1)",  # an arch that may or may not form
    "min(max((a_d - 2.5)/0.5, 0), 1)",  # a slender beam
)
# Strong concrete is brittle, and scatters more in every kind.
_STRONG = "min(max((fc - 60)/20, 0), 1)"
# A kind's variance is drawn toward a fallback as if this many more series had shown that.
_PRIOR_SERIES = 2.0


@dataclass(frozen=True, eq=False)
class Calibration:
    """Held-out logs of test/predicted, each over its spread, sorted, with their weights.

    ``below`` and ``above`` are the spreads on either side of the prediction, as expressions in a member's inputs.
    """

    below: str
    above: str
    scores: np.ndarray
    weights: np.ndarray

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(names(self.below) + names(self.above)))

    def tails(self, share: float, what: str) -> tuple[float, float]:
        """Return the scores that this share of tests lies below, and above. ``what`` names it in an error."""
        count = len(self.scores)
        if share * (count + 1) + 1e-9 < 1:
            raise InputError(
                f"{count} tests are too few for {what}, which needs at least {math.ceil(1 / share - 1 - 1e-6):,}."
            )
        # With equal weights this is the conformal rank, the whole part of share × (count + 1).
        allowed = (share * (count + 1) + 1e-9) * self.weights.mean()
        low = max(np.sum(np.cumsum(self.weights) <= allowed), 1)
        high = max(np.sum(np.cumsum(self.weights[::-1]) <= allowed), 1)
        return float(self.scores[low - 1]), float(self.scores[-high])

    def interval(
        self, predicted: np.ndarray, values: Mapping[str, np.ndarray], coverage: float
    ) -> dict[str, np.ndarray]:
        """Return the ``lower`` and ``upper`` strengths around predictions for members with these inputs."""
        check_share("coverage", coverage)
        low, high = self.tails((1 - coverage) / 2, f"a coverage of {coverage:g}")
        return {"lower": self._bound(predicted, values, low), "upper": self._bound(predicted, values, high)}

    def lower(self, predicted: np.ndarray, values: Mapping[str, np.ndarray], fractile: float) -> np.ndarray:
        """Return the strengths that this share of tests falls below."""
        check_share("fractile", fractile)
        low, _ = self.tails(fractile, f"a fractile of {fractile:g}")
        return self._bound(predicted, values, low)

    def at_least(self, ratios: tuple[float, float], name: str, blend: tuple[float, float]) -> "Calibration":
        """Widen the 90 % interval until it reaches these ``ratios`` to the prediction, and other coverages with it.

        The widening sets in as the input ``name`` rises through ``blend``. An interval that is wider stays as it is.
        """
        start, end = blend
        share = f"min(max(({name} - {number(start)})/{number(end - start)}, 0), 1)"

        def widened(spread: str, ratio: float, score: float) -> str:
            least = math.ceil(1e6 * math.log(ratio) / score) / 1e6  # rounded up, so that it is never just short
            return f"{spread} + {share}*max({number(least)} - ({spread}), 0)"

        low, high = self.tails(0.05, "a floor on the 90 % interval")
        return replace(self, below=widened(self.below, ratios[0], low), above=widened(self.above, ratios[1], high))

    def _bound(self, predicted: np.ndarray, values: Mapping[str, np.ndarray], score: float) -> np.ndarray:
        factor = np.exp(score * evaluate(self.spread(score), values))
        return np.where(is_valid(predicted), predicted, np.nan) * factor

    def spread(self, score: float) -> str:
        """Return the expression for the spread on that side of the prediction where a score lies."""
        return self.below if score < 0 else self.above


def calibrate(residuals: np.ndarray, series: np.ndarray, values: Mapping[str, np.ndarray]) -> Calibration:
    """Weigh every series alike, and find the spread of each kind of member that ``values`` tells apart."""
    weights = 1 / np.bincount(series)[series]
    below = _spread(np.minimum(residuals, 0), weights, values)
    above = _spread(np.maximum(residuals, 0), weights, values)
    scores = residuals / np.where(residuals < 0, evaluate(below, values), evaluate(above, values))
    order = np.argsort(scores, kind="stable")
    return Calibration(below, above, scores[order], weights[order])


def _spread(errors: np.ndarray, weights: np.ndarray, values: Mapping[str, np.ndarray]) -> str:
    """Return the root mean square of the errors of each kind of member, blended into one expression."""
    kinds = list(_SPANS) if "a_d" in values else ["1"]
    if "rho_v" in values:
        kinds = [*(f"(1 - {_STIRRUPS})*{span}" for span in kinds), _STIRRUPS]
    if len(kinds) == 1 or not errors.any():
        return "1"

    def mean_square(errors: np.ndarray, kind: str, fallback: float) -> float:
        shares = weights * evaluate(kind, values)
        return (shares @ errors**2 + _PRIOR_SERIES * fallback) / (shares.sum() + _PRIOR_SERIES)

    pooled, squares = float(np.average(errors**2, weights=weights)), []
    fallback = pooled
    for kind in kinds:
        squares.append(mean_square(errors, kind, pooled if kind == _STIRRUPS else fallback))
        fallback = max(pooled, squares[-1])  # longer spans than any tested are no surer than the last tested
    spread = linear_sum(0, np.sqrt(squares), kinds).removeprefix("0 + ")
    if "fc" in values:
        scaled = errors / evaluate(spread, values)
        more = math.sqrt(mean_square(scaled, _STRONG, 1) / mean_square(scaled, f"1 - {_STRONG}", 1)) - 1
        spread = f"({spread})*(1 + {number(more)}*{_STRONG})" if more > 0 else spread
    return spread


def check_share(name: str, value: float) -> None:
    if not 0 < value < 1:
        raise InputError(f"{name} is a fraction between 0 and 1, not {value}.")
