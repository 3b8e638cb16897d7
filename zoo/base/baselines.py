"""The baselines from scikit-learn: trees that are fitted to the logarithm of the strength."""

from collections.abc import Iterator
from typing import Any, Self

import numpy as np
from sklearn.ensemble import GradientBoostingRegressor, RandomForestRegressor

from zoo.errors import InputError, MissingColumnsError
from zoo.quantities.member_table import as_frame


class _OnLogarithms:
    """Makes a regressor learn ln(y), and take a table's columns by name, as the zoo's own do."""

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        """Fit the trees to the logarithm of ``y``, which must be positive."""
        if y is not None:
            y = np.asarray(y, dtype=float)
            if (y <= 0).any():
                raise InputError(f"{type(self).__name__} fits the logarithm of y, so y must be positive.")
            y = np.log(y)
        return super().fit(X, y, sample_weight)  # type: ignore[misc]

    def predict(self, X: Any) -> np.ndarray:
        """Return the strength itself, and not its logarithm."""
        return np.exp(super().predict(self._by_name(X)))  # type: ignore[misc]

    def _by_name(self, X: Any) -> Any:
        frame, names = as_frame(X), vars(self).get("feature_names_in_")
        if frame is None or names is None:
            return X
        if missing := [name for name in names if name not in frame]:
            raise MissingColumnsError(f"The table lacks {', '.join(missing)}, which the model was fitted on.", missing)
        return frame[list(names)]

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()  # type: ignore[misc]
        tags.target_tags.positive_only = True
        return tags


class LogGradientBoosting(_OnLogarithms, GradientBoostingRegressor):
    """scikit-learn's `GradientBoostingRegressor`, with all its parameters, on the logarithm of the strength."""

    def staged_predict(self, X: Any) -> Iterator[np.ndarray]:
        """Yield the strengths after each stage."""
        return map(np.exp, super().staged_predict(self._by_name(X)))


class LogRandomForest(_OnLogarithms, RandomForestRegressor):
    """scikit-learn's `RandomForestRegressor`, with all its parameters, on the logarithm of the strength."""
