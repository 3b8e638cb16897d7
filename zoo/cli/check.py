"""The check command."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from zoo.cli import options
from zoo.cli.console import say
from zoo.errors import InputError
from zoo.options import FAMILY, CheckOptions, declared


@options.flags(FAMILY, *declared(CheckOptions).values())
def check(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A CSV or Excel file of tests, or a data set's name.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write your rows to this .xlsx file, with the suspect cells marked."),
    ] = None,
    verbose: options.Verbose = False,
    **given: Any,
) -> None:
    """Look for data-entry errors in a table of tests.

    It flags wrong units, repeated rows and tests that are far from what the models predict. Your file is not changed.
    The exit status is 0 if nothing is found, 1 if something is, and 2 if the file or some of its rows cannot be used.

    Examples:
      shearzoo check my_tests.xlsx --out marked.xlsx
      shearzoo check walls.csv --target Vu --series Author
    """
    from zoo.experiments.check import run_check
    from zoo.tables.options import Options

    with options.completing_the_command(context):
        result = run_check(file, given.pop("family", None), Options(**given), out)
    print(replace(result, account=list(map(str, result.account))) if verbose else result, flush=True)
    if out:
        say(f"Wrote {out}")
    if not result.readable:
        raise InputError(f"{file} has rows that cannot be used. Correct them, or leave them out with --skip-bad-rows.")
    if result.findings:
        raise typer.Exit(1)
