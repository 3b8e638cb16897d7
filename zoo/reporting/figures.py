"""The figures of a comparison's report."""

import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from zoo.errors import OutputWarning
from zoo.evaluation.jobs import run_jobs
from zoo.evaluation.result import Comparison
from zoo.evaluation.sweeps import leung_factors, parametric_curves
from zoo.evaluation.whole import fitted_on_all, with_equations
from zoo.quantities.assumed import statement
from zoo.reporting import plots
from zoo.reporting.fonts import fit_fonts, has_postscript_font
from zoo.reporting.pages import JOURNAL, SCREEN, Page, Sheet
from zoo.reporting.plots.data import varying
from zoo.reporting.plots.scores import DEMERIT_MODELS, best_formula
from zoo.reporting.plots.style import MARK_NOTE, MOST_STYLES, plain
from zoo.reporting.plots.training import factor


@dataclass(frozen=True)
class Format:
    """How figures are saved. ``dpi`` also serves the clouds of points that are too many to draw as vectors."""

    suffix: str
    page: Page
    dpi: int
    metadata: dict[str, None]


# By the value of --figures. No file states its date.
FORMATS = {
    "svg": Format("svg", SCREEN, 200, {"Date": None}),
    "png": Format("png", SCREEN, 200, {"Software": None}),
    "pdf": Format("pdf", JOURNAL, 600, {"CreationDate": None}),
}
IN_REPORT = replace(FORMATS["png"], dpi=125)
# The number of models whose errors are plotted against each input.
_PLOTTED = 3


def draw(result: Comparison, name: str, page: Page = SCREEN) -> Any:
    """Return one of `FIGURES`, or None if there is nothing to show in it."""
    return FIGURES[name](result, page) if result.best() else None


def images(result: Comparison, format: Format) -> dict[str, bytes]:
    """Return each figure that has something to show as a file, drawn by this machine's workers."""
    from matplotlib import rcParams

    fitted_on_all(result, [*result.featured(), *with_equations(result)])  # here, so that no worker fits them again
    style = {key: rcParams[key] for key in rcParams if key != "backend"}  # reading that one would start a toolkit
    jobs = [partial(_image, result, name, format, {**style, **format.page.style}) for name in FIGURES]
    drawn = run_jobs(jobs, replace(result.settings, scheduler=None), "Drawing", stays=False)
    if lost := "".join(sorted({letter for _, letters in drawn for letter in letters})):
        advice = "Install a font that has them, such as Noto Sans for that script."
        warnings.warn(f"The figures show boxes for {lost[:20]}. {advice}", OutputWarning, stacklevel=2)
    return {name: image for name, (image, _) in zip(FIGURES, drawn, strict=True) if image}


def _image(result: Comparison, name: str, format: Format, style: dict[Any, Any]) -> tuple[bytes, str]:
    """Return a figure's file, which is empty if there is no figure, and the letters in it that no font has."""
    from matplotlib import rc_context, rcParams

    with rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = draw(result, name, format.page)
        if figure is None:
            return b"", ""
        lost, stream = fit_fonts(figure), io.BytesIO()
        if has_postscript_font(figure):
            rcParams["pdf.fonttype"] = 3  # Matplotlib would embed it as if it were TrueType, which some readers refuse
        figure.savefig(stream, format=format.suffix, dpi=format.dpi, metadata=dict(format.metadata))
    return stream.getvalue(), lost


def _footnote(result: Comparison, models: Any = (), note: str = "") -> str:
    """Explain the mark on a figure's ``models``, and state any assumption."""
    lines = [note] if note else []
    if result.ranking.loc[result.ranking["model"].isin(models), "in_view"].any():
        lines.append(MARK_NOTE)
    if result.assumed:
        lines.append(statement(result.assumed))
    return "\n".join(lines)


def _left_out(shown: Sequence[str], every: Sequence[str]) -> str:
    return f"The {len(shown)} of {len(every)} inputs that matter most" if len(shown) < len(every) else ""


def _parametric(result: Comparison, page: Page) -> Any:
    models = result.featured()
    spans = parametric_curves(result, models).groupby(["input", "model"], sort=False)["predicted"].agg(["min", "max"])
    read = list(dict.fromkeys(name for name, _ in spans.index[spans["max"] > spans["min"] * (1 + 1e-9)]))
    if not (inputs := result.telling(read)):
        return None
    sheet = Sheet(page, _footnote(result, models, _left_out(inputs, read)), keys=len(models))
    panels = sheet.grid(len(inputs), page.across, page.panel)
    for ax, against in zip(panels, inputs, strict=True):
        plots.parametric(result, against, models, ax=ax)
    sheet.add_legend(panels)
    return sheet.fit_labels(panels)


def _factors(result: Comparison, page: Page) -> Any:
    if (found := leung_factors(result)) is None:
        return None
    label, table = found
    every = table["input"].unique().tolist()
    inputs = result.telling(every)
    by_factor = table[table["input"].isin(inputs)].groupby("factor", sort=False)
    sheet = Sheet(page, _footnote(result, [label], _left_out(inputs, every)))
    panels = sheet.grid(len(by_factor), page.across, page.panel)
    for ax, (_, curves) in zip(panels, by_factor, strict=True):
        factor(result.data, curves, ax)
    return sheet.fit_labels(panels)


def _ranking(result: Comparison, page: Page) -> Any:
    models = result.ranking.dropna(subset="cov")["model"]
    if models.empty:
        return None
    sheet = Sheet(page, _footnote(result, models), keys=3)
    ax = plots.leaderboard(result, sheet.one(height=page.line * (4 + 1.25 * len(models))))
    sheet.add_legend([ax])
    return ax.figure


def _predicted(result: Comparison, page: Page) -> Any:
    best = result.featured()
    sheet = Sheet(page, _footnote(result, best))
    panels = sheet.grid(len(best), page.squares, 1.1 * page.width / page.squares)
    for ax, model in zip(panels, best, strict=True):
        plots.predicted(result, model, ax=ax)
    return sheet.fit_labels(panels)


def _errors(plot: Callable[..., Any], result: Comparison, page: Page) -> Any:
    every, best = _numeric_inputs(result), result.featured(_PLOTTED)
    if not (inputs := result.telling(every)):
        return None
    sheet = Sheet(page, _footnote(result, best, _left_out(inputs, every)), keys=len(best) + 1)
    panels = sheet.grid(len(inputs), page.across, page.panel)
    for ax, against in zip(panels, inputs, strict=True):
        plot(result, against, best, ax=ax)
    sheet.add_legend(panels, markerscale=1.5)
    return sheet.fit_labels(panels)


def _as_many_as(result: Comparison, most: int) -> list[str]:
    """Return the featured models, filled up from the top of the ranking."""
    chosen = list(dict.fromkeys([*result.featured(), *result.best(most)]))[:most]
    return [name for name in result.best(None) if name in chosen]


def _described(result: Comparison) -> tuple[list[str], str]:
    """Return the inputs that the figures of the data show, and last the target; and a note if any are left out."""
    names, target = varying(result.data), result.data.target
    every = [name for name in names if name != target]
    inputs = result.telling(every)
    return [*inputs, *([target] if target in names else [])], _left_out(inputs, every)


def _taylor(result: Comparison, page: Page) -> Any:
    if result.scored.y.nunique() < 2:
        return None
    best = _as_many_as(result, MOST_STYLES)
    sheet = Sheet(page, _footnote(result, best), keys=len(best) + 1, columns=2)
    ax = plots.taylor(result, best, ax=sheet.one(height=0.95 * page.single, width=page.single))
    sheet.add_legend([ax])
    return ax.figure


def _demerit(result: Comparison, page: Page) -> Any:
    best = _as_many_as(result, DEMERIT_MODELS)
    sheet = Sheet(page, _footnote(result, best), keys=9, columns=3)  # six classes, under a title
    ax = plots.demerit(result, best, ax=sheet.one(height=page.line * (5 + 1.4 * len(best))))
    sheet.add_legend([ax])
    return ax.figure


def _learning_curve(result: Comparison, page: Page) -> Any:
    if result.learning_curve is None or result.learning_curve.empty:
        return None
    shown = [*result.learning_curve["model"], *best_formula(result)["model"]]
    sheet = Sheet(page, _footnote(result, shown), keys=4, columns=2)
    ax = plots.learning_curve(result, sheet.one(height=0.7 * page.single, width=page.single))
    sheet.add_legend([ax])
    return ax.figure


def _histograms(result: Comparison, page: Page) -> Any:
    names, note = _described(result)
    if not names:
        return None
    sheet = Sheet(page, _footnote(result, note=note), keys=2 if result.test else 0)
    panels = sheet.grid(len(names), page.across + 1, 0.75 * page.panel)
    for ax, name in zip(panels, names, strict=True):
        plots.histogram(result, name, ax)
        if not ax.get_subplotspec().is_first_col():
            ax.set_ylabel("")  # which leaves the narrow panels room for their numbers
    if result.test:
        sheet.add_legend(panels)
    return sheet.fit_labels(panels)


def _correlations(result: Comparison, page: Page) -> Any:
    names, note = _described(result)
    if len(names) < 2:
        return None
    slanted_labels = 0.35 * max(len(plain(name)) for name in names)
    height = page.line * (3 + slanted_labels + 1.6 * len(names))
    ax = Sheet(page, _footnote(result, note=note)).one(height, page.single)
    return plots.correlations(result, names, ax=ax).figure


# The slowest comes first, so that the others are drawn beside it.
FIGURES: dict[str, Callable[[Comparison, Page], Any]] = {
    "parametric": _parametric,
    "factors": _factors,
    "ranking": _ranking,
    "predicted": _predicted,
    "ratio": partial(_errors, plots.ratio),
    "residual": partial(_errors, plots.residual),
    "histograms": _histograms,
    "correlations": _correlations,
    "taylor": _taylor,
    "demerit": _demerit,
    "learning_curve": _learning_curve,
}


def _numeric_inputs(result: Comparison) -> list[str]:
    """Return the columns that errors are plotted against: the family's inputs, and those of the leading learner."""
    data = result.data
    names = [*data.family_record.inputs, *filter(data.glossary.quantity, ("d", "fc", "fcu"))]
    leader = result.contenders[result.best()[0]]
    if not leader.by_name:
        names += leader.columns
    frame = result.scored.frame
    return [name for name in dict.fromkeys(names) if name in frame and frame[name].dtype.kind in "fiu"]
