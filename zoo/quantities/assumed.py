"""The user's own assumptions, which fill what a table lacks and never replace what it has."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

import numpy as np
import pandas as pd

from zoo.errors import InputError, suggest
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members, check_table, missing_columns
from zoo.quantities.table import AMOUNT_OF, INPUTS, TARGETS

Assumptions = Mapping[str, str | float]


def checked(assume: Assumptions | None) -> dict[str, str]:
    """Return each assumption as text, after those that it rests on."""
    if assume is not None and not isinstance(assume, Mapping):
        raise InputError('assume maps names to values or expressions, such as {"fyv": 400, "h": "1.1*d"}.')
    texts = {name: " ".join(str(text).split()) for name, text in (assume or {}).items()}
    for name, text in texts.items():
        for each in (name, *names(text)):
            if each in TARGETS:
                raise InputError(f"{each} is the test result, so it cannot be used in the assumption {name} = {text}.")
            if each not in INPUTS:
                hint = suggest(str(each), INPUTS)
                raise InputError(f"Unknown input {each!r} in an assumption.{hint} The inputs are: {', '.join(INPUTS)}.")
    try:
        order = TopologicalSorter({name: names(text) for name, text in texts.items()}).static_order()
        return {name: texts[name] for name in order if name in texts}
    except CycleError as error:
        circle = " and ".join(error.args[1][1:])
        raise InputError(f"The assumptions depend on each other: {circle}. Give a number for one of them.") from None


def filled(frame: pd.DataFrame, assume: Assumptions | None) -> tuple[pd.DataFrame, list[str]]:
    """Return the table with its absent columns and blank cells filled, and a statement of each assumption used."""
    statements = []
    for name, text in checked(assume).items():
        known = MemberTable(frame).values([name]).get(name, np.full(len(frame), np.nan))
        blank = np.isnan(known) & (frame[name].isna().to_numpy() if name in frame else True)
        if not blank.any():
            continue
        if missing := missing_columns(frame, names(text)):
            raise InputError(f"Cannot assume {name} = {text}: the table is missing {', '.join(missing)}.")
        values = known.copy()
        values[blank] = evaluate(text, Members(frame[blank], names(text)).values)
        if not np.isfinite(values[blank]).all():
            raise InputError(f"The assumption {name} = {text} does not give a number for every row.")
        frame = frame.assign(**{name: values})
        try:
            check_table(frame[blank], [name, AMOUNT_OF.get(name, "d"), "h"])
        except InputError as error:
            raise InputError(f"Cannot assume {name} = {text}. {error}") from None
        statements.append(f"{name} = {text}" + ("" if blank.all() else f" in {blank.sum()} of {len(blank)} rows"))
    return frame, statements


def statement(statements: list[str] | tuple[str, ...]) -> str:
    return f"Assumed where the table has no value: {'; '.join(statements)}."
