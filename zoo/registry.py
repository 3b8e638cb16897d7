"""Every model by name. Estimators are imported on first use, so that naming models needs no scikit-learn."""

from functools import cache
from inspect import signature
from pathlib import Path
from typing import Any

import zoo
from zoo.errors import InputError, suggest
from zoo.families import family_named
from zoo.formulas.catalogue import CATALOGUE
from zoo.storage.kinds import LEARNERS

_PACKAGE = Path(__file__).parent
# A wheel carries the checkout's models/ inside the package.
MODELS_FOLDER = _PACKAGE / "models" if (_PACKAGE / "models").is_dir() else _PACKAGE.parent / "models"
PRETRAINED = tuple(sorted(path.stem for path in MODELS_FOLDER.glob("*.json")))


def list_models(family: str | None = None) -> list[str]:
    """Return the names of the formulas, pretrained models and learners, or of those that serve one family.

    Examples
    --------
    >>> list_models("column")[:2]
    ['column_beheshti2019', 'column_aci318_05']
    """
    prefix = "" if family is None else f"{family_named(family).name}_"
    fixed = [name for name in (*CATALOGUE, *PRETRAINED) if name.startswith(prefix)]
    return fixed + [name for name in LEARNERS if name != "stm_regression" or family in (None, "deep")]


def create(name: str, **params: Any) -> Any:
    """Return a published formula, a pretrained model or an unfitted learner. ``params`` go to its class.

    Examples
    --------
    >>> create("sfrc_aci544", target="V").predict({"fc": 36, "a_d": 1, "b": 200, "d": 500})
    array([316.])
    """
    from zoo.formulas.regressor import FormulaRegressor
    from zoo.storage.pretrained import PretrainedRegressor

    cls: type
    given: tuple[Any, ...]
    if name in CATALOGUE:
        cls, given = FormulaRegressor, (CATALOGUE[name],)
    elif name in PRETRAINED:
        cls, given = PretrainedRegressor, (_stored(name),)
    elif name in LEARNERS:
        cls, given = getattr(zoo, LEARNERS[name][0]), ()
    else:
        raise InputError(f"Unknown model {name!r}.{suggest(str(name), list_models())} `shearzoo list` names them all.")
    known = list(signature(cls).parameters)[len(given) :]
    for key in params:
        if key not in known:
            hint = " It predicts whatever it is fitted on." if key == "target" else suggest(key, known)
            raise InputError(f"{name} has no parameter {key!r}.{hint} It has: {', '.join(known)}.")
    return cls(*given, **params)


def resolve(spec: str) -> Any:
    """Return the model behind a name, ``NAME:scale``, ``NAME:coefficients``, or the path of a model file."""
    from zoo.storage.model_file import load_frozen

    name, _, refit = spec.partition(":")
    if spec not in list_models() and (spec.lower().endswith(".json") or Path(spec).is_file()):
        return load_frozen(spec)
    if not refit:
        return create(name)
    if refit not in ("scale", "coefficients") or name in (*LEARNERS, *PRETRAINED):
        raise InputError(
            f"Cannot read {spec!r}: a published formula's name may be followed by :scale or :coefficients."
        )
    return create(name, refit=refit)


@cache
def _stored(name: str) -> Any:
    from zoo.storage.model_file import load_frozen

    return load_frozen(MODELS_FOLDER / f"{name}.json").stored
