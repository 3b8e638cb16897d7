"""Formulas where they stand as settings of other models: by name, as text, or as records."""

from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.record import Formula


def as_formula(given: Formula | str, role: str) -> Formula:
    """Return the formula behind a record, a catalogue name or a text. ``role`` names the setting in an error."""
    if isinstance(given, Formula):
        return given
    text = str(given)
    looks_like_a_name = text.isidentifier() and "_" in text and text.partition("_")[0] in FAMILIES
    if looks_like_a_name and text not in CATALOGUE:
        raise InputError(f"Unknown {role} {text!r}.{suggest(text, CATALOGUE)}")
    return CATALOGUE.get(text) or Formula.parse(text)
