"""The least-squares problem of a batch of networks: errors, and JᵀJ from a Jacobian written by hand."""

from collections.abc import Iterator

import numpy as np
import torch

from zoo.network.layout import NetworkLayout

# Jacobian entries held at a time (8 MB), which bounds memory however many rows there are.
_CHUNK_ENTRIES = 2**20
_MINUS_ONE = torch.tensor(-1.0, dtype=torch.float64)


class Problem:
    """Rows to fit, shared by every network of a batch.

    Tensors keep rows on their last axis, so that the elementwise work runs over contiguous memory. Slicing and
    copying go through NumPy views of the same memory, whose calls cost a fraction of PyTorch's.

    With ``series``, an error that all rows of a series share counts less, as if each had its own random offset whose
    variance is ``shared`` times that of one row.
    """

    def __init__(
        self,
        layout: NetworkLayout,
        X: np.ndarray,
        y: np.ndarray,
        row_weights: np.ndarray | None = None,
        series: np.ndarray | None = None,
        shared: float = 0.0,
    ) -> None:
        self.layout = layout
        row_weights = np.ones(len(y)) if row_weights is None else row_weights
        self.count = float(row_weights.sum())
        self._series = None
        if series is not None:
            order = np.argsort(series, kind="stable")
            X, y, row_weights = X[order], y[order], row_weights[order]
            self._series = np.unique(series[order], return_inverse=True)[1]
            self._discounts = shared / (1 + shared * np.bincount(self._series, row_weights))
        ones_and_inputs = np.vstack([np.ones(len(y)), X.T])
        self._x = torch.from_numpy(np.ascontiguousarray(ones_and_inputs))
        self._y = torch.tensor(y, dtype=torch.float64)
        plain = (row_weights == 1).all()
        self._root_weights = None if plain else torch.tensor(row_weights, dtype=torch.float64).sqrt()

    def squared_error(self, weights: np.ndarray) -> np.ndarray:
        """Return each network's weighted sum of squared errors."""
        total, sums = np.zeros(len(weights)), self._no_sums(len(weights))
        for part, x, y, root_weights in self._chunks(len(weights)):
            _, output = self._forward(weights, x)
            output.sub_(y)
            if root_weights is not None:
                output.mul_(root_weights)
            errors = output.numpy()
            total += np.einsum("bn,bn->b", errors, errors)
            self._add_by_series(sums, errors, part)
        return total if self._series is None else total - sums**2 @ self._discounts

    def normal_equations(self, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return JᵀJ and Jᵀe for each network."""
        total, sums = None, self._no_sums(len(weights), self.layout.size + 1)
        for part, x, y, root_weights in self._chunks(len(weights)):
            block = self.jacobian(weights, x, y)
            if root_weights is not None:
                block.mul_(root_weights)
            # NumPy sees that the product is symmetric, and computes half of it. A lone network keeps PyTorch's sums,
            # on whose last digits its path, and so the paper presets' result for a seed, depends.
            if len(weights) > 1:
                array = block.numpy()
                product = array @ array.mT
            else:
                product = torch.bmm(block, block.mT).numpy()
            total = product if total is None else total + product
            self._add_by_series(sums, block.numpy(), part)
        assert total is not None
        if self._series is not None:
            sums *= np.sqrt(self._discounts)
            total -= sums @ sums.mT
        return total[:, :-1, :-1], total[:, :-1, -1]

    def jacobian(self, weights: np.ndarray, x: torch.Tensor, y: torch.Tensor) -> torch.Tensor:
        """Return Jᵀ with the errors as one more row, so that one product gives both JᵀJ and Jᵀe.

        ``x`` is a row of ones above the inputs. The result has the shape (networks, weights + 1, rows).
        """
        layout = self.layout
        rows = x.shape[1]
        # The hidden layer's weights end at `layout.first`, the output layer's at `edge`, and the direct ones follow.
        edge = layout.first + layout.hidden
        active, output = self._forward(weights, x)
        block = np.empty((len(weights), layout.size + 1, rows))
        gain = torch.from_numpy(weights[:, layout.first : edge, None])
        slope = torch.addcmul(gain, active * active, gain, value=-1)  # gain (1 − tanh²)
        into = torch.from_numpy(block[:, : layout.first]).view(-1, layout.hidden, len(x), rows)
        torch.mul(slope.unsqueeze_(2), x, out=into)
        block[:, layout.first : edge] = active.numpy()
        block[:, edge:-1] = x.numpy()[: layout.direct]
        block[:, -1] = output.sub_(y).numpy()
        return torch.from_numpy(block)

    def _forward(self, weights: np.ndarray, x: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        hidden, output, direct = self.layout.split(weights)
        # tanh z = 2 sigmoid(2z) - 1, and PyTorch's float64 sigmoid is several times faster than its tanh.
        active = torch.mm(torch.from_numpy(2 * hidden.reshape(-1, len(x))), x).sigmoid_()
        active = torch.add(_MINUS_ONE, active, alpha=2, out=active).view(len(weights), self.layout.hidden, -1)
        linear = torch.from_numpy((direct @ x.numpy()[: self.layout.direct])[:, None])
        return active, linear.baddbmm_(torch.from_numpy(output[:, None]), active).squeeze_(1)

    def _no_sums(self, *shape: int) -> np.ndarray:
        return np.zeros((*shape, 0 if self._series is None else len(self._discounts)))

    def _add_by_series(self, sums: np.ndarray, values: np.ndarray, part: slice) -> None:
        """Add the weighted ``values`` of some rows, which are on the last axis, to their series' ``sums``."""
        if self._series is not None:
            present, starts = np.unique(self._series[part], return_index=True)
            weighted = values if self._root_weights is None else values * self._root_weights[part].numpy()
            sums[..., present[0] : present[-1] + 1] += np.add.reduceat(weighted, starts, axis=-1)

    def _chunks(self, networks: int) -> Iterator[tuple[slice, torch.Tensor, torch.Tensor, torch.Tensor | None]]:
        step = max(256, _CHUNK_ENTRIES // (networks * self.layout.size))
        if len(self._y) <= step:
            yield slice(None), self._x, self._y, self._root_weights
            return
        for start in range(0, len(self._y), step):
            part = slice(start, start + step)
            root_weights = None if self._root_weights is None else self._root_weights[part]
            yield part, self._x[:, part], self._y[part], root_weights
