"""Variables as the field writes them."""

from zoo.quantities.glossary import OURS, Glossary
from zoo.utils.text import GREEK


def letter_and_index(name: str, glossary: Glossary = OURS) -> tuple[str, str] | None:
    """Return a name's letter, or the name of its Greek one, and its subscript; None for a name that is a word."""
    quantity = glossary.quantity(name)
    if quantity and quantity.symbol:
        return quantity.symbol
    stem, _, index = name.partition("_")
    if not index:
        # Without an underscore, any digits at the end are the subscript.
        letters = stem.rstrip("0123456789")
        index = stem.removeprefix(letters)
        stem = letters
    if stem in GREEK or len(stem) == 1:
        return stem, index
    return None
