"""Figures. Each function draws on ``ax``, or on a new figure, and returns the axes."""

from zoo.reporting.plots import *  # noqa: F403
from zoo.reporting.plots import __all__ as __all__
