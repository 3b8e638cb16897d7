"""The table of the tests with which a paper begins."""

import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.evaluation.result import Comparison
from zoo.quantities.table import AMOUNT_OF

STATISTICS = ["min", "mean", "median", "max", "sd"]


def described(data: Dataset) -> pd.DataFrame:
    """Return the numeric inputs in their usual order, and last the target.

    A property of something absent is blank, and not 0: the yield strength of stirrups, in a beam that has none.
    """
    frame = data.frame
    ours = [name for name in data.glossary.inputs if name in frame]
    columns = frame.filter(dict.fromkeys([*ours, *data.own_inputs, data.target])).astype(float)
    for name, amount in AMOUNT_OF.items():
        if name in ours:
            absent = columns[amount] == 0 if amount in ours else columns[name] == 0
            columns[name] = columns[name].mask(absent)
    return columns.dropna(axis=1, how="all")


def data_summary(result: Comparison) -> pd.DataFrame:
    """Return a row for each column of the training data and of any test set, with its unit, ``n`` and `STATISTICS`."""
    rows = [
        {
            "data": f"{data.name} (test set)" if data is result.test else data.name,
            "column": name,
            "header": data.title(str(name)),
            "unit": data.glossary.unit(str(name)),
            "n": values.count(),
            **dict(zip(STATISTICS, values.agg(["min", "mean", "median", "max", "std"]), strict=True)),
        }
        for data in result.tables
        for name, values in described(data).items()
    ]
    return result.with_assumptions(pd.DataFrame(rows))
