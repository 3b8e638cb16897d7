"""Write a study file. One that was read from a file keeps its comments and its layout."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import tomlkit

from zoo.datasets.dataset import Dataset
from zoo.datasets.named import DATASETS
from zoo.quantities.trends import sign_of
from zoo.studies.reading import relative_to
from zoo.studies.record import FILE_NAME, FORMAT, KEYS, MODEL_KEYS, VERSION, ModelEntry, Study, names_a_file
from zoo.utils.files import same_file
from zoo.utils.toml import TEXTS

_OPENING = "A comparison, to edit and run again: shearzoo compare study.toml. Options override what it says."
_NO_DATA = "Not repeatable as it is: the table was passed from Python. Save it, and name the file here."
_MODELS = (
    "Each model has a name, as --models takes it, or a formula. One learner may appear under several labels:",
    "[[models]]",
    'name = "leung"',
    'label = "leung_linear"',
    "params = { degrees = 1 }",
)


def study_files(study: Study, folder: Path) -> dict[str, str]:
    """Return the study for a folder of results. If it replaces the user's own with other settings, that is kept too."""
    files = {FILE_NAME: study_text(study, folder)}
    if study.origin and study.origin.overridden and same_file(study.origin.path, folder / FILE_NAME):
        files["study.previous.toml"] = study.origin.text
    return files


def study_text(study: Study, folder: Path) -> str:
    """Return the text of a study file that lies in ``folder``."""
    values = _values(study, folder)
    models = [_model_values(entry, folder) for entry in study.models]
    document = tomlkit.parse(study.origin.text) if study.origin else _template(values)
    _update(document, {"format": FORMAT, "format_version": VERSION, **values})
    tables = document.get("models")
    if tables is None or len(tables) != len(models) or not all(isinstance(each, Mapping) for each in tables):
        document.pop("models", None)
        document["models"] = tomlkit.aot()
        for model in models:
            document["models"].append(_new_table(model))
    else:
        for table, model in zip(tables, models, strict=True):
            _update(table, model)
    return tomlkit.dumps(document).rstrip() + "\n"


def _new_table(values: Mapping[str, Any]) -> Any:
    table = tomlkit.table()
    _update(table, values)
    return table


def _values(study: Study, folder: Path) -> dict[str, Any]:
    """Return each key's value, or None if it has none."""
    values = {key: vars(study)[key] for key in KEYS}
    values |= {key: _source(values[key], folder) for key in ("data", "test")}
    values |= {key: int(values[key]) for key in ("seed", "repeats")}
    values |= {key: list(values[key]) for key in KEYS if KEYS[key].kind is TEXTS and values[key] is not None}
    values["intervals"] = bool(study.intervals)
    values["trends"] = {name: "+" if sign_of(name, sign) > 0 else "-" for name, sign in study.trends.items()}
    values["assume"] = {name: text if type(text) in (int, float) else str(text) for name, text in study.assume.items()}
    if study.test is not None and values["test"] is None:
        values["test"] = "the test table that was passed from Python"  # so that no other split runs in its place
    return {key: None if value == {} else value for key, value in values.items()}


def _source(source: Any, folder: Path) -> str | None:
    if isinstance(source, Dataset):
        return source.name if source.name in DATASETS else None
    if source is None or isinstance(source, pd.DataFrame):
        return None
    path = relative_to(Path(source), folder)
    return f"./{path}" if path in DATASETS else path


def _model_values(entry: ModelEntry, folder: Path) -> dict[str, Any]:
    values = {key: vars(entry)[key] or None for key in MODEL_KEYS}
    if entry.name and names_a_file(entry.name):
        values["name"] = relative_to(Path(entry.name), folder)
    return values


def _template(values: Mapping[str, Any]) -> tomlkit.TOMLDocument:
    """Return a new file with all its comments, and the keys that have values."""
    document = tomlkit.document()
    document.add(tomlkit.comment(_OPENING))
    document.update(format=FORMAT, format_version=VERSION)
    for name, key in KEYS.items():
        if key.heading:
            document.add(tomlkit.nl())
            document.add(tomlkit.comment(_NO_DATA if name == "data" and values[name] is None else key.heading))
        if values[name] is not None:
            document.add(name, _item(values[name]))
        elif key.example:
            document.add(tomlkit.comment(f"{name} = {tomlkit.item(_item(key.example)).as_string()}"))
    document.add(tomlkit.nl())
    for line in _MODELS:
        document.add(tomlkit.comment(line))
    document.add(tomlkit.nl())
    return document


def _update(table: Any, values: Mapping[str, Any]) -> None:
    """Change only the keys whose values differ."""
    present = table.unwrap()
    for key, value in values.items():
        if value is None and present.get(key):
            del table[key]
        elif value is not None and present.get(key) != value:
            table[key] = _item(value)


def _item(value: Any) -> Any:
    """Keep a mapping on its key's line."""
    if not isinstance(value, Mapping):
        return value
    table = tomlkit.inline_table()
    table.update({key: _item(each) for key, each in value.items()})
    return table
