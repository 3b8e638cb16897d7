"""Keep the zoo's own fits out of `mlflow.autolog`, which would make a run of each."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar

_PAUSED = ContextVar("paused", default=False)


@contextmanager
def without_autologging() -> Iterator[None]:
    """Pause autologging. This never imports MLflow: unless the user has, nothing is being logged."""
    autologging = sys.modules.get("mlflow.utils.autologging_utils")
    # MLflow's switch cannot be nested: the end of an inner block would turn it on again.
    pause = nullcontext() if autologging is None or _PAUSED.get() else autologging.disable_autologging()
    before = _PAUSED.set(True)
    try:
        with pause:
            yield
    finally:
        _PAUSED.reset(before)
