"""Statistics by series, size, span, concrete and steel."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.utils.metrics import UNSAFE, is_valid

# Each breakdown's column, and the edges between its groups.
_BANDS = {
    "depth": ("d", (300, 500, 800)),
    "a_d": ("a_d", (1, 1.5, 2, 3)),
    "a_h": ("a_h", (1, 1.5, 2, 3)),
    "concrete": ("fc", (30, 50, 80)),
    "main steel": ("rho_l", (1, 2, 3)),
}


def groupings(data: Dataset) -> dict[str, pd.Categorical]:
    """Return each row's group for every breakdown that the columns allow. The user's own are cut into thirds."""
    found, frame, glossary = {}, data.frame, data.glossary
    ours = frame.filter(glossary.inputs)
    if "series" in frame:
        found["series"] = pd.Categorical(frame["series"].astype(str))
    for by, (name, edges) in _BANDS.items():
        if name in ours and not (by == "a_h" and "a_d" in ours):
            found[by] = _banded(frame[name], glossary.unit(name), edges)
    if "rho_v" in ours:
        found["web steel"] = web_steel(ours)
    for name in data.own_inputs:
        thirds = sorted({float(f"{edge:.3g}") for edge in frame[name].astype(float).quantile([1 / 3, 2 / 3])})
        found.setdefault(name, _banded(frame[name], glossary.unit(name), thirds))
    return found


def _banded(column: pd.Series, unit: str, edges: Sequence[float]) -> pd.Categorical:
    name, unit = column.name, f" {unit}".rstrip()
    middle = [f"{low:g} < {name} ≤ {high:g}{unit}" for low, high in pairwise(edges)]
    labels = [f"{name} ≤ {edges[0]:g}{unit}", *middle, f"{name} > {edges[-1]:g}{unit}"]
    return pd.cut(column.to_numpy(float), [-np.inf, *edges, np.inf], labels=labels)


def web_steel(frame: pd.DataFrame) -> pd.Categorical:
    vertical = (frame["rho_v"] > 0).astype(int)
    if "rho_h" not in frame:
        return pd.Categorical.from_codes(vertical, ["no stirrups", "stirrups"])
    horizontal = (frame["rho_h"] > 0).astype(int)
    kinds = ["none", "vertical only", "horizontal only", "both ways"]
    return pd.Categorical.from_codes(vertical + 2 * horizontal, kinds)


def breakdowns(predictions: pd.DataFrame, data: Dataset) -> pd.DataFrame:
    """Return ``n``, ``invalid``, ``mean``, ``cov`` and ``unsafe`` by split, model and group of tests."""
    # The predictions hold the frame's rows once for each split, model and repeat.
    blocks = len(predictions) // len(data.frame)
    repeats = predictions["repeat"].max() + 1
    valid = is_valid(predictions["predicted"].to_numpy())
    unsafe = predictions["predicted"] > UNSAFE * predictions["test"]
    rows = predictions[["split", "model", "ratio"]].assign(invalid=~valid, unsafe=unsafe.where(valid).astype(float))
    tables = []
    for by, groups in groupings(data).items():
        tiled = pd.Categorical.from_codes(np.tile(groups.codes, blocks), groups.categories)
        table = (
            rows.assign(group=tiled)
            .groupby(["split", "model", "group"], observed=True)
            .agg(
                n=("ratio", "size"),
                invalid=("invalid", "sum"),
                mean=("ratio", "mean"),
                sd=("ratio", "std"),
                unsafe=("unsafe", "mean"),
            )
        )
        table = table.assign(by=by, n=table["n"] // repeats, cov=table["sd"] / table["mean"])
        tables.append(table.reset_index().astype({"group": str}))
    columns = ["split", "model", "by", "group", "n", "invalid", "mean", "cov", "unsafe"]
    return pd.concat(tables, ignore_index=True)[columns] if tables else pd.DataFrame(columns=columns)
