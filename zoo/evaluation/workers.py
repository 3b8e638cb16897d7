"""How a worker process starts. This imports nothing heavy, so that it runs before a Ctrl-C is likely to arrive."""

import gc
import os
import signal
import threading
import time


def start_worker() -> None:
    """Leave Ctrl-C to the parent, which ends its workers, and end with a parent that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    gc.set_threshold(100_000)  # collecting every 700 objects is a fifth of the time of the libraries' imports


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
