"""Who takes part in a comparison, and on which columns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd
from sklearn import config_context
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.frozen import FrozenEstimator
from sklearn.preprocessing import FunctionTransformer

from zoo.base.constrained import ConstrainedLearner
from zoo.base.fitting import seed_all
from zoo.base.foreign import is_regressor, own_parts, parts_of, provenance_of, unfrozen_parts
from zoo.calibration.anchored import AnchoredRegressor
from zoo.calibration.intervals import IntervalRegressor
from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, suggest
from zoo.evaluation.baselines import BASELINES, baseline
from zoo.evaluation.inputs import Inputs
from zoo.evaluation.settings import ComparisonSettings
from zoo.families import FAMILIES
from zoo.formulas.estimator import ZooEstimator
from zoo.formulas.record import Formula
from zoo.formulas.regressor import FormulaRegressor
from zoo.formulas.traits import FOREIGN, Traits
from zoo.quantities.derivations import route
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.registry import LEARNERS, list_models, resolve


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
        return MemberTable(pd.DataFrame(members.matrix(names), members.index, names), table.strict, table.checked)


def _validate_on_random_rows(model: Any) -> None:
    """Withhold the series from each part whose published recipe validates on random rows."""
    with config_context(enable_metadata_routing=True):
        for part in own_parts(model):
            if part.traits().random_validation and not isinstance(part, IntervalRegressor):
                part.set_fit_request(groups=False)


def line_up(
    models: Any, data: Dataset, inputs: Inputs, settings: ComparisonSettings
) -> tuple[list[Contender], dict[str, tuple[str, ...]]]:
    """Return the contenders, and the models that were skipped with the columns that they lack."""
    contenders, skipped = [], {}
    for name, given in _named(models, data.family).items():
        model = _prepared(given, data)
        traits = Traits(given, "baseline") if _is_baseline(given) else _traits(model)
        gets_all = settings.equal_inputs and traits.status != FOREIGN
        columns = inputs.chosen or (inputs.every if gets_all else inputs.usual)
        by_name = traits.needs is not None
        needs = traits.needs if traits.needs is not None else columns or FAMILIES[data.family].inputs
        if missing := inputs.lacking([*needs, *traits.also_needs]):
            skipped[name] = missing
            continue
        learner = model.estimator if isinstance(model, IntervalRegressor) else model
        if by_name and traits.status == FOREIGN and inputs.chosen:
            columns, by_name = tuple(dict.fromkeys([*inputs.chosen, *needs])), False
        elif by_name:
            columns = inputs.by_name()
        elif isinstance(learner, ConstrainedLearner):
            columns = _constrain(learner, traits, data, columns)
        if settings.intervals and not traits.has_intervals:
            model, traits = IntervalRegressor(model), replace(traits, learns=True, has_intervals=True)
        contenders.append(Contender(name, model, traits, columns, by_name))
    return contenders, skipped


def _constrain(learner: ConstrainedLearner, traits: Traits, data: Dataset, columns: tuple[str, ...]) -> tuple[str, ...]:
    """Give a learner the family's trends. Return its columns, with those that only its base may read."""
    own = tuple(learner.features or columns)
    if traits.takes_trends:
        learner.set_params(monotonic_cst=FAMILIES[data.family].trends_for(data.target, own))
    if further := [name for name in traits.also_needs if route(name, own) is None]:
        learner.set_params(features=list(own))
    return (*own, *further)


def _traits(model: Any) -> Traits:
    """Return what a model declares, or for one of another library, what its parts show."""
    provenance = provenance_of(model)
    if isinstance(model, ZooEstimator) and model.traits().status != FOREIGN:
        return replace(model.traits(), provenance=provenance)
    declared = [needs for part in own_parts(model) if (needs := part.traits().needs) is not None]
    selects = any(isinstance(part, ColumnTransformer | FunctionTransformer | Formula) for part in parts_of(model))
    needs = tuple(dict.fromkeys(name for names in declared for name in names)) if declared or selects else None
    frozen = isinstance(model, FrozenEstimator)
    inner = model.estimator if frozen else model
    has_intervals = isinstance(inner, ZooEstimator) and inner.traits().has_intervals
    return Traits(type(model).__name__.lower(), FOREIGN, needs, not frozen, provenance, has_intervals=has_intervals)


def _is_baseline(given: Any) -> bool:
    return isinstance(given, str) and given in BASELINES


def _named(models: Any, family: str) -> dict[str, Any]:
    """Expand what the user asked for into models by their labels."""
    named: dict[str, Any] = {}
    for label, model in _labelled(models):
        is_name = isinstance(model, str)
        if is_name and model in ("default", "all"):
            named |= {name: name for name in _all_names(family, slow=model == "all")}
        elif is_name and label is None and named.get(model) == model:
            continue  # asked for twice
        else:
            named[_free_label(str(label or _default_name(model)), named)] = model
    if not named:
        raise InputError("No model was named.")
    return named


def _labelled(models: Any) -> list[tuple[Any, Any]]:
    """Return each model with the label that the user gave it, or None."""
    if models is None:
        return [(None, "default")]
    if isinstance(models, Mapping):
        return list(models.items())
    items = models if isinstance(models, list | tuple | set) else [models]
    return [item if isinstance(item, tuple) else (None, item) for item in items]


def _all_names(family: str, slow: bool) -> list[str]:
    left_out = [name for name, entry in LEARNERS.items() if entry.slow and not slow]
    return [name for name in (*list_models(family), *BASELINES) if name not in left_out]


def _free_label(stem: str, taken: Mapping[str, Any]) -> str:
    label, count = stem, 1
    while label in taken:
        count += 1
        label = f"{stem}_{count}"
    return label


def _default_name(model: Any) -> str:
    if isinstance(model, str | Path):
        return Path(model).name if str(model).lower().endswith(".json") else str(model)
    if isinstance(model, Formula):
        return model.name
    return model.traits().name if isinstance(model, ZooEstimator) else type(model).__name__.lower()


def _prepared(given: Any, data: Dataset) -> Any:
    """Return a copy that predicts the data's target."""
    if isinstance(given, str | Path):
        given = str(given)
        if given not in (*BASELINES, *list_models()) and (hint := suggest(given, BASELINES)) and "." not in given:
            raise InputError(f"Unknown model {given!r}.{hint}")
        given = baseline(given) if given in BASELINES else resolve(given)
    if isinstance(given, Formula):
        given = FormulaRegressor(given)
    if isinstance(given, FrozenEstimator):
        return given
    if not is_regressor(given):
        raise InputError(f"{given!r} is neither a model's name nor a scikit-learn regressor.")
    model = clone(given)
    for part in unfrozen_parts(model):
        if "target" in part.get_params(deep=False):
            part.set_params(target=data.target)
        if isinstance(part, AnchoredRegressor):
            part.set_params(family=part.family or data.family)
    return model
