"""How many training tests resemble a member in all its inputs together, from a coarse histogram of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names

# A member that fewer tests than this resemble is unfamiliar.
FEW_TESTS = 3
_CHUNK = 4096


def _steps(text: str, factor: float, least: float) -> str:
    """A logarithmic axis, on which each step multiplies the value by ``factor``."""
    return f"log(max({text}, {least}))/log({factor})"


def _amount(name: str, factor: float, least: float) -> str:
    """None at all lies two steps below the least amount, so that it resembles only none."""
    steps = _steps(f"{name}/{least}", factor, 1)
    return f"where({name} > 0, 2 + {steps}, 0)"


def _strength(name: str, amount: str) -> str:
    """The strength of web steel counts only where there is such steel."""
    return f"where({amount} > 0, {_steps(name, 1.8, 1)}, 0)"


# Each input's axis, in steps of the histogram. The first expression that a model's inputs allow is used.
_AXES = (
    (_steps("a_d", 1.35, 0.01), _steps("a_h", 1.35, 0.01)),
    (_steps("fc", 1.6, 1), _steps("fcu", 1.6, 1)),
    (_steps("rho_l", 1.7, 0.01),),
    (_steps("d", 2, 1), _steps("h", 2, 1)),
    (_steps("b/d", 3, 0.001), _steps("b_d", 3, 0.001), _steps("b", 3, 1)),
    (_steps("(plate_load + plate_support)/d", 2.5, 0.01), _steps("plate_load_d + plate_support_d", 2.5, 0.01)),
    (_steps("fy", 1.8, 1),),
    (_amount("rho_v", 3, 0.05), _amount("web_stress_v", 3, 0.2)),
    (_amount("rho_h", 3, 0.05), _amount("web_stress_h", 3, 0.2)),
    (_strength("fyv", "rho_v"),),
    (_strength("fyh", "rho_h"),),
    (_amount("fiber_factor", 2, 5),),
    (_amount("web_index", 2.5, 0.02),),
    ("axial_ratio/0.2",),
)


def _computable(text: str, values: Mapping[str, np.ndarray]) -> bool:
    return all(name in values for name in names(text))


@dataclass(frozen=True, eq=False)
class InputHistogram:
    """The count of training tests in each occupied bin, by series. It holds no strength and no measured value.

    A member resembles the tests of the two nearest bins on every axis at once.

    Attributes
    ----------
    axes : expressions, whose nearest whole numbers are the bins.
    bins : a row for each occupied bin and series.
    series : a number for the series of each row, or None if the series were not known.
    """

    axes: tuple[str, ...]
    bins: np.ndarray
    tests: np.ndarray
    series: np.ndarray | None

    @classmethod
    def of(cls, values: Mapping[str, np.ndarray], series: np.ndarray | None) -> "InputHistogram | None":
        """Summarise training inputs, or return None if none of them is one of the zoo's quantities."""
        axes = []
        for choices in _AXES:
            usable = [text for text in choices if _computable(text, values)]
            if usable:
                axes.append(usable[0])
        if not axes:
            return None
        bins = np.rint([evaluate(text, values) for text in axes]).T
        labels = np.zeros(len(bins)) if series is None else series
        table = np.column_stack([bins, labels]).astype(int)
        rows, tests = np.unique(table, axis=0, return_counts=True)
        row_series = None if series is None else rows[:, -1]
        return cls(tuple(axes), rows[:, :-1], tests, row_series)

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for text in self.axes for name in names(text)))

    def left_out(self, reads: Collection[str]) -> tuple[str, ...]:
        """Return those of a model's inputs that could be compared, but that its training tests did not give."""
        unused = [text for choices in _AXES if set(choices).isdisjoint(self.axes) for text in choices]
        wanted = [name for text in unused if set(names(text)) <= set(reads) for name in names(text)]
        return tuple(name for name in dict.fromkeys(wanted) if name not in self.inputs)

    def similar(self, values: Mapping[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """Return how many tests, and how many series (NaN if unknown), resemble each member in the inputs given."""
        n_members = len(next(iter(values.values()))) if values else 1
        known = [_computable(text, values) for text in self.axes]
        lower_bins = np.zeros((n_members, len(self.axes)))
        for axis, text in enumerate(self.axes):
            if known[axis]:
                lower_bins[:, axis] = np.floor(evaluate(text, values))
        # Members that fall between the same bins are counted once.
        distinct, member_rows = _distinct_rows(lower_bins)
        tests, series = self._count_near(distinct[:, known], self.bins[:, known])
        if self.series is None:
            return tests[member_rows], np.full(n_members, np.nan)
        return tests[member_rows], series[member_rows]

    def _count_near(self, lower_bins: np.ndarray, bins: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Count the tests and series whose ``bins`` are, on every axis, a row's lower bin or the one above it."""
        labels = np.zeros(len(self.tests)) if self.series is None else self.series
        in_series = labels[:, None] == np.unique(labels)
        counts = in_series * self.tests[:, None].astype(np.float32)
        tests = np.empty(len(lower_bins))
        series = np.empty(len(lower_bins))
        for start in range(0, len(lower_bins), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            part = lower_bins[chunk]
            near = np.ones((len(part), len(bins)), bool)
            for lower, occupied in zip(part.T, bins.T, strict=True):
                # An axis has few levels, so each is compared once.
                levels, level_of_row = np.unique(lower, return_inverse=True)
                near_level = (occupied == levels[:, None]) | (occupied == levels[:, None] + 1)
                near &= near_level[level_of_row]
            by_series = near.astype(np.float32) @ counts
            tests[chunk] = by_series.sum(axis=1)
            series[chunk] = (by_series > 0).sum(axis=1)
        return tests, series


def _distinct_rows(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a table's distinct rows, and which of them each row is. pandas does this without sorting the table."""
    frame = pd.DataFrame(table)
    groups = frame.groupby(list(frame), sort=False, dropna=False).ngroup().to_numpy()
    _, first_rows = np.unique(groups, return_index=True)
    return table[first_rows], groups
