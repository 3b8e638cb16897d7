"""What the single network and the ensemble share."""

import warnings
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import pandas as pd

from zoo.base.learner import Learner, TrainingData
from zoo.base.series import series_codes
from zoo.errors import DataWarning, InputError
from zoo.network.layout import NetworkLayout
from zoo.quantities.fingerprints import Fingerprints
from zoo.quantities.targets import check_same_target

if TYPE_CHECKING:
    from zoo.network.trainer import TrainedBatch


class NetworkLearner(Learner):
    """A learner whose state is a batch of weight vectors, ``weights_``."""

    warm_start: bool
    weights_: np.ndarray
    SAVED: ClassVar[tuple[str, ...]] = (*Learner.SAVED, "weights_", "hidden_", "history_", "n_iter_")

    def _data(self, X: Any, y: Any, groups: Any) -> TrainingData:
        """Return the training data. A warm start keeps the columns that it began with, and widens their range."""
        if not self._continuing():
            return self._training_data(X, y, groups)
        check_same_target(y, self.target_)
        target, spans = self.target_, self.range_
        fingerprints = self.fingerprints_ or (Fingerprints({}),)
        members, _ = self.to_predictor().run_quietly(self._table(X))
        names = self._training_columns()
        same_columns = pd.DataFrame(members.matrix(names), members.index, names if self._fitted_by_name else None)
        data = self._training_data(self._glossary.marked(same_columns), y, groups)
        self.target_ = target
        self.fingerprints_ = (*fingerprints, *self.fingerprints_)
        self.experience_ = None  # it would count only the last rows
        self.range_ = {
            name: (min(new[0], old[0]), max(new[1], old[1]))
            for (name, new), old in zip(self.range_.items(), spans.values(), strict=True)
        }
        return data

    def _training_columns(self) -> list[str]:
        """Return the columns that the first ``fit`` was given."""
        return self.inputs_

    def _continuing(self) -> bool:
        return self.warm_start and "weights_" in vars(self)

    def _check_size(self, layout: NetworkLayout, rows: int, networks: int = 1) -> None:
        if layout.hidden < 1 or networks < 1:
            raise InputError("A network needs at least one hidden unit, and an ensemble at least one network.")
        if self._continuing() and self.weights_.shape != (networks, layout.size):
            raise InputError("A warm start cannot change the number or the size of the networks.")
        if rows < layout.size and not self._continuing():
            message = f"There are fewer training rows ({rows}) than weights ({layout.size}) in a network."
            warnings.warn(
                f"{message} It may memorise the tests (overfit), so trust only its scores on held-out tests.",
                DataWarning,
                stacklevel=3,
            )

    def _keep(self, layout: NetworkLayout, outcome: "TrainedBatch") -> None:
        self.weights_, self.hidden_ = outcome.weights, layout.hidden
        self.history_, self.n_iter_ = outcome.history, int(outcome.steps.max())


def distinct_rows(data: TrainingData, sample_weight: Any, groups: Any) -> tuple[np.ndarray, ...]:
    """Return the distinct rows, in a fixed order: their inputs, tests, weights and series.

    A repeated row becomes one heavier row, so it can never sit on both sides of the validation split.
    """
    count = len(data.tests)
    weights = np.ones(count) if sample_weight is None else np.asarray(sample_weight, dtype=float)
    if weights.shape != data.tests.shape or not np.isfinite(weights).all() or (weights < 0).any():
        raise InputError(f"sample_weight needs {count} finite numbers, none of them negative.")
    if not weights.any():
        raise InputError("Every sample weight is zero.")
    series = np.zeros(count) if groups is None else series_codes(groups, count)
    used = weights > 0
    table, where = np.unique(np.column_stack([data.matrix, data.tests, series])[used], axis=0, return_inverse=True)
    return table[:, :-2], table[:, -2], np.bincount(where.ravel(), weights[used]), table[:, -1]


def centre_and_span(values: np.ndarray) -> np.ndarray:
    """Return the two rows that map each column to [-1, 1]. A constant column maps to 0."""
    low, high = values.min(axis=0), values.max(axis=0)
    return np.array([(high + low) / 2, np.where(high > low, (high - low) / 2, 1.0)])
