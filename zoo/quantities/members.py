"""Take a model's inputs from a table: by name, derived where absent, and checked."""

import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from zoo.errors import AssumptionWarning, InputError, MissingColumnsError, UnitWarning
from zoo.expressions.syntax import names, number
from zoo.quantities.checks import NumberColumn, Violation, contradictions, impossible, suspicious
from zoo.quantities.derivations import Rule, alternatives
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import INPUTS, SPECIAL

# A ratio that contradicts these is warned of, even if a model reads only the ratio.
_PARTS = {"a_d": ("a", "d"), "a_h": ("a", "h")}


class Members:
    """The columns of a table that one model uses. Values are checked, unless the whole table has been.

    Parameters
    ----------
    table : DataFrame or MemberTable
    required : names that must be there or derivable.
    optional : names that are taken if they can be had without a further assumption; they may have gaps.
    physical : whether our names mean our quantities. If not, as in a custom table, only completeness is
        checked.
    defaults : values for required names that the table lacks. Nothing else is derived from them.
    rescalable : names that a transformer may have rescaled, so that an impossible value there is only warned of.
    complete : whether a gap in a required column is an error.
    """

    def __init__(
        self,
        table: pd.DataFrame | MemberTable,
        required: Iterable[str],
        optional: Iterable[str] = (),
        physical: bool = True,
        defaults: Mapping[str, float] | None = None,
        rescalable: Collection[str] = (),
        complete: bool = True,
    ) -> None:
        self.table = MemberTable.of(table)
        self.index = self.table.frame.index
        self.physical = physical and not self.table.glossary.own_kind
        self.columns: dict[str, NumberColumn] = {}
        self.rules: list[Rule] = []
        self.defaults = {name: value for name, value in (defaults or {}).items() if not self.table.has(name)}

        required = [name for name in required if name not in self.defaults]
        if missing := self.table.missing(required):
            named = [alternatives(name) if self.table.glossary.quantity(name) else name for name in missing]
            raise MissingColumnsError(f"The table is missing {', '.join(named)}.", missing)
        for name in required:
            self._take(name)
        read = list(self._given())
        for name in optional:
            if self._needs_no_new_assumption(name):
                self._take(name)

        gaps = self._gaps(read) if complete else []
        self._impossible: list[Violation] = []
        if self._needs_checking():
            # Only what the model reads must fit together.
            self._impossible += impossible(self._given(), read if self.table.strict else ())
        self.refuse([*gaps, *(each for each in self._impossible if each.column not in rescalable)])

        for name, value in self.defaults.items():
            self.columns[name] = NumberColumn(np.full(len(self), float(value)))
            self.rules.append(Rule(name, number(value), assumed=True))

    def __len__(self) -> int:
        return len(self.index)

    @property
    def values(self) -> dict[str, np.ndarray]:
        return {name: column.values for name, column in self.columns.items()}

    def matrix(self, wanted: Iterable[str]) -> np.ndarray:
        """Return the named columns side by side."""
        return np.column_stack([self.columns[name].values for name in wanted] or [np.empty((len(self), 0))])

    def also(self, wanted: Iterable[str]) -> dict[str, np.ndarray]:
        """Return those columns that the model reads, or that follow exactly from the table. Defaults do not count."""
        wanted = list(wanted)
        own = {name: self.columns[name].values for name in wanted if name in self.columns and name not in self.defaults}
        return self.table.values(wanted) | own

    def rows(self, positions: np.ndarray) -> str:
        """Name rows by their labels in the table."""
        return self.table.rows(positions)

    def warn(self) -> None:
        """Report assumed inputs, and values that look as if they were in another unit."""
        if assumed := [str(rule) for rule in self.rules if rule.assumed]:
            warnings.warn(
                f"Assumed, since the table has no value: {'; '.join(assumed)}.", AssumptionWarning, stacklevel=3
            )
        if doubts := self.doubts():
            warnings.warn(doubts, UnitWarning, stacklevel=3)

    def doubts(self) -> str:
        """Describe the values that are unlike any real member's or contradict each other; nothing if none are."""
        if not self._needs_checking():
            return ""
        found = [*self._impossible, *suspicious(self.columns, self.table.strict)]
        if self.table.strict:
            given = self._given()
            parts = [part for name in given for part in _PARTS.get(name, ()) if part in self.table.names]
            found += contradictions({part: self.table.column(part) for part in parts} | given)
        return "Check the units: " + " ".join(map(self._describe, found)) if found else ""

    def refuse(self, findings: Iterable[Violation]) -> None:
        """Raise an error that names each finding's column and rows, if there are any."""
        if findings := list(findings):
            lifted = " If you vary one column at a time on purpose, create the model with strict=False."
            hint = lifted if any(each.across for each in findings) else ""
            raise InputError("Impossible input: " + " ".join(map(self._describe, findings)) + hint)

    def _take(self, name: str) -> None:
        for rule in self.table.route(name) or ():
            for each in (*names(rule.text), rule.name):
                self.columns[each] = self.table.column(each)
            if rule not in self.rules:
                self.rules.append(rule)
        self.columns[name] = self.table.column(name)

    def _needs_no_new_assumption(self, name: str) -> bool:
        rules = self.table.route(name)
        return rules is not None and all(rule in self.rules for rule in rules if rule.assumed)

    def _given(self) -> dict[str, NumberColumn]:
        return {name: column for name, column in self.columns.items() if name in self.table.names}

    def _needs_checking(self) -> bool:
        # `checked_table` leaves the special inputs to the few formulas that read them.
        return self.physical and (not self.table.checked or any(name in self.columns for name in SPECIAL))

    def _gaps(self, read: Iterable[str]) -> list[Violation]:
        gaps = []
        for name in read:
            column = self.columns[name]
            if len(self) and not np.isfinite(column.extent).all():
                self.table.refuse_text(name)
                gaps.append(
                    Violation(name, np.flatnonzero(~np.isfinite(column.values)), "is missing (NaN) or infinite")
                )
        return gaps

    def _describe(self, finding: Violation) -> str:
        first = self.columns[finding.column].values[finding.rows[0]]
        return f"{finding.column} {finding.cause} ({self.rows(finding.rows)}; found {first:g})."


def check_table(table: pd.DataFrame | MemberTable, wanted: Iterable[str]) -> Members:
    """Refuse impossible values in those columns that a table has, gaps aside, whichever a model will read."""
    table = MemberTable.of(table)
    members = Members(table, (), [name for name in wanted if name in table.names])
    if members.physical:
        members.refuse(replace(finding, across=False) for finding in impossible(members.columns))
    return members


def checked_table(frame: pd.DataFrame, glossary: Glossary = OURS) -> tuple[MemberTable, str]:
    """Check a table's inputs and derive all that follows from them, once for all the models that will read it.

    Returns the table without its test results, and any doubts about its units.
    """
    results = [name for name in frame.columns if glossary.is_strength(name)]
    table = MemberTable(frame.drop(columns=results), glossary=glossary)
    doubts = check_table(table, [name for name in INPUTS if name not in SPECIAL]).doubts()
    table.values(glossary.quantities)
    table.checked = True
    return table, doubts


def missing_columns(table: pd.DataFrame | MemberTable, required: Iterable[str], exactly: bool = False) -> list[str]:
    """Return the required names that the table neither has nor can derive, or, unless ``exactly``, assume."""
    return MemberTable.of(table).missing(required, exactly)


def with_derived(frame: pd.DataFrame, wanted: Iterable[str], glossary: Glossary = OURS) -> pd.DataFrame:
    """Return the table with those ``wanted`` columns added that follow exactly from it."""
    absent = [name for name in wanted if name not in frame.columns]
    values = Members(MemberTable(frame, glossary=glossary), (), absent).values
    return frame.assign(**{name: np.array(values[name]) for name in absent if name in values})
