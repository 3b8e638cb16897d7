"""The two sizes that figures are drawn at, and the grids of panels that fit them."""

import math
import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from unicodedata import east_asian_width

from zoo.reporting.plots.style import LEGEND


@dataclass(frozen=True)
class Page:
    """Lengths are in inches.

    Attributes
    ----------
    across, panel : how many panels stand in a row, and the height of each.
    squares : how many square panels stand in a row.
    single : the width of a figure that is one square plot.
    line : the height of a line of small text, such as a model's in a list of them.
    keys : how many of a legend's entries stand in a row.
    exact : whether Matplotlib measures the labels of a grid to fit its margins, which triples the time.
    style : Matplotlib's settings, over the user's own.
    """

    width: float
    across: int
    panel: float
    squares: int
    single: float
    line: float
    keys: int
    exact: bool
    style: Mapping[str, Any] = field(default_factory=dict)


SCREEN = Page(width=10, across=3, panel=2.5, squares=4, single=6, line=0.2, keys=4, exact=False)
# One column of a two-column journal: 88 mm. No text is smaller than 6.5 points, and the fonts are embedded as TrueType.
JOURNAL = Page(
    width=88 / 25.4,
    across=2,
    panel=1.35,
    squares=2,
    single=88 / 25.4,
    line=0.115,
    keys=2,
    exact=True,
    style={
        "font.size": 8,
        "axes.labelsize": 7,
        "xtick.labelsize": 6.5,
        "ytick.labelsize": 6.5,
        "axes.linewidth": 0.6,
        "lines.linewidth": 1,
        "lines.markersize": 4,
        "hatch.linewidth": 0.5,
        "pdf.fonttype": 42,
        "savefig.bbox": "standard",
    },
)


def _wrapped(text: str, letters: int) -> str:
    """Break text after spaces and underscores. A Chinese, Japanese or Korean letter counts as two."""
    lines = [""]
    for word in re.findall(r"[^ _]+[ _]?|[ _]", text):
        longer = lines[-1] + word
        if lines[-1] and sum(2 if east_asian_width(sign) == "W" else 1 for sign in longer.rstrip()) > letters:
            lines.append(word)
        else:
            lines[-1] = longer
    return "\n".join(line.rstrip() for line in lines)


class Sheet:
    """A figure in the making, with room under its plots for a legend of ``keys`` entries, and for a footnote."""

    def __init__(self, page: Page, footnote: str, keys: int = 0, columns: int | None = None) -> None:
        self._page = page
        self._footnote = footnote
        self._columns = columns or page.keys
        self._legend_height = page.line * (1.1 * math.ceil(keys / self._columns) + 0.6) if keys else 0

    def one(self, height: float, width: float | None = None) -> Any:
        """Return the axes of a figure that has one plot."""
        return self._figure(width or self._page.width, height, exact=True).add_subplot()

    def grid(self, count: int, across: int, height: float) -> list[Any]:
        """Return the axes of ``count`` panels, each with this height."""
        page, rows = self._page, math.ceil(count / across)
        figure = self._figure(page.width, rows * height, page.exact)
        cells = figure.add_gridspec(rows, across)
        if not page.exact:
            # The margins round each panel's axes. Without a legend, each may have a title above it.
            left, right, below, above = 0.72, 0.12, 0.5, 0.1 if self._legend_height else 0.3
            total = figure.get_figheight()
            cells.update(
                left=left / page.width,
                right=1 - right / page.width,
                top=1 - above / total,
                bottom=1 - (rows * height - below) / total,
                wspace=(left + right) / (page.width / across - left - right),
                hspace=(below + above) / (height - below - above),
            )
        return [figure.add_subplot(cells[index]) for index in range(count)]

    def fit_labels(self, panels: list[Any]) -> Any:
        """Return the figure, with each label of a grid broken into lines no longer than its panel."""
        figure = panels[0].figure
        if self._page.exact:  # fixed margins have room for one line
            across = panels[0].get_gridspec().ncols
            beside_the_y_axis = figure.get_figwidth() / across - 3 * self._page.line
            letters = int(2 * beside_the_y_axis / self._page.line)
            for ax in panels:
                for label in (ax.title, ax.xaxis.label, ax.yaxis.label):
                    label.set_text(_wrapped(label.get_text(), letters))
        return figure

    def add_legend(self, panels: list[Any], **look: Any) -> None:
        """Replace the panels' legends by one under them all."""
        figure, first = panels[0].figure, panels[0].get_legend()
        title = first.get_title().get_text() if first else None
        for ax in panels:
            if ax.get_legend():
                ax.get_legend().remove()
        above_footnote = self._page.line * len(self._footnote_lines(figure.get_figwidth())) / figure.get_figheight()
        look |= {"loc": "lower center", "bbox_to_anchor": (0.5, above_footnote), "borderaxespad": 0}
        figure.legend(*panels[0].get_legend_handles_labels(), ncols=self._columns, title=title, **LEGEND, **look)

    def _footnote_lines(self, width: float) -> list[str]:
        letters = int(2.2 * width / self._page.line)
        return [line for paragraph in self._footnote.splitlines() for line in textwrap.wrap(paragraph, letters)]

    def _figure(self, width: float, height: float, exact: bool) -> Any:
        from matplotlib.figure import Figure

        footnote = self._footnote_lines(width)
        under = self._legend_height + self._page.line * len(footnote)
        total = height + under
        figure = Figure(figsize=(width, total))
        if exact:
            figure.set_layout_engine("constrained", rect=(0, under / total, 1, height / total))
        else:
            figure.set_layout_engine("none")  # whatever the user's own settings ask for
        figure.text(0.01, 0.02 / total, "\n".join(footnote), fontsize="small", va="bottom", parse_math=False)
        return figure
