"""Python values as JavaScript source, in which text stays text."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from zoo.formulas.export.javascript import quoted


@dataclass(frozen=True)
class Code:
    """Source that the exporter wrote."""

    text: str


def literal(value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Code):
        return value.text
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{quoted(key)}:{literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(literal, value)) + "]"
    # JSON's Infinity and NaN are JavaScript's too.
    return (
        json.dumps(value).removesuffix(".0") if isinstance(value, float) and math.isfinite(value) else json.dumps(value)
    )
