"""Run many jobs through joblib: in this process, in worker processes, or on a Dask cluster."""

import operator
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, TypeVar

from joblib import Parallel, delayed, effective_n_jobs
from joblib.externals.loky.process_executor import TerminatedWorkerError
from sklearn import config_context, get_config

from zoo.errors import InputError
from zoo.evaluation.cluster import Cluster
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.workers import lifeline, start_worker
from zoo.utils.progress import progress_bar

Result = TypeVar("Result")
# Each worker first loads its own copy of the libraries, which takes seconds. So they pay off only from about this many
# training rows, added up over all fits, and more than a few of them seldom do.
_WORTH_WORKERS = 50_000
_MOST_BY_DEFAULT = 4


def default_jobs(fitted_rows: int, searches: bool) -> int:
    """Return the number of processes for a comparison that was given none. A search is slow on any table."""
    if fitted_rows < _WORTH_WORKERS and not searches:
        return 1
    return min(effective_n_jobs(-1), _MOST_BY_DEFAULT)


def run_jobs(
    jobs: Sequence[Callable[[], Result]], settings: ComparisonSettings, title: str = "Comparing", stays: bool = True
) -> list[Result]:
    """Run jobs under this process's scikit-learn settings, and return their results in order.

    A job carries its own data, and must survive cloudpickle unless it runs in this process. Unless the progress bar
    ``stays``, it is wiped at the end.
    """
    configured = [partial(_run_configured, job, get_config()) for job in jobs]
    results = []
    with _back_end(settings) as (options, run), progress_bar(title, len(jobs), settings.progress, stays) as show_done:
        parallel = Parallel(return_as="generator", batch_size=1, **options)
        for result in parallel(delayed(run)(job) for job in configured):
            results.append(result)
            show_done(len(results))
    return results


@contextmanager
def _back_end(settings: ComparisonSettings) -> Iterator[tuple[dict[str, Any], Callable[[Any], Any]]]:
    """Yield the options for `Parallel`, and the function that it calls with each job."""
    if settings.scheduler is not None:
        with closing(Cluster(settings.scheduler)) as cluster:
            # Each thread only waits for one job on the cluster.
            yield {"backend": "threading", "n_jobs": cluster.capacity()}, cluster.run
        return
    # loky's workers need no guard in the user's script, and stay for the next call. With one job there are none.
    start = {"initializer": start_worker, "initargs": (lifeline(),)}
    options = {"backend": "loky", "n_jobs": settings.n_jobs, "max_nbytes": None, **start}
    try:
        with warnings.catch_warnings():
            # joblib takes a worker's import of PyTorch for a memory leak, and replaces the worker at no loss.
            warnings.filterwarnings("ignore", "A worker stopped while some jobs")
            yield options, operator.call
    except TerminatedWorkerError as error:
        advice = "Try fewer: --jobs 1, or n_jobs=1 in Python."
        raise InputError(f"A worker process was ended, perhaps for lack of memory. {advice}") from error


def _run_configured(job: Callable[[], Result], config: dict[str, Any]) -> Result:
    with config_context(**config):
        return job()
