"""The figures of a comparison's report."""

import io
import math
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from zoo.evaluation.jobs import run_jobs
from zoo.evaluation.result import Comparison
from zoo.evaluation.sweeps import parametric_curves
from zoo.families import FAMILIES
from zoo.quantities.assumed import statement
from zoo.reporting import plots

FORMATS = ("svg", "png")
# Inches.
_WIDTH = 10.0
# The number of models whose errors are plotted against each input.
_PLOTTED = 3


def draw(result: Comparison, name: str) -> Any:
    """Return one of `FIGURES`, or None if there is nothing to show in it."""
    if not result.best():
        return None
    figure = FIGURES[name](result)
    if figure and result.assumed:
        figure.supxlabel(_footnote(result), fontsize=8)
    return figure


def images(result: Comparison, format: str, dpi: int) -> dict[str, bytes]:
    """Return each figure that has something to show as a file, drawn by this machine's workers."""
    from matplotlib import rcParams

    style = {key: rcParams[key] for key in rcParams if key != "backend"}  # reading that one would start a toolkit
    jobs = [partial(_image, result, name, format, dpi, style) for name in FIGURES]
    drawn = run_jobs(jobs, replace(result.settings, scheduler=None, progress=False))
    return {name: image for name, image in zip(FIGURES, drawn, strict=True) if image}


def _image(result: Comparison, name: str, format: str, dpi: int, style: dict[Any, Any]) -> bytes | None:
    from matplotlib import rc_context

    with rc_context(style):
        figure = draw(result, name)
        if figure is None:
            return None
        stream = io.BytesIO()
        figure.savefig(stream, format=format, dpi=dpi, metadata={"Software": None} if format == "png" else None)
    return stream.getvalue()


def _parametric(result: Comparison) -> Any:
    inputs = parametric_curves(result, result.best())["input"].unique()
    if len(inputs) == 0:
        return None
    figure, axes = _panels(result, len(inputs), across=3, height=2.5, legend=True)
    for ax, against in zip(axes, inputs, strict=True):
        plots.parametric(result, against, ax=ax)
        ax.get_legend().remove()
    _add_legend(figure, axes[0])
    return figure


def _ranking(result: Comparison) -> Any:
    from matplotlib.figure import Figure

    height = 1.2 + 0.28 * result.leaderboard["model"].nunique()
    figure = Figure(figsize=(_WIDTH, height), layout="constrained")
    plots.leaderboard(result, figure.add_subplot())
    return figure


def _predicted(result: Comparison) -> Any:
    best = result.best()
    figure, axes = _panels(result, len(best), across=4, height=2.8, legend=False)
    for ax, model in zip(axes, best, strict=True):
        plots.predicted(result, model, ax=ax)
    return figure


def _errors(plot: Callable[..., Any], result: Comparison) -> Any:
    inputs = _numeric_inputs(result)
    if not inputs:
        return None
    figure, axes = _panels(result, len(inputs), across=3, height=2.5, legend=True)
    for ax, against in zip(axes, inputs, strict=True):
        plots.errors_of_several(plot, result, against, result.best(_PLOTTED), ax)
    _add_legend(figure, axes[0])
    return figure


# The slowest comes first, so that the others are drawn beside it.
FIGURES: dict[str, Callable[[Comparison], Any]] = {
    "parametric": _parametric,
    "ranking": _ranking,
    "predicted": _predicted,
    "ratio": partial(_errors, plots.ratio),
    "residual": partial(_errors, plots.residual),
}


def _numeric_inputs(result: Comparison) -> list[str]:
    """Return the columns that errors are plotted against: the family's inputs, and those of the leading learner."""
    data = result.data
    names = list(data.own_inputs) if data.family is None else [*FAMILIES[data.family].inputs, "d", "fc", "fcu"]
    leader = result.contenders[result.best()[0]]
    if not leader.by_name:
        names += leader.columns
    frame = result.scored.frame
    return [name for name in dict.fromkeys(names) if name in frame and frame[name].dtype.kind in "fiu"]


def _footnote(result: Comparison) -> str:
    return textwrap.fill(statement(result.assumed), 160) if result.assumed else ""


def _add_legend(figure: Any, ax: Any) -> None:
    figure.legend(*ax.get_legend_handles_labels(), loc="upper center", ncols=4, frameon=False, markerscale=2.5)


def _panels(result: Comparison, count: int, across: int, height: float, legend: bool) -> tuple[Any, list[Any]]:
    """Return a grid with margins fixed in inches: letting Matplotlib measure them would triple the time."""
    from matplotlib.figure import Figure

    header = 0.55 if legend else 0.05
    footer = 0.05 + 0.15 * len(_footnote(result).splitlines())
    total_height = header + height * math.ceil(count / across) + footer
    figure = Figure(figsize=(_WIDTH, total_height))

    # The margins round each panel's axes. Without a legend, each has a title above it.
    left, right, below = 0.72, 0.12, 0.5
    above = 0.1 if legend else 0.3
    width = _WIDTH / across
    size = ((width - left - right) / _WIDTH, (height - below - above) / total_height)
    axes = []
    for index in range(count):
        row, column = divmod(index, across)
        x = column * width + left
        y = total_height - header - (row + 1) * height + below
        axes.append(figure.add_axes((x / _WIDTH, y / total_height, *size)))
    return figure, axes
