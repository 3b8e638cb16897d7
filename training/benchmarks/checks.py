"""How many planted errors `shearzoo check` finds, how many sound rows it flags, and how long it takes."""

import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import zoo
from training.benchmarks.commands import measured
from training.benchmarks.section import Section, Target
from training.pages import table
from zoo.base.series import series_codes, series_folds
from zoo.checks.factors import likely_cause
from zoo.checks.finding import Finding
from zoo.checks.judge import Judge
from zoo.checks.review import find_slips
from zoo.checks.specimens import Specimens
from zoo.datasets.dataset import Dataset
from zoo.errors import InputError
from zoo.registry import find_predictor

# The limits of the checks were tried with the seed 100.
_SEED = 0
_FOLDS = 10
_CELLS = 300
_SIZES = ("b", "h", "d", "a")
_ROWS = 20_000
_TURNS = 5


@dataclass(frozen=True)
class HeldOutJudge(Judge):
    """Judges each series by the model of the fold that left it out."""

    by_fold: Mapping[int, Judge]
    fold_of: Mapping[str, int]

    @classmethod
    def trained_on(cls, data: Dataset, seed: int) -> "HeldOutJudge":
        series = data.frame["series"]
        folds = series_folds(series_codes(series, len(series)), _FOLDS, seed)
        by_fold = {}
        for fold in np.unique(folds):
            rest = folds != fold
            model = zoo.create("anchored", family=data.family).fit(data.X[rest], data.y[rest], groups=series[rest])
            by_fold[fold] = Judge(model.to_predictor(), {})
        # The shipped model lends only its range, which changes a finding's wording and nothing else.
        return cls(find_predictor(f"{data.family}_anchored"), {}, by_fold, dict(zip(series, folds, strict=True)))

    def ratios(self, frame: pd.DataFrame) -> np.ndarray:
        folds = frame["series"].map(self.fold_of).to_numpy()
        ratios = np.empty(len(frame))
        for fold in np.unique(folds):
            ratios[folds == fold] = self.by_fold[fold].ratios(frame[folds == fold])
        return ratios


def _slips(data: Dataset, typed: pd.DataFrame, judge: Judge) -> list[Finding]:
    return find_slips(Specimens.of(Dataset.from_frame(typed, data.family)), judge)


def _doubled_series(data: Dataset, typed: pd.DataFrame, judge: Judge) -> Iterator[tuple[bool, bool]]:
    """Double each series in turn. Yield whether all its rows were asked about, and whether total load was named."""
    total_load = likely_cause(2)
    assert total_load is not None
    for rows in typed.groupby("series").groups.values():
        planted = typed.copy()
        planted.loc[rows, "V"] *= 2
        found = [each for each in _slips(data, planted, judge) if set(each.rows) == set(rows)]
        yield bool(found), any(total_load in each.text for each in found)


def _slipped_cells(data: Dataset, typed: pd.DataFrame, judge: Judge, sound: list[int], seed: int) -> pd.DataFrame:
    """Move the decimal point of one cell at a time, in a ``sound`` row. Return what became of each."""
    random, outcomes = np.random.default_rng(seed), []
    for _ in range(_CELLS):
        row, column = random.choice(sound), str(random.choice(["V", *(name for name in _SIZES if name in typed)]))
        planted = typed.astype({column: float})
        planted.loc[row, column] *= random.choice([0.1, 10])
        try:
            found = [each for each in _slips(data, planted, judge) if each.rows == (row,)]
        except InputError:
            outcomes.append({"refused": True, "found": False, "named": False})
        else:
            named = any(column in each.columns for each in found)
            outcomes.append({"refused": False, "found": bool(found), "named": named})
    return pd.DataFrame(outcomes)


def _share(hits: int, count: int) -> str:
    return f"{hits} of {count} ({100 * hits / count:.1f} %)"


def _measures(name: str, seed: int) -> tuple[dict[str, str], list[Target]]:
    """Return the figures for a data set by their labels, and its targets."""
    data = zoo.load_dataset(name)
    typed, judge = data.frame.drop(columns=["a_d", "v"]), HeldOutJudge.trained_on(data, seed)
    doubted = {row for finding in _slips(data, typed, judge) for row in finding.rows}
    found, named = np.transpose(list(_doubled_series(data, typed, judge)))
    cells = _slipped_cells(data, typed, judge, [row for row in typed.index if row not in doubted], seed)
    possible = cells[~cells["refused"]]
    figures = {
        "Doubled series found": _share(found.sum(), len(found)),
        "… with total load named as the cause": _share(named.sum(), len(named)),
        "Cells off by ten found": _share(possible["found"].sum(), len(possible)),
        "… with the right cell marked": _share(possible["named"].sum(), len(possible)),
        "Other cells off by ten: these made d exceed h, which is refused on reading": str(cells["refused"].sum()),
        "Rows flagged with no error planted": _share(len(doubted), len(typed)),
    }
    return figures, [
        Target(f"{name}, share of doubled series found", found.mean(), at_least=0.9),
        Target(f"{name}, share of cells off by ten found", possible["found"].mean(), at_least=0.75),
        Target(f"{name}, share of rows flagged with no error planted", len(doubted) / len(typed), at_most=0.03),
    ]


def _calculated_beams() -> pd.DataFrame:
    """Return calculated beams in series of 20, with the scatter of tests. They are for timing only."""
    random = np.random.default_rng(0)
    spans = {"b": (100, 500), "d": (200, 1200), "a_d": (0.5, 2.3), "fc": (20, 90), "rho_l": (0.5, 4), "fy": (400, 550)}
    spans |= {"rho_v": (0.1, 1), "rho_h": (0.1, 1), "plate_load": (100, 300), "plate_support": (100, 300)}
    beams = pd.DataFrame({name: random.uniform(*span, _ROWS) for name, span in spans.items()})
    beams = beams.assign(h=1.1 * beams["d"], fyv=420, fyh=420)
    beams["V"] = zoo.create("deep_anchored", target="V").predict(beams) * random.lognormal(0, 0.15, _ROWS)
    beams.insert(0, "series", [f"Lab {row // 20}" for row in range(_ROWS)])
    return beams.round(2)


def _timing(label: str, beams: pd.DataFrame) -> tuple[dict[str, str], Target]:
    checking = ["check", "../beams.csv"]
    predicting = ["predict", "../beams.csv", "--model", "deep_anchored", "--out", "out.csv"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        beams.to_csv(folder / "beams.csv", index=False)
        turns = [[measured(folder, checking, status=1)[0], measured(folder, predicting)[0]] for _ in range(_TURNS)]
    check, predict = np.min(turns, axis=0)
    row = {
        f"{_ROWS:,} rows": label,
        "`check`": f"{check:.2f} s",
        "`predict`": f"{predict:.2f} s",
        "Times as long": f"{check / predict:.1f}",
    }
    return row, Target(f"{label}, check over predict in time", check / predict, at_most=2)


def _timings() -> list[tuple[dict[str, str], Target]]:
    calculated = _calculated_beams()
    tests = zoo.load_dataset("deep_beams_820").frame[calculated.columns]
    mixed = pd.concat([tests, calculated]).head(_ROWS)
    return [_timing("Calculated beams", calculated), _timing("With deep_beams_820 among them", mixed)]


def check_slips(seed: int = _SEED) -> Section:
    rows: dict[str, dict[str, str]] = {}
    targets = []
    for name in ("deep_beams_968", "slender_beams_393"):
        figures, its_targets = _measures(name, seed)
        targets += its_targets
        for label, figure in figures.items():
            rows.setdefault(label, {"Measure": label})[name] = figure
    timings = _timings()
    text = f"""## Finding data-entry errors

How many data-entry errors does [`shearzoo check`](own-data.md#checking-a-table) find, and how often does it flag a row without cause?
We plant errors of two kinds in real tables, one error at a time:

- The shear V of a whole series is doubled, as if the total load had been entered. This is done to every series in turn. It counts as found
  if one finding names exactly the rows of that series.
- One cell of V, b, h, d or a is multiplied or divided by ten. This is done to {_CELLS} cells, drawn at random. It counts as found if a finding
  names that row alone.

The expected strength of each test comes from an anchored model that was fitted without its series, in {_FOLDS} folds of whole series.

{table(list(rows.values()))}

**The thresholds of the checks were chosen after looking at these two tables** (with other folds and cells), **so these figures are
optimistic.** Above all, expect more rows to be flagged without cause in a table of unusual members.

The next table gives the time of the whole command, beside `shearzoo predict` on the same file. The two take turns, and each time is the
best of {_TURNS}. A table that holds some of the zoo's own tests costs more, because `check` works out whether each match could be chance.

{table([row for row, _ in timings])}"""
    return Section(text, targets + [target for _, target in timings])
