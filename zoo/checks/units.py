"""Values that no real member has in the zoo's units, such as a ratio as a fraction or a yield strength in ksi."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from zoo.checks.finding import Finding
from zoo.checks.specimens import WHOLE_TABLE, Specimens
from zoo.quantities.checks import NumberColumn, contradictions, suspicious
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import QUANTITIES

# By the zoo's unit: what values that are too small may be, and what those that are too large may be.
_CAUSES = {
    "%": ("in fractions, not percent", "in ‰, not percent"),
    "MPa": ("in ksi, not MPa", "in psi or kgf/cm², not MPa"),
    "mm": ("in inches, cm or m, not mm", "ten or more times too large"),
    "": ("on another scale", "in percent, or on another scale"),
}


@dataclass(frozen=True)
class OddValues:
    """The rows in which a column is unlike any real member's, with what is seen and what it may be."""

    columns: tuple[str, ...]
    marked: np.ndarray
    sign: str
    cause: str


def odd_values(specimens: Specimens) -> list[OddValues]:
    """Return the inputs beyond their usual bounds, and the columns that contradict those they follow from."""
    found, glossary = [], specimens.data.glossary
    columns = {name: NumberColumn(specimens.values(name)) for name in specimens.inputs if glossary.quantity(name)}
    for each in suspicious(columns, across=False):
        quantity = QUANTITIES[each.column]
        least, most = quantity.usual
        too_small, too_large = _CAUSES[quantity.unit]
        is_small = columns[each.column].values[each.rows[0]] < least
        sign = f"{each.column} is {f'below {least:g}' if is_small else f'above {most:g}'} {quantity.unit}".strip()
        cause = too_small if is_small else too_large
        found.append(OddValues((each.column,), _mask(specimens, each.rows), sign, cause))
    if {"h", "d"} <= columns.keys():
        marked = columns["h"].values > 2 * columns["d"].values
        found.append(OddValues(("h", "d"), marked, "h is more than twice d", "in different units"))
    table = MemberTable(specimens.data.measured)
    for each in contradictions({name: table.column(name) for name in glossary.quantities if name in table.names}):
        cause = "out of date"
        found.append(OddValues((each.column,), _mask(specimens, each.rows), f"{each.column} {each.cause}", cause))
    return found


def in_words(odd: Iterable[OddValues]) -> str:
    """Say the causes, each once: "fy and fyv are in ksi, not MPa"."""
    columns: dict[str, list[str]] = {}
    for each in odd:
        columns.setdefault(each.cause, []).extend(each.columns)
    clauses = []
    for cause, (*first, last) in columns.items():
        clauses.append(f"{', '.join(first)} and {last} are {cause}" if first else f"{last} is {cause}")
    return ", and ".join(clauses)


def _mask(specimens: Specimens, positions: np.ndarray) -> np.ndarray:
    marked = np.zeros(len(specimens), bool)
    marked[positions] = True
    return marked


def unit_findings(specimens: Specimens, odd: OddValues, asked: np.ndarray) -> Iterator[Finding]:
    """Ask about odd values, series by series, except in the rows where another finding has ``asked`` already."""
    marked = odd.marked & ~asked
    groups = specimens.by_series(marked)
    text = f"{odd.sign}; perhaps {in_words([odd])}"
    if len(groups) > max(1, len(specimens.sizes) / 2):
        name = WHOLE_TABLE if marked.all() else f"{len(groups):,} series"
        yield Finding("unit", f"{name}: {text}", specimens.rows(marked), odd.columns)
        return
    for positions in groups.values():
        slip = ", or a decimal point is misplaced" if len(positions) == 1 else ""
        yield Finding("unit", f"{specimens.name_of(positions)}: {text}{slip}", specimens.rows(positions), odd.columns)
