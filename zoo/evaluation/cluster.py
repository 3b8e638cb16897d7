"""A Dask cluster that runs one job at a call.

joblib's own Dask back end would keep the work here if the cluster had a single thread, and wait for ever on a cluster
that has lost all its workers.
"""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any, TypeVar

from zoo.errors import InputError

Result = TypeVar("Result")
# Seconds that a scheduler gets to answer, and to show a worker.
_TIMEOUT = 10
# Seconds between two checks that a waiting job still has a worker to run on.
_CHECK_EVERY = 2
# At least this many jobs are on the cluster at a time, so that workers which join later find some.
_LEAST_QUEUED = 32


class Cluster:
    """A connection to the Dask scheduler at ``address``."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('A scheduler needs Dask. In the checkout: pip install ".[cluster]"') from None
        self.address = address
        try:
            self._client = Client(address, timeout=_TIMEOUT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address}: {error}") from error

    def close(self) -> None:
        # Dask logs a traceback when it is stopped from calling a lost scheduler again.
        logger = logging.getLogger("distributed.client")
        was_disabled, logger.disabled = logger.disabled, True
        try:
            self._client.close()
        finally:
            logger.disabled = was_disabled

    def capacity(self) -> int:
        """Return how many jobs to hand over at a time to keep every worker busy."""
        with self._clear_errors():
            return max(2 * sum(self._client.nthreads().values()), _LEAST_QUEUED)

    def run(self, job: Callable[[], Result]) -> Result:
        """Run a job on some worker and wait for it. Dask runs it again if that worker is lost."""
        with self._clear_errors():
            # The job is not an argument: Dask would search an argument for a graph of tasks.
            return self._result(self._client.submit(lambda: job(), pure=False))

    @contextmanager
    def _clear_errors(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker as error:
            raise InputError(f"A fold ended every Dask worker that tried it: {error}") from error
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise InputError(f"The connection to the Dask scheduler at {self.address} was lost.") from error
            raise

    def _result(self, future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=_CHECK_EVERY)
            except TimeoutError:
                self._await_worker()

    def _await_worker(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_TIMEOUT)
        except TimeoutError:
            advice = f"Start one: dask worker {self.address} --nthreads 1"
            raise InputError(f"The Dask scheduler has no workers. {advice}") from None
