"""The predict command."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from zoo.cli import options
from zoo.cli.console import say, say_reading
from zoo.errors import InputError
from zoo.options import FAMILY, FileOptions, declared, is_study, values_of, warn_unused
from zoo.utils.files import check_output
from zoo.utils.progress import progress_bar

if TYPE_CHECKING:
    from zoo.prediction.predictor import Predictor
    from zoo.tables.options import Options

# A file of more bytes than this gets progress bars.
_LARGE = 500_000


@options.flags(FAMILY, *declared(FileOptions).values())
def predict(
    context: typer.Context,
    items: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE", help="A CSV or Excel file of members, or a study file (.toml) that names one."),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(metavar="MODEL", help="A model's name (see `shearzoo list`) or a model file. Required with FILE."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the results to this .csv or .xlsx file. By default they are printed."),
    ] = None,
    study: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Read the table with this study file's columns, units and assumptions."),
    ] = None,
    member: options.Member = None,
    coverage: Annotated[
        float,
        typer.Option(
            metavar="SHARE",
            help="The share of new tests that should fall in the prediction interval, for models that have one.",
        ),
    ] = 0.9,
    skipped: Annotated[
        bool, typer.Option("--skipped", help="With --set, also list the models that need more inputs.")
    ] = False,
    verbose: options.Verbose = False,
    **given: Any,
) -> None:
    """Predict the shear strength of one member, or of each member in a file.

    With --set, it gives the recommended model's strength, the cautions and the range of the codes; --verbose adds every
    other model. With FILE and --model, it adds that model's predictions to your rows.

    Examples:
      shearzoo predict --set b=300 d=540 a_d=3.5 fc=30 rho_l=2
      shearzoo predict beams.csv --model deep_anchored --out predicted.xlsx
    """
    from zoo.cli.member import Request, predict_by_all, predict_by_one
    from zoo.experiments.predict import beside_original, predictions
    from zoo.formulas.card import DISCLAIMER, note_label
    from zoo.prediction.verdicts import NO_RECORD
    from zoo.quantities.assumed import statement
    from zoo.quantities.member_table import MemberTable
    from zoo.registry import find_predictor
    from zoo.tables.options import Options
    from zoo.tables.reader import read
    from zoo.tables.write.table import csv_chunks, write_table

    if out:
        check_output(out, [model, study, *(items or ())])
    family = given.pop("family", None)
    if member:
        if given.keys() & {"columns", "units"} or study:
            raise InputError("--column, --unit and --study are for files. With --set, write a unit as in d=20in.")
        idle = [declared(FileOptions)[name].flag for name in given if name != "assume"]
        warn_unused(idle, "with --set")
        warn_unused(["--family"] * bool(family and model), "with --model")
        request = Request([*member, *(items or ())], given.get("assume", {}), coverage, out, verbose)
        if model is None:
            predict_by_all(request, family, skipped)
        else:
            predict_by_one(request, model)
        return
    if not (items or study) or len(items or ()) > 1 or model is None:
        raise InputError("Give one FILE with --model MODEL, or one member with --set d=500 a_d=1.2 ...")
    warn_unused(["--family"] * bool(family) + ["--skipped"] * skipped, "with a file")
    chosen = find_predictor(model).in_own_terms()
    file, how = _file_and_options(items[0] if items else None, study, Options(**given), chosen)
    if out:
        check_output(out, [file])
    large = file.is_file() and file.stat().st_size > _LARGE
    with progress_bar("Reading", None, large), options.completing_the_command(context):
        reading = read(file, how, chosen.reads())
    say_reading(reading, verbose)
    if unlabelled := chosen.glossary.units_of(name for name in chosen.reads() if name not in reading.units):
        labels = ", ".join(map(chosen.glossary.label, unlabelled))
        say(f"Some columns state no unit. Taken to be in the model's units: {labels}.")
    members = MemberTable(reading.frame, glossary=replace(reading.glossary, own_target=chosen.glossary.own_target))
    results = predictions(chosen, members, coverage)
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


def _file_and_options(
    file: str | None, study_file: str | None, given: "Options", model: "Predictor"
) -> tuple[Path, "Options"]:
    """Return the table and how to read it for a model. A study tells whatever the command does not."""
    from zoo.quantities.glossary import Glossary
    from zoo.tables.options import Options

    given = replace(given, no_family=model.formula.own_kind, categories=list(model.formula.levels))
    if is_study(file):
        if study_file:
            raise InputError(f"Give one study, not {file} and {study_file}.")
        file, study_file = None, file
    if study_file is None:
        return Path(str(file)), given
    from zoo.studies.loading import checked  # only now, since these would slow every other prediction
    from zoo.studies.reading import read_study

    study = read_study(Path(study_file))
    if study.target and not model.formula.own_kind:
        Glossary(study.target).require_family(model.formula.name)
    if file is None and not isinstance(checked(study).data, Path):
        raise InputError(f"{study_file} uses the data set {study.data}, but predict needs a file of members.")
    derive = {name: text for name, text in study.derive.items() if name in model.reads()}
    return Path(file or study.data), given.with_defaults(Options(**values_of(study, FileOptions), derive=derive))
