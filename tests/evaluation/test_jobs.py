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
from sklearn import config_context, get_config

import zoo
from zoo.evaluation.jobs import default_jobs, run_jobs
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.validation import cross_validate

TWO = ComparisonSettings(n_jobs=2)


def test_one_job_stays_here_and_two_are_two_other_processes():
    def where():
        time.sleep(0.02)
        return os.getpid()

    assert set(run_jobs([where] * 3, ComparisonSettings())) == {os.getpid()}
    assert os.getpid() not in run_jobs([where] * 20, TWO)
    assert sum("LokyProcess" in " ".join(child.cmdline()) for child in psutil.Process().children()) == 2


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


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_an_interrupted_command_is_quiet_and_leaves_no_worker(ending):
    command = [sys.executable, "-m", "zoo", "compare", "--no-track", "--jobs", "2", "--repeats", "20"]
    process = psutil.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)
    try:
        # A worker has a second thread once it has started.
        while sum(child.num_threads() > 1 and child.cpu_times().user > 1 for child in process.children()) < 2:
            assert process.poll() is None
            time.sleep(0.1)
        if ending == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]  # the pipe stays open while any worker lives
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
