"""Read a study file. It is data: nothing in it is imported or run."""

import os
import re
from pathlib import Path
from typing import Any

from zoo.datasets.named import DATASETS
from zoo.errors import InputError
from zoo.options import is_study
from zoo.studies.record import KEYS, MODEL_KEYS, VERSION, ModelEntry, Study, StudyFile, names_a_file
from zoo.utils.toml import BACKSLASH, FORMAT_KEYS, ValueType, check_keys, read_toml

_MODELS = ValueType("a list of [[models]] tables, or of names", list, (dict, str))
_KINDS = FORMAT_KEYS | {"models": _MODELS} | {name: key.kind for name, key in KEYS.items()}


def study_of(source: Any) -> Study:
    """Return the study in a file, or the default one for any other data."""
    return read_study(Path(source)) if is_study(source) else Study(data=source)


def read_study(path: Path) -> Study:
    text, given = read_toml(path, "study", VERSION)
    if "steps" in given:
        raise InputError(f"{path} is a formula, and not a study or a table. Give it as a model: --models {path}")
    check_keys(given, _KINDS, str(path))
    if "data" not in given:
        raise InputError(
            f'{path} names no data, as after a comparison of a table passed from Python. Add a line: data = "FILE"'
        )
    fields = {key: value for key, value in given.items() if key in KEYS}
    for key in ("data", "test"):
        if key in fields and fields[key] not in DATASETS:
            fields[key] = Path(_seen_from_here(fields[key], path))
    if "models" in given:
        fields["models"] = _entries(given["models"], path)
    return Study(**fields, origin=StudyFile(path, text))


def _entries(models: list[Any], path: Path) -> tuple[ModelEntry, ...]:
    entries: list[ModelEntry] = []
    for number, model in enumerate(models, 1):
        given, where = {"name": model} if isinstance(model, str) else model, f"model {number} of {path}"
        check_keys(given, MODEL_KEYS, where, dict.fromkeys(KEYS, " It belongs above the first [[models]]."))
        if len(given.keys() & {"name", "formula", "not_repeatable"}) != 1:
            raise InputError(f"Give {where} either a name or a formula.")
        if given.get("params") and given.get("name") in (None, "default", "all"):
            raise InputError(f"params in {where} need the name of one model.")
        if "coefficients" in given and "formula" not in given:
            raise InputError(f"coefficients in {where} need a formula. Those of a formula file stand in that file.")
        if "label" in given and any(each.label == given["label"] for each in entries):
            raise InputError(f"Two models of {path} have the label {given['label']!r}.")
        if "name" in given and names_a_file(given["name"], path.parent):
            given["name"] = _seen_from_here(given["name"], path)
        entries.append(ModelEntry(**given))
    return tuple(entries)


def _seen_from_here(relative: str, study: Path) -> str:
    """Return a path that is relative to a study as one that holds from the working directory."""
    if re.search(r"[\x00-\x1f]", relative):
        raise InputError(f"The path {relative!r} in {study} has a control character.{BACKSLASH}")
    return relative_to(study.parent.resolve() / relative, Path.cwd())


def relative_to(path: Path, folder: Path) -> str:
    """Return the way from a folder to a file. A link keeps its own name, which is what the results call it."""
    whole = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(whole, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return whole.as_posix()
