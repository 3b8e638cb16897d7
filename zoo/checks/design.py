"""What a table cannot teach or show: too few series to hold out, and inputs that do not vary within them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from zoo.checks.finding import Finding
from zoo.checks.specimens import Specimens
from zoo.datasets.dataset import Dataset

# With two series, a model that is scored on one has seen nothing of how series differ.
_FEWEST_SERIES = 3
_RANDOM_ONLY = "the tests can only be split at random, which makes the scores of trained models optimistic"


def leak_findings(data: Dataset) -> Iterator[Finding]:
    for name, sign in (data.leaks or {}).items():
        effect = "It is an input, so the learners' scores mean nothing" if name in data.own_inputs else "It is no input"
        text = f"{name} seems to be calculated from the test result {data.target}: {sign}. {effect}"
        yield Finding("leak", text, (), (name,))


def series_findings(specimens: Specimens) -> Iterator[Finding]:
    count = len(specimens.sizes)
    if not specimens.has_series:
        text = f"The table names no test series, so {_RANDOM_ONLY}; use --series HEADER, or --series auto to infer them"
        yield Finding("series", text)
    elif count == 1:
        yield Finding("series", f"The table has only one series, so {_RANDOM_ONLY}")
    elif count < _FEWEST_SERIES:
        text = f"{count} series are too few to compare models: with one held out, a model is trained on only one other"
        yield Finding("series", text)


def constant_findings(specimens: Specimens) -> Iterator[Finding]:
    """Name the main inputs that never vary, and those that vary only from one series to the next."""
    never, between = _fixed(specimens, _main_inputs(specimens))
    if never:
        verb, its = ("varies", "its") if len(never) == 1 else ("vary", "their")
        yield Finding("constant", f"{', '.join(never)} never {verb}, so no model can learn {its} effect", (), (*never,))
    if between:
        verb, its = ("varies", "its") if len(between) == 1 else ("vary", "their")
        text = (
            f"{', '.join(between)} {verb} only between series, so {its} effect cannot be separated from other "
            "differences between laboratories"
        )
        yield Finding("constant", text, (), (*between,))


def lesser_constants(specimens: Specimens) -> list[str]:
    """Say the same of the other inputs. Most tables have some, so that is no finding."""
    main = _main_inputs(specimens)
    never, between = _fixed(specimens, {name: specimens.values(name) for name in specimens.inputs if name not in main})
    groups = {"never vary": never, "vary only between series": between}
    return [f"Minor inputs that {how}: {', '.join(names)}." for how, names in groups.items() if names]


def _main_inputs(specimens: Specimens) -> dict[str, np.ndarray]:
    """Return the family's inputs, the size and the user's own columns, without a steel that no member has."""
    family, quantity = specimens.family, specimens.data.glossary.quantity
    own = [name for name in specimens.inputs if not quantity(name)]
    values = specimens.table.only(specimens.inputs).values([*family.inputs, family.depth, *own])
    return {name: column for name, column in values.items() if column.any() or name in own}


def _fixed(specimens: Specimens, values: dict[str, np.ndarray]) -> tuple[list[str], list[str]]:
    """Return the columns with one value in the whole table, and the others that have one value in each series."""
    if len(specimens) < 2 or not values:
        return [], []
    table = pd.DataFrame(values).dropna(axis=1, how="all")
    never = [name for name in table if np.isclose(table[name].min(), table[name].max(), atol=0)]
    # Series of one test each show nothing.
    if np.count_nonzero(specimens.sizes > 1) < 2:
        return never, []
    lows, highs = table.groupby(specimens.series).min(), table.groupby(specimens.series).max()
    fixed = [name for name in table if np.allclose(lows[name], highs[name], atol=0, equal_nan=True)]
    return never, [name for name in fixed if name not in never]
