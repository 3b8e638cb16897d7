"""Drive the compiled runs of a search."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from operator import methodcaller
from typing import Protocol

import numpy as np

from zoo.symbolic.compiled.arena import ERROR, EVALUATED, NODES, PROPOSED, Arena, front_programs
from zoo.symbolic.program import EXACT, Program

# Rows times candidates between returns to Python, where Ctrl-C, the clock and the progress bar are served.
_SLICE = 1_000_000
# The share of a run's budget that it spends on its own before the seeds join it.
_UNSEEDED = 0.15


class SearchRun(Protocol):
    """One independent run of a search, which can stop and resume after any candidate."""

    arena: Arena

    def advance(self, count: int) -> None:
        """Propose and judge so many candidates."""

    def implant(self, seeds: Sequence[Program]) -> None:
        """Take in programs to go on from, the best first."""


@dataclass(frozen=True)
class Budget:
    """The candidates of all runs together, any limit in seconds, and the threads that share the runs."""

    candidates: int
    seconds: float | None
    threads: int


@dataclass(frozen=True)
class SearchResult:
    """Each run's best programs, and what the search took."""

    programs: list[list[Program]]
    history: dict[str, list[float]]
    evaluated: int
    mean_length: float
    reason: str


def search(
    runs: Sequence[SearchRun], seeds: Sequence[Sequence[Program]], budget: Budget, report: Callable[[int], None]
) -> SearchResult:
    """Advance all runs in step, so that the result is the same for any number of threads."""
    arenas = [run.arena for run in runs]
    y, w = arenas[0].y, arenas[0].w
    exact = EXACT * np.sqrt(w @ y**2)
    stride = int(np.clip(_SLICE // len(y), 5, 2500))
    per_run = max(budget.candidates // len(runs), 1)
    history: dict[str, list[float]] = {"candidates": [], "error": []}
    reason, seeded = "max_evaluations", False
    started = time.perf_counter()
    with ThreadPoolExecutor(budget.threads) as pool:
        for done in range(0, per_run, stride):
            spent = (done + stride) / per_run
            if budget.seconds:
                spent = max(spent, (time.perf_counter() - started) / budget.seconds)
            if not seeded and spent > _UNSEEDED:
                seeded = True
                for run, own in zip(runs, seeds, strict=True):
                    if own:
                        run.implant(own)

            count = min(stride, per_run - done)
            if budget.threads == 1:
                for run in runs:
                    run.advance(count)
            else:
                list(pool.map(methodcaller("advance", count), runs))

            proposed = sum(int(arena.counts[PROPOSED]) for arena in arenas)
            error = min(float(arena.front[:, ERROR].min()) for arena in arenas)
            history["candidates"].append(proposed)
            history["error"].append(error)
            report(proposed)
            if budget.seconds is not None and time.perf_counter() - started >= budget.seconds:
                reason = "time_limit"
                break
            if error <= exact:
                reason = "exact"
                break
    counts = np.sum([arena.counts for arena in arenas], axis=0)
    programs = [front_programs(arena) for arena in arenas]
    return SearchResult(programs, history, int(counts[EVALUATED]), counts[NODES] / max(counts[EVALUATED], 1), reason)
