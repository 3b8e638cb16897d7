"""Rows that the reader could not use."""

from collections import defaultdict
from collections.abc import Iterator

from zoo.checks.finding import Finding
from zoo.tables.reading import Reading


def bad_row_findings(reading: Reading) -> Iterator[Finding]:
    """Yield a finding for each fault, with all the rows that have it."""
    rows_with: dict[str, list[int]] = defaultdict(list)
    for row, faults in sorted(reading.skipped.items()):
        for fault in faults:
            rows_with[fault].append(row)
    for fault, rows in rows_with.items():
        # The fault of a cell begins with its header. Any other is the whole row's.
        named = [each for each in reading.columns if fault.startswith((f"{each.header} ", f"{each.header!r} "))]
        columns = [max(named, key=lambda column: len(column.header))] if named else reading.written_columns
        yield Finding("bad_row", f"Cannot be used: {fault}", tuple(rows), tuple(column.key for column in columns))
