"""Round a formula's numbers as far as its range allows."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from zoo.errors import InputError
from zoo.expressions.render import Notation
from zoo.expressions.syntax import number, symbol_source
from zoo.formulas.equation import Equation, worked

Record = TypeVar("Record", bound=Equation)

# A number this short is a source's own, or a plain constant, and stays as it is.
_SHORT = 3
_ALL_DIGITS = 17
# The search for the member that rounding moves most: random members, the worst of them that are then varied, and the
# values tried for each input.
_SAMPLE = 1500
_CLIMBERS = 24
_GRID = 33
# The share of the tolerance that is used. The rest is left for a worse member than the search finds.
_USED = 0.98


@dataclass
class _NumberNamer(Notation):
    """Writes a name for each long number, and collects them. Thresholds stay, since a strength may jump there."""

    taken: tuple[str, ...] = ()
    numbers: dict[str, float] = field(default_factory=dict)

    def write(self, node: ast.expr) -> tuple[str, int]:
        if isinstance(node, ast.Compare):
            return Notation().write(node)
        return super().write(node)

    def constant(self, value: float) -> tuple[str, int]:
        text, binding = super().constant(value)
        if _is_long(value):
            text = self._name_of(value)
        return text, binding

    def _name_of(self, value: float) -> str:
        for name, other in self.numbers.items():
            if other == value:
                return name
        fresh = symbol_source([*self.taken, *self.numbers])
        name = fresh(f"n{len(self.numbers)}")
        self.numbers[name] = value
        return name


def _is_long(value: float) -> bool:
    return _round(value, _SHORT) != value


def _round(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def rounded(formula: Record, tolerance: float) -> Record:
    """Return the formula with the fewest digits that move no prediction in its range by more than ``tolerance``."""
    if not 0 < tolerance < 1:
        raise InputError(f"tolerance is a fraction between 0 and 1, not {tolerance}.")
    namer = _NumberNamer(taken=(*formula.symbols, *formula.coefficients, *(step.name for step in formula.steps)))
    steps = tuple(replace(step, text=namer(step.text)) for step in formula.steps)
    long = {name: value for name, value in formula.coefficients.items() if _is_long(value)}
    long |= namer.numbers
    if not long:
        return formula
    general = replace(formula, steps=steps)
    numbers = _DigitSearch(general, formula, long).fewest_digits(_USED * tolerance)
    fill = Notation({name: number(numbers[name]) for name in namer.numbers})
    return replace(
        formula,
        steps=tuple(replace(step, text=fill(step.text)) for step in steps),
        coefficients={name: numbers.get(name, value) for name, value in formula.coefficients.items()},
    )


class _DigitSearch:
    """Sets other numbers against a formula's own, on members that grow in number as worse ones are found."""

    def __init__(self, general: Equation, formula: Equation, long: Mapping[str, float]) -> None:
        self.general = general
        self.long = long
        spans = {symbol: formula.range.get(column, (-np.inf, np.inf)) for symbol, column in formula.symbols.items()}
        unbounded = [symbol for symbol, span in spans.items() if not np.isfinite(span).all()]
        if unbounded:
            raise InputError(f"{formula.name} states no range for {', '.join(unbounded)}, so it cannot be rounded.")
        self.symbols = list(spans)
        self.box = np.reshape(list(spans.values()), (-1, 2))
        # A third of the values lie on a limit, and small ones are frequent: that is where rounding tells most.
        draws = np.random.default_rng(0).uniform(-0.25, 1.25, (_SAMPLE, len(spans)))
        shares = draws.clip(0, 1) ** 2
        self.points = self.box[:, 0] + shares * np.ptp(self.box, axis=1)
        exact = self._values(self.points, {})
        exact = exact[np.isfinite(exact)]
        # No rounding keeps a relative error small where a prediction passes through zero.
        crosses_zero = exact.size > 0 and exact.min() <= 0 <= exact.max()
        self.floor = 0.05 * np.median(np.abs(exact)) if crosses_zero else 0.0

    def fewest_digits(self, limit: float) -> dict[str, float]:
        digits = dict.fromkeys(self.long, 6)
        while True:
            numbers = self._shortened(digits, limit)
            worst = self._worst_members(numbers)
            moved = self._relative_change(worst, numbers, self._values(worst, {}))
            if moved.max() <= limit:
                return numbers
            self.points = np.vstack([self.points, worst[moved > limit]])

    def _shortened(self, digits: dict[str, int], limit: float) -> dict[str, float]:
        """Lengthen all numbers until the members pass, and then drop digits, the longest number's first.

        ``digits`` is changed in place, so that the next round starts from it.
        """
        exact = self._values(self.points, {})

        def numbers(changed: dict[str, int]) -> dict[str, float]:
            return {name: _round(self.long[name], count) for name, count in (digits | changed).items()}

        def moved(changed: dict[str, int]) -> float:
            return self._relative_change(self.points, numbers(changed), exact).max()

        while moved({}) > limit:
            digits |= {name: min(count + 1, _ALL_DIGITS) for name, count in digits.items()}
        # A number that acts only beyond the range, such as a limit on an input, must not drift far.
        least = {}
        for name in digits:
            acts_in_range = moved({name: 1}) != moved({name: _ALL_DIGITS})
            least[name] = 1 if acts_in_range else _SHORT
        before = None
        while digits != before:
            before = dict(digits)
            longest_first = sorted(digits, key=lambda name: digits[name], reverse=True)
            for name in longest_first:
                if digits[name] > least[name] and moved({name: digits[name] - 1}) <= limit:
                    digits[name] -= 1
        return numbers({})

    def _worst_members(self, numbers: Mapping[str, float]) -> np.ndarray:
        """Move the worst members, one input at a time, to where the numbers move their predictions most."""
        order = np.argsort(self._relative_change(self.points, numbers, self._values(self.points, {})))
        best = self.points[order[-_CLIMBERS:]]
        for reach in (1, 1, 1, 0.05):
            for index, (low, high) in enumerate(self.box):
                tried = np.tile(best, (_GRID, 1, 1))
                tried[:, :, index] += reach * (high - low) * np.linspace(-1, 1, _GRID)[:, None]
                flat = tried.reshape(-1, len(self.box)).clip(self.box[:, 0], self.box[:, 1])
                moved = self._relative_change(flat, numbers, self._values(flat, {})).reshape(_GRID, -1)
                best = flat.reshape(tried.shape)[moved.argmax(axis=0), np.arange(len(best))]
        return best

    def _values(self, points: np.ndarray, numbers: Mapping[str, float]) -> np.ndarray:
        known = dict(zip(self.symbols, points.T, strict=True)) | dict(self.long) | dict(numbers)
        return np.broadcast_to(worked(self.general, known)[self.general.output], len(points))

    def _relative_change(self, points: np.ndarray, numbers: Mapping[str, float], exact: np.ndarray) -> np.ndarray:
        values = self._values(points, numbers)
        with np.errstate(all="ignore"):
            moved = np.abs(values - exact) / np.maximum(np.abs(exact), self.floor)
        differs = np.isfinite(exact) & (values != exact)
        return np.where(differs, np.nan_to_num(moved, nan=np.inf), 0)
