"""The commands that run and track experiments: compare and train."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from zoo.cli import options
from zoo.cli.console import say, say_reading
from zoo.cli.leaderboard import print_comparison, print_findings
from zoo.errors import InputError
from zoo.options import FAMILY, TEST, ScoringOptions, TableOptions, TrainingOptions, declared, is_study
from zoo.utils.files import check_output, free_name

if TYPE_CHECKING:
    from zoo.datasets.dataset import Dataset
    from zoo.studies.record import Study
    from zoo.tracking.runs import TrackedRun
    from zoo.tracking.writer import Logged


@options.flags(TEST, FAMILY, *declared(ScoringOptions, TableOptions).values())
def compare(
    context: typer.Context,
    data: Annotated[
        str,
        typer.Argument(
            metavar="DATA", help="A data set's name, a file of tests, or a study. Options override a study."
        ),
    ] = "deep_beams_214",
    models: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="The models to compare: names, model files, formula files, default, or all (which adds the slow "
            "ones). NAME:scale refits a formula's overall factor in each fold, and NAME:coefficients its coefficients.",
        ),
    ] = None,
    formula: Annotated[
        list[str] | None,
        typer.Option(
            metavar="EXPRESSION",
            help='A formula of your own for v, or for --target, such as "mine: 0.6*sqrt(fc)/a_d". The label is '
            "optional. Can be repeated.",
        ),
    ] = None,
    coefficient: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=START",
            help="A name in --formula that is fitted inside each fold, with its starting value. Can be repeated.",
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the report and the tables.")] = Path(
        "results"
    ),
    figures: Annotated[
        str | None,
        typer.Option(metavar="svg|png|pdf", help="Also save each figure as a file. PDFs fit a journal's column."),
    ] = None,
    learning_curve: Annotated[
        bool,
        typer.Option(
            "--learning-curve", help="Also train the leading learners on fewer series, to see if more tests would help."
        ),
    ] = False,
    jobs: options.Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the folds on the Dask cluster at this address.")
    ] = None,
    track: options.Track = True,
    verbose: options.Verbose = False,
    **given: Any,
) -> None:
    """Rank models by how well they predict test series that they were not trained on.

    It prints the leaderboard, writes report.html and the tables for a paper, and logs the run to MLflow.

    Examples:
      shearzoo compare
      shearzoo compare my_tests.xlsx --models anchored,power_law,deep_aci318_19
      shearzoo compare slender_beams_393 --figures pdf --learning-curve
      shearzoo compare walls.csv --target Vu --series Author
    """
    from zoo.experiments.compare import Destination, run_study
    from zoo.reporting.wording import learning
    from zoo.studies.loading import entries_of
    from zoo.studies.reading import study_of

    study = study_of(data).overridden(**given)
    chosen = None if models is None else entries_of(options.names(models))
    study = study.with_models(chosen, formula, options.pairs(coefficient, "--coefficient"))
    settings = study.settings(n_jobs=jobs, scheduler=scheduler, progress=True, learning_curve=learning_curve)
    with options.completing_the_command(context):
        printers = partial(say_reading, verbose=verbose), partial(print_comparison, verbose=verbose)
        result = run_study(study, settings, Destination(out, figures, track), *printers)
    if sentences := learning(result):
        print("\nLearning curve", *sentences, sep="\n")
    if result.folder:
        say(f"Wrote {result.folder / 'report.html'}, with the other results beside it.")
    if result.run_id:
        say(f"Logged run {result.run_id} to MLflow. See it with: shearzoo ui")
    if result.leaderboard["failed"].all() or not result.folder:
        raise typer.Exit(1)


@options.flags(FAMILY, *declared(TrainingOptions, TableOptions).values())
def train(
    context: typer.Context,
    learner: Annotated[
        str,
        typer.Argument(
            metavar="LEARNER",
            help="A learner such as anchored or leung; a model with :update, :scale or :coefficients after its name; "
            "or a model's label in a study.",
        ),
    ],
    data: Annotated[
        list[str],
        typer.Argument(metavar="DATA...", help="Data sets' names, files of tests or a study. Several are joined."),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The model file to write. By default a new LEARNER.json.")
    ] = None,
    param: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help="A setting of the learner, such as preset=paper. `shearzoo show LEARNER` lists them. Can be repeated.",
        ),
    ] = None,
    jobs: options.Jobs = None,
    track: options.Track = True,
    register: options.Register = None,
    only_series: Annotated[
        str | None, typer.Option(metavar="NAME", help="For NAME:update: use only the tests of this series.")
    ] = None,
    verbose: options.Verbose = False,
    **given: Any,
) -> None:
    """Train a model on your tests, and save it as a file.

    It first scores the model on held-out series, and then fits it to all the tests. NAME:update instead adjusts an
    existing model to a few tests of one series.

    Examples:
      shearzoo train anchored my_tests.xlsx --out mine.json
      shearzoo train leung sfrc_beams_42 --param preset=paper
      shearzoo train deep_anchored:update my_three.csv
    """
    from zoo.datasets.joining import combine
    from zoo.datasets.sources import as_datasets
    from zoo.evaluation.choices import default_label
    from zoo.experiments.compare import findings_in
    from zoo.experiments.train import train as run
    from zoo.experiments.train import trainable
    from zoo.formulas.own import is_formula_file
    from zoo.reporting.outputs import check_folder
    from zoo.storage.model_file import write_model
    from zoo.studies.loading import columns_named, formula_of
    from zoo.studies.record import ModelEntry
    from zoo.tracking.logged_model import check_registered_name
    from zoo.tracking.runs import training_run

    if register is not None and not track:
        raise InputError("--register puts the model in MLflow's registry, so it cannot go with --no-track.")
    check_registered_name(register)
    params = {name: _value(text) for name, text in options.pairs(param, "--param").items()}
    features = given.get("features")
    if features is not None and params.get("features") not in (None, features):
        both = f"--features {','.join(features)} and --param features={params['features']}"
        raise InputError(f"{both} disagree. Give only one.")
    study, sources = _study_among(data)
    study = study.overridden(**given)
    entry = study.entry_for(ModelEntry(learner))
    if entry.name is None and not entry.coefficients:
        raise InputError(f"{learner} is not a learner in the study, so it cannot be trained.")
    own = {key: value for key, value in entry.params.items() if not (key == "features" and features)}
    entry = replace(entry, params=own | params)
    model = trainable(entry.name, dict(entry.params)) if entry.name else formula_of(entry)
    name = default_label(learner) if entry.label is None and is_formula_file(str(entry.file)) else learner
    out = out or free_name(Path(re.sub(r'[:/\\<>"|?*]', "_", name) + ".json"))
    if out.is_dir():
        raise InputError(f"--out must name a model file, but {out} is a folder.")
    check_output(out, [*data, *sources, entry.name, *entry.params.values()], is_model=True)
    check_folder(out.parent)
    updates = model.traits().one_series
    if only_series is not None and not updates:
        raise InputError("--only-series is for NAME:update.")
    if updates and (features or given.get("trends") or given.get("intervals")):
        raise InputError("An update only multiplies the model, so it takes no --features, --trend or --intervals.")
    with options.completing_the_command(context):
        parts = as_datasets(
            sources, study.family, study.options(), partial(say_reading, verbose=verbose), columns_named([entry])
        )
    stacked = combine(parts)
    if updates:
        make_run = _update(name, model, stacked, only_series, out, register)
        print_findings(findings_in(parts))
        if track:
            _log(make_run, register)
        return
    settings = study.settings(n_jobs=jobs, progress=True)
    training = run(name, model, stacked, settings)
    text = write_model(training.model, out, training.about)
    training.validation.findings = findings_in(parts)
    for line in training.summary:
        print(line)
    print_comparison(training.validation, verbose)
    say(f"Wrote {out}")
    if track:
        _log(lambda: training_run(training.validation, name, text, register), register)


def _update(
    name: str, model: Any, data: "Dataset", only_series: str | None, out: Path, register: str | None
) -> Callable[[], "TrackedRun"]:
    """Update a model and write it. Return what makes its run."""
    from zoo.experiments.train import one_series, update
    from zoo.storage.model_file import write_model
    from zoo.tracking.runs import update_run

    data = one_series(data, only_series)
    updated, about = update(name, model, data)
    text = write_model(updated, out, about)
    print(*updated.summary(), sep="\n")
    say(f"Wrote {out}")
    return lambda: update_run(data, name, updated.update_, text, register)


def _log(make_run: Callable[[], "TrackedRun"], register: str | None) -> None:
    """Log a trained model. A failure only warns, unless the model was to be registered."""
    from zoo.tracking.writer import log_run

    if logged := log_run(make_run):
        registered = f", and registered version {logged.version} of {register}" if register else ""
        say(f"Logged run {logged.run_id}{registered}. Load it with: {_loading_line(logged)}")
    elif register:
        say(f"Error: The model is not registered as {register}.")
        raise typer.Exit(1)


def _study_among(data: list[str]) -> tuple["Study", list[Any]]:
    """Return the study among the arguments, or else the default one, and the data with the study's own in its place."""
    from zoo.studies.loading import checked
    from zoo.studies.reading import study_of
    from zoo.studies.record import Study

    files = [each for each in data if is_study(each)]
    if len(files) > 1:
        raise InputError(f"Give one study, not {' and '.join(files)}.")
    study = checked(study_of(files[0])) if files else Study()
    return study, [study.data if each in files else each for each in data]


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
