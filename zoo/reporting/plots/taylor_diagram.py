"""The Taylor diagram: K. E. Taylor, Summarizing multiple aspects of model performance in a single diagram (2001).

A model lies as far from the origin as the standard deviation of its predictions, at the angle whose cosine is their
correlation with the tests. Its distance from the tests' own point is then its RMS error, less its mean error.
"""

from typing import Any

import numpy as np

from zoo.errors import InputError
from zoo.evaluation.result import Comparison
from zoo.reporting.plots.predictions import Models
from zoo.reporting.plots.style import (
    GREY,
    MOST_STYLES,
    axes,
    column_label,
    finished,
    first_repeat,
    legend_below,
    model_label,
    model_names,
    styles,
    with_unit,
)
from zoo.utils.metrics import correlation

_CORRELATIONS = (0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)
# A model whose predictions vary this many times more than the tests is left off the scale.
_WIDEST = 2


def taylor(result: Comparison, models: Models = None, ax: Any = None) -> Any:
    """The Taylor diagram of the leading models. The nearer a model lies to the tests' point, the better.

    A model's distance from the origin is the standard deviation of its predictions, in the target's unit, and the
    cosine of its angle is their correlation with the tests. The dashed arcs join points of equal centred RMS error.
    It shows no bias: adding a constant to every prediction would not move a model.
    """
    tests = float(result.scored.y.std())
    if not tests > 0:
        raise InputError("A Taylor diagram needs tests of different strengths.")
    points = {name: _point(result, name) for name in model_names(result, models, MOST_STYLES)}
    shown = {name: point for name, point in points.items() if np.hypot(*point) <= _WIDEST * tests}
    radius = 1.2 * max([tests, *(np.hypot(*point) for point in shown.values())])
    ax = axes(ax)
    _grid(ax, tests, radius, both_sides=any(x < 0 for x, _ in shown.values()))
    ax.plot(tests, 0, "o", color="black", clip_on=False, zorder=4, label="tests")
    for name, style in zip(points, styles(len(points)), strict=True):
        label = model_label(result, name) + ("" if name in shown else " (off the scale)")
        look = {"marker": style.marker, "color": style.colour, "markerfacecolor": "none", "linestyle": "none"}
        ax.plot(*shown.get(name, ([], [])), zorder=4, label=label, **look)
    target = result.scored.target
    label = with_unit("dashed arcs: centred RMS error", result.scored.glossary.unit(target))
    ax.set_xlabel(f"standard deviation of {column_label(result.scored, target)}\n{label}")
    legend_below(ax, columns=2)
    return finished(ax)


def _point(result: Comparison, model: str) -> tuple[float, float]:
    """Return a model's place, from its valid predictions."""
    rows = first_repeat(result, model, None)[1].dropna(subset="ratio")
    r = np.nan_to_num(correlation(rows["test"].to_numpy(), rows["predicted"].to_numpy()))
    deviation = rows["predicted"].std()
    return deviation * r, deviation * np.sqrt(1 - r**2)


def _grid(ax: Any, tests: float, radius: float, both_sides: bool) -> None:
    """Draw the rays of equal correlation, the arc of the tests' own deviation, and the arcs of equal error."""
    from matplotlib.ticker import MaxNLocator

    angles = np.linspace(0, np.pi if both_sides else np.pi / 2, 120)
    ax.plot(radius * np.cos(angles), radius * np.sin(angles), color="black", linewidth=0.8, clip_on=False)
    ax.plot(tests * np.cos(angles), tests * np.sin(angles), color=GREY, linewidth=0.6)
    for r in (*_CORRELATIONS, *((-0.4, -0.7, -0.9) if both_sides else ())):
        x, y = radius * r, radius * np.sqrt(1 - r**2)
        ax.plot([0, x], [0, y], color="#DDDDDD", linewidth=0.5, zorder=0)
        side = "left" if r > 0 else "right" if r < 0 else "center"
        ax.text(1.015 * x, 1.015 * y, f"{r:g}".replace("-", "−"), ha=side, va="bottom", fontsize="small")
    ax.text(0.84 * radius, 0.84 * radius, "correlation", rotation=-45, ha="center", va="center")

    left, turn = -radius if both_sides else 0, np.linspace(0, np.pi, 200)
    for error in MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]).tick_values(0, tests)[1:]:
        xs, ys = tests + error * np.cos(turn), error * np.sin(turn)
        inside = (np.hypot(xs, ys) <= radius) & (xs >= left)
        ax.plot(xs[inside], ys[inside], "--", color=GREY, linewidth=0.6)
        if error < 0.95 * tests:
            place = (tests - error, 0.01 * radius)
            ax.text(*place, f" {error:g}", color=GREY, ha="left", va="bottom", fontsize="small")
    ax.set(xlim=(left, radius), ylim=(0, radius), aspect="equal", yticks=[])
    ax.spines["left"].set_visible(not both_sides)
    ax.xaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
