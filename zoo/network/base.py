"""What the single network and the ensemble share."""

import warnings
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from zoo.base.learner import Learner
from zoo.base.series import series_codes
from zoo.errors import DataWarning, InputError
from zoo.network.layout import Layout
from zoo.quantities.fingerprints import Fingerprints
from zoo.quantities.targets import check_same_target

if TYPE_CHECKING:
    from zoo.network.trainer import Outcome


class NetworkLearner(Learner):
    """A learner whose state is a batch of weight vectors, ``weights_``."""

    warm_start: bool
    weights_: np.ndarray
    stored: ClassVar[tuple[str, ...]] = ("weights_", "hidden_", "history_", "n_iter_")

    def _rows(self, X: Any, y: Any, sample_weight: Any, groups: Any, by_series: bool) -> tuple[np.ndarray, ...]:
        """Return the distinct rows, in a fixed order, with their weights and series.

        A repeated row becomes one heavier row, so it can never sit on both sides of the validation split.
        """
        before = (self.inputs_, self.target_, self.range_) if self._continuing() else None
        if before:
            earlier = self.fingerprints_ or (Fingerprints({}),)
            check_same_target(y, self.target_)
            members = self._members(X)  # the columns that it began with, in their order
            taken = self.inputs_ if getattr(self, "features", None) else self.inputs_[: self.n_features_in_]
            X = pd.DataFrame(
                members.matrix(taken), members.index, taken if hasattr(self, "feature_names_in_") else None
            )
        matrix, tests = self._training_data(X, y, groups)
        weights = np.ones(len(tests)) if sample_weight is None else np.asarray(sample_weight, dtype=float)
        if weights.shape != tests.shape or not np.isfinite(weights).all() or (weights < 0).any():
            raise InputError(f"sample_weight needs {len(tests)} finite numbers, none of them negative.")
        if not weights.any():
            raise InputError("Every sample weight is zero.")
        if before:
            self.fingerprints_ = (*earlier, *self.fingerprints_)
            self.target_, self.experience_ = before[1], None  # it would count only the last rows
            self.range_ = {
                name: (min(new[0], old[0]), max(new[1], old[1]))
                for (name, new), old in zip(self.range_.items(), before[2].values(), strict=True)
            }
        series = np.zeros(len(tests)) if groups is None or not by_series else series_codes(groups, len(tests))
        used = weights > 0
        table, where = np.unique(np.column_stack([matrix, tests, series])[used], axis=0, return_inverse=True)
        return table[:, :-2], table[:, -2], np.bincount(where.ravel(), weights[used]), table[:, -1]

    def _continuing(self) -> bool:
        return self.warm_start and hasattr(self, "weights_")

    def _check_size(self, layout: Layout, rows: int, networks: int = 1) -> None:
        if layout.hidden < 1 or networks < 1:
            raise InputError("A network needs at least one hidden unit, and an ensemble at least one network.")
        if self._continuing() and self.weights_.shape != (networks, layout.size):
            raise InputError("A warm start cannot change the number or the size of the networks.")
        if rows < layout.size and not self._continuing():
            message = f"There are fewer training rows ({rows}) than weights ({layout.size}) in a network."
            warnings.warn(f"{message} Trust only held-out scores.", DataWarning, stacklevel=3)

    def _keep(self, layout: Layout, outcome: "Outcome") -> None:
        self.weights_, self.hidden_ = outcome.weights, layout.hidden
        self.history_, self.n_iter_ = outcome.history, int(outcome.steps.max())


def centre_and_span(values: np.ndarray) -> np.ndarray:
    """Return the two rows that map each column to [-1, 1]. A constant column maps to 0."""
    low, high = values.min(axis=0), values.max(axis=0)
    return np.array([(high + low) / 2, np.where(high > low, (high - low) / 2, 1.0)])
