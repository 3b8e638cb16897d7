"""Who takes part in a comparison, and on which columns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from sklearn import config_context
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.frozen import FrozenEstimator
from sklearn.preprocessing import FunctionTransformer

from zoo.base.constrained import ConstrainedLearner
from zoo.base.fitting import seed_all
from zoo.base.foreign import NamesModels, own_parts, parts_of, predictor_of, provenance_of
from zoo.calibration.intervals import IntervalRegressor, without_intervals
from zoo.datasets.dataset import Dataset
from zoo.errors import InputError
from zoo.evaluation.choices import by_label, prepared
from zoo.evaluation.inputs import Inputs
from zoo.evaluation.settings import ComparisonSettings
from zoo.formulas.record import Formula
from zoo.learners import baseline_name
from zoo.prediction.estimator import FOREIGN, Traits, ZooEstimator
from zoo.prediction.update import require_one_series
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.quantities.trends import signs_of


@dataclass(frozen=True)
class Contender:
    """A model with the columns that it gets. One that takes them ``by_name`` gets them as they are."""

    name: str
    unseeded: Any
    traits: Traits
    columns: tuple[str, ...]
    by_name: bool

    @property
    def fixed(self) -> bool:
        """Whether it learns nothing from a fold."""
        return not self.traits.learns

    def model(self, seed: int, random_split: bool = False) -> Any:
        """Return a fresh copy, with ``seed`` wherever it has none of its own."""
        if self.fixed:
            return self.unseeded
        model = seed_all(clone(self.unseeded), seed)
        if random_split:
            _validate_on_random_rows(model)
        return model

    def columns_of(self, table: MemberTable, optional: Iterable[str] = ()) -> MemberTable:
        """Return its columns of a table, with those ``optional`` ones that the table has."""
        if self.by_name:
            return table.only(self.columns)
        names = list(dict.fromkeys([*self.columns, *(name for name in optional if name in table.names)]))
        members = Members(table, names)
        members.warn()
        return table.like(pd.DataFrame(members.matrix(names), members.index, names))

    def columns_for(self, fitted: Any, table: MemberTable) -> MemberTable:
        """Return what a fitted copy predicts from. A base formula may read what it had to assume in training."""
        predictor = predictor_of(fitted)
        return self.columns_of(table, predictor.formula.defaults if predictor else ())


def _validate_on_random_rows(model: Any) -> None:
    """Withhold the series from each part whose published recipe validates on random rows."""
    with config_context(enable_metadata_routing=True):
        for part in own_parts(model):
            if part.traits().random_validation and not isinstance(part, IntervalRegressor):
                part.set_fit_request(groups=False)


def line_up(
    models: Any,
    data: Dataset,
    inputs: Inputs,
    settings: ComparisonSettings,
    notes: list[str],
    runs: Callable[[Contender], bool],
) -> tuple[list[Contender], dict[str, tuple[str, ...]]]:
    """Return the contenders, and the models that were skipped with the columns that they lack."""
    contenders, skipped = [], {}
    trends, without_trends = inputs.trends(settings.trends), []
    for name, given in by_label(models, data.family_record).items():
        model = prepared(name, given, data)
        traits = _traits(model)
        if traits.one_series and data.groups is not None:
            require_one_series(data.groups.unique().tolist())
        columns = inputs.chosen or (inputs.every if settings.equal_inputs else inputs.usual)
        is_foreign = traits.status == FOREIGN and traits.needs is None and not (inputs.chosen or traits.also_needs)
        if is_foreign and columns != inputs.usual and not runs(Contender(name, model, traits, columns, False)):
            columns = inputs.usual  # it was built for the family's few
        by_name = traits.needs is not None
        needs = traits.needs if traits.needs is not None else columns or inputs.wanted
        if missing := inputs.lacking([*needs, *traits.also_needs]):
            skipped[name] = missing
            continue
        learner = without_intervals(model)
        if by_name and traits.status == FOREIGN and inputs.chosen:
            columns, by_name = tuple(dict.fromkeys([*inputs.chosen, *needs])), False
        elif by_name:
            columns = inputs.by_name(needs)
        elif isinstance(learner, ConstrainedLearner):
            columns = _constrain(learner, traits, data, columns, trends)
        elif traits.also_needs:
            columns = _with_base_inputs(learner, traits, data, tuple(getattr(learner, "features", None) or columns))
        if trends and traits.learns and not isinstance(learner, ConstrainedLearner):
            without_trends.append(name)
        if settings.intervals and not traits.has_intervals:
            traits = replace(traits, learns=True)  # at least the width of its interval
        contenders.append(Contender(name, model, traits, columns, by_name))
    if without_trends:
        if len(without_trends) == len(contenders):
            raise InputError(f"{', '.join(without_trends)} cannot be given a trend.")
        notes.append(f"{', '.join(without_trends)} cannot be given a trend, and so may not follow yours.")
    return contenders, skipped


def _constrain(
    learner: ConstrainedLearner, traits: Traits, data: Dataset, columns: tuple[str, ...], trends: Mapping[str, int]
) -> tuple[str, ...]:
    """Give a learner the family's trends and the user's. Return its columns, with those that only its base reads."""
    own = tuple(learner.features or columns)
    if traits.takes_trends and data.family_record.trends:
        learner.set_params(monotonic_cst=data.family_record.trends_for(data.target, own))
    if asked := {name: sign for name, sign in trends.items() if name in own}:
        signs = dict(zip(own, signs_of(learner.monotonic_cst, own).tolist(), strict=True))
        disputed = [name for name, sign in asked.items() if signs[name] not in (0, sign)]
        if disputed and not traits.takes_trends:
            raise InputError(f"The trend for {disputed[0]} and the monotonic_cst of {traits.name} disagree.")
        learner.set_params(monotonic_cst={name: sign for name, sign in (signs | asked).items() if sign})
    return _with_base_inputs(learner, traits, data, own)


def _with_base_inputs(learner: Any, traits: Traits, data: Dataset, own: tuple[str, ...]) -> tuple[str, ...]:
    """Return a learner's own columns and those that only its base reads, and keep it from learning from the latter."""
    further = [name for name in traits.also_needs if data.glossary.route(name, frozenset(own)) is None]
    if further and isinstance(learner, ZooEstimator) and hasattr(learner, "features"):
        learner.set_params(features=list(own))
    return (*own, *further)


def _traits(model: Any) -> Traits:
    """Return what a model declares, or for one of another library, what its parts show."""
    if name := baseline_name(model):
        return Traits(name, "baseline")
    provenance = provenance_of(model)
    if isinstance(model, ZooEstimator) and model.traits().status != FOREIGN:
        return replace(model.traits(), provenance=provenance)
    parts, frozen = list(parts_of(model)), isinstance(model, FrozenEstimator)
    own = [part.traits() for part in own_parts(model)]
    read = tuple(dict.fromkeys(name for each in own for name in (*(each.needs or ()), *each.also_needs)))
    selects = any(isinstance(part, ColumnTransformer | FunctionTransformer) for part in parts)
    is_hybrid = any(isinstance(part, NamesModels) for part in parts)
    if is_hybrid and not (selects or frozen):  # it learns from whatever it is given, beside what its formulas read
        return Traits(type(model).__name__.lower(), FOREIGN, provenance=provenance, also_needs=read)
    by_name = any(each.needs is not None for each in own) or any(isinstance(part, Formula) for part in parts)
    needs = read if by_name or selects or is_hybrid else None
    inner = model.estimator if frozen else model
    has_intervals = isinstance(inner, ZooEstimator) and inner.traits().has_intervals
    return Traits(type(model).__name__.lower(), FOREIGN, needs, not frozen, provenance, has_intervals=has_intervals)
