"""How the searches are compiled.

Numba optimises a function again inside each of its callers, and unpacking an arena from Python takes more code than
most functions have. So only the entry points get a way in from Python, and the chain of calls below them is short.
Called from Python, a function marked `jit`, `exact` or `inline` runs as plain Python.
"""

import sys
import warnings
from contextlib import AbstractContextManager

from numba import njit
from numba.core.event import Event, Listener, install_listener
from numba.extending import register_jitable

from zoo.errors import ZooWarning

# Sums may be reordered so that they vectorise, but NaN and infinity keep their meaning. Nothing compiled allocates,
# so reference counting is off: on an arena's many arrays it would cost more than the arithmetic.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract"}, "_nrt": False}


def _can_cache() -> bool:
    """Numba refuses to define a cached function where it finds no folder to write to."""
    try:
        njit(cache=True)(_can_cache)
    except RuntimeError:
        message = "Numba cannot write its cache, so each process compiles the searches again."
        warnings.warn(f"{message} Set NUMBA_CACHE_DIR to a writable folder.", ZooWarning, stacklevel=2)
        return False
    return True


# For what Python calls. It is cached on disk, with all that it calls.
entry_point = njit(cache=_can_cache(), no_cfunc_wrapper=True, **_OPTIONS)
jit = register_jitable(**_OPTIONS)
# For arithmetic whose order matters.
exact = register_jitable(**_OPTIONS | {"fastmath": {"contract"}})
# For small functions: a call would copy the whole arena's description.
inline = register_jitable(forceinline=True, **_OPTIONS)
# For functions that call large ones: they are compiled only as part of their caller, which saves a link in the chain.
part_of_caller = njit(inline="always", **_OPTIONS)


class _Notice(Listener):
    """Prints one line when Numba starts to compile, which it does not where its cache has the code."""

    def __init__(self, search: str) -> None:
        self.search = search
        self.printed = False

    def on_start(self, event: Event) -> None:
        if not self.printed:
            self.printed = True
            sys.stderr.write(f"Compiling the {self.search} search for its first use: up to half a minute.\n")
            sys.stderr.flush()

    def on_end(self, event: Event) -> None:
        pass


def announcing_compilation(search: str) -> AbstractContextManager[object]:
    """Within this, say on standard error what the wait is for if anything has to be compiled."""
    return install_listener("numba:compile", _Notice(search))
