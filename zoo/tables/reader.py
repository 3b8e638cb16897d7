"""Read a user's table into the zoo's names and units, and never guess where a guess could be wrong."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from zoo.errors import InputError, Remark
from zoo.quantities.assumed import filled
from zoo.quantities.table import SPECIAL, TARGETS, unit_of
from zoo.tables.columns.cautions import repeats, round_sections, unseen_cells
from zoo.tables.columns.column import Column, find
from zoo.tables.columns.custom import mark_categories, name_columns, own_names, use_own_columns
from zoo.tables.columns.gaps import check_blanks, with_series
from zoo.tables.columns.meaning import doubt_unread_amounts
from zoo.tables.columns.roles import assign, doubt_unknown_headers, require_a_quantity
from zoo.tables.columns.screening import check_values
from zoo.tables.columns.shape import Shape, follow_later_headers
from zoo.tables.columns.spare import SetAside, with_own_columns, without_doubtful
from zoo.tables.columns.values import convert
from zoo.tables.dataframes import read_frame, with_attrs
from zoo.tables.doubts import (
    Problems,
    rows_named,
    settled,
    stop_at,
    without_bad_rows,
)
from zoo.tables.files.frames import frame_grid
from zoo.tables.files.grid import Grid, as_rows
from zoo.tables.files.numbers import decimal_mark
from zoo.tables.files.opening import open_grids
from zoo.tables.layout.names import Vocabulary, columns_called
from zoo.tables.layout.summaries import find_summaries, numbers_the_columns
from zoo.tables.layout.table import TableLayout, as_headers, find_layout
from zoo.tables.layout.top import choose_grid, split_at_header
from zoo.tables.options import AUTO, IGNORE, Options
from zoo.tables.reading import Reading
from zoo.tables.shaping import Shaping
from zoo.utils.files import PathLike


def read(source: PathLike | pd.DataFrame, options: Options, needed: Collection[str] | None = None) -> Reading:
    """Read a table, or raise a `TableError` with all of its doubts.

    With ``needed``, only those columns and what they are derived from must be complete, and the strengths and the
    series count only if one of the strengths is among them.
    """
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {options.decimal!r}.")
    if isinstance(source, pd.DataFrame):
        attempt = partial(_attempt, "the table", [frame_grid(source)], needed)
        return read_frame(source, with_attrs(source, options), partial(settled, "The table", attempt))
    path = Path(source)
    grids = open_grids(path, options.encoding, _vocabulary(options, needed))
    return settled(path.name, partial(_attempt, path.name, grids, needed), options)


def _vocabulary(options: Options, needed: Collection[str] | None) -> Vocabulary:
    series = options.series or next((key for key, name in options.columns.items() if name == "series"), None)
    named = [
        *options.columns,
        *options.named_features,
        *(needed or ()),
        *filter(None, [options.measured_target, options.series]),
    ]
    named = [key for key in named if key in options.columns or key not in options.columns.values()]  # no new name
    return Vocabulary(named, options.has_family, series)


def _attempt(name: str, grids: list[Grid], needed: Collection[str] | None, options: Options) -> Reading:
    """Take a table through the steps, as far as the first that has doubts."""
    vocabulary = _vocabulary(options, needed)
    grid = choose_grid(grids, options.sheet, vocabulary)
    upper, below = split_at_header(grid, vocabulary)
    require_a_quantity(as_headers(as_rows(upper)[-1]), vocabulary)
    layout = find_layout(grid, upper, below, [other for other in grids if other is not grid], vocabulary)
    findings = Problems(cautions=list(layout.cautions))
    _pass_over_summaries(layout, options.decimal, findings)

    infers_series = options.series == AUTO and not columns_called(AUTO, layout.headers, letters=False)
    options = replace(options, series=None) if infers_series else options
    has_tests = needed is None or options.target is not None or (options.has_family and bool({*needed} & {*TARGETS}))
    columns, rest = _columns(layout, options, needed, has_tests, findings)
    mark_categories(columns, layout, options)
    with_numbers = [each for each in columns if each.is_read or (each.own_name and each.position in layout.numeric)]
    mark = options.decimal or decimal_mark(layout.cells[column.position] for column in with_numbers)

    shaping = Shaping(layout, columns, options, mark)
    frame = _values(layout, columns, shaping, options, needed, has_tests and not infers_series, findings)
    frame = shaping.with_columns(rest.with_special(frame, columns, mark, findings.cautions), findings)
    frame = without_bad_rows(frame, options.skip_bad_rows, findings)

    row_cautions = [*findings.row_cautions, *repeats(frame, layout.cells, columns)]
    cautions = [*findings.cautions, *unseen_cells(grid, layout.cells, columns), *row_cautions]
    account = [f"Read {len(frame)} {'row' if len(frame) == 1 else 'rows'} from {name} ({grid.origin}):"]
    account += _account_of([column for column in columns if column.header or column.name])
    if layout.passed:
        account.append(f"  Ignored: {'; '.join(map(str, layout.passed))}")
    account += [f"  {name} = {text}" for name, text in options.derive.items()] + [
        Remark(f"  {each}") for each in shaping.left_out
    ]
    whole, assumed = filled(frame, options.assume)
    target = find(options.measured_target, columns).own_name if options.measured_target else options.target
    skipped = dict(findings.faults)
    return Reading(
        whole,
        frame,
        account,
        cautions,
        skipped,
        assumed,
        columns,
        target,
        grid.sheet,
        layout,
        mark,
        row_cautions,
        shaping,
        infers_series,
    )


def _columns(
    layout: TableLayout, options: Options, needed: Collection[str] | None, has_tests: bool, findings: Problems
) -> tuple[list[Column], SetAside]:
    """Return each column's role, name and unit, and the quantities that are left for later."""
    if not options.has_family:
        return name_columns(layout, options, needed or ()), SetAside(layout, options)
    wanted = [*options.named_features, *(needed or ())]
    special = [name for name in SPECIAL if name not in (*wanted, *options.columns.values())]
    unread = special if has_tests else [*special, *TARGETS]
    for_ours = replace(options, columns={**options.columns, **dict.fromkeys(own_names(options, wanted), IGNORE)})
    columns = assign(layout, for_ours, unread, findings.cautions)
    use_own_columns(columns, layout, [*wanted, *options.looked_at], options)
    doubt_unknown_headers(columns, options.derive, needed, findings)
    if needed is None:
        stop_at(doubt_unread_amounts(layout, columns, [*options.assume, *options.derive]))
    findings.cautions += round_sections(layout.cells, columns)
    return columns, SetAside(layout, for_ours, unread)


def _values(
    layout: TableLayout,
    columns: list[Column],
    shaping: Shaping,
    options: Options,
    needed: Collection[str] | None,
    has_tests: bool,
    findings: Problems,
) -> pd.DataFrame:
    """Return the members' values, checked, and note each row that cannot be used."""
    findings.refuse(layout.slipped, "it has more or fewer cells than the header")
    follow_later_headers(columns, layout)
    mark = shaping.mark
    frame, blanks = convert(layout.cells.rename_axis("row"), columns, mark, findings)
    frame = with_series(frame, layout, columns, has_tests, findings)
    if options.series and ("series" not in frame or frame["series"].isna().all()):
        raise InputError(f"The column {options.series!r} should name the series, but it is empty.")
    if not (kept := shaping.kept_rows(frame, findings)).all():
        frame, blanks = frame[kept].copy(), {name: blank[kept] for name, blank in blanks.items()}
    check_blanks(frame, blanks, layout, columns, options, needed, findings)
    takes_all = needed is None and options.takes_all and not options.has_family
    frame, trials = with_own_columns(frame, layout, columns, mark, takes_all, findings)

    shape = Shape(layout, columns, options.decimal)
    if doubts := shape.doubts([column for column in columns if column.is_read]):
        stop_at([*doubts, *findings.doubts])
    findings.cautions += shape.notes.cautions
    check_values(frame.drop(layout.slipped), columns, shape.sizes, findings, options)
    return without_doubtful(frame, columns, trials, shape, findings.cautions if needed is None else [])


def _pass_over_summaries(layout: TableLayout, decimal: str | None, findings: Problems) -> None:
    if numbers_the_columns(layout.cells):
        layout.drop_members(layout.cells.index[:1].tolist(), "the columns' numbers")
        findings.cautions.append(
            f"A row that seems to number the columns was ignored: {rows_named(layout.passed[-1].rows)}."
        )
    summaries, doubted = find_summaries(layout.cells, layout.numeric, decimal)
    for number, label in doubted.items():
        findings.refuse([number], f"{label!r} looks like a summary, not a member")
    if summaries:
        layout.drop_members(summaries, "summaries")
        findings.cautions.append(f"Summary rows, such as means or totals, were ignored: {rows_named(summaries)}.")


def _account_of(columns: Sequence[Column]) -> list[str]:
    """Return a line for each column, and then the lines that sum up those which are as they were written."""
    lines = [(Remark if column.is_as_written else str)(f"  {column.describe()}") for column in columns]
    groups: dict[str, list[str]] = {"In use": [], "In use, with the units assumed": [], "Not used": []}
    for column in [column for column in columns if column.is_as_written and not column.empty]:
        unit = unit_of(column.key) if column.is_quantity else column.label
        if column.is_read:
            is_assumed = column.is_quantity and unit and not column.unit
            groups["In use, with the units assumed" if is_assumed else "In use"].append(
                f"{column.key} ({unit})" if unit else column.key
            )
        elif not (column.name or column.own_name):
            groups["Not used"].append(column.header)
    return [*lines, *(f"  {title}: {', '.join(names)}" for title, names in groups.items() if names)]
