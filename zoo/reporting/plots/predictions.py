"""Plots of a comparison's predictions, test by test or as an input varies."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, suggest
from zoo.evaluation.result import Comparison
from zoo.evaluation.sweeps import parametric_curves
from zoo.reporting.plots.style import (
    BLUE,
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
# A median is of about this many tests at least.
_BAND, _MOST_BANDS = 15, 8
_PALE = "#C4C4C4"


def _points(ax: Any, x: Any, y: Any, label: str, colour: str = BLUE) -> None:
    """Draw a cloud of points, whose size follows the font's."""
    from matplotlib import rcParams

    look = {"s": 0.11 * rcParams["font.size"] ** 2, "color": colour, "linewidths": 0, "alpha": 0.65}
    ax.scatter(x, y, label=label, rasterized=len(x) > _MANY_POINTS, **look)


def _medians(ax: Any, x: np.ndarray, ys: dict[str, np.ndarray]) -> None:
    """Draw each model's median in bands of x that hold about equally many tests."""
    bands = pd.Series(x).rank(pct=True).mul(np.clip(len(x) // _BAND, 2, _MOST_BANDS)).apply(np.ceil)
    middles = pd.Series(x).groupby(bands).median()
    for (label, y), style in zip(ys.items(), styles(len(ys)), strict=True):
        look = {"color": style.colour, "linestyle": style.dashes, "marker": style.marker, "markerfacecolor": "none"}
        ax.plot(middles, pd.Series(y).groupby(bands).median(), label=label, markersize=3, **look)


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
    _points(ax, valid["predicted"], valid["test"], model_label(result, model))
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
    x, (first, y) = frame[name].to_numpy(), next(iter(errors.items()))
    if len(errors) == 1:
        _points(ax, x, y, first)
    else:  # clouds would hide each other
        _points(ax, x, y, f"each test, by {first}", _PALE)
        _medians(ax, x, errors)
        ax.legend(**LEGEND)
    ax.set(xlabel=column_label(result.scored, name), ylabel=label)
    return finished(ax)


def ratio(result: Comparison, against: str, model: Models = None, split: str | None = None, ax: Any = None) -> Any:
    """Test/predicted against an input, where points under the dashed line are unsafe.

    For a list of models it draws the first one's points, and a line through each one's medians.
    """
    errors = {label: rows["ratio"].to_numpy() for label, rows in _by_model(result, model, split).items()}
    ax = _against(result, against, errors, 1, "test / predicted", ax)
    ax.axhline(1 / UNSAFE, color=RED, linewidth=0.8, linestyle="--")
    return ax


def residual(result: Comparison, against: str, model: Models = None, split: str | None = None, ax: Any = None) -> Any:
    """Test minus predicted against an input, drawn as by `ratio`."""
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
