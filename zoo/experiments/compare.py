"""Compare models: score them, write the results, and track the run."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from zoo.checks.finding import Finding
from zoo.checks.review import review
from zoo.datasets.dataset import Dataset
from zoo.datasets.sources import OnRead
from zoo.errors import InputError
from zoo.evaluation.learning import learning_curves
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.splits import SPLITS
from zoo.evaluation.validation import cross_validate
from zoo.reporting.figures import FORMATS
from zoo.reporting.outputs import check_folder, write_results
from zoo.reporting.report import Report, warn_on_failure
from zoo.studies.loading import checked, datasets_of, entries_of, models_of, spelt_out
from zoo.studies.reading import study_of
from zoo.studies.record import Study
from zoo.studies.writing import study_files, study_text
from zoo.tracking.runs import comparison_run
from zoo.tracking.writer import log_run
from zoo.utils.files import PathLike


@dataclass(frozen=True)
class Destination:
    """Where a comparison's results go. `compare` describes the fields."""

    out: PathLike | None
    figures: str | None
    track: bool

    def __post_init__(self) -> None:
        if self.figures not in (None, *FORMATS) or (self.figures and self.out is None):
            raise InputError("figures is 'svg', 'png' or 'pdf', and needs a folder in out.")


def compare(
    data: Any = "deep_beams_214",
    models: Any = None,
    *,
    splits: Sequence[str] | str | None = None,
    test: Any = None,
    features: Sequence[str] | str | None = None,
    family: str | None = None,
    intervals: bool | None = None,
    seed: int | None = None,
    n_jobs: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    figures: str | None = None,
    track: bool = True,
    progress: bool = False,
    repeats: int | None = None,
    rank_by: str | None = None,
    assume: Mapping[str, str | float] | None = None,
    target: str | None = None,
    series: str | None = None,
    trends: Mapping[str, str | int] | None = None,
    formulas: Sequence[str] | str | None = None,
    learning_curve: bool = False,
) -> Comparison:
    """Score models on the same folds, from out-of-fold predictions.

    Parameters
    ----------
    data : Dataset, name, path or DataFrame
        Or the path of a study, such as ``results/study.toml``. The other arguments then override what it says.
    models : list or dict, optional
        Names (also ``NAME:scale``, ``NAME:coefficients``, "default" and "all"), model files, formulas and
        scikit-learn regressors. A dict gives them labels. Estimators are cloned and refitted; a model file is not.
    splits : {"series", "random"} or both, optional
        By default both, ranked on whole series held out.
    test : Dataset, name, path or DataFrame, optional
        Train on ``data`` and score on this, instead of cross-validating.
    features : list of str or "all", optional
        The learners' columns. By default the zoo's own learners and baselines get "all", which is whatever the
        anchored model may read, and other regressors get the family's inputs.
    family : str, optional
        For a table whose columns do not tell.
    intervals : bool, default False
        Give every model conformal intervals, and report their coverage. This costs an inner cross-validation.
    seed : int, default 0
        For the folds, the bootstrap, and each model that has no seed of its own.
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
    repeats : int, default 1
        Split into folds this many times, with the seeds that follow ``seed``, and average the statistics.
    rank_by : {"cov", "rms_log", "mape", "rmse", "mae", "unsafe", "demerit"}, default "cov"
    assume : dict, optional
        Values or expressions for what the tables lack, such as ``{"fyv": 400, "plate_support": "0.25*d"}``.
    target : str, optional
        The test result's column in a custom table. Every column then keeps its own name and numbers, and the
        features are by default all the complete numeric ones, except row numbers and constants.
    series : str, optional
        The column that names each test's series.
    trends : dict, optional
        By feature: "+" if the strength never falls as it grows, and "-" if it never rises.
    formulas : list of str, optional
        Your own formulas as text, in the table's names, to be scored beside the models.
    learning_curve : bool
        Also train the three leading learners on fewer series, to see whether more tests would help. That takes about
        twelve more cross-validations of each.

    Examples
    --------
    >>> result = compare("deep_beams_214", ["deep_gandomi2013", "power_law"], splits="series", track=False)
    >>> result.leaderboard[["model", "seen"]]
                  model   seen
    0         power_law  False
    1  deep_gandomi2013   True
    """
    study = study_of(data).overridden(
        test=test,
        family=family,
        target=target,
        series=series,
        features=features.split(",") if isinstance(features, str) else _listed(features),
        trends=trends,
        assume=assume,
        splits=splits.split(",") if isinstance(splits, str) else _listed(splits),
        seed=seed,
        repeats=repeats,
        rank_by=rank_by,
        intervals=intervals,
    )
    formulas = [formulas] if isinstance(formulas, str) else formulas
    study = study.with_models(None if models is None else entries_of(models), formulas)
    settings = study.settings(n_jobs=n_jobs, scheduler=scheduler, progress=progress, learning_curve=learning_curve)
    return run_study(study, settings, Destination(out, figures, track))


def _listed(names: Iterable[str] | None) -> list[str] | None:
    return None if names is None else list(names)


def run_study(
    study: Study,
    settings: ComparisonSettings,
    to: Destination,
    on_read: OnRead | None = None,
    show: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """Score, ``show``, write and log, in that order: no later step can hold up or lose an earlier one."""
    study = checked(study)
    data, test = datasets_of(study, on_read)
    models = models_of(study, data)
    folder = None if to.out is None else check_folder(Path(to.out))
    result = cross_validate(data, models, replace(settings, contributions=to.track or folder is not None), test)
    result.findings = findings_in(result.tables)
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


def _as_run(study: Study, data: Dataset) -> Study:
    """Spell out what was left to the defaults, so that it can be edited, and holds if they change."""
    study = replace(study, models=spelt_out(study, data))
    if study.origin:
        return study
    if study.test is None:
        study = replace(study, splits=study.splits or SPLITS)
    if data.family is None:
        return replace(study, target=study.target or data.target, features=study.features or data.own_inputs)
    return replace(study, family=data.family)
