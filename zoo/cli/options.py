"""Options that several commands share."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from zoo.errors import InputError, suggest

if TYPE_CHECKING:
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
SkipBadRows = Annotated[bool, _reading("--skip-bad-rows", help="Leave out and name the rows with bad cells.")]
Assume = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=EXPRESSION", help="Fill what the table lacks, such as fyv=400 or plate_support=0.25*d."),
]

Family = Annotated[str | None, typer.Option(help="Such as deep or column, where the columns do not tell.")]
Features = Annotated[
    str | None, typer.Option(metavar="A,B", help="The learners' columns, or all: whatever the anchored model may read.")
]
Intervals = Annotated[bool, typer.Option("--intervals", help="Add conformal intervals to models without them.")]
Jobs = Annotated[int, typer.Option(help="Processes; -1 for all cores. The results do not depend on it.")]
Seed = Annotated[int, typer.Option(help="For the folds and the learners.")]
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
    skip: bool,
    assume: list[str] | None,
) -> "Options":
    from zoo.tables.reader import Options

    return Options(
        pairs(column, "--column"), pairs(unit, "--unit"), sheet, decimal, encoding, skip, assumptions(assume)
    )


def member(items: list[str], others: Any = ()) -> dict[str, float]:
    """Read ``NAME=VALUE`` items, in our units or with their own, as in ``d=20in``. ``others`` are further names."""
    from zoo.quantities.table import INPUTS
    from zoo.tables.cells import read_number
    from zoo.tables.units import factor

    values = {}
    for name, text in pairs(items, "--set").items():
        if name not in (*INPUTS, *others):
            raise InputError(
                f"Unknown input {name!r}.{suggest(name, (*INPUTS, *others))} There are: {', '.join(INPUTS)}."
            )
        try:
            value, unit = read_number(text, None)
        except ValueError as error:
            raise InputError(f"{name} {str(error).partition('. Name')[0]}.") from None
        values[name] = value * factor(name, unit or "-")
    return values
