"""The likeliest reading of what a file leaves open. It is only ever offered to the user, and never applied unasked."""

import math
import re
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from zoo.quantities.table import QUANTITIES, unit_of
from zoo.quantities.units import IMPERIAL, factor, find_unit, kind_of, spelt, units_for
from zoo.tables.columns.column import Column, quantities_of
from zoo.tables.files.grid import as_list
from zoo.tables.files.numbers import decimal_mark, numbers_in
from zoo.tables.layout.headers import LABELS, fold
from zoo.tables.layout.names import split_unit
from zoo.tables.options import Options

# The rows by which a column's size is judged.
_SAMPLE = 200
_RARE_UNITS = ("ft", "daN", "kgf", "tf", "kPa", "GPa", "Pa", "kN/cm**2", "kgf/cm**2", "permille")
# A misfit is the logarithm of a factor. A rare unit, or one of the other system, must fit twice as well to win.
_HANDICAP = math.log(2)
# Values that a unit makes eight times too large or too small are not in that unit.
RULED_OUT = math.log(8)

# What the words of an unknown header suggest, once folded. The first that matches counts.
_WORDS = (
    ("a_d", r"^m/vd$|span.*(depth|ratio)|^(λ|lambda)$"),
    ("d", r"eff.*(depth|height)|(depth|height).*eff|nutzh"),
    ("fcu", r"cube"),
    ("fc", r"^concrete(grade|mpa|psi)?$|(concrete|compress|cylinder).*(strength|fc)|^fc(test|exp|mean)$"),
    ("rho_h", r"horizontal.*ratio"),
    ("rho_v", r"(stirrup|transverse|vertical|shearreinf|webreinf).*ratio"),
    ("rho_l", r"(long|tens|flexural|reinf|steel).*ratio"),
    ("h", r"(overall|total|beam|section).*(depth|height)"),
    ("b", r"^(?!.*(crack|plate|flange|bearing)).*(width|breadth)"),
    ("a", r"shear.*span"),
    ("v", r"shear.*stress"),
    ("V", r"^(?!.*(axial|crack|plate|type|level)).*(load|force|capacity|(ultimate|failure)shear)|^vfail"),
)

# What the words of a header, once folded, say for its being the test result.
_SIGNS = {
    r"^(v|p|m|f|q|t|tau)(u|max|ult|peak|r|n)?(exp|test|meas\w*)": 4,
    r"^(v|p|m|f|q|t|tau)(u|max|ult|peak)$|^v$": 3,
    r"(ultimate|failure|peak|max\w*|test)(load|force|shear|moment)|shear(strength|force)": 3,
    r"capacity|resistance|荷载|承载": 3,
    r"exp|test|measured": 1,
    r"^(ln|log)|/|ratio|pred|calc|code|type|mode|year|axial": -5,
}
SERIES_HEADERS = [
    *LABELS["series"].split(),
    *"paper paperno lab laboratory programme program group 来源 文献 作者".split(),
]


def result_score(header: str) -> int:
    """Return how much a header says for its column being the test result."""
    words = fold(split_unit(header)[0])
    return sum(worth for sign, worth in _SIGNS.items() if re.search(sign, words))


def likely_name(header: str) -> str | None:
    """Return the quantity that an unknown header's words and unit suggest."""
    stem, written = split_unit(header)
    kind = kind_of(find_unit(written))
    for name, pattern in _WORDS:
        if re.search(pattern, fold(stem)) and kind in (None, unit_of(name)):
            return name
    return None


def typical(name: str) -> float:
    low, high = QUANTITIES[name].usual
    return QUANTITIES[name].typical or math.sqrt(low * high)


class Sizes:
    """Judges units by the size of a table's numbers."""

    def __init__(self, cells: pd.DataFrame, columns: Sequence[Column], decimal: str | None) -> None:
        self._cells, self._columns, self._decimal = cells.iloc[:_SAMPLE], columns, decimal

    def of(self, column: Column) -> float:
        """Return the median size of a column's numbers as written, zeros aside, or NaN if it has no others."""
        cells = self._cells[column.position]
        mark = self._decimal or decimal_mark([cells])
        sizes = np.abs(numbers_in(as_list(cells), mark if mark == "," else "."))
        return float(np.median(sizes[sizes > 0])) if (sizes > 0).any() else math.nan

    def misfit(self, column: Column, unit: str, name: str | None = None, times: float = 1) -> float:
        """Return how far a column in ``unit`` is from what is expected, if it is the quantity ``name`` or its own."""
        name = name or str(column.name)
        size = self.of(column) * factor(name, unit) * times
        return 0.0 if math.isnan(size) else abs(math.log(size / self._expected(name)))

    def unit(self, column: Column) -> str:
        """Return the likeliest unit of a column, of all that its quantity takes."""
        is_us = self._is_us()

        def badness(unit: str) -> float:
            foreign = kind_of(unit) is not None and (unit in IMPERIAL) != is_us
            return self.misfit(column, unit) + _HANDICAP * (foreign + (unit in _RARE_UNITS))

        return min(units_for(str(column.name)), key=badness)

    def remedy(self, column: Column) -> Options:
        """Return the option that gives a column its likeliest unit, and the same to the lengths that fit it too."""
        name, unit = str(column.name), self.unit(column)
        units = {name: spelt(unit)}
        if QUANTITIES[name].is_size:
            for other_name, other in quantities_of(self._columns).items():
                bare = QUANTITIES[other_name].is_size and not other.unit and not other.written_unit
                size, usual = self.of(other), typical(other_name)
                if bare and abs(math.log(size * factor(other_name, unit) / usual)) < abs(math.log(size / usual)):
                    units[other_name] = spelt(unit)
        return Options(units=units)

    def _trusted(self, name: str) -> float:
        """Return a quantity's size in our units, if its unit is stated or it looks like ours, and else NaN."""
        column = quantities_of(self._columns).get(name)
        if column is None:
            return math.nan
        if column.unit in units_for(name):
            return self.of(column) * factor(name, str(column.unit))
        size = self.of(column)
        return size if 1 / 3.5 < size / typical(name) < 6 else math.nan

    def _expected(self, name: str) -> float:
        expected = math.nan
        if name == "h":
            expected = 1.13 * self._trusted("d")
        elif name == "d":
            expected = self._trusted("h") / 1.13
        elif name == "V":
            expected = typical("v") * self._trusted("b") * self._trusted("d") / 1000
        return typical(name) if math.isnan(expected) else expected

    def _is_us(self) -> bool:
        """Whether the table has a US unit, or concrete in what looks like psi or ksi."""
        quantities = quantities_of(self._columns)
        if any(column.unit in IMPERIAL for column in quantities.values()):
            return True
        concrete = self.of(quantities["fc"]) if "fc" in quantities and not quantities["fc"].unit else math.nan
        return 1500 < concrete < 15_000 or concrete < 10


def likely_mark(text: str, name: str, unit: str | None) -> str:
    """Return the decimal mark that makes a number such as 1,250 the likelier value of a quantity."""

    def misfit(mark: str) -> float:
        value = abs(numbers_in([text], mark)[0]) * factor(name, unit or "-")
        return abs(math.log(value / typical(name)))

    return min(".,", key=misfit)


def likely_meanings(columns: Sequence[Column], known: Collection[str]) -> dict[str, Column]:
    """Return the unknown columns whose headers suggest a quantity that is not ``known``, by that quantity."""
    found: dict[str, Column] = {}
    for column in columns:
        taken = column.name or column.own_name or column.named_by_user or column.set_aside or column.ambiguity
        name = None if taken or column.empty else likely_name(column.header)
        if name and name not in known:
            found.setdefault(name, column)
    return found
