"""The record behind a served model."""

from typing import Any

from zoo.formulas.predictor import Predictor


def from_frozen(model: Any) -> Predictor:
    return model.to_predictor()
