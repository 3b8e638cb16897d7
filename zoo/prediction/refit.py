"""Refit a formula to tests: one factor on the whole, or its named coefficients."""

import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from zoo.errors import DataWarning, InputError
from zoo.expressions.slopes import Trace
from zoo.expressions.syntax import free_symbol
from zoo.formulas.estimates import CONFOUNDED, NO_EFFECT, estimate
from zoo.formulas.record import Formula
from zoo.utils.metrics import is_valid

# Log ratios beyond this count less and less. It is about the scatter of near-identical specimens.
_ROBUST_SCALE = 0.1
# Doubling a coefficient costs as much as one test that is this far off, which settles those the tests cannot.
_PRIOR = 0.05
# A user's values are only where the search starts, so they are held this loosely.
_LOOSE_PRIOR = 1e-3
# Below this predicted/test the logarithm continues as a straight line, so a negative prediction is pulled back.
_FLOOR = 0.05
# The changes, as shares of a coefficient, from which one that has no effect is tried again.
_OTHER_STARTS = (-0.99, -0.9, -0.75, -0.5, 1, 3, 10)


def refit_scale(formula: Formula, values: Mapping[str, np.ndarray], tests: np.ndarray, target: str | None) -> Formula:
    """Return the formula times the factor that makes the mean of test/predicted 1."""
    predicted = _predict(formula, values, len(tests), target)
    valid = is_valid(predicted)
    if not valid.any():
        raise InputError(f"{formula.name} gives no positive strength for any of these tests, so it cannot be scaled.")
    factor = float(np.mean(tests[valid] / predicted[valid]))
    return multiplied(
        formula, factor, "scale", f"Multiplied by {factor:.4g} to remove its bias on {valid.sum()} tests."
    )


def multiplied(formula: Formula, factor: float, how: str, note: str) -> Formula:
    """Return the formula times a factor, with ``how`` added to its name and a note that says why."""
    scale = free_symbol("scale", re.findall(r"\w+", str(formula)))
    last = formula.steps[-1]
    scaled = replace(
        formula,
        steps=(*formula.steps[:-1], replace(last, text=f"{scale}*({last.text})")),
        coefficients={**formula.coefficients, scale: factor},
    )
    return _relabel(scaled, how, note)


@dataclass(frozen=True)
class Restraint:
    """What holds a refit back.

    Attributes
    ----------
    prior : how firmly the coefficients keep to their present values.
    whiten : makes each row of correlated log ratios independent.
    bounds : on the coefficients, by name.
    """

    prior: float = _PRIOR
    whiten: Callable[[np.ndarray], np.ndarray] = np.asarray
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)


def refit_coefficients(
    formula: Formula,
    values: Mapping[str, np.ndarray],
    tests: np.ndarray,
    target: str | None,
    restraint: Restraint | None = None,
) -> Formula:
    """Return the formula with its coefficients fitted to the log ratios by a robust loss, from their present values."""
    if not formula.coefficients:
        raise InputError(
            f"{formula.name} has no named coefficients to refit. Use refit='scale', or give the formula named "
            "coefficients."
        )
    is_free, is_users = restraint is None, formula.status == "user"
    restraint = restraint or Restraint(_LOOSE_PRIOR if is_users else _PRIOR, bounds=formula.bounds)
    converted = formula.converted(target)
    for _ in range(2 if is_users else 1):  # a second search is no longer held toward a start that was far off
        converted = replace(converted, coefficients=_Search(converted, values, tests, restraint).best(is_free))
    steps = {step.name for step in formula.steps}
    spans = {name: span for name, span in formula.range.items() if name in steps or is_users}
    for name in formula.inputs:
        tested = float(values[name].min()), float(values[name].max())
        low, high = spans.get(name, tested)
        spans[name] = (
            (max(low, tested[0]), min(high, tested[1])) if low <= tested[1] and high >= tested[0] else (low, high)
        )
    note = (
        f"{'Fitted to' if is_users else 'Coefficients refitted on'} {len(tests)} tests, whose inputs now set the range."
    )
    return _relabel(replace(formula, coefficients=converted.coefficients, range=spans), "coefficients", note)


def with_estimates(
    formula: Formula, values: Mapping[str, np.ndarray], tests: np.ndarray, groups: Any, how: str
) -> Formula:
    """Return a formula that has just been refitted ``how``, with the errors of what was fitted."""
    if how == "scale":
        predicted, (name, factor) = _predict(formula, values, len(tests), None), list(formula.coefficients.items())[-1]
        valid = is_valid(predicted)
        effects, errors = valid[:, None] / factor, np.where(valid, tests / np.where(valid, predicted, 1) - 1, 0)
        return replace(formula, estimates=estimate({name: factor}, effects, errors, groups))
    search = _Search(formula.converted(), values, tests, Restraint())
    effects = search.jacobian(search.unchanged)[: len(tests)] / search.size
    errors = -search.residuals(search.unchanged)[: len(tests)]
    found = estimate(formula.coefficients, effects, errors, groups, _ROBUST_SCALE, formula.bounds)
    remarks = found.frame()["remark"]
    doubts = [
        f"These tests cannot tell {', '.join(remarks.index[untold])}{why}."
        for untold, why in (
            (remarks == NO_EFFECT, ", since a small change has no effect on any of them"),
            (remarks.str.startswith(CONFOUNDED), " apart: other values give the same predictions"),
        )
        if untold.any()
    ]
    for doubt in doubts:
        warnings.warn(f"{formula.name}: {doubt}", DataWarning, stacklevel=4)
    return replace(formula, estimates=found, notes=(*formula.notes[:1], *doubts, *formula.notes[1:]))


class _Search:
    """The least-squares problem of a refit. Its unknowns are the changes, each as a share of its coefficient."""

    def __init__(
        self, formula: Formula, values: Mapping[str, np.ndarray], tests: np.ndarray, restraint: Restraint
    ) -> None:
        self.formula, self.tests, self.restraint = formula, tests, restraint
        inputs = {symbol: values[column] for symbol, column in formula.symbols.items()}
        self.trace = Trace(formula.steps, inputs, list(formula.coefficients))
        self.start = np.array(list(formula.coefficients.values()), dtype=float)
        self.size = np.where(self.start == 0, 1.0, np.abs(self.start))
        self.unchanged = np.zeros(len(self.start))
        self.limits = np.array([restraint.bounds.get(name, (-np.inf, np.inf)) for name in formula.coefficients]).T

    def residuals(self, change: np.ndarray) -> np.ndarray:
        ratio = self._ratio(change)
        logs = np.log(np.maximum(ratio, _FLOOR)) - np.log1p(np.maximum(_FLOOR - ratio, 0) / _FLOOR)
        return np.concatenate([self.restraint.whiten(logs[None])[0], self.restraint.prior * change])

    def jacobian(self, change: np.ndarray) -> np.ndarray:
        ratio, coefficients = self._ratio(change), self.start + self.size * change
        is_free = ratio == self.trace.value(coefficients) / self.tests
        slopes = self.trace.slopes(coefficients, is_free / (self.tests * np.maximum(ratio, 2 * _FLOOR - ratio)))
        return np.hstack(
            [self.restraint.whiten(slopes * self.size[:, None]), self.restraint.prior * np.eye(len(change))]
        ).T

    def _ratio(self, change: np.ndarray) -> np.ndarray:
        """Return predicted/test, with a finite number in the place of any other."""
        ratio = self.trace.value(self.start + self.size * change) / self.tests
        return np.where(np.isnan(ratio), -1.0, ratio).clip(-1e6, 1e6)

    def idle(self, change: np.ndarray) -> list[int]:
        """Return the places of the coefficients that have no effect on any test."""
        return np.flatnonzero(~self.jacobian(change)[: len(self.tests)].any(axis=0)).tolist()

    def best(self, tries_other_starts: bool) -> dict[str, float]:
        best, (least, most) = self._from(self.unchanged), (self.limits - self.start) / self.size
        # Behind a min, a max or a where, a coefficient may have no effect near its start, and so never move.
        for index, step in product(self.idle(best.x) if tries_other_starts else (), _OTHER_STARTS):
            change = (best.x + np.eye(len(best.x))[index] * step * (np.sign(self.start[index]) or 1)).clip(least, most)
            if not np.array_equal(self._ratio(best.x), self._ratio(change)):
                best = min(best, self._from(change), key=lambda fit: fit.cost)
        found = np.clip(self.start + self.size * best.x, *self.limits)
        return dict(zip(self.formula.coefficients, found.tolist(), strict=True))

    def _from(self, change: np.ndarray) -> Any:
        from scipy.optimize import least_squares

        return least_squares(
            self.residuals,
            change,
            jac=self.jacobian,
            bounds=(self.limits - self.start) / self.size,
            loss="soft_l1",
            f_scale=_ROBUST_SCALE,
            ftol=1e-6,
            max_nfev=200,
        )


def _predict(formula: Formula, values: Mapping[str, np.ndarray], rows: int, target: str | None) -> np.ndarray:
    converted = formula.converted(target)
    return converted.evaluate(values, rows)[converted.output]


def _relabel(formula: Formula, how: str, note: str) -> Formula:
    origin = f"The original formula is {formula.status}, and any cautions that follow are about the original."
    notes = (note if formula.status == "user" else f"{note} {origin}", *formula.notes)
    return replace(formula, name=f"{formula.name}_{how}", status="fitted", kind="mean", notes=notes, estimates=None)
