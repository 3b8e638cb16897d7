"""Variables as the field writes them."""

from zoo.quantities.glossary import OURS, Glossary
from zoo.utils.text import GREEK

_USUAL = {
    "fc": ("f′", "c"),
    "fcu": ("f", "cu"),
    "fy": ("f", "y"),
    "fyv": ("f", "yv"),
    "fyh": ("f", "yh"),
    "fr1": ("f", "R1"),
    "fr3": ("f", "R3"),
    "a_d": ("(a/d)", ""),
    "a_h": ("(a/h)", ""),
    "b_d": ("(b/d)", ""),
    "h_d": ("(h/d)", ""),
}


def letter_and_index(name: str, glossary: Glossary = OURS) -> tuple[str, str] | None:
    """Return a name's letter, or the name of its Greek one, and its subscript; None for a name that is a word."""
    if name in _USUAL and not glossary.own_kind:
        return _USUAL[name]
    stem, _, index = name.partition("_")
    if not index:
        # Without an underscore, any digits at the end are the subscript.
        letters = stem.rstrip("0123456789")
        index = stem.removeprefix(letters)
        stem = letters
    if stem in GREEK or len(stem) == 1:
        return stem, index
    return None
