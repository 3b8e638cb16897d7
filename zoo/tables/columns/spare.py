"""The columns that nobody asked for by name: a custom table's others, and the quantities that few formulas need.

They get every check. One that fails is left out, and refuses the file only if a learner would take it by default.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.quantities.table import AMOUNT_OF, SPECIAL, unit_of
from zoo.tables.columns.column import Column, quantities_of
from zoo.tables.columns.roles import assign
from zoo.tables.columns.screening import check_values
from zoo.tables.columns.shape import Shape, follow_later_headers
from zoo.tables.columns.values import (
    as_written,
    convert,
    fill_blanks,
    numbers_unless_text,
    with_plain_types,
)
from zoo.tables.doubts import Faults, Problems, UnsettledError, fault_lines, listed, stop_at
from zoo.tables.files.numbers import decimal_mark
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import Options


def with_own_columns(
    frame: pd.DataFrame,
    layout: TableLayout,
    columns: list[Column],
    mark: str | None,
    takes_all: bool,
    findings: Problems,
) -> tuple[pd.DataFrame, dict[int, Problems]]:
    """Return the table with its spare custom columns as numbers or as text, and what is wrong with each by position.

    With ``takes_all``, one with a number in every row that is kept comes into use, and its problems are the table's.
    """
    kept = ~frame.index.isin(list(findings.faults))
    trials, values = {}, {}
    for column in [column for column in columns if column.own_name and not column.in_use]:
        cells, trial = layout.cells[column.position], Problems()
        if numbers := numbers_unless_text(column, cells[kept], mark, trial):
            values[column.key] = np.full(len(frame), np.nan)
            values[column.key][kept], blank = numbers
            unsaved = cells.index[kept].isin(layout.unsaved.get(column.position, []))
            column.in_use = takes_all and not (blank & ~unsaved).any()
        else:
            values[column.key] = with_plain_types(cells)
        if column.in_use:
            findings.add(trial)
        elif column.position in layout.numeric:
            trials[column.position] = trial
    return frame.assign(**values), trials


def without_doubtful(
    frame: pd.DataFrame, columns: list[Column], trials: dict[int, Problems], shape: Shape, cautions: list[str]
) -> pd.DataFrame:
    """Leave out those spare columns of numbers that fail a check, lest they be used later."""
    for position, trial in trials.items():
        column = columns[position]
        doubts = [doubt.text for doubt in (*trial.doubts, *shape.doubts([column]))]
        if reasons := [*doubts, *fault_lines(trial.faults)]:
            cautions.append(f"{column.key} is not in use, and was left out: {reasons[0]}")
            frame = frame.drop(columns=column.key)
            column.own_name, column.remark = None, "left out"
    return frame


@dataclass(frozen=True)
class SetAside:
    """The quantities that were left ``unread`` when the others were assigned with these ``options``."""

    layout: TableLayout
    options: Options
    unread: Collection[str] = ()

    def with_special(
        self, frame: pd.DataFrame, columns: list[Column], mark: str | None, cautions: list[str]
    ) -> pd.DataFrame:
        """Return the table with those that few formulas need, NaN where they are bad."""
        headers = self.layout.headers
        for name in [name for name in SPECIAL if name in self.unread]:
            if not any(read_header(text).name == name for text in headers):
                continue
            try:
                column, values, faults = self._read(name, columns, mark)
            except (UnsettledError, InputError) as error:
                cautions.append(f"{name} was not read, so the formulas that need it cannot run: {error}")
                if name in headers:
                    typed = as_written(self.layout.cells[headers.index(name)], mark)
                    frame = frame.assign(**{f"{name} (as written)": typed})
                continue
            if column is not None:
                columns[column.position] = column
                frame = frame.assign(**{name: values.mask(values.index.isin(list(faults)))})
            if faults:
                first = "; ".join(next(iter(faults.values())))
                cautions.append(
                    f"{name} is left blank in rows {listed(faults)}, so the formulas that need it cannot run: {first}."
                )
        return frame

    def _read(self, name: str, others: list[Column], mark: str | None) -> tuple[Column | None, pd.Series, Faults]:
        """Read the file again for this quantity and the amount of steel that it belongs to."""
        layout, cells = self.layout, self.layout.cells
        columns = assign(layout, self.options, [other for other in self.unread if other != name], [])
        column = quantities_of(columns).get(name)
        if column is None:
            return None, pd.Series(), {}
        wanted = [each for each in columns if each.name in (name, AMOUNT_OF.get(name, name))]
        findings = Problems()
        follow_later_headers([column], layout)
        table, blanks = convert(cells, wanted, mark or decimal_mark([cells[column.position]]), findings)
        fill_blanks(table, blanks, wanted, ())
        neighbours = {each.unit for other, each in quantities_of(others).items() if unit_of(other) == unit_of(name)}
        if not column.unit and (foreign := neighbours - {None, unit_of(name)}):
            raise InputError(
                f"it has no unit, while other columns are in {min(map(str, foreign))}. Give --unit {name}=UNIT."
            )
        shape = Shape(
            layout, [column if each.position == column.position else each for each in others], self.options.decimal
        )
        stop_at([*findings.doubts, *shape.doubts([column])])
        alone = [each if each in wanted else Column(each.header, each.position) for each in columns]
        check_values(table, alone, shape.sizes, findings, Options())
        faults = {row: [text for text in texts if column.header in text] for row, texts in findings.faults.items()}
        return column, table[name], {row: texts for row, texts in faults.items() if texts}
