"""The check command."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from zoo.cli import options
from zoo.cli.console import say
from zoo.errors import InputError


def check(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A CSV or Excel file of tests, or a data set's name.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write your rows to this .xlsx file, with the suspect cells marked."),
    ] = None,
    family: options.Family = None,
    features: Annotated[
        str | None, typer.Option(metavar="NAME,...", help="Custom columns (not among the zoo's quantities) to check.")
    ] = None,
    assume: options.Assume = None,
    target: options.Target = None,
    series: options.Series = None,
    column: options.Columns = None,
    unit: options.Units = None,
    sheet: options.Sheet = None,
    decimal: options.DecimalMark = None,
    encoding: options.Encoding = None,
    skip_bad_rows: options.SkipBadRows = None,
) -> None:
    """Look for data-entry errors in a table of tests.

    It flags wrong units, repeated rows and tests that are far from what the models predict. Your file is not changed.
    The exit status is 0 if nothing is found, 1 if something is, and 2 if the file or some of its rows cannot be used.

    Examples:
      shearzoo check my_tests.xlsx --out marked.xlsx
      shearzoo check walls.csv --target Vu --series Author
    """
    from zoo.experiments.check import run_check

    given = options.reading_options(column, unit, sheet, decimal, encoding, skip_bad_rows, assume)
    given = replace(given, target=target, series=series, features=options.names(features) or ())
    with options.completing_the_command(context):
        result = run_check(file, family, given, out)
    print(result, flush=True)
    if out:
        say(f"Wrote {out}")
    if not result.readable:
        raise InputError(f"{file} has rows that cannot be used. Correct them, or leave them out with --skip-bad-rows.")
    if result.findings:
        raise typer.Exit(1)
