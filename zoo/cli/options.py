"""The flags that several commands share, and what they say."""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from zoo.errors import InputError, suggest
from zoo.options import Option, TableOptions, declared
from zoo.utils.shell import command_line

if TYPE_CHECKING:
    from zoo.quantities.glossary import Glossary


Jobs = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        help="The number of processes to run at once, or -1 for one on each core. By default, long work uses up to 4.",
    ),
]
Track = Annotated[bool, typer.Option(help="Record the run in MLflow, where `shearzoo ui` shows it.")]
Verbose = Annotated[bool, typer.Option("--verbose", help="Also print the details and the minor notes.")]
Register = Annotated[
    str | None, typer.Option(metavar="NAME", help="Also add the model to MLflow's registry, as NAME's next version.")
]
Member = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE ...",
        help="The inputs of one member, such as --set d=500 a_d=1.2 fc=30. Values are in mm, MPa, kN and %, unless "
        "you add a unit, as in d=20in.",
    ),
]


def flags(*options: Option) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command a flag for each option. It receives those that the user gave as ``**given``, by their names."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def with_flags(**values: Any) -> None:
            for option in options:
                if (typed := values.pop(option.name)) is not None:
                    values[option.name] = _value(option, typed)
            command(**values)

        own = [each for each in inspect.signature(command).parameters.values() if each.kind is not each.VAR_KEYWORD]
        parameters = [*own, *map(_parameter, options)]
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_flags

    return decorate


def _parameter(option: Option) -> inspect.Parameter:
    typed: Any = option.kind.python
    text = option.help
    if typed in (dict, list):
        is_repeated = typed is dict or option.repeated
        repeated = " Can be repeated." if is_repeated else ""
        text += f" For example, {command_line(option.arguments(option.example))}.{repeated}"
        typed = list[str] if is_repeated else str
    flag = typer.Option(
        "/".join(option.arguments(True) + option.arguments(False)) if typed is bool else option.flag,
        metavar=option.metavar,
        help=text,
        show_default=False,
        rich_help_panel="Reading files" if option.name in declared(TableOptions) else None,
    )
    annotation = Annotated[typed | None, flag]
    return inspect.Parameter(option.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def _value(option: Option, typed: Any) -> Any:
    if option.kind.python is dict:
        # An expression may hold a comparison, and a header may hold any sign.
        return pairs(typed, option.flag, at_first=option.name in ("assume", "derive"))
    return option.accepted(typed)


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


def names(text: str | None) -> list[str] | None:
    """Split a list at its commas."""
    return None if text is None else [name.strip() for name in text.split(",") if name.strip()]


@contextmanager
def completing_the_command(context: typer.Context) -> Iterator[None]:
    """End the reader's doubts with the user's whole command, and the options that settle them."""
    from zoo.tables.doubts import TableError

    try:
        yield
    except TableError as error:
        if not error.arguments:
            raise
        command = command_line([*context.command_path.split(), *_typed(context), *error.arguments])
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
    from zoo.quantities.levels import code_of
    from zoo.quantities.units import factor, find_unit
    from zoo.tables.files.numbers import UnclearMarkError, read_number

    glossary = glossary or OURS
    known = list(dict.fromkeys([*glossary.inputs, *others]))
    values = {}
    for name, text in pairs(items, "--set").items():
        if name not in known:
            raise InputError(f"Unknown input {name!r}.{suggest(name, known)} The inputs are: {', '.join(known)}.")
        if levels := (glossary.levels or {}).get(name):
            values[name] = code_of(text, name, levels)
            continue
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
