"""Python values as JavaScript source, in which text stays text."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from zoo.formulas.export.javascript import quoted

# A text of at least this many characters is written only once, however many models say it.
_WORTH_SHARING = 30


@dataclass(frozen=True)
class Code:
    """Source that the exporter wrote."""

    text: str


def declarations(constants: Mapping[str, Any]) -> list[str]:
    """Return a ``const`` statement for each value, after one for the texts that they share."""
    counts = Counter(text for text in _texts(constants) if len(text) >= _WORTH_SHARING)
    shared = [text for text, count in counts.items() if count > 1]
    places = {text: place for place, text in enumerate(shared)}
    statements = [f"const {name} = {_literal(value, places)};" for name, value in constants.items()]
    return [f"const TEXTS = {_literal(shared, {})};", *statements]


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _texts(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts(item)


def _literal(value: Any, places: Mapping[str, int]) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Code):
        return value.text
    if isinstance(value, str):
        return f"TEXTS[{places[value]}]" if value in places else quoted(value)
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{quoted(key)}:{_literal(item, places)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(_literal(item, places) for item in value) + "]"
    # A number, a truth value or None. JSON's Infinity and NaN are JavaScript's too.
    return json.dumps(value).removesuffix(".0")
