"""Tell which measure of strength some tests are."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, UnitWarning
from zoo.quantities.table import TARGETS, label_of
from zoo.utils.metrics import is_valid

# Test over predicted lies within these for every formula of the catalogue on every data set that it suits.
_LEAST, _MOST = 0.45, 5.0


def target_name(y: Any) -> str | None:
    """Return "v", "V" or "v_norm" if a Series, or a table of one column, has that name."""
    name = None
    if isinstance(y, pd.Series):
        name = y.name
    elif isinstance(y, pd.DataFrame) and y.shape[1] == 1:
        name = y.columns[0]
    return name if isinstance(name, str) and name in TARGETS else None


def check_same_target(y: Any, target: str) -> None:
    """Refuse tests that are labelled as another measure of strength than the model predicts."""
    name = target_name(y)
    if name and target in TARGETS and name != target:
        raise InputError(f"The tests are {name}, but the model predicts {target}. Create it with target={name!r}.")


def check_scale(y: Any, predicted: np.ndarray, target: str) -> None:
    """Warn if tests without a name are far from what a model of ``target`` predicts for them."""
    if y is None or target_name(y) or target not in TARGETS:
        return
    tests = np.asarray(y, dtype=float).ravel()
    if tests.shape != predicted.shape or not (rows := is_valid(predicted) & np.isfinite(tests)).any():
        return
    tests, predicted = tests[rows], predicted[rows]
    if not _LEAST <= (ratio := np.median(tests / predicted)) <= _MOST:
        sign = f"is about {ratio:.3g} times what the model predicts"
    elif tests.min() <= 0 or (len(tests) >= 20 and np.log(tests).std() < 0.4 * np.log(predicted).std()):
        sign = "looks rescaled, or like a logarithm"
    else:
        return
    warnings.warn(
        f"y has no name, so it is taken as {label_of(target)}, but it {sign}. If it is a force in kN, create the "
        "model with target='V'. This model cannot predict a transformed target.",
        UnitWarning,
        stacklevel=3,
    )
