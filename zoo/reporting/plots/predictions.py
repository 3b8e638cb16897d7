"""Plots of a comparison's predictions, test by test or as an input varies."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, suggest
from zoo.evaluation.result import Comparison
from zoo.evaluation.sweeps import parametric_curves
from zoo.reporting.plots.style import (
    LEGEND,
    RED,
    axes,
    column_label,
    finished,
    first_repeat,
    model_label,
    model_names,
    styles,
    with_unit,
)
from zoo.utils.metrics import UNSAFE

Models = str | Sequence[str] | None
# From this many points a vector file would grow slow to open, so they are drawn as one picture in it.
_MANY_POINTS = 1000


def _points(ax: Any, x: Any, ys: dict[str, Any]) -> None:
    """Draw a cloud of points for each label, the first on top. Their size follows the font's."""
    from matplotlib import rcParams

    area = 0.11 * rcParams["font.size"] ** 2
    for index, ((label, y), style) in enumerate(zip(ys.items(), styles(len(ys)), strict=True)):
        colours = {"color": style.colour} if index < 2 else {"facecolors": "none", "edgecolors": style.colour}
        look = {"marker": style.marker, "linewidths": 0.6 if index else 0, "alpha": 0.65, "zorder": 3 - index / 10}
        ax.scatter(x, y, s=area, label=label, rasterized=len(x) > _MANY_POINTS, **colours, **look)


def predicted(result: Comparison, model: str | None = None, split: str | None = None, ax: Any = None) -> Any:
    """Test against predicted strength, by default for the leader. Points below the line are over-predicted."""
    model, rows = first_repeat(result, model, split)
    ax = axes(ax)
    valid = rows.dropna(subset="ratio")
    largest_test = rows["test"].max()
    largest_shown = min(valid["predicted"].max(), 2 * largest_test)
    top = 1.05 * np.nanmax([largest_test, largest_shown])
    ax.plot([0, top], [0, top], color="black", linewidth=0.8)
    ax.plot([0, top], [0, top / UNSAFE], color=RED, linewidth=0.8, linestyle="--")
    _points(ax, valid["predicted"], {model_label(result, model): valid["test"]})
    hidden = len(rows) - int((valid["predicted"] <= top).sum())
    if hidden:
        ax.text(0.03, 0.97, f"{hidden} invalid or off the scale", transform=ax.transAxes, va="top", fontsize="small")
    target = column_label(result.scored, result.scored.target)
    ax.set(xlim=(0, top), ylim=(0, top), xlabel=f"predicted {target}", ylabel=f"test {target}", aspect="equal")
    ax.set_title(model_label(result, model), fontsize=ax.xaxis.label.get_fontsize())
    return finished(ax)


def _by_model(result: Comparison, models: Models, split: str | None) -> dict[str, pd.DataFrame]:
    """Return each model's predictions under its label."""
    return {model_label(result, name): first_repeat(result, name, split)[1] for name in model_names(result, models, 1)}


def _against(result: Comparison, name: str, errors: dict[str, Any], level: float, label: str, ax: Any) -> Any:
    frame, name = result.scored.frame, result.scored.name_of(name)
    if name not in frame:
        raise InputError(f"The data have no column {name!r}.{suggest(name, map(str, frame.columns))}")
    ax = axes(ax)
    ax.axhline(level, color="black", linewidth=0.8)
    _points(ax, frame[name].to_numpy(), errors)
    ax.set(xlabel=column_label(result.scored, name), ylabel=label)
    if len(errors) > 1:
        ax.legend(**LEGEND)
    return finished(ax)


def ratio(result: Comparison, against: str, model: Models = None, split: str | None = None, ax: Any = None) -> Any:
    """Test/predicted against an input, for one model or a list. Points under the dashed line are unsafe."""
    errors = {label: rows["ratio"].to_numpy() for label, rows in _by_model(result, model, split).items()}
    ax = _against(result, against, errors, 1, "test / predicted", ax)
    ax.axhline(1 / UNSAFE, color=RED, linewidth=0.8, linestyle="--")
    return ax


def residual(result: Comparison, against: str, model: Models = None, split: str | None = None, ax: Any = None) -> Any:
    """Test minus predicted against an input, for one model or a list."""
    errors = {
        label: (rows["test"] - rows["predicted"]).where(rows["ratio"].notna()).to_numpy()
        for label, rows in _by_model(result, model, split).items()
    }
    unit = result.scored.glossary.unit(result.scored.target)
    return _against(result, against, errors, 0, with_unit("test − pred.", unit), ax)


def parametric(result: Comparison, against: str, models: Models = None, ax: Any = None) -> Any:
    """The models' predictions as one input varies and the others stay at their medians."""
    against = result.data.name_of(against)
    curves = parametric_curves(result, model_names(result, models, 4))
    if against not in curves["input"].to_numpy():
        raise InputError(f"There is no curve for {against!r}. There is for: {', '.join(curves['input'].unique())}.")
    ax = axes(ax)
    by_model = curves[curves["input"] == against].groupby("model", sort=False)
    for (name, curve), style in zip(by_model, styles(len(by_model)), strict=True):
        label = model_label(result, str(name))
        ax.plot(curve["x"], curve["predicted"], linestyle=style.dashes, color=style.colour, label=label)
    ax.set(xlabel=column_label(result.scored, against), ylabel=column_label(result.scored, result.data.target))
    ax.set_ylim(0, 1.1 * ax.dataLim.y1 if ax.dataLim.y1 > 0 else 1)
    ax.legend(**LEGEND)
    return finished(ax)
