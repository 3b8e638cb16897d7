"""The commands that run and track experiments: compare and train."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from zoo.cli import options
from zoo.cli.console import say, say_reading
from zoo.cli.leaderboard import print_comparison
from zoo.errors import InputError
from zoo.utils.files import same_file

if TYPE_CHECKING:
    from zoo.tracking.writer import Logged


def compare(
    data: Annotated[str, typer.Argument(metavar="[DATA]", help="A data set's name, or a file.")] = "deep_beams_214",
    models: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="Names, NAME:scale, NAME:coefficients, model files, default or all."),
    ] = None,
    formula: Annotated[list[str] | None, typer.Option(help="Your own formula for v, scored beside the rest.")] = None,
    split: Annotated[str | None, typer.Option(metavar="series,random", help="By default both.")] = None,
    test: Annotated[str | None, typer.Option(metavar="DATA", help="Score on this, after training on DATA.")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the tables and report.html.")] = Path("results"),
    figures: Annotated[str | None, typer.Option(metavar="svg|png", help="Also save the report's figures.")] = None,
    repeats: Annotated[int, typer.Option(metavar="N", help="Deal the folds N times, so that their luck shows.")] = 1,
    rank_by: Annotated[str, typer.Option(metavar="MEASURE", help="cov, rms_log, mape, rmse, mae or unsafe.")] = "cov",
    jobs: Annotated[
        int | None, typer.Option(help="Processes; -1 for all cores. By default one on each core, up to 4.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the folds on this Dask scheduler.")
    ] = None,
    features: options.Features = None,
    family: options.Family = None,
    intervals: options.Intervals = False,
    seed: options.Seed = 0,
    track: options.Track = True,
    assume: options.Assume = None,
    column: options.Columns = None,
    unit: options.Units = None,
    sheet: options.Sheet = None,
    decimal: options.DecimalMark = None,
    encoding: options.Encoding = None,
    skip_bad_rows: options.SkipBadRows = False,
) -> None:
    """Compare models by cross-validation, with whole test series held out."""
    import zoo
    from zoo.datasets.sources import as_dataset
    from zoo.evaluation.jobs import default_jobs
    from zoo.evaluation.settings import ComparisonSettings
    from zoo.experiments.compare import Destination, run_comparison

    chosen: list[Any] = ["default"] if models is None else [*(options.names(models) or ())]
    chosen += [(" ".join(text.split()), zoo.Formula.parse(text)) for text in formula or ()]
    reading = options.reading_options(column, unit, sheet, decimal, encoding, skip_bad_rows, assume)
    training = as_dataset(data, family, reading, say_reading)
    scoring = None if test is None else as_dataset(test, training.family, reading, say_reading)
    settings = ComparisonSettings(
        splits=options.names(split),
        features=options.names(features),
        intervals=intervals,
        seed=seed,
        repeats=repeats,
        rank_by=rank_by,
        n_jobs=default_jobs() if jobs is None else jobs,
        scheduler=scheduler,
        progress=True,
    )
    result = run_comparison(training, chosen, settings, Destination(out, figures, track), scoring, print_comparison)
    if result.folder:
        say(f"Wrote leaderboard.csv, predictions.csv and report.html to {result.folder}")
    if result.run_id:
        say(f"Logged run {result.run_id} to MLflow. See it with: shearzoo ui")
    if result.leaderboard["failed"].all() or not result.folder:
        raise typer.Exit(1)


def train(
    learner: Annotated[str, typer.Argument(metavar="LEARNER", help="A learner, NAME:scale or NAME:coefficients.")],
    data: Annotated[list[str], typer.Argument(metavar="DATA...", help="Data sets' names or files, which are stacked.")],
    out: Annotated[Path | None, typer.Option(help="The model file; by default LEARNER.json, if that is free.")] = None,
    param: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="Such as preset=paper; JSON or text.")
    ] = None,
    features: options.Features = None,
    family: options.Family = None,
    intervals: options.Intervals = False,
    jobs: options.Jobs = 1,
    seed: options.Seed = 0,
    track: options.Track = True,
    assume: options.Assume = None,
    column: options.Columns = None,
    unit: options.Units = None,
    sheet: options.Sheet = None,
    decimal: options.DecimalMark = None,
    encoding: options.Encoding = None,
    skip_bad_rows: options.SkipBadRows = False,
) -> None:
    """Cross-validate a learner or a refittable formula, fit it to all rows, and save it."""
    from zoo.datasets.sources import as_datasets, combine
    from zoo.evaluation.settings import ComparisonSettings
    from zoo.experiments.train import train as run
    from zoo.experiments.train import trainable
    from zoo.reporting.outputs import check_folder
    from zoo.storage.model_file import write_model
    from zoo.tracking.runs import training_run
    from zoo.tracking.writer import log_run

    params = {name: _value(text) for name, text in options.pairs(param, "--param").items()}
    if features is not None and params.get("features") not in (None, options.names(features)):
        raise InputError(f"--features {features} and --param features={params['features']} disagree. Give only one.")
    model = trainable(learner, params)
    out = out or _free_name(learner.replace(":", "_"))
    if out.is_dir() or any(same_file(out, each) for each in data):
        raise InputError(f"--out must name a model file, but {out} is a folder or the data.")
    check_folder(out.parent)
    reading = options.reading_options(column, unit, sheet, decimal, encoding, skip_bad_rows, assume)
    stacked = combine(as_datasets(data, family, reading, say_reading))
    settings = ComparisonSettings(
        features=options.names(features), intervals=intervals, seed=seed, n_jobs=jobs, progress=True
    )
    training = run(learner, model, stacked, settings)
    text = write_model(training.model, out, training.about)
    for line in training.summary:
        print(line)
    print_comparison(training.validation)
    say(f"Wrote {out}")
    if track and (logged := log_run(lambda: training_run(training.validation, learner, text))):
        say(f"Logged run {logged.run_id}. Load it with: {_loading_line(logged)}")


def _loading_line(logged: "Logged") -> str:
    """Return a line of Python that loads a logged model."""
    choose_store = f"mlflow.set_tracking_uri({logged.address!r})"
    # MLflow misreads a local path with %, ? or # in it, unless it copies the model elsewhere first.
    if any(quote(sign) in logged.address for sign in "%?#"):
        load = f'mlflow.pyfunc.load_model("{logged.model_uri}", dst_path=tempfile.mkdtemp())'
        return f"import tempfile; {choose_store}; {load}"
    return f'{choose_store}; mlflow.pyfunc.load_model("{logged.model_uri}")'


def _value(text: str) -> Any:
    """Read a parameter as JSON, as one of Python's constants, or else as text."""
    constants = {"True": True, "False": False, "None": None}
    try:
        return json.loads(text)
    except ValueError:
        return constants.get(text, text)


def _free_name(stem: str) -> Path:
    """Return the first of STEM.json, STEM_2.json, ... that does not exist."""
    path, count = Path(f"{stem}.json"), 1
    while path.exists():
        count += 1
        path = Path(f"{stem}_{count}.json")
    return path
