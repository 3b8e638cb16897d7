"""Save and load a model."""

import hashlib
import json
import platform
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from sklearn.exceptions import NotFittedError
from sklearn.utils.validation import check_is_fitted

import zoo
from zoo.errors import InputError
from zoo.formulas.record import Formula
from zoo.formulas.regressor import FormulaRegressor
from zoo.quantities.table import unit_of
from zoo.storage.codec import decode, encode, kind_of
from zoo.storage.migrations import upgraded
from zoo.storage.pretrained import PretrainedRegressor, Stored
from zoo.utils.files import PathLike, write_text

FORMAT = "shearzoo-model"
VERSION = 2
MAX_BYTES = 200_000_000


@cache
def _versions() -> dict[str, str]:
    found = {"python": platform.python_version(), "shearzoo": zoo.__version__}
    return found | {
        name: metadata.version(name) for name in ("numpy", "scipy", "pandas", "scikit-learn", "torch", "numba")
    }


def versions() -> dict[str, str]:
    """Return the versions of what a result depends on."""
    return dict(_versions())


def _checksum(node: Any) -> str:
    def canonical(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: canonical(item) for key, item in value.items()}
        if isinstance(value, list):
            return [item + 0.0 if type(item) is float else canonical(item) for item in value]
        return float(value) + 0.0 if type(value) in (int, float) else value  # JSON tools rewrite 1.0 as 1

    return hashlib.sha256(json.dumps(canonical(node), sort_keys=True).encode()).hexdigest()


def describe(model: Any) -> dict[str, Any]:
    """Return what a fitted model can say about itself."""
    core = getattr(model, "estimator_", model)
    formula = core.formula_.converted(core.target) if isinstance(core, FormulaRegressor) else None
    own = formula or vars(core).get("formula_")
    limits = formula.range if formula else core.range_
    inputs, defaults = (formula.inputs, formula.defaults) if formula else (core.inputs_, core.defaults_)
    return {
        "name": own.name if own else kind_of(core),
        "family": own and own.family,
        "target": core.target_,
        "unit": unit_of(core.target_),
        "inputs": {name: unit_of(name) for name in inputs if name not in defaults},
        "defaults": dict(defaults),
        "range": {name: list(span) for name, span in limits.items()},
        "data": {"sha256": getattr(core, "data_hash_", None), "credit": None},
        "fitted_on": list(own.fitted_on) if own else [],
        "scores": {},
        "notes": [],
        "versions": versions(),
    }


def save(model: Any, path: PathLike) -> None:
    """Write a formula, a pretrained model or a fitted learner as JSON, atomically."""
    write_model(model, path, {})


def write_model(model: Any, path: PathLike, about: dict[str, Any]) -> str:
    """Save a model, adding ``about`` to its description, and return the file's text."""
    pretrained = None
    if isinstance(model, Formula):
        model = FormulaRegressor(model)
    if isinstance(model, PretrainedRegressor):
        pretrained = {"target": model.target, "columns": model.columns, "strict": model.strict}
        about = model.about_ | about
        model = model.stored.estimator
    if kind_of(model) is None:
        raise InputError(f"A model file holds only the zoo's own models, and {type(model).__name__} is none of them.")
    try:
        check_is_fitted(model)
    except NotFittedError:
        raise InputError(f"This {type(model).__name__} is not fitted yet, so there is nothing to save.") from None
    node = encode(model)
    checksum = _checksum(node)
    # What a loaded model's file said still holds, unless the model has changed since.
    inherited = model.about_ if getattr(model, "_checksum", None) == checksum else {}
    document = {
        "format": FORMAT,
        "format_version": VERSION,
        "about": encode(describe(model) | inherited | about),
        "pretrained": encode(pretrained),
        "model_sha256": checksum,
        "model": node,
    }
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, indent=1 if key == 'about' else None, allow_nan=False)}"
        for key, value in document.items()
    ]
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    write_text(path, text)
    return text


def load(path: PathLike) -> Any:
    """Read a model file. The model's ``about_`` holds the file's description."""
    model = _read(path)
    if not isinstance(model, PretrainedRegressor):
        model._checksum = _checksum(encode(model))
    return model


def _read(path: PathLike) -> Any:
    document = _document(Path(path))
    try:
        if _checksum(document["model"]) != document["model_sha256"]:
            raise ValueError("its checksum does not match, so it was changed after it was saved")
        model = decode(upgraded(document["model"], document["format_version"]))
        check_is_fitted(model)
        model.about_ = describe(model) | decode(document["about"])
        pretrained = decode(document["pretrained"])
        return model if pretrained is None else PretrainedRegressor(Stored(model, model.about_), **pretrained)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError, RecursionError) as error:
        cause = f"it lacks or misnames {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"{path} is a damaged model file: {cause}.") from error


def load_frozen(path: PathLike) -> PretrainedRegressor:
    """Read a model file as a model that fitting leaves alone."""
    model = _read(path)
    return model if isinstance(model, PretrainedRegressor) else PretrainedRegressor(Stored(model, model.about_))


def _document(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path} is larger than a model file may be ({MAX_BYTES:,} bytes).")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the model file {path}: {error.strerror}.") from error
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() in content[:200] or not content.strip():
            raise InputError(f"{path} is a truncated or damaged model file: {error}.") from error
        raise InputError(f"{path} is not a shearzoo model file: it is not valid JSON.") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'{path} is not a shearzoo model file: it does not say "format": "{FORMAT}".')
    version = document.get("format_version")
    if type(version) is not int or version < 1:
        raise InputError(f"{path} is a damaged model file: its format_version is {version!r}.")
    if version > VERSION:
        raise InputError(f"{path} has format version {version}, newer than this release's {VERSION}. Upgrade shearzoo.")
    return document
