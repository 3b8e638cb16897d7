"""Refit a formula to tests: one factor on the whole, or its named coefficients."""

import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from zoo.errors import DataWarning, InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import free_symbol
from zoo.formulas.record import Formula
from zoo.utils.metrics import is_valid

# Log ratios beyond this count less and less. It is about the scatter of near-identical specimens.
_ROBUST_SCALE = 0.1
# Doubling a coefficient costs as much as one test that is this far off, which settles those the tests cannot.
_PRIOR = 0.05
# Below this predicted/test the logarithm continues as a straight line, so a negative prediction is pulled back.
_FLOOR = 0.05
# The step of the finite differences, as a share of each coefficient.
_NUDGE = 1e-7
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
    from scipy.optimize import least_squares

    if not formula.coefficients:
        raise InputError(
            f"{formula.name} has no named coefficients to refit. Use refit='scale', or give the formula named "
            "coefficients."
        )
    is_free, restraint = restraint is None, restraint or Restraint()
    converted = formula.converted(target)
    start = np.array(list(formula.coefficients.values()), dtype=float)
    size = np.where(start == 0, 1.0, np.abs(start))
    limits = np.array([restraint.bounds.get(name, (-np.inf, np.inf)) for name in formula.coefficients]).T
    inputs = {symbol: values[column] for symbol, column in converted.symbols.items()}

    def residuals(changes: np.ndarray) -> np.ndarray:
        """Return a row for each row of changes, so that one pass through the steps gives the whole Jacobian."""
        trials = start + size * changes
        known = dict(inputs)
        for index, name in enumerate(formula.coefficients):
            known[name] = trials[:, index, None]
        for step in converted.steps:
            known[step.name] = evaluate(step.text, known)
        ratio = np.broadcast_to(known[converted.output] / tests, (len(changes), len(tests)))
        ratio = np.clip(np.where(np.isnan(ratio), -1.0, ratio), -1e6, 1e6)
        logs = np.log(np.maximum(ratio, _FLOOR)) - np.log1p(np.maximum(_FLOOR - ratio, 0) / _FLOOR)
        return np.hstack([restraint.whiten(logs), restraint.prior * changes])

    def jacobian(change: np.ndarray) -> np.ndarray:
        # The first row changes nothing, and each of the others nudges one coefficient.
        nudges = _NUDGE * np.eye(len(start) + 1, len(start), k=-1)
        rows = residuals(change + nudges)
        return (rows[1:] - rows[0]).T / _NUDGE

    def fitted_from(change: np.ndarray) -> Any:
        return least_squares(
            lambda change: residuals(change[None])[0],
            change,
            jac=jacobian,
            bounds=(limits - start) / size,
            loss="soft_l1",
            f_scale=_ROBUST_SCALE,
            ftol=1e-6,
            max_nfev=200,
        )

    def idle(change: np.ndarray) -> list[int]:
        return np.flatnonzero(~jacobian(change)[: len(tests)].any(axis=0)).tolist()

    best, notes = fitted_from(np.zeros(len(start))), ""
    if is_free:
        # Behind a min, a max or a where, a coefficient may have no effect near its start, and so never move.
        for index, step in product(idle(best.x), _OTHER_STARTS):
            change = best.x + np.eye(len(start))[index] * step * (np.sign(start[index]) or 1)
            if not np.array_equal(*residuals(np.array([best.x, change]))[:, : len(tests)]):
                best = min(best, fitted_from(change), key=lambda fit: fit.cost)
        if unused := [list(formula.coefficients)[index] for index in idle(best.x)]:
            notes = f" These tests cannot tell {', '.join(unused)}, since a small change has no effect on any of them."
            warnings.warn(f"{formula.name}:{notes}", DataWarning, stacklevel=4)
    found = np.clip(start + size * best.x, limits[0], limits[1])
    fitted = dict(zip(formula.coefficients, found.tolist(), strict=True))
    steps = {step.name for step in formula.steps}
    spans = {name: span for name, span in formula.range.items() if name in steps}
    spans |= {name: (float(values[name].min()), float(values[name].max())) for name in formula.inputs}
    note = f"Coefficients refitted on {len(tests)} tests, whose inputs now set the range.{notes}"
    return _relabel(replace(formula, coefficients=fitted, range=spans), "coefficients", note)


def _predict(formula: Formula, values: Mapping[str, np.ndarray], rows: int, target: str | None) -> np.ndarray:
    converted = formula.converted(target)
    return converted.evaluate(values, rows)[converted.output]


def _relabel(formula: Formula, how: str, note: str) -> Formula:
    origin = f"The original formula is {formula.status}, and any cautions that follow are about the original."
    return replace(
        formula, name=f"{formula.name}_{how}", status="fitted", kind="mean", notes=(f"{note} {origin}", *formula.notes)
    )
