"""The entry point: one message and exit status 2 for a user's mistake."""

import atexit
import codecs
import errno
import gc
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Annotated, Any

import typer

import zoo
from zoo.cli import catalogue, check, experiments, predict, ui
from zoo.cli.console import say
from zoo.cli.help import Command
from zoo.errors import InputError, ZooWarning
from zoo.utils.text import in_ascii

app = typer.Typer(
    help="Predict the shear strength of concrete beams and short columns, and compare models on tests. "
    "The predictions are for research, not for design.",
    epilog="To start, run `shearzoo compare`. For a command's options and examples, run `shearzoo COMMAND --help`.",
    rich_markup_mode=None,
    context_settings={"max_content_width": 120},
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"shearzoo {zoo.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


_COMMANDS = {
    "check": check.check,
    "compare": experiments.compare,
    "predict": predict.predict,
    "train": experiments.train,
    "list": catalogue.list_,
    "show": catalogue.show,
    "export": catalogue.export,
    "calculator": catalogue.calculator,
    "reproduce": catalogue.reproduce,
    "ui": ui.ui,
}
for name, command in _COMMANDS.items():
    app.command(name, cls=Command)(command)  # type: ignore[type-var]


def main(args: Sequence[str] | None = None) -> None:
    """Run the command, and exit."""
    _take_any_sign()
    # Collecting every 700 objects is a fifth of the time of the libraries' imports, which make over a million.
    gc.set_threshold(100_000, 20)
    atexit.register(gc.freeze)  # and a last collection would keep the user waiting for nothing
    shown = set()

    def show(message: Any, *_: Any, **__: Any) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            say(f"Warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", ZooWarning)
        warnings.showwarning = show
        try:
            with _stopping_cleanly():
                app(args, prog_name="shearzoo")
        except InputError as error:
            say(f"Error: {error}")
            sys.exit(2)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
            say(f"Error: Cannot write the output: {error.strerror}.")
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would try again as it exits
            sys.exit(2)


def _take_any_sign() -> None:
    """Write UTF-8 to a file or a pipe. A console keeps its own encoding, and what that lacks is spelt out."""

    def spell(error: Any) -> tuple[str, int]:
        return in_ascii(error.object[error.start : error.end]), error.end

    codecs.register_error("shearzoo", spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="shearzoo")


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """Take a request to terminate as Ctrl+C, which every step cleans up after, and write out what was printed."""
    is_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if is_main else None
    try:
        yield
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)
        with suppress(BrokenPipeError):
            sys.stdout.flush()
