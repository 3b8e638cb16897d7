"""A network's weights as one vector, and what can be done with them without PyTorch."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class NetworkLayout:
    """One hidden layer of tanh units and a linear output, optionally with a linear path straight from the inputs.

    The vector holds each unit's bias and weights, then the output weights, then the output bias and the linear path.
    """

    inputs: int
    hidden: int
    skip: bool = False

    @property
    def first(self) -> int:
        """The number of weights into the hidden layer."""
        return self.hidden * (self.inputs + 1)

    @property
    def direct(self) -> int:
        """The number of weights that bypass the hidden layer."""
        return 1 + self.inputs * self.skip

    @property
    def size(self) -> int:
        return self.first + self.hidden + self.direct

    def split(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the hidden, output and direct weights of a batch of networks."""
        edge = self.first + self.hidden
        hidden = weights[:, : self.first].reshape(-1, self.hidden, self.inputs + 1)
        return hidden, weights[:, self.first : edge], weights[:, edge:]

    def outputs(self, weights: np.ndarray, inputs: np.ndarray) -> np.ndarray:
        """Return the mean output of a batch of networks with a linear path, for each row of ``inputs``."""
        rows = np.column_stack([np.ones(len(inputs)), inputs])
        parts = zip(*self.split(weights), strict=True)
        return np.mean([np.tanh(rows @ hidden.T) @ output + rows @ direct for hidden, output, direct in parts], axis=0)

    def weight_signs(self, trends: np.ndarray) -> np.ndarray:
        """Return the sign that each weight must have, or 0, for the output to follow each input's trend."""
        into = np.tile([0, *trends], self.hidden)
        return np.concatenate([into, np.ones(self.hidden), [0], trends if self.skip else []])

    def start(self, networks: int, random: np.random.RandomState) -> np.ndarray:
        """Return Nguyen–Widrow starting weights, which spread the units' active regions over inputs in [-1, 1]."""
        weights = np.zeros((networks, self.size))
        span = 2 * 0.7 * self.hidden ** (1 / self.inputs)
        directions = random.normal(size=(networks, self.hidden, self.inputs))
        directions *= span / np.linalg.norm(directions, axis=2, keepdims=True)
        spread = np.linspace(-span, span, self.hidden) if self.hidden > 1 else np.zeros(1)
        biases = spread[:, None] * np.sign(directions[:, :, :1])
        weights[:, : self.first] = np.concatenate([biases, directions], axis=2).reshape(networks, -1)
        weights[:, self.first : self.first + self.hidden] = random.uniform(-0.5, 0.5, (networks, self.hidden))
        return weights
