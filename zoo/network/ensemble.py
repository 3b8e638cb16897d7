"""Networks on the log of the target: one that can be written out, or the mean of many."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from zoo.base.checks import check_settings, require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.base.learner import EquationLearner
from zoo.base.scales import held_within
from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number, symbol_source
from zoo.formulas.record import Formula
from zoo.network.base import NetworkLearner, distinct_rows
from zoo.network.equations import LOG_LIMIT, mean_of_networks
from zoo.network.layout import NetworkLayout
from zoo.prediction.predictor import Predictor

if TYPE_CHECKING:
    import torch

    from zoo.network.trainer import TrainedBatch

# The linear path is shrunk only enough to settle inputs that the rows cannot tell apart.
_DIRECT_SHRINKAGE = 0.1
# The networks take these multiples of the hidden layer's penalty in turn, from supple to all but a power law. The
# tests of a few series cannot tell which is right, and their mean is safer than any one.
_STIFFNESS = (1.0, 0.5, 0.8, 3.0)
# The penalty on the linear path for an input that is not positive. It is 1 for the others, whose exponents are larger.
_AMOUNT_PENALTY = 40.0
# The variance that a series shares, over that of one test.
_SHARED = 0.25
# A test counts as at most this many standard deviations off, or this far in the log if that is more.
_OUTLIER, _LEAST_OUTLIER = 2.0, 0.2


class NetworkEnsembleRegressor(NetworkLearner, ConstrainedLearner):
    """The average (geometric mean) of many small neural networks. Its predictions are always positive.

    Averaging cancels much of a single network's random error. Each network is a power law times a limited correction:
    it works on logarithms, and has a direct linear connection from the inputs to the output. ``shrinkage`` keeps the
    correction small, and far from the training tests the power law decides. ``monotonic_cst`` fixes the signs of the
    weights, so those trends hold everywhere.

    An input that is 0 or negative in some tests is held to its tested range. With ``groups``, an error that a whole
    series shares counts less, and so does a test that lies far from the rest.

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

    Notes
    -----
    The noise's variance is estimated at each step as Σe²/(n − γ), from the errors e of the n tests and the effective
    number of weights γ. The networks take 0.5 to 3 times the decay that follows, unless ``shrinkage`` fixes it for all.

    Each series has a random offset, with a quarter of one test's variance. After a first rough fit, a test that lies
    more than two standard deviations (and 20 %) off counts as lying at that distance.

    The logarithms are not stretched to a common spread, which would let an input that hardly varies steer the result.
    Below half an input's least tested value its logarithm goes on as a straight line, so that 0 gives a number.

    Examples
    --------
    >>> X = np.linspace(1, 9, 80).reshape(-1, 1)
    >>> NetworkEnsembleRegressor(random_state=0).fit(X, 2 * X[:, 0] ** 0.5).predict([[4.0]]).round(1)
    array([4.])
    """

    NAME = "ann_ensemble"
    _TRENDS_BY_FORM = True  # by the signs of its weights
    SAVED = (
        *NetworkLearner.SAVED,
        *ConstrainedLearner.SAVED,
        "shifts_",
        "floors_",
        "limits_",
        "x_scaling_",
        "y_scaling_",
        "stop_reasons_",
    )

    def __init__(
        self,
        n_networks: int = 12,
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
        """Train the networks. Shrinkage takes the place of validation."""
        check_settings(self)
        if self.shrinkage is not None and not self.shrinkage >= 0:
            raise InputError(f"shrinkage must not be negative, but is {self.shrinkage}.")
        data = self._data(X, y, groups)
        matrix, tests, weights, series = distinct_rows(data, sample_weight, groups)
        require_positive(type(self).__name__, tests)
        layout = NetworkLayout(matrix.shape[1], self.hidden, skip=True)
        self._check_size(layout, len(tests), self.n_networks)
        spans = np.array([self.range_[name] for name in self._features]).T  # a warm start's earlier rows count too
        self.limits_ = [(None, None) if each.kind == "positive" else each.limits for each in self._scales(spans)]
        if self._continuing():
            start = self.weights_
        else:
            self._learn_scaling(matrix, tests, weights)
            start = 0.3 * layout.start(self.n_networks, check_random_state(self.random_state))
        signs = layout.weight_signs(self._signs) if self._signs.any() else None
        if signs is not None and not self._continuing():
            start = np.where(signs == 0, start, signs * np.abs(start))
        scaled = (self._logs(matrix) - self.x_scaling_[0]) / self.x_scaling_[1]
        logs = (np.log(tests) - self.y_scaling_[0]) / self.y_scaling_[1]
        outcome = self._train(layout, scaled, logs, weights, None if groups is None else series, start, signs)
        self._keep(layout, outcome)
        self.stop_reasons_ = outcome.reasons
        return self._finish(data)

    def to_torch(self) -> "torch.nn.Module":
        """Return the model as a float64 module, from raw inputs in the order of ``inputs_`` to the target.

        It holds the inputs as `predict` does, but checks nothing and never warns.

        Examples
        --------
        >>> import torch
        >>> X = np.linspace(1, 9, 80).reshape(-1, 1)
        >>> module = NetworkEnsembleRegressor(random_state=0).fit(X, 2 * X[:, 0] ** 0.5).to_torch()
        >>> round(module(torch.tensor([[4.0]], dtype=torch.float64)).item(), 1)
        4.0
        """
        from zoo.network.module import LogNetwork

        check_is_fitted(self, "weights_")
        if self.base_formula_ is not None:
            raise InputError("A network that multiplies a base formula is no module of its own. Fit it without base.")
        weights = NetworkLayout(len(self.inputs_), self.hidden_, skip=True).split(self.weights_)
        limits = np.array(self.limits_ or [(None, None)] * len(self.inputs_), float).T
        held = np.where(np.isnan(limits), [[-np.inf], [np.inf]], limits)
        return LogNetwork(np.vstack([held, self.shifts_, self.floors_, self.x_scaling_]), *weights, self.y_scaling_)

    def _train(
        self,
        layout: NetworkLayout,
        scaled: np.ndarray,
        logs: np.ndarray,
        weights: np.ndarray,
        series: np.ndarray | None,
        start: np.ndarray,
        signs: np.ndarray | None,
    ) -> "TrainedBatch":
        """Train roughly, draw the outlying tests toward that fit, and go on."""
        from zoo.network.problem import Problem
        from zoo.network.trainer import TrainedBatch, TrainerSettings, train

        penalty = self._penalty(layout)
        settings = TrainerSettings(self.max_epochs // 3, mu=1.0, tol=2e-3, follow_noise=self.shrinkage is None)
        rough = train(Problem(layout, scaled, logs, weights, series, _SHARED), start, settings, None, penalty, signs)
        errors = logs - layout.outputs(rough.weights, scaled)
        deviation = 1.48 * np.quantile(np.abs(errors), 0.5, weights=weights, method="inverted_cdf")
        most = max(_OUTLIER * deviation, _LEAST_OUTLIER / self.y_scaling_[1])
        problem = Problem(layout, scaled, logs - errors + np.clip(errors, -most, most), weights, series, _SHARED)
        noise = rough.history.get("noise", [settings.first_noise])[-1]
        settings = replace(settings, max_epochs=self.max_epochs - int(rough.steps.max()), tol=5e-4, first_noise=noise)
        fine = train(problem, rough.weights, settings, None, penalty, signs)
        history = {name: values + fine.history[name][1:] for name, values in rough.history.items()}
        return TrainedBatch(fine.weights, rough.steps + fine.steps, fine.reasons, history)

    def make_predictor(self) -> Predictor:
        return replace(super().make_predictor(), readable=False)

    def _penalty(self, layout: NetworkLayout) -> np.ndarray:
        """Return each weight's decay. Without ``shrinkage`` the trainer multiplies it by the variance of the noise."""
        penalty = np.empty((self.n_networks, layout.size))
        if self.shrinkage is None:
            # A normal prior: a variance of about 1/inputs for the hidden layer's weights, and of 1 for an exponent.
            penalty[:] = layout.inputs * np.resize(_STIFFNESS, self.n_networks)[:, None]
            penalty[:, -layout.inputs :] = np.where(self.shifts_ > 0, _AMOUNT_PENALTY, 1.0)
        else:
            penalty[:] = self.shrinkage
            penalty[:, -layout.inputs :] = _DIRECT_SHRINKAGE
        penalty[:, -layout.direct] = 0
        return penalty

    def _training_columns(self) -> list[str]:
        # Without ``features`` it learned from every column, and a base's further inputs were derived from those.
        return self.inputs_ if self.features else self._features

    def _learn_scaling(self, matrix: np.ndarray, tests: np.ndarray, weights: np.ndarray) -> None:
        low, scales = matrix.min(axis=0), self._scales(matrix, weights)
        sizes = np.array([scale.size for scale in scales])
        # A signed column is shifted so far that its log is straight.
        self.shifts_ = np.select([low > 0, low == 0], [0.0, sizes], 200 * sizes - low)
        self.floors_ = np.where(low == 0, sizes, (low + self.shifts_) / 2)
        mean, spread = _mean_and_spread(self._logs(matrix), weights)
        # Logarithms keep their own scale, on which a weight is an exponent. Stretched to one spread, an input that
        # hardly varies would weigh as much as any, and a series outside its narrow range would get wild predictions.
        self.x_scaling_ = np.array([mean, np.where(low < 0, 2 * spread, np.maximum(spread, 1))])
        self.y_scaling_ = _mean_and_spread(np.log(tests), weights)

    def _logs(self, matrix: np.ndarray) -> np.ndarray:
        """Return logarithms that go on as straight lines below half the least training value, or below 0."""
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
        steps.append(Step(self.target_, f"exp(min(max({centre} + {spread}*({mean}), -{LOG_LIMIT}), {LOG_LIMIT}))"))
        count = len(self.weights_)
        source = f"The geometric mean of {count} neural networks" if count > 1 else "A neural network on logarithms"
        return self._as_formula(self.NAME, steps, source)

    def _scaled_input(self, index: int, symbol: str) -> str:
        """Write what the networks were given of one input."""
        held = held_within(symbol, *self.limits_[index]) if self.limits_ else symbol
        shift, floor = self.shifts_[index], number(self.floors_[index])
        shifted = f"{held} + {number(shift)}" if shift else held
        log = f"log(max({shifted}, {floor})) + min(({shifted})/{floor} - 1, 0)"
        mean, spread = map(number, self.x_scaling_[:, index])
        return f"{log} - {mean}" if spread == "1" else f"({log} - {mean})/{spread}"

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = True
        return tags


class LogNetworkRegressor(NetworkEnsembleRegressor, EquationLearner):
    """One network of the ensemble: tanh units on the logarithms of the inputs, trained by Levenberg–Marquardt.

    It is short enough to write out and to export, and its predictions are always positive. Its parameters are those of
    `NetworkEnsembleRegressor`.

    Attributes
    ----------
    formula_ : Formula
        The network as an explicit equation.

    Examples
    --------
    >>> X = np.linspace(1, 9, 80).reshape(-1, 1)
    >>> LogNetworkRegressor(random_state=0).fit(X, 2 * X[:, 0] ** 0.5).predict([[4.0]]).round(1)
    array([4.])
    """

    NAME = "ann_log"
    n_networks = 1

    def __init__(
        self,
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
        self.hidden = hidden
        self.shrinkage = shrinkage
        self.max_epochs = max_epochs
        self.warm_start = warm_start
        self.random_state = random_state
        self.strict = strict
        self.monotonic_cst = monotonic_cst
        self.base = base
        self.features = features

    @property
    def formula_(self) -> Formula:  # type: ignore[override]
        return self.to_predictor().formula

    def make_predictor(self) -> Predictor:
        return replace(super().make_predictor(), readable=True)


def _mean_and_spread(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    mean = np.average(values, axis=0, weights=weights)
    spread = np.sqrt(np.average((values - mean) ** 2, axis=0, weights=weights))
    return np.array([mean, np.where(spread > 1e-12, spread, 1.0)])
