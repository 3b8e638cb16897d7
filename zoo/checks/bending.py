"""Beams that reached their bending strength, and so give only a lower bound on their shear strength."""

from collections.abc import Iterator

import numpy as np

from zoo.checks.finding import Finding
from zoo.checks.specimens import Specimens
from zoo.prediction.advice import BENDING, bending_stress
from zoo.utils.text import counted

# Hardening, compression steel and horizontal web bars seldom add more than this factor to the calculated strength.
_UNLIKELY = 1.5


def why_not_checked(specimens: Specimens) -> str | None:
    """Say why a table of the zoo's members allows no check of bending, if it does not."""
    if specimens.family.shape != "beam":
        return specimens.family.shape and "Bending was not checked: that is done only for beams."
    lacking = specimens.table.missing([*BENDING.inputs, "v"])
    return f"Bending was not checked, since the table is missing {', '.join(lacking)}." if lacking else None


def bending_findings(specimens: Specimens, slips: np.ndarray) -> Iterator[Finding]:
    """Name the beams at or above their bending strength, except those whose numbers are in doubt as ``slips``."""
    if specimens.family.shape != "beam" or why_not_checked(specimens):
        return
    table = specimens.table
    shares = np.where(slips, np.nan, table.column("v").values / bending_stress(table))
    beyond = shares > _UNLIKELY
    reached = (shares >= 1) & ~beyond
    if beyond.any():
        text = (
            f"{counted(beyond.sum(), 'test')} carried over {_UNLIKELY} times the bending strength; "
            "perhaps other bars or the supports helped, or rho_l, fy or the span is wrong"
        )
        yield Finding("bending", text, specimens.rows(beyond), (specimens.result,))
    if reached.any():
        text = (
            f"{counted(reached.sum(), 'test')} reached the bending strength, "
            "so the result may be only a lower bound on the shear strength"
        )
        yield Finding("bending", text, specimens.rows(reached), (specimens.result,))
