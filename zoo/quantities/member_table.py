"""A table of members whose columns are each turned into numbers, or derived, only once."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.checks import NumberColumn
from zoo.quantities.derivations import Rule
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.levels import codes_of
from zoo.quantities.table import AMOUNT_OF

_SHOWN_ROWS = 5


class MemberTable:
    """A DataFrame as the models read it.

    Parameters
    ----------
    frame : DataFrame
    strict : False for shuffled or swept rows, whose columns need not fit together: d may then exceed h.
    checked : whether its values were checked where the table entered, so that no model checks them again.
    glossary : what its names mean, and so what can be derived.
    """

    def __init__(
        self, frame: pd.DataFrame, strict: bool = True, checked: bool = False, glossary: Glossary = OURS
    ) -> None:
        self.frame = frame
        self.strict = strict
        self.checked = checked
        self.glossary = glossary
        self.names = frozenset(frame.columns.tolist())
        self._columns: dict[str, NumberColumn] = {}

    @classmethod
    def of(cls, table: "pd.DataFrame | MemberTable", strict: bool = True) -> "MemberTable":
        """Wrap a DataFrame, or hand on a table with all that is known of it."""
        if isinstance(table, pd.DataFrame):
            return cls(table, strict)
        if table.strict and not strict:
            table = copy.copy(table)
            table.strict = False
        return table

    def read_as(self, glossary: Glossary) -> "MemberTable":
        """Return the table as a model reads it: by its names if it has no family, and by its codes for classes."""
        its = self.glossary if self.glossary.own_kind or not glossary.own_kind else glossary
        if glossary.levels:
            its = replace(its, levels=glossary.levels)
        return self if its is self.glossary else MemberTable(self.frame, self.strict, glossary=its)

    def like(self, frame: pd.DataFrame) -> "MemberTable":
        """Return other rows or columns of the same origin."""
        return MemberTable(frame, self.strict, self.checked, self.glossary)

    def __len__(self) -> int:
        return len(self.frame)

    def route(self, name: str) -> tuple[Rule, ...] | None:
        """Return the rules that give a column, in order: none if the table has it, and None if it cannot be had."""
        return () if name in self.names else self.glossary.route(name, self.names, self._needless)

    def has(self, name: str, exactly: bool = False) -> bool:
        """Whether a column is there or can be derived, or, unless ``exactly``, assumed."""
        rules = self.route(name)
        if rules is None:
            return False
        return not (exactly and any(rule.assumed for rule in rules))

    def missing(self, wanted: Iterable[str], exactly: bool = False) -> list[str]:
        return [name for name in wanted if not self.has(name, exactly)]

    def column(self, name: str) -> NumberColumn:
        """Return a column that it `has`. A cell that holds no number is NaN."""
        if name in self.names and name not in self._columns:
            self._columns[name] = NumberColumn(self._numbers(name))
        for rule in self.route(name) or ():
            if rule.name not in self._columns:
                sources = {source: self.column(source).values for source in names(rule.text)}
                self._columns[rule.name] = NumberColumn(np.broadcast_to(evaluate(rule.text, sources), len(self)))
        return self._columns[name]

    def values(self, wanted: Iterable[str]) -> dict[str, np.ndarray]:
        """Return those columns that it has or that follow exactly from it, unchecked."""
        return {name: self.column(name).values for name in wanted if self.has(name, exactly=True)}

    def refuse_text(self, name: str) -> None:
        """Raise an error if one of the table's own columns has a cell that is neither a number nor blank."""
        column = self.column(name)
        if not np.isnan(column.extent[0]):
            return
        cells = self.frame[name]
        text = np.flatnonzero(np.isnan(column.values) & cells.notna().to_numpy())
        if text.size:
            raise InputError(f"{name} is not a number in {self.rows(text)}: {str(cells.iloc[text[0]])[:40]!r}.")

    def rows(self, positions: np.ndarray) -> str:
        """Name rows by their labels in the table."""
        labels = ", ".join(str(label) for label in self.frame.index[positions[:_SHOWN_ROWS]])
        more = f" and {len(positions) - _SHOWN_ROWS:,} more" if len(positions) > _SHOWN_ROWS else ""
        return f"{'rows' if len(positions) > 1 else 'row'} {labels}{more}"

    def take(self, rows: np.ndarray) -> "MemberTable":
        """Return the rows that a mask marks, with what has been derived for them."""
        part = self.like(self.frame[rows])
        part._columns = {name: NumberColumn(column.values[rows]) for name, column in self._columns.items()}
        return part

    def only(self, wanted: Iterable[str]) -> "MemberTable":
        """Return those of its own columns that are wanted, with what has been derived from them alone."""
        part = self.like(self.frame[[name for name in wanted if name in self.names]])
        part._columns = {name: column for name, column in self._columns.items() if part.route(name) == self.route(name)}
        return part

    def _numbers(self, name: str) -> np.ndarray:
        cells = self.frame[name]
        if isinstance(cells, pd.DataFrame):
            raise InputError(f"The table has {cells.shape[1]} columns named {name}. Keep only one.")
        if levels := (self.glossary.levels or {}).get(name):
            return codes_of(cells, name, levels)
        if cells.dtype.kind not in "fiub":
            cells = pd.to_numeric(cells.astype(object), errors="coerce")
        if isinstance(cells.dtype, np.dtype):
            return cells.to_numpy(float)
        return cells.to_numpy(float, na_value=np.nan)

    @cached_property
    def _needless(self) -> tuple[str, ...]:
        """The absent properties of a steel that no member has, such as fyv where rho_v is always 0."""
        absent = [name for name, amount in AMOUNT_OF.items() if name not in self.names and amount in self.names]
        return tuple(name for name in absent if _all_zero(self.frame[AMOUNT_OF[name]].to_numpy()))


def _all_zero(values: np.ndarray) -> bool:
    # A look at the first rows nearly always saves a sweep of the column.
    return values.dtype.kind in "fiu" and not values[:100].any() and not values.any()


def as_frame(table: Any) -> pd.DataFrame | None:
    """Return a table, one member (a mapping or a Series) or a mapping of columns as a DataFrame; else None."""
    if isinstance(table, MemberTable):
        return table.frame
    if isinstance(table, pd.DataFrame):
        return table
    if isinstance(table, pd.Series) and all(isinstance(label, str) for label in table.index):
        return pd.DataFrame([table.to_dict()], index=[0 if table.name is None else table.name])
    if isinstance(table, Mapping):
        return pd.DataFrame([table] if all(np.ndim(value) == 0 for value in table.values()) else table)
    return None


def as_table(X: Any, columns: Sequence[str] | None = None, strict: bool = True) -> MemberTable:
    """Return whatever a user gave a model as a table, refusing a bare array unless ``columns`` names its columns."""
    if isinstance(X, MemberTable):
        return MemberTable.of(X, strict)
    frame = as_frame(X)
    if frame is not None and (columns is None or any(isinstance(name, str) for name in frame.columns)):
        return MemberTable(frame, strict, glossary=Glossary.of(frame))
    if columns is None:
        raise InputError(
            "This model takes its inputs by name, in physical units, but a bare array has no column names. Pass a "
            "DataFrame, or name the array's columns with columns=[...]. Do not put a scaler before this model: scaled "
            "inputs give wrong strengths that may look plausible."
        )
    array = np.asarray(X)
    if array.ndim != 2 or array.shape[1] != len(columns):
        raise InputError(f"columns= names {len(columns)} columns, but the array has the shape {array.shape}.")
    return MemberTable(pd.DataFrame(array, columns=list(columns)), strict)
