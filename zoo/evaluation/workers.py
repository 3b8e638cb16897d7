"""How a worker process starts. This imports nothing heavy, so that it runs before a Ctrl-C is likely to arrive."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from contextlib import suppress
from functools import cache
from typing import Any


def lifeline() -> Any:
    """Return the end of a pipe that closes when this process ends. On Windows a parent's ID would outlive it."""
    return _pipe()[0]


@cache
def _pipe() -> tuple[Any, Any]:
    return multiprocessing.Pipe(duplex=False)


def start_worker(parent: Any) -> None:
    """Leave Ctrl-C to the parent, which ends its workers, and end with a parent that is killed, by its `lifeline`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    gc.set_threshold(100_000)  # collecting every 700 objects is a fifth of the time of the libraries' imports
    atexit.register(gc.freeze)  # and a last collection would keep the user waiting for nothing


def _end_with(parent: Any) -> None:
    with suppress(EOFError, OSError):
        parent.recv_bytes()  # nothing is ever sent
    os._exit(1)
