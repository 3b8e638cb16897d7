"""Formulas where they stand as settings of other models: by name, as text, or as records."""

import re
from typing import Any

from sklearn.frozen import FrozenEstimator

from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.record import Formula
from zoo.formulas.traits import parts_of, traits_of
from zoo.quantities.provenance import Provenance


def as_formula(given: Formula | str, role: str) -> Formula:
    """Return the formula behind a record, a catalogue name or a text. ``role`` names the setting in an error."""
    if isinstance(given, Formula):
        return given
    text = str(given)
    if text not in CATALOGUE and re.fullmatch(rf"({'|'.join(FAMILIES)})_\w+", text):
        raise InputError(f"Unknown {role} {text!r}.{suggest(text, CATALOGUE)}")
    return CATALOGUE.get(text) or Formula.parse(text)


def provenance_of(model: Any) -> Provenance:
    """Return what any estimator, with all that it holds, has seen. A frozen one of another library has no record."""
    total = Provenance()
    for part in parts_of(model):
        if traits := traits_of(part):
            total += traits.provenance
        elif isinstance(part, FrozenEstimator) and not traits_of(part.estimator):
            total += Provenance(unknown=True)
        elif isinstance(part, Formula):
            total += part.provenance
        elif isinstance(part, str) and part in CATALOGUE:
            total += CATALOGUE[part].provenance
    return total
