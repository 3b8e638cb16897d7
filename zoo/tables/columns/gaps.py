"""Decide which blank cells refuse their rows, and read the series, whose blanks may mean "as above"."""

from collections.abc import Collection, Sequence

import pandas as pd

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.quantities.assumed import checked
from zoo.quantities.derivations import route
from zoo.quantities.table import AMOUNTS, ESSENTIAL, QUANTITIES
from zoo.tables.columns.column import Column, naming, option_key, quantities_of
from zoo.tables.columns.series import labels_in_mid_block, tidy_series
from zoo.tables.columns.values import Blanks, fill_blanks, labels_of
from zoo.tables.doubts import Cause, Doubt, Problems, rows_named
from zoo.tables.layout.table import TableLayout
from zoo.tables.options import IGNORE, Options


def check_blanks(
    frame: pd.DataFrame,
    blanks: Blanks,
    layout: TableLayout,
    columns: Sequence[Column],
    options: Options,
    needed: Collection[str] | None,
    findings: Problems,
) -> None:
    """Fill the blanks that their rows settle, and refuse those that remain in the columns that must be complete."""
    assumed = checked(options.assume)
    none_of = [name for name, text in assumed.items() if not names(text) and evaluate(text, {}) == 0]
    for column in [column for column in columns if column.is_read]:
        # A formula with no saved value is no blank, and has a doubt of its own.
        blanks[column.key] &= ~frame.index.isin(layout.unsaved.get(column.position, []))
    fill_blanks(frame, blanks, columns, none_of)
    present = quantities_of(columns).keys()
    least = [next((name for name in ("v", "v_norm") if route(name, present) is not None), "V"), *(present & AMOUNTS)]
    complete = _complete(present, least if options.forgiving else needed, options.named_features)
    for column in [column for column in columns if column.is_read]:
        name = str(column.name or column.own_name)
        rows = frame.index[blanks[name] & frame[name].isna()]
        if not len(rows) or name in assumed:
            continue
        if column.in_use or name in complete:
            is_amount = column.name in AMOUNTS
            findings.refuse(rows, f"{column.header} is blank" + (" (write 0 if there is none)" if is_amount else ""))
            is_optional = needed is None and not column.in_use and name not in (*ESSENTIAL, *options.named_features)
            if is_amount and not (frame[name] == 0).any():
                findings.remedies.append(Options(assume={name: "0"}))
            elif is_optional and not is_amount and len(rows) > len(frame) / 5 and not findings.remedies:
                findings.remedies.append(naming(column, IGNORE, columns))
        elif needed is None:
            findings.cautions.append(
                f"{column.header} is blank in {rows_named(rows)}, so the models that need {name} cannot run. "
                f"Fill it in, or use --assume {name}=VALUE."
            )


def _complete(present: Collection[str], needed: Collection[str] | None, features: Sequence[str]) -> set[str]:
    """Return the quantities that may have no blank: those needed, and those that they are derived from."""
    if needed is None:
        needed = [name for name in present if QUANTITIES[name].need != "seldom"]
        needed = [name for name in needed if name != "fcu" or "fc" not in present]
    wanted = [*needed, *features]
    rules = [rule for name in wanted for rule in route(name, present) or []]
    return {*wanted, *(source for rule in rules for source in names(rule.text))}


def with_series(
    frame: pd.DataFrame, layout: TableLayout, columns: Sequence[Column], matters: bool, findings: Problems
) -> pd.DataFrame:
    """Return the table with its series tidied. If the series ``matters``, every row must have one beyond doubt."""
    column = next((column for column in columns if column.name == "series" and not column.empty), None)
    if column is None and layout.sections is not None:
        frame = frame.assign(series=labels_of(layout.sections))
        found = ", ".join(f"{name} ({count})" for name, count in frame["series"].value_counts(sort=False).items())
        findings.cautions.append(f"The headings between the rows were read as the names of the series: {found}.")
    elif column is None:
        return frame
    elif matters:
        _doubt_mid_block_labels(frame, column, columns, findings)
    series, guesses = tidy_series(frame["series"])
    findings.cautions += guesses
    if matters and column and not any(doubt.cause is Cause.SERIES for doubt in findings.doubts):
        findings.refuse(frame.index[series.isna()], f"{column.header} is blank")
    return frame.assign(series=series)


def _doubt_mid_block_labels(frame: pd.DataFrame, column: Column, columns: Sequence[Column], findings: Problems) -> None:
    sizes = [name for name in ("b", "h", "d") if name in quantities_of(columns)]
    # By naming the column, the user confirms what only the specimens' names would put in doubt.
    specimens = frame["specimen"] if "specimen" in frame and not column.named_by_user else None
    if rows := labels_in_mid_block(frame["series"], specimens, frame[sizes]):
        key = option_key(column, columns)
        text = (
            f"{frame['series'][rows[0]]!r} seems to be written in the middle of its series ({rows_named(rows)}), so "
            "it is unclear which series the rows above it belong to. Write each name in the first row of its series, "
            "or in every row."
        )
        if frame["series"].iloc[:1].notna().all():
            text += f' If it is already in the first row, confirm with --column "{key}=series".'
        remedy = None if column.named_by_user else naming(column, IGNORE, columns)
        if remedy:
            text += f' --column "{key}={IGNORE}" reads the table without series.'
        findings.doubts.append(Doubt(Cause.SERIES, text, remedy))
