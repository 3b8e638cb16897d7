"""Update a model by a few tests of one series, for keeping. There is nothing to cross-validate."""

import warnings
from dataclasses import replace
from typing import Any

from zoo.datasets.dataset import Dataset
from zoo.datasets.overlaps import Recogniser
from zoo.errors import DataWarning, InputError, suggest
from zoo.evaluation.choices import prepared
from zoo.experiments.train import about_data
from zoo.prediction.about import About
from zoo.prediction.update import require_one_series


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
    if not data.glossary.own_kind and Recogniser(data.measured).seen(provenance).any():
        message = "The model was fitted on some of these tests already, so the update counts them twice."
        warnings.warn(message, DataWarning, stacklevel=2)
    model.fit(data.frame, data.y)
    formula = model.to_predictor().formula
    about = About(
        formula.name,
        formula.family,
        about_data(data),
        fitted_on=formula.fitted_on,
        other={"assumed": list(data.assumed)},
    )
    return model, about
