"""A model file as a JSON document: its format, its version and its checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

from zoo.errors import InputError

FORMAT = "shearzoo-model"
VERSION = 4
MAX_BYTES = 200_000_000


def checksum(node: Any) -> str:
    """Return the SHA-256 of JSON values, whatever the order of their keys and the spelling of their numbers."""
    return hashlib.sha256(json.dumps(_canonical(node), sort_keys=True).encode()).hexdigest()


def _canonical(value: Any) -> Any:
    """Make every number a float, since JSON tools rewrite 1.0 as 1. Adding 0.0 turns -0.0 into 0.0."""
    if isinstance(value, dict):
        return {key: _canonical(item) for key, item in value.items()}
    if isinstance(value, list):
        return [item + 0.0 if type(item) in (int, float) else _canonical(item) for item in value]
    return value + 0.0 if type(value) in (int, float) else value


def _checked_part(document: dict[str, Any]) -> Any:
    if document["format_version"] < 3:
        return document["model"]
    return {key: document[key] for key in ("pretrained", "predictor", "model")}


def document_text(about: Any, pretrained: Any, predictor: Any, model: Any) -> str:
    """Return a file's text. Only the description is indented, since only that is for people."""
    head = {"format": FORMAT, "format_version": VERSION, "about": about, "pretrained": pretrained}
    body = {"predictor": predictor, "model": model}
    document = head | {"model_sha256": checksum(_checked_part(head | body))} | body
    lines = [
        f"{json.dumps(key)}: {json.dumps(value, indent=1 if key == 'about' else None, allow_nan=False)}"
        for key, value in document.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def verify(document: dict[str, Any]) -> None:
    if checksum(_checked_part(document)) != document["model_sha256"]:
        raise ValueError("its checksum does not match, so it was changed after it was saved")


def read_document(path: Path) -> dict[str, Any]:
    """Return the JSON of a model file whose version this release can read."""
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
