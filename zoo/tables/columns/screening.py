"""Screen a family's converted values for doubtful units and impossible members."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.checks import NumberColumn, Violation, contradictions, impossible, suspicious
from zoo.quantities.table import INPUTS, QUANTITIES, unit_of
from zoo.quantities.units import IMPERIAL, choices
from zoo.tables.columns.column import Column, naming, option_key, quantities_of
from zoo.tables.columns.likely import Sizes
from zoo.tables.columns.values import derived
from zoo.tables.doubts import Cause, Doubt, Problems, listed, rows_named, stop_at
from zoo.tables.options import IGNORE, Options
from zoo.utils.shell import quoted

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


def _checked(frame: pd.DataFrame) -> dict[str, NumberColumn]:
    return {name: NumberColumn(frame[name].to_numpy()) for name in frame.columns}


def check_values(
    frame: pd.DataFrame, columns: Sequence[Column], sizes: Sizes, findings: Problems, options: Options
) -> None:
    """Stop at columns whose unit is in doubt, and add impossible or contradictory values to the faults."""
    quantities = quantities_of(columns)
    stop_at(_bare_forces(quantities, sizes))
    given = frame[list(quantities)]
    broken, possible = list(impossible(_checked(given))), given.copy()
    for finding in broken:
        possible.loc[frame.index[finding.rows], finding.column] = np.nan
    _check_units(possible, columns, sizes, findings, options)
    for finding in broken:
        if finding.column == "d" and finding.across and len(finding.rows) > len(frame) / 2:
            findings.remedies += _other_unit_of_depth(quantities, sizes)
        _refuse(finding, given, quantities[finding.column], "", findings)
    for finding in contradictions(_checked(possible)):
        column = quantities[finding.column]
        if options.forgiving and len(finding.rows) <= len(frame) / 3:
            findings.cautions.append(f"{column.header} {finding.cause} ({rows_named(frame.index[finding.rows])}).")
            continue
        _refuse(finding, given, column, f' (--column "{option_key(column, columns)}={IGNORE}" drops it)', findings)
        if len(finding.rows) > len(frame) / 3:
            findings.remedies.append(naming(column, IGNORE, columns))


def _other_unit_of_depth(quantities: dict[str, Column], sizes: Sizes) -> list[Options]:
    """Return the option for a depth without a unit that is likelier in another than mm, if there is one."""
    bare = [quantities[name] for name in ("h", "d") if name in quantities and not quantities[name].unit]
    return [sizes.remedy(column) for column in bare if sizes.unit(column) != "mm"][:1]


def _refuse(finding: Violation, given: pd.DataFrame, column: Column, fix: str, findings: Problems) -> None:
    for number, value in given[finding.column].iloc[finding.rows].items():
        findings.refuse([number], f"{column.header} = {value:g} {finding.cause}{fix}")


def _bare_forces(quantities: dict[str, Column], sizes: Sizes) -> Iterator[Doubt]:
    """Doubt a force without a unit beside US lengths: kips and kilonewtons are too alike for the values to tell."""
    if any(column.unit in IMPERIAL and unit_of(name) == "mm" for name, column in quantities.items()):
        for name, column in quantities.items():
            if unit_of(name) == "kN" and not column.unit and not column.written_unit:
                unit = "lbf" if sizes.unit(column) in ("lbf", "N") else "kips"
                text = (
                    f"Lengths are in US units, but {name} has no unit. Give --unit {name}={unit}, or --unit {name}=kN."
                )
                yield Doubt(Cause.UNITS, text, Options(units={name: unit}))


def _implausible(frame: pd.DataFrame) -> Iterator[Violation]:
    values = {name: frame[name].to_numpy() for name in frame.columns}
    for name, text, low, high in _RELATIONS:
        if values.keys() >= set(names(text)):
            ratio = evaluate(text, values)
            rows = np.flatnonzero((ratio < low) | ((ratio > high) & (ratio < np.inf)))
            if rows.size:
                yield Violation(name, rows, f"gives {text} = {ratio[rows[0]]:.3g}, which no real member has")


def _strange_values(frame: pd.DataFrame, quantities: dict[str, Column]) -> tuple[list[Violation], list[Violation]]:
    """Return what is strange in one column alone, and what only beside others."""
    table = frame
    for stress, force in _FORCES.items():
        if force in quantities and stress not in quantities:
            table = table.assign(**{stress: derived(frame, stress)})
    alone = list(suspicious(_checked(table)))
    # A wrong size or concrete explains a strange stress or ratio too, and so is reported first.
    unlabelled = {each.column for each in alone if each.column in quantities and not quantities[each.column].unit}
    together = [] if unlabelled - {"v"} else list(_implausible(table))
    if unlabelled:
        alone = [each for each in alone if each.column in quantities]
        together = [each for each in together if each.column in quantities]
    return alone, together


def _check_units(
    frame: pd.DataFrame, columns: Sequence[Column], sizes: Sizes, findings: Problems, options: Options
) -> None:
    quantities = quantities_of(columns)
    alone, together = _strange_values(frame, quantities)
    doubts: dict[str, Doubt] = {}
    fractions = []
    for finding, is_alone in [(each, True) for each in alone] + [(each, False) for each in together]:
        name = finding.column if finding.column in quantities else _FORCES[finding.column]
        column, rows = quantities[name], frame.index[finding.rows]
        subject = repr(column.header) if name == finding.column else f"{finding.column}, as {column.header!r} gives it,"
        few = len(rows) < (frame[name].abs() > 0).sum() / 2
        if column.unit_by_user:
            continue
        # `check` judges a frame's units itself, and says more of them.
        is_forgiven = options.forgiving and (few or options.keep_strange or _is_near_usual(finding, frame, is_alone))
        if column.unit or is_forgiven or (few and (options.keep_strange or not is_alone)):
            how = f"{column.unit}, as stated" if column.unit else unit_of(name)
            cautions = findings.row_cautions if is_alone and name in INPUTS else findings.cautions
            cautions.append(f"{subject} {finding.cause} (rows {listed(rows)}). It was read as {how}.")
        elif few:
            findings.refuse(rows, f"{subject} {finding.cause} (if it is right, confirm with --unit {name}=UNIT)")
        elif name == finding.column and "fractions" in finding.cause:
            fractions.append(name)
        elif name not in doubts:
            doubts[name] = _unit_doubt(f"{subject} {finding.cause}.", column, columns, sizes)
    stop_at([*doubts.values(), *_fractions_doubt(fractions)])


def _is_near_usual(finding: Violation, frame: pd.DataFrame, is_alone: bool) -> bool:
    """Whether strange values are too near the usual ones for any other unit to explain them."""
    if not is_alone or finding.column not in frame:
        return False
    low, high = QUANTITIES[finding.column].usual
    return bool(frame[finding.column].iloc[finding.rows].between(low / 1.5, high * 1.5).all())


def _fractions_doubt(fractions: list[str]) -> Iterator[Doubt]:
    if fractions:
        options = " ".join(f"--unit {name}=fraction" for name in fractions)
        percent = " ".join(f"--unit {name}=percent" for name in fractions)
        fix = f"If they are fractions, add {options}. If they are percentages, add {percent}."
        text = f"{', '.join(fractions)}: the values look like fractions, but percent is expected. {fix}"
        yield Doubt(Cause.UNITS, text, Options(units=dict.fromkeys(fractions, "fraction")))


def _unit_doubt(finding: str, column: Column, columns: Sequence[Column], sizes: Sizes) -> Doubt:
    name = str(column.name)
    text, remedy = f"{finding} Give its unit with --unit {name}=UNIT: {choices(name)}.", sizes.remedy(column)
    if name in ("v", "V"):
        what, other = ("force", "V") if name == "v" else ("stress", "v")
        option = f"{option_key(column, columns)}={other}"
        text += f" If it is a {what}, say so with --column {quoted(option)}."
        is_free = other not in quantities_of(columns) and not column.named_by_user
        if is_free and sizes.misfit(column, unit_of(other), other) < math.log(4):
            remedy = naming(column, other, columns)
        elif name == "V" and (depths := _other_unit_of_depth(quantities_of(columns), sizes)):
            text, remedy = f"{text} Or the sizes may not be in mm.", depths[0]
    return Doubt(Cause.UNITS, text, remedy)
