"""The commands that people wait for, as whole processes."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

import zoo
from training.benchmarks.section import Section, Target
from training.pages import DOCS, table

LAST_RELEASE = "440e8e3"
_MEMBERS = 200_000
# The process reports its own peak (Linux only): the usage that wait() gives starts from its parent's.
_PEAK = "import atexit; atexit.register(lambda: print(open('/proc/self/status').read()))\n"
_COMMAND = "from zoo.cli.main import main; main()"
_PANDAS = "import pandas; pandas.read_csv('../predicted.csv').to_csv('copy.csv', index=False)"
_FILE = "predict ../members.csv --model deep_anchored --out ../predicted.csv"
# Each with the most time that it may take, as a multiple of the last release's.
_COMMANDS = {
    "compare": ("compare", 1.2),
    f"predict, {_MEMBERS:,} members": (_FILE, 1.1),
    "predict --set": ("predict --set b=200 d=500 a_d=1.2 fc=30 rho_l=2 rho_h=0 rho_v=0.2", 1.1),
    "show": ("show deep_anchored", 1.1),
    "list": ("list", 1.1),
}


def measured(
    folder: Path, arguments: Sequence[str], code: str = _COMMAND, tree: Path = DOCS.parent, status: int = 0
) -> np.ndarray:
    """Run the command of the checkout ``tree`` in a new folder, and return its seconds and peak megabytes."""
    # Users do not limit the threads, as the other benchmarks do, and their Python keeps its bytecode.
    environment = {key: value for key, value in os.environ.items() if not key.endswith("_NUM_THREADS")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    began = time.perf_counter()
    ended = subprocess.run(
        [sys.executable, "-c", _PEAK + code, *arguments],
        cwd=tempfile.mkdtemp(dir=folder),
        env=environment | {"PYTHONPATH": str(tree)},
        check=False,
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - began
    if ended.returncode != status:
        raise RuntimeError(f"{' '.join(arguments)} ended with status {ended.returncode}:\n{ended.stderr}")
    peak_kilobytes = int(ended.stdout.rpartition("VmHWM:")[2].split()[0])
    return np.array([seconds, peak_kilobytes / 1024])


def _write_members(folder: Path) -> None:
    """Write a parametric study: calculated members, for timing only."""
    random = np.random.default_rng(0)
    spans = {"b": (100, 500), "d": (200, 1500), "a_d": (0.5, 2.6), "fc": (20, 90), "rho_l": (0.5, 4)}
    spans |= {"rho_v": (0.1, 1), "rho_h": (0.1, 1), "plate_load": (100, 300), "plate_support": (100, 300)}
    members = pd.DataFrame({name: random.uniform(*span, _MEMBERS) for name, span in spans.items()})
    members.assign(h=1.1 * members["d"], fy=500, fyv=420, fyh=420).round(2).to_csv(folder / "members.csv", index=False)


def command_speed() -> Section:
    with tempfile.TemporaryDirectory() as name:
        _write_members(folder := Path(name))
        runs = {f"`shearzoo` {label}": (line.split(), _COMMAND) for label, (line, _) in _COMMANDS.items()}
        runs |= {"pandas alone, reading and writing that table of members with its results": ([], _PANDAS)}
        runs |= {"`import pandas`": ([], "import pandas"), "`import sklearn`": ([], "import sklearn")}
        best = {label: np.min([measured(folder, *run) for _ in range(2)], axis=0) for label, run in runs.items()}
    rows = [
        {"Command": label, "Seconds": f"{spent:.1f}", "Peak MB": f"{peak:.0f}"} for label, (spent, peak) in best.items()
    ]
    return Section(f"""## The commands

How long do you wait for each command, and how much memory does it need?
Each time includes starting Python, and is the better of two runs. `compare` has its default settings and makes a new MLflow database; its
memory is that of the main process, without the workers. The last three rows are for comparison: they do not use the zoo.

{table(rows)}""")


def reading_speed() -> Section:
    ways = {
        "`zoo.read_table`, CSV": "zoo.read_table(path)",
        "`zoo.read_table`, CSV as a custom table": "zoo.read_table(path, target='fc')",
        "`zoo.read_table`, DataFrame": "zoo.read_table(frame)",
        "`zoo.read_table`, DataFrame as a custom table": "zoo.read_table(frame, target='fc')",
        "`pandas.read_csv`, for comparison": "pandas.read_csv(path)",
    }
    with tempfile.TemporaryDirectory() as name:
        _write_members(folder := Path(name))
        release = _checked_out(LAST_RELEASE, folder)
        seconds = {label: _reading(folder, call, DOCS.parent) for label, call in ways.items()}
        before = {label: _reading(folder, call, release) for label, call in ways.items() if "CSV" in label}
    targets = [
        Target(f"{label}, times as long as at {LAST_RELEASE}", seconds[label] / old, at_most=1)
        for label, old in before.items()
    ]
    targets += [Target(f"{label}, seconds", spent, at_most=1) for label, spent in seconds.items() if "Frame" in label]
    rows = [{"Call": label, "Seconds": f"{spent:.2f}"} for label, spent in seconds.items()]
    text = f"""## Reading a large table

How long do the reader's checks take? The table has {_MEMBERS:,} calculated members and 13 columns. Each time is the best of five.

{table(rows)}"""
    return Section(text, targets)


def _reading(folder: Path, call: str, tree: Path) -> float:
    code = (
        "import pandas, timeit, warnings, zoo; warnings.simplefilter('ignore'); path = 'members.csv'\n"
        f"frame = pandas.read_csv(path); print(min(timeit.repeat(lambda: {call}, number=1, repeat=5)))"
    )
    return float(
        subprocess.check_output([sys.executable, "-c", code], cwd=folder, env=os.environ | {"PYTHONPATH": str(tree)})
    )


def _checked_out(commit: str, folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", commit], cwd=DOCS.parent)
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder / "release", filter="data")
    return folder / "release"


def against_last_release(commit: str = LAST_RELEASE) -> Section:
    """Time the commands beside those of an earlier commit, taking turns. This is printed, and kept out of the manual."""
    rows, targets = [], []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write_members(folder)
        trees = (_checked_out(commit, folder), DOCS.parent)
        for label, (line, most) in _COMMANDS.items():
            turns = [[measured(folder, line.split(), tree=tree) for tree in trees] for _ in range(3)]
            (seconds_before, peak_before), (seconds, peak) = np.min(turns, axis=0)
            rows.append(
                {
                    "Command": label,
                    "Seconds": f"{seconds_before:.2f} → {seconds:.2f}",
                    "Peak MB": f"{peak_before:.0f} → {peak:.0f}",
                    "Times as long": seconds / seconds_before,
                }
            )
            targets.append(Target(f"{label}, times as long as at {commit}", seconds / seconds_before, at_most=most))
    return Section(f"## The commands at {commit} → now\n\n{table(rows)}", targets)


def compare_scale() -> Section:
    frame, random = zoo.load_dataset("deep_beams_820").frame.drop(columns="v"), np.random.default_rng(0)
    larger = frame.sample(10 * len(frame), replace=True, random_state=0)
    larger["V"] *= random.uniform(0.99, 1.01, len(larger))  # or the networks would merge the repeated rows
    with tempfile.TemporaryDirectory() as name:
        folder, runs = Path(name), {}
        for rows in (frame, larger):
            rows.to_csv(folder / "timing.csv", index=False)
            runs[len(rows)] = measured(folder, ["compare", "../timing.csv", "--no-track", "--jobs", "1"])
    slower, bigger = runs[len(larger)] / runs[len(frame)]
    growth = [
        {"Rows": count, "Seconds": f"{spent:.1f}", "Peak MB": f"{peak:.0f}"} for count, (spent, peak) in runs.items()
    ]
    text = f"""## Larger comparisons

How do the time and the memory of a comparison grow with the number of tests?
`shearzoo compare --jobs 1` runs its default models on `deep_beams_820`, and then on ten times as many rows, which are drawn from the same
beams and serve only for timing. The larger table takes {slower:.1f} times as long, and {bigger:.1f} times as much memory.

{table(growth)}"""
    targets = [
        Target("ten times the rows, times as long", slower, at_most=12),
        Target("ten times the rows, times the memory", bigger, at_most=12),
    ]
    return Section(text, targets)
