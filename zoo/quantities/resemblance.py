"""How many training tests resemble a member in all its inputs together, from a coarse histogram of them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names

# A member that fewer tests than this resemble is unfamiliar.
FEW_TESTS = 3
_CHUNK = 4096


def _steps(text: str, factor: float, least: float) -> str:
    return f"log(max({text}, {least}))/log({factor})"


def _amount(name: str, factor: float, least: float) -> str:
    """None at all lies two steps below the least amount, so that it resembles only none."""
    return f"where({name} > 0, 2 + {_steps(f'{name}/{least}', factor, 1)}, 0)"


def _strength(name: str, amount: str) -> str:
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
        usable = ([text for text in choices if set(names(text)) <= values.keys()] for choices in _AXES)
        if not (axes := tuple(texts[0] for texts in usable if texts)):
            return None
        bins = np.rint([evaluate(text, values) for text in axes]).T
        table = np.column_stack([bins, np.zeros(len(bins)) if series is None else series]).astype(int)
        rows, tests = np.unique(table, axis=0, return_counts=True)
        return cls(axes, rows[:, :-1], tests, None if series is None else rows[:, -1])

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for text in self.axes for name in names(text)))

    def similar(self, values: Mapping[str, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """Return how many tests, and how many series (NaN if unknown), resemble each member in the inputs given."""
        known = [set(names(text)) <= values.keys() for text in self.axes]
        rows = len(next(iter(values.values()), [0]))
        axes = (np.floor(evaluate(text, values)) if has else 0.0 for text, has in zip(self.axes, known, strict=True))
        below = pd.DataFrame(dict(enumerate(axes)), range(rows))
        kind = below.groupby(list(below), sort=False, dropna=False).ngroup().to_numpy()
        kinds = below.to_numpy()[np.unique(kind, return_index=True)[1]]
        labels = np.zeros(len(self.tests)) if self.series is None else self.series
        counts = (labels[:, None] == np.unique(labels)) * self.tests[:, None].astype(np.float32)
        found = np.empty((len(kinds), 2))
        for start in range(0, len(kinds), _CHUNK):
            part = kinds[start : start + _CHUNK]
            near = np.ones((len(part), len(self.tests)), bool)
            for column, bins in zip(part.T[known], self.bins.T[known], strict=True):
                levels, level = np.unique(column, return_inverse=True)
                near &= ((bins == levels[:, None]) | (bins == levels[:, None] + 1))[level]
            by_series = near.astype(np.float32) @ counts
            found[start : start + _CHUNK] = np.column_stack([by_series.sum(axis=1), (by_series > 0).sum(axis=1)])
        tests, series = found[kind].T
        return tests, np.full(len(tests), np.nan) if self.series is None else series
