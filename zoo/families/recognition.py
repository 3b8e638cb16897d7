"""Tell the family of a member, or of a table of them.

A family with no ``scope``, such as columns, is known by its ``marks``, and comes first. Among the other members, each
belongs to the family whose ``scope`` it meets, whichever columns were typed.
"""

import numpy as np
import pandas as pd

from zoo.errors import InputError, Remark
from zoo.families import FAMILIES
from zoo.families.kinds import holds
from zoo.families.record import Family
from zoo.quantities.member_table import MemberTable

# The share of the members that tells the family of a table with slips.
_MOST = 0.8


def infer_family(frame: pd.DataFrame) -> str:
    """Return the family of a table's members. If they are of several, its columns decide."""
    marked = _marked(frame)
    found = [name for name in marked if FAMILIES[name].scope is None]
    if not found:
        table = _with_stirrups(frame)
        found = [name for name, family in FAMILIES.items() if family.scope and holds(family.scope, table).any()]
        if len(found) != 1:
            found = marked or [name for name, family in FAMILIES.items() if family.claims_unmarked(frame)] or found
    if len(found) != 1:
        raise InputError(
            f"The columns do not show which family these members belong to: {' or '.join(found or FAMILIES)}. Say "
            "which with --family (family= in Python)."
        )
    return found[0]


def families_of(frame: pd.DataFrame) -> list[str]:
    """Return one member's family, and then any neighbour whose models reach as far as this member.

    Examples
    --------
    >>> families_of(pd.DataFrame({"a_d": [2.45], "rho_v": [0.2]}))
    ['stirrup', 'deep']
    """
    own = infer_family(frame)
    table = _with_stirrups(frame)
    reaching = [each.name for each in neighbours(FAMILIES[own]) if each.reach and holds(each.reach, table).all()]
    return [own, *reaching]


def neighbours(family: Family) -> list[Family]:
    """Return the other families into which a member of this one passes as its span or its steel changes."""
    return [other for other in FAMILIES.values() if family.scope and other.scope and other.name != family.name]


def may_run_under(frame: pd.DataFrame, own: Family, other: Family) -> bool:
    """Whether a table is of a family, or has the columns that mark that neighbour, as long beams with plates have."""
    if other.name == own.name:
        return True
    return other in neighbours(own) and (other.name in _marked(frame) or other.claims_unmarked(frame))


def outside_notes(frame: pd.DataFrame, family: Family) -> list[str]:
    """Return a sentence that says how many rows lie outside the family that a table runs under; none if none do."""
    table, reach = _with_stirrups(frame), family.reach
    beyond = ~holds(reach, table) if reach else np.ones(len(frame), bool)
    counts = {each.name: int((holds(str(each.scope), table) & beyond).sum()) for each in neighbours(family)}
    total = sum(counts.values())
    if not total:
        return []
    parts = " and ".join(f"{count:,} of the family {name}" for name, count in counts.items() if count)
    note = (
        f"The table is treated as the family {family.name}, but {total:,} of its {len(frame):,} rows "
        f"{'lies' if total == 1 else 'lie'} outside it: {parts}. Its models are used for every row. To use another "
        "family's, put those rows in a table of their own, or name it with --family."
    )
    return [note if total > len(frame) / 100 else Remark(note)]


def is_beam(family: str | None, frame: pd.DataFrame) -> bool:
    """Whether members are beams: by their family, or else because nothing marks them as columns."""
    if family is not None:
        return FAMILIES[family].shape == "beam"
    column_marks = [mark for each in FAMILIES.values() if each.shape == "column" for mark in each.marks]
    return not any(mark in frame.columns for mark in column_marks)


def _marked(frame: pd.DataFrame) -> list[str]:
    """Return the families whose own columns the table has. A column of zeros counts only if nothing else does."""
    marks = {name: frame.filter(family.marks) for name, family in FAMILIES.items()}
    filled = [name for name, columns in marks.items() if columns.to_numpy().any()]
    return filled or [name for name, columns in marks.items() if len(columns.columns)]


def _with_stirrups(frame: pd.DataFrame) -> MemberTable:
    """Return the table with a rho_v that is above 0 where there are stirrups. A table that names none has none."""
    if "rho_v" not in frame.columns:
        frame = frame.assign(rho_v=frame.get("web_stress_v", 0.0))
    return MemberTable(frame)


def family_despite_slips(frame: pd.DataFrame) -> str | None:
    """Return the family of most members, where the table as a whole tells none. A tenth of a span does that."""
    try:
        infer_family(frame)
    except InputError:
        table = _with_stirrups(frame)
        for name, family in FAMILIES.items():
            if family.scope and holds(family.scope, table).mean() >= _MOST:
                return name
    return None
