"""The figures of the report, which `zoo.plots` makes public."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, suggest
from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.result import Comparison
from zoo.evaluation.sweeps import parametric_curves
from zoo.reporting.wording import MARK
from zoo.utils.metrics import UNSAFE

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_GREY = "#777777"
_LINES = ("-", "--", "-.", ":")


def _axes(ax: Any) -> Any:
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _plain(text: Any) -> str:
    """Keep a user's text from being read as mathematics, or from crowding out the plot."""
    text = str(text)
    if len(text) > 40:
        text = text[:39] + "…"
    return text.replace("$", r"\$")


def _label(result: Comparison, model: str) -> str:
    """Return a model's name, marked if it was designed with these tests in view."""
    board = result.leaderboard
    in_view = board.loc[board["model"] == model, "in_view"].any()
    return f"{_plain(model)} {MARK}" if in_view else _plain(model)


def _axis_label(result: Comparison, name: str) -> str:
    return _plain(result.scored.glossary.label(name))


def _rows(result: Comparison, model: str | None, split: str | None) -> tuple[str, pd.DataFrame]:
    """Return a model's name and its first repeat's predictions: by default the leader's, in the ranking split."""
    table = result.predictions
    split = split or next(iter(result.splits))
    model = model or next(iter(result.best(1)), "")
    rows = table[(table["model"] == model) & (table["split"] == split) & (table["repeat"] == 0)]
    if rows.empty:
        raise InputError(
            f"There is no model {model!r} in the split {split!r}.{suggest(model, table['model'].unique())}"
        )
    return model, rows


def _points(ax: Any, x: Any, y: Any) -> None:
    ax.scatter(x, y, s=12, color=_COLOURS[0], alpha=0.55, linewidths=0, rasterized=len(x) > 1000)


def leaderboard(result: Comparison, ax: Any = None) -> Any:
    """Each model's COV in the ranking split with its 95 % interval, beside its COV on random folds."""
    ax = _axes(ax)
    board = result.leaderboard.dropna(subset="cov")
    first = next(iter(result.splits))
    main = board[board["split"] == first].set_index("model")
    place = np.arange(len(main))
    limit = 1.0
    if len(main):
        # A wild model is left off the scale, so that the others stay readable.
        largest = main[["cov", "cov_high"]].max(axis=None)
        limit = 1.08 * min(largest, 3 * main["cov"].median())
    colours = np.where(main["seen"], _GREY, _COLOURS[0])
    ax.hlines(place, main["cov_low"], main["cov_high"], colors=colours, linewidth=1.5)
    label = {"series": "whole series held out", "random": "random folds", "test": "test set"}[first]
    for seen, colour, text in ((False, _COLOURS[0], label), (True, _GREY, "seen: fitted on these tests")):
        rows = (main["seen"] == seen).to_numpy()
        if rows.any():
            ax.plot(main["cov"][rows], place[rows], "o", color=colour, label=text, zorder=3)
    if first == "series" and "random" in result.splits:
        random = board[(board["split"] == "random") & ~board["seen"]]
        other = random.set_index("model")["cov"].reindex(main.index)
        ax.plot(other, place, "D", color=_COLOURS[1], markerfacecolor="none", markersize=6, label="random folds")
    for row, value in enumerate(main["cov"]):
        if value > limit:
            ax.text(limit, row, f"{value:.2f} →", ha="right", va="center", fontsize=8, backgroundcolor="white")
    names = [_label(result, str(row.Index)) + _flaw(row) for row in main.itertuples()]
    ax.set_yticks(place, names)
    ax.set(xlim=(0, limit or 1), ylim=(len(main) - 0.4, -0.6), xlabel="COV of test / predicted (lower is better)")
    if main["in_view"].any():
        ax.set_xlabel(f"{ax.get_xlabel()}\n{MARK} designed with some of these tests in view, which flatters it")
    ax.grid(axis="x", alpha=0.25)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, fontsize=8, handletextpad=0.1)
    return ax


def _flaw(row: Any) -> str:
    if row.invalid:
        return f" ({row.invalid} invalid)"
    return f" (unsafe: mean {row.mean:.2f})" if row.mean < LEAST_MEAN else ""


def predicted(result: Comparison, model: str | None = None, split: str | None = None, ax: Any = None) -> Any:
    """Test against predicted strength, by default for the leader. Points below the line are over-predicted."""
    ax = _axes(ax)
    model, rows = _rows(result, model, split)
    valid = rows.dropna(subset="ratio")
    largest_test = rows["test"].max()
    largest_shown = min(valid["predicted"].max(), 2 * largest_test)
    top = 1.05 * np.nanmax([largest_test, largest_shown])
    ax.plot([0, top], [0, top], color="black", linewidth=0.8)
    ax.plot([0, top], [0, top / UNSAFE], color=_COLOURS[1], linewidth=0.8, linestyle="--")
    _points(ax, valid["predicted"], valid["test"])
    hidden = len(rows) - int((valid["predicted"] <= top).sum())
    if hidden:
        ax.text(0.03, 0.97, f"{hidden} invalid or off the scale", transform=ax.transAxes, va="top", fontsize=8)
    target = _axis_label(result, result.scored.target)
    ax.set(xlim=(0, top), ylim=(0, top), xlabel=f"predicted {target}", ylabel=f"test {target}", aspect="equal")
    ax.set_title(_label(result, model), fontsize=10)
    return ax


def _against(result: Comparison, name: str, values: pd.Series, level: float, label: str, ax: Any) -> Any:
    frame = result.scored.frame
    if name not in frame:
        raise InputError(f"The data have no column {name!r}.{suggest(name, map(str, frame.columns))}")
    ax = _axes(ax)
    ax.axhline(level, color="black", linewidth=0.8)
    _points(ax, frame[name].to_numpy(), values.to_numpy())
    ax.set(xlabel=_axis_label(result, name), ylabel=label)
    return ax


def ratio(result: Comparison, against: str, model: str | None = None, split: str | None = None, ax: Any = None) -> Any:
    """Test/predicted against an input. Points under the dashed line are over-predicted by more than 20 %."""
    _, rows = _rows(result, model, split)
    ax = _against(result, against, rows["ratio"], 1, "test / predicted", ax)
    ax.axhline(1 / UNSAFE, color=_COLOURS[1], linewidth=0.8, linestyle="--")
    return ax


def residual(
    result: Comparison, against: str, model: str | None = None, split: str | None = None, ax: Any = None
) -> Any:
    """Test minus predicted against an input."""
    _, rows = _rows(result, model, split)
    residuals = (rows["test"] - rows["predicted"]).where(rows["ratio"].notna())
    target = _axis_label(result, result.scored.target)
    return _against(result, against, residuals, 0, f"test − predicted, {target}", ax)


def errors_of_several(draw: Any, result: Comparison, against: str, models: Sequence[str], ax: Any) -> None:
    """Draw `ratio` or `residual` for several models on the same axes, each in its own colour."""
    for index, model in enumerate(models):
        draw(result, against, model, ax=ax)
        ax.collections[-1].set(color=_COLOURS[index], sizes=[8], label=_label(result, model), zorder=3 - index / 10)


def parametric(result: Comparison, against: str, models: Sequence[str] | None = None, ax: Any = None) -> Any:
    """The models' predictions as one input varies and the others stay at their medians."""
    names = [_rows(result, name, None)[0] for name in models or result.best()]
    ax = _axes(ax)
    curves = parametric_curves(result, names)
    if against not in curves["input"].to_numpy():
        raise InputError(f"There is no curve for {against!r}. There is for: {', '.join(curves['input'].unique())}.")
    for index, (name, curve) in enumerate(curves[curves["input"] == against].groupby("model", sort=False)):
        ax.plot(
            curve["x"],
            curve["predicted"],
            _LINES[index % len(_LINES)],
            color=_COLOURS[index % len(_COLOURS)],
            label=_label(result, str(name)),
        )
    ax.set(xlabel=_axis_label(result, against), ylabel=_axis_label(result, result.data.target))
    ax.set_ylim(0, 1.1 * ax.dataLim.y1 if ax.dataLim.y1 > 0 else 1)
    ax.legend(frameon=False, fontsize=8)
    return ax


def _is_fitted(model: Any, attribute: str) -> bool:
    from sklearn.exceptions import NotFittedError
    from sklearn.utils.validation import check_is_fitted

    try:
        check_is_fitted(model, attribute)
    except NotFittedError:
        return False
    return True


def history(model: Any, ax: Any = None) -> Any:
    """The error during the training of a network, an ensemble or a search."""
    from zoo.network.base import NetworkLearner
    from zoo.symbolic.base import SearchRegressor

    if not isinstance(model, NetworkLearner | SearchRegressor) or not _is_fitted(model, "history_"):
        raise InputError(f"This {type(model).__name__} has no training history.")
    ax = _axes(ax)
    record = model.history_
    if isinstance(model, SearchRegressor):
        ax.plot(record["candidates"], record["error"], color=_COLOURS[0], drawstyle="steps-post")
        ax.set(xlabel="candidates", ylabel="least error")
        return ax
    for name, colour in zip(("train", "validation"), _COLOURS, strict=False):
        if name in record:
            ax.semilogy(record[name], color=colour, label=name)
    ax.xaxis.get_major_locator().set_params(integer=True)
    ax.set(xlabel="step", ylabel="mean squared error (scaled target)")
    ax.legend(frameon=False)
    return ax


def master_curves(model: Any, against: str, ax: Any = None) -> Any:
    """A fitted `LeungRegressor`'s master curves for one input, with the polynomial that sums them up."""
    from zoo.network.leung import LeungRegressor

    usable = isinstance(model, LeungRegressor) and _is_fitted(model, "master_curves_")
    if not usable or against not in model.master_curves_["input"].to_numpy():
        raise InputError(f"This needs a fitted LeungRegressor with the input {against!r}.")
    ax = _axes(ax)
    table = model.master_curves_[model.master_curves_["input"] == against]
    for index, (other, family) in enumerate(table.groupby("other", sort=False)):
        colour = _COLOURS[index % len(_COLOURS)]
        name = f"at levels of {_plain(other)}" if other else "at the references"
        for count, (_, curve) in enumerate(family.groupby("level", dropna=False)):
            label = name if count == 0 else None  # one entry in the legend for each colour
            ax.plot(curve["x"], curve["value"], color=colour, linewidth=0.8, alpha=0.7, label=label)
    fitted = table.drop_duplicates("x").sort_values("x")
    ax.plot(fitted["x"], fitted["fitted"], "--", color="black", linewidth=2, label="fitted polynomial")
    glossary = model.formula_.glossary
    ax.set(
        xlabel=_plain(glossary.label(against)),
        ylabel=_plain(glossary.label(model.target_)) if against == model.base_ else "correction factor",
    )
    ax.legend(frameon=False, fontsize=8)
    return ax
