"""Train a model for keeping, or update one by a few tests, and describe it."""

import re
import time
import warnings
from dataclasses import dataclass, replace
from typing import Any

from joblib import effective_n_jobs
from threadpoolctl import threadpool_limits

from zoo.base.fitting import fit_with_groups
from zoo.calibration.intervals import with_intervals
from zoo.datasets.dataset import Dataset
from zoo.datasets.joining import under_family
from zoo.datasets.overlaps import Recogniser
from zoo.datasets.series import with_inferred_series
from zoo.errors import DataWarning, InputError, suggest
from zoo.evaluation.choices import prepared
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.track_records import track_record
from zoo.evaluation.validation import cross_validate
from zoo.evaluation.whole import as_trained
from zoo.learners import LEARNERS
from zoo.prediction.about import About, DataSource, Score
from zoo.prediction.update import require_one_series
from zoo.quantities.members import with_derived
from zoo.quantities.table import check_target
from zoo.registry import create, is_formula, split_refit
from zoo.storage.model_file import check_savable
from zoo.storage.pretrained import PretrainedRegressor
from zoo.utils.progress import timed_bar

SCORES = (
    "n",
    "invalid",
    "mean",
    "cov",
    "cov_low",
    "cov_high",
    "p05",
    "unsafe",
    "mape",
    "rmse",
    "r",
    "coverage",
    "width",
)


@dataclass(frozen=True)
class Training:
    """A fitted model, its cross-validation, and what its file should say about it."""

    model: Any
    validation: Comparison
    about: About

    @property
    def summary(self) -> list[str]:
        """What the fit found, as lines for the terminal."""
        return self.model.summary()


def trainable(spec: str, params: dict[str, Any]) -> Any:
    """Return the learner, or the model to refit, that ``spec`` names."""
    name, refit = split_refit(spec)
    if refit is not None and params.setdefault("refit", refit) != refit:
        raise InputError(f"{spec} and refit={params['refit']} disagree.")
    if is_formula(name) and refit is None and not params.get("refit"):
        raise InputError(f"Say how to refit the formula: {spec}:scale, {spec}:coefficients or {spec}:update.")
    model = create(name, **params)
    check_savable(model)
    if isinstance(model, PretrainedRegressor) and model.refit is None:
        raise InputError(
            f"{spec} is already trained. {spec}:update adjusts it to a few tests of one series. "
            f"The learners are: {', '.join(LEARNERS)}."
        )
    return model


def about_data(data: Dataset) -> DataSource:
    series = [] if data.groups is None else sorted(set(map(str, data.groups)))
    return DataSource(data.sha256, data.credit, data.name, len(data.frame), tuple(series))


def scores_of(result: Comparison, name: str) -> dict[str, Score]:
    """Return one model's main statistics for each split."""
    rows = result.leaderboard[(result.leaderboard["model"] == name) & ~result.leaderboard["failed"]]
    scores = {}
    for _, row in rows.iterrows():
        statistics = row[list(SCORES)].dropna().to_dict()
        scores[row["split"]] = Score(result.splits[row["split"]], bool(row["seen"]), bool(row["in_view"]), statistics)
    return scores


def data_notes(data: Dataset) -> list[str]:
    """Return a data set's cautions, worded so that nobody takes them to be about their own members."""
    return [f"About its training data, {data.name}: {' '.join(data.notes)}"] if data.notes else []


def train(name: str, model: Any, data: Dataset, settings: ComparisonSettings) -> Training:
    """Cross-validate ``model``, and then fit it to all of ``data``. By default it gets the family's inputs."""
    target = model.get_params().get("target")
    if target or model.get_params().get("family"):
        data.glossary.require_family(f"{name} with the parameter {'target' if target else 'family'}")
    if target and check_target(target) != data.target:
        frame = with_derived(data.frame, [target])
        if target not in frame:
            raise InputError(
                f"{data.name} does not have the columns needed to calculate {target}, so {name} cannot learn it."
            )
        data = replace(data, frame=frame, target=target)
    data = under_family(data, model.get_params().get("family"))
    if data.groups is None and list(settings.splits or ()) != ["random"]:
        data = with_inferred_series(data)  # an interval from random folds is too narrow to ship
    began = time.perf_counter()
    result = cross_validate(data, {name: model}, replace(settings, equal_inputs=False))
    contender, fitted = result.contenders[name], _fitted(name, result, time.perf_counter() - began)
    predictor = as_trained(fitted.to_predictor(), result)
    fitted.use_predictor(replace(predictor, record=track_record(result, name)))
    if "formula_" in vars(inner := getattr(fitted, "estimator_", fitted)):
        inner.formula_ = predictor.formula
    about = About(
        re.sub(r"[:/\\]", "_", name),
        data.family,
        about_data(data),
        fitted_on=tuple(sorted({*contender.traits.provenance.fitted_on, *data.name.split(" + ")})),
        scores=scores_of(result, name),
        notes=tuple(data_notes(data)),
        other={"assumed": list(data.assumed), "seed": settings.seed},
    )
    return Training(fitted, result, about)


def _fitted(name: str, result: Comparison, seconds: float) -> Any:
    """Fit a model to all the rows. Its cross-validation took ``seconds``, which tells how long to expect."""
    contender, rows, settings = result.contenders[name], result.training, result.settings
    fitted, X = contender.model(settings.seed), contender.columns_of(rows.table)
    if has_own_bar := settings.progress and "progress" in fitted.get_params():
        fitted.set_params(progress=True)
    folds = result.predictions.groupby(["split", "repeat", "fold"]).ngroups
    expected = seconds * min(effective_n_jobs(settings.n_jobs) / folds, 1)
    bar = timed_bar("Fitting to all the tests", expected, settings.progress and not has_own_bar)
    try:
        with warnings.catch_warnings(record=True) as caught, threadpool_limits(1), bar:
            fit_with_groups(fitted, X, rows.y, rows.groups)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} cannot be fitted: {error}") from error
    for each in caught:
        if not any(str(each.message) in note for note in result.notes):  # or the folds have said it
            warnings.warn(each.message, stacklevel=2)
    if name in result.for_intervals:
        return with_intervals(fitted, X, rows.y, rows.groups, result.for_intervals[name])
    return fitted


def one_series(data: Dataset, label: str | None) -> Dataset:
    """Return the tests of the series that the user named, or all of them if they are of only one."""
    labels = [] if data.groups is None else data.groups.astype(str).unique().tolist()
    if label is None:
        require_one_series(labels)
        return data
    if label not in labels:
        known = f"Its series are: {', '.join(labels)}." if labels else "It has no series column."
        raise InputError(f"{data.name} has no series {label!r}.{suggest(label, labels)} {known}")
    rows = data.frame["series"].astype(str) == label
    return replace(data, name=f"{data.name}, {label}", frame=data.frame[rows], _measured=data.measured[rows])


def update(name: str, model: Any, data: Dataset) -> tuple[Any, About]:
    """Return a model with ``refit="update"``, fitted to the tests of one series, and its description."""
    model = prepared(name, model, data)
    provenance = model.traits().provenance
    if Recogniser(data).seen(provenance).any():
        message = "The model was fitted on some of these tests already, so the update counts them twice."
        warnings.warn(message, DataWarning, stacklevel=2)
    model.fit(data.table, data.y)
    formula = model.to_predictor().formula
    about = About(
        formula.name,
        formula.family,
        about_data(data),
        fitted_on=formula.fitted_on,
        other={"assumed": list(data.assumed)},
    )
    return model, about
