from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.compose import ColumnTransformer
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.model_selection import GridSearchCV, GroupKFold, LeaveOneGroupOut, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import zoo

INPUTS = ["a_d", "fc", "rho_l", "rho_h", "rho_v"]


def compare(*arguments, **settings):
    return zoo.compare(*arguments, track=False, **settings)


def board(result):
    return result.leaderboard[result.leaderboard.split == next(iter(result.splits))].set_index("model")


class Fragile(RegressorMixin, BaseEstimator):
    """Fails without Kong's beams, the only ones with a_d of 0.27 or much horizontal steel."""

    def fit(self, X, y):
        if X.rho_h.max() < 2:
            raise RuntimeError("no luck")
        return self

    def predict(self, X):
        return np.ones(len(X))


def test_predictions_are_scikit_learns_own_out_of_fold_ones(beams):
    model = make_pipeline(StandardScaler(), Ridge())
    rows = compare(beams, {"ridge": model}, features=INPUTS).predictions.query("split == 'series'")
    expected = cross_val_predict(model, beams.X[INPUTS], beams.y, groups=beams.groups, cv=LeaveOneGroupOut())
    np.testing.assert_allclose(rows.predicted, expected)


def test_seen_invalid_failed_and_skipped(beams):
    nearly = zoo.Formula.parse("where(a_d > 2.6, -1, 0.55*sqrt(fc*rho_l)/sqrt(a_d))")
    models = {"fragile": Fragile(), "nearly": nearly, "crude": zoo.FormulaRegressor("0.7*sqrt(fc)")}
    result = compare(
        beams,
        [*models.items(), "deep_gandomi2013", "deep_gandomi2013:scale", "deep_kong", "power_law"],
        features=INPUTS,
    )
    table = board(result)
    assert table.index[:4].tolist() == ["power_law", "crude", "nearly", "fragile"]
    assert table.seen.tolist() == [False] * 4 + [True] * 2
    assert table["rank"].isna().tolist() == [False] * 3 + [True] * 3
    assert table.invalid["nearly"] == (beams.frame.a_d > 2.6).sum() > 0
    assert table["cov"]["nearly"] < table["cov"]["crude"]
    assert "1 of 8 fold(s): RuntimeError: no luck" in table.error["fragile"]
    assert result.skipped == {"deep_kong": ("a_h", "h")}
    assert table.loc["deep_gandomi2013", ["mean", "cov"]].tolist() == pytest.approx([1.007, 0.146], abs=0.001)
    assert table["cov"]["power_law"] == pytest.approx(0.189, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["deep_beams_75", "sfrc_beams_42", "columns_36", "columns_fe_53"])
def test_default_comparison_on_each_bundled_set(name):
    result = compare(name, out="out")
    assert not result.leaderboard.failed.any()
    assert {"ann", "anchored", "power_law", "gradient_boosting"} <= set(result.leaderboard.model)
    assert (result.predictions.groupby(["split", "row"]).fold.nunique() == 1).all()
    by_series = result.predictions.query("split == 'series'")
    assert (by_series.groupby("series").fold.nunique() == 1).all()
    assert (
        by_series.fold.nunique() == {"deep_beams_75": 3, "sfrc_beams_42": 5, "columns_36": 10, "columns_fe_53": 0}[name]
    )
    assert ("only the random split" in " ".join(result.notes)) == (name == "columns_fe_53")
    assert len(pd.read_csv("out/leaderboard.csv")) == len(result.leaderboard)
    assert Path("out/report.html").read_text(encoding="utf-8").count("<img") == 10


def test_a_label_changes_nothing(beams):
    table = board(compare(beams, {"power_law": "power_law", "other": "power_law"}, splits="series"))
    assert (
        table.loc["other", ["cov", "inputs", "status"]].tolist()
        == table.loc["power_law", ["cov", "inputs", "status"]].tolist()
    )


@pytest.mark.slow
def test_results_do_not_depend_on_the_jobs():
    models = ["ann", "ann_ensemble", "gradient_boosting", "sfrc_kwak2002:coefficients"]
    one, two = (compare("sfrc_beams_42", models, n_jobs=jobs) for jobs in (1, 2))
    pd.testing.assert_frame_equal(one.predictions, two.predictions, check_exact=True)
    pd.testing.assert_frame_equal(one.leaderboard, two.leaderboard, check_exact=True)


def test_pipelines_and_searches_get_what_they_need(beams):
    models = {
        "by name": make_pipeline(ColumnTransformer([("size", "passthrough", ["b", "d"])]), LinearRegression()),
        "formula": make_pipeline(zoo.create("deep_gandomi2013", target="V")),
        "tuned": GridSearchCV(Ridge(), {"alpha": [1, 10]}, cv=GroupKFold(3)),
    }
    table = board(compare(beams, models))
    assert not table.failed.any()
    assert (table.seen["formula"], table["mean"]["formula"]) == (True, pytest.approx(1.007, abs=0.001))


def test_a_test_set_is_scored_and_overlap_is_flagged(beams):
    clark = beams.groups.str.startswith("Clark")
    result = compare(beams.frame[~clark], {"line": LinearRegression()}, test=beams.frame[clark], features=["a_d", "d"])
    expected = (
        LinearRegression().fit(beams.X[~clark][["a_d", "d"]], beams.y[~clark]).predict(beams.X[clark][["a_d", "d"]])
    )
    np.testing.assert_allclose(result.predictions.predicted, expected)
    assert not result.leaderboard.seen.any()
    assert compare(beams, ["power_law"], test="deep_beams_75").leaderboard.seen.all()


def test_bootstrap_matches_scipys_over_whole_series(beams):
    result = compare(beams, ["power_law", zoo.Formula.parse("0.7*sqrt(fc)")], splits="series", features=INPUTS)
    ratios = [rows.to_numpy() for _, rows in result.predictions.query("model == 'power_law'").groupby("series").ratio]

    def cov(chosen):
        return stats.variation(np.concatenate([ratios[index] for index in chosen]), ddof=1)

    expected = stats.bootstrap(
        (np.arange(8),), cov, n_resamples=3000, method="percentile", random_state=0
    ).confidence_interval
    table = board(result)
    assert table.loc["power_law", ["cov_low", "cov_high"]].tolist() == pytest.approx(list(expected), abs=0.008)
    assert table.gap_low["user_formula"] > 0


def test_breakdown_matches_gandomis_groups(beams):
    result = compare(beams, ["deep_gandomi2013"], splits="series", intervals=True)
    assert result.breakdowns.query("by == 'web steel'").n.tolist() == [16, 83, 10, 105]
    assert result.breakdowns.groupby("by").n.sum().eq(214).all()
    assert 0.75 < result.leaderboard.coverage[0] < 0.95
