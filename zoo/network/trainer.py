"""Levenberg–Marquardt for a batch of networks, each with its own damping and its own stop.

The algebra runs in PyTorch, except where NumPy or LAPACK is faster on a batch of such small matrices.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import torch
from scipy.linalg.lapack import dposv
from threadpoolctl import ThreadpoolController

from zoo.network.problem import Problem

_POOLS = ThreadpoolController()
_MU_FLOOR = 1e-20
# The damping that holds a weight at its bound.
_HELD = 1e16
# A weight whose sign is prescribed is set to zero when it comes this near.
_NEGLIGIBLE = 1e-9
# The least variance of the noise that is ever assumed.
_LEAST_NOISE = 1e-7


@dataclass(frozen=True)
class TrainerSettings:
    """The defaults are those of MATLAB's ``trainlm``.

    Attributes
    ----------
    tol : stops a network whose loss falls by a smaller share.
    bayesian : estimate each network's weight decay from the evidence, as ``trainbr`` does.
    follow_noise : multiply the given penalty by the variance of the noise, estimated at each step for the whole batch.
    first_noise : that variance for the first step.
    """

    max_epochs: int = 1000
    mu: float = 1e-3
    mu_decrease: float = 0.1
    mu_increase: float = 10.0
    mu_max: float = 1e10
    min_gradient: float = 1e-7
    patience: int = 6
    tol: float = 0.0
    bayesian: bool = False
    follow_noise: bool = False
    first_noise: float = 0.1


@dataclass(frozen=True)
class TrainedBatch:
    """Trained weights, with each network's accepted steps and reason to stop, and the batch's mean history."""

    weights: np.ndarray
    steps: np.ndarray
    reasons: list[str]
    history: dict[str, list[float]]


def train(
    problem: Problem,
    start: np.ndarray,
    settings: TrainerSettings,
    validation: Problem | None = None,
    penalty: np.ndarray | None = None,
    signs: np.ndarray | None = None,
) -> TrainedBatch:
    """Minimise Σe² + Σ penalty w² from the weights ``start``, one network a row, keeping any ``signs`` but 0."""
    with _one_thread(), torch.inference_mode():
        return _Batch(problem, start, settings, validation, penalty, signs).run()


@contextmanager
def _one_thread() -> Iterator[None]:
    """Threads only slow matrices this small, and would make the result depend on the machine."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        with _POOLS.limit(limits=1, user_api="blas"):
            yield
    finally:
        torch.set_num_threads(before)


class _Batch:
    """The state of one training. Each array has an entry, or a row, for each network."""

    def __init__(
        self,
        problem: Problem,
        start: np.ndarray,
        settings: TrainerSettings,
        validation: Problem | None,
        penalty: np.ndarray | None,
        signs: np.ndarray | None,
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.validation = validation
        self.signs = signs
        count = len(start)
        start = self._projected(start)
        self.weights = start.copy()
        self.best_weights = start.copy()
        self.given_penalty = np.zeros(start.shape[1]) if penalty is None else penalty
        self.penalty = np.broadcast_to(self.given_penalty, start.shape).copy()
        self.noise = np.full(count, settings.first_noise)
        if settings.follow_noise:
            self.penalty *= settings.first_noise
        if settings.bayesian:
            self.penalty += 1e-8  # so the first estimate counts every weight as effective
        self.error = problem.squared_error(self.weights)
        self.mu = np.full(count, float(settings.mu))
        self.steps = np.zeros(count, int)
        self.failures = np.zeros(count, int)  # steps since the validation error last fell
        self.validation_error = np.zeros(count)
        self.best_validation_error = np.full(count, np.inf)
        self.effective = np.zeros(count)
        self.reasons = np.full(count, "max_epochs", dtype=object)
        self.running = np.ones(count, bool)
        self.log: list[np.ndarray] = []

    def run(self) -> TrainedBatch:
        live = np.flatnonzero(self.running)
        self._record(live)
        for _ in range(self.settings.max_epochs):
            curvature, slope = self.problem.normal_equations(self.weights[live])
            if self.settings.bayesian:
                self._reestimate(live, curvature)
            if self.settings.follow_noise and self.steps.any():
                self._follow_noise(live[0], curvature[0])
            moved = self._step(live, curvature, slope)
            if moved.size:
                self.steps[moved] += 1
                self._record(moved)
            live = np.flatnonzero(self.running)
            if not live.size:
                break
        error, mu, validation_error, effective, noise = np.mean(self.log, axis=2).T
        history = {"train": (error / self.problem.count).tolist(), "mu": mu.tolist()}
        if self.validation is not None:
            history["validation"] = (validation_error / self.validation.count).tolist()
        if self.settings.bayesian:
            history["effective_weights"] = effective.tolist()
        if self.settings.follow_noise:
            history["noise"] = noise.tolist()
        weights = self.weights if self.validation is None else self.best_weights
        return TrainedBatch(weights, self.steps, self.reasons.tolist(), history)

    def _step(self, live: np.ndarray, curvature: np.ndarray, slope: np.ndarray) -> np.ndarray:
        """Raise each network's damping until a step lowers its loss. Return the networks that moved."""
        settings = self.settings
        weights = self.weights[live]
        penalty = self.penalty[live]
        pull = penalty * weights
        gradient = slope + pull
        stiffness = penalty
        if self.signs is not None:
            # A weight that presses against its bound is held there.
            held = (weights == 0) & (self.signs * gradient > 0)
            gradient = np.where(held, 0.0, gradient)
            stiffness = np.where(held, _HELD, penalty)
        loss = self.error[live] + np.einsum("bw,bw->b", pull, weights)
        steep = np.einsum("bw,bw->b", gradient, gradient) >= (settings.min_gradient * self.problem.count / 2) ** 2
        self._stop(live[~steep], "min_gradient")
        moved = np.zeros(len(live), bool)
        pending = np.flatnonzero(steep)
        while pending.size:
            which = live[pending]
            damping = stiffness[pending] + self.mu[which, None]
            solve = _solve_each if len(self.weights) > 1 else _solve
            change, solved = solve(curvature[pending], damping, gradient[pending])
            trial = self._projected(weights[pending] - change)
            error = self.problem.squared_error(trial)
            gain = loss[pending] - error - np.einsum("bw,bw,bw->b", penalty[pending], trial, trial)
            better = solved & (gain > 0)
            self.mu[which] *= np.where(better, settings.mu_decrease, settings.mu_increase)
            if better.any():
                accepted = which[better]
                self.weights[accepted] = trial[better]
                self.error[accepted] = error[better]
                moved[pending[better]] = True
                if settings.tol:
                    self._stop(which[better & (gain < settings.tol * loss[pending])], "tol")
            stuck = ~better & (self.mu[which] > settings.mu_max)
            self._stop(which[stuck], "mu_max")
            pending = pending[~(better | stuck)]
        np.maximum(self.mu, _MU_FLOOR, out=self.mu)
        return live[moved]

    def _projected(self, weights: np.ndarray) -> np.ndarray:
        """Set to zero the weights that have the wrong sign, or nearly so."""
        if self.signs is None:
            return weights
        at_bound = (self.signs != 0) & (self.signs * weights < _NEGLIGIBLE)
        return np.where(at_bound, 0.0, weights)

    def _reestimate(self, live: np.ndarray, curvature: np.ndarray) -> None:
        """Update α/β from γ, the effective number of weights: γ = W − α tr((β JᵀJ + αI)⁻¹)."""
        spectrum = torch.linalg.eigvalsh(torch.from_numpy(curvature)).clamp(min=0).numpy()
        gamma = (spectrum / (spectrum + self.penalty[live])).sum(axis=1)
        alpha = gamma / (2 * np.maximum((self.weights[live] ** 2).sum(axis=1), 1e-100))
        beta = np.maximum(self.problem.count - gamma, 1e-3) / (2 * np.maximum(self.error[live], 1e-100))
        self.penalty[live] = np.clip(alpha / beta, 1e-12, 1e12)[:, None]
        self.effective[live] = gamma

    def _follow_noise(self, network: int, curvature: np.ndarray) -> None:
        """Scale the penalty by the noise, Σe²/(n − γ). To save time, one network's γ stands for all.

        γ = tr((JᵀJ + penalty)⁻¹ JᵀJ) is the effective number of weights. Without it a fit to a few noisy rows would
        take its own small errors for clean data.
        """
        free = np.ones(len(curvature), bool)
        if self.signs is not None:
            free = (self.signs == 0) | (self.weights[network] != 0)
        curvature = curvature[np.ix_(free, free)]
        gamma = np.trace(np.linalg.solve(curvature + np.diag(self.penalty[network, free]), curvature))
        noise = max(np.median(self.error) / max(self.problem.count - gamma, 1), _LEAST_NOISE)
        self.noise[:] = noise
        self.penalty[:] = noise * self.given_penalty

    def _record(self, moved: np.ndarray) -> None:
        if self.validation is not None:
            self.validation_error[moved] = self.validation.squared_error(self.weights[moved])
            improved = moved[self.validation_error[moved] < self.best_validation_error[moved]]
            self.failures[moved] += 1
            self.failures[improved] = 0
            self.best_weights[improved] = self.weights[improved]
            self.best_validation_error[improved] = self.validation_error[improved]
            self._stop(moved[self.failures[moved] >= self.settings.patience], "validation")
        self.log.append(np.array([self.error, self.mu, self.validation_error, self.effective, self.noise]))

    def _stop(self, which: np.ndarray, reason: str) -> None:
        if which.size:
            self.running[which] = False
            self.reasons[which] = reason


def _add_to_diagonals(matrices: np.ndarray, amounts: np.ndarray) -> None:
    diagonals = np.einsum("bii->bi", matrices)  # a view, so adding to it changes the matrices
    diagonals += amounts


def _solve(curvature: np.ndarray, damping: np.ndarray, gradient: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Solve (curvature + diag(damping)) x = gradient in place, and say where the factorisation held."""
    _add_to_diagonals(curvature, damping)
    # The matrix is symmetric, and its transposed view is already in LAPACK's column order.
    matrix = torch.from_numpy(curvature).mT
    info = torch.empty(len(curvature), dtype=torch.int32)
    torch.linalg.cholesky_ex(matrix, out=(matrix, info))
    half = torch.linalg.solve_triangular(matrix, torch.from_numpy(gradient[:, :, None]), upper=False)
    change = torch.linalg.solve_triangular(matrix.mT, half, upper=True)[:, :, 0].numpy()
    solved = info.numpy() == 0
    change[~solved] = 0
    return change, solved


def _solve_each(curvature: np.ndarray, damping: np.ndarray, gradient: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Do as `_solve`, with one call of LAPACK for each network, and so with other last digits."""
    _add_to_diagonals(curvature, damping)
    answers = [
        dposv(matrix.T, side, lower=True, overwrite_a=True) for matrix, side in zip(curvature, gradient, strict=True)
    ]
    solved = np.array([info == 0 for _, _, info in answers])
    return np.where(solved[:, None], [change for _, change, _ in answers], 0.0), solved
