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
from zoo.base.lookup import provenance_of
from zoo.calibration.anchored import AnchoredRegressor
from zoo.calibration.intervals import IntervalRegressor
from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, suggest
from zoo.evaluation.baselines import BASELINES, baseline
from zoo.evaluation.inputs import Inputs
from zoo.evaluation.settings import ComparisonSettings
from zoo.families import FAMILIES
from zoo.formulas.record import Formula
from zoo.formulas.regressor import FormulaRegressor
from zoo.formulas.traits import Traits, parts_of, traits_of
from zoo.quantities.derivations import route
from zoo.quantities.members import Members
from zoo.registry import list_models, resolve

# Left to "all", so that the default comparison stays quick.
SLOW = ("gsa", "gep", "mggp")
FOREIGN = "user's model"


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
        with config_context(enable_metadata_routing=True):
            for part in parts_of(model) if random_split else ():
                if (traits := traits_of(part)) and traits.random_validation and not isinstance(part, IntervalRegressor):
                    part.set_fit_request(groups=False)
        return model

    def table(self, frame: pd.DataFrame, optional: Iterable[str] = ()) -> pd.DataFrame:
        """Return its columns of a table."""
        if self.by_name:
            return frame[[name for name in self.columns if name in frame.columns]]
        members = Members(frame, self.columns)
        members.warn()
        table = pd.DataFrame(members.matrix(self.columns), frame.index, list(self.columns))
        # A base formula may read what it had to assume in training, such as a depth.
        return table.join(frame.filter([name for name in optional if name not in table]))


def line_up(
    models: Any, data: Dataset, inputs: Inputs, settings: ComparisonSettings
) -> tuple[list[Contender], dict[str, tuple[str, ...]]]:
    """Return the contenders, and the models that were skipped with the columns that they lack."""
    contenders, skipped = [], {}
    for name, given in _named(models, data.family).items():
        model = _prepared(given, data)
        traits = Traits(given, "baseline") if _is_baseline(given) else _traits(model)
        columns = inputs.chosen or (
            inputs.every if settings.equal_inputs and traits.status != FOREIGN else inputs.usual
        )
        needs = (columns or FAMILIES[data.family].inputs) if traits.needs is None else traits.needs
        if missing := inputs.lacking([*needs, *traits.also_needs]):
            skipped[name] = missing
            continue
        by_name = traits.needs is not None
        if by_name and traits.status == FOREIGN and inputs.chosen:
            columns, by_name = tuple(dict.fromkeys([*inputs.chosen, *needs])), False
        elif by_name:
            columns = inputs.by_name()
        elif isinstance(
            learner := model.estimator if isinstance(model, IntervalRegressor) else model, ConstrainedLearner
        ):
            columns = _constrain(learner, traits, data, columns)
        if settings.intervals and not hasattr(model, "predict_interval"):
            model, traits = IntervalRegressor(model), replace(traits, learns=True)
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
    own, provenance = traits_of(model), provenance_of(model)
    if own and own.status != FOREIGN:
        return replace(own, provenance=provenance)
    parts = list(parts_of(model))
    declared = [traits for part in parts if (traits := traits_of(part)) and traits.needs is not None]
    picks = declared or any(isinstance(part, ColumnTransformer | FunctionTransformer | Formula) for part in parts)
    needs = tuple(dict.fromkeys(name for traits in declared for name in traits.needs or ())) if picks else None
    return Traits(type(model).__name__.lower(), FOREIGN, needs, not isinstance(model, FrozenEstimator), provenance)


def _is_baseline(given: Any) -> bool:
    return isinstance(given, str) and given in BASELINES


def _named(models: Any, family: str) -> dict[str, Any]:
    """Expand what the user asked for into models by their names."""
    if isinstance(models, Mapping):
        pairs = list(models.items())
    else:
        items = ["default"] if models is None else models if isinstance(models, list | tuple | set) else [models]
        pairs = [item if isinstance(item, tuple) else (None, item) for item in items]
    named: dict[str, Any] = {}
    for name, model in pairs:
        if isinstance(model, str) and model in ("default", "all"):
            names = [each for each in (*list_models(family), *BASELINES) if model == "all" or each not in SLOW]
            named |= {each: each for each in names}
        elif not (name is None and isinstance(model, str) and named.get(model) == model):
            label = stem = str(name or _default_name(model))
            for count in range(2, len(named) + 2):
                label = f"{stem}_{count}" if label in named else label
            named[label] = model
    if not named:
        raise InputError("No model was named.")
    return named


def _default_name(model: Any) -> str:
    if isinstance(model, str | Path):
        return Path(model).name if str(model).lower().endswith(".json") else str(model)
    if isinstance(model, Formula):
        return model.name
    return traits.name if (traits := traits_of(model)) else type(model).__name__.lower()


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
    # The class is asked, since a stack has no `predict` until it is fitted.
    if not all(hasattr(type(given), name) or hasattr(given, name) for name in ("fit", "predict", "get_params")):
        raise InputError(f"{given!r} is neither a model's name nor a scikit-learn regressor.")
    model = clone(given)
    frozen = {id(inner) for part in parts_of(model) if isinstance(part, FrozenEstimator) for inner in parts_of(part)}
    for part in parts_of(model):
        if id(part) not in frozen and traits_of(part) and "target" in part.get_params(deep=False):
            part.set_params(target=data.target)
            if isinstance(part, AnchoredRegressor):
                part.set_params(family=part.family or data.family)
    return model
