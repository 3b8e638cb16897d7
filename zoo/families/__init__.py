"""The families of members. Each is one `Family` record in a module of its own."""

from zoo.errors import InputError, suggest
from zoo.families.column import COLUMN
from zoo.families.deep import DEEP
from zoo.families.record import Family
from zoo.families.sfrc import SFRC
from zoo.families.slender import SLENDER
from zoo.families.stirrup import STIRRUP

FAMILIES = {family.name: family for family in (DEEP, SLENDER, STIRRUP, SFRC, COLUMN)}


def family_named(name: str) -> Family:
    """Return a family, or suggest names for a mistyped one."""
    if name not in FAMILIES:
        hint = suggest(str(name), FAMILIES)
        raise InputError(f"Unknown family {name!r}.{hint} The families are {', '.join(FAMILIES)}.")
    return FAMILIES[name]
