"""Every model by name. Estimators are imported on first use, so that naming models needs no scikit-learn."""

import copy
from collections.abc import Iterable, Sequence
from functools import cache
from inspect import signature
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from zoo.errors import InputError, suggest
from zoo.families import Family, family_named
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.own import is_formula_file, read_formula
from zoo.formulas.record import Formula
from zoo.learners import BASELINES, LEARNERS
from zoo.prediction.predictor import Predictor

_PACKAGE = Path(__file__).parent
# A wheel carries the checkout's models/ inside the package.
MODELS_FOLDER = _PACKAGE / "models" if (_PACKAGE / "models").is_dir() else _PACKAGE.parent / "models"
PRETRAINED = tuple(sorted(path.stem for path in MODELS_FOLDER.glob("*.json")))
_TRAINED = LEARNERS | BASELINES
_NAMES = (*CATALOGUE, *PRETRAINED, *_TRAINED)


def list_models(family: str | None = None) -> list[str]:
    """Return the names of the formulas, pretrained models and learners, or of those that serve one family.

    Examples
    --------
    >>> list_models("column")[:2]
    ['column_beheshti2019', 'column_aci318_05']
    """
    return [*CATALOGUE, *PRETRAINED, *LEARNERS] if family is None else models_for(family_named(family))


def models_for(family: Family) -> list[str]:
    fixed = [name for name in (*CATALOGUE, *PRETRAINED) if name.startswith(f"{family.name}_")]
    return fixed + [name for name, entry in LEARNERS.items() if entry.serves(family)]


def create(name: str, **params: Any) -> Any:
    """Return a published formula, a pretrained model, an unfitted learner or a baseline. ``params`` go to its class.

    The path of a model file gives that model, which then behaves as a pretrained one. The path of a formula
    file, which ends in .toml, gives that formula.

    Examples
    --------
    >>> create("sfrc_aci544", target="V").predict({"fc": 36, "a_d": 1, "b": 200, "d": 500})
    array([316.])
    """
    from zoo.prediction.regressor import FormulaRegressor
    from zoo.storage.model_file import load_frozen
    from zoo.storage.pretrained import PretrainedRegressor

    cls: type
    given: tuple[Any, ...]
    if is_formula(str(name)):
        cls, given = FormulaRegressor, (formula_named(str(name)),)
    elif name in PRETRAINED:
        cls, given = PretrainedRegressor, (copy.deepcopy(_stored(name)),)  # a copy, which the caller may change
    elif name in _TRAINED:
        cls, given = resolve_name(_TRAINED[name].address), ()
    elif _is_file(str(name)):
        model = load_frozen(name)
        check_parameters(name, params, list(signature(PretrainedRegressor).parameters)[1:])
        return model.set_params(**params)
    else:
        raise InputError(f"Unknown model {name!r}.{suggest(str(name), _NAMES)} `shearzoo list` names them all.")
    check_parameters(name, params, list(signature(cls).parameters)[len(given) :])
    return cls(*given, **params)


def check_parameters(name: str, params: Iterable[str], known: Sequence[str]) -> None:
    """Refuse a parameter that a model does not have."""
    for key in params:
        if key not in known:
            hint = " It predicts whatever it is fitted on." if key == "target" else suggest(key, known)
            raise InputError(f"{name} has no parameter {key!r}.{hint} It has: {', '.join(known)}.")


def split_refit(spec: str) -> tuple[str, str | None]:
    """Split a refit, as in ``NAME:scale``, from the name, which may be a path with colons of its own."""
    name, colon, refit = spec.rpartition(":")
    if not colon or _is_file(spec):
        return spec, None
    of_fixed_model = refit in ("scale", "update") and name not in _TRAINED
    of_formula = refit == "coefficients" and (is_formula(name) or not (name in _NAMES or _is_file(name)))
    if not (of_fixed_model or of_formula):
        raise InputError(
            f"Cannot read {spec!r}: a formula, a pretrained model or a model file may be followed by :scale or "
            ":update, and a formula also by :coefficients."
        )
    return name, refit


def resolve(spec: str) -> Any:
    """Return the estimator behind a name or the path of a model file, with any refit that follows it."""
    name, refit = split_refit(spec)
    return create(name) if refit is None else create(name, refit=refit)


def find_predictor(spec: str) -> Predictor:
    """Return a published formula, a pretrained model or a model file's model, without its estimator."""
    from zoo.storage.model_file import check_savable, read_predictor

    if is_formula(spec):
        return Predictor.of(formula_named(spec))
    if spec in PRETRAINED:
        return read_predictor(pretrained_file(spec))
    if _is_file(spec):
        return read_predictor(spec)
    check_savable(resolve(spec))  # which also refuses a name that means nothing
    raise InputError(f"{spec} has to be trained first: shearzoo train {spec} DATA --out model.json")


def is_formula(name: str) -> bool:
    """Whether a name is that of a published formula, or the path of a formula file."""
    return name in CATALOGUE or is_formula_file(name)


def formula_named(name: str) -> Formula:
    if name in CATALOGUE:
        return CATALOGUE[name]
    formula = read_formula(Path(name))
    if formula.name in _NAMES:
        raise InputError(f"{name} has the name {formula.name}, which is one of the zoo's models. Give it another.")
    return formula


def pretrained_file(name: str) -> Path:
    return MODELS_FOLDER / f"{name}.json"


def _is_file(spec: str) -> bool:
    return spec not in _NAMES and (spec.lower().endswith((".json", ".toml")) or Path(spec).is_file())


@cache
def _stored(name: str) -> Any:
    from zoo.storage.model_file import load_frozen

    return load_frozen(pretrained_file(name)).stored
