"""Options that several commands share."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from zoo.errors import InputError, suggest

if TYPE_CHECKING:
    from zoo.quantities.glossary import Glossary
    from zoo.tables.options import Options


def _reading(*names: str, **settings: Any) -> Any:
    return typer.Option(*names, rich_help_panel="Reading files", show_default=False, **settings)


Columns = Annotated[
    list[str] | None,
    _reading(
        "--column",
        metavar="HEADER=NAME",
        help="Say which quantity a column holds, such as bw=b, or leave it out with HEADER=ignore. Can be repeated.",
    ),
]
Units = Annotated[
    list[str] | None,
    _reading(
        "--unit", metavar="NAME=UNIT", help="Give a column's unit, such as d=in or rho_l=fraction. Can be repeated."
    ),
]
Sheet = Annotated[str | None, _reading(metavar="NAME", help="The sheet to read, if the workbook has several.")]
DecimalMark = Annotated[
    str | None, _reading(metavar="MARK", help="The file's decimal mark: a point (.) or a comma (,).")
]
Encoding = Annotated[str | None, _reading(metavar="NAME", help="The encoding of a text file, such as cp1252 or gbk.")]
SkipBadRows = Annotated[
    bool | None,
    _reading(
        "--skip-bad-rows/--no-skip-bad-rows",
        help="Leave out and list the rows with a missing, unreadable or impossible value. By default they are errors.",
    ),
]
Target = Annotated[
    str | None,
    _reading(
        metavar="HEADER",
        help="The column of test results in a custom table: one for members that the zoo has no formulas for, such "
        "as walls. No column is then converted to the zoo's names or units.",
    ),
]
Series = Annotated[
    str | None,
    _reading(metavar="HEADER", help="The column that names each test's series (its test programme), such as Author."),
]
Assume = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=EXPRESSION",
        help="Assume a value where an input is missing, in mm, MPa, kN and %, such as fyv=400 or "
        "'plate_support=0.25*d'. Can be repeated.",
    ),
]

Family = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="The type of member: deep, slender, stirrup, sfrc or column. By default it is recognised from the inputs.",
    ),
]
Features = Annotated[
    str | None,
    typer.Option(
        metavar="NAME,...",
        help="The input columns that the learners (the models that are trained) may use, such as a_d,fc,rho_l. "
        "'all' gives them every input that the anchored model can use.",
    ),
]
Trends = Annotated[
    list[str] | None,
    typer.Option(
        "--trend",
        metavar="NAME=+|-",
        help="Make the learners keep a trend: with fc=+ the strength never falls as fc rises, and with a_d=- it never "
        "rises as a_d rises. Can be repeated.",
    ),
]
Intervals = Annotated[
    bool | None,
    typer.Option(
        help="Add a prediction interval, the band in which 90 % of new tests should fall, to models that have none."
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="The number of processes to run at once, or -1 for one on each core. By default, long work uses up to 4.",
    ),
]
Seed = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="The seed of the random numbers that split the tests and train the learners. The same seed gives the "
        "same result. By default 0.",
    ),
]
Track = Annotated[bool, typer.Option(help="Record the run in MLflow, where `shearzoo ui` shows it.")]
Member = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE ...",
        help="The inputs of one member, such as --set d=500 a_d=1.2 fc=30. Values are in mm, MPa, kN and %, unless "
        "you add a unit, as in d=20in.",
    ),
]


def pairs(items: list[str] | None, option: str, at_first: bool = False) -> dict[str, str]:
    """Split each ``LEFT=RIGHT``."""
    found: dict[str, str] = {}
    for item in items or ():
        left, _, right = (part.strip() for part in (item.partition("=") if at_first else item.rpartition("=")))
        if not left or not right:
            raise InputError(f"{option} takes NAME=VALUE, not {item!r}.")
        if found.setdefault(left, right) != right:
            raise InputError(f"{option} gives {left} twice, with different values. Keep one.")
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
    from zoo.tables.options import Options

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
    from zoo.quantities.units import factor, find_unit
    from zoo.tables.files.numbers import UnclearMarkError, read_number

    glossary = glossary or OURS
    known = list(dict.fromkeys([*glossary.inputs, *others]))
    values = {}
    for name, text in pairs(items, "--set").items():
        if name not in known:
            raise InputError(f"Unknown input {name!r}.{suggest(name, known)} The inputs are: {', '.join(known)}.")
        try:
            value, unit = read_number(text, None)
        except UnclearMarkError:
            raise InputError(
                f"{name}={text} could have decimals or thousands. Write 1250 or 1.25, for example, and not 1,250."
            ) from None
        except ValueError as error:
            raise InputError(f"{name} {error}.") from None
        if glossary.quantity(name):
            value *= factor(name, unit or "-")
        elif unit and unit not in (glossary.unit(name), find_unit(glossary.unit(name))):
            raise InputError(f"{name} is a custom column, so its unit is never converted. Give {glossary.label(name)}.")
        values[name] = value
    return values
