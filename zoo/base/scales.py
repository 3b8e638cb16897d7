"""How each input enters a learner that works on logarithms, and where it is held. No choice depends on its unit."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import number

# An amount x enters as 1 + x/size. The size is this share of its mean where it is present.
_AMOUNT_SIZE = 0.3
# A positive input is held at this share of its least tested value, so that 0 gives a number. With a known rising
# trend, holding would raise the prediction, so it goes much further.
_FLOOR, _RISING_FLOOR = 1 / 3, 1 / 100


class Scale(NamedTuple):
    """One input's form.

    Attributes
    ----------
    kind : "positive" in every test, an "amount" that is 0 in some, or "signed".
    size : what an amount or a signed input is divided by.
    low, high : where it is held, or None where it goes on. An amount that goes on below 0 has a ``low`` of −∞.
    """

    kind: Literal["positive", "amount", "signed"]
    size: float
    low: float | None
    high: float | None

    @property
    def limits(self) -> tuple[float | None, float | None]:
        return None if self._goes_below_zero else self.low, self.high

    def held(self, x: str) -> str:
        return held_within(x, *self.limits)

    def log(self, x: str, reference: float | None = None) -> str:
        """Write its logarithm, which is 0 at any ``reference``. A signed input is as good as its own."""
        if self.kind == "signed":
            return self._less(x, reference) + ("" if self.size == 1 else f"/{number(self.size)}")
        below = f" + min({x}, 0)/{number(self.size)}" if self._goes_below_zero else ""
        return f"log({self._ratio(x, reference)}){below}"

    def raised(self, x: str, power: str, reference: float | None = None) -> str:
        """Write it to a power."""
        if self.kind == "signed" or self._goes_below_zero:
            log = self.log(x, reference)
            return f"exp({power}*{log if self.kind == 'signed' else f'({log})'})"
        ratio = self._ratio(x, reference)
        return f"{ratio if self.kind == 'positive' and reference is None else f'({ratio})'}**{power}"

    def logs(self, column: np.ndarray, reference: float | None = None) -> np.ndarray:
        return np.asarray(evaluate(self.log("x", reference), {"x": column}))

    @property
    def _goes_below_zero(self) -> bool:
        return self.kind == "amount" and self.low == -np.inf

    def _less(self, x: str, reference: float | None) -> str:
        if not reference:
            return self.held(x)
        return f"({self.held(x)} {'-' if reference > 0 else '+'} {number(abs(reference))})"

    def _ratio(self, x: str, reference: float | None) -> str:
        if self.kind == "positive":
            return self.held(x) if reference is None else f"{self.held(x)}/{number(reference)}"
        held = held_within(x, 0, self.high) if self._goes_below_zero else self.held(x)
        if not reference:
            return f"1 + {held}/{number(self.size)}"
        return f"({number(self.size)} + {held})/{float(self.size + reference):.12g}"


def held_within(x: str, low: float | None, high: float | None) -> str:
    text = x if low is None else f"max({x}, {low:.12g})"
    return text if high is None else f"min({text}, {high:.12g})"


def scales_of(
    matrix: np.ndarray, trends: np.ndarray, bounds: Sequence[str] = (), weights: np.ndarray | None = None
) -> list[Scale]:
    """Return each column's scale.

    A positive input goes on as a power, since a larger member is stronger. Any other is held to its tested range,
    except where that would raise the prediction against its known trend. ``bounds`` are the signs that the columns'
    quantities must have, as `Quantity.sign` names them; no limit is set where they already set one.
    """
    weights = np.ones(len(matrix)) if weights is None else weights
    scales = []
    for column, trend, bound in zip(matrix.T, trends, bounds or ["any"] * len(trends), strict=True):
        least, most = float(column.min()), float(column.max())
        high = None if trend < 0 else most
        if least > 0:
            floor = _rounded(least * (_RISING_FLOOR if trend > 0 else _FLOOR))
            scales.append(Scale("positive", 1.0, None if bound == "positive" else floor, None))
        elif least == 0:
            size = _AMOUNT_SIZE * np.average(column, weights=weights * (column > 0)) if most else 1.0
            low = None if bound != "any" else -np.inf if trend > 0 else 0.0
            scales.append(Scale("amount", _rounded(size), low, high))
        else:
            spread = np.sqrt(np.average((column - np.average(column, weights=weights)) ** 2, weights=weights))
            scales.append(
                Scale("signed", _rounded(2 * spread) if most > least else 1.0, None if trend > 0 else least, high)
            )
    return scales


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
