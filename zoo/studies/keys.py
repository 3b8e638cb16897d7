"""The keys of a study file: what each holds, and the comment that stands above it."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FORMAT = "shearzoo-study"
VERSION = 1
FILE_NAME = "study.toml"


def is_study(source: Any) -> bool:
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".toml"


@dataclass(frozen=True)
class ValueType:
    """The values that a key allows, and their name in an error."""

    words: str
    allows: Callable[[Any], bool]


def _table_of(words: str, *types: type) -> ValueType:
    return ValueType(
        words, lambda value: isinstance(value, dict) and all(type(each) in types for each in value.values())
    )


TEXT = ValueType("text in quotes", lambda value: isinstance(value, str))
WHOLE = ValueType("a whole number", lambda value: type(value) is int)
SWITCH = ValueType("true or false", lambda value: isinstance(value, bool))
TEXTS = ValueType('a list such as ["a", "b"]', lambda value: isinstance(value, list) and all(map(TEXT.allows, value)))
TABLE = ValueType("a table such as { name = 1 }", lambda value: isinstance(value, dict))
TEXT_TABLE = _table_of('a table such as { name = "text" }', str)
MIXED_TABLE = _table_of("a table of texts and numbers", str, int, float)


@dataclass(frozen=True)
class Key:
    """``comment`` starts a paragraph. A key that has no value is written as a comment, with its ``example``."""

    kind: ValueType
    comment: str = ""
    example: str = ""


# Each is a field of `Study`, in the order of the file.
KEYS = {
    "zoo_version": Key(TEXT),
    "data": Key(TEXT, "A data set's name, or a file relative to this one. Changed data get a warning.", '"tests.xlsx"'),
    "data_sha256": Key(TEXT),
    "test": Key(TEXT, "Train on the data and score on this, instead of using splits.", '"more_tests.xlsx"'),
    "test_sha256": Key(TEXT),
    "sheet": Key(TEXT, "How files are read, as --sheet, --column, --unit and so on say it.", '"Final"'),
    "decimal": Key(TEXT, example='","'),
    "encoding": Key(TEXT, example='"cp1252"'),
    "skip_bad_rows": Key(SWITCH),
    "columns": Key(TEXT_TABLE, example='{ "their header" = "fc" }'),
    "units": Key(TEXT_TABLE, example='{ d = "in" }'),
    "assume": Key(
        MIXED_TABLE,
        "Values for the columns or cells that a table of beams or columns does not have.",
        '{ fyv = 400, h = "1.1*d" }',
    ),
    "family": Key(TEXT, "Either a family, or the header of the test result in a custom table.", '"deep"'),
    "target": Key(TEXT, example='"V_test"'),
    "series": Key(TEXT, "The header of the test series.", '"Author"'),
    "features": Key(TEXTS, "The learners' columns, and known trends: + never falls, - never rises.", '["d", "fc"]'),
    "trends": Key(MIXED_TABLE, example='{ fc = "+" }'),
    "splits": Key(
        TEXTS, "The folds. rank_by is cov, rms_log, mape, rmse, mae, unsafe or demerit.", '["series", "random"]'
    ),
    "seed": Key(WHOLE),
    "repeats": Key(WHOLE),
    "rank_by": Key(TEXT),
    "intervals": Key(SWITCH),
}
# Each is a field of `Entry`.
MODEL_KEYS = {"name": TEXT, "formula": TEXT, "not_repeatable": TEXT, "label": TEXT, "params": TABLE}
