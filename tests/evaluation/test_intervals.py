"""The intervals that a comparison adds, against conformal ranks worked out on plain numbers."""

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.calibration.power_law import PowerLawRegressor


@pytest.fixture
def fits(monkeypatch):
    """The number of rows of each fit of a power law."""
    sizes, fit = [], PowerLawRegressor.fit

    def counted(self, X, y, groups=None):
        sizes.append(len(y))
        return fit(self, X, y, groups)

    monkeypatch.setattr(PowerLawRegressor, "fit", counted)
    return sizes


def compare(data, model, **options):
    return zoo.compare(data, [model], features=["fc", "rho_l"], intervals=True, track=False, **options)


def test_a_fold_is_bounded_by_the_errors_of_the_other_series_alone(beams, fits):
    frame = beams.frame[:200].assign(series=np.arange(200) % 5)
    table = compare(zoo.Dataset.from_frame(frame), "power_law", splits="series").predictions
    assert fits == [160] * 5
    for fold, rows in table.groupby("fold"):
        # Of 160 errors with equal weights, each 5 % tail ends at the eighth.
        others = np.sort(table.loc[table["fold"] != fold, "ratio"])
        np.testing.assert_allclose(rows[["lower", "upper"]], np.outer(rows["predicted"], others[[7, -8]]))


def test_a_series_that_is_far_off_is_not_covered_by_its_own_errors(beams):
    frame = beams.frame.copy()
    frame.loc[frame["series"] == "Kong et al. 1970", "v"] *= 0.1
    table = compare(zoo.Dataset.from_frame(frame), "deep_jsce", splits="series").predictions
    wrong = table[table["series"] == "Kong et al. 1970"]
    assert len(wrong) > 20
    assert (wrong["test"] < wrong["lower"]).all()


@pytest.mark.causes("RangeWarning")
def test_a_test_set_gets_the_intervals_of_the_training_series(beams):
    is_new = beams.groups == "Kong et al. 1970"
    old, new = (zoo.Dataset.from_frame(beams.frame[rows]) for rows in (~is_new, is_new))
    table = zoo.compare(old, ["deep_gandomi2013:scale"], test=new, intervals=True, track=False).predictions
    model = zoo.IntervalRegressor(zoo.create("deep_gandomi2013", refit="scale")).fit(old.X, old.y, old.groups)
    np.testing.assert_allclose(table[["lower", "upper"]], model.predict_interval(new.X))


def test_too_few_tests_give_a_note_and_no_coverage(beams):
    result = compare(zoo.Dataset.from_frame(beams.frame[::14]), "power_law")
    assert result.leaderboard["coverage"].isna().all()
    assert any("19" in note for note in result.notes)


@pytest.mark.causes("RangeWarning")
def test_train_ships_the_intervals_of_held_out_series_without_further_fits(beams, shearzoo, fits):
    options = ("--features", "a_d,fc,rho_v", "--param", "monotonic_cst={}", "--no-track")
    assert shearzoo("train", "power_law", "deep_beams_214", "--intervals", *options, "--out", "m.json")[0] == 0
    assert len(fits) == 8 + 5 + 1
    X = beams.X[["a_d", "fc", "rho_v"]]
    nested = zoo.IntervalRegressor(zoo.create("power_law")).fit(X, beams.y, beams.groups)
    pd.testing.assert_frame_equal(zoo.load("m.json").predict_interval(X), nested.predict_interval(X))


def test_random_folds_are_bounded_by_the_errors_of_held_out_series(beams):
    alone, beside = (compare(beams, "power_law", splits=splits).predictions for splits in ("random", "series,random"))
    np.testing.assert_allclose(alone[["lower", "upper"]], beside.query("split == 'random'")[["lower", "upper"]])
