"""Keep Ctrl-C, and a request to terminate, out of work that must not be cut short."""

import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back a signal until the block has ended. A second one acts at once, so that nobody has to wait."""
    is_main = threading.current_thread() is threading.main_thread()  # no other thread gets signals
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM) if is_main}
    held: list[int] = []

    def hold(number: int, frame: FrameType | None) -> None:
        held.append(number)
        if len(held) > 1:
            restore.close()

    def release() -> None:
        if held:
            signal.raise_signal(held[-1])

    with ExitStack() as restore:
        restore.callback(release)
        for number, handler in handlers.items():
            if handler not in (None, signal.SIG_IGN):
                restore.callback(signal.signal, number, handler)
                signal.signal(number, hold)
        yield
