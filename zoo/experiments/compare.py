"""Compare models: score them, write the results, and track the run."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from zoo.checks.finding import Finding
from zoo.checks.review import review
from zoo.datasets.dataset import Dataset
from zoo.datasets.series import with_inferred_series
from zoo.datasets.sources import OnRead
from zoo.errors import DataWarning, InputError, Remark
from zoo.evaluation.learning import learning_curves
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.splits import NO_SERIES, SPLITS
from zoo.evaluation.validation import cross_validate
from zoo.learners import BOOSTING
from zoo.options import FAMILY, TEST, ScoringOptions, TableOptions, declared, takes
from zoo.reporting.figures import FORMATS
from zoo.reporting.outputs import check_folder, check_inputs_are_spared, write_results
from zoo.reporting.report import Report, warn_on_failure
from zoo.studies.loading import checked, datasets_of, entries_of, models_of, spelt_out
from zoo.studies.reading import study_of
from zoo.studies.record import FILE_NAME, Study
from zoo.studies.writing import study_files, study_text
from zoo.tables.columns.likely import SERIES_HEADERS
from zoo.tables.layout.headers import fold
from zoo.tables.reading import Reading
from zoo.tracking.runs import comparison_run
from zoo.tracking.writer import log_run
from zoo.utils.files import PathLike
from zoo.utils.shell import quoted

# A larger table is not scored a second time only to show what its random folds hide.
_MOST_ROWS_TWICE = 20_000


@dataclass(frozen=True)
class Destination:
    """Where a comparison's results go. `compare` describes the fields."""

    out: PathLike | None
    figures: str | None
    track: bool

    def __post_init__(self) -> None:
        if self.figures not in (None, *FORMATS) or (self.figures and self.out is None):
            raise InputError("figures is 'svg', 'png' or 'pdf', and needs a folder in out.")


@takes(TEST, FAMILY, *declared(ScoringOptions, TableOptions).values())
def compare(
    data: Any = "deep_beams_214",
    models: Any = None,
    *,
    formulas: Sequence[str] | str | None = None,
    coefficients: Mapping[str, float] | None = None,
    out: PathLike | None = None,
    figures: str | None = None,
    track: bool = True,
    learning_curve: bool = False,
    n_jobs: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
    **options: Any,
) -> Comparison:
    """Score models on the same folds, from out-of-fold predictions.

    Parameters
    ----------
    data : Dataset, name, path or DataFrame
        Or the path of a study, such as ``results/study.toml``. The other arguments then override what it says.
    models : list or dict, optional
        Names (also ``NAME:scale``, ``NAME:coefficients``, "default" and "all"), model files, formula files,
        formulas and scikit-learn regressors. A dict gives them labels. Estimators are cloned and refitted; a model
        file is not.
    n_jobs : int
        Processes; -1 for one on each core. The results do not depend on it.
    scheduler : str, optional
        The address of a Dask scheduler to run the folds on.
    out : path, optional
        A folder for ``report.html``, the tables, ``references.bib`` and ``study.toml``.
    figures : {"svg", "png", "pdf"}, optional
        Also save the report's figures to ``out``. PDF figures are one journal column wide.
    track : bool
        Log to MLflow: ``mlflow.db`` in the working directory, or ``MLFLOW_TRACKING_URI``. A failure only warns.
    progress : bool
    formulas : list of str, optional
        Your own formulas as text, in the table's names, to be scored beside the models. "mine: c1*fc" has a label.
    coefficients : dict, optional
        Starting values of the names in ``formulas`` that are fitted inside each fold, such as ``{"c1": 0.2}``.
    learning_curve : bool
        Also train the three leading learners on fewer series, to see whether more tests would help. That takes about
        twelve more cross-validations of each.
    {options}

    Examples
    --------
    >>> result = compare("deep_beams_214", ["deep_gandomi2013", "power_law"], splits="series", track=False)
    >>> result.leaderboard[["model", "seen"]]
                  model   seen
    0         power_law  False
    1  deep_gandomi2013   True
    """
    study = study_of(data).overridden(**options)
    formulas = [formulas] if isinstance(formulas, str) else formulas
    study = study.with_models(None if models is None else entries_of(models), formulas, coefficients)
    settings = study.settings(n_jobs=n_jobs, scheduler=scheduler, progress=progress, learning_curve=learning_curve)
    return run_study(study, settings, Destination(out, figures, track), _warn_of)


def _warn_of(reading: Reading) -> None:
    for caution in reading.cautions if reading.skipped else reading.guesses:
        warnings.warn(caution, DataWarning, stacklevel=2)


def run_study(
    study: Study,
    settings: ComparisonSettings,
    to: Destination,
    on_read: OnRead | None = None,
    show: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """Score, ``show``, write and log, in that order: no later step can hold up or lose an earlier one."""
    study = checked(study)
    if to.out is not None:
        check_inputs_are_spared(Path(to.out), [study.data, study.test, *(entry.file for entry in study.models)])
    data, test = datasets_of(study, on_read)
    models = models_of(study, data)
    folder = None if to.out is None else check_folder(Path(to.out))
    result = cross_validate(data, models, replace(settings, contributions=to.track or folder is not None), test)
    result.findings = findings_in(result.tables)
    for source, digest in ((study.data, study.data_sha256), (study.test, study.test_sha256)):
        if digest and not isinstance(source, Dataset):
            result.file_sha256[Path(source).name] = digest
    if data.groups is None and test is None and (finding := _without_series(result, folder)):
        result.notes = [Remark(note) if NO_SERIES in note else note for note in result.notes]
        result.findings[data.name] = [
            finding,
            *(each for each in result.findings.get(data.name, []) if each.kind != "series"),
        ]
    report, study = Report(result), _as_run(study, data)
    try:
        if show:
            show(result)
        if settings.learning_curve:
            with warn_on_failure("The learning curve"):
                learning_curves(result)
    finally:
        if folder:
            result.folder = write_results(result, report, folder, to.figures, partial(study_files, study))
    if to.track:
        logged = log_run(lambda: comparison_run(result, report.page, study_text(study, result.folder or Path())))
        result.run_id = logged.run_id if logged else None
    return result


def findings_in(tables: Sequence[Dataset]) -> dict[str, list[Finding]]:
    """Check the tables that a comparison rests on, each by its own row numbers. A failure only warns."""
    found: dict[str, list[Finding]] = {}
    for table in tables:
        name = table.name if table.name not in found else f"{table.name} ({len(found) + 1})"
        with warn_on_failure(f"The check of {table.name}"):
            found[name] = review(table).findings
    return found


def _without_series(result: Comparison, folder: Path | None) -> Finding | None:
    """Measure, on one baseline, how much random folds flatter a table that names no series."""
    if all(each.fixed for each in result.contenders.values()) or len(result.data.frame) > _MOST_ROWS_TWICE:
        return None
    data = with_inferred_series(result.data)
    if data.groups is None:
        return None
    settings = replace(
        result.settings, splits=None, repeats=1, intervals=False, trends={}, contributions=False, progress=False
    )
    cov = cross_validate(data, [BOOSTING], settings).leaderboard.set_index("split")["cov"]
    headers = {fold(header): header for header in (*map(str, result.data.frame), *(result.data.headers or {}))}
    keys = [*(headers[each] for each in SERIES_HEADERS if each in headers), "auto"]
    command = f"shearzoo compare {quoted((folder / FILE_NAME).as_posix())} " if folder else "the same with "
    ways = " or else ".join(f"{command}--series {quoted(key)}" for key in dict.fromkeys([keys[0], "auto"]))
    text = (
        f"The table names no series, so these scores are of random folds. {BOOSTING} has a COV of {cov['random']:.2f} "
        f"that way, and {cov['series']:.2f} when look-alike tests are held out together, as series that are inferred "
        f"(model-labelled). For scores that hold on new tests, run {ways}"
    )
    return Finding("series", text, (), ("series",))


def _as_run(study: Study, data: Dataset) -> Study:
    """Spell out what was left to the defaults, so that it can be edited, and holds if they change."""
    study = replace(study, models=spelt_out(study, data))
    if study.origin:
        return study
    if study.test is None:
        study = replace(study, splits=study.splits or SPLITS)
    if data.family is None:
        return replace(study, target=study.target or data.target, features=study.features or _as_typed(data))
    return replace(study, family=data.family)


def _as_typed(data: Dataset) -> list[str]:
    """Return the features, with a column of classes in the place of its levels."""
    levels = data.glossary.levels or {}
    return [*(name for name in data.own_inputs if name not in data.glossary.as_inputs(levels)), *levels]
