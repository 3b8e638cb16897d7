"""Each option, declared once. Its flag, its Python argument and its key in a study all come from here.

To add one, give one of the classes below a field. This module imports no library, so that the command starts at once.
"""

import functools
import inspect
import os
import textwrap
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

from zoo.errors import DataWarning, InputError
from zoo.utils.toml import MIXED_TABLE, SWITCH, TEXT, TEXT_TABLE, TEXTS, WHOLE, ValueType

Result = TypeVar("Result")


@dataclass(frozen=True)
class Option:
    """Something that the user may say about a table or a comparison.

    Attributes
    ----------
    help : for the command and the docstring. Without it, the option is only a key of a study.
    flag : by default its name, with hyphens.
    example : a value to show in the help, and as a comment in a study that gives none.
    repeated : whether a list takes its flag once for each item, which may then hold a comma.
    heading : a comment that starts a paragraph of a study.
    """

    kind: ValueType
    help: str = ""
    metavar: str | None = None
    flag: str = ""
    example: Any = None
    repeated: bool = False
    heading: str = ""
    name: str = ""
    default: Any = None

    def arguments(self, value: Any) -> list[str]:
        """Return the words that give it a value on the command line, unquoted."""
        if isinstance(value, Mapping):
            return [word for key, each in value.items() for word in (self.flag, f"{key}={each}")]
        if self.repeated:
            return [word for each in value for word in (self.flag, each)]
        if self.kind is SWITCH:
            return [self.flag if value else self.flag.replace("--", "--no-")]
        return [self.flag, ",".join(value) if self.kind is TEXTS else str(value)]

    def accepted(self, value: Any) -> Any:
        """Return a Python argument in the option's own type. A list may be given as text with commas."""
        if self.kind.python is dict and not isinstance(value, Mapping):
            raise InputError(f"{self.name} maps names to values, as {self.example} does, unlike {value!r}.")
        if self.kind is not TEXTS:
            return value
        if isinstance(value, str):
            return [value] if self.repeated else [name.strip() for name in value.split(",") if name.strip()]
        if not hasattr(value, "__iter__"):
            raise InputError(f"{self.name} is a list of names, such as {self.example}, unlike {value!r}.")
        return [str(name) for name in value]


def _option(kind: ValueType, help: str = "", metavar: str | None = None, default: Any = None, **more: Any) -> Any:
    metadata = {"kind": kind, "help": help, "metavar": metavar, **more}
    if kind.python is dict:
        return field(default_factory=dict, metadata=metadata)
    return field(default=default, metadata=metadata)


@dataclass(frozen=True, kw_only=True)
class SourceOptions:
    """Which tests a study is about. The version and the hashes are as they were when it was last run."""

    zoo_version: str | None = _option(TEXT)
    data: Any = _option(
        TEXT,
        example="tests.xlsx",
        heading="A data set's name, or a file relative to this one. Changed data get a warning.",
    )
    data_sha256: str | None = _option(TEXT)
    test: Any = _option(
        TEXT,
        "Train on all the data, and score on these other tests: a data set or a table.",
        "DATA",
        example="more_tests.xlsx",
        heading="Train on the data and score on this, instead of using splits.",
    )
    test_sha256: str | None = _option(TEXT)
    family: str | None = _option(
        TEXT,
        "The type of member: deep, slender, stirrup, sfrc or column. By default it is recognised from the inputs.",
        "NAME",
        example="deep",
        heading="The type of member. A custom table has a target instead.",
    )


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """How any table is read."""

    sheet: str | None = _option(
        TEXT,
        "The sheet to read, if the workbook has several.",
        "NAME",
        example="Final",
        heading="How files are read, as --sheet, --column, --unit and so on say it.",
    )
    decimal: str | None = _option(TEXT, "The file's decimal mark: a point or a comma.", "MARK", example=",")
    encoding: str | None = _option(TEXT, "The encoding of a text file.", "NAME", example="cp1252")
    skip_bad_rows: bool = _option(
        SWITCH,
        "Leave out and list the rows with a missing, unreadable or impossible value. By default they are errors.",
        default=False,
    )
    columns: Mapping[str, str] = _option(
        TEXT_TABLE,
        "Say which quantity a column holds, or leave it out by naming it ignore.",
        "HEADER=NAME",
        flag="--column",
        example={"bw": "b"},
    )
    units: Mapping[str, str] = _option(
        TEXT_TABLE, "Give a column's unit.", "NAME=UNIT", flag="--unit", example={"d": "in", "rho_l": "fraction"}
    )
    assume: Mapping[str, str | float] = _option(
        MIXED_TABLE,
        "Assume a value where an input is missing, in mm, MPa, kN and %.",
        "NAME=EXPRESSION",
        example={"fyv": 400, "h": "1.1*d"},
        heading="Values for the columns or cells that a table of beams or columns does not have.",
    )


@dataclass(frozen=True, kw_only=True)
class TableOptions(FileOptions):
    """How a table of tests is read."""

    target: str | None = _option(
        TEXT,
        "The column of test results in a custom table: one for members that the zoo has no formulas for, such as "
        "walls. Every column then keeps its own name and numbers.",
        "HEADER",
        example="V_test",
        heading="The headers of the test result in a custom table, and of the test series.",
    )
    series: str | None = _option(
        TEXT,
        "The column that names each test's series (its test programme), or auto to infer them from the inputs.",
        "HEADER",
        example="Author",
    )
    derive: Mapping[str, str] = _option(
        TEXT_TABLE,
        "Add a column that is calculated from others. It may be an input or the target.",
        "NAME=EXPRESSION",
        example={"v": "1000*V/(b*d)"},
        heading="Further columns, the rows to keep, columns of classes, and columns of ready-made predictions.",
    )
    where: str | None = _option(
        TEXT, "Keep only the rows that meet a condition, which may compare text.", "CONDITION", example="d > 100"
    )
    categories: Sequence[str] | None = _option(
        TEXTS,
        "Use a column of words or codes as an input, with a term for each of its levels.",
        "NAME",
        flag="--category",
        repeated=True,
        example=["Shape"],
    )
    predicted: Sequence[str] | None = _option(
        TEXTS,
        "Score a column of ready-made predictions beside the models, and keep it out of the inputs.",
        "HEADER",
        repeated=True,
        example=["V_aci"],
    )


@dataclass(frozen=True, kw_only=True)
class CheckOptions(TableOptions):
    """How a table is read where no learner tells which columns it needs."""

    features: Sequence[str] = _option(
        TEXTS,
        "Custom columns (not among the zoo's quantities) that must have a number in every row.",
        "NAME,...",
        default=(),
        example=["corrosion"],
    )


@dataclass(frozen=True, kw_only=True)
class TrainingOptions:
    """How the learners are trained."""

    features: Sequence[str] | None = _option(
        TEXTS,
        "The input columns that the learners (the models that are trained) may use. 'all' gives them every input "
        "that the anchored model can use, or in a custom table every complete numeric column.",
        "NAME,...",
        example=["a_d", "fc", "rho_l"],
        heading="The learners' columns, and known trends: + never falls, - never rises.",
    )
    trends: Mapping[str, str | int] = _option(
        MIXED_TABLE,
        "Make the learners keep a trend: as the input rises, the strength never falls (+) or never rises (-).",
        "NAME=+|-",
        flag="--trend",
        example={"fc": "+"},
    )
    intervals: bool = _option(
        SWITCH,
        "Add a prediction interval, the band in which 90 % of new tests should fall, to models that have none. This "
        "costs an inner cross-validation.",
        default=False,
        heading="Intervals, and the folds. rank_by is cov, rms_log, mape, rmse, mae, unsafe or demerit.",
    )
    seed: int = _option(
        WHOLE,
        "The seed of the random numbers that split the tests and train the learners. The same seed gives the same "
        "result. By default 0.",
        "N",
        default=0,
    )


@dataclass(frozen=True, kw_only=True)
class ScoringOptions(TrainingOptions):
    """How the models are scored."""

    splits: Sequence[str] | None = _option(
        TEXTS,
        "Hold out whole test series, random tests, or by default both.",
        "series,random",
        flag="--split",
        example=["series"],
    )
    repeats: int = _option(
        WHOLE, "Split into folds this many times, and average, to see how much the split matters.", "N", default=1
    )
    rank_by: str = _option(
        TEXT, "Rank by cov (the default), rms_log, mape, rmse, mae, unsafe or demerit.", "MEASURE", default="cov"
    )


def declared(*records: type) -> dict[str, Option]:
    """Return the options that some of the classes above hold, by name."""
    found = {}
    for each in (each for record in records for each in fields(record) if each.metadata):
        named = {"flag": f"--{each.name.replace('_', '-')}", "name": each.name}
        default = each.default if each.metadata["kind"].python is not dict else {}
        found[each.name] = Option(**{**named, **each.metadata}, default=default)
    return found


def values_of(source: Any, record: type) -> dict[str, Any]:
    """Return what an object says for each of a class's options."""
    return {name: getattr(source, name) for name in declared(record)}


def warn_unused(flags: Sequence[str], why: str) -> None:
    """Say that options have no effect. It is no error, since a stored study that has them must still run."""
    if flags:
        verb = "has" if len(flags) == 1 else "have"
        warnings.warn(f"{' and '.join(flags)} {verb} no effect {why}.", DataWarning, stacklevel=3)


def is_study(source: Any) -> bool:
    """Whether the user's data is a study file, which holds further options."""
    return isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".toml"


FAMILY, TEST = declared(SourceOptions)["family"], declared(SourceOptions)["test"]


def takes(*options: Option) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Give a function these options as keyword arguments, in its signature and at "{options}" in its docstring.

    It receives them as ``**options``, without those that are None. Any that it names itself stay where they are.
    """

    def decorate(function: Callable[..., Result]) -> Callable[..., Result]:
        by_name = {option.name: option for option in options}
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
        added = [name for name in by_name if name not in signature.parameters]
        keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in added]
        signature = signature.replace(parameters=[*own, *keywords])

        @functools.wraps(function)
        def with_options(*args: Any, **kwargs: Any) -> Result:
            given = signature.bind(*args, **kwargs).arguments
            for name in given.keys() & by_name.keys():
                if (value := given.pop(name)) is not None:
                    given[name] = by_name[name].accepted(value)
            return function(**given)

        with_options.__signature__ = signature  # type: ignore[attr-defined]
        described = "\n".join(map(_docstring_entry, options))
        with_options.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{options}", described)
        return with_options

    return decorate


def _docstring_entry(option: Option) -> str:
    example = "" if option.example is None else f" For example ``{option.example!r}``."
    text = textwrap.fill(option.help + example, 116, initial_indent="    ", subsequent_indent="    ")
    return f"{option.name} : {option.kind.python.__name__}, optional\n{text}"
