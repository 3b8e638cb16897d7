"""Read a quantity that few formulas need, so that nothing wrong with it can refuse a file."""

from collections.abc import Collection
from dataclasses import dataclass

import pandas as pd

from zoo.errors import InputError
from zoo.quantities.table import AMOUNT_OF, unit_of
from zoo.tables.columns.column import Column, quantities_of
from zoo.tables.columns.likely import Sizes
from zoo.tables.columns.roles import assign, follow_later_headers
from zoo.tables.columns.screening import check_values, doubt_scaled_formats
from zoo.tables.columns.stated import doubt_notes
from zoo.tables.columns.values import as_written, convert, fill_blanks
from zoo.tables.doubts import Faults, Problems, UnsettledError, listed, stop_at
from zoo.tables.files.numbers import decimal_mark
from zoo.tables.layout.headers import read_header
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import Options


@dataclass(frozen=True)
class RestOfTable:
    """How the rest of the file was read. ``unread`` are the quantities that were set aside."""

    layout: TableLayout
    options: Options
    columns: list[Column]
    unread: Collection[str]
    mark: str | None


def with_special(frame: pd.DataFrame, name: str, rest: RestOfTable, cautions: list[str]) -> pd.DataFrame:
    """Return the table with the quantity ``name`` added if the file has it, NaN where it is bad."""
    headers = rest.layout.headers
    if not any(read_header(text).name == name for text in headers):
        return frame
    try:
        column, values, faults = _read(name, rest)
    except (UnsettledError, InputError) as error:
        cautions.append(f"{name} was not read, so the formulas that need it cannot run: {error}")
        if name not in headers:
            return frame
        return frame.assign(**{f"{name} (as written)": as_written(rest.layout.cells[headers.index(name)], rest.mark)})
    if column is None:
        return frame
    rest.columns[column.position] = column
    if faults:
        first = "; ".join(next(iter(faults.values())))
        cautions.append(
            f"{name} is left blank in rows {listed(faults)}, so the formulas that need it cannot run: {first}."
        )
    return frame.assign(**{name: values.mask(values.index.isin(list(faults)))})


def _read(name: str, rest: RestOfTable) -> tuple[Column | None, pd.Series, Faults]:
    """Read the file again for this quantity and the amount of steel that it belongs to."""
    layout, cells = rest.layout, rest.layout.cells
    columns = assign(layout, rest.options, [other for other in rest.unread if other != name])
    column = quantities_of(columns).get(name)
    if column is None:
        return None, pd.Series(), {}
    wanted = [each for each in columns if each.name in (name, AMOUNT_OF.get(name, name))]
    findings, sizes = Problems(), Sizes(cells, columns, rest.options.decimal)
    follow_later_headers([column], layout, findings)
    table, blanks = convert(cells, wanted, rest.mark or decimal_mark([cells[column.position]]), findings)
    fill_blanks(table, blanks, wanted, ())
    neighbours = {each.unit for other, each in quantities_of(rest.columns).items() if unit_of(other) == unit_of(name)}
    if not column.unit and (others := neighbours - {None, unit_of(name)}):
        raise InputError(
            f"it has no unit, while other columns are in {min(map(str, others))}. Give --unit {name}=UNIT."
        )
    settled = list(rest.columns)
    settled[column.position] = column
    stop_at([*findings.doubts, *doubt_notes(layout, settled, sizes), *doubt_scaled_formats(cells, [column], sizes)])
    alone = [each if each in wanted else Column(each.header, each.position) for each in columns]
    check_values(table, alone, sizes, findings)
    faults = {row: [text for text in texts if column.header in text] for row, texts in findings.faults.items()}
    return column, table[name], {row: texts for row, texts in faults.items() if texts}
