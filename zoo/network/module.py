"""Networks on logarithms as a PyTorch module."""

import numpy as np
import torch

from zoo.network.equations import LOG_LIMIT


class LogNetwork(torch.nn.Module):
    """From raw inputs to the target, by the geometric mean of a batch of networks.

    ``inputs`` has a column for each: the limits at which it is held, its shift, the floor below which its logarithm
    goes on straight, and that logarithm's mean and spread. The weights are as `NetworkLayout.split` gives them.
    """

    inputs: torch.Tensor
    target: torch.Tensor

    def __init__(
        self, inputs: np.ndarray, hidden: np.ndarray, output: np.ndarray, direct: np.ndarray, target: np.ndarray
    ) -> None:
        super().__init__()
        self.register_buffer("inputs", torch.tensor(inputs))
        self.register_buffer("target", torch.tensor(target))
        self.hidden, self.output, self.direct = (
            torch.nn.Parameter(torch.tensor(each)) for each in (hidden, output, direct)
        )

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        low, high, shift, floor, mean, spread = self.inputs
        shifted = x.clamp(low, high) + shift
        logs = shifted.clamp(min=floor).log() + (shifted / floor - 1).clamp(max=0)
        rows = torch.nn.functional.pad((logs - mean) / spread, (1, 0), value=1.0)
        units = torch.tanh(rows @ self.hidden.flatten(end_dim=1).T)
        scaled = units @ self.output.flatten() / len(self.output) + rows @ self.direct.mean(dim=0)
        return torch.exp((self.target[0] + self.target[1] * scaled).clamp(-LOG_LIMIT, LOG_LIMIT)).unsqueeze(-1)
