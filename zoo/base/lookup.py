"""Formulas where they stand as settings of other models: by name, as text, or as records."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.own import adapted, is_formula_file, read_formula
from zoo.formulas.record import Formula, parse_unchecked
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import as_frame, as_table
from zoo.quantities.members import Members
from zoo.quantities.ranges import Range
from zoo.utils.metrics import is_valid


def as_formula(given: Formula | str, role: str) -> Formula:
    """Return the formula behind a record, a catalogue name or a text. ``role`` names the setting in an error."""
    return _recorded(given, role) or Formula.parse(str(given))


def as_base(given: Formula | str) -> Formula:
    """Return a learner's base before its table is known, when a text's names cannot be checked yet."""
    return _recorded(given, "base") or parse_unchecked(str(given))


@dataclass(frozen=True)
class BaseOnTests:
    """A base formula that ends in the training target, with its inputs and its ``strengths`` for the tests."""

    formula: Formula
    members: Members
    strengths: np.ndarray

    @classmethod
    def of(cls, given: Formula | str, X: Any, glossary: Glossary, target: str, strict: bool) -> Self:
        """Calculate a base for the training table ``X``, in whose names a text is read."""
        if as_frame(X) is None:
            raise InputError(
                "A base formula takes its inputs by name: pass a DataFrame, not an array without column names."
            )
        table = as_table(X, strict=strict).read_as(glossary)
        base = adapted(_recorded(given, "base") or Formula.parse(str(given), table=table), table)
        table.glossary.check_suits(f"The base {base.name}", base.glossary, base.inputs)
        base = base.converted(target if glossary.is_measure(target) else None)
        members = Members(table, base.inputs, physical=base.physical, defaults=base.defaults)
        members.warn()
        strengths = base.evaluate(members.values, len(members))[base.output]
        if (bad := np.flatnonzero(~is_valid(strengths))).size:
            raise InputError(f"The base {base.name} gives no positive strength for {members.rows(bad)}.")
        return cls(base, members, strengths)

    @property
    def range(self) -> Range:
        """The span of each input in the tests. One that had to be assumed keeps the formula's own."""
        own = self.formula.range
        spans = {name: self.members.columns[name].extent for name in self.formula.inputs}
        return spans | {name: own[name] for name in self.members.defaults if name in own}


def _recorded(given: Formula | str, role: str) -> Formula | None:
    """Return a record or the one that a name or a file stands for, and None for a formula's text."""
    if isinstance(given, Formula):
        return given
    text = str(given)
    if is_formula_file(text):
        return read_formula(Path(text))
    looks_like_a_name = text.isidentifier() and "_" in text and text.partition("_")[0] in FAMILIES
    if looks_like_a_name and text not in CATALOGUE:
        raise InputError(f"Unknown {role} {text!r}.{suggest(text, CATALOGUE)}")
    return CATALOGUE.get(text)
