"""A table of tests as the checks read it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError
from zoo.expressions.syntax import names
from zoo.families.record import Family
from zoo.quantities.derivations import RULES
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import INPUTS, QUANTITIES, TARGETS
from zoo.utils.text import one_line

# Where the table has their parts too, these are calculated, and a slip lies in one of the parts.
_CALCULATED = ("a_d", "a_h", "fiber_factor", "web_index", "axial_ratio", "v_norm", "v")
WHOLE_TABLE = "The whole table"


@dataclass(frozen=True, eq=False)
class Specimens:
    """The numbers that somebody typed, and the series that they belong to. Rows are addressed by position.

    Attributes
    ----------
    data : Dataset
    frame : the numbers and the series, with what the user assumed, and without what follows from other columns.
    result : the name of the column that holds the test result.
    inputs : the other columns of ``frame`` that the table itself gives.
    series : a number for each row's series. A table without series is one.
    series_names : the name for each number.
    """

    data: Dataset
    frame: pd.DataFrame
    result: str
    inputs: tuple[str, ...]
    series: np.ndarray
    series_names: list[str]

    @classmethod
    def of(cls, data: Dataset) -> "Specimens":
        filled = data.frame.dropna(axis=1, how="all")
        ours = _independent([name for name in filled if name in QUANTITIES and data.glossary.quantity(name)])
        result = next((name for name in ("V", "v", "v_norm") if name in ours), data.target)
        if result not in filled:
            raise InputError(f"{data.name} has no test strength, so there is nothing to check.")
        # The default features leave out what never varies, which is worth a finding.
        constants = _constants(data.frame.drop(columns=result)) if data.feature_choice else []
        own = list(dict.fromkeys([*data.own_inputs, *constants]))
        inputs = [*(name for name in ours if name in INPUTS and name in data.measured), *own]
        table, columns = data.table, dict.fromkeys([*ours, *own, result])
        frame = pd.DataFrame({name: table.column(name).values for name in columns})
        if data.groups is None:
            return cls(data, frame, result, tuple(inputs), np.zeros(len(frame), int), [WHOLE_TABLE])
        series, labels = pd.factorize(data.groups, use_na_sentinel=False)
        series_names = ["(no series)" if pd.isna(label) else one_line(label) for label in labels]
        frame["series"] = np.array(series_names, object)[series]
        return cls(data, frame, result, tuple(inputs), series, series_names)

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def family(self) -> Family:
        return self.data.family_record

    @property
    def table(self) -> MemberTable:
        return MemberTable(self.frame, glossary=self.data.glossary)

    @property
    def has_series(self) -> bool:
        return self.data.groups is not None

    @cached_property
    def sizes(self) -> np.ndarray:
        """The number of tests in each series."""
        return np.bincount(self.series)

    def values(self, name: str) -> np.ndarray:
        return self.frame[name].to_numpy()

    def rows(self, positions: Any) -> tuple[Any, ...]:
        """Return the file's row numbers, or the DataFrame's labels, at some positions or under a mask."""
        return tuple(self.data.frame.index[positions].tolist())

    def by_series(self, marked: np.ndarray) -> dict[int, np.ndarray]:
        """Return the positions that a mask marks in each series."""
        positions = np.flatnonzero(marked)
        groups = pd.Series(positions).groupby(self.series[positions]).indices
        return {int(series): positions[at] for series, at in groups.items()}

    def name_of(self, positions: np.ndarray) -> str:
        """Name one test by its series and its label, or several by their series."""
        words = [self.series_names[self.series[positions[0]]]] if self.has_series else []
        if len(positions) == 1 and "specimen" in self.data.frame:
            label = self.data.frame["specimen"].iloc[positions[0]]
            words += [] if pd.isna(label) else [one_line(label)]
        if words:
            return ", ".join(words)
        if len(positions) == len(self):
            return WHOLE_TABLE
        return "One test" if len(positions) == 1 else f"{len(positions):,} tests"


def _constants(frame: pd.DataFrame) -> list[str]:
    numbers = frame.drop(columns="series", errors="ignore").select_dtypes("number").dropna(axis=1)
    return [name for name in numbers.columns if numbers[name].nunique() == 1]


def _independent(columns: list[str]) -> list[str]:
    """Return the quantities without those that follow from the others, and with one measure of strength."""
    kept = list(columns)
    for name in _CALCULATED:
        if name in kept and any(rule.name == name and set(names(rule.text)) <= set(kept) for rule in RULES):
            kept.remove(name)
    if "V" in kept and set(kept) & (set(TARGETS) - {"V"}):
        kept.remove("V")  # it lacks the sizes that would give the stress
    return kept
