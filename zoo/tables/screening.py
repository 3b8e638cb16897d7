"""Screen a file's converted values for doubtful units, impossible members and repeated specimens."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities import checks
from zoo.quantities.checks import Finding, contradictions, impossible, suspicious
from zoo.quantities.members import with_derived
from zoo.quantities.table import QUANTITIES, TEXT_COLUMNS, unit_of
from zoo.tables.columns import Column, unit_option
from zoo.tables.options import IGNORE
from zoo.tables.sheets import Grid
from zoo.tables.units import IMPERIAL, choices
from zoo.tables.values import Findings
from zoo.tables.workbooks import COLUMNS

SHOWN = 50
# A force in the wrong unit shows in the stress that follows from it.
_FORCES = {"v": "V", "axial_ratio": "axial_load"}

# What one column cannot show: each is doubted where its ratio to others is one that no real member has.
_RELATIONS = (
    ("v", "v/fc", 0, 0.5),
    ("v", "v/sqrt(fc)", 0.04, np.inf),
    ("v", "v/(0.8*fcu)", 0, 0.5),
    ("v", "v/sqrt(0.8*fcu)", 0.04, np.inf),
    ("a", "a/d", 0.12, 30),
    ("b", "b/d", 0.045, 40),
    ("fcu", "fcu/fc", 0.7, 2),
    ("plate_load", "plate_load/d", 0, 4),
    ("plate_support", "plate_support/d", 0, 4),
    ("fiber_length", "fiber_length/fiber_diameter", 5, 1000),
)
_ROUND = re.compile(
    r"(?i)\W*((column|section|outer|gross|overall)\W*)?(diam(eter)?|dia|radius|[ø⌀])\W*(\(.*|\[.*|_.*|d)?"
)


def listed(items: Iterable[Any]) -> str:
    items = list(items)
    return ", ".join(map(str, items[:SHOWN])) + (f" and {len(items) - SHOWN:,} more" if len(items) > SHOWN else "")


def _columns(frame: pd.DataFrame) -> dict[str, checks.Column]:
    return {name: checks.Column(frame[name].to_numpy()) for name in frame.columns}


def check_values(frame: pd.DataFrame, found: list[Column], findings: Findings) -> None:
    """Refuse columns whose unit is in doubt, and add impossible or contradictory values to the faults."""
    by_name = {str(each.name): each for each in found if each.name in QUANTITIES}
    if any(each.unit in IMPERIAL and unit_of(name) == "mm" for name, each in by_name.items()):
        # Kips and kilonewtons are too alike in size for the values to tell.
        forces = {name: each for name, each in by_name.items() if unit_of(name) == "kN"}
        if bare := [name for name, each in forces.items() if not each.unit and not each.written_unit]:
            fix = unit_option(bare, "kips")
            raise InputError(f"Lengths are in US units, but {', '.join(bare)} has no unit. Give {fix}.")
    given = frame[list(by_name)]
    broken, possible = list(impossible(_columns(given))), given.copy()
    for finding in broken:
        possible.loc[frame.index[finding.rows], finding.column] = np.nan
    _check_units(possible, by_name, findings)
    for finding in (*broken, *contradictions(_columns(possible))):
        header = by_name[finding.column].header
        fix = f' (--column "{header}={IGNORE}" drops it)' if finding.cause.startswith("contradicts") else ""
        for number, value in given[finding.column].iloc[finding.rows].items():
            findings.faults[number].append(f"{header} = {value:g} {finding.cause}{fix}")


def _implausible(frame: pd.DataFrame) -> Iterator[Finding]:
    values = {name: frame[name].to_numpy() for name in frame.columns}
    for name, text, low, high in _RELATIONS:
        if values.keys() >= set(names(text)):
            ratio = evaluate(text, values)
            if (rows := np.flatnonzero((ratio < low) | ((ratio > high) & (ratio < np.inf)))).size:
                yield Finding(name, rows, f"makes {text} {ratio[rows[0]]:.3g}, which no real member has")


def _check_units(frame: pd.DataFrame, by_name: dict[str, Column], findings: Findings) -> None:
    shown = with_derived(frame, [name for name, force in _FORCES.items() if force in by_name])
    alone = list(suspicious(_columns(shown)))
    # A wrong size or concrete explains a strange stress or ratio too, and so is reported first.
    direct = [each for each in alone if each.column in by_name and not by_name[each.column].unit]
    together = [] if {each.column for each in direct} - {"v"} else list(_implausible(shown))
    doubts: dict[str, str] = {}
    fractions = []
    for finding in [each for each in (*alone, *together) if each.column in by_name or not direct]:
        name = finding.column if finding.column in by_name else _FORCES[finding.column]
        each, rows = by_name[name], frame.index[finding.rows]
        subject = repr(each.header) if name == finding.column else f"{finding.column}, as {each.header!r} gives it,"
        few = len(rows) < (frame[name].abs() > 0).sum() / 2
        if each.unit or (few and not any(finding is other for other in alone)):
            text = f"{subject} {finding.cause} (rows {listed(rows)}). It was read as {each.unit or unit_of(name)}"
            findings.cautions += [] if each.confirmed else [text + (", as stated." if each.unit else ".")]
        elif few:
            for number in rows:
                fault = f"{subject} {finding.cause} (if it is right, confirm with --unit {name}=UNIT)"
                findings.faults[number].append(fault)
        elif name == finding.column and "fractions" in finding.cause:
            fractions.append(name)
        else:
            doubts.setdefault(name, f"{subject} {finding.cause}. {_ways_out(name, each.header)}")
    if fractions:
        fix = f"Say so with {unit_option(fractions, 'fraction')}, or confirm them with {fractions[0]}=percent."
        doubts[""] = f"{', '.join(fractions)}: the values look like fractions, but percent is expected. {fix}"
    if doubts:
        raise InputError("\n".join(doubts.values()))


def _ways_out(name: str, header: str) -> str:
    way = f"Give its unit with {unit_option([name], 'UNIT')}: {choices(name)}."
    if name in ("v", "V"):
        what, other = ("force", "V") if name == "v" else ("stress", "v")
        option = f"{header}={other}" if header.isidentifier() else f'"{header}={other}"'
        way += f" If it is a {what}, say so with --column {option} (columns= in Python)."
    return way


def repeats(frame: pd.DataFrame, unread: pd.DataFrame) -> list[str]:
    """Point out rows with the same numbers, ``unread`` strengths included, or the same specimen name in a series."""
    cautions = []
    measured = pd.concat(
        [frame[[name for name in frame.columns if name in QUANTITIES]].dropna(), unread], axis=1, join="inner"
    )
    labelled = frame[[name for name in TEXT_COLUMNS if name in frame and "specimen" in frame]].dropna()
    for what, table in (("numbers", measured), ("specimen name", labelled)):
        if (
            table.size
            and (repeated := table[pd.util.hash_pandas_object(table, index=False).duplicated(keep=False)]).size
        ):
            same = repeated.groupby(list(repeated.columns), sort=False, dropna=False).indices.values()
            groups = ["=".join(map(str, repeated.index[rows[:SHOWN]])) for rows in sorted(same, key=min)]
            cautions.append(
                f"Possible duplicate specimens, with the same {what}, were all kept: rows {listed(groups)}."
            )
    return cautions


def unseen_cells(grid: Grid, cells: pd.DataFrame, found: list[Column]) -> list[str]:
    """Name what is read although the sheet hides it or strikes it out."""
    cautions = []
    for how, places in grid.unseen.items():
        if how == COLUMNS:
            used = [each.header for at, each in enumerate(found) if each.name and at in places]
            cautions += [f"These columns are hidden in the sheet, and were read: {listed(used)}."] if used else []
        elif rows := sorted(places.intersection(cells.index)):
            cautions.append(f"The sheet has {how} rows, which were read like the rest: row {listed(rows)}.")
    return cautions


def round_sections(cells: pd.DataFrame, found: list[Column]) -> list[str]:
    """Doubt a table with a section's diameter, or with a column that calls a section circular."""
    signs = [each.header for each in found if not each.name and _ROUND.fullmatch(each.header)]
    for each, (_, column) in zip(found, cells.items(), strict=True):
        described = not each.name and re.search("(?i)shape|section|type", each.header)
        if described and column.astype(str).str.contains("(?i)circ|round|octag").any():
            signs.append(each.header)
    text = "suggests circular sections. Every model is for rectangular ones, and is wrong for any other."
    return [f"The column {header!r} {text}" for header in signs]
