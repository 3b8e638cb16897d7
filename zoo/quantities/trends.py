"""The trends that a learner must keep: 1 if strength never falls as an input grows, −1 if it never rises."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from zoo.errors import InputError, suggest


def sign_of(name: str, trend: Any) -> int:
    """Read a trend as users give it."""
    signs = {"+": 1, "1": 1, "+1": 1, "-": -1, "−": -1, "-1": -1}
    if str(trend) not in signs:
        raise InputError(
            f"The trend of {name} must be + (the strength never falls as {name} rises) or - (it never rises), "
            f"not {trend!r}."
        )
    return signs[str(trend)]


def signs_of(monotonic_cst: Any, columns: Sequence[str]) -> np.ndarray:
    """Return −1, 0 or 1 for each column, from a mapping by name or a sequence, as scikit-learn takes them."""
    if monotonic_cst is None or isinstance(monotonic_cst, Mapping):
        for name in monotonic_cst or ():
            if name not in columns:
                raise InputError(f"monotonic_cst names {name!r}, which is not an input.{suggest(str(name), columns)}")
        monotonic_cst = [(monotonic_cst or {}).get(name, 0) for name in columns]
    if np.shape(monotonic_cst) != (len(columns),) or not all(sign in (-1, 0, 1) for sign in monotonic_cst):
        raise InputError(
            f"monotonic_cst must give -1, 0 or 1: in a dict by column name, or in a list for each of the "
            f"{len(columns)} columns."
        )
    return np.array(monotonic_cst, int)
