"""Tell a table's family although a slip has put a few of its members in another."""

import pandas as pd

from zoo.errors import InputError
from zoo.families import FAMILIES
from zoo.families.kinds import holds
from zoo.families.recognition import infer_family
from zoo.quantities.member_table import MemberTable

_MOST = 0.8


def family_despite_slips(frame: pd.DataFrame) -> str | None:
    """Return the family of most members, where the table as a whole tells none. A tenth of a span does that."""
    try:
        infer_family(frame)
    except InputError:
        table = MemberTable(frame if "rho_v" in frame else frame.assign(rho_v=0.0))
        for name, family in FAMILIES.items():
            if family.scope and holds(family.scope, table).mean() >= _MOST:
                return name
    return None
