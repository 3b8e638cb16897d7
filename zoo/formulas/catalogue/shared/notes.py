"""Wording that the sources and notes of several formulas share."""

SECOND_HAND = "at second hand"
MEASURED_STRENGTH_NOTE = "Partial factors are 1, and measured strengths stand in for characteristic ones."


def unsourced(text: str) -> str:
    """Mark a detail that no opened source states."""
    return f"In no source at hand [U]: {text}"


def our_choice(text: str) -> str:
    """Mark an assumption made here, to apply a model to tests."""
    return f"Assumed here [A]: {text}"
