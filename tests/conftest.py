import os
import shutil
from pathlib import Path

import pytest

# Tests run side by side, so each keeps to one thread.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
os.environ["MPLBACKEND"] = "Agg"
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
for variable in ("TRACKING_URI", "EXPERIMENT_NAME", "EXPERIMENT_ID", "RUN_ID"):
    os.environ.pop(f"MLFLOW_{variable}", None)

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def public_folder():
    """The folder of other people's data files. Without it the test is skipped, except in CI."""
    folder = Path(os.environ.get("SHEARZOO_DATA") or ROOT.parent / "shared" / "data" / "public").resolve()
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs the public data: set SHEARZOO_DATA")
    return folder


@pytest.fixture(scope="session")
def program():
    """Return a function that finds a program. Without it the test is skipped, except in CI."""

    def find(name):
        if not (path := shutil.which(name)):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {name}, which .ci/run installs")
        return path

    return find


@pytest.fixture
def public_data(public_folder, monkeypatch):
    """Lets `load_dataset` read the public sets offline."""
    monkeypatch.setenv("SHEARZOO_DATA", str(public_folder))
    return public_folder


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, so nothing it writes reaches the checkout."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def no_pictures(request, monkeypatch):
    """Drawing takes most of a small comparison's time. So a report has pictures only in slow tests, or if asked."""
    if not any(request.node.get_closest_marker(name) for name in ("pictures", "slow")):
        monkeypatch.setattr("zoo.reporting.report.images", lambda *_: {})


def pytest_generate_tests(metafunc):
    """Give ``every_model`` each model's name. Formulas and pretrained models share their code, so most are slow."""
    if "every_model" in metafunc.fixturenames:
        import zoo
        from zoo.learners import LEARNERS

        fixed = [name for name in zoo.list_models() if name not in LEARNERS]
        slow = set(fixed) - set(fixed[::5])
        names = [pytest.param(name, marks=[pytest.mark.slow] if name in slow else []) for name in zoo.list_models()]
        metafunc.parametrize("every_model", names)


@pytest.fixture(scope="session")
def beams():
    import zoo

    return zoo.load_dataset("deep_beams_214")


@pytest.fixture(scope="session")
def members():
    """Return a function that draws realistic members with every input of a family. They have no test strength."""
    import numpy as np
    import pandas as pd

    def draw(family, count=60, seed=0):
        random = np.random.default_rng(seed)
        spans = {"b": (75, 400), "d": (200, 600), "fc": (20, 60), "rho_l": (1.1, 3), "fy": (300, 550)} | {
            "deep": {"a_d": (0.5, 2), "rho_v": (0, 1), "rho_h": (0, 1), "fyv": (300, 500), "fyh": (300, 500)}
            | {"plate_load": (75, 200), "plate_support": (75, 200)},
            "slender": {"a_d": (2.5, 6)},
            "stirrup": {"a_d": (2.5, 6), "rho_v": (0.08, 1), "fyv": (300, 500)},
            "sfrc": {"a_d": (1.5, 4), "fiber_factor": (20, 120)},
            "column": {"a_d": (1.1, 2.7), "rho_v": (0.1, 1.2), "fyv": (300, 500), "axial_ratio": (0.05, 0.5)},
        }[family]
        frame = pd.DataFrame({name: random.uniform(*span, count) for name, span in spans.items()})
        frame = frame.assign(h=frame.d * random.uniform(1.08, 1.2, count))
        special = {"sfrc": {"fr1": (1.5, 7), "fr3": (1, 7)}, "column": {"tie_spacing": (50, 300)}}.get(family, {})
        return frame.assign(**{name: random.uniform(*span, count) for name, span in special.items()})

    return draw


@pytest.fixture
def shearzoo(capsys):
    """Run the command in this process, and return its status, output and errors."""
    from zoo.cli.main import main

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        return (ending.value.code or 0, *capsys.readouterr())

    return run


def pytest_collection_modifyitems(items):
    for item in items:
        for name in [name for mark in item.iter_markers("causes") for name in mark.args]:
            item.add_marker(pytest.mark.filterwarnings(f"ignore::zoo.errors.{name}"))
