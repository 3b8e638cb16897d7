"""What all plots share: their axes, their labels, and styles that stay apart in grey and for the colour-blind."""

from dataclasses import dataclass
from itertools import cycle, islice
from typing import Any

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, suggest
from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.result import Comparison
from zoo.reporting.fonts import fit_fonts
from zoo.reporting.wording import MARK

# Okabe and Ito's colours.
BLUE, RED, GREEN, PINK, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
GREY = "#777777"
LEGEND = {
    "frameon": False,
    "fontsize": "small",
    "title_fontsize": "small",
    "columnspacing": 1,
    "handletextpad": 0.5,
    "labelspacing": 0.3,
}
MARK_NOTE = f"{MARK} {IN_VIEW}"
# A longer name would crowd out the plot.
_LONGEST = 32


@dataclass(frozen=True)
class Style:
    """How one of several models is drawn. No two differ by their colour alone."""

    colour: str
    marker: str
    dashes: Any


_STYLES = (
    Style(BLUE, "o", "-"),
    Style(ORANGE, "x", "--"),
    Style("black", "^", "-."),
    Style(PINK, "s", ":"),
    Style(GREEN, "D", (0, (8, 2))),
    Style(SKY, "v", (0, (4, 1, 1, 1, 1, 1))),
    Style(RED, "+", (0, (1, 3))),
    Style(GREY, "*", (0, (2, 1))),
)
MOST_STYLES = len(_STYLES)


def styles(count: int) -> list[Style]:
    return list(islice(cycle(_STYLES), count))


def axes(ax: Any) -> Any:
    """Return the given axes, or those of a new figure, without a frame at the top and the right."""
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def finished(ax: Any) -> Any:
    """Return the axes, with large numbers written as 200k, and each label in a font that has all its letters."""
    from matplotlib.ticker import EngFormatter, ScalarFormatter

    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(axis.get_major_formatter(), ScalarFormatter) and max(abs(axis.get_view_interval())) >= 1e5:
            axis.set_major_formatter(EngFormatter(sep=""))
    fit_fonts(ax)
    _explain_mark(ax)
    return ax


def _explain_mark(ax: Any) -> None:
    """Say under the figure what a model's mark means, unless something there says so, or the place is taken."""
    figure, legend = ax.figure, ax.get_legend()
    names = [ax.title, *(legend.get_texts() if legend else ()), *(tick.label1 for tick in ax.yaxis.majorTicks)]
    explained = any(MARK in text.get_text() for text in figure.texts)
    if any(MARK in name.get_text() for name in names) and not explained and not figure.get_supxlabel():
        figure.supxlabel(MARK_NOTE, fontsize="small", wrap=True)


def plain(text: Any) -> str:
    """Keep a user's text from being read as mathematics, and shorten a long one in its middle."""
    text = str(text)
    if len(text) > _LONGEST:
        text = f"{text[: _LONGEST - 11]}…{text[-10:]}"
    return text.replace("$", r"\$")


def with_unit(text: str, unit: str) -> str:
    return f"{text} ({plain(unit)})" if unit else text


def column_label(data: Dataset, name: str) -> str:
    return with_unit(plain(name), data.glossary.unit(name))


def model_label(result: Comparison, model: str) -> str:
    """Return a model's name, marked if its score is optimistic."""
    board = result.leaderboard
    rows = board["model"] == model
    label = plain(model)
    if label.startswith("_"):
        label = f" {label}"  # or a legend would leave it out
    if (rows & board["in_view"]).any():
        label += f" {MARK}"
    return f"{label} (seen)" if (rows & board["seen"]).any() else label


def predictions_of(result: Comparison, model: str | None, split: str | None) -> tuple[str, pd.DataFrame]:
    """Return a model's name and its predictions in all repeats: by default the leader's, in the ranking split."""
    table = result.predictions
    split = split or result.ranking_split
    model = model or next(iter(result.best(1)), "")
    if (model, split) not in result.rows_of:
        hint = suggest(model, table["model"].unique())
        raise InputError(f"There is no model {model!r} in the split {split!r}.{hint}")
    return model, table.iloc[result.rows_of[model, split]]


def first_repeat(result: Comparison, model: str | None, split: str | None) -> tuple[str, pd.DataFrame]:
    """As `predictions_of`, with one row for each test."""
    model, rows = predictions_of(result, model, split)
    return model, rows[rows["repeat"] == 0]


def model_names(result: Comparison, models: Any, count: int) -> list[str]:
    """Return the models that were asked for, by one name or several, or else the first of the leaderboard."""
    if models is None or len(models) == 0:
        return result.best(count)
    return [predictions_of(result, name, None)[0] for name in ([models] if isinstance(models, str) else models)]


def legend_below(ax: Any, columns: int, title: str | None = None) -> None:
    """Put the legend under the x axis and its label."""
    from matplotlib import rcParams
    from matplotlib.transforms import offset_copy

    lines = 2.4 + 1.3 * len(ax.get_xlabel().splitlines())
    below = offset_copy(ax.transAxes, ax.figure, y=-lines * rcParams["font.size"], units="points")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below, "borderaxespad": 0}
    ax.legend(ncols=columns, title=title, **LEGEND, **place)
