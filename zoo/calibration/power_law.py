"""A constant times a power of each input."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd

from zoo.base.checks import require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.base.learner import EquationLearner
from zoo.base.scales import Scale
from zoo.expressions.steps import Step
from zoo.expressions.syntax import symbol_source
from zoo.formulas.estimates import estimate
from zoo.prediction.estimator import Traits
from zoo.quantities.table import check_target
from zoo.quantities.targets import check_same_target

# Inputs that nearly follow from each other get huge exponents that cancel. Past this the product could overflow on
# its way, and the same law is written as the exponential of a sum.
_LARGEST_LOG = 300
# The standard deviation that an amount's exponent is expected to have, before the tests are seen.
_AMOUNT_PRIOR = 0.15
# A positive input's exponent is expected to be about 1, but that counts only where its standard error exceeds this.
_UNTOLD = 0.5


class PowerLawRegressor(ConstrainedLearner, EquationLearner):
    """A constant times a power of each input, fitted by least squares to the log of the target.

    An input of 0 would make the product 0. So an amount that is 0 in some tests, such as rho_v, enters as
    ``(1 + x/size)**p``, and an input that is negative in some as ``exp(p*x)``. Both are held to their tested
    range. Their exponents are drawn toward 0, as is any other that the tests cannot tell.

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
    >>> {name: round(power, 3) for name, power in model.exponents_.items()}
    {'width': 1.0, 'grade': 0.5}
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
        """Fit the constant and the exponents. ``groups`` serve the standard errors and the count of like series."""
        if self.target is not None:
            check_same_target(y, check_target(self.target))
            y = pd.Series(np.ravel(y), name=self.target)
        data = self._training_data(X, y, groups)
        require_positive(type(self).__name__, data.tests)
        symbols = dict(zip(self.inputs_, self._symbols(), strict=True))
        scales = self._scales(data.matrix)
        matrix = np.column_stack([scale.logs(column) for scale, column in zip(scales, data.matrix.T, strict=True)])
        is_positive = np.array([scale.kind == "positive" for scale in scales])
        intercept, slopes = _least_squares(matrix, np.log(data.tests), self._signs, is_positive)
        # The size of a signed input, or of a yes or no, has served its prior, and now goes into the exponent.
        for index, (scale, column) in enumerate(zip(scales, data.matrix.T, strict=True)):
            if scale.kind == "signed" or (scale.limits[1] == 1 and set(column) == {0, 1}):
                size = scale.size if scale.kind == "signed" else 1 / matrix[:, index].max()
                scales[index] = Scale("signed", 1.0, *scale.limits)
                matrix[:, index], slopes[index] = matrix[:, index] * size, slopes[index] / size
        self.exponents_ = dict(zip(self._features, slopes.tolist(), strict=True))

        fresh = symbol_source([*symbols.values(), self.target_])
        constant, powers = fresh("c"), [fresh(f"p_{symbols[name]}") for name in self._features]
        coefficients = dict(zip(powers, slopes, strict=True))
        terms = list(zip(scales, [symbols[name] for name in self._features], powers, strict=True))
        if abs(intercept) + np.abs(matrix * slopes).sum(axis=1).max() < _LARGEST_LOG:
            text = "*".join([constant, *(scale.raised(x, p) for scale, x, p in terms)])
            coefficients, effect = {constant: np.exp(intercept)} | coefficients, np.exp(-intercept)
        else:
            text = f"exp({' + '.join([constant, *(f'{p}*({scale.log(x)})' for scale, x, p in terms)])})"
            coefficients, effect = {constant: intercept} | coefficients, 1.0
        source = "A power law, fitted by least squares to the log of the tests"
        formula = self._as_formula(self.NAME, [Step(self.target_, text)], source, coefficients)
        effects, errors = np.insert(matrix, 0, effect, axis=1), np.log(data.tests) - intercept - matrix @ slopes
        trends = {
            p: (0, np.inf) if sign > 0 else (-np.inf, 0) for p, sign in zip(powers, self._signs, strict=True) if sign
        }
        self.formula_ = replace(formula, estimates=estimate(coefficients, effects, errors, groups, bounds=trends))
        return self._finish(data)

    def traits(self) -> Traits:
        # As every comparison's baseline it gets no help from the family's mechanics.
        return replace(super().traits(), status="baseline", takes_trends=False)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = True
        return tags


def _least_squares(
    columns: np.ndarray, values: np.ndarray, signs: np.ndarray, is_positive: np.ndarray
) -> tuple[float, np.ndarray]:
    """Return the intercept and the slopes, each of which has its sign or is 0. Clean data are fitted exactly."""
    from scipy.optimize import lsq_linear

    means, varies, slopes = columns.mean(axis=0), np.ptp(columns, axis=0) > 0, np.zeros(len(signs))
    if varies.any():
        design, centred = (columns - means)[:, varies], values - values.mean()
        errors = centred - design @ np.linalg.lstsq(design, centred)[0]
        noise = np.sqrt(errors @ errors / max(len(values) - varies.sum() - 1, 1))
        uncertainty = noise * np.sqrt(np.linalg.inv(design.T @ design + 1e-9 * np.eye(varies.sum())).diagonal())
        prior = np.where(is_positive[varies], np.where(uncertainty > _UNTOLD, 1.0, np.inf), _AMOUNT_PRIOR)
        design = np.vstack([design, np.diag(noise / prior)])
        bounds = np.where(signs > 0, 0, -np.inf)[varies], np.where(signs < 0, 0, np.inf)[varies]
        slopes[varies] = lsq_linear(design, np.pad(centred, (0, varies.sum())), bounds, "bvls").x
    return float(values.mean() - means @ slopes), slopes
