"""Save and load a model. `read_predictor` needs no scikit-learn, so the estimators are imported late."""

import platform
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

import zoo
from zoo.errors import DataWarning, InputError
from zoo.formulas.record import Formula
from zoo.learners import baseline_name
from zoo.prediction.about import About
from zoo.prediction.predictor import Predictor
from zoo.storage.codec import decode, encode, kind_of
from zoo.storage.document import checksum, document_text, read_document, verify
from zoo.utils.files import PathLike, check_output, write_text

if TYPE_CHECKING:
    from zoo.storage.pretrained import PretrainedRegressor


def versions() -> dict[str, str]:
    """Return the versions of what a result depends on, as far as it is installed."""
    return dict(_versions())


@cache
def _versions() -> dict[str, str]:
    found = {"python": platform.python_version(), "shearzoo": zoo.__version__}
    for name in ("numpy", "scipy", "pandas", "scikit-learn", "torch", "numba"):
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def save(model: Any, path: PathLike) -> None:
    """Write a formula, a pretrained model or a fitted learner as JSON, atomically."""
    write_model(model, path)


def write_model(model: Any, path: PathLike, about: About | None = None) -> str:
    """Save a model under a description, by default the one that it came with, and return the file's text."""
    from zoo.prediction.regressor import FormulaRegressor
    from zoo.storage.pretrained import PretrainedRegressor

    check_output(path, is_model=True)
    if isinstance(model, Formula):
        model = FormulaRegressor(model)
    check_savable(model)
    predictor, pretrained = _fitted_predictor(model), None
    if isinstance(model, PretrainedRegressor):
        pretrained = {"target": model.target, "columns": model.columns, "strict": model.strict}
        about = about or About.from_dict(model.about_)
        predictor, model = model.current.predictor, model.current.estimator
    node = encode(model)
    if about is None:
        # What a loaded model's file said still holds, unless the model has changed since.
        unchanged = model._checksum == checksum(node)
        about = About.from_dict(model.about_) if unchanged else model.plain_about()
    about = replace(about, other={**about.other, "versions": about.other.get("versions") or versions()})
    predictor = _trusting_names(predictor, about)
    text = document_text(encode(about.to_dict(predictor.facts())), encode(pretrained), encode(predictor), node)
    write_text(path, text)
    return text


def check_savable(model: Any) -> None:
    """Refuse a model that no model file can hold."""
    from zoo.storage.pretrained import PretrainedRegressor

    if not isinstance(model, PretrainedRegressor) and kind_of(model) is None:
        raise InputError(
            f"A model file holds only the zoo's own equations, and {baseline_name(model) or type(model).__name__} is "
            "not one. Fit it in Python, and save it with joblib.dump instead."
        )


def _fitted_predictor(model: Any) -> Any:
    from sklearn.exceptions import NotFittedError

    try:
        return model.to_predictor()
    except NotFittedError:
        raise InputError(f"This {type(model).__name__} is not fitted yet, so there is nothing to save.") from None


def _trusting_names(predictor: Predictor, about: About) -> Predictor:
    """The columns of a model that `train` made are known to be what their names say, and were never rescaled."""
    return predictor if about.data.name is None else replace(predictor, rescalable=())


def load(path: PathLike) -> Any:
    """Read a model file. The model's ``about_`` holds the file's description."""
    from zoo.storage.pretrained import PretrainedRegressor, Stored

    document = read_document(Path(path))
    with _damage_named(path):
        verify(document)
        model = decode(document["model"])
        given = model.plain_about().to_dict({}) | decode(document["about"])
        about = About.from_dict(given)
        if "predictor" in document:
            predictor = decode(document["predictor"])
        else:
            predictor = _trusting_names(model.to_predictor(), about)
        _warn_of_edited_facts(given, predictor, path)
        description, pretrained = about.to_dict(predictor.facts()), decode(document["pretrained"])
        if pretrained is not None:
            return PretrainedRegressor(Stored(model, description, predictor), **pretrained)
        model.use_predictor(predictor)
        model.about_ = description
    model._checksum = checksum(encode(model))
    return model


def load_frozen(path: PathLike) -> "PretrainedRegressor":
    """Read a model file as a model that fitting leaves alone."""
    from zoo.storage.pretrained import PretrainedRegressor, Stored

    model = load(path)
    return model if isinstance(model, PretrainedRegressor) else PretrainedRegressor(Stored(model, model.about_))


def read_predictor(path: PathLike) -> Predictor:
    """Read only what a model file predicts by. Before format 3 that has to be rebuilt from the estimator."""
    document = read_document(Path(path))
    if document["format_version"] < 3:
        return load_frozen(path).to_predictor()
    with _damage_named(path):
        verify(document)
        predictor = decode(document["predictor"])
        given = decode(document["about"])
        _warn_of_edited_facts(given, predictor, path)
        settings = decode(document["pretrained"]) or {}
        return predictor.described(About.from_dict(given)).giving(settings.get("target"))


def _warn_of_edited_facts(about: dict[str, Any], predictor: Predictor, path: PathLike) -> None:
    edited = [key for key, fact in predictor.facts().items() if about.get(key, fact) != fact]
    if edited:
        warnings.warn(
            f"The description in {path} disagrees with its model about: {', '.join(edited)}. That edit is ignored, "
            f"and the model gives {predictor.target} as it was saved.",
            DataWarning,
            stacklevel=4,
        )


@contextmanager
def _damage_named(path: PathLike) -> Iterator[None]:
    try:
        yield
    except (KeyError, TypeError, ValueError, AttributeError, AssertionError, OverflowError, RecursionError) as error:
        cause = f"{error} is missing or misnamed" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f"{path} is a damaged model file: {cause}.") from error
