"""The trainer's speed beside torch-levenberg-marquardt, and the networks' accuracy at several levels of noise."""

import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import zoo
from training.benchmarks.common import SEEDS, seconds
from training.benchmarks.section import Section, Target
from training.pages import table
from zoo.families import FAMILIES
from zoo.network.base import centre_and_span
from zoo.network.layout import NetworkLayout

_STEPS, _BATCH, _ROWS = 100, 32, 128
_MEMORY_ROWS = (100_000, 1_000_000)
_MEMORY = """
import sys, numpy as np
from zoo.network.trainer import Problem, TrainerSettings, train
from zoo.network.layout import Layout
layout, random = Layout(5, 8), np.random.RandomState(0)
def fit(rows):
    X = random.uniform(-1, 1, (rows, 5))
    problem = Problem(layout, X, X[:, 0] * X[:, 1])
    with open("/proc/self/clear_refs", "w") as file:
        file.write("5")
    before = peak()
    train(problem, layout.start(1, random), TrainerSettings(max_epochs=2))
    return peak() - before
def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
fit(100)
print(fit(int(sys.argv[1])) // 1024)
"""


def _peer(layout: NetworkLayout, start: np.ndarray, X: np.ndarray, y: np.ndarray) -> tuple[float, int, float]:
    """Train one network by the peer, and return its seconds, accepted steps and final mean squared error."""
    import torch
    import torch_levenberg_marquardt as peer

    hidden, output, direct = (torch.tensor(part[0]) for part in layout.split(start[None]))
    module = torch.nn.Sequential(torch.nn.Linear(5, 8), torch.nn.Tanh(), torch.nn.Linear(8, 1)).double()
    module.load_state_dict(
        {"0.weight": hidden[:, 1:], "0.bias": hidden[:, 0], "2.weight": output[None], "2.bias": direct}
    )
    # It divides JᵀJ by the rows, so this is our damping. Cholesky is its fastest solver.
    damping = peer.damping.StandardDampingStrategy(starting_value=1e-3 / len(y), min_value=1e-20)
    trainer = peer.training.LevenbergMarquardtModule(module, peer.loss.MSELoss(), damping, solve_method="cholesky")
    inputs, targets, losses = torch.tensor(X), torch.tensor(y[:, None]), [np.inf]
    began = time.perf_counter()
    for _ in range(_STEPS):
        losses.append(trainer.training_step(inputs, targets)[1].item())
    return time.perf_counter() - began, int((np.diff(losses) < 0).sum()), losses[-1]


def network_speed() -> Section:
    from zoo.network.problem import Problem
    from zoo.network.trainer import TrainerSettings, train

    data, layout, random = zoo.load_dataset("deep_beams_214"), NetworkLayout(5, 8), np.random.RandomState(0)
    rows = data.frame[[*FAMILIES["deep"].inputs, "v"]].to_numpy()[random.permutation(214)[:_ROWS]]
    centre, span = centre_and_span(rows)
    X, y = ((rows - centre) / span)[:, :-1], ((rows - centre) / span)[:, -1]
    starts, problem = layout.start(_BATCH, random), Problem(layout, X, y)

    def ours(start: np.ndarray) -> tuple[float, int, float]:
        outcome = train(problem, start, TrainerSettings(_STEPS))
        loss = problem.squared_error(outcome.weights).mean() / _ROWS
        return seconds(lambda: train(problem, start, TrainerSettings(_STEPS)), 3), int(outcome.steps.sum()), loss

    _peer(layout, starts[0], X, y)
    runs = {
        "torch-levenberg-marquardt": ([_peer(layout, start, X, y) for start in starts], 0),
        "The zoo, one network": ([ours(start[None]) for start in starts], 4),
        f"The zoo, {_BATCH} networks at once": ([ours(starts)], 20),
    }
    lines: list[dict[str, Any]] = []
    targets = []
    for name, (results, least_gain) in runs.items():
        spent, steps, losses = np.transpose(results)
        each = 1000 * spent.sum() / steps.sum()
        lines.append({"Trainer": name, "ms for one step of one network": each, "Final error": f"{losses.mean():.5f}"})
        if least_gain:
            gain = lines[0]["ms for one step of one network"] / each
            lines[-1]["Times as fast"] = f"{gain:.1f}"
            targets.append(Target(f"{name}, times as fast as the peer", gain, at_least=least_gain))
    memory = []
    for count in _MEMORY_ROWS:
        megabytes = subprocess.check_output([sys.executable, "-c", _MEMORY, str(count)], text=True).strip()
        memory.append(f"{megabytes} MB on {count:,} rows")
    text = f"""## The Levenberg–Marquardt trainer

How fast does the zoo train a neural network, beside the library torch-levenberg-marquardt, which uses the same method?
Both train a 5-8-1 network (5 inputs, 8 hidden units and 1 output) on {_ROWS} deep beams, in double precision on one thread. They take
{_STEPS} steps from each of the same {_BATCH} sets of starting weights, and the time is divided by the steps that lowered the error. The final error
is the mean squared error on the scaled training data: equal values show that the trainers reach equally good fits.

{table(lines)}

Beyond the memory that holds the data, training takes {" and ".join(memory)} (measured on Linux only)."""
    return Section(text, targets)


class _Exact(NamedTuple):
    """A function of p, q and r, their spans, and the greatest error that each learner is allowed on it."""

    text: str
    function: Callable[..., np.ndarray]
    spans: list[tuple[float, float]]
    limits: dict[str, float]


_SMOOTH = {"ann_ensemble": 0.01, "leung": 0.02}
_EXACT = (
    _Exact(
        "(1 + p²) exp(−q/2) (2 + sin r)",
        lambda p, q, r: (1 + p**2) * np.exp(-q / 2) * (2 + np.sin(r)),
        [(0.5, 2), (0.5, 3), (0.5, 3)],
        _SMOOTH,
    ),
    _Exact(
        "(1 + p/2) (2 − 0.6 q + 0.1 q²) √r",
        lambda p, q, r: (1 + p / 2) * (2 - 0.6 * q + 0.1 * q**2) * np.sqrt(r),
        [(1, 4), (1, 4), (20, 80)],
        _SMOOTH,
    ),
    _Exact(
        "(1 + (p − 1)²) (1 + q/200)/(1 + r)",
        lambda p, q, r: (1 + (p - 1) ** 2) * (1 + q / 200) / (1 + r),
        [(0.5, 3), (20, 90), (0, 2)],
        _SMOOTH,
    ),
    _Exact(
        "q^0.33 r/√p",
        lambda p, q, r: q**0.33 * r / np.sqrt(p),
        [(1, 30), (1, 3), (1, 4)],
        {"ann_ensemble": 0.005, "leung": 0.005},
    ),
)


def _errors(name: str, exact: _Exact, seed: int) -> np.ndarray:
    """Fit 300 random points, and return the relative errors at 500 new ones within their range."""
    random = np.random.default_rng(seed)
    low, high = np.transpose(exact.spans)
    known = random.uniform(low, high, (300, 3))
    new = random.uniform(known.min(axis=0), known.max(axis=0), (500, 3))
    model = zoo.create(name, random_state=seed).fit(known, exact.function(*known.T))
    return np.abs(model.predict(new) / exact.function(*new.T) - 1)


def network_noise() -> Section:
    clean, targets = [], []
    for exact in _EXACT:
        spans = "; ".join(f"{low}–{high}" for low, high in exact.spans)
        row = {"Function": exact.text, "Ranges of p; q; r": spans}
        for name, limit in exact.limits.items():
            errors = np.concatenate([_errors(name, exact, seed) for seed in SEEDS])
            typical, worst = np.sqrt(np.mean(errors**2)), errors.max()
            row[f"{name} †"] = f"{100 * typical:.2f} % ({100 * worst:.2f} %)"
            targets.append(Target(f"{name} on {exact.text}, greatest relative error", worst, at_most=limit))
        clean.append(row)

    tested = []
    for data, split, features, limit in (
        ("deep_beams_214", "random", FAMILIES["deep"].inputs, 0.135),
        ("deep_beams_968", "series", "all", 0.195),
    ):
        row = {"Data": data, "Folds": {"random": "random", "series": "whole series"}[split]}
        for title, shrinkage in (("Default †", None), ("`shrinkage=1`", 1.0)):
            models = {"ensemble": zoo.create("ann_ensemble", shrinkage=shrinkage)}
            runs = [
                zoo.compare(data, models, splits=split, features=features, seed=seed, track=False) for seed in SEEDS
            ]
            covs = [run.leaderboard["cov"].iloc[0] for run in runs]
            row[title] = f"{np.mean(covs):.3f} ({max(covs):.3f})"
            if shrinkage is None:
                targets.append(Target(f"ann_ensemble on {data}, {split}, mean COV", np.mean(covs), at_most=limit))
        tested.append(row)
    text = f"""## Networks on clean and noisy data

Can the networks follow data without scatter closely, such as finite-element results, and still not chase the scatter of real tests?
The setting that decides this is the *weight decay*, a penalty that keeps a network smooth. By default the zoo
[adjusts it to the scatter](methods.md#networks) of the data.

The first table is for known functions of three inputs, with no scatter. Each is fitted on 300 random points and scored on 500 new ones.
A cell gives the typical (root mean square) relative error over {len(SEEDS)} seeds, with the greatest error in brackets.

{table(clean)}

The second table is for real tests. It gives the COV of `ann_ensemble` with the default, and with a fixed weight decay (`shrinkage=1`): the
mean of {len(SEEDS)} seeds, with the worst seed in brackets. The model gets the family's five [inputs](comparing.md#inputs) on `deep_beams_214`, and all
inputs on `deep_beams_968`. Random folds give a better score than a new series would.

{table(tested)}

† **The default was chosen after looking at these functions and tests** (with other seeds), **so its scores in both tables are optimistic.**
The ensemble's other settings were also chosen on these tests, which helps the `shrinkage=1` column too."""
    return Section(text, targets)
