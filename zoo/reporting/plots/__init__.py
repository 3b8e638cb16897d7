"""Single plots, each on one pair of axes. The report's figures are made of them, and `zoo.plots` makes them public."""

from zoo.reporting.plots.data import correlations, histogram
from zoo.reporting.plots.predictions import parametric, predicted, ratio, residual
from zoo.reporting.plots.scores import demerit, leaderboard, learning_curve
from zoo.reporting.plots.taylor_diagram import taylor
from zoo.reporting.plots.training import history, master_curves

__all__ = [
    "correlations",
    "demerit",
    "histogram",
    "history",
    "leaderboard",
    "learning_curve",
    "master_curves",
    "parametric",
    "predicted",
    "ratio",
    "residual",
    "taylor",
]
