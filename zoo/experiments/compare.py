"""Compare models: score them, write the results, and track the run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from zoo.datasets.dataset import Dataset
from zoo.datasets.sources import as_dataset
from zoo.errors import InputError
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.validation import cross_validate
from zoo.reporting.outputs import check_folder, write_results
from zoo.reporting.report import Report
from zoo.tables.reader import Options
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
        if self.figures not in (None, "svg", "png") or (self.figures and self.out is None):
            raise InputError("figures is 'svg' or 'png', and needs a folder in out.")


def compare(
    data: Any = "deep_beams_214",
    models: Any = None,
    *,
    splits: Sequence[str] | str | None = None,
    test: Any = None,
    features: Sequence[str] | str | None = None,
    family: str | None = None,
    intervals: bool = False,
    seed: int = 0,
    n_jobs: int = 1,
    scheduler: str | None = None,
    out: PathLike | None = None,
    figures: str | None = None,
    track: bool = True,
    progress: bool = False,
    repeats: int = 1,
    rank_by: str = "cov",
    assume: Mapping[str, str | float] | None = None,
) -> Comparison:
    """Score models on the same folds, from out-of-fold predictions.

    Parameters
    ----------
    data : Dataset, name, path or DataFrame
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
    intervals : bool
        Give every model conformal intervals, and report their coverage. This costs an inner cross-validation.
    seed : int
        For the folds, the bootstrap, and each model that has no seed of its own.
    n_jobs : int
        Processes; -1 for one on each core. The results do not depend on it.
    scheduler : str, optional
        The address of a Dask scheduler to run the folds on.
    out : path, optional
        A folder for the tables and ``report.html``.
    figures : {"svg", "png"}, optional
        Also save the report's figures to ``out`` in this format.
    track : bool
        Log to MLflow: ``mlflow.db`` in the working directory, or ``MLFLOW_TRACKING_URI``. A failure only warns.
    progress : bool
    repeats : int
        Deal the folds this many times, with the seeds that follow ``seed``, and average the statistics.
    rank_by : {"cov", "rms_log", "mape", "rmse", "mae", "unsafe"}
    assume : dict, optional
        Values or expressions for what the tables lack, such as ``{"fyv": 400, "plate_support": "0.25*d"}``.

    Examples
    --------
    >>> result = compare("deep_beams_214", ["deep_gandomi2013", "power_law"], splits="series", track=False)
    >>> result.leaderboard[["model", "seen"]]
                  model   seen
    0         power_law  False
    1  deep_gandomi2013   True
    """
    settings = ComparisonSettings(
        splits=splits,
        features=features,
        intervals=intervals,
        seed=seed,
        repeats=repeats,
        rank_by=rank_by,
        n_jobs=n_jobs,
        scheduler=scheduler,
        progress=progress,
    )
    options = Options(assume=assume)
    data = as_dataset(data, family, options)
    test = None if test is None else as_dataset(test, data.family, options)
    return run_comparison(data, models, settings, Destination(out, figures, track), test)


def run_comparison(
    data: Dataset,
    models: Any,
    settings: ComparisonSettings,
    to: Destination,
    test: Dataset | None = None,
    show: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """Score, ``show``, write and log, in that order: no later step can hold up or lose an earlier one."""
    folder = None if to.out is None else check_folder(Path(to.out))
    settings = replace(settings, contributions=to.track or folder is not None)
    result = cross_validate(data, models, settings, test)
    report = Report(result)
    try:
        if show:
            show(result)
    finally:
        if folder:
            result.folder = write_results(result, report, folder, to.figures)
    if to.track and (logged := log_run(lambda: comparison_run(result, report.page))):
        result.run_id = logged.run_id
    return result
