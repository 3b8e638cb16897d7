"""A constant times a power of each input."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd

from zoo.base.checks import require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.base.learner import EquationLearner
from zoo.expressions.evaluate import evaluate
from zoo.expressions.steps import Step
from zoo.expressions.syntax import symbol_source
from zoo.prediction.estimator import Traits
from zoo.quantities.table import check_target
from zoo.quantities.targets import check_same_target

# Inputs that nearly follow from each other get huge exponents that cancel. Past this the product could overflow on
# its way, and the same law is written as the exponential of a sum.
_LARGEST_LOG = 300


class PowerLawRegressor(ConstrainedLearner, EquationLearner):
    """A constant times a power of each input, fitted by least squares to the log of the target.

    An input of 0 would make the product 0. So an amount that may be 0, such as rho_v, enters as ``(1 + x)**p``.
    Three kinds of column enter as ``exp(p*x)``: a quantity that may be negative, an extra column of your own in a
    family's table, and any other column with a value of 0 or less.

    Parameters
    ----------
    target : {"v", "V", "v_norm"}, optional
        The measure of strength that it is fitted to. By default it is the name of ``y``.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    formula_ : Formula
    exponents_ : dict
        The ``p`` of each input.

    Examples
    --------
    >>> members = pd.DataFrame({"width": [1, 2, 4, 1], "grade": [16, 25, 36, 49]})
    >>> model = PowerLawRegressor().fit(members, 3 * members.width * members.grade**0.5)
    >>> print(model.formula_.rounded())
    y = c*width**p_width*grade**p_grade
    c = 3.0
    p_width = 1.0
    p_grade = 0.5
    """

    NAME = "power_law"
    SAVED = (*ConstrainedLearner.SAVED, "formula_", "exponents_")

    def __init__(
        self,
        monotonic_cst: Any = None,
        base: Any = None,
        features: Sequence[str] | None = None,
        target: str | None = None,
        strict: bool = True,
    ) -> None:
        self.monotonic_cst = monotonic_cst
        self.base = base
        self.features = features
        self.target = target
        self.strict = strict

    def fit(self, X: Any, y: Any, groups: Any = None) -> Self:
        """Fit the constant and the exponents. ``groups`` only tell how many series resemble a member."""
        if self.target is not None:
            check_same_target(y, check_target(self.target))
            y = pd.Series(np.ravel(y), name=self.target)
        data = self._training_data(X, y, groups)
        require_positive(type(self).__name__, data.tests)
        symbols = dict(zip(self.inputs_, self._symbols(), strict=True))
        known = {symbols[name]: data.values[name] for name in self._features}
        terms = [self._raised(name, symbols[name]) for name in self._features]
        logs = [f"log({term})" if term else symbols[name] for name, term in zip(self._features, terms, strict=True)]
        matrix = np.column_stack([evaluate(text, known) for text in logs])
        intercept, slopes = _least_squares(matrix, np.log(data.tests), self._signs)
        self.exponents_ = dict(zip(self._features, slopes.tolist(), strict=True))

        fresh = symbol_source([*symbols.values(), self.target_])
        constant, powers = fresh("c"), [fresh(f"p_{symbols[name]}") for name in self._features]
        coefficients = dict(zip(powers, slopes, strict=True))
        if abs(intercept) + np.abs(matrix * slopes).sum(axis=1).max() < _LARGEST_LOG:
            factors = zip(terms, powers, logs, strict=True)
            text = "*".join([constant, *(f"{term}**{p}" if term else f"exp({p}*{x})" for term, p, x in factors)])
            coefficients = {constant: np.exp(intercept)} | coefficients
        else:
            text = f"exp({' + '.join([constant, *(f'{p}*{x}' for p, x in zip(powers, logs, strict=True))])})"
            coefficients = {constant: intercept} | coefficients
        source = "A power law, fitted by least squares to the log of the tests"
        self.formula_ = self._as_formula(self.NAME, [Step(self.target_, text)], source, coefficients)
        return self._finish(data)

    def traits(self) -> Traits:
        # As every comparison's baseline it gets no help from the family's mechanics.
        return replace(super().traits(), status="baseline", takes_trends=False)

    def _chosen_on(self) -> tuple[str, ...]:
        return ()

    def _raised(self, name: str, symbol: str) -> str | None:
        """Return the expression that is raised to an input's power, or None if it enters as an exponential."""
        quantity = self._glossary.quantity(name) if self.physical_ else None
        if quantity is None:
            of_a_family = self.physical_ and self._glossary.is_measure(self.target_)
            return symbol if self.range_[name][0] > 0 and not of_a_family else None
        if name == "rho_l":  # it may be 0, but hardly ever is
            return f"max({symbol}, 0.001)"
        return {"positive": symbol, "not negative": f"(1 + {symbol})", "any": None}[quantity.sign]

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = True
        return tags


def _least_squares(columns: np.ndarray, values: np.ndarray, signs: np.ndarray) -> tuple[float, np.ndarray]:
    """Return the intercept and the slopes, each of which has its sign or is 0."""
    from scipy.optimize import lsq_linear
    from sklearn.linear_model import LinearRegression

    slopes = LinearRegression().fit(columns, values).coef_
    means = columns.mean(axis=0)
    if (slopes * signs < 0).any():
        varies = np.ptp(columns, axis=0) > 0
        bounds = np.where(signs > 0, 0, -np.inf)[varies], np.where(signs < 0, 0, np.inf)[varies]
        slopes = np.zeros(len(signs))
        if varies.any():
            slopes[varies] = lsq_linear((columns - means)[:, varies], values - values.mean(), bounds, "bvls").x
    return float(values.mean() - means @ slopes), slopes
