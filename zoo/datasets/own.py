"""Data sets with columns of the user's own: all those of a custom table, or a few beside a family's."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from zoo.datasets.dataset import Dataset
from zoo.datasets.features import HAS_GAPS, default_features, doubt_of, giveaways
from zoo.errors import DataWarning, InputError, Remark, suggest
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members, with_derived


def require_column(frame: pd.DataFrame, column: str, table: str) -> str:
    if column not in frame.columns:
        there = list(map(str, frame.columns))
        raise InputError(f"{table} has no column {column!r}.{suggest(column, there)} It has: {', '.join(there)}.")
    return column


def of_no_family(frame: pd.DataFrame, glossary: Glossary, name: str, credit: str, skip_bad_rows: bool) -> Dataset:
    """Check a table's target, and return it as a data set that has no features yet."""
    target = str(glossary.own_target)
    members = Members(MemberTable(frame, glossary=glossary), [target])
    tests, notes = members.values[target], []
    if (bad := np.flatnonzero(tests <= 0)).size:
        fault = f"{target} is not positive in {members.rows(bad)} of {name}"
        if not skip_bad_rows or len(bad) == len(frame):
            raise InputError(f"The target must be positive, but {fault}. Correct it, or use --skip-bad-rows.")
        frame, notes = frame[tests > 0], [f"Skipped {len(bad)} bad row(s): {fault}."]
    data = Dataset(name, glossary.marked(frame), None, target, credit, tuple(notes), glossary=glossary)
    return data.with_tidy_series()


def with_own_inputs(data: Dataset, features: Sequence[str], also: Sequence[str]) -> Dataset:
    """Record the own columns among the learners' ``features`` and those that a formula ``also`` reads.

    Without features, or with "all" among them, a custom table gets its default ones.
    """
    named = [data.name_of(key) for key in features if key != "all" or "all" in data.frame]
    takes_all = not features or len(named) < len(features)
    named = data.glossary.as_inputs([*named, *(data.glossary.levels or {})])
    if data.glossary.own_kind and takes_all:
        data = data if data.own_inputs else _with_default_features(data, [*named, *also])
        named = [*data.own_inputs, *named]
    asked = [name for name in dict.fromkeys([*named, *also]) if name in data.frame]
    own = [name for name in asked if not data.glossary.quantity(name) and not data.glossary.holds_result(name)]
    return _with_doubts(with_numbers(data, own), named)


def with_numbers(data: Dataset, own: Sequence[str]) -> Dataset:
    """Return the data with these own columns in use. Each must have a number in every row."""
    if not own:
        return data
    numbers = Members(data.table, own).values
    frame = data.frame.assign(**{name: numbers[name] for name in own}).copy()  # which joins pandas' many blocks
    return replace(data, frame=frame, own_inputs=tuple(own))


def _with_default_features(data: Dataset, asked: Sequence[str]) -> Dataset:
    taken, left = default_features(data.frame, data.glossary)
    leaks = _leaks(data, taken, taken)
    left |= dict.fromkeys(leaks, "calculated from the result")
    taken = [name for name in taken if name not in leaks] + [name for name in left if name in asked]
    taken = [name for name in taken if not data.glossary.holds_result(name)]
    if not taken:
        raise InputError(f"{data.name} has no complete numeric column to learn from. {_left_out(left)}")
    left = {name: why for name, why in left.items() if name not in taken}
    choice = f"Features taken: {', '.join(taken)}. {_left_out(left)}To choose other input columns, use --features."
    doubts = {name: doubt_of(name, data.table.frame[name].astype(float)) for name in taken if name not in asked}
    rest = ",".join(name for name in taken if not doubts.get(name))
    notes = [f"{doubt}. To leave it out, add --features {rest}" for doubt in doubts.values() if doubt]
    notes += [
        f"The column {name} seems to be calculated from the test result {data.target}: {sign}. It is not used as an "
        f"input, unless you add --features all,{name}"
        for name, sign in leaks.items()
        if name not in taken
    ]
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=2)
    if not any(why.startswith(HAS_GAPS) for why in left.values()):
        choice = Remark(choice)
    said = (*data.notes, *map(Remark, notes))
    return replace(data, own_inputs=tuple(taken), feature_choice=choice, leaks=leaks, notes=said)


def _leaks(data: Dataset, features: Sequence[str], suspects: Sequence[str]) -> dict[str, str]:
    frame = with_derived(data.frame, features, data.glossary)
    usable = [name for name in dict.fromkeys(features) if name in frame and not data.glossary.holds_result(name)]
    X = frame[usable].apply(pd.to_numeric, errors="coerce").astype(float).dropna(axis=1)
    return giveaways(X, data.y, suspects)


def _left_out(reasons: dict[str, str]) -> str:
    return f"Left out: {', '.join(f'{name} ({why})' for name, why in reasons.items())}. " if reasons else ""


def _with_doubts(data: Dataset, features: Sequence[str]) -> Dataset:
    """Warn of each own column that seems to give the target away, and add that to the data's cautions."""
    suspects = [name for name in features if name in data.own_inputs]
    if not suspects:
        return data
    found = _leaks(data, features, suspects)
    rest = ",".join(name for name in dict.fromkeys(features) if name not in found)
    doubts = [
        f"The feature {name} seems to be calculated from the test result {data.target}: {sign}. If so, the learners "
        f"are given the answer, and their scores mean nothing. Leave it out with --features {rest}"
        for name, sign in found.items()
    ]
    for doubt in doubts:
        if doubt not in data.notes:
            warnings.warn(doubt, DataWarning, stacklevel=2)
    return replace(
        data, notes=tuple(dict.fromkeys([*map(Remark, doubts), *data.notes])), leaks={**(data.leaks or {}), **found}
    )
