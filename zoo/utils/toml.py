"""Read the TOML files that users write: studies and formulas. They are data, and nothing in them is run."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from zoo.errors import InputError, suggest

_MAX_BYTES = 1_000_000
BACKSLASH = (
    r" Between double quotes, a backslash starts an escape, such as \t for a tab. Write a path with slashes, as in "
    r""""C:/tests/a.xlsx", or between single quotes, as in 'C:\tests\a.xlsx'."""
)


@dataclass(frozen=True)
class ValueType:
    """The values that an option takes: their name in an error, their ``python`` type, and the types ``within``."""

    words: str
    python: type
    within: tuple[type, ...] = ()

    def allows(self, value: Any) -> bool:
        if type(value) is not self.python:
            return False
        items: Any = value.values() if isinstance(value, dict) else value
        return not self.within or all(type(each) in self.within for each in items)


TEXT = ValueType("text in quotes", str)
WHOLE = ValueType("a whole number", int)
SWITCH = ValueType("true or false", bool)
TEXTS = ValueType('a list such as ["a", "b"]', list, (str,))
TEXT_TABLE = ValueType('a table such as { name = "text" }', dict, (str,))
MIXED_TABLE = ValueType("a table of texts and numbers", dict, (str, int, float))
NUMBER_TABLE = ValueType("a table of numbers, such as { c1 = 0.2 }", dict, (int, float))
# The keys by which any such file says what it is. One that is written by hand may leave both out.
FORMAT_KEYS = {"format": TEXT, "format_version": WHOLE}


def read_toml(path: Path, what: str, newest: int) -> tuple[str, dict[str, Any]]:
    """Return the text and the values of a file whose format is shearzoo-``what``, up to the ``newest`` version."""
    text = _text_of(path, what)
    try:
        given = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = BACKSLASH if re.search(r'"[^"\n]*\\', text) else ""
        raise InputError(f"{path} is not valid TOML: {error}.{hint}") from None
    expected, version = f"shearzoo-{what}", given.get("format_version", newest)
    if given.get("format", expected) != expected:
        raise InputError(f'{path} is not a {what}: it says format = "{given["format"]}", and not "{expected}".')
    if not WHOLE.allows(version) or version < 1:
        raise InputError(f"format_version in {path} must be a whole number from 1, not {version!r}.")
    if version > newest:
        raise InputError(f"{path} has format version {version}, newer than this release's {newest}. Upgrade shearzoo.")
    return text, given


def _text_of(path: Path, what: str) -> str:
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise InputError(f"{path} is larger than a {what} may be ({_MAX_BYTES:,} bytes).")
        content = path.read_bytes()
        # Windows PowerShell saves UTF-16, with a mark that says so.
        encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        return content.decode(encoding).replace("\r\n", "\n")
    except OSError as error:
        raise InputError(f"Cannot read the {what} {path}: {error.strerror}.") from error
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8, as TOML must be. Save it again in that encoding.") from None


def check_keys(
    given: Mapping[str, Any], kinds: Mapping[str, ValueType], where: str, strays: Mapping[str, str] | None = None
) -> None:
    """Refuse an unknown key or a value of the wrong type. ``strays`` has advice on keys that belong elsewhere."""
    for key, value in given.items():
        if key not in kinds:
            hint = (strays or {}).get(key) or suggest(key, kinds)
            raise InputError(f"Unknown key {key!r} in {where}.{hint} The keys are {', '.join(kinds)}.")
        if not kinds[key].allows(value):
            raise InputError(f"{key} in {where} must be {kinds[key].words}, not {repr(value)[:60]}.")
