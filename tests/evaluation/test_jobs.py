"""Jobs in worker processes."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from joblib.externals.loky import get_reusable_executor
from sklearn import config_context, get_config

import zoo
from zoo.evaluation.jobs import default_jobs, run_jobs
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.validation import cross_validate

TWO = ComparisonSettings(n_jobs=2)


@pytest.fixture
def new_workers():
    """joblib may replace, at any moment, a worker that has grown in another test."""
    get_reusable_executor(reuse=True).shutdown(kill_workers=True)


@pytest.mark.usefixtures("new_workers")
def test_one_job_stays_here_and_two_are_two_other_processes():
    def where():
        time.sleep(0.02)
        return os.getpid()

    assert set(run_jobs([where] * 3, ComparisonSettings())) == {os.getpid()}
    assert os.getpid() not in run_jobs([where] * 20, TWO)
    workers = {child.pid for child in psutil.Process().children() if "LokyProcess" in " ".join(child.cmdline())}
    assert len(workers) == 2
    assert set(run_jobs([where] * 4, TWO)) <= workers


def test_results_keep_their_order_and_workers_get_scikit_learns_settings():
    jobs = [lambda number=number: (number, get_config()["working_memory"]) for number in range(9)]
    with config_context(working_memory=77):
        assert run_jobs(jobs, TWO) == [(number, 77) for number in range(9)]


def test_a_killed_worker_is_one_clear_error_that_waits_for_no_other_job():
    with pytest.raises(zoo.InputError, match="worker process was ended"):
        run_jobs([lambda: time.sleep(3600), lambda: os._exit(1)], TWO)


@pytest.mark.slow
def test_an_unguarded_script_with_its_own_estimator():
    Path("script.py").write_text("""import zoo
from sklearn.linear_model import Ridge
class Own(Ridge): pass
print("started")
one, two = (zoo.compare("sfrc_beams_42", [Own()], n_jobs=jobs, track=False).predictions for jobs in (1, 2))
print(one.equals(two), two.predicted.notna().all())""")
    assert subprocess.check_output([sys.executable, "script.py"], text=True).split() == ["started", "True", "True"]


# The command, in which a job waits for ever, once it has said that it runs in a worker.
WAITING = """
import os, signal, sys, threading
from zoo.cli.main import main
from zoo.evaluation import jobs

def wait(*_):
    os.getppid = lambda parent=os.getppid(): parent  # as on Windows
    os.write(1, b"waiting\\n")
    threading.Event().wait()

signal.signal(signal.SIGINT, signal.default_int_handler)
jobs._run_configured = wait
main(["compare", "--no-track", "--jobs", "2", "--models", "power_law"])
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_an_interrupted_command_is_quiet_and_leaves_no_worker(ending):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    process = subprocess.Popen([sys.executable, "-c", WAITING], text=True, start_new_session=True, **pipes)
    try:
        assert [process.stdout.readline() for _ in range(2)] == ["waiting\n"] * 2
        if ending == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=120)[1]  # the pipe stays open while any worker lives
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    if ending == "ctrl-c":
        assert process.returncode == 130
        assert [line for line in errors.splitlines() if line and not line.startswith("Comparing")] == []


def test_workers_start_unasked_only_for_long_work(beams, monkeypatch):
    monkeypatch.setattr("zoo.evaluation.jobs.effective_n_jobs", lambda _: 16)
    assert [default_jobs(*work) for work in ((20_000, False), (100_000, False), (100, True))] == [1, 4, 4]
    assert cross_validate(beams, ["power_law"], ComparisonSettings(n_jobs=None)).settings.n_jobs == 1
