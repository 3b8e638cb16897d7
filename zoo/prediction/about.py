"""What a model file says about its model. A user may edit it, so it is validated and no arithmetic rests on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from zoo.errors import InputError
from zoo.families import family_named

# Keys that repeat, for readers of the file, what the model itself holds.
FACTS = ("target", "unit", "inputs", "defaults", "range")


@dataclass(frozen=True)
class DataSource:
    """The training data. Only `shearzoo train` knows more of them than their hash."""

    sha256: str | None = None
    credit: str | None = None
    name: str | None = None
    rows: int = 0
    series: tuple[str, ...] = ()

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "DataSource":
        return cls(
            _value(given, "sha256", str, None),
            _value(given, "credit", str, None),
            _value(given, "name", str, None),
            int(_value(given, "rows", (int, float), 0)),
            _texts(given, "series"),
        )

    def to_dict(self) -> dict[str, Any]:
        if self.name is None:
            return {"sha256": self.sha256, "credit": self.credit}
        named = {"name": self.name, "sha256": self.sha256, "rows": self.rows, "series": list(self.series)}
        return named | {"credit": self.credit}


@dataclass(frozen=True)
class Score:
    """One split's result: how it was made, whether it is optimistic, and the leaderboard's ``statistics`` by name."""

    method: str
    seen: bool
    in_view: bool
    statistics: Mapping[str, float]

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "Score":
        numbers = [key for key in given if key not in ("method", "seen", "in_view") and given[key] is not None]
        return cls(
            _value(given, "method", str, "Unknown split"),
            _value(given, "seen", bool, False),
            _value(given, "in_view", bool, False),
            {key: _value(given, key, (int, float), None) for key in numbers},
        )

    def to_dict(self) -> dict[str, Any]:
        return {"method": self.method, "seen": self.seen, "in_view": self.in_view, **self.statistics}


@dataclass(frozen=True)
class About:
    """A saved model's description.

    Attributes
    ----------
    fitted_on : the data sets that it was fitted on, wholly or in part.
    scores : by split.
    notes : cautions.
    other : whatever else the file says, such as the seed and the libraries' versions. It is only passed on.
    """

    name: str
    family: str | None = None
    data: DataSource = field(default_factory=DataSource)
    fitted_on: tuple[str, ...] = ()
    scores: Mapping[str, Score] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    other: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "About":
        """Read a description as JSON holds it. An `InputError` names a key whose value is of the wrong kind."""
        family = _value(given, "family", str, None)
        scores = _value(given, "scores", dict, {})
        known = ("name", "family", "data", "fitted_on", "scores", "notes", *FACTS)
        return cls(
            _value(given, "name", str, "model"),
            None if family is None else family_named(family).name,
            DataSource.from_dict(_value(given, "data", dict, {})),
            _texts(given, "fitted_on"),
            {split: Score.from_dict(_value(scores, split, dict, {})) for split in scores},
            _texts(given, "notes"),
            {key: value for key, value in given.items() if key not in known},
        )

    def to_dict(self, facts: Mapping[str, Any]) -> dict[str, Any]:
        """Return the description as JSON holds it, with the model's own ``facts``."""
        return {
            "name": self.name,
            "family": self.family,
            **facts,
            "data": self.data.to_dict(),
            "fitted_on": list(self.fitted_on),
            "scores": {split: score.to_dict() for split, score in self.scores.items()},
            "notes": list(self.notes),
            **self.other,
        }


def _value(given: Mapping[str, Any], key: str, kind: type | tuple[type, ...], default: Any) -> Any:
    value = given.get(key)
    if value is None:
        return default
    if not isinstance(value, kind):
        words = {str: "text", bool: "true or false", dict: "a mapping"}
        wanted = words[kind] if isinstance(kind, type) else "a number"
        raise InputError(f'"{key}" in its description must be {wanted}, not {str(value)[:40]!r}')
    return value


def _texts(given: Mapping[str, Any], key: str) -> tuple[str, ...]:
    """Read a list of texts. One text stands for a list of one."""
    value = given.get(key)
    if value is None:
        return ()
    if isinstance(value, str):
        return (value,)
    if not isinstance(value, list | tuple) or not all(isinstance(item, str) for item in value):
        raise InputError(f'"{key}" in its description must be a list of texts, not {str(value)[:40]!r}')
    return tuple(value)
