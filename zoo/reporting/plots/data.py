"""Plots of the tests themselves."""

from typing import Any

import numpy as np

from zoo.datasets.dataset import Dataset
from zoo.datasets.sources import as_dataset
from zoo.errors import InputError, suggest
from zoo.evaluation.result import Comparison
from zoo.reporting.data_summary import described
from zoo.reporting.plots.style import BLUE, LEGEND, axes, column_label, finished, plain

# More columns than this would not be readable in a journal's column.
_MOST_CORRELATED = 16
# With more columns than this, a cell has no room for "−0.45", and gets "-45".
_MOST_WITH_DECIMALS = 9


def _tables(data: Any) -> list[Dataset]:
    return data.tables if isinstance(data, Comparison) else [as_dataset(data)]


def histogram(data: Any, name: str, ax: Any = None) -> Any:
    """How many tests have each value of an input, or of the target.

    ``data`` is a comparison, or any table that `zoo.compare` takes. A comparison's test set is drawn as an outline.
    """
    tables = _tables(data)
    name, columns = tables[0].name_of(name), [described(table) for table in tables]
    if name not in columns[0]:
        raise InputError(f"The data have no numeric input {name!r}.{suggest(name, map(str, columns[0].columns))}")
    values = [each[name].dropna().to_numpy() for each in columns if name in each]
    together = np.concatenate(values)
    edges = np.histogram_bin_edges(together, bins=int(np.clip(np.sqrt(len(together)), 5, 20)))
    ax = axes(ax)
    looks: list[dict[str, Any]] = [
        {"label": "training data", "fill": True, "color": BLUE, "alpha": 0.7},
        {"label": "test set", "color": "black"},
    ]
    for numbers, look in zip(values, looks, strict=False):
        ax.stairs(np.histogram(numbers, edges)[0], edges, **look)
    ax.set(xlabel=column_label(tables[0], name), ylabel="tests" if tables[0].tests else "rows")
    ax.xaxis.get_major_locator().set_params(nbins=3, steps=[1, 2, 5, 10])
    ax.yaxis.get_major_locator().set_params(nbins=4, integer=True)
    if len(values) > 1:
        ax.legend(**LEGEND)
    return finished(ax)


def varying(data: Dataset) -> list[str]:
    """Return the inputs that differ between tests, and last the target."""
    columns = described(data)
    return [name for name in columns if columns[name].nunique() > 1]


def correlations(data: Any, names: Any = None, ax: Any = None) -> Any:
    """Pearson's correlation between each two inputs, and with the target. The darker a cell, the closer the link.

    ``data`` is as for `histogram`. ``names`` chooses the columns; by default they are the first 15 and the target.
    """
    table = _tables(data)[0]
    columns = described(table)
    every = varying(table) if names is None else list(map(table.name_of, names))
    names = (
        every if names is not None or len(every) <= _MOST_CORRELATED else [*every[: _MOST_CORRELATED - 1], every[-1]]
    )
    note = f"{len(every) - len(names)} more inputs are not shown" if len(names) < len(every) else ""
    if unknown := [name for name in names if name not in columns]:
        raise InputError(f"The data have no numeric input {unknown[0]!r}.{suggest(unknown[0], columns)}")
    if len(names) < 2:
        raise InputError("Correlations need two columns whose values vary.")

    # Each pair once: the lower triangle, without the diagonal.
    matrix = columns[names].corr().to_numpy()[1:, :-1]
    matrix = np.where(np.tri(len(matrix), dtype=bool), matrix, np.nan)
    ax = axes(ax)
    places, edges = np.arange(len(matrix)), np.arange(len(matrix) + 1) - 0.5
    ax.pcolormesh(edges, edges, np.abs(matrix), cmap="Blues", vmin=0, vmax=1)
    with_decimals = len(names) <= _MOST_WITH_DECIMALS
    for row, column in np.argwhere(~np.isnan(matrix)):
        r = matrix[row, column]
        text = f"{r:z.2f}".replace("-", "−") if with_decimals else f"{100 * r:z.0f}"
        look = {"color": "white" if abs(r) > 0.6 else "black", "fontsize": "small", "in_layout": False}
        ax.text(column, row, text, ha="center", va="center", **look)
    labels = [plain(name) for name in names]
    ax.set_xticks(places, labels[:-1], rotation=45, ha="right", rotation_mode="anchor")
    ax.set_yticks(places, labels[1:])
    ax.set_ylim(edges[-1], edges[0])
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    key = "correlation coefficient" + ("" if with_decimals else " × 100")
    ax.text(1, 1, f"{key}\n{note}", transform=ax.transAxes, ha="right", va="top", fontsize="small")
    return finished(ax)
