"""Which models are called really worse than the leader. The simulated ratios here are not tests."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import zoo
from zoo.evaluation.resampling import SeriesSums, gaps_to_first, worse_than_first
from zoo.evaluation.settings import MEASURES
from zoo.reporting.wording import differences

GOOD, FLAT = zoo.Formula.parse("0.6*sqrt(fc*rho_l/a_d)"), zoo.Formula.parse("4 + 0*fc")


def compare(data, models, **settings):
    return zoo.compare(data, models, track=False, **settings)


def verdicts(ratios, series, measure="cov"):
    """Rank models by their ratios, given as models × tests, and return which are called worse, the leader first."""
    tests = np.ones(len(series))
    order = SeriesSums.of(tests, ratios[:, None], series, measure).pooled().scores()[:, 0].argsort()
    return worse_than_first(gaps_to_first(SeriesSums.of(tests, ratios[order, None], series, measure), len(order)))


def simulated(random, series, scatters):
    """Each model errs by series and by test, and all share a further error."""

    def errors(models):
        return random.normal(size=(models, series.max() + 1))[:, series] + random.normal(size=(models, len(series)))

    return np.exp(0.05 * errors(1) + np.array(scatters)[:, None] * errors(len(scatters)))


@pytest.mark.parametrize("measure", ["cov", "demerit"])
@pytest.mark.parametrize("models", [2, 10])
@pytest.mark.parametrize("count", [8, 80])
def test_equal_models_are_seldom_called_different(count, models, measure):
    random = np.random.default_rng(0)
    series = np.repeat(range(count), np.resize([5, 8, 10, 12, 15, 20, 25, 30], count))
    alarms = [verdicts(simulated(random, series, [0.1] * models), series, measure).any() for _ in range(300)]
    assert np.mean(alarms) <= 0.05


@pytest.mark.parametrize(("count", "scatter"), [(8, 0.4), (80, 0.15)])
def test_a_much_worse_model_is_mostly_found(count, scatter):
    random, series = np.random.default_rng(0), np.repeat(range(count), 12)
    found = [verdicts(simulated(random, series, [0.1, 0.1, scatter]), series)[-1] for _ in range(100)]
    assert np.mean(found) > 0.7


def test_with_series_of_one_size_it_is_scipys_paired_t_test():
    """For a mean, the jackknife's standard error is the usual one."""
    random, series, outcomes = np.random.default_rng(0), np.repeat(range(10), 20), []
    for _ in range(60):
        unsafe = random.random((3, 200)) < [[0.1], [0.2], [0.25]]
        unsafe = unsafe[unsafe.mean(axis=1).argsort()]
        shares = unsafe.reshape(3, 10, 20).mean(axis=2)
        expected = [stats.ttest_rel(shares[0], other).pvalue <= 0.025 / 3 for other in shares[1:]]
        sums = SeriesSums.of(np.ones(200), np.where(unsafe, 0.5, 1)[:, None], series, "unsafe")
        assert worse_than_first(gaps_to_first(sums, len(sums.count))).tolist() == [False, *expected]
        outcomes += expected
    assert 0.2 < np.mean(outcomes) < 0.8


@pytest.mark.parametrize("measure", MEASURES)
def test_the_resampled_measure_is_the_leaderboards(measure, beams):
    board = compare(beams, {"good": GOOD, "flat": FLAT}, splits="series", rank_by=measure).leaderboard
    assert board.gap[1] == pytest.approx(board[measure][1] - board[measure][0])


def test_the_sentence_names_those_that_are_level_with_the_leader(shearzoo):
    texts = {"good": "0.4*(fc*rho_l/a_d)**0.33", "close": "0.4*(fc*rho_l/a_d)**0.34", "wild": "0.001*d"}
    result = compare("slender_beams_393", {name: zoo.Formula.parse(text) for name, text in texts.items()})
    worse = result.ranking.set_index("model").worse_than_leader
    assert worse.to_dict() == {"good": False, "close": False, "wild": True}
    assert re.search("cannot be told from (good|close), but is really better than the other one", differences(result))
    printed = shearzoo("compare", "--models", "deep_jsce,deep_zsutty1971,power_law", "--no-track")[1]
    assert re.search("deep_jsce cannot be told from power_law.*so few series", " ".join(printed.split()))


def test_a_leader_that_was_developed_on_the_tests_does_not_win_unremarked():
    result = compare("slender_beams_393", ["anchored", zoo.Formula.parse("0.001*d")], splits="series")
    assert "is really better than user_formula, although its score is optimistic" in differences(result)


def test_a_rescaled_copy_is_not_worse(beams):
    twice = zoo.Formula.parse("0.3*sqrt(fc*rho_l/a_d)")
    assert not compare(beams, {"good": GOOD, "twice": twice}).leaderboard.worse_than_leader.any()


@pytest.mark.parametrize("sizes", [[40] * 5, [186, 2, 2, 2, 2, 2, 2, 2]], ids=["five", "one holds nearly all"])
def test_too_few_series_are_said_to_be(sizes, beams):
    frame = beams.frame.head(200).assign(series=np.repeat([f"series {each}" for each in range(len(sizes))], sizes))
    result = compare(frame, {"good": GOOD, "flat": FLAT}, splits="series")
    assert result.leaderboard.worse_than_leader.isna().all()
    assert "too few" in differences(result)


def test_without_series_no_model_is_called_better(beams):
    result = compare(beams.frame.drop(columns="series"), {"good": GOOD, "flat": FLAT})
    assert "good" not in differences(result)


def test_seen_and_invalid_models_are_not_judged(beams):
    negative = zoo.Formula.parse("0.6*sqrt(fc*rho_l/a_d) - 2.5")
    models = {"good": GOOD, "flat": FLAT, "negative": negative, "seen": "deep_gandomi2013"}
    compare(beams, models, splits="series", out="out")
    judged = pd.read_csv("out/leaderboard.csv").set_index("model").worse_than_leader.dropna()
    assert judged.to_dict() == {"good": False, "flat": True}


def test_ranking_by_demerit_prefers_the_safe_side(beams, shearzoo):
    """Two formulas of one COV, the first 15 % too high and the second 25 % too low."""
    formulas = {"high": "1.15*", "low": "0.75*"}
    mean = (beams.y / np.sqrt(beams.X.fc * beams.X.rho_l / beams.X.a_d)).mean()
    models = {name: zoo.Formula.parse(f"{text}{mean}*sqrt(fc*rho_l/a_d)") for name, text in formulas.items()}
    assert compare(beams, models).leaderboard.model[0] == "high"
    assert compare(beams, models, rank_by="demerit").leaderboard.model[0] == "low"
    assert "demerit" in shearzoo("compare", "--models", "deep_jsce", "--rank-by", "demerit", "--no-track")[1]
