"""Kinds of member, and cautions about members, as conditions that Python and the calculator both evaluate.

A condition is what may stand first in ``where()``, such as ``a_d >= 2 and d >= 600``. A comparison with a value that
the table does not give is false.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.member_table import MemberTable

ALWAYS = "1 > 0"


@dataclass(frozen=True)
class Feature:
    """Something that changes a member's mechanics, such as "d from 600 mm"."""

    label: str
    condition: str


# Alternatives, of which a member has the first whose condition holds.
Split = tuple[Feature, ...]


@dataclass(frozen=True)
class Caution:
    """What to say beside the strength of a member that meets a condition.

    Attributes
    ----------
    text : a clause in lower case, with no full stop and no semicolon.
    models : the models that it is about, and so their updates too; all the family's if empty.
    warns : whether `predict` in Python, which returns bare numbers, gives it as a warning.
    """

    condition: str
    text: str
    models: tuple[str, ...] = ()
    warns: bool = False


def split_at(name: str, limit: float, label: str = "", unit: str = "") -> Split:
    """Split members at a value of one quantity: "d below 600 mm" and "d from 600 mm"."""
    label, value = label or name, f"{limit:g} {unit}".strip()
    return (
        Feature(f"{label} below {value}", f"{name} < {limit}"),
        Feature(f"{label} from {value}", f"{name} >= {limit}"),
    )


# For families whose tables need no column for stirrups.
STIRRUPS_IF_GIVEN = (Feature("stirrups", "rho_v > 0"), Feature("no stirrups", ALWAYS))
BEAM_SIZE = split_at("d", 600, unit="mm")


def as_expression(condition: str) -> str:
    """Write a condition as an expression that is 1 where it holds, and 0 elsewhere."""
    return f"where({condition}, 1, 0)"


def holds(condition: str, table: MemberTable) -> np.ndarray:
    """Mark the members that meet a condition."""
    text = as_expression(condition)
    values = dict.fromkeys(names(text), np.nan) | table.values(names(text))
    return np.broadcast_to(evaluate(text, values) > 0, len(table))


def kinds_of(splits: Sequence[Split], table: MemberTable) -> dict[tuple[str, ...], np.ndarray]:
    """Return each kind that some member is of, with a mask of its members. Every kind comes before its narrower ones.

    A kind is a label from each of the first few splits. The widest, ``()``, holds every member. One that has no
    feature of a split, for lack of a column, is of no narrower kind.
    """

    def narrow(kind: tuple[str, ...], members: np.ndarray) -> None:
        found[kind] = members
        if len(kind) == len(splits):
            return
        for feature in splits[len(kind)]:
            marked = members & holds(feature.condition, table)
            members = members & ~marked
            if marked.any():
                narrow((*kind, feature.label), marked)

    found: dict[tuple[str, ...], np.ndarray] = {}
    narrow((), np.ones(len(table), bool))
    return found
