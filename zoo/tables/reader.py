"""Read a user's table into the zoo's names and units, and never guess where a guess could be wrong."""

import warnings
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from zoo.errors import AssumptionWarning, DataWarning, InputError
from zoo.expressions.syntax import names
from zoo.quantities.assumed import Assumptions, checked, filled, statement
from zoo.quantities.derivations import route
from zoo.quantities.table import QUANTITIES, SPECIAL, TARGETS, TEXT_COLUMNS, unit_of
from zoo.tables.cells import decimal_mark
from zoo.tables.columns import Column, assign
from zoo.tables.headers import read_header
from zoo.tables.layout import Layout, choose_grid, find_layout
from zoo.tables.opening import open_grids
from zoo.tables.options import Options
from zoo.tables.own import find, name_columns, use_own_columns
from zoo.tables.screening import SHOWN, check_values, listed, repeats, round_sections, unseen_cells
from zoo.tables.special import Lenient, with_special
from zoo.tables.values import Faults, Findings, as_written, convert
from zoo.tables.vocabulary import Vocabulary
from zoo.utils.files import PathLike


@dataclass
class Reading:
    """A file as it was understood. Both tables are indexed by the file's own row numbers.

    ``original()`` has every member's row in the file's headers and units, and ``frame`` the good rows in ours.
    """

    frame: pd.DataFrame
    original: Callable[[], pd.DataFrame]
    account: list[str]
    cautions: list[str]
    skipped: Faults
    measured: pd.DataFrame
    assumed: list[str]
    columns: list[Column]
    target: str | None

    @property
    def units(self) -> dict[str, str]:
        """The unit labels of the user's own columns, by name."""
        return {column.own_name: column.label for column in self.columns if column.own_name and column.label}

    def resolve(self, key: str) -> str:
        """Return the name in ``frame`` of the column with this name, header or letter."""
        column = find(key, self.columns)
        name = column.name or column.own_name or column.header
        if name not in self.frame:
            raise InputError(f"The column {key!r} was not read ({column.remark}).")
        return name


def read_table(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
    assume: Assumptions | None = None,
    target: str | None = None,
    series: str | None = None,
    features: Sequence[str] = (),
) -> pd.DataFrame:
    """Read CSV, text, xlsx, xls or Parquet into the zoo's names and units.

    Columns that are not the zoo's are kept as they are. ``frame.attrs["account"]`` says how each was read.

    Parameters
    ----------
    columns : dict, optional
        Their header to our name, or to "ignore".
    units : dict, optional
        Our name to its unit in the file, such as "in", "psi" or "fraction".
    sheet, decimal, encoding : str, optional
        Needed only where the file does not tell.
    skip_bad_rows : bool
        Leave out rows with bad cells, and name them in a warning, instead of refusing the file.
    assume : dict, optional
        Our name to a value or an expression, such as ``"0.25*d"``, for a column or cells that the file lacks.
    target : str, optional
        The header of the test result in a table of no family. Every column then keeps its own name and numbers, and
        ``frame.attrs`` holds the ``"target"``'s name and the ``"units"`` that the headers state.
    series : str, optional
        The header of the test series. Its column is named ``series``.
    features : list of str, optional
        Columns of your own that must be complete and numeric.
    """
    options = Options(
        columns or {}, units or {}, sheet, decimal, encoding, skip_bad_rows, assume, target, series, features
    )
    reading = read(path, options)
    if reading.assumed:
        warnings.warn(statement(reading.assumed), AssumptionWarning, stacklevel=2)
    for caution in reading.cautions:
        warnings.warn(caution, DataWarning, stacklevel=2)
    frame = reading.frame.reset_index(drop=True)
    frame.attrs["account"] = reading.account
    if reading.target:
        frame.attrs |= {"target": reading.target, "units": reading.units}
    return frame


def read(path: PathLike, options: Options, needed: Collection[str] | None = None) -> Reading:
    """Read a file. With ``needed``, strengths are not read, and columns that those do not rest on may have gaps."""
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark is '.' or ',', not {options.decimal!r}.")
    named = [*options.columns, *options.features, *(needed or ()), *filter(None, [options.target, options.series])]
    vocabulary = Vocabulary(named, options.has_family, options.series)
    grid = choose_grid(open_grids(Path(path), options.encoding, vocabulary.score), options.sheet, vocabulary)
    layout = find_layout(grid, vocabulary)
    asked = {*(needed or ()), *options.columns.values(), *options.features}
    special = [name for name in SPECIAL if name not in asked and options.has_family]
    unused = [*(() if needed is None else TARGETS), *special]
    if options.has_family:
        found = assign(layout, options, unused)
        use_own_columns(found, layout, [*options.features, *(needed or ())], options)
    else:
        found = name_columns(layout, options, needed or ())
    cells = layout.cells.rename_axis("row")
    numeric = [each.position for each in found if each.name in QUANTITIES or each.in_use]
    if not options.has_family:
        numeric = sorted({*numeric, *vocabulary.numeric(layout.headers, cells[:50].to_numpy(object, na_value=None))})
    mark = options.decimal or decimal_mark(cells[at] for at in numeric)

    findings = Findings()
    faults, cautions = findings.faults, findings.cautions
    for number in layout.slipped:
        faults[number].append("it has more or fewer cells than the header")
    if layout.passed:
        cautions.append(f"These rows hold no member and were passed over: {listed(layout.passed)}.")
    cautions += unseen_cells(grid, cells, found)
    if options.has_family:
        cautions += round_sections(cells, found)
    frame = convert(cells, found, mark, _complete(found, needed) - checked(options.assume).keys(), findings)
    if options.has_family:
        check_values(frame.drop(layout.slipped), found, findings)
    for name in special:
        if any(read_header(text).name == name for text in layout.headers):
            frame = with_special(frame, layout, name, found, Lenient(options, unused, mark), cautions)
    if faults:
        frame = _without_faults(frame, findings, Path(path).name, options.skip_bad_rows)
    if options.has_family:
        cautions += repeats(frame, cells.loc[frame.index, [each.set_aside for each in found]])
    account = [f"Read {len(frame)} rows from {Path(path).name} ({grid.origin}):", *_account(found)]
    whole, assumed = filled(frame, options.assume)
    target = find(options.target, found).own_name if options.target else None
    original = partial(_original, layout, found, mark)
    return Reading(whole, original, account, cautions, dict(faults), frame, assumed, found, target)


def _complete(found: list[Column], needed: Collection[str] | None) -> set[str]:
    """Return the columns that may have no blank."""
    ours = {each.name for each in found if each.name}
    if needed is None:
        return ours
    rules = [rule for name in needed for rule in route(name, ours) or []]
    return {*needed, *(source for rule in rules for source in names(rule.text))}


def _without_faults(frame: pd.DataFrame, findings: Findings, name: str, skip: bool) -> pd.DataFrame:
    faults = findings.faults
    lines = [f"  row {number}: {'; '.join(causes)}" for number, causes in sorted(faults.items())]
    if not skip or len(faults) == len(frame):
        more = [f"  and rows {listed(sorted(faults)[SHOWN:])}"] if len(lines) > SHOWN else []
        fix = "Mend them, leave the rows out with --skip-bad-rows, or a column with --column THEIRS=ignore."
        raise InputError("\n".join([f"{name} has bad cells:", *lines[:SHOWN], *more, fix]))
    findings.cautions.append("\n".join([f"Skipped {len(faults)} bad row(s):", *lines]))
    return frame.drop(list(faults))


def _account(found: list[Column]) -> list[str]:
    lines = []
    for each in found:
        own = unit_of(each.name or "")
        if each.name and each.unit and each.unit != own:
            lines.append(f"  {each.header} -> {each.name}, converted from {each.unit} to {own or 'a ratio'}")
        elif each.name:
            unit = f", {'in' if each.unit else 'taken as'} {own}" if own else ""
            lines.append(f"  {each.header} -> {each.name}{unit}")
        elif each.own_name:
            renamed = ": kept" if each.own_name == each.header else f" -> {each.own_name}"
            lines.append(f"  {each.header}{renamed}" + (f", in {each.label}" if each.label else ""))
        elif each.header:
            lines.append(f"  {each.header}: {each.remark}")
    return lines


def _original(layout: Layout, found: list[Column], mark: str | None) -> pd.DataFrame:
    headers = [f"{text} ({unit})" if unit else text for text, unit in zip(layout.headers, layout.units, strict=True)]
    table = {
        index: column if each.name in TEXT_COLUMNS else as_written(column, mark)
        for each, (index, column) in zip(found, layout.cells.items(), strict=True)
        if each.header or each.remark != "empty"
    }
    return pd.DataFrame(table, copy=False).set_axis([headers[index] for index in table], axis=1)
