"""A file as it was understood."""

from dataclasses import dataclass

import pandas as pd

from zoo.errors import InputError
from zoo.quantities.glossary import Glossary
from zoo.quantities.units import find_unit
from zoo.tables.columns.column import Column, find
from zoo.tables.columns.values import as_written
from zoo.tables.doubts import Faults
from zoo.tables.files.grid import TEXT
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.names import former_name, split_unit
from zoo.tables.layout.table import TableLayout
from zoo.tables.shaping import Shaping


@dataclass
class Reading:
    """A file as it was understood. Every table here is indexed by the file's own row numbers.

    Attributes
    ----------
    frame : DataFrame
        The good rows, in our names and units.
    measured : DataFrame
        The same without what was assumed.
    account : list of str
        Lines that say how each column was read, and what was passed over.
    cautions : list of str
    skipped : dict
        What is wrong with each row that was left out, by its number.
    assumed : list of str
        The assumptions that filled the table.
    columns : list of Column
        Every column of the file in order, with its header, position, letter, name and unit.
    target : str or None
        The target's name in ``frame``, for a custom table.
    sheet : str or None
    layout : TableLayout
    decimal : str or None
        The decimal mark that the numbers were read with, if any has one.
    row_cautions : list of str
        Those of ``cautions`` that name skipped rows, repeats or strange values, of which `check` has more to say.
    shaping : Shaping
    infers_series : bool
        Whether the user asked for series to be inferred, which takes the learners' inputs and so comes later.
    labels : Index or None
        A DataFrame's own labels. They then stand for the row numbers, except in ``layout``.
    """

    frame: pd.DataFrame
    measured: pd.DataFrame
    account: list[str]
    cautions: list[str]
    skipped: Faults
    assumed: list[str]
    columns: list[Column]
    target: str | None
    sheet: str | None
    layout: TableLayout
    decimal: str | None
    row_cautions: list[str]
    shaping: Shaping
    infers_series: bool
    labels: pd.Index | None = None

    @property
    def cells(self) -> pd.DataFrame:
        """Every member's cells as they were typed, skipped rows too, under their columns' positions."""
        return self.layout.cells

    @property
    def units(self) -> dict[str, str]:
        """The unit labels of the user's own columns, by name."""
        options = self.shaping.options
        given = {name: unit for name, unit in options.units.items() if name in options.derive}
        return {column.own_name: column.label for column in self.columns if column.own_name and column.label} | given

    @property
    def guesses(self) -> list[str]:
        """The cautions that are about how the table was understood, and not about some of its rows."""
        return [caution for caution in self.cautions if caution not in self.row_cautions]

    @property
    def glossary(self) -> Glossary:
        """What the names in ``frame`` mean."""
        shaped = self.shaping
        noted = {each.key: each.noted for each in self.columns if each.noted}
        former = {
            former_name(each.header): each.key for each in self.columns if each.own_name and not each.key.isascii()
        }
        return Glossary(self.target, self.units, noted, former, shaped.derived, shaped.levels, tuple(shaped.results))

    def column(self, key: str) -> Column:
        """Return the file's column that has this name or header."""
        return find(key, self.columns)

    def resolve(self, key: str) -> str:
        """Return the name in ``frame`` of the column with this name or header."""
        if key in self.shaping.derived:
            return key
        column = self.column(key)
        if column.key not in self.frame:
            raise InputError(f"The column {key!r} was not read ({column.remark}).")
        return column.key

    @property
    def written_columns(self) -> list[Column]:
        """The columns of `original`, in its order."""
        return [column for column in self.columns if column.header or not column.empty]

    def original(self) -> pd.DataFrame:
        """Return every member's row as it was typed, under the file's headers, to be written back beside results.

        Two things change: numbers that were read with a decimal comma get a point, as the results have, and those
        under a second header get its unit.
        """
        table = {}
        for column in self.written_columns:
            cells = self.cells[column.position]
            has_commas = self.decimal in (",", "both") and cells.dtype == TEXT and (column.is_read or column.set_aside)
            if has_commas:
                cells = as_written(cells, self.decimal)
            table[column.position] = self._with_later_units(column, cells)
        headers = [self._header_with_unit(column) for column in self.written_columns]
        typed = pd.DataFrame(table, copy=False).set_axis(headers, axis=1)
        return typed if self.labels is None else typed.set_axis(self.labels[typed.index])

    def _with_later_units(self, column: Column, cells: pd.Series) -> pd.Series:
        at, written = column.position, cells
        for again in self.layout.later_headers:
            unit = again.unit(at)
            below = (cells.index > again.row) & cells.notna()
            if unit and find_unit(unit) != find_unit(column.written_unit or column.label):
                written = written.astype(object).mask(below, cells.astype(str) + f" {unit}")
            elif written is not cells:
                written = written.mask(below, cells.astype(object))
        return written

    def _header_with_unit(self, column: Column) -> str:
        unit = (self.layout.units[column.position] or "").strip("()[] ")
        in_header = read_header(column.header).unit or split_unit(column.header)[1]
        if not unit:
            return column.header
        if in_header and find_unit(unit) in (find_unit(in_header), "-"):
            return column.header
        return f"{column.header} ({unit})"
