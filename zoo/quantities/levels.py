"""Columns of classes, such as shapes. A formula reads such a column as a code, with a step of 0 or 1 for each level."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.expressions.syntax import LETTERS, free_symbol, number

MOST_LEVELS = 12
# Each level's code, by its label.
Levels = Mapping[str, float]


def levels_of(labels: Iterable[str]) -> dict[str, float]:
    """Number the labels from 1, in alphabetical order. Whole numbers are their own codes."""
    distinct = sorted(set(labels))
    if all(re.fullmatch(r"0|[1-9][0-9]{0,8}", label) for label in distinct):
        return {label: float(label) for label in sorted(distinct, key=int)}
    return {label: float(code) for code, label in enumerate(distinct, 1)}


def indicators(name: str, levels: Levels, taken: Iterable[str]) -> dict[str, str]:
    """Return the expression for each level but the first, which the others are relative to, by a name of its own."""
    found: dict[str, str] = {}
    taken = list(taken)
    for label, code in list(levels.items())[1:]:
        wanted = f"{name}_{re.sub(rf'[^{LETTERS}0-9]+', '_', label).strip('_')[:20]}"
        found[free_symbol(wanted, [*taken, *found])] = f"where(abs({name} - {number(code)}) < 0.5, 1, 0)"
    return found


def code_of(cell: Any, name: str, levels: Levels) -> float:
    """Return the code of a label, or the code itself. A level that was never seen has none."""
    label = str(int(cell)) if isinstance(cell, float) and cell.is_integer() else " ".join(str(cell).split())
    known = {**{f"{code:g}": code for code in levels.values()}, **levels}
    if label not in known:
        raise InputError(f"{name} is {label[:40]!r}, which the model has never seen. It knows: {', '.join(levels)}.")
    return known[label]


def codes_of(cells: pd.Series, name: str, levels: Levels) -> np.ndarray:
    places, different = cells.factorize()
    return np.array([*(code_of(cell, name, levels) for cell in different.tolist()), np.nan])[places]
