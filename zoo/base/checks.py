"""What a learner checks before it fits: its settings, and whether its columns are what their names say."""

import warnings
from collections.abc import Iterable, Sequence
from inspect import signature
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, UnitWarning
from zoo.quantities.checks import impossible, suspicious
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.quantities.table import QUANTITIES
from zoo.quantities.targets import target_name

# For each annotation of a setting: the values that it allows, and their name in an error.
_ALLOWED: dict[Any, tuple[Any, str]] = {
    int: (Integral, "a whole number"),
    int | None: (Integral | None, "a whole number"),
    float: (Real, "a number"),
    float | None: (Real | None, "a number"),
    Sequence[str] | None: (Iterable | None, "a list of names"),
    Sequence[str]: (Iterable, "a list of names"),
}


def check_settings(estimator: Any) -> None:
    """Refuse a setting that is not a number or a list where the constructor declares one."""
    declared = signature(type(estimator).__init__).parameters
    for name, value in estimator.get_params(deep=False).items():
        if declared[name].annotation in _ALLOWED:
            allowed, words = _ALLOWED[declared[name].annotation]
            if not isinstance(value, allowed):
                raise InputError(f"{name} must be {words}, not {value!r}.")


def require_positive(learner: str, tests: np.ndarray) -> None:
    bad = np.flatnonzero(tests <= 0)
    if bad.size:
        raise InputError(f"{learner} needs a positive target y, but found {tests[bad[0]]:g}.")


def plainly_in_units(name: str, greatest: float) -> bool:
    """Whether a column is beyond doubt a length or a strength: no logarithm or scaler gives such large values."""
    least = QUANTITIES[name].usual[0] if name in QUANTITIES else 0
    return least >= 7 and greatest >= 2 * least


def are_physical(members: Members) -> bool:
    """Return whether every training value is possible for the quantity that its column names.

    A learner takes any columns, and a transformer keeps their names. So only a few wrong values in a column that is
    plainly in its units are an error.
    """
    if members.table.checked:
        return True
    findings = list(impossible(members.columns, None if members.table.strict else ()))
    plain = [name for name, column in members.columns.items() if plainly_in_units(name, column.extent[1])]
    few = [each for each in findings if len(each.rows) < max(5, len(members) / 4)]
    members.refuse(each for each in few if each.column in plain)
    if few and plain:
        rows = members.rows(few[0].rows)
        message = (
            f"{few[0].column} {few[0].cause} ({rows}), unless it was rescaled. The column is used as plain numbers, "
            "with no physical meaning."
        )
        warnings.warn(message, UnitWarning, stacklevel=5)
    return not findings


def doubt_names(X: Any, y: Any) -> str:
    """Say so if a user's frame has the zoo's names on numbers that do not suit the zoo's units, as kips and psi do.

    pandas drops what `read_table` noted of a custom table, so only the numbers can tell.
    """
    if not isinstance(X, pd.DataFrame) or X.attrs.get("stated") or not X.columns.is_unique or target_name(y) is None:
        return ""
    table = MemberTable(X)
    columns = {name: table.column(name) for name in X.columns if name in QUANTITIES}
    if any(len(each.rows) > len(X) / 20 for each in impossible(columns, ())) or any(
        each.extent[0] == 0 and each.extent[1] == 1 for each in columns.values()
    ):
        return ""  # rescaled, which `are_physical` judges
    for finding in suspicious(columns, across=False):
        if len(finding.rows) > len(X) / 2 and QUANTITIES[finding.column].unit in ("mm", "MPa"):
            return (
                f"{finding.column} {finding.cause}. So the table is taken as a custom table, and {target_name(y)} is "
                "predicted in whatever unit y has. To convert the table or label its units, use zoo.read_table."
            )
    return ""
