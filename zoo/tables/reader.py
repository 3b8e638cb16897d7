"""Read a user's table into the zoo's names and units, and never guess where a guess could be wrong."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from zoo.errors import AssumptionWarning, DataWarning, InputError
from zoo.options import CheckOptions, declared, takes
from zoo.quantities.assumed import filled, statement
from zoo.quantities.table import SPECIAL, TARGETS
from zoo.tables.columns.cautions import repeats, round_sections, unseen_cells
from zoo.tables.columns.column import Column, find, option_key
from zoo.tables.columns.gaps import check_blanks, with_series
from zoo.tables.columns.likely import Sizes
from zoo.tables.columns.roles import (
    assign,
    doubt_unknown_headers,
    follow_later_headers,
    name_columns,
    own_names,
    use_own_columns,
)
from zoo.tables.columns.screening import check_values, doubt_scaled_formats
from zoo.tables.columns.special import RestOfTable, with_special
from zoo.tables.columns.stated import doubt_notes
from zoo.tables.columns.values import convert
from zoo.tables.doubts import SHOWN, Cause, Doubt, Problems, UnsettledError, fault_lines, refusal, rows_named, stop_at
from zoo.tables.files.grid import Grid
from zoo.tables.files.numbers import decimal_mark
from zoo.tables.files.opening import open_grids
from zoo.tables.layout.names import Vocabulary
from zoo.tables.layout.summaries import find_summaries
from zoo.tables.layout.table import PassedOver, TableLayout, choose_grid, find_layout
from zoo.tables.options import IGNORE, Options
from zoo.tables.reading import Reading
from zoo.utils.files import PathLike


@takes(*declared(CheckOptions).values())
def read_table(
    path: PathLike, columns: Mapping[str, str] | None = None, units: Mapping[str, str] | None = None, **options: Any
) -> pd.DataFrame:
    """Read CSV, text, xlsx, xls or Parquet into the zoo's names and units.

    Columns that are not the zoo's are kept as they are. ``frame.attrs["account"]`` says how each was read. For a
    custom table, ``frame.attrs`` also holds the target's name as ``"target"``, and the headers' units as ``"units"``.

    Parameters
    ----------
    {options}
    """
    reading = read(path, Options(columns=columns or {}, units=units or {}, **options))
    if reading.assumed:
        warnings.warn(statement(reading.assumed), AssumptionWarning, stacklevel=3)
    for caution in reading.cautions:
        warnings.warn(caution, DataWarning, stacklevel=3)
    frame = reading.frame.reset_index(drop=True)
    frame.attrs["account"] = reading.account
    if reading.target:
        frame.attrs |= {"target": reading.target, "units": reading.units}
    return frame


def read(path: PathLike, options: Options, needed: Collection[str] | None = None) -> Reading:
    """Read a file, or raise a `TableError` with all of its doubts.

    With ``needed``, only those columns and what they are derived from must be complete, and the strengths and the
    series count only if one of the strengths is among them.

    One doubt hides others: the unit of a column cannot be judged before its meaning. So the file is read again with
    the likeliest answer to each, until none is left or no option helps.
    """
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {options.decimal!r}.")
    name = Path(path).name
    grids = open_grids(Path(path), options.encoding, _vocabulary(options, needed))
    doubts: list[Doubt] = []
    added = Options()
    while True:
        tried = options.with_defaults(added) if doubts else options
        try:
            reading = _read_grids(name, grids, tried, needed)
        except UnsettledError as error:
            doubts += [doubt for doubt in error.doubts if not _is_said(doubt, doubts)]
            remedies = [doubt.remedy for doubt in error.doubts if doubt.remedy]
            helpful = [remedy for remedy in remedies if tried.with_defaults(remedy) != tried.with_defaults(Options())]
            if not helpful:
                raise refusal(name, doubts, options, added, settled=False) from None
            for remedy in helpful:
                added = added.with_defaults(remedy)
        except InputError as error:
            if not doubts:
                raise
            doubts.append(Doubt(Cause.LAYOUT, str(error)))
            raise refusal(name, doubts, options, added, settled=False) from None
        else:
            if doubts:
                raise refusal(name, doubts, options, added, settled=True)
            return reading


def _is_said(doubt: Doubt, earlier: Sequence[Doubt]) -> bool:
    """Whether an earlier attempt reported this. Its list of bad cells holds those of every later one."""
    return any(doubt.text == other.text or doubt.cause is other.cause is Cause.CELLS for other in earlier)


def _vocabulary(options: Options, needed: Collection[str] | None) -> Vocabulary:
    series = options.series or next((key for key, name in options.columns.items() if name == "series"), None)
    named = [*options.columns, *options.features, *(needed or ()), *filter(None, [options.target, options.series])]
    return Vocabulary(named, options.has_family, series)


def _read_grids(name: str, grids: list[Grid], options: Options, needed: Collection[str] | None) -> Reading:
    """Make one attempt, which ends at the first step that has doubts."""
    vocabulary = _vocabulary(options, needed)
    grid = choose_grid(grids, options.sheet, vocabulary)
    layout = find_layout(grid, [other for other in grids if other is not grid], vocabulary)
    findings = Problems(cautions=list(layout.cautions))
    _pass_over_summaries(layout, options.decimal, findings)
    has_tests = needed is None or options.target is not None or (options.has_family and bool({*needed} & {*TARGETS}))
    if options.has_family:
        frame, columns, mark = _read_quantities(layout, options, needed, has_tests, findings)
    else:
        columns = name_columns(layout, options, needed or ())
        mark = options.decimal or decimal_mark(layout.cells[at] for at in layout.numeric)
        frame = _read_cells(layout, columns, mark, options, needed, findings)
    frame = with_series(frame, layout, columns, has_tests, findings)
    if options.series and ("series" not in frame or frame["series"].isna().all()):
        raise InputError(f"The column {options.series!r} should name the series, but it is empty.")
    frame = _without_bad_rows(frame, options.skip_bad_rows, findings)

    row_cautions = [*findings.row_cautions, *repeats(frame, layout.cells, columns)]
    cautions = [*findings.cautions, *unseen_cells(grid, layout.cells, columns), *row_cautions]
    account = [f"Read {len(frame)} {'row' if len(frame) == 1 else 'rows'} from {name} ({grid.origin}):"]
    account += [f"  {column.describe()}" for column in columns if column.header or column.name]
    if layout.passed:
        account.append(f"  Ignored: {'; '.join(map(str, layout.passed))}")
    whole, assumed = filled(frame, options.assume)
    target = find(options.target, columns).own_name if options.target else None
    skipped = dict(findings.faults)
    return Reading(
        whole, frame, account, cautions, skipped, assumed, columns, target, grid.sheet, layout, mark, row_cautions
    )


def _read_quantities(
    layout: TableLayout, options: Options, needed: Collection[str] | None, has_tests: bool, findings: Problems
) -> tuple[pd.DataFrame, list[Column], str | None]:
    """Return a family's table, its columns and its decimal mark."""
    asked = {*(needed or ()), *options.columns.values(), *options.features}
    special = [name for name in SPECIAL if name not in asked]
    unread = special if has_tests else [*special, *TARGETS]
    wanted = [*options.features, *(needed or ())]
    for_ours = replace(options, columns={**options.columns, **dict.fromkeys(own_names(options, wanted), IGNORE)})
    columns = assign(layout, for_ours, unread)
    use_own_columns(columns, layout, wanted, options)
    doubt_unknown_headers(columns, needed, findings)
    mark = options.decimal or decimal_mark(layout.cells[column.position] for column in columns if column.is_read)
    frame = _read_cells(layout, columns, mark, options, needed, findings)

    sizes = Sizes(layout.cells, columns, options.decimal)
    stop_at([*doubt_notes(layout, columns, sizes), *doubt_scaled_formats(layout.cells, columns, sizes)])
    check_values(frame.drop(layout.slipped), columns, sizes, findings, options.keep_strange)
    findings.cautions += round_sections(layout.cells, columns)
    for name in special:
        frame = with_special(frame, name, RestOfTable(layout, for_ours, columns, unread, mark), findings.cautions)
    return frame, columns, mark


def _read_cells(
    layout: TableLayout,
    columns: list[Column],
    mark: str | None,
    options: Options,
    needed: Collection[str] | None,
    findings: Problems,
) -> pd.DataFrame:
    """Return the members' values, and note each row that cannot be used."""
    findings.refuse(layout.slipped, "it has more or fewer cells than the header")
    follow_later_headers(columns, layout, findings)
    frame, blanks = convert(layout.cells.rename_axis("row"), columns, mark, findings)
    for column in columns:
        if column.is_read and column.position in layout.unsaved:
            rows = layout.unsaved[column.position]
            blanks[str(column.name or column.own_name)] &= ~frame.index.isin(rows)
            findings.doubts.append(_unsaved_formulas(column, columns, rows))
    check_blanks(frame, blanks, columns, options, needed, findings)
    return frame


def _pass_over_summaries(layout: TableLayout, decimal: str | None, findings: Problems) -> None:
    summaries, doubted = find_summaries(layout.cells, layout.numeric, decimal)
    for number, label in doubted.items():
        findings.refuse([number], f"{label!r} looks like a summary, not a member")
    if summaries:
        layout.drop_members(PassedOver("summaries", summaries))
        findings.cautions.append(f"Summary rows, such as means or totals, were ignored: {rows_named(summaries)}.")


def _unsaved_formulas(column: Column, columns: list[Column], rows: list[int]) -> Doubt:
    return Doubt(
        Cause.LAYOUT,
        f"{column.header!r} has formulas with no saved values ({rows_named(rows)}). Open the workbook in a spreadsheet "
        f'program and save it, or leave the column out with --column "{option_key(column, columns)}={IGNORE}".',
    )


def _without_bad_rows(frame: pd.DataFrame, skip: bool, findings: Problems) -> pd.DataFrame:
    """Return the good rows if the bad ones may be skipped, and else stop, as at any doubt that the cells raised."""
    faults, doubts = findings.faults, list(findings.doubts)
    lines = fault_lines(faults)
    if faults and (not skip or len(faults) == len(frame)):
        if len(lines) > SHOWN:
            lines[SHOWN:] = [f"and more, in {len(faults):,} rows in all"]
        lines.append(
            "Correct these cells, or leave out their rows with --skip-bad-rows, or leave out a column with "
            "--column HEADER=ignore."
        )
        remedy = Options(skip_bad_rows=not findings.remedies and len(faults) < len(frame))
        for each in findings.remedies:
            remedy = remedy.with_defaults(each)
        doubts.append(Doubt(Cause.CELLS, "\n".join(lines), remedy))
    stop_at(doubts)
    if not faults:
        return frame
    findings.row_cautions.append("\n  ".join([f"Skipped {len(faults)} bad row(s):", *lines]))
    return frame.drop(list(faults))
