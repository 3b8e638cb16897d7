"""Plots of a comparison's scores."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.evaluation.learning import learning_curves
from zoo.evaluation.ranking import LEAST_MEAN, rivals_of_leader
from zoo.evaluation.result import Comparison
from zoo.reporting.plots.predictions import Models
from zoo.reporting.plots.style import (
    BLUE,
    GREY,
    RED,
    SKY,
    axes,
    finished,
    legend_below,
    model_label,
    model_names,
    predictions_of,
    styles,
)
from zoo.utils.metrics import DEMERIT_EDGES, DEMERIT_POINTS, demerit_classes

_SPLITS = {"series": "whole series held out", "random": "random folds", "test": "test set"}
# The colour and the hatching of each of Collins's classes. On each side of the good class they darken outward.
_CLASSES = (("black", ""), ("#B04A00", "xxxx"), ("#F2B880", "////"), ("#F4F4F4", ""), (SKY, "...."), (BLUE, ""))
# The number of models that the demerit plot shows by default.
DEMERIT_MODELS = 12


def leaderboard(result: Comparison, ax: Any = None) -> Any:
    """Each model's COV in the ranking split with its 95 % interval, beside its COV on random folds."""
    ax = axes(ax)
    main = result.ranking.dropna(subset="cov").set_index("model")
    place = np.arange(len(main))
    limit = 1.0
    if len(main):
        # A wild model is left off the scale, so that the others stay readable.
        largest = main[["cov", "cov_high"]].max(axis=None)
        limit = 1.08 * min(largest, 3 * main["cov"].median())
    ax.hlines(place, main["cov_low"], main["cov_high"], colors=np.where(main["seen"], GREY, BLUE))
    marks = {False: ("o", BLUE, _SPLITS[result.ranking_split]), True: ("s", GREY, "seen: fitted on these tests")}
    for seen, (marker, colour, label) in marks.items():
        rows = (main["seen"] == seen).to_numpy()
        if rows.any():
            ax.plot(main["cov"][rows], place[rows], marker, color=colour, label=label, zorder=3)
    if result.ranking_split == "series" and "random" in result.splits:
        board = result.leaderboard
        random = board[(board["split"] == "random") & ~board["seen"]].set_index("model")
        covs = random["cov"].reindex(main.index)
        ax.plot(covs, place, "D", color=RED, markerfacecolor="none", label=_SPLITS["random"])
    for row, value in enumerate(main["cov"]):
        if value > limit:
            ax.text(limit, row, f"{value:.2f} →", ha="right", va="center", fontsize="small", backgroundcolor="white")
    ax.set_yticks(place, [model_label(result, str(row.Index)) + _flaw(row) for row in main.itertuples()])
    ax.set(xlim=(0, limit or 1), ylim=(len(main) - 0.4, -0.6), xlabel="COV of test / predicted")
    ax.grid(axis="x", alpha=0.25)
    legend_below(ax, columns=3)
    return finished(ax)


def _flaw(row: Any) -> str:
    if row.invalid:
        return f" ({row.invalid} invalid)"
    return " (unsafe)" if row.mean < LEAST_MEAN else ""


def demerit(result: Comparison, models: Models = None, ax: Any = None) -> Any:
    """The share of each model's tests in Collins's six classes of test/predicted, and its mean demerit points."""
    names = model_names(result, models, DEMERIT_MODELS)
    shares = np.array([_class_shares(result, name) for name in names]).reshape(len(names), len(_CLASSES))
    ax = axes(ax)
    place, starts = np.arange(len(names)), shares.cumsum(axis=1) - shares
    for index, (label, (colour, hatch)) in enumerate(zip(_class_labels(), _CLASSES, strict=True)):
        look = {"color": colour, "hatch": hatch, "edgecolor": "black", "linewidth": 0.4}
        ax.barh(place, shares[:, index], left=starts[:, index], label=label, **look)
    rows = result.ranking.set_index("model").loc[names]
    for row, points in enumerate(rows["demerit"]):
        ax.text(102, row, f"{points:.2f}", va="center", fontsize="small")
    ax.text(102, -0.6, "points", va="bottom", fontsize="small")
    ax.set_yticks(place, [model_label(result, str(row.Index)) + _flaw(row) for row in rows.itertuples()])
    ax.set(xlim=(0, 100), ylim=(len(names) - 0.4, -0.6), xlabel="share of the tests (%)")
    legend_below(ax, columns=3, title="test / predicted: demerit points")
    return finished(ax)


def _class_shares(result: Comparison, model: str) -> np.ndarray:
    """Return the percentage of a model's valid predictions in each class."""
    ratios = predictions_of(result, model, None)[1]["ratio"].dropna().to_numpy()
    return 100 * np.bincount(demerit_classes(ratios), minlength=len(_CLASSES)) / max(len(ratios), 1)


def _class_labels() -> list[str]:
    middle = [f"{low:g}–{high:g}" for low, high in pairwise(DEMERIT_EDGES)]
    spans = [f"< {DEMERIT_EDGES[0]:g}", *middle, f"≥ {DEMERIT_EDGES[-1]:g}"]
    return [f"{span}: {points}" for span, points in zip(spans, DEMERIT_POINTS, strict=True)]


def best_formula(result: Comparison) -> pd.DataFrame:
    """Return the leaderboard's row for the first sound model that needs no training, if there is one."""
    rivals = rivals_of_leader(result.ranking)
    return rivals.loc[[result.contenders[name].fixed for name in rivals["model"]]].head(1)


def learning_curve(result: Comparison, ax: Any = None) -> Any:
    """The leading learners' held-out COV against the number of training series, beside the best formula's.

    Each band spans the random choices of those series. Unless the comparison has the curves, this trains the models.
    """
    curves = learning_curves(result)
    if curves.empty:
        raise InputError("A learning curve needs a model that learns from these tests, such as power_law.")
    ax = axes(ax)
    size = "series" if curves["series"].notna().all() else "tests"
    by_model = curves.groupby("model", sort=False)
    for (name, curve), style in zip(by_model, styles(len(by_model)), strict=True):
        label = model_label(result, str(name)) + (" (some invalid)" if curve["invalid"].any() else "")
        ax.plot(curve[size], curve["cov"], linestyle=style.dashes, marker=style.marker, color=style.colour, label=label)
        ax.fill_between(curve[size], curve["cov_min"], curve["cov_max"], color=style.colour, alpha=0.12, linewidth=0)
    for row in best_formula(result).itertuples():
        label = f"{model_label(result, row.model)} (not trained)"
        ax.axhline(row.cov, color="black", linewidth=0.8, linestyle=":", label=label)
    # With very few series a learner can be wild, which would flatten the rest.
    top = min(ax.dataLim.y1, 3 * by_model["cov"].last().max())
    ax.set(
        xlim=(0, None), ylim=(0, 1.08 * top or 1), xlabel=f"training {size}", ylabel="held-out COV of test / predicted"
    )
    ax.xaxis.get_major_locator().set_params(integer=True)
    legend_below(ax, columns=2)
    return finished(ax)
