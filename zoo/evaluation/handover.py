"""Run folds, handing `leung` the ensemble that the same fold has just trained, which it would otherwise train again."""

from collections.abc import Sequence
from functools import partial

from sklearn.frozen import FrozenEstimator

from zoo.evaluation.contenders import Contender
from zoo.evaluation.folds import Fold, FoldOutcome
from zoo.evaluation.jobs import run_jobs
from zoo.evaluation.settings import ComparisonSettings
from zoo.network.ensemble import NetworkEnsembleRegressor
from zoo.network.leung import LeungRegressor


def run_folds(folds: Sequence[Fold], settings: ComparisonSettings) -> dict[Fold, FoldOutcome]:
    """Return each fold's outcome. Every contender that learns must have the same folds, in the same order."""
    contenders = {fold.contender.name: fold.contender for fold in folds}
    jobs = {name: [[fold] for fold in folds if fold.contender.name == name] for name in contenders}
    for name, pupil in contenders.items():
        if teacher := next((each for each in contenders.values() if _teaches(each, pupil)), None):
            for job, own in zip(jobs[teacher.name], jobs.pop(name), strict=True):
                job += own
    every = [job for own in jobs.values() for job in own]
    results = run_jobs([partial(_in_turn, *job) for job in every], settings)
    return {
        fold: outcome
        for job, outcomes in zip(every, results, strict=True)
        for fold, outcome in zip(job, outcomes, strict=True)
    }


def _teaches(teacher: Contender, pupil: Contender) -> bool:
    """Whether one contender is the very model that the other would train first."""
    ensemble, leung = teacher.unseeded, pupil.unseeded
    if (type(ensemble), type(leung), teacher.columns) != (NetworkEnsembleRegressor, LeungRegressor, pupil.columns):
        return False
    shared = {name: getattr(leung, name) for name in ("random_state", "strict", "monotonic_cst", "features")}
    is_plain = leung.teacher is None and leung.base is None and leung.preset == "default"
    return is_plain and repr(ensemble.get_params()) == repr(NetworkEnsembleRegressor(**shared).get_params())


def _in_turn(first: Fold, *pupils: Fold) -> list[FoldOutcome]:
    """Run a fold, and then those that take its model as their teacher."""
    if not pupils:
        return [first()]
    teacher = first.fresh_model()
    outcomes = [taught := first(teacher)]
    for pupil in pupils:
        outcome = pupil(pupil.fresh_model().set_params(teacher=None if taught.error else FrozenEstimator(teacher)))
        outcome.messages = list(dict.fromkeys([*outcome.messages, *taught.messages]))
        outcomes.append(outcome)
    return outcomes
