"""How one column of a file is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from zoo.quantities.table import QUANTITIES, unit_of
from zoo.quantities.units import spelt
from zoo.tables.layout.names import column_called, key_of, letter_of, split_unit
from zoo.tables.options import Options


@dataclass
class Column:
    """A column of the file.

    Attributes
    ----------
    header : as in the file.
    position : counted from 0 for the file's first column.
    name : our name for it: a quantity's, "series" or "specimen".
    unit : the unit that a quantity is converted from, if the file or the user states one.
    written_unit : what its header or a row of units says.
    later_units : the unit from each row on at which the header is given again. None means the first unit.
    own_name : its name if it keeps its own numbers, as every column does in a custom table.
    label : the unit of such a column, which is only shown.
    noted : the units that the file's notes may give such a column, if it has no label.
    in_use : whether such a column is a feature or the target, and so must be complete.
    is_category : whether it holds classes, and not measurements.
    named_by_user, unit_by_user : whether an option gave the name, and the unit.
    ambiguity : the key of `AMBIGUOUS` that its header has.
    set_aside : whether it is one of our quantities, left unread since nothing needs it.
    empty : whether no member has a cell in it.
    dropped : whether it is left out of the table.
    remark : why it has no name.
    """

    header: str
    position: int
    name: str | None = None
    unit: str | None = None
    written_unit: str | None = None
    later_units: dict[int, str | None] = field(default_factory=dict)
    own_name: str | None = None
    label: str | None = None
    noted: list[str] = field(default_factory=list)
    in_use: bool = False
    is_category: bool = False
    named_by_user: bool = False
    unit_by_user: bool = False
    ambiguity: str | None = None
    set_aside: bool = False
    empty: bool = False
    dropped: bool = False
    remark: str = "not used"

    @property
    def letter(self) -> str:
        return letter_of(self.position)

    @property
    def key(self) -> str:
        """Its name in the table that is read."""
        return self.name or self.own_name or self.header

    @property
    def is_quantity(self) -> bool:
        return self.name in QUANTITIES

    @property
    def is_read(self) -> bool:
        """Whether its numbers are used."""
        return self.is_quantity or self.in_use

    @property
    def is_as_written(self) -> bool:
        """Whether nothing was decided about it: it has its header's name and numbers, or is plainly not used."""
        if not (self.name or self.own_name):
            return self.remark in ("not used", "empty", "left out")
        is_converted = self.is_quantity and self.unit not in (None, "-", unit_of(self.key))
        return self.key in (self.header, split_unit(self.header)[0]) and not (is_converted or self.later_units)

    def describe(self) -> str:
        """Say how it was read, as in ``d (cm) -> d, converted from cm to mm``."""
        if self.own_name:
            renamed = ": kept" if self.own_name == self.header else f" -> {self.own_name}"
            return self.header + renamed + (f", in {self.label}" if self.label else "")
        if not self.name:
            return f"{self.header}: {self.remark}"
        ours, text = unit_of(self.name), f"{self.header or 'column ' + self.letter} -> {self.name}"
        if self.unit and self.unit != ours:
            text += f", converted from {self.unit} to {ours or 'a ratio'}"
        elif ours:
            text += f", {'in' if self.unit else 'taken as'} {ours}"
        if any(self.later_units.values()):
            for row, unit in self.later_units.items():
                text += f"; in {spelt(unit or self.unit or ours)} after row {row}"
        return text


def quantities_of(columns: Sequence[Column]) -> dict[str, Column]:
    """Return the columns that are read as our quantities, by name."""
    return {str(column.name): column for column in columns if column.is_quantity}


def find(key: str, columns: Sequence[Column]) -> Column:
    """Return the column that has this name in the table, or else this header in the file."""
    named = [column for column in columns if key in (column.name, column.own_name)]
    if len(named) == 1:
        return named[0]
    return columns[column_called(key, [column.header for column in columns], letters=False)]


def option_key(column: Column, columns: Sequence[Column]) -> str:
    """Return what names a column, and no other, on the left of ``--column``."""
    return key_of(column.position, [each.header for each in columns])


def naming(column: Column, name: str, columns: Sequence[Column]) -> Options:
    """Return the option that gives a column a name."""
    return Options(columns={option_key(column, columns): name})
