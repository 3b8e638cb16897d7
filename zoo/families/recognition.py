"""Tell a table's family of members from its columns."""

import pandas as pd

from zoo.errors import InputError
from zoo.families import FAMILIES


def infer_family(frame: pd.DataFrame) -> str:
    """Return the one family whose own columns the table has. A column of zeros counts only if nothing else does."""
    marks = {name: frame.filter(family.marks) for name, family in FAMILIES.items()}
    found = [name for name, columns in marks.items() if columns.to_numpy().any()]
    if not found:
        found = [name for name, columns in marks.items() if len(columns.columns)]
    if not found:
        found = [name for name, family in FAMILIES.items() if family.claims_unmarked(frame)]
    if len(found) != 1:
        raise InputError(
            f"The columns do not tell which family these members are: {' or '.join(found or FAMILIES)}. "
            "Say which with --family (family= in Python)."
        )
    return found[0]


def is_beam(family: str | None, frame: pd.DataFrame) -> bool:
    """Whether members are beams: by their family, or else because nothing marks them as columns."""
    if family is not None:
        return FAMILIES[family].shape == "beam"
    column_marks = [mark for each in FAMILIES.values() if each.shape == "column" for mark in each.marks]
    return not any(mark in frame.columns for mark in column_marks)
