"""The loader that `mlflow.pyfunc.load_model` calls. Logged models name this module, so it must keep its name."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from zoo.experiments.predict import predictions
from zoo.quantities.member_table import as_table
from zoo.storage.model_file import load_frozen
from zoo.storage.ready import from_frozen


class _Strengths(np.ndarray):
    """An array of floats whose NaN MLflow's server writes as null, since JSON has no NaN."""

    def tolist(self) -> Any:
        return np.where(np.isfinite(self), self.view(np.ndarray), None).tolist()  # type: ignore[call-overload]


def _members(given: Any) -> Any:
    """Return a table for each of the forms in which MLflow passes on a request."""
    if isinstance(given, np.ndarray) and given.dtype == object:
        given = given.tolist()
    if isinstance(given, Mapping):
        return pd.DataFrame({name: np.ravel(column) for name, column in given.items()})
    if isinstance(given, list) and all(isinstance(row, Mapping) for row in given):
        return pd.DataFrame([{name: np.ravel(cell)[0] for name, cell in row.items()} for row in given])
    return given


class _Model:
    def __init__(self, path: str) -> None:
        self.model = load_frozen(path)

    def predict(self, frame: Any, params: Mapping[str, Any] | None = None) -> Any:
        """Return the strengths, or with the parameter ``details`` the columns of `shearzoo predict`."""
        params, members = params or {}, _members(frame)
        if params.get("details"):
            table = predictions(
                from_frozen(self.model),
                as_table(members, self.model.columns, self.model.strict),
                params.get("coverage", 0.9),
            )
            return table.astype(object).where(table.notna(), None)
        return self.model.predict(members).view(_Strengths)


def _load_pyfunc(path: str) -> _Model:
    return _Model(path)
