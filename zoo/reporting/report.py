"""A comparison as one self-contained HTML page."""

import base64
import io
import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from html import escape
from importlib import import_module
from typing import Any

from zoo.errors import OutputWarning
from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.forks import forked, will_fork
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import MEASURES
from zoo.evaluation.sweeps import parametric_curves
from zoo.families import FAMILIES
from zoo.formulas.card import DISCLAIMER
from zoo.quantities.assumed import statement
from zoo.quantities.table import label_of, unit_of
from zoo.reporting import plots
from zoo.reporting.citations import citations
from zoo.reporting.wording import MARK, findings, fixed, marked, percent, skipped_lines
from zoo.storage.model_file import versions

_WIDTH = 10.0
# The models whose errors are plotted against each input.
_PLOTTED = 3
_FIGURES = ("parametric", "ranking", "predicted", "ratio", "residual")


@contextmanager
def warn_on_failure(what: str) -> Iterator[None]:
    """Turn a failure to make some output into a warning, so that it cannot lose a finished comparison."""
    try:
        yield
    except Exception as error:
        message = f"{what} could not be made ({type(error).__name__}: {error}). The results themselves are complete."
        warnings.warn(message, OutputWarning, stacklevel=3)


class Report:
    """The page and its figures, each made when first asked for."""

    def __init__(self, result: Comparison) -> None:
        self.result = result

    @cached_property
    def figures(self) -> dict[str, Any]:
        return {name: figure for name in _FIGURES if (figure := self._figure(name))}

    def _images(self) -> dict[str, str]:
        """Return the figures as addresses that hold them, drawn side by side where that costs nothing to start."""
        jobs = [partial(self._image, name) for name in _FIGURES]
        if will_fork(count := self.result.settings.n_jobs):
            import_module("matplotlib.figure")
            with forked(jobs, count) as coming:
                images = list(coming)
        else:
            images = [job() for job in jobs]
        return {name: image for name, image in zip(_FIGURES, images, strict=True) if image}

    def _image(self, name: str) -> str | None:
        return _embedded(figure) if (figure := self._figure(name)) else None

    def _figure(self, name: str) -> Any:
        """Return one of the figures, or None if there is nothing to show in it."""
        result, best = self.result, self.result.best()
        note = textwrap.fill(statement(result.assumed), 160) if result.assumed else ""
        if not best:
            return None
        if name == "ranking":
            figure = _sheet(1.2 + 0.28 * result.leaderboard["model"].nunique(), layout="constrained")
            plots.leaderboard(result, figure.add_subplot())
        elif name == "predicted":
            figure, axes = _panels(len(best), 4, 2.8, note, legend=False)
            for ax, model in zip(axes, best, strict=True):
                plots.predicted(result, model, ax=ax)
        elif len(
            inputs := parametric_curves(result, best)["input"].unique() if name == "parametric" else self._inputs()
        ):
            figure, axes = _panels(len(inputs), 3, 2.5, note, legend=True)
            for ax, against in zip(axes, inputs, strict=True):
                if name == "parametric":
                    plots.parametric(result, against, ax=ax).get_legend().remove()
                else:
                    plots.errors_of_several(getattr(plots, name), result, against, best[:_PLOTTED], ax)
            figure.legend(
                *axes[0].get_legend_handles_labels(), loc="upper center", ncols=4, frameon=False, markerscale=2.5
            )
        else:
            return None
        if note:
            figure.supxlabel(note, fontsize=8)
        return figure

    def _inputs(self) -> list[str]:
        """Return the columns that errors are plotted against."""
        result, frame = self.result, self.result.scored.frame
        leader = result._contenders[result.best()[0]]
        known = (*FAMILIES[result.data.family].inputs, "d", "fc", "fcu", *(() if leader.by_name else leader.columns))
        return [name for name in dict.fromkeys(known) if name in frame and frame[name].dtype.kind in "fiu"]

    @cached_property
    def page(self) -> str:
        """The report, or the bare leaderboard if that fails."""
        with warn_on_failure("The report"):
            return self.html
        return f'<!doctype html><meta charset="utf-8"><p>The report failed.</p><pre>{escape(repr(self.result))}</pre>'

    @cached_property
    def html(self) -> str:
        from jinja2 import Environment, PackageLoader, StrictUndefined

        environment = Environment(loader=PackageLoader("zoo.reporting"), autoescape=True, undefined=StrictUndefined)
        environment.filters |= {"fixed": fixed, "percent": percent}
        result, first, best = self.result, next(iter(self.result.splits)), self.result.best()
        board = result.leaderboard
        main = board[board["split"] == first].assign(random_cov=math.nan)
        if first == "series" and "random" in result.splits:
            main["random_cov"] = main["model"].map(board[board["split"] == "random"].set_index("model")["cov"])
        parts = result.breakdowns[(result.breakdowns["split"] == first) & result.breakdowns["model"].isin(best)]
        groups = {
            by: [rows.set_index("model").loc[best].to_dict("records") for _, rows in table.groupby("group", sort=False)]
            for by, table in sorted(parts.groupby("by", sort=False), key=lambda pair: pair[0] == "series")
        }
        cautions = {name: each.traits.notes for name, each in result._contenders.items()}
        models = [each.unseeded for each in result._contenders.values()]
        return environment.get_template("report.html").render(
            result=result,
            first=first,
            best=best,
            findings=findings(result),
            skipped=skipped_lines(result),
            measure=MEASURES[result.settings.rank_by],
            mark=MARK,
            in_view=IN_VIEW,
            marked={row.model: marked(row) for row in main.itertuples()},
            contributions={name: shares for name in best if (shares := result._contributions.get(name))},
            rows=main.to_dict("records"),
            groups=groups,
            cautions={name: notes for name, notes in cautions.items() if notes},
            images=self._images(),
            target=label_of(result.scored.target),
            unit=unit_of(result.scored.target),
            disclaimer=DISCLAIMER,
            versions=versions(),
            citations=citations(models, [result.data.name, result.scored.name]),
        )


def _sheet(height: float, **settings: Any) -> Any:
    from matplotlib.figure import Figure

    return Figure(figsize=(_WIDTH, height), **settings)


def _panels(count: int, across: int, height: float, note: str, legend: bool) -> tuple[Any, list[Any]]:
    """Return a grid with margins fixed in inches: letting Matplotlib measure them would triple the time."""
    down, top, bottom = math.ceil(count / across), 0.55 if legend else 0.05, 0.15 * len(note.splitlines()) + 0.05
    whole = top + height * down + bottom
    figure, width = _sheet(whole), _WIDTH / across
    left, below, right, above = 0.72, 0.5, 0.12, 0.1 if legend else 0.3
    places = [
        (index % across * width + left, whole - top - (index // across + 1) * height + below) for index in range(count)
    ]
    size = ((width - left - right) / _WIDTH, (height - below - above) / whole)
    return figure, [figure.add_axes((x / _WIDTH, y / whole, *size)) for x, y in places]


def _embedded(figure: Any) -> str:
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=150, metadata={"Software": None})
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()
