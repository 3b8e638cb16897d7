"""Formulas where they stand as settings of other models: by name, as text, or as records."""

from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.record import Formula, parse_unchecked
from zoo.quantities.member_table import MemberTable


def as_formula(given: Formula | str, role: str) -> Formula:
    """Return the formula behind a record, a catalogue name or a text. ``role`` names the setting in an error."""
    return _recorded(given, role) or Formula.parse(str(given))


def as_base(given: Formula | str) -> Formula:
    """Return a learner's base before its table is known, when a text's names cannot be checked yet."""
    return _recorded(given, "base") or parse_unchecked(str(given))


def for_table(given: Formula | str, table: MemberTable) -> Formula:
    """Return a learner's base for its training table, in whose names a text is read."""
    base = _recorded(given, "base") or Formula.parse(str(given), table=table)
    table.glossary.check_suits(f"The base {base.name}", base.glossary, base.inputs)
    return base


def _recorded(given: Formula | str, role: str) -> Formula | None:
    """Return a record or the one that a name stands for, and None for a formula's text."""
    if isinstance(given, Formula):
        return given
    text = str(given)
    looks_like_a_name = text.isidentifier() and "_" in text and text.partition("_")[0] in FAMILIES
    if looks_like_a_name and text not in CATALOGUE:
        raise InputError(f"Unknown {role} {text!r}.{suggest(text, CATALOGUE)}")
    return CATALOGUE.get(text)
