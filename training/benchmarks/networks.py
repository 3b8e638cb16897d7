"""The trainer's speed beside torch-levenberg-marquardt."""

import subprocess
import sys
import time
from typing import Any

import numpy as np

import zoo
from training.benchmarks.common import seconds, verdict
from training.pages import table
from zoo.families import FAMILIES
from zoo.network.base import centre_and_span
from zoo.network.layout import Layout

_STEPS, _BATCH, _ROWS = 100, 32, 128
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


def _peer(layout: Layout, start: np.ndarray, X: np.ndarray, y: np.ndarray) -> tuple[float, int, float]:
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


def network_speed() -> str:
    from zoo.network.problem import Problem
    from zoo.network.trainer import TrainerSettings, train

    data, layout, random = zoo.load_dataset("deep_beams_214"), Layout(5, 8), np.random.RandomState(0)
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
        "ours, one network": ([ours(start[None]) for start in starts], 4),
        f"ours, a batch of {_BATCH}": ([ours(starts)], 20),
    }
    lines: list[dict[str, Any]] = []
    for name, (results, target) in runs.items():
        spent, steps, losses = np.transpose(results)
        each = 1000 * spent.sum() / steps.sum()
        lines.append({"Trainer": name, "ms per accepted step and network": each, "Final loss": f"{losses.mean():.5f}"})
        if target:
            gain = lines[0]["ms per accepted step and network"] / each
            lines[-1] |= {"Times faster": f"{gain:.1f}", "Target": f"{target}, {verdict(gain >= target)}"}
    extra = [
        subprocess.check_output([sys.executable, "-c", _MEMORY, str(count)], text=True).strip()
        for count in (10**5, 10**6)
    ]
    return f"""## The Levenberg–Marquardt trainer

A 5-8-1 network on {_ROWS} beams, in float64 on one thread: {_STEPS} steps from each of the same {_BATCH} starts.

{table(lines)}

Beyond the data themselves, training takes {extra[0]} MB on 100,000 rows and {extra[1]} MB on a million (Linux only)."""
