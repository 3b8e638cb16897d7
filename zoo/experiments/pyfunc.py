"""The loader that `mlflow.pyfunc.load_model` calls. Logged models name this module, so it must keep its name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.experiments.predict import predictions
from zoo.prediction.predictor import Predictor
from zoo.quantities.member_table import as_table
from zoo.storage.codec import decode
from zoo.storage.document import read_document
from zoo.storage.model_file import read_predictor


class _WithGaps(np.ndarray):
    """An array whose NaN becomes None in a list. A server's answer is that list in JSON, which has no NaN."""

    def tolist(self) -> Any:
        plain = np.asarray(self)
        return np.where(np.isfinite(plain), plain.astype(object), np.array(None)).tolist()

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """What is calculated from it is a plain array or number."""
        return np.asarray(array)[()] if return_scalar else np.asarray(array)

    def __reduce_ex__(self, protocol: Any) -> Any:
        """So is its pickle, which then needs no zoo."""
        return np.asarray(self).__reduce_ex__(protocol)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


@dataclass(frozen=True)
class _Model:
    """A predictor as MLflow calls it.

    Attributes
    ----------
    columns, strict : as the model was saved with them.
    """

    predictor: Predictor
    columns: Sequence[str] | None
    strict: bool

    def predict(self, frame: Any, params: Mapping[str, Any] | None = None) -> Any:
        """Return the strengths, or with the parameter ``details`` the columns of `shearzoo predict`."""
        params = params or {}
        table = as_table(_members(frame), self.columns, self.strict)
        if params.get("details"):
            details = predictions(self.predictor, table, params.get("coverage", 0.9))
            return details.astype(object).where(details.notna(), None)
        strengths = self.predictor.predict(table)
        return strengths if np.isfinite(strengths).all() else strengths.view(_WithGaps)


def _members(given: Any) -> Any:
    """Return a table for each of the forms in which MLflow passes on a request."""
    if isinstance(given, np.ndarray) and given.dtype == object:
        given = given.tolist()
    if isinstance(given, Mapping):
        return _from_columns(given)
    if isinstance(given, list) and all(isinstance(row, Mapping) for row in given):
        return pd.DataFrame([{name: _one_value(name, cell) for name, cell in row.items()} for row in given])
    return given


def _from_columns(given: Mapping[str, Any]) -> pd.DataFrame:
    columns = {}
    for name, column in given.items():
        cells = np.atleast_1d(np.asarray(column, dtype=object))
        columns[name] = [_one_value(name, cell) for cell in cells]
    if len({len(cells) for cells in columns.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(cells)}" for name, cells in columns.items())
        raise InputError(f"Every column needs one value for each member, but {lengths}.")
    return pd.DataFrame(columns)


def _one_value(name: str, cell: Any) -> Any:
    """Return a cell's value, which MLflow may have wrapped in an array."""
    values = np.asarray(cell, dtype=object).ravel()
    if len(values) != 1:
        raise InputError(f"{name} has {len(values)} values for one member. Send a record for each member.")
    return values[0]


def _load_pyfunc(path: str) -> _Model:
    predictor = read_predictor(path)
    saved_with = decode(read_document(Path(path))["pretrained"]) or {}
    return _Model(predictor, saved_with.get("columns"), saved_with.get("strict", True))
