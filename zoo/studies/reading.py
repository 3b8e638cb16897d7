"""Read a study file. It is data: nothing in it is imported or run."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from zoo.datasets.named import DATASETS
from zoo.errors import InputError, suggest
from zoo.options import TEXT, WHOLE, ValueType, is_study
from zoo.studies.record import FORMAT, KEYS, MODEL_KEYS, VERSION, ModelEntry, Study, StudyFile, names_a_file

_MAX_BYTES = 1_000_000
_BACKSLASH = (
    r" Between double quotes, a backslash starts an escape, such as \t for a tab. Write a path with slashes, as in "
    r""""C:/tests/a.xlsx", or between single quotes, as in 'C:\tests\a.xlsx'."""
)
_MODELS = ValueType("a list of [[models]] tables, or of names", list, (dict, str))
_KINDS = {"format": TEXT, "format_version": WHOLE, "models": _MODELS} | {name: key.kind for name, key in KEYS.items()}


def study_of(source: Any) -> Study:
    """Return the study in a file, or the default one for any other data."""
    return read_study(Path(source)) if is_study(source) else Study(data=source)


def read_study(path: Path) -> Study:
    text = _text_of(path)
    try:
        given = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = _BACKSLASH if re.search(r'"[^"\n]*\\', text) else ""
        raise InputError(f"{path} is not valid TOML: {error}.{hint}") from None
    _check_format(given, path)
    _check_keys(given, _KINDS, str(path))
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


def _text_of(path: Path) -> str:
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise InputError(f"{path} is larger than a study may be ({_MAX_BYTES:,} bytes).")
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read the study {path}: {error.strerror}.") from error
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8, as TOML must be. Save it again in that encoding.") from None


def _check_format(given: Mapping[str, Any], path: Path) -> None:
    """A study that is written by hand may leave both keys out."""
    version = given.get("format_version", VERSION)
    if given.get("format", FORMAT) != FORMAT:
        raise InputError(f'{path} is not a study: it does not say format = "{FORMAT}".')
    if not WHOLE.allows(version) or version < 1:
        raise InputError(f"format_version in {path} must be a whole number from 1, not {version!r}.")
    if version > VERSION:
        raise InputError(f"{path} has format version {version}, newer than this release's {VERSION}. Upgrade shearzoo.")


def _check_keys(given: Mapping[str, Any], kinds: Mapping[str, ValueType], where: str) -> None:
    for key, value in given.items():
        if key not in kinds:
            hint = " It belongs above the first [[models]]." if key in KEYS else suggest(key, kinds)
            raise InputError(f"Unknown key {key!r} in {where}.{hint} The keys are {', '.join(kinds)}.")
        if not kinds[key].allows(value):
            raise InputError(f"{key} in {where} must be {kinds[key].words}, not {repr(value)[:60]}.")


def _entries(models: list[Any], path: Path) -> tuple[ModelEntry, ...]:
    entries: list[ModelEntry] = []
    for number, model in enumerate(models, 1):
        given, where = {"name": model} if isinstance(model, str) else model, f"model {number} of {path}"
        _check_keys(given, MODEL_KEYS, where)
        if len(given.keys() & {"name", "formula", "not_repeatable"}) != 1:
            raise InputError(f"Give {where} either a name or a formula.")
        if given.get("params") and given.get("name") in (None, "default", "all"):
            raise InputError(f"params in {where} need the name of one model.")
        if "label" in given and any(each.label == given["label"] for each in entries):
            raise InputError(f"Two models of {path} have the label {given['label']!r}.")
        if "name" in given and names_a_file(given["name"], path.parent):
            given["name"] = _seen_from_here(given["name"], path)
        entries.append(ModelEntry(**given))
    return tuple(entries)


def _seen_from_here(relative: str, study: Path) -> str:
    """Return a path that is relative to a study as one that holds from the working directory."""
    if re.search(r"[\x00-\x1f]", relative):
        raise InputError(f"The path {relative!r} in {study} has a control character.{_BACKSLASH}")
    return relative_to(study.parent.resolve() / relative, Path.cwd())


def relative_to(path: Path, folder: Path) -> str:
    """Return the way from a folder to a file. A link keeps its own name, which is what the results call it."""
    whole = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(whole, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return whole.as_posix()
