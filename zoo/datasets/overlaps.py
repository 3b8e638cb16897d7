"""Which rows of a table a model has seen, and which of the zoo's data sets hold them. Nothing is downloaded."""

import json
from collections.abc import Iterable
from functools import cache
from importlib import resources

import numpy as np
import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.datasets.named import DATASETS, SELECTIONS, STACKS, TWINS, load_dataset
from zoo.families.recognition import neighbours
from zoo.quantities.fingerprints import Fingerprints, Provenance
from zoo.quantities.member_table import MemberTable

# Bundled sets whose specimens stand elsewhere with other numbers. A model that has seen them has seen those too.
_SMALL_TWINS = ("deep_beams_214", "deep_beams_75", "columns_36")


def series_fingerprints(data: Dataset) -> dict[str, Fingerprints]:
    """Hash a data set series by series."""
    labels = pd.Series("", data.frame.index) if data.groups is None else data.groups
    return {
        str(label): Fingerprints.of(rows, rows[data.target].to_numpy(float), data.target)
        for label, rows in data.frame.groupby(labels)
    }


@cache
def _shipped() -> dict[str, dict[str, dict[str, str]]]:
    return json.loads((resources.files("zoo.datasets") / "fingerprints.json").read_bytes())


@cache
def fingerprints_of(name: str, series: tuple[str, ...] | None = None) -> Fingerprints:
    """Return the shipped fingerprints of a data set, or of some of its series."""
    chosen = []
    for part in _parts(name):
        for label, views in _shipped()[part].items():
            if series is None or label in series:
                chosen.append(Fingerprints(views))
    return Fingerprints.joined(chosen)


def _parts(name: str) -> Iterable[str]:
    """Return the sets that a stacked data set is made of, or else the set itself."""
    return STACKS.get(name, (name,))


class Recogniser:
    """Finds the tests of data sets and of models among one table's rows. Each set is matched only once."""

    def __init__(self, data: Dataset) -> None:
        self.frame = data.measured
        self.table = MemberTable(self.frame, glossary=data.glossary)
        self._known: dict[tuple[str, tuple[str, ...] | None], np.ndarray] = {}

    def among(self, name: str, series: tuple[str, ...] | None = None) -> np.ndarray:
        """Mark the rows that are tests of a data set."""
        if (name, series) not in self._known:
            self._known[name, series] = fingerprints_of(name, series).matches(self.table, otherwise=False)
        return self._known[name, series]

    def related(self, names: Iterable[str]) -> np.ndarray:
        """Mark the rows that are tests of these sets, or the same specimens as another compiler gives them."""
        found = np.zeros(len(self.frame), bool)
        for name in names:
            for part in _parts(name):
                found |= self._twins(part)
                if part in _shipped():
                    found |= self.among(part)
        return found

    def seen(self, provenance: Provenance) -> np.ndarray:
        """Mark the rows that a model was fitted on, or may have been."""
        found = self.related(provenance.fitted_on) | provenance.unknown
        for prints in provenance.fingerprints:
            found |= prints.matches(self.table, otherwise=True)
            for name in _SMALL_TWINS:
                twins = self._twins(name) & ~self.among(name)
                if twins.any() and _holds(prints, name):
                    found |= twins
        if provenance.series:
            if "series" not in self.frame:
                return np.ones(len(self.frame), bool)
            found |= self.frame["series"].astype(str).isin(provenance.series).to_numpy()
        return found

    def _twins(self, name: str) -> np.ndarray:
        """Mark the rows that are a data set's specimens as another set gives them."""
        found = np.zeros(len(self.frame), bool)
        for other, series in TWINS.get(name, {}).items():
            found |= self.among(other, series)
        return found


def _holds(prints: Fingerprints, name: str) -> bool:
    """Whether most of a bundled set is among some tests."""
    return bool(prints.matches(load_dataset(name).frame, otherwise=False).mean() > 0.5)


def sets_sharing(data: Dataset) -> list[str]:
    """Return the zoo's sets of tests, of its family or a neighbouring one, that hold some of a table's."""
    recogniser = Recogniser(data)
    families = [family.name for family in (data.family_record, *neighbours(data.family_record))]
    names = [name for name, entry in DATASETS.items() if entry.family in families and entry.tests]
    return [name for name in names if name not in (*STACKS, *SELECTIONS) and recogniser.among(name).any()]


def shared_rows(data: Dataset, other: Dataset) -> np.ndarray:
    """Mark the rows of ``data`` that are specimens of ``other``."""
    recogniser, theirs = Recogniser(data), MemberTable(other.measured, glossary=other.glossary)
    common = [name for name in other.own_inputs if name in data.own_inputs and name in other.family_record.inputs]
    found = Fingerprints.of(theirs, other.y.to_numpy(), other.target, common).matches(recogniser.table, otherwise=False)
    # The name of one of the zoo's sets ends in its number of rows.
    is_whole_set = other.name in DATASETS and other.name.endswith(f"_{len(other.frame)}")
    return found | recogniser.related([other.name] if is_whole_set else [])
