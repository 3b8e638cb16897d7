"""Plots of one fitted learner."""

from typing import Any

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError
from zoo.reporting.plots.style import BLUE, LEGEND, axes, column_label, finished, plain, styles, with_unit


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
    ax = axes(ax)
    record = model.history_
    if isinstance(model, SearchRegressor):
        ax.plot(record["candidates"], record["error"], color=BLUE, drawstyle="steps-post")
        ax.set(xlabel="candidates", ylabel="least error")
        return finished(ax)
    for name, style in zip(("train", "validation"), styles(2), strict=True):
        if name in record:
            ax.semilogy(record[name], color=style.colour, linestyle=style.dashes, label=name)
    ax.xaxis.get_major_locator().set_params(integer=True)
    ax.set(xlabel="step", ylabel="mean squared error (scaled target)")
    ax.legend(**LEGEND)
    return finished(ax)


def master_curves(model: Any, against: str, ax: Any = None) -> Any:
    """A fitted `LeungRegressor`'s master curves for one input, with the factor that sums them up."""
    from zoo.network.leung import LeungRegressor

    usable = isinstance(model, LeungRegressor) and _is_fitted(model, "master_curves_")
    if not usable or against not in model.master_curves_["input"].to_numpy():
        raise InputError(f"This needs a fitted LeungRegressor with the input {against!r}.")
    ax = axes(ax)
    table = model.master_curves_[model.master_curves_["input"] == against]
    by_other = table.groupby("other", sort=False)
    for (other, family), style in zip(by_other, styles(len(by_other)), strict=True):
        look = {"color": style.colour, "linestyle": style.dashes, "linewidth": 0.8, "alpha": 0.7}
        name = f"at levels of {plain(other)}" if other else "at the references"
        for count, (_, curve) in enumerate(family.groupby("level", dropna=False)):
            label = name if count == 0 else None  # one entry in the legend for each style
            ax.plot(curve["x"], curve["value"], label=label, **look)
    fitted = table.drop_duplicates("x").sort_values("x")
    ax.plot(fitted["x"], fitted["fitted"], color="black", linewidth=2, label="fitted curve")
    glossary = model.formula_.glossary
    strength = with_unit(plain(model.target_), glossary.unit(model.target_))
    ax.set(
        xlabel=with_unit(plain(against), glossary.unit(against)),
        ylabel=strength if against == model.base_ else "correction factor",
    )
    ax.legend(**LEGEND)
    return finished(ax)


def factor(data: Dataset, curves: pd.DataFrame, ax: Any) -> Any:
    """One factor of a Leung equation, from its rows of `leung_factors`."""
    name, against, other = curves.iloc[0][["factor", "input", "other"]]
    by_level = curves.groupby("level", dropna=False)
    for (level, curve), style in zip(by_level, styles(len(by_level)), strict=True):
        label = f"{plain(other)} = {level:.3g}"
        ax.plot(curve["x"], curve["value"], color=style.colour, linestyle=style.dashes, label=label)
    ax.set(xlabel=column_label(data, against), ylabel=plain(name))
    ax.set_ylim(0, max(1.1 * curves["value"].max(), 2 if other else 0))
    if other:
        ax.legend(**LEGEND)
    return finished(ax)
