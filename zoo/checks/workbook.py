"""The user's rows as a workbook, with the suspect cells marked and explained."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from zoo.checks.finding import Finding
from zoo.expressions.syntax import free_symbol
from zoo.tables.write.workbook import write_workbook
from zoo.utils.files import PathLike, atomic

_ORANGE = "F8B48C"
_YELLOW = "FFF2B3"


def write_checked(table: pd.DataFrame, names: Sequence[str], findings: Sequence[Finding], path: PathLike) -> None:
    """Write each row, its number in the file, and its findings. ``names`` are what findings call the columns."""
    notes: dict[Any, list[str]] = defaultdict(list)
    for finding in findings:
        for row, note in finding.notes().items():
            notes[row].append(f"{note}.")
    taken = list(map(str, table.columns))
    added = {
        free_symbol("file_row", taken): table.index.to_flat_index(),
        free_symbol("findings", taken): [" ".join(notes[row]) for row in table.index],
    }
    written = pd.concat([table, pd.DataFrame(added, table.index)], axis=1)

    # Where a cell has several findings, the gravest is the last to colour it.
    fills = np.full(written.shape, "", object)
    for finding in reversed(findings):
        rows = np.flatnonzero(table.index.isin(finding.rows))
        columns = np.flatnonzero([name in finding.columns for name in names])
        fills[np.ix_(rows, columns)] = _ORANGE if finding.is_slip else _YELLOW
    with atomic(path) as draft:
        write_workbook(written, draft, fills=fills)
