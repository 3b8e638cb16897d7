"""How a model has done on tests, for each kind of member. It holds totals, and no test."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache
from importlib import resources
from typing import Any

from zoo.families.kinds import Feature, Split
from zoo.formulas.equation import Equation

# A label from each of the first few splits. The empty kind holds every member.
Kind = tuple[str, ...]

# What a kind needs before a model is judged by it.
LEAST_TESTS = 10
LEAST_SERIES = 3
# The mean test/predicted below which a model over-predicts a kind of member, and above which it under-predicts.
LOW_MEAN = 0.85
HIGH_MEAN = 1.2
PUBLISHED_FILE = "track_records.json"


@dataclass(frozen=True)
class Totals:
    """Test/predicted on some tests. A statistic is NaN where the valid predictions are too few for it.

    Attributes
    ----------
    series : 0 if the tests name none.
    invalid : the tests for which it gave no positive strength. The statistics are on the others.
    unsafe : the share that it over-predicts by more than 20 %.
    seen : whether it was fitted on some tests of their data set.
    in_view : whether it was developed using some of those tests.
    """

    tests: int
    series: int
    invalid: int
    mean: float
    cov: float
    unsafe: float
    seen: bool = False
    in_view: bool = False

    @property
    def enough(self) -> bool:
        """Whether there are tests and series enough to judge a model by."""
        return self.tests >= LEAST_TESTS and self.series >= LEAST_SERIES

    @property
    def mark(self) -> str:
        return "*" if self.seen else "†" if self.in_view else ""

    def to_dict(self) -> dict[str, Any]:
        return {name: None if math.isnan(value) else value for name, value in asdict(self).items()}

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "Totals":
        values: dict[str, Any] = {name: math.nan if value is None else value for name, value in given.items()}
        return cls(**values)


@dataclass(frozen=True)
class Scatter:
    """The log of test/predicted, split into what a series shares and what it does not.

    Attributes
    ----------
    mu : its mean over all tests.
    tau, sigma : its standard deviations between series and within one, by one-way analysis of variance.
    least, greatest : the extremes of its series' means.
    """

    mu: float
    tau: float
    sigma: float
    least: float
    greatest: float


@dataclass(frozen=True)
class TrackRecord:
    """A model's totals on tests.

    Attributes
    ----------
    splits : what tells the kinds of member apart; none for a model of a custom table.
    kinds : the totals of each kind that has a test, each before its narrower ones.
    data : the totals of each data set, by its name.
    method : how the predictions were made, as a phrase.
    scatter : None unless several series were predicted without being trained on.
    real_series : False if some of the series are only stand-ins.
    random_folds : whether it was trained on other tests of the same series, which makes its score optimistic.
    """

    splits: tuple[Split, ...]
    kinds: Mapping[Kind, Totals]
    data: Mapping[str, Totals]
    method: str
    scatter: Scatter | None = None
    real_series: bool = True
    random_folds: bool = False

    def judged_by(self, kind: Kind) -> Kind:
        """Return the kind itself if it has tests enough, or else the next wider one that has, or else the widest."""
        while kind and not (kind in self.kinds and self.kinds[kind].enough):
            kind = kind[:-1]
        return kind

    def to_dict(self) -> dict[str, Any]:
        """Return it as JSON values."""
        return {
            "splits": [[asdict(feature) for feature in split] for split in self.splits],
            "kinds": [{"kind": list(kind), "totals": totals.to_dict()} for kind, totals in self.kinds.items()],
            "data": [{"name": name, "totals": totals.to_dict()} for name, totals in self.data.items()],
            "method": self.method,
            "scatter": None if self.scatter is None else asdict(self.scatter),
            "real_series": self.real_series,
            "random_folds": self.random_folds,
        }

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> "TrackRecord":
        return cls(
            tuple(tuple(Feature(**feature) for feature in split) for split in given["splits"]),
            {tuple(each["kind"]): Totals.from_dict(each["totals"]) for each in given["kinds"]},
            {each["name"]: Totals.from_dict(each["totals"]) for each in given["data"]},
            given["method"],
            None if given["scatter"] is None else Scatter(**given["scatter"]),
            given["real_series"],
            given["random_folds"],
        )


def published_key(formula: Equation) -> str:
    """Name a formula by its arithmetic too, so that a changed copy does not inherit the record."""
    return f"{formula.name} {hashlib.sha256(str(formula).encode()).hexdigest()[:12]}"


def published_record(formula: Equation) -> TrackRecord | None:
    """Return the record that ships for a formula of the catalogue, or None for any other."""
    if formula.status in ("fitted", "user"):
        return None
    return _published_record(published_key(formula))


@cache
def _published_record(key: str) -> TrackRecord | None:
    given = _published().get(key)
    return None if given is None else TrackRecord.from_dict(given)


@cache
def _published() -> dict[str, Any]:
    return json.loads((resources.files("zoo.prediction") / PUBLISHED_FILE).read_bytes())
