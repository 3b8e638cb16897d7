"""What happens to every table of tests on its way into a comparison."""

import shlex
import shutil
import warnings

import numpy as np
import pytest

import zoo
from zoo.datasets.joining import combine
from zoo.datasets.sources import as_datasets
from zoo.errors import UnitWarning
from zoo.tables.options import Options


@pytest.mark.causes("DataWarning")
def test_a_frames_series_are_tidied(beams):
    labels = beams.groups.where(np.arange(len(beams.y)) % 2 == 0, beams.groups.str.upper())
    result = zoo.compare(beams.frame.assign(series=labels), ["power_law"], splits="series", track=False)
    assert result.data.groups.nunique() == beams.groups.nunique()
    assert sum("was merged with" in note for note in result.notes) == beams.groups.nunique()


def test_stacked_files_series_are_tidied(root):
    files = [str(root / "tests" / "tables" / "faults" / f"stack_{part}.csv") for part in "ab"]
    stacked = combine(as_datasets(files, None, Options(), None))
    assert stacked.groups.nunique() == 3
    assert sum("was merged with" in note for note in stacked.notes) == 2


def test_rows_outside_the_family_are_counted(beams):
    frame = beams.frame[["a_d", "fc", "rho_l", "rho_v", "rho_h", "v"]]
    frame = frame[frame.a_d < 2].reset_index(drop=True)
    frame.loc[:2, ["a_d", "rho_v", "rho_h"]] = 4.0, 0.0, 0.0
    notes = zoo.compare(frame, ["power_law"], track=False).notes
    assert any(f"3 of its {len(frame)} rows lie outside it: 3 of the family slender" in note for note in notes)


def test_a_named_target_in_another_scale_is_doubted(beams, shearzoo):
    X = beams.X[["a_d", "fc", "rho_l"]]
    for y in (np.log(beams.y), beams.y * 145):
        with pytest.warns(UnitWarning, match="logarithm or in another unit"):
            zoo.save(zoo.create("power_law").fit(X, y), "model.json")
        assert "logarithm" in shearzoo("predict", "--model", "model.json", "--set", "a_d=1", "fc=30", "rho_l=2")[1]


@pytest.mark.parametrize(
    "name", ["deep_beams_214", "deep_beams_75", "slender_beams_393", "sfrc_beams_42", "columns_36"]
)
def test_real_tests_are_not_doubted(name):
    data = zoo.load_dataset(name)
    with warnings.catch_warnings(action="error", category=UnitWarning):
        zoo.create("power_law").fit(data.X.dropna(axis=1), data.y)


def test_doubts_end_with_a_whole_command_that_runs(shearzoo, root):
    shutil.copy(root / "docs" / "my_tests.xlsx", "my tests.xlsx")
    status, _, errors = shearzoo("train", "power_law", "my tests.xlsx", "--no-track", "--jobs", "1", "--seed", "3")
    command = shlex.split(errors.splitlines()[-1])
    assert (status, command[:4]) == (2, ["shearzoo", "train", "power_law", "my tests.xlsx"])
    assert shearzoo(*command[1:])[0] == 0
    assert zoo.load("power_law.json").about_["seed"] == 3
