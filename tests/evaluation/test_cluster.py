"""A real Dask cluster, on loopback."""

import contextlib
import os
import socket
import subprocess
import sys
import time

import pandas as pd
import pytest
from sklearn.linear_model import Ridge

import zoo

pytestmark = pytest.mark.slow


def test_dask_gives_the_serial_results_even_if_a_worker_dies(tmp_path):
    from distributed import LocalCluster

    class Dying(Ridge):
        """Ends the first worker that fits it while the file `armed` exists."""

        def fit(self, X, y):
            with contextlib.suppress(FileNotFoundError):
                (tmp_path / "armed").unlink()
                os._exit(1)
            return super().fit(X, y)

    models = {"power_law": "power_law", "dying": Dying(), "ann": "ann"}
    serial = zoo.compare("sfrc_beams_42", models, track=False).predictions
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    try:
        for armed in (False, True):
            if armed:
                (tmp_path / "armed").touch()
            result = zoo.compare("sfrc_beams_42", models, scheduler=cluster.scheduler_address, track=False)
            pd.testing.assert_frame_equal(result.predictions, serial, check_exact=True)
            assert not (tmp_path / "armed").exists()
    finally:
        with contextlib.suppress(TimeoutError):  # a busy machine can be slow to see the killed workers end
            cluster.close()


def test_a_single_thread_runs_the_folds_and_no_worker_is_an_error(monkeypatch):
    from distributed import LocalCluster

    class Where(Ridge):
        def predict(self, X):
            return [os.getpid()] * len(X)

    with LocalCluster(n_workers=0, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        settings = {"scheduler": cluster.scheduler_address, "track": False}
        with monkeypatch.context() as hurried, pytest.raises(zoo.InputError, match="no workers"):
            hurried.setattr("zoo.evaluation.cluster._CHECK_EVERY", 0.1)
            zoo.compare("sfrc_beams_42", [Where()], **settings)
        cluster.scale(1)
        cluster.wait_for_workers(1)
        [process] = zoo.compare("sfrc_beams_42", [Where()], **settings).predictions.predicted.unique()
    assert process > 0
    assert process != os.getpid()


def test_a_lost_scheduler_is_one_clear_error():
    from distributed import Client

    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"tcp://127.0.0.1:{probe.getsockname()[1]}"
    dask, loopback = [sys.executable, "-m", "dask"], ["--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    scheduler = subprocess.Popen([*dask, "scheduler", "--host", address, *loopback])
    worker = subprocess.Popen(
        [*dask, "worker", address, "--host", "127.0.0.1", "--nthreads=1", "--no-nanny", *loopback]
    )
    try:
        with Client(address, timeout=120) as client:
            client.wait_for_workers(1, timeout=120)
            busy = client.submit(time.sleep, 3600)  # so that the folds cannot end before the scheduler does
            while not any(client.processing().values()):
                time.sleep(0.1)
            command = [sys.executable, "-m", "zoo", "compare", "--no-track", "--scheduler", address]
            comparison = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
            while client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)) < 2:
                assert comparison.poll() is None
                time.sleep(0.1)
            assert not busy.done()
        scheduler.kill()
        errors = comparison.communicate(timeout=120)[1]
    finally:
        for process in (scheduler, worker):
            process.kill()
            process.wait()
    assert comparison.returncode == 2
    assert [line for line in errors.splitlines() if not line.startswith("Comparing")] == [
        f"Error: The connection to the Dask scheduler at {address} was lost."
    ]
