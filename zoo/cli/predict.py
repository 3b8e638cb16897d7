"""The predict command."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from zoo.cli import options
from zoo.cli.console import say, say_reading
from zoo.errors import InputError
from zoo.utils.files import same_file
from zoo.utils.progress import progress_bar

# A file of more bytes than this gets progress bars.
_LARGE = 500_000


def predict(
    items: Annotated[list[str] | None, typer.Argument(metavar="[FILE]", help="A table of members.")] = None,
    model: Annotated[str | None, typer.Option(metavar="NAME_OR_FILE", help="Needed with a file.")] = None,
    out: Annotated[Path | None, typer.Option(help="A .csv or .xlsx file; by default CSV to standard output.")] = None,
    member: options.Member = None,
    family: options.Family = None,
    coverage: Annotated[float, typer.Option(help="Of the interval, for models that have one.")] = 0.9,
    skipped: Annotated[bool, typer.Option("--skipped", help="With --set, list the models that lack inputs.")] = False,
    assume: options.Assume = None,
    column: options.Columns = None,
    unit: options.Units = None,
    sheet: options.Sheet = None,
    decimal: options.DecimalMark = None,
    encoding: options.Encoding = None,
    skip_bad_rows: options.SkipBadRows = False,
) -> None:
    """Predict the members of a file by one model, or one member (--set) by every model that applies."""
    from zoo.cli.member import Request, predict_by_all, predict_by_one
    from zoo.experiments.predict import beside_original, predictions
    from zoo.formulas.card import DISCLAIMER, note_label
    from zoo.formulas.verdicts import NO_RECORD
    from zoo.quantities.assumed import statement
    from zoo.registry import find_predictor
    from zoo.tables.reader import read
    from zoo.tables.writer import csv_chunks, write_table

    if member:
        if column or unit:
            raise InputError("--column and --unit are for files. With --set, write the unit after the value: d=20in.")
        request = Request([*member, *(items or ())], options.assumptions(assume), coverage, out)
        if model is None:
            predict_by_all(request, family, skipped)
        else:
            predict_by_one(request, model)
        return
    if not items or len(items) > 1 or model is None:
        raise InputError("Give one FILE with --model NAME_OR_FILE, or one member with --set d=500 a_d=1.2 ...")
    chosen = find_predictor(model).in_own_terms()
    if out and same_file(out, items[0]):
        raise InputError(f"--out would overwrite {out}, and lose its other sheets and formats. Choose another name.")
    given = options.reading_options(column, unit, sheet, decimal, encoding, skip_bad_rows, assume)
    large = Path(items[0]).is_file() and Path(items[0]).stat().st_size > _LARGE
    with progress_bar("Reading", None, large):
        reading = read(items[0], given, chosen.reads())
    say_reading(reading)
    results = predictions(chosen, reading.frame, coverage)
    if reading.assumed:
        say(statement(reading.assumed))
        results["assumed"] = "; ".join(reading.assumed)
    table = beside_original(reading, results)
    with progress_bar("Writing", len(table), large and bool(out or not sys.stdout.isatty())) as report:
        if out:
            write_table(table, out, report)
        else:
            sys.stdout.writelines(csv_chunks(table, report))
    if out:
        say(f"Wrote {out}")
    say(f"{model}: {chosen.status}. " + ("The record_ columns give its track record." if chosen.record else NO_RECORD))
    say(*(f"{note_label(note)} about {model}: {note}" for note in chosen.formula.notes), DISCLAIMER)
