"""Run many jobs side by side: in processes, or on a Dask cluster."""

import contextlib
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from joblib import Parallel, delayed
from sklearn import config_context, get_config

from zoo.errors import InputError
from zoo.evaluation.forks import forked, will_fork
from zoo.evaluation.settings import ComparisonSettings
from zoo.utils.progress import progress_bar

Result = TypeVar("Result")
# Seconds that a scheduler gets to answer, and to show a worker.
_PATIENCE = 10
_client: ContextVar[Any] = ContextVar("client", default=None)


def _configured(job: Callable[[], Result], config: dict[str, Any]) -> Result:
    with config_context(**config):
        return job()


def run_jobs(jobs: Sequence[Callable[[], Result]], settings: ComparisonSettings) -> list[Result]:
    """Run jobs under this process's scikit-learn settings, and return their results in order.

    A job carries its own data: given as arguments, Dask would store them on one worker, and lose them with it.
    """
    n_jobs, progress = settings.n_jobs, settings.progress
    calls = [partial(_configured, job, get_config()) for job in jobs]
    client, results = _client.get(), []
    with contextlib.ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        # joblib takes a worker's import of PyTorch for a memory leak, and replaces the worker at no loss.
        warnings.filterwarnings("ignore", "A worker stopped while some jobs")
        coming: Iterator[Result] | None = None
        if will_fork(n_jobs) and not client:  # before the bar's thread starts
            coming = stack.enter_context(forked(calls, n_jobs))
        report = stack.enter_context(progress_bar("Comparing", len(jobs), progress))
        if client:
            return _on_cluster(client, calls, report)
        for result in coming or Parallel(n_jobs, return_as="generator", batch_size=1)(delayed(c)() for c in calls):
            results.append(result)
            report(len(results))
    return results


def _on_cluster(client: Any, calls: Sequence[Callable[[], Result]], report: Callable[[int], None]) -> list[Result]:
    """joblib would keep the work here if the cluster had a single thread, so Dask is asked directly."""
    from distributed import KilledWorker, wait

    futures = [client.submit(_call, _Job(call), pure=False) for call in calls]
    while (done := sum(future.done() for future in futures)) < len(futures):
        report(done)
        _await_worker(client)
        with contextlib.suppress(TimeoutError):
            wait(futures, timeout=0.5)
    report(done)
    try:
        return client.gather(futures)
    except KilledWorker as error:
        raise InputError(f"A fold ended every Dask worker that tried it: {error}") from error


class _Job:
    """Hides a job's insides from Dask, which would take them for a graph of tasks."""

    def __init__(self, call: Callable[[], Any]) -> None:
        self.call = call


def _call(job: _Job) -> Any:
    return job.call()


def _await_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE)
    except TimeoutError:
        address = client.scheduler.address
        raise InputError(f"The Dask scheduler has no workers. Start one: dask worker {address} --nthreads 1") from None


@contextlib.contextmanager
def cluster(scheduler: str | None) -> Iterator[None]:
    """Send `run_jobs`'s work to the Dask scheduler at this address, if there is one."""
    if scheduler is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. In the checkout: pip install ".[cluster]"') from None
    try:
        client = Client(scheduler, timeout=_PATIENCE)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}: {error}") from error
    token = _client.set(client)
    try:
        with client:
            _await_worker(client)
            yield
    finally:
        _client.reset(token)
