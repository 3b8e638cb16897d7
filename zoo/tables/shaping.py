"""Shape a table as the user asks: keep some rows, derive further columns, and give each class a column of 0 and 1."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from zoo.errors import InputError, suggest
from zoo.expressions.conditions import Condition
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import is_symbol, names
from zoo.quantities.glossary import Glossary
from zoo.quantities.levels import MOST_LEVELS, Levels, codes_of, indicators, levels_of
from zoo.quantities.member_table import MemberTable
from zoo.tables.columns.column import Column, find
from zoo.tables.columns.likely import result_score
from zoo.tables.columns.values import labels_of
from zoo.tables.doubts import Problems
from zoo.tables.files.numbers import column_numbers, is_blank
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import Options
from zoo.utils.text import counted


@dataclass
class Shaping:
    """One table's shaping, and what has come of it.

    Attributes
    ----------
    left_out : a sentence for each choice of rows.
    derived, levels, results : as in a `Glossary`.
    predicted : the name of each column of predictions, by the user's word for it.
    """

    layout: TableLayout
    columns: Sequence[Column]
    options: Options
    mark: str | None
    left_out: list[str] = field(default_factory=list)
    derived: dict[str, str] = field(default_factory=dict)
    levels: dict[str, Levels] = field(default_factory=dict)
    results: list[str] = field(default_factory=list)
    predicted: dict[str, str] = field(default_factory=dict)

    def kept_rows(self, frame: pd.DataFrame, findings: Problems) -> np.ndarray:
        """Mark the rows that meet the condition and have every prediction. The others' bad cells no longer count."""
        self._find_results(frame)
        kept = np.ones(len(frame), bool)
        if self.options.where:
            condition = Condition(self.options.where)
            met = condition.met(lambda name: self._numbers(frame, name), lambda name: self._text(frame, name))
            met = np.broadcast_to(met, len(frame))
            findings.refuse(frame.index[np.isnan(met)], f"--where cannot judge it by {', '.join(condition.names)}")
            kept = self._keep(kept, met != 0, f"do not meet {condition.text}")
            if used := [name for name in condition.names if self._is_result(name)]:
                findings.cautions.append(
                    f"The rows are chosen by the test result ({', '.join(used)}). That removes the tests that "
                    "models get wrong, so the scores say little about new members."
                )
        for key in self.options.predicted or ():
            cells = self.layout.cells[find(key, self.columns).position]
            has_one = ~np.isnan(self._numbers(frame, key))
            is_text = ~has_one & cells.notna() & ~cells.map(is_blank, na_action="ignore").eq(True)
            findings.refuse(frame.index[is_text], f"{key} is not a number")
            kept = self._keep(kept, has_one | is_text, f"have no {key}, since models are ranked on the rows they share")
        if not kept.all():
            gone = frame.index[~kept].tolist()
            self.layout.drop_members(gone)
            for row in gone:
                findings.faults.pop(row, None)
        return kept

    def with_columns(self, frame: pd.DataFrame, findings: Problems) -> pd.DataFrame:
        """Return the table with the derived columns and the levels."""
        for name, text in self.options.derive.items():
            if not is_symbol(name) or name in frame:
                why = "the table has it already" if name in frame else "a name has only letters, digits and _"
                raise InputError(f"Cannot derive {name!r}: {why}.")
            values = self._numbers(frame, name)
            sound = ~frame.index.isin(list(findings.faults))
            findings.refuse(frame.index[sound & ~np.isfinite(values)], f"{name} = {text} gives no number")
            frame, self.derived[name] = frame.assign(**{name: values}), text
        sound = ~frame.index.isin(list(findings.faults))
        for name in [column.key for column in self.columns if column.is_category]:
            levels = (self.options.levels or {}).get(name) or levels_of(frame.loc[sound, name].dropna())
            if len(levels) > MOST_LEVELS:
                raise InputError(f"{name} has {len(levels)} different values, but a category may have {MOST_LEVELS}.")
            codes = {name: codes_of(frame[name].where(sound), name, levels)}
            added = indicators(name, levels, frame.columns)
            frame = frame.assign(**{each: evaluate(text, codes).astype(float) for each, text in added.items()})
            self.levels[name] = levels
            self.derived |= added
        return frame

    def _keep(self, kept: np.ndarray, wanted: np.ndarray, why: str) -> np.ndarray:
        wanted = np.asarray(wanted)
        if not (kept & wanted).any():
            raise InputError(f"No row is left: all {why}.")
        if gone := int((kept & ~wanted).sum()):
            self.left_out.append(f"Left out {gone:,} of {counted(int(kept.sum()), 'row')}, which {why}.")
        return kept & wanted

    def _find_results(self, frame: pd.DataFrame) -> None:
        """Note the columns that may be no inputs: predictions, what a derived target measures, and what follows."""
        self.predicted = {key: find(key, self.columns).key for key in self.options.predicted or ()}
        self.results += self.predicted.values()
        name = next((each for each in self.options.derive if self._is_result(each)), "")
        while name in self.options.derive and names(self.options.derive[name]):
            # The tester chose the sizes, so their values repeat, and only the result was measured.
            name = max(
                names(self.options.derive[name]),
                key=lambda each: (result_score(each), len(np.unique(self._numbers(frame, each)))),
            )
            self.results.append(name)
        for name, text in self.options.derive.items():
            if any(map(self._is_result, names(text))):
                self.results.append(name)

    def _is_result(self, name: str) -> bool:
        target = self.options.target
        if self.options.measured_target:
            target = find(self.options.measured_target, self.columns).key
        return name in self.results or Glossary(target).is_strength(name)

    def _numbers(self, frame: pd.DataFrame, name: str) -> np.ndarray:
        if name in self.options.derive and name not in frame:
            text, order = self.options.derive[name], list(self.options.derive)
            if later := [each for each in names(text) if each in order[order.index(name) :]]:
                raise InputError(f"{name} = {text} uses {later[0]} before it is derived.")
            values = evaluate(text, {each: self._numbers(frame, each) for each in names(text)})
            return np.broadcast_to(values, len(frame)).astype(float)
        table = MemberTable(frame)
        if (name in frame and frame[name].dtype == float) or (
            self.options.has_family and name not in frame and table.has(name, exactly=True)
        ):
            return table.column(name).values
        return column_numbers(self.layout.cells[self._column(frame, name).position], self.mark)

    def _text(self, frame: pd.DataFrame, name: str) -> np.ndarray:
        """The series is as it was filled down."""
        cells = (
            frame[name] if name == "series" and name in frame else self.layout.cells[self._column(frame, name).position]
        )
        return pd.Series(labels_of(cells), dtype=object).fillna("").to_numpy()

    def _column(self, frame: pd.DataFrame, name: str) -> Column:
        try:
            return find(name, self.columns)
        except InputError:
            known = [each for each in map(str, frame.columns) if re.fullmatch(r"\w+", each)]
            raise InputError(f"There is no column {name!r}.{suggest(name, known)} Put text in quotes.") from None
