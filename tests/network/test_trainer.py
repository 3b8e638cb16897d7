import numpy as np
import pytest
import torch
from scipy.optimize import least_squares

from zoo.network import problem as problem_module
from zoo.network.layout import NetworkLayout
from zoo.network.problem import Problem
from zoo.network.trainer import TrainerSettings, train


def plain_network(weights, X, layout):
    """The network written out in PyTorch, for autograd."""
    units = weights[: layout.first].reshape(layout.hidden, -1)
    output, direct = weights[layout.first : -layout.direct], weights[-layout.direct :]
    return torch.tanh(X @ units[:, 1:].T + units[:, 0]) @ output + direct[0] + X[:, : len(direct) - 1] @ direct[1:]


@pytest.fixture
def noisy():
    random = np.random.RandomState(0)
    X = random.uniform(-1, 1, (600, 2))
    return X, np.tanh(2 * X[:, 0] - X[:, 1]) + 0.05 * random.normal(size=600), random.uniform(0.5, 2, 600)


@pytest.mark.parametrize("skip", [False, True])
@pytest.mark.parametrize("entries", [2**20, 1])
def test_normal_equations_match_autograd_whole_and_in_chunks(skip, entries, noisy, monkeypatch):
    monkeypatch.setattr(problem_module, "_CHUNK_ENTRIES", entries)
    (X, y, w), layout = noisy, NetworkLayout(2, 4, skip)
    weights = np.random.RandomState(1).normal(size=(3, layout.size))
    curvature, slope = Problem(layout, X, y, w).normal_equations(weights)
    for index, own in enumerate(torch.tensor(weights)):
        jacobian = torch.func.jacfwd(plain_network)(own, torch.tensor(X), layout).numpy()
        errors = plain_network(own, torch.tensor(X), layout).numpy() - y
        np.testing.assert_allclose(curvature[index], jacobian.T @ (w[:, None] * jacobian), atol=1e-9)
        np.testing.assert_allclose(slope[index], jacobian.T @ (w * errors), atol=1e-9)


@pytest.mark.parametrize("entries", [2**20, 1])
def test_series_give_generalised_least_squares(entries, noisy, monkeypatch):
    monkeypatch.setattr(problem_module, "_CHUNK_ENTRIES", entries)
    (X, y, w), layout, series = noisy, NetworkLayout(2, 4, True), np.arange(600) % 7
    own = torch.tensor(np.random.RandomState(1).normal(size=layout.size))
    jacobian = torch.func.jacfwd(plain_network)(own, torch.tensor(X), layout).numpy()
    errors = plain_network(own, torch.tensor(X), layout).numpy() - y
    precision = np.linalg.inv(np.diag(1 / w) + 0.3 * (series[:, None] == series))
    problem, weights = Problem(layout, X, y, w, series, 0.3), own.numpy()[None]
    curvature, slope = problem.normal_equations(weights)
    np.testing.assert_allclose(curvature[0], jacobian.T @ precision @ jacobian, atol=1e-7)
    np.testing.assert_allclose(slope[0], jacobian.T @ precision @ errors, atol=1e-7)
    assert problem.squared_error(weights)[0] == pytest.approx(errors @ precision @ errors)


@pytest.mark.parametrize("decay", [0, 0.5])
def test_optimum_matches_scipy(decay, noisy):
    (X, y, w), layout = noisy, NetworkLayout(2, 1)
    start = np.array([[0.1, 1, -1, 0.5, 0]])

    def residuals(weights):
        errors = plain_network(torch.tensor(weights), torch.tensor(X), layout).numpy() - y
        return np.concatenate([np.sqrt(w) * errors, np.sqrt(decay) * weights])

    outcome = train(Problem(layout, X, y, w), start, TrainerSettings(), penalty=np.full(5, decay))
    np.testing.assert_allclose(
        outcome.weights[0], least_squares(residuals, start[0], xtol=1e-14, ftol=1e-14).x, atol=1e-5
    )
    assert outcome.reasons == ["min_gradient"]


def test_a_batch_trains_as_its_members_would_alone(noisy):
    layout, settings = NetworkLayout(2, 3), TrainerSettings(max_epochs=8)
    problem, starts = Problem(layout, *noisy), layout.start(4, np.random.RandomState(0))
    alone = [train(problem, start[None], settings).weights[0] for start in starts]
    np.testing.assert_allclose(train(problem, starts, settings).weights, alone, atol=1e-6)


def test_nguyen_widrow_start():
    layout = NetworkLayout(5, 8)
    hidden = layout.split(layout.start(1, np.random.RandomState(0)))[0][0]
    assert layout.size == 57
    np.testing.assert_allclose(np.linalg.norm(hidden[:, 1:], axis=1), 1.4 * 8**0.2)
    np.testing.assert_allclose(abs(hidden[:, 0]), abs(np.linspace(-1, 1, 8)) * 1.4 * 8**0.2)


def test_bayesian_training_finds_the_noise_and_few_weights(noisy):
    layout = NetworkLayout(2, 8)
    start = layout.start(1, np.random.RandomState(0))
    history = train(Problem(layout, *noisy[:2]), start, TrainerSettings(200, bayesian=True)).history
    assert history["train"][-1] == pytest.approx(0.05**2, rel=0.15)
    assert 3 < history["effective_weights"][-1] < layout.size / 2
