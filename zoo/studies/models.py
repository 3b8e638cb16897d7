"""Between a study's entries and the models of a comparison."""

import warnings
from dataclasses import replace
from typing import Any

from zoo.datasets.dataset import Dataset
from zoo.errors import DataWarning, InputError
from zoo.evaluation.choices import GROUPS, Named, by_label, default_label, labelled, name_of
from zoo.formulas.record import Formula
from zoo.quantities.member_table import MemberTable
from zoo.studies.record import ModelEntry, Study, names_a_file


def entries_of(models: Any) -> list[ModelEntry]:
    """Return the entries for whatever `zoo.compare` takes as ``models``."""
    entries = []
    for label, model in labelled(models):
        name, label = name_of(model), None if label is None else str(label)
        entries.append(ModelEntry(label=label, given=model) if name is None else ModelEntry(name, label))
    return entries


def models_of(study: Study, data: Dataset) -> list[tuple[str | None, Any]]:
    """Return each model with its label, as a comparison takes them."""
    models = []
    for entry in study.models:
        if entry.not_repeatable is None:
            models.append(_model(entry, data))
        else:
            message = f"{entry.label or entry.not_repeatable} was passed from Python, so it cannot be run again."
            warnings.warn(f"{message} It is left out.", DataWarning, stacklevel=3)
    return models


def _model(entry: ModelEntry, data: Dataset) -> tuple[str | None, Any]:
    if entry.formula is not None:
        return entry.label or " ".join(entry.formula.split()), _parsed(entry.formula, data)
    if entry.name is None:
        return entry.label, entry.given
    return entry.label, Named(entry.name, entry.params) if entry.params else entry.name


def _parsed(text: str, data: Dataset) -> Formula:
    return Formula.parse(text, table=MemberTable(data.frame, glossary=data.glossary))


def spelt_out(study: Study, data: Dataset) -> tuple[ModelEntry, ...]:
    """Return a study's entries as a file lists them. "default" stays only where the user wrote it in one."""
    entries: list[ModelEntry] = []
    for entry in study.models:
        if entry.name in GROUPS and study.origin is None:
            listed = [each.name for each in entries if each.label is None]
            entries += [ModelEntry(name) for name in by_label([entry.name], data.family) if name not in listed]
        elif entry.given is not None:
            entries.append(_described(entry, data))
        elif entry.name and names_a_file(entry.name) and not entry.name.lower().endswith(".json"):
            entries.append(replace(entry, label=entry.label or entry.name))  # the path in its label must not move
        else:
            entries.append(entry)
    return tuple(entries)


def _described(entry: ModelEntry, data: Dataset) -> ModelEntry:
    """Return the entry for an object. Only a formula that its text alone gives again can be repeated."""
    model, label = entry.given, entry.label or default_label(entry.given)
    if isinstance(model, Formula):
        text = "; ".join(map(str, model.steps))
        try:
            if _parsed(text, data) == replace(model, name="user_formula"):
                return ModelEntry(label=label, formula=text)
        except InputError:
            pass
    return ModelEntry(label=label, not_repeatable=f"{type(model).__name__}, passed from Python")
