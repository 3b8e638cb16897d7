"""Wording that the sources and notes of several formulas share."""

SECOND_HAND = "taken from a secondary source"
MEASURED_STRENGTH_NOTE = (
    "Partial safety factors are 1, and measured material strengths are used in place of characteristic ones."
)


def unsourced(text: str) -> str:
    """Mark a detail that no opened source states."""
    return f"Not confirmed by any source that we could consult [U]: {text}"


def our_choice(text: str) -> str:
    """Mark an assumption made here, to apply a model to tests."""
    return f"Assumed by shearzoo [A]: {text}"
