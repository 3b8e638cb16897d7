"""The commands that people wait for, as whole processes."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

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
_EIGHT = "deep_jsce,deep_zsutty1971,anchored,leung,ann_ensemble,ann,power_law,gradient_boosting"
# The seconds after which an earlier commit's slow cases are stopped.
_PATIENCE = 30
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
    return _watched(folder, arguments, code, tree, status)[:2]


def _watched(
    folder: Path, arguments: Sequence[str], code: str, tree: Path, status: int = 0, limit: float | None = None
) -> np.ndarray:
    """Return those, and the seconds until any leaderboard shows. All are infinite for a run that passes ``limit``."""
    # Users do not limit the threads, as the other benchmarks do, and their Python keeps its bytecode.
    environment = {key: value for key, value in os.environ.items() if not key.endswith("_NUM_THREADS")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    environment |= {"PYTHONPATH": str(tree), "PYTHONUNBUFFERED": "1"}
    command, began = [sys.executable, "-c", _PEAK + code, *arguments], time.perf_counter()
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(
            command, cwd=tempfile.mkdtemp(dir=folder), env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as process,
    ):
        assert process.stdout is not None
        stopper = threading.Timer(limit or threading.TIMEOUT_MAX, process.kill)  # its workers end with it
        stopper.start()
        try:
            lines = [(time.perf_counter() - began, line) for line in process.stdout]
            process.wait()
        finally:
            stopper.cancel()
        seconds = time.perf_counter() - began
        if limit and seconds > limit:
            return np.full(3, np.inf)
        if process.returncode != status:
            errors.seek(0)
            raise RuntimeError(f"{' '.join(arguments)} ended with status {process.returncode}:\n{errors.read()}")
    peak_kilobytes = next(int(line.split()[1]) for _, line in reversed(lines) if line.startswith("VmHWM:"))
    shown = next((at for at, line in lines if line.startswith("Held out")), np.nan)
    return np.array([seconds, peak_kilobytes / 1024, shown])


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
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        race = _Race(folder, _checked_out(commit, folder), commit)
        for stage in (_everyday, _large_table, _intervals, _wide_report):
            stage(race)
    return Section(f"## The commands at {commit} → now\n\n{table(race.rows)}", race.targets)


@dataclass
class _Race:
    """The runs of an earlier commit's checkout and of this one, as rows of a table, with the targets."""

    folder: Path
    release: Path
    commit: str
    rows: list[dict[str, Any]] = field(default_factory=list)
    targets: list[Target] = field(default_factory=list)

    def before(self, line: str, limit: float | None = None) -> np.ndarray:
        return _watched(self.folder, line.split(), _COMMAND, self.release, limit=limit)

    def now(self, line: str) -> np.ndarray:
        return _watched(self.folder, line.split(), _COMMAND, DOCS.parent)

    def add(self, label: str, before: np.ndarray | None, now: np.ndarray) -> None:
        """Add a row. The earlier commit's run may have been stopped, or not made."""
        row: dict[str, Any] = {"Command": label, "Seconds": f"{now[0]:.2f}", "Peak MB": f"{now[1]:.0f}"}
        if before is not None and np.isinf(before[0]):
            row["Seconds"] = f"over {_PATIENCE} → {now[0]:.2f}"
        elif before is not None:
            row["Seconds"], row["Peak MB"] = f"{before[0]:.2f} → {now[0]:.2f}", f"{before[1]:.0f} → {now[1]:.0f}"
            row["Times as long"] = f"{now[0] / before[0]:.2f}"
        self.rows.append(row)

    def expect(self, what: str, figure: float, at_most: float) -> None:
        self.targets.append(Target(what, figure, at_most=at_most))


def _everyday(race: _Race) -> None:
    _write_members(race.folder)
    for label, (line, most) in (_COMMANDS | {"compare, eight models": (f"compare --models {_EIGHT}", 0.65)}).items():
        before, now = np.min([[race.before(line), race.now(line)] for _ in range(2)], axis=0)
        race.add(label, before, now)
        race.expect(f"{label}, times as long as at {race.commit}", now[0] / before[0], most)
        if line.startswith("compare"):
            race.expect(f"{label}, until its table, over the whole run at {race.commit}", now[2] / before[0], 0.4)


def _large_table(race: _Race) -> None:
    line, runs = "train anchored ../timing.csv", {}
    for rows in (2_500, 10_000):
        _redrawn(rows).to_csv(race.folder / "timing.csv", index=False)
        runs[rows] = race.now(line)
    race.add("train anchored, 2,500 rows", None, runs[2_500])
    race.add("train anchored, 10,000 rows", race.before(line, _PATIENCE), runs[10_000])
    race.expect("train anchored on 10,000 rows, seconds", runs[10_000][0], 30)
    race.expect("train anchored on four times the rows, times as long", runs[10_000][0] / runs[2_500][0], 4.4)


def _intervals(race: _Race) -> None:
    line = "train gep deep_beams_214 --no-track"
    race.now(f"{line} --jobs 1 --param max_evaluations=100")  # compiles the search, if need be
    plain, with_intervals = race.now(line), race.now(f"{line} --intervals")
    race.add("train gep", None, plain)
    race.add("train gep --intervals", race.before(f"{line} --intervals", _PATIENCE), with_intervals)
    race.expect("train gep --intervals, times as long as without", with_intervals[0] / plain[0], 2)


def _wide_report(race: _Race) -> None:
    """The table is calculated, for timing only."""
    random = np.random.default_rng(0)
    inputs = pd.DataFrame(random.uniform(1, 3, (600, 100)).round(3)).add_prefix("x")
    strengths = np.exp(np.log(inputs) @ (1 / np.arange(1, 101)) + random.normal(0, 0.15, 600))
    inputs.assign(P=strengths, Lab=np.arange(600) // 30).to_csv(race.folder / "wide.csv", index=False)
    line = "compare ../wide.csv --target P --series Lab --models power_law --no-track --out ../"
    before, now = race.before(f"{line}before"), race.now(f"{line}now")
    large, small = ((race.folder / name / "report.html").stat().st_size / 1e6 for name in ("before", "now"))
    race.add(f"a report on 100 inputs, of {large:.1f} → {small:.1f} MB", before, now)
    race.expect(f"a report on 100 inputs, times as long as at {race.commit}", now[0] / before[0], 1)
    race.expect(f"a report on 100 inputs, times as large as at {race.commit}", small / large, 0.25)


def _redrawn(rows: int) -> pd.DataFrame:
    """Return rows that are drawn from deep_beams_820, for timing only."""
    frame = zoo.load_dataset("deep_beams_820").frame.drop(columns="v").sample(rows, replace=True, random_state=0)
    jitter = np.random.default_rng(0).uniform(0.99, 1.01, rows)  # or the networks would merge the repeated rows
    return frame.assign(V=frame["V"] * jitter)


def compare_scale() -> Section:
    frame = zoo.load_dataset("deep_beams_820").frame.drop(columns="v")
    larger = _redrawn(10 * len(frame))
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
