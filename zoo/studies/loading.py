"""Turn a study into the data sets and the models that it names, and models back into its entries."""

import hashlib
import math
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

import zoo
from zoo.datasets.dataset import Dataset
from zoo.datasets.named import DATASETS, load_dataset
from zoo.datasets.sources import OnRead, as_dataset, as_test_set, warn_of_unused
from zoo.errors import DataWarning, InputError
from zoo.evaluation.choices import GROUPS, Named, by_label, default_label, labelled, name_of
from zoo.expressions.syntax import names
from zoo.formulas.own import is_formula_file, own_formula, read_formula
from zoo.formulas.record import Formula, parse_steps
from zoo.prediction.regressor import FormulaRegressor
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import TARGETS
from zoo.quantities.units import factor, find_unit, units_for
from zoo.studies.record import ModelEntry, Study


def checked(study: Study) -> Study:
    """Warn if the data, a model's file or the zoo has changed, and return the study with them as they are now."""
    data, test = _loaded_if_named(study.data), _loaded_if_named(study.test)
    now = replace(study, data=data, data_sha256=_sha256(data), test=test, test_sha256=_sha256(test))
    models = tuple(replace(entry, sha256=_sha256(entry.file)) for entry in study.models)
    now = replace(now, zoo_version=zoo.__version__, models=models)
    if study.origin is None:
        return now
    changes = []
    if study.zoo_version not in (None, now.zoo_version):
        changes.append(f"was last run by shearzoo {study.zoo_version}, and this is {now.zoo_version}")
    hashes = [
        ("on other data", study.data, study.data_sha256, now.data_sha256),
        ("on other data", study.test, study.test_sha256, now.test_sha256),
        *(
            ("with another model", old.file, old.sha256, new.sha256)
            for old, new in zip(study.models, models, strict=True)
        ),
    ]
    changes += dict.fromkeys(
        f"was last run {how}: {source} has changed since (its SHA-256 differs)"
        for how, source, old, new in hashes
        if old and new and old != new
    )
    for change in changes:
        warnings.warn(f"{study.origin.path} {change}. The results may differ.", DataWarning, stacklevel=3)
    return now


def _loaded_if_named(source: Any) -> Any:
    return load_dataset(source) if isinstance(source, str) and source in DATASETS else source


def _sha256(source: Any) -> str | None:
    """Return the hash of a file's bytes, or of a data set's numbers. The reader reports what cannot be read."""
    if source is None or isinstance(source, pd.DataFrame):
        return None
    if isinstance(source, Dataset):
        return source.sha256
    if not Path(source).is_file():
        return None
    try:
        with Path(source).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def datasets_of(study: Study, on_read: OnRead | None = None) -> tuple[Dataset, Dataset | None]:
    """Return its data, and its test set if it has one."""
    options, also = study.options(), columns_named(study.models)
    warn_of_unused([study.data, study.test], options)
    data = as_dataset(study.data, study.family, options, on_read, also)
    if study.test is None:
        return data, None
    return data, as_test_set(study.test, data, options, on_read)


def columns_named(entries: Iterable[ModelEntry]) -> list[str]:
    """Return the columns that the models' formulas and parameters name, so that they are read as numbers."""
    found = []
    for entry in entries:
        if entry.formula is not None:
            steps = parse_steps(entry.formula)
            defined = [*entry.coefficients, *(step.name for step in steps[:-1])]
            found += [name for step in steps for name in names(step.text) if name not in defined]
        elif entry.file and is_formula_file(entry.file.name):
            found += read_formula(entry.file).inputs
        if isinstance(features := entry.params.get("features"), list):
            found += [name for name in features if isinstance(name, str)]
    return list(dict.fromkeys(found))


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
    return [*models, *((label, _ready_made(name, data)) for label, name in (data.predicted or {}).items())]


def _ready_made(name: str, data: Dataset) -> Formula:
    """Return a column of predictions as a formula. In a family's table, its unit and size tell its measure."""
    table = MemberTable(data.frame, glossary=replace(data.glossary, results=()))
    unit, target = find_unit(data.glossary.unit(name)), data.target
    if not data.glossary.is_measure(target):
        Glossary(target, {name: data.glossary.unit(target)} if data.glossary.unit(target) else {}).check_units(
            "the target", data.glossary, "the table", [name]
        )
        return Formula.parse(name, table=table)
    size = data.table.column(name).values.mean()
    misfits = {
        each: abs(math.log(abs(size) * factor(each, unit or "-") / values.mean()))
        for each, values in data.table.values(TARGETS).items()
        if unit in (None, *units_for(each))
    }
    if not misfits or min(misfits.values()) > math.log(3):
        raise InputError(f"{name} is far from the tests' v, V and v_norm. Give its unit with --unit {name}=UNIT.")
    measure = min(misfits, key=lambda each: misfits[each])
    return Formula.parse(f"{measure} = {factor(measure, unit or '-')!r}*{name}", table=table)


def _model(entry: ModelEntry, data: Dataset) -> tuple[str | None, Any]:
    if entry.formula is not None:
        label = entry.label or " ".join(entry.formula.split())
        return label, formula_of(entry) if entry.coefficients else _parsed(entry.formula, data)
    if entry.name is None:
        return entry.label, entry.given
    return entry.label, Named(entry.name, entry.params) if entry.params else entry.name


def formula_of(entry: ModelEntry) -> FormulaRegressor:
    """Return the model that fits the coefficients of an entry's formula."""
    formula = own_formula(str(entry.formula), entry.coefficients, entry.label or "user_formula")
    return FormulaRegressor(formula, refit="coefficients")


def _parsed(text: str, data: Dataset) -> Formula:
    return Formula.parse(text, table=data.table)


def spelt_out(study: Study, data: Dataset) -> tuple[ModelEntry, ...]:
    """Return a study's entries as a file lists them. "default" stays only where the user wrote it in one."""
    entries: list[ModelEntry] = []
    for entry in study.models:
        if entry.name in GROUPS and study.origin is None:
            listed = [each.name for each in entries if each.label is None]
            entries += [ModelEntry(name) for name in by_label([entry.name], data.family_record) if name not in listed]
        elif entry.given is not None:
            entries.append(_described(entry, data))
        elif entry.file and default_label(entry.name) == entry.name != entry.file.name:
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
