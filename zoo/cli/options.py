"""Options that several commands share."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from zoo.errors import InputError, suggest

if TYPE_CHECKING:
    from zoo.quantities.glossary import Glossary
    from zoo.tables.reader import Options


def _reading(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, rich_help_panel="Reading files", show_default=False, **settings)


Columns = Annotated[
    list[str] | None, _reading("--column", metavar="THEIRS=OURS", help="Name a column, or say THEIRS=ignore.")
]
Units = Annotated[
    list[str] | None, _reading("--unit", metavar="NAME=UNIT", help="A column's unit, such as rho_l=fraction.")
]
Sheet = Annotated[str | None, _reading(help="The workbook's sheet.")]
DecimalMark = Annotated[str | None, _reading(help="The decimal mark: . or ,")]
Encoding = Annotated[str | None, _reading(help="The text's encoding.")]
SkipBadRows = Annotated[
    bool | None, _reading("--skip-bad-rows/--no-skip-bad-rows", help="Leave out and name the rows with bad cells.")
]
Target = Annotated[
    str | None,
    _reading(metavar="HEADER", help="The test result in a table of no family, whose columns stay as they are."),
]
Series = Annotated[str | None, _reading(metavar="HEADER", help="The column that names each test's series.")]
Assume = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=EXPRESSION", help="Fill what the table lacks, such as fyv=400 or plate_support=0.25*d."),
]

Family = Annotated[str | None, typer.Option(help="Such as deep or column, where the columns do not tell.")]
Features = Annotated[
    str | None, typer.Option(metavar="A,B", help="The learners' columns, or all: whatever the anchored model may read.")
]
Trends = Annotated[
    list[str] | None,
    typer.Option("--trend", metavar="NAME=+|-", help="As this input grows, the strength never falls (+) or rises (-)."),
]
Intervals = Annotated[bool | None, typer.Option(help="Add conformal intervals to models without them.")]
Jobs = Annotated[int | None, typer.Option(help="Processes; -1 for all cores. By default up to 4, for long work.")]
Seed = Annotated[int | None, typer.Option(help="For the folds and the learners; by default 0.")]
Track = Annotated[bool, typer.Option(help="Log to MLflow.")]
Member = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE ...", help="One member, such as: --set d=500 a_d=1.2 fc=30"),
]


def pairs(items: list[str] | None, option: str, at_first: bool = False) -> dict[str, str]:
    """Split each ``LEFT=RIGHT``."""
    found: dict[str, str] = {}
    for item in items or ():
        left, _, right = (part.strip() for part in (item.partition("=") if at_first else item.rpartition("=")))
        if not left or not right:
            raise InputError(f"{option} takes NAME=VALUE, not {item!r}.")
        if found.setdefault(left, right) != right:
            raise InputError(f"{option} gives {left} twice.")
    return found


def assumptions(items: list[str] | None) -> dict[str, str]:
    """Split each ``NAME=EXPRESSION`` at its first sign, since the expression may hold a comparison."""
    return pairs(items, "--assume", at_first=True)


def names(text: str | None) -> list[str] | None:
    """Split a list at its commas."""
    return None if text is None else [name.strip() for name in text.split(",") if name.strip()]


def reading_options(
    column: list[str] | None,
    unit: list[str] | None,
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    skip: bool | None,
    assume: list[str] | None,
) -> "Options":
    from zoo.tables.reader import Options

    return Options(
        pairs(column, "--column"), pairs(unit, "--unit"), sheet, decimal, encoding, bool(skip), assumptions(assume)
    )


def table_flags(context: typer.Context) -> dict[str, Any]:
    """Return what a command's options say of its tables, by the keys of a study."""
    given = context.params
    return {
        "columns": pairs(given["column"], "--column"),
        "units": pairs(given["unit"], "--unit"),
        "assume": assumptions(given["assume"]),
        **{key: given[key] for key in ("sheet", "decimal", "encoding", "skip_bad_rows")},
    }


@contextmanager
def completing_the_command(context: typer.Context) -> Iterator[None]:
    """End the reader's doubts with the user's whole command, and the options that settle them."""
    from zoo.tables.doubts import TableError

    try:
        yield
    except TableError as error:
        if not error.arguments:
            raise
        command = shlex.join([*context.command_path.split(), *_typed(context), *error.arguments])
        message = f"{error}\nThe whole command:\n  {command}"
        raise TableError(message, error.doubts, error.options, error.arguments) from None


def _typed(context: typer.Context) -> list[str]:
    """Return the arguments and options that the user gave, in the order in which the command declares them."""
    words = []
    for parameter in context.command.params:
        name = str(parameter.name)
        source, value = context.get_parameter_source(name), context.params[name]
        if source is None or source.name != "COMMANDLINE":
            continue
        if isinstance(value, bool):
            words.append(parameter.opts[0] if value else parameter.secondary_opts[0])
            continue
        flag = parameter.opts[:1] if parameter.param_type_name == "option" else []
        for each in value if isinstance(value, list | tuple) else [value]:
            words += [*flag, str(each)]
    return words


def member(items: list[str], others: Any = (), glossary: "Glossary | None" = None) -> dict[str, float]:
    """Read ``NAME=VALUE`` items, in our units or with their own, as in ``d=20in``. ``others`` are further names.

    A column that is the user's own by the model's ``glossary`` is never converted.
    """
    from zoo.quantities.glossary import OURS
    from zoo.quantities.table import INPUTS
    from zoo.tables.cells import read_number
    from zoo.tables.units import factor, find_unit

    glossary = glossary or OURS
    known = list(others) if glossary.own_kind else list(dict.fromkeys([*INPUTS, *others]))
    values = {}
    for name, text in pairs(items, "--set").items():
        if name not in known:
            raise InputError(f"Unknown input {name!r}.{suggest(name, known)} There are: {', '.join(known)}.")
        try:
            value, unit = read_number(text, None)
        except ValueError as error:
            raise InputError(f"{name} {str(error).partition('. Name')[0]}.") from None
        if glossary.quantity(name):
            value *= factor(name, unit or "-")
        elif unit and unit not in (glossary.unit(name), find_unit(glossary.unit(name))):
            raise InputError(f"{name} is a column of your own, which is never converted. Give {glossary.label(name)}.")
        values[name] = value
    return values
