"""A user's own formula, from a file or a flag. It suits a family's table and a custom one alike.

Until it meets a table, its names are the zoo's quantities if they all can be, and else the columns of a custom table.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from zoo.errors import InputError, suggest
from zoo.expressions.syntax import free_symbol, names
from zoo.formulas.record import Formula, parse_steps, parse_unchecked
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.ranges import Range
from zoo.quantities.table import TARGETS
from zoo.quantities.units import find_unit
from zoo.utils.text import one_line
from zoo.utils.toml import FORMAT_KEYS, NUMBER_TABLE, TEXT, TEXT_TABLE, ValueType, check_keys, read_toml

VERSION = 1
_LIMITS = ValueType("a table of limits, such as { d = [100, 1000] }", dict, (list,))
_STARTS = replace(NUMBER_TABLE, words="a table of starting values, such as { c1 = 0.2 }, with any limits in bounds")
_KEYS = FORMAT_KEYS | {
    **dict.fromkeys(("name", "steps", "source", "kind"), TEXT),
    "coefficients": _STARTS,
    "bounds": _LIMITS,
    "range": _LIMITS,
    "units": TEXT_TABLE,
}
# Stands for the name of a last step that has none, while the steps are first read.
_NO_NAME = "unnamed_result"
_TAKEN_AS_STRESS = (
    "Its last step has no name, so it is taken to give the stress v in MPa. If it gives a force in kN, start that "
    "step with V =."
)


def is_formula_file(name: str) -> bool:
    return name.lower().endswith(".toml")


def read_formula(path: Path) -> Formula:
    """Read a formula file. docs/studies.md describes its keys."""
    _, given = read_toml(path, "formula", VERSION)
    if "steps" not in given:
        raise InputError(f'{path} is not a formula: it has no line such as steps = "c1*sqrt(fc)/a_d".')
    check_keys(given, _KEYS, str(path))
    try:
        formula = own_formula(
            given["steps"],
            given.get("coefficients", {}),
            one_line(given.get("name", "")) or path.stem,
            given.get("units"),
        )
        known = [*formula.inputs, *(step.name for step in formula.steps), *formula.glossary.inputs]
        bounds = _limits(given.get("bounds", {}), "bounds", formula.coefficients)
        for name, (low, high) in bounds.items():
            if not low <= formula.coefficients[name] <= high:
                raise InputError(f"{name} starts at {formula.coefficients[name]:g}, outside its bounds.")
        described = {key: one_line(given[key]) for key in ("source", "kind") if given.get(key)}
        return replace(formula, bounds=bounds, range=_limits(given.get("range", {}), "range", known), **described)  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _limits(given: Mapping[str, list[Any]], key: str, known: Collection[str]) -> Range:
    for name, pair in given.items():
        if name not in known:
            raise InputError(f"{key} has {name!r}, which it cannot limit in this formula.{suggest(name, known)}")
        if len(pair) != 2 or any(type(each) not in (int, float) for each in pair) or not pair[0] < pair[1]:
            raise InputError(f"{key} of {name} must be [least, greatest], such as [0, {math.inf}], not {pair}.")
    return {name: (float(low), float(high)) for name, (low, high) in given.items()}


def own_formula(
    text: str, coefficients: Mapping[str, float], name: str, units: Mapping[str, str] | None = None
) -> Formula:
    """Return a formula that has met no table yet."""
    steps, units = parse_steps(text, _NO_NAME), dict(units or {})
    used = [each for step in steps for each in (*names(step.text), step.name)]
    for unused in [each for each in coefficients if each not in used]:
        raise InputError(f"The coefficient {unused} is not in the formula.{suggest(unused, used)}")
    result, others = steps[-1].name, [each for each in units if each not in used]
    if result == _NO_NAME and others:
        result = others.pop(0)  # its unit is given under the target's name
    if others:
        raise InputError(f"units has {others[0]!r}, which is not in the formula.{suggest(others[0], used)}")
    formula = replace(parse_unchecked(text, coefficients, name, result), units=units)
    formula = replace(formula, adapts=True, unnamed=result == _NO_NAME)
    is_ours = (
        all(each in OURS.inputs for each in formula.inputs)
        and result in (*TARGETS, _NO_NAME)
        and not any(map(OURS.quantity, coefficients))
        and not _foreign_units(formula)
    )
    if not is_ours:
        return replace(_ending_in(formula, free_symbol("strength", used)), own_kind=True, physical=False)
    return replace(_ending_in(formula, "v"), notes=(_TAKEN_AS_STRESS,) * formula.unnamed)


def _ending_in(formula: Formula, target: str) -> Formula:
    if not formula.unnamed:
        return formula
    return replace(formula, steps=(*formula.steps[:-1], replace(formula.steps[-1], name=target)))


def _foreign_units(formula: Formula) -> list[str]:
    """Return those of the zoo's quantities that the formula takes in another unit than the zoo's."""
    stated = {name: unit for name, unit in formula.units.items() if OURS.quantity(name)}
    return [name for name, unit in stated.items() if find_unit(unit or "-") != find_unit(OURS.unit(name) or "-")]


def adapted(formula: Formula, table: MemberTable) -> Formula:
    """Return a formula with the meanings that its names have in a table. One that does not adapt stays as it is."""
    if not formula.adapts:
        return formula
    glossary, last = table.glossary, formula.steps[-1]
    check_coefficients(formula, table)
    if not glossary.own_kind and (foreign := _foreign_units(formula)):
        name = foreign[0]
        raise InputError(
            f"{formula.name} takes {name} in {formula.units[name]}, but a family's table has {OURS.label(name)}. "
            "Write the formula in the zoo's units, or read the table as a custom table, with --target."
        )
    text = "; ".join([*map(str, formula.steps[:-1]), last.text if formula.unnamed else str(last)])
    try:
        read = Formula.parse(text, formula.coefficients, formula.name, table)
    except InputError as error:
        raise InputError(f"{formula.name}: {error}") from None
    Glossary(glossary.own_target, formula.units).check_units(formula.name, glossary, "the table", formula.units)
    notes = tuple(note for note in formula.notes if not (note == _TAKEN_AS_STRESS and glossary.own_kind))
    meanings = {"own_kind": read.own_kind, "physical": read.physical, "units": {**formula.units, **read.units}}
    return replace(formula, steps=read.steps, notes=notes, adapts=False, unnamed=False, **meanings)  # type: ignore[arg-type]


def check_coefficients(formula: Formula, table: MemberTable) -> None:
    """Refuse a coefficient with a column's name, since it would hide that column."""
    for name in formula.coefficients:
        if name in table.names or table.glossary.quantity(name):
            raise InputError(f"The coefficient {name} of {formula.name} has the name of a column. Give it another.")
