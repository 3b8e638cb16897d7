"""From what the user names as models to estimators, each under its label and set up for the data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sklearn.base import clone
from sklearn.frozen import FrozenEstimator

from zoo.base.checks import check_settings
from zoo.base.foreign import is_regressor, own_parts, unfrozen_parts
from zoo.calibration.anchored import AnchoredRegressor
from zoo.calibration.base import MechanicalLearner
from zoo.datasets.dataset import Dataset
from zoo.errors import InputError
from zoo.families import Family
from zoo.formulas.own import adapted, is_formula_file
from zoo.formulas.record import Formula
from zoo.learners import BASELINES, LEARNERS, baseline_name
from zoo.prediction.estimator import ZooEstimator
from zoo.prediction.regressor import FixedRegressor, FormulaRegressor
from zoo.registry import check_parameters, formula_named, models_for, resolve, split_refit
from zoo.storage.pretrained import PretrainedRegressor

GROUPS = ("default", "all")


@dataclass(frozen=True)
class Named:
    """A model by whatever text `resolve` takes, with parameters for it."""

    name: str
    params: Mapping[str, Any] = field(default_factory=dict)


def name_of(given: Any) -> str | None:
    """Return the text that names a model, or None for an object."""
    if isinstance(given, Named):
        return given.name
    return str(given) if isinstance(given, str | Path) else None


def by_label(models: Any, family: Family) -> dict[str, Any]:
    """Expand what the user asked for into models by their labels."""
    named: dict[str, Any] = {}
    for label, model in labelled(models):
        is_name = isinstance(model, str)
        if is_name and model in GROUPS:
            named |= {name: name for name in _all_names(family, slow=model == "all") if name not in named}
        elif is_name and label is None and named.get(model) == model:
            continue  # asked for twice
        else:
            named[_free_label(str(label or default_label(model)), named)] = model
    if not named:
        raise InputError("No model was named.")
    return named


def asked_for(models: Any, family: Family) -> frozenset[str]:
    """Return the labels of the models that the user named, and not only a group that holds them."""
    named = [pair for pair in labelled(models) if not (isinstance(pair[1], str) and pair[1] in GROUPS)]
    return frozenset(by_label(named, family) if named else ())


def labelled(models: Any) -> list[tuple[Any, Any]]:
    """Return each model with the label that the user gave it, or None."""
    if models is None:
        return [(None, "default")]
    if isinstance(models, Mapping):
        return list(models.items())
    items = models if isinstance(models, list | tuple | set) else [models]
    return [item if isinstance(item, tuple) else (None, item) for item in items]


def _all_names(family: Family, slow: bool) -> list[str]:
    left_out = [name for name, entry in (LEARNERS | BASELINES).items() if entry.slow and not slow]
    return [name for name in (*models_for(family), *BASELINES) if name not in left_out]


def _free_label(stem: str, taken: Mapping[str, Any]) -> str:
    label, count = stem, 1
    while label in taken:
        count += 1
        label = f"{stem}_{count}"
    return label


def default_label(model: Any) -> str:
    if (name := name_of(model)) is not None:
        if ".toml" in name.lower() and is_formula_file(path := split_refit(name)[0]):
            return formula_named(path).name + name.removeprefix(path)
        return Path(name).name if name.lower().endswith(".json") else name
    if isinstance(model, Formula):
        return model.name
    return (
        model.traits().name if isinstance(model, ZooEstimator) else baseline_name(model) or type(model).__name__.lower()
    )


def prepared(label: str, given: Any, data: Dataset) -> Any:
    """Return a copy that predicts the data's target."""
    if (name := name_of(given)) is not None:
        given = _created(name, given.params if isinstance(given, Named) else {})
    if isinstance(given, Formula):
        given = FormulaRegressor(given)
    if not is_regressor(given):
        raise InputError(f"{given!r} is neither a model's name nor a scikit-learn regressor.")
    model = given if isinstance(given, FrozenEstimator) else clone(given)
    for part in unfrozen_parts(model):
        if isinstance(formula := getattr(part, "formula", None), Formula):
            part.set_params(formula=adapted(formula, data.table))
    _check_suits(label, model, data)
    for part in unfrozen_parts(model):
        if "target" in part.get_params(deep=False) and data.glossary.is_measure(data.target):
            part.set_params(target=data.target)
        if isinstance(part, AnchoredRegressor):
            part.set_params(family=part.family or data.family)
    return model


def _created(name: str, params: Mapping[str, Any]) -> Any:
    model = resolve(name)
    settings = [key for key in model.get_params(deep=False) if key not in ("formula", "stored")]  # the name gives those
    check_parameters(name, params, settings)
    model.set_params(**params)
    if isinstance(model, ZooEstimator):
        check_settings(model)
    return model


def _check_suits(label: str, model: Any, data: Dataset) -> None:
    """Refuse a model to which the table's names would mean something else, or that predicts something else."""
    for part in own_parts(model):
        if isinstance(part, MechanicalLearner):
            data.glossary.require_family(label)
        if not isinstance(part, FixedRegressor):
            continue  # it takes its names from the table
        formula = adapted(_formula_of(part), data.table)  # a hybrid may hold only a file's name
        data.glossary.check_suits(label, formula.glossary, [*formula.inputs, formula.output])
        if formula.glossary.own_target != data.glossary.own_target:
            way = f"If they are one, rename the column: --column {data.target}={formula.output}"
            raise InputError(f"{label} predicts {formula.output}, but the target is {data.target}. {way}")


def _formula_of(model: Any) -> Formula:
    if isinstance(model, PretrainedRegressor):
        return model.before_refit().formula
    return model.formula if isinstance(model.formula, Formula) else Formula.parse(model.formula)
