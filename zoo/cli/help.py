"""A command with our layout of --help, since Typer's own shows Python's types, such as `<bool>` after a flag."""

import inspect
from typing import Any

from typer.core import TyperCommand

from zoo.errors import InputError

_EXAMPLES = "Examples:"


class Command(TyperCommand):
    """Shows the description, the arguments, each group of options, and last the examples that end the docstring."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        description, _, examples = inspect.cleandoc(self.help or "").partition(_EXAMPLES)
        self.help = description.strip()
        self.short_help = self.help.partition("\n\n")[0]  # or the list of commands would cut it short
        self.examples = examples.strip("\n")
        for parameter in self.params:
            if parameter.metavar is None:
                parameter.metavar = str(parameter.name).upper()

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuse two values for an option that takes one, where Typer would keep the last."""
        with_value = [
            each for each in self.params if each.param_type_name == "option" and not getattr(each, "is_flag", True)
        ]
        repeatable = {flag: each.multiple for each in with_value for flag in each.opts}
        given: dict[str, str] = {}
        words = iter(args)
        for word in words:
            flag, has_value, value = word.partition("=")
            if flag in repeatable:
                value = value if has_value else next(words, "")
                if not repeatable[flag] and given.setdefault(flag, value) != value:
                    raise InputError(f"{flag} is given twice, as {given[flag]} and as {value}. Keep one.")
        return super().parse_args(ctx, args)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        pieces = ["[OPTIONS]"]
        for parameter in self.params:
            if parameter.param_type_name == "argument" and parameter.metavar:
                pieces.append(parameter.metavar if parameter.required else f"[{parameter.metavar}]")
        return pieces

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            record = parameter.get_help_record(ctx)
            if record is None:
                continue
            if parameter.param_type_name == "argument":
                groups["Arguments"].append((str(parameter.metavar), record[1]))
            else:
                groups.setdefault(getattr(parameter, "rich_help_panel", None) or "Options", []).append(record)
        for title, records in groups.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records, col_max=24)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        if self.examples:
            formatter.write(f"\n{_EXAMPLES}\n{self.examples}\n")  # not wrapped, so that a line can be copied
