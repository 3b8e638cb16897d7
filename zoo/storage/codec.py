"""Turn the zoo's models into JSON values and back. Only the types named here can be built from a file."""

import dataclasses
import math
from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.formulas.estimates import Estimates
from zoo.formulas.record import Formula
from zoo.learners import LEARNERS
from zoo.prediction.intervals import Calibration
from zoo.prediction.migrations import restore
from zoo.prediction.predictor import Predictor
from zoo.prediction.track_record import TrackRecord
from zoo.quantities.fingerprints import Fingerprints
from zoo.quantities.resemblance import InputHistogram

_TAG = "$type"
_RECORDS: dict[str, Any] = {
    "calibration": Calibration,
    "estimates": Estimates,
    "experience": InputHistogram,
    "fingerprints": Fingerprints,
    "predictor": Predictor,
}
# State that only some models of a class have.
_OPTIONAL_STATE = ("n_features_in_", "feature_names_in_", "refitted_", "data_hash_")


def kinds() -> dict[str, str]:
    """Return the address of each class that a file may hold, by its name there."""
    learners = {name: entry.address for name, entry in LEARNERS.items()}
    return learners | {
        "formula": "zoo.prediction.regressor:FormulaRegressor",
        "intervals": "zoo.calibration.intervals:IntervalRegressor",
    }


def kind_of(model: Any) -> str | None:
    """Return a model's name in a file, if its class is exactly one of those."""
    own = f"{type(model).__module__}:{type(model).__name__}"
    return next((kind for kind, address in kinds().items() if address == own), None)


def encode(value: Any) -> Any:
    """Return a JSON value that `decode` turns back into ``value``."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return {_TAG: "float", "value": str(value)}
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, list):
        return [encode(item) for item in value]
    if isinstance(value, tuple):
        return {_TAG: "tuple", "value": encode(list(value))}
    if isinstance(value, Mapping):
        items = {str(key): encode(item) for key, item in value.items()}
        return {_TAG: "dict", "value": [list(pair) for pair in items.items()]} if _TAG in items else items
    if isinstance(value, np.ndarray | pd.Index):
        return {_TAG: "array" if value.dtype.kind in "fiu" else "names", "value": encode(value.tolist())}
    if isinstance(value, pd.DataFrame):
        index = None if isinstance(value.index, pd.RangeIndex) else value.index.tolist()
        return {_TAG: "table", "value": encode(value.to_dict("list")), "index": index}
    for tag, record in _RECORDS.items():
        if isinstance(value, record):
            return {_TAG: tag, "value": encode(_fields(value))}
    if isinstance(value, TrackRecord):
        return {_TAG: "track_record", "value": value.to_dict()}
    if isinstance(value, Formula):
        fields = _fields(value)
        return {
            _TAG: "formula",
            "value": encode(fields | {"steps": [dataclasses.asdict(step) for step in value.steps]}),
        }
    if kind := kind_of(value):
        params = {name: _storable(item, name) for name, item in value.get_params(deep=False).items()}
        state = {name: vars(value)[name] for name in (*value.SAVED, *_OPTIONAL_STATE) if name in vars(value)}
        return {_TAG: "model", "kind": kind, "params": encode(params), "state": encode(state)}
    raise InputError(f"A model file cannot hold a {type(value).__name__}: it holds only the zoo's own models.")


def _fields(record: Any) -> dict[str, Any]:
    return {field.name: vars(record).get(field.name, field.default) for field in dataclasses.fields(record)}


def _storable(value: Any, name: str) -> Any:
    """Leave out settings that matter only for fitting and that JSON cannot hold."""
    foreign_teacher = name == "teacher" and kind_of(value) is None
    return None if foreign_teacher or isinstance(value, np.random.RandomState) else value


def decode(node: Any) -> Any:
    """Rebuild what `encode` wrote. A malformed node raises a KeyError, TypeError or ValueError."""
    if isinstance(node, list):
        return [decode(item) for item in node]
    if not isinstance(node, dict):
        return node
    if _TAG not in node:
        return {key: decode(item) for key, item in node.items()}
    if node[_TAG] == "model":
        return _model(node)
    if node[_TAG] == "track_record":
        return TrackRecord.from_dict(node["value"])
    value = decode(node["value"])
    if node[_TAG] in _RECORDS:
        return _RECORDS[node[_TAG]](**value)
    if node[_TAG] == "table":
        return pd.DataFrame(value, index=node["index"])
    if node[_TAG] == "formula":
        return Formula(**value | {"steps": tuple(Step(**step) for step in value["steps"])})
    if node[_TAG] in ("array", "names"):
        return np.array(value, dtype=float if node[_TAG] == "array" else object)
    return {"float": float, "tuple": tuple, "dict": dict}[node[_TAG]](value)


def _model(node: dict[str, Any]) -> Any:
    model = resolve_name(kinds()[node["kind"]])(**decode(node["params"]))
    state = decode(node["state"])  # empty for a model that is only another's setting
    restore(model, {name: state[name] for name in (*model.SAVED, *_OPTIONAL_STATE) if name in state})
    return model
