"""A progress bar on standard error, with the time left."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Work that should take fewer seconds than this needs no bar.
_BRIEF = 2.0


@contextmanager
def progress_bar(label: str, total: int | None, show: bool, stays: bool = True) -> Iterator[Callable[[float], None]]:
    """Yield a function that sets how much of ``total`` is done. A bar without a total only shows that work goes on."""
    if not show:
        yield lambda done: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    # The time left follows from all the work so far. By rich's 30 s, slower steps would leave it blank.
    console, transient = Console(stderr=True), total is None or not stays
    console.quiet = transient and not console.is_terminal  # where it would leave only a blank line
    with Progress(console=console, redirect_stdout=False, transient=transient, speed_estimate_period=math.inf) as bar:
        task = bar.add_task(escape(label), total=total)
        yield lambda done: bar.update(task, completed=done)


@contextmanager
def timed_bar(label: str, seconds: float, show: bool) -> Iterator[None]:
    """Show a bar for one piece of work that cannot report on itself, and is expected to take ``seconds``."""
    began, ended = time.perf_counter(), threading.Event()
    with progress_bar(label, 100, show and seconds > _BRIEF, stays=False) as report:

        def follow_the_clock() -> None:
            while not ended.wait(0.2):
                report(min(100 * (time.perf_counter() - began) / max(seconds, _BRIEF), 99))

        clock = threading.Thread(target=follow_the_clock, daemon=True)
        clock.start()
        try:
            yield
        finally:
            ended.set()
            clock.join()
