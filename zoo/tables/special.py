"""Read a quantity that few formulas need, so that nothing wrong with it can refuse a file."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import pandas as pd

from zoo.errors import InputError
from zoo.quantities.derivations import AMOUNTS
from zoo.quantities.table import unit_of
from zoo.tables.cells import decimal_mark
from zoo.tables.columns import Column, assign, unit_option
from zoo.tables.layout import Layout
from zoo.tables.options import Options
from zoo.tables.screening import check_values, listed
from zoo.tables.values import Findings, as_written, convert


@dataclass(frozen=True)
class Lenient:
    """How the rest of the file was read."""

    options: Options
    unused: Collection[str]
    mark: str | None


def with_special(
    frame: pd.DataFrame, layout: Layout, name: str, found: list[Column], how: Lenient, cautions: list[str]
) -> pd.DataFrame:
    """Return the table with the quantity ``name`` added, NaN where it is bad, beside the file's own column."""
    try:
        values, faults = _read(layout, name, found, how)
    except InputError as error:
        cautions.append(f"{name} was not read, so the formulas that need it cannot run: {error}")
        own = [at for at, text in enumerate(layout.headers) if text == name]
        return frame.assign(**{f"{name} (as written)": as_written(layout.cells[at], how.mark) for at in own[:1]})
    if faults:
        first = "; ".join(next(iter(faults.values())))
        cautions.append(
            f"{name} is left blank in rows {listed(faults)}, which stops the formulas that need it: {first}."
        )
    return frame if values is None else frame.assign(**{name: values.mask(values.index.isin(list(faults)))})


def _read(
    layout: Layout, name: str, found: list[Column], how: Lenient
) -> tuple[pd.Series | None, dict[int, list[str]]]:
    again = assign(layout, how.options, [other for other in how.unused if other != name])
    at = next((index for index, each in enumerate(again) if each.name == name), None)
    if at is None:
        return None, {}
    wanted = [
        each if each.name in (name, AMOUNTS.get(name, name)) else replace(each, name=None, own_name=None, header="")
        for each in again
    ]
    findings, mark = Findings(), how.mark or decimal_mark([layout.cells[at]])
    table = convert(layout.cells, wanted, mark, (), findings)
    others = {each.unit for each in found if unit_of(each.name or "") == unit_of(name)} - {None, unit_of(name)}
    if others and not again[at].unit:
        raise InputError(
            f"it has no unit, beside columns in {min(map(str, others))}. Give {unit_option([name], 'UNIT')}."
        )
    check_values(table, wanted, findings)
    found[at] = again[at]
    header = again[at].header
    own = {row: [text for text in texts if header in text] for row, texts in findings.faults.items()}
    return table[name], {row: texts for row, texts in own.items() if texts}
