"""A model never ranks as held out on its own training tests, and is not accused of others."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.frozen import FrozenEstimator
from sklearn.linear_model import Ridge
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline

import zoo

FORMAT_1 = Path(__file__).parents[1] / "storage" / "fixtures" / "format_1"


def board(data, models, **settings):
    settings = settings or {"splits": "random"}
    return zoo.compare(data, models, track=False, **settings).leaderboard.set_index("model")


@pytest.fixture
def own(members):
    """Two tables of made-up numbers, which only check the bookkeeping."""

    def table(seed):
        X = members("deep", 40, seed).clip(lower=0.1)
        return X.assign(v=0.7 * np.sqrt(X.fc * X.rho_l) / X.a_d**0.5, series=np.arange(40) // 10)

    return table(1), table(2)


@pytest.mark.causes("AssumptionWarning", "DataWarning", "RangeWarning")
def test_all_that_comes_of_a_fit_carries_its_tests(own):
    mine, other = own
    X = mine.drop(columns=["v", "series"])
    model = zoo.create("anchored", prior=3).fit(X, mine.v, groups=mine.series)
    refit = zoo.create("deep_kong", refit="scale").fit(X, mine.v)
    zoo.save(model.formula_, "formula.json")
    zoo.save(model, "learner.json")
    models = {"formula": model.formula_, "saved": "formula.json", "file": "learner.json", "anchor": model.anchor_}
    models |= {"frozen": FrozenEstimator(model), "refit": refit.formula_}
    models |= {"as anchor": zoo.create("anchored", anchor=model.formula_, prior=3)}
    models |= {"refitted again": zoo.FormulaRegressor(model.formula_, refit="scale")}
    assert (board(mine.sort_values("fc").round(2), models).seen_rows == 40).all()
    assert not board(other, models).seen.any()
    assert not board(mine, {"cloned": model}).seen.any()

    both = board(pd.concat([mine[:15], other]), {"formula": model.formula_}).loc["formula"]
    ratio = other.v / model.predict(other)
    assert (both.seen, both.seen_rows, both.unseen_n) == (True, 15, 40)
    assert (both.unseen_mean, both.unseen_cov) == pytest.approx((ratio.mean(), ratio.std() / ratio.mean()))


def test_a_trained_file_goes_by_its_tests_and_not_by_names(own, shearzoo):
    mine, other = own
    mine.to_csv("tests.csv", index=False)
    assert shearzoo("train", "deep_kong:scale", "tests.csv", "--out", "m.json", "--no-track")[0] == 0
    mine.sort_values("d").drop(columns="series").to_csv("sorted.csv", index=False)
    assert board("sorted.csv", ["m.json"]).seen.all()
    assert board(other, ["m.json", "power_law"], test=mine[:5]).seen.to_dict() == {"m.json": True, "power_law": False}
    other.to_csv("tests.csv", index=False)
    assert not board("tests.csv", ["m.json"]).seen.any()


def test_public_tests_are_recognised_without_a_download(public_folder, monkeypatch, tmp_path):
    monkeypatch.setenv("SHEARZOO_DATA", str(tmp_path))
    monkeypatch.setenv("SHEARZOO_CACHE", str(tmp_path))
    columns = pd.read_csv(public_folder / "columns_69.csv").drop(columns=["series", "specimen"])
    table = board(columns, ["column_anchored", "column_beheshti2019", "column_aci318_05"])
    assert table.seen_rows.to_dict() == {"column_anchored": 69, "column_beheshti2019": 69, "column_aci318_05": 0}


def test_formulas_are_found_in_grids_and_frozen_strangers_count_as_seen(beams):
    X = beams.X[["a_d", "fc", "rho_l", "rho_h", "rho_v"]]
    steps = Pipeline([("model", zoo.FormulaRegressor("sqrt(fc)"))])
    models = {
        "grid": GridSearchCV(steps, {"model": [zoo.create("deep_gandomi2013")]}, cv=2),
        "by name": GridSearchCV(zoo.create("anchored", prior=3), {"anchor": ["deep_gandomi2013"]}, cv=2),
        "stranger": FrozenEstimator(Ridge().fit(X, beams.y)),
    }
    table = board(beams, models)
    assert (table.seen & ~table.failed).all()


def test_format_1_is_judged_by_what_it_records(beams, own):
    files = [str(FORMAT_1 / f"{name}.json") for name in ("gep", "refitted", "stm_regression")]
    assert board(beams.frame.sample(50, random_state=0).drop(columns="series"), files[:2]).seen.all()
    assert board(own[0], files).seen.to_dict() == {
        "gep.json": False,
        "refitted.json": False,
        "stm_regression.json": True,
    }


def test_other_compilers_numbers_for_the_same_specimens_count(beams):
    formula = zoo.FormulaRegressor("sqrt(fc)", refit="scale").fit(beams.X, beams.y).formula_
    assert board("deep_beams_75", [formula]).seen_rows.tolist() == [62]


def test_designs_chosen_on_the_tests_stay_ranked_and_are_marked(beams, own, shearzoo):
    models = [zoo.create("anchored", prior=3), "gradient_boosting"]
    table = board(beams, models, splits="random", out="out")
    assert table.in_view.to_dict() == {"anchored": True, "gradient_boosting": False}
    assert table["rank"].notna().all()
    assert "anchored †" in Path("out/report.html").read_text(encoding="utf-8")
    assert r"anchored$^\dagger$" in Path("out/leaderboard.tex").read_text()
    assert not board(own[0], [*models, "deep_russo2005"]).in_view.any()
