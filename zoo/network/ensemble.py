"""Many networks on the log of the target."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from sklearn.utils import check_random_state

from zoo.base.checks import check_settings, require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number, symbol_source
from zoo.formulas.record import Formula
from zoo.network.base import NetworkLearner, distinct_rows
from zoo.network.equations import mean_of_networks
from zoo.network.layout import NetworkLayout
from zoo.prediction.predictor import Predictor

# The linear path is shrunk only enough to settle inputs that the rows cannot tell apart.
_DIRECT_SHRINKAGE = 0.1
# Keeps exp() finite and positive, however far an input strays.
_LOG_LIMIT = 300.0


class NetworkEnsembleRegressor(NetworkLearner, ConstrainedLearner):
    """The average (geometric mean) of many small neural networks. Its predictions are always positive.

    Averaging cancels much of a single network's random error. Each network is a power law times a limited correction:
    it works on logarithms, and has a direct linear connection from the inputs to the output. ``shrinkage`` keeps the
    correction small, and far from the training tests the power law decides. ``monotonic_cst`` fixes the signs of the
    weights, so those trends hold everywhere.

    Parameters
    ----------
    n_networks : int
    hidden : int
        Hidden units in each network.
    shrinkage : float, optional
        A penalty on large weights in the hidden layer (weight decay), which is added to the sum of squared errors of
        the standardised log target. A larger value gives a smoother model, closer to a power law. By default
        it is the number of inputs times the variance of that target's noise, estimated from the training rows: about
        0.5 for laboratory tests with five inputs, and nearly 0 for finite-element results.
    max_epochs : int
    warm_start : bool
        If True, the next ``fit`` continues from the present weights and scaling.
    random_state : int, optional
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    history_ : dict of lists
        The networks' mean squared error and mean damping, at the start and after each step. Without
        ``shrinkage``, also the estimated variance of the ``noise``.
    stop_reasons_ : list of str
        Why each network stopped.

    Examples
    --------
    >>> X = np.linspace(1, 9, 80).reshape(-1, 1)
    >>> NetworkEnsembleRegressor(random_state=0).fit(X, 2 * X[:, 0] ** 0.5).predict([[4.0]]).round(1)
    array([4.])
    """

    NAME = "ann_ensemble"
    SAVED = (
        *NetworkLearner.SAVED,
        *ConstrainedLearner.SAVED,
        "shifts_",
        "floors_",
        "x_scaling_",
        "y_scaling_",
        "stop_reasons_",
    )

    def __init__(
        self,
        n_networks: int = 16,
        hidden: int = 8,
        shrinkage: float | None = None,
        max_epochs: int = 60,
        warm_start: bool = False,
        random_state: Any = None,
        strict: bool = True,
        monotonic_cst: Any = None,
        base: Any = None,
        features: Sequence[str] | None = None,
    ) -> None:
        self.n_networks = n_networks
        self.hidden = hidden
        self.shrinkage = shrinkage
        self.max_epochs = max_epochs
        self.warm_start = warm_start
        self.random_state = random_state
        self.strict = strict
        self.monotonic_cst = monotonic_cst
        self.base = base
        self.features = features

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Train the networks. Shrinkage takes the place of validation, so ``groups`` changes no weight."""
        from zoo.network.problem import Problem
        from zoo.network.trainer import TrainerSettings, train

        check_settings(self)
        if self.shrinkage is not None and not self.shrinkage >= 0:
            raise InputError(f"shrinkage must not be negative, but is {self.shrinkage}.")
        data = self._data(X, y, groups)
        matrix, tests, weights, _ = distinct_rows(data, sample_weight, None)
        require_positive(type(self).__name__, tests)
        layout = NetworkLayout(matrix.shape[1], self.hidden, skip=True)
        self._check_size(layout, len(tests), self.n_networks)
        if self._continuing():
            start = self.weights_
        else:
            self._learn_scaling(matrix, tests, weights)
            start = 0.3 * layout.start(self.n_networks, check_random_state(self.random_state))
        scaled = (self._logs(matrix) - self.x_scaling_[0]) / self.x_scaling_[1]
        logs = (np.log(tests) - self.y_scaling_[0]) / self.y_scaling_[1]
        signs = layout.weight_signs(self._signs) if self._signs.any() else None
        if signs is not None and not self._continuing():
            start = np.where(signs == 0, start, signs * np.abs(start))
        settings = TrainerSettings(self.max_epochs, mu=1.0, tol=1e-4, follow_noise=self.shrinkage is None)
        problem = Problem(layout, scaled, logs, weights)
        outcome = train(problem, start, settings, penalty=self._penalty(layout), signs=signs)
        self._keep(layout, outcome)
        self.stop_reasons_ = outcome.reasons
        return self._finish(data)

    def make_predictor(self) -> Predictor:
        return replace(super().make_predictor(), readable=False)

    def _penalty(self, layout: NetworkLayout) -> np.ndarray:
        """Return each weight's decay. Without ``shrinkage`` the trainer multiplies it by the variance of the noise."""
        if self.shrinkage is None:
            # A normal prior: a variance of 1/inputs for the hidden layer's weights, and of 1 for the linear path's.
            hidden, direct = float(layout.inputs), 1.0
        else:
            hidden, direct = float(self.shrinkage), _DIRECT_SHRINKAGE
        penalty = np.full(layout.size, hidden)
        penalty[-layout.direct :] = [0.0] + [direct] * layout.inputs
        return penalty

    def _training_columns(self) -> list[str]:
        # Without ``features`` it learned from every column, and a base's further inputs were derived from those.
        return self.inputs_ if self.features else self._features

    def _learn_scaling(self, matrix: np.ndarray, tests: np.ndarray, weights: np.ndarray) -> None:
        low, high = matrix.min(axis=0), matrix.max(axis=0)
        width = np.where(high > low, high - low, 1.0)
        # A column that reaches zero is shifted by its mean. A signed one is shifted so far that its log is straight.
        mean = np.average(matrix, axis=0, weights=weights)
        self.shifts_ = np.select([low > 0, (low == 0) & (high > 0)], [0.0, mean], 100 * width - low)
        self.floors_ = (low + self.shifts_) / 2
        self.x_scaling_ = _mean_and_spread(self._logs(matrix), weights) * [[1], [2]]
        self.y_scaling_ = _mean_and_spread(np.log(tests), weights)

    def _logs(self, matrix: np.ndarray) -> np.ndarray:
        """Return logarithms that go on as straight lines below half the least training value."""
        shifted = matrix + self.shifts_
        return np.log(np.maximum(shifted, self.floors_)) + np.minimum(shifted / self.floors_ - 1, 0)

    def _equation(self) -> Formula:
        symbols = self._symbols()
        fresh = symbol_source([*symbols, self.target_])
        steps = [Step(fresh("z"), self._scaled_input(index, symbols[index])) for index in range(self.n_features_in_)]
        scaled = [step.name for step in steps]
        layout = NetworkLayout(len(scaled), self.hidden_, skip=True)
        mean = mean_of_networks(layout, self.weights_, scaled, steps, fresh)
        centre, spread = map(number, self.y_scaling_)
        steps.append(Step(self.target_, f"exp(min(max({centre} + {spread}*({mean}), -{_LOG_LIMIT}), {_LOG_LIMIT}))"))
        return self._as_formula(self.NAME, steps, f"The geometric mean of {len(self.weights_)} neural networks")

    def _scaled_input(self, index: int, symbol: str) -> str:
        """Write what the networks were given of one input."""
        shifted, floor = f"{symbol} + {number(self.shifts_[index])}", number(self.floors_[index])
        log = f"log(max({shifted}, {floor})) + min(({shifted})/{floor} - 1, 0)"
        mean, spread = map(number, self.x_scaling_[:, index])
        return f"({log} - {mean})/{spread}"

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = True
        return tags


def _mean_and_spread(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    mean = np.average(values, axis=0, weights=weights)
    spread = np.sqrt(np.average((values - mean) ** 2, axis=0, weights=weights))
    return np.array([mean, np.where(spread > 1e-12, spread, 1.0)])
