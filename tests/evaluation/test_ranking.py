from pathlib import Path

import numpy as np
import pytest
import sklearn
from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import StackingRegressor
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

import zoo
from zoo.reporting.wording import findings

FIVE = "a_d fc rho_l rho_h rho_v"


def compare(*arguments, **settings):
    return zoo.compare(*arguments, track=False, **settings)


def test_an_unsafe_model_does_not_lead():
    table = compare("sfrc_beams_42", ["sfrc_ahmadi2020_v2", "sfrc_narayanan1987"], splits="series").leaderboard
    assert table.model.tolist() == ["sfrc_narayanan1987", "sfrc_ahmadi2020_v2"]
    assert table["cov"].tolist() == pytest.approx([0.238, 0.193], abs=0.002)
    assert table.remark.tolist() == ["", "unsafe: its mean is below 0.85"]


def test_ranking_by_the_log_ratio_counts_bias(beams):
    models = {"low": zoo.Formula.parse("0.2*sqrt(fc*rho_l/a_d)"), "crude": zoo.Formula.parse("0.8*sqrt(fc)")}
    assert compare(beams, models).leaderboard.model[0] == "low"
    table = compare(beams, models, rank_by="rms_log").leaderboard
    assert table.model[0] == "crude"
    assert table.rms_log[0] == pytest.approx(np.sqrt(np.mean(np.log(beams.y / (0.8 * beams.X.fc**0.5)) ** 2)))
    assert table.gap[1] == pytest.approx(table.rms_log[1] - table.rms_log[0])
    with pytest.raises(zoo.InputError, match="rms_log"):
        compare(beams, models, rank_by="rms")


def test_repeats_are_the_runs_of_the_following_seeds(beams):
    runs = [compare(beams, ["power_law"], splits="random", seed=seed).leaderboard["cov"][0] for seed in (4, 5, 6)]
    result = compare(beams, ["power_law", "deep_gandomi2013"], splits="random", seed=4, repeats=3, out="out")
    row = result.leaderboard.iloc[0]
    assert [row["cov"], row.cov_min, row.cov_max, row.n] == pytest.approx([np.mean(runs), min(runs), max(runs), 214])
    assert result.breakdowns.groupby(["model", "by"]).n.sum().eq(214).all()


def test_the_zoos_learners_get_all_that_the_anchored_model_reads(members):
    X = members("deep")
    data, every = X.assign(v=np.sqrt(X.fc) / X.a_d), "web_stress_h web_stress_v d fy b_d h_d plate_load_d"
    result = compare(data, ["power_law", Ridge()])
    inputs = result.leaderboard.set_index("model").inputs
    assert inputs["power_law"] == inputs["ridge"] == f"a_d fc rho_l {every} plate_support_d"
    assert "fewer inputs" not in " ".join(result.notes)


def test_train_keeps_the_familys_inputs_unless_asked(members, shearzoo):
    X = members("deep").clip(lower=0.1)
    X.assign(v=np.sqrt(X.fc) / X.a_d).to_csv("beams.csv", index=False)
    command = ["train", "ann", "beams.csv", "--no-track", "--param", "max_epochs=2", "--out", "m.json"]
    assert "--features all" in shearzoo(*command)[1]
    assert zoo.load("m.json").inputs_ == FIVE.split()
    shearzoo(*command, "--features", "all")
    assert zoo.load("m.json").range_["web_stress_v"][1] == pytest.approx((X.rho_v * X.fyv).max() / 100)
    assert shearzoo("predict", "beams.csv", "--model", "m.json")[0] == 0


@pytest.mark.causes("RangeWarning")
def test_ann_validates_on_random_rows_in_a_random_split(beams):
    rows = compare(beams, ["ann"], splits="random", features=FIVE.split()).predictions
    folds = KFold(5, shuffle=True, random_state=0)
    expected = cross_val_predict(zoo.create("ann", random_state=0), beams.X[FIVE.split()], beams.y, cv=folds)
    np.testing.assert_allclose(rows.predicted, expected)


def test_series_reach_a_learner_inside_other_estimators(beams):
    learner = zoo.create("anchored", prior=3)
    models = {
        "search": GridSearchCV(learner, {"prior": [3]}, cv=2),
        "target": TransformedTargetRegressor(learner, transformer=FunctionTransformer()),
        "stack": StackingRegressor([("a", learner), ("b", zoo.create("deep_gandomi2013"))], cv=2),
    }
    result = compare(beams.frame[::2], models, splits="random")
    assert not result.leaderboard.failed.any()
    assert "no test series" not in " ".join(result.notes)


def test_features_win_over_a_transformers_wish_for_every_column(beams):
    model = make_pipeline(FunctionTransformer(np.log), LinearRegression())
    rows = compare(beams, [model], features=["a_d", "fc"], splits="random").predictions
    folds = KFold(5, shuffle=True, random_state=0)
    np.testing.assert_allclose(rows.predicted, cross_val_predict(model, beams.X[["a_d", "fc"]], beams.y, cv=folds))


@pytest.mark.slow
def test_workers_get_scikit_learns_settings(beams):
    model = make_pipeline(StandardScaler(), FunctionTransformer(lambda frame: frame[["fc", "a_d"]]), Ridge())
    with sklearn.config_context(transform_output="pandas"):
        one, two = (compare(beams, [model], splits="random", n_jobs=jobs).predictions.predicted for jobs in (1, 2))
    assert one.notna().all()
    assert one.tolist() == two.tolist()


def test_a_need_may_be_derived_in_the_test_set(beams):
    assert not compare(beams, [zoo.create("anchored", prior=3)], test="deep_beams_75").leaderboard.failed.any()


def test_the_report_says_who_leads_and_what_each_input_gives(beams):
    models = {"good": zoo.Formula.parse("0.6*sqrt(fc*rho_l/a_d) + 0*d"), "flat": zoo.Formula.parse("4 + 0*fc")}
    result = compare(beams, models, out="out")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert page.index("good leads") < page.index("good is really better than flat") < page.index("Leaderboard")
    assert "stands out as unsafe for good" in page
    assert "flat is least safe for 2 < a_d ≤ 3" in findings(compare(beams, {"flat": models["flat"]}))[-1]
    shares = result.contributions["good"]
    assert shares["d"] == pytest.approx(0, abs=1e-12)
    assert min(shares["fc"], shares["a_d"], shares["rho_l"]) > 0.03
