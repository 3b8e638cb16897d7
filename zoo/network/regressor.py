"""The single network of Ahmadi et al. (2020)."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from zoo.base.checks import check_settings
from zoo.base.learner import EquationLearner
from zoo.base.series import hold_out
from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.expressions.syntax import symbol_source
from zoo.formulas.catalogue.sfrc.ahmadi2020 import PAPER
from zoo.formulas.record import Formula
from zoo.network.base import NetworkLearner, centre_and_span, distinct_rows
from zoo.network.equations import weighted_sum
from zoo.network.layout import NetworkLayout
from zoo.prediction.estimator import Traits

if TYPE_CHECKING:
    import torch

_REGULARIZATIONS = ("early_stopping", "bayesian", None)


class NetworkRegressor(NetworkLearner, EquationLearner):
    """A neural network with one hidden layer of tanh units, trained by Levenberg–Marquardt, as in Ahmadi et al. (2020).

    Use it to reproduce that paper. It scatters badly on new test series and can predict negative strengths, so for
    predictions prefer `LogNetworkRegressor` or `NetworkEnsembleRegressor`.

    Parameters
    ----------
    hidden : int
        Hidden units.
    regularization : {"early_stopping", "bayesian", None}
        How to keep it from memorising the tests (overfitting). "early_stopping" holds some rows back, and keeps the
        weights that predict those best. "bayesian" penalises large weights, by an amount estimated from the tests.
    validation_fraction : float
        The share of rows, or of whole series if ``groups`` is given, kept for early stopping.
    max_epochs, mu, mu_decrease, mu_increase, mu_max, min_gradient, patience
        As in MATLAB's ``trainlm``.
    warm_start : bool
        If True, the next ``fit`` continues from the present weights and scaling.
    random_state : int, optional
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    history_ : dict of lists
        The mean squared error (on the scaled target) and the damping, at the start and after each step.
    stop_reason_ : {"validation", "max_epochs", "min_gradient", "mu_max"}
    formula_ : Formula
        The network as an explicit equation.

    Notes
    -----
    Inputs and target are scaled to [−1, 1], and the starting weights follow Nguyen and Widrow's rule. The trainer runs
    in float64 on one thread, with analytical derivatives. Repeated rows are merged into one that counts for more.

    Examples
    --------
    >>> X = np.linspace(0, 3, 80).reshape(-1, 1)
    >>> model = NetworkRegressor(regularization="bayesian", random_state=0).fit(X, np.sin(X[:, 0]))
    >>> model.predict([[np.pi / 2]]).round(2)
    array([1.])
    """

    NAME = "ann"
    SAVED = (*NetworkLearner.SAVED, "x_scaling_", "y_scaling_", "stop_reason_")

    def __init__(
        self,
        hidden: int = 8,
        regularization: str | None = "early_stopping",
        validation_fraction: float = 0.25,
        max_epochs: int = 1000,
        mu: float = 1e-3,
        mu_decrease: float = 0.1,
        mu_increase: float = 10.0,
        mu_max: float = 1e10,
        min_gradient: float = 1e-7,
        patience: int = 6,
        warm_start: bool = False,
        random_state: Any = None,
        strict: bool = True,
    ) -> None:
        self.hidden = hidden
        self.regularization = regularization
        self.validation_fraction = validation_fraction
        self.max_epochs = max_epochs
        self.mu = mu
        self.mu_decrease = mu_decrease
        self.mu_increase = mu_increase
        self.mu_max = mu_max
        self.min_gradient = min_gradient
        self.patience = patience
        self.warm_start = warm_start
        self.random_state = random_state
        self.strict = strict

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Train the network. With ``groups``, early stopping validates on whole series."""
        from zoo.network.problem import Problem
        from zoo.network.trainer import TrainerSettings, train

        check_settings(self)
        if self.regularization not in _REGULARIZATIONS:
            raise InputError(f"regularization is one of {_REGULARIZATIONS}, not {self.regularization!r}.")
        if not (self.mu > 0 and 0 < self.mu_decrease < 1 < self.mu_increase and 0 < self.validation_fraction < 1):
            raise InputError("Needed: mu > 0, 0 < mu_decrease < 1 < mu_increase, and 0 < validation_fraction < 1.")
        data = self._data(X, y, groups)
        matrix, tests, weights, series = distinct_rows(data, sample_weight, groups)
        random = check_random_state(self.random_state)
        layout = NetworkLayout(matrix.shape[1], self.hidden)
        held = np.zeros(len(tests), bool)
        if self.regularization == "early_stopping":
            held = hold_out(len(tests), None if groups is None else series, self.validation_fraction, random)
        self._check_size(layout, int((~held).sum()))
        if not self._continuing():
            self.x_scaling_, self.y_scaling_ = centre_and_span(matrix), centre_and_span(tests)
        matrix = (matrix - self.x_scaling_[0]) / self.x_scaling_[1]
        tests = (tests - self.y_scaling_[0]) / self.y_scaling_[1]
        settings = TrainerSettings(
            self.max_epochs,
            self.mu,
            self.mu_decrease,
            self.mu_increase,
            self.mu_max,
            self.min_gradient,
            self.patience,
            bayesian=self.regularization == "bayesian",
        )
        outcome = train(
            Problem(layout, matrix[~held], tests[~held], weights[~held]),
            self.weights_ if self._continuing() else layout.start(1, random),
            settings,
            Problem(layout, matrix[held], tests[held], weights[held]) if held.any() else None,
        )
        self._keep(layout, outcome)
        self.stop_reason_ = outcome.reasons[0]
        return self._finish(data)

    def traits(self) -> Traits:
        return replace(super().traits(), random_validation=True)

    def _chosen_on(self) -> tuple[str, ...]:
        return ()  # its defaults are the paper's

    def _unscaled(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
        """Return both layers' weights and biases with the scaling folded in."""
        check_is_fitted(self, "weights_")
        hidden, output, direct = (
            part[0] for part in NetworkLayout(len(self.inputs_), self.hidden_).split(self.weights_)
        )
        first = hidden[:, 1:] / self.x_scaling_[1]
        centre, span = self.y_scaling_
        return first, hidden[:, 0] - first @ self.x_scaling_[0], output * span, float(direct[0] * span + centre)

    @property
    def formula_(self) -> Formula:  # type: ignore[override]
        return self.to_predictor().formula

    def _equation(self) -> Formula:
        first, biases, output, bias = self._unscaled()
        symbols = self._symbols()
        fresh = symbol_source([*symbols, self.target_])
        steps: list[Step] = []
        units: list[str] = []
        for row, offset in zip(first, biases, strict=True):
            total = weighted_sum(offset, row, symbols, steps, fresh)
            units.append(fresh(f"u_{len(units) + 1}"))
            steps.append(Step(units[-1], f"tanh({total})", "hidden unit"))
        total = weighted_sum(bias, output, units, steps, fresh)
        steps.append(Step(self.target_, total))
        return self._as_formula("ann", steps, f"A network trained as in {PAPER}, section 4.1")

    def to_torch(self) -> "torch.nn.Sequential":
        """Return the network as a plain float64 module, from raw inputs in the order of ``inputs_`` to the target."""
        import torch

        first, biases, output, bias = self._unscaled()
        layers = []
        for weight, offset in ((first, biases), (output[None], np.array([bias]))):
            # On the meta device the layer draws no starting weights, which would move the global seed.
            layer = torch.nn.Linear(weight.shape[1], weight.shape[0], device="meta")
            layer.weight = torch.nn.Parameter(torch.tensor(weight))
            layer.bias = torch.nn.Parameter(torch.tensor(offset))
            layers.append(layer)
        return torch.nn.Sequential(layers[0], torch.nn.Tanh(), layers[1])
