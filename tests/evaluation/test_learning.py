from typing import ClassVar

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.stats import variation
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict

import zoo
from zoo.reporting.wording import learning


def curve(data, models, **settings):
    return zoo.compare(data, models, track=False, learning_curve=True, **settings)


class Spy(RegressorMixin, BaseEstimator):
    """Notes the rows that each fit got, and the other rows that it then predicted."""

    fits: ClassVar[list] = []

    def fit(self, X, y):
        self.rows_, self.mean_ = set(X.index), y.mean()
        return self

    def predict(self, X):
        if set(X.index) != self.rows_:
            Spy.fits.append((self.rows_, set(X.index)))
        return np.full(len(X), self.mean_)


def test_it_trains_on_whole_series_and_never_on_a_held_out_one(beams):
    Spy.fits.clear()
    table = curve(beams, [Spy()], splits="series").learning_curve
    sizes = set()
    for trained, predicted in Spy.fits:
        series = beams.groups[list(trained)].unique()
        assert len(trained) == beams.groups.isin(series).sum()
        assert not beams.groups[list(predicted)].isin(series).any()
        sizes.add(len(series))
    assert sorted(sizes) == table.series.tolist() == [2, 4, 5, 7]


def test_its_last_point_is_scikit_learns_cross_validation(beams):
    inputs = ["fc", "rho_l"]
    table = curve(beams, [LinearRegression()], splits="series", features=inputs).learning_curve
    predicted = cross_val_predict(
        LinearRegression(), beams.X[inputs], beams.y, groups=beams.groups, cv=LeaveOneGroupOut()
    )
    assert table["cov"].iloc[-1] == pytest.approx(variation(beams.y / predicted, ddof=1))
    assert table.tests.iloc[-1] == 214 * 7 / 8


def test_the_sentence_tells_a_falling_curve_from_a_flat_one(beams):
    models = {"many": "power_law", "one": "deep_jsce:scale"}
    sentences = dict(each.split(": ", 1) for each in learning(curve(beams, models, splits="series")))
    assert sentences["many †"].endswith("more series would probably help.")
    assert sentences["one"].endswith("not clear that more series would help.")


def test_without_series_it_counts_tests(beams):
    result = curve(beams.frame.drop(columns="series"), ["power_law"])
    assert result.learning_curve.series.isna().all()
    assert zoo.plots.learning_curve(result, Figure().subplots()).get_xlabel() == "training tests"


def test_with_a_test_set_every_point_is_scored_on_it(beams):
    Spy.fits.clear()
    held = beams.groups == "Clark 1951"
    table = curve(beams.frame[~held], [Spy()], test=beams.frame[held]).learning_curve
    assert {frozenset(predicted) for _, predicted in Spy.fits} == {frozenset(beams.frame.index[held])}
    assert table.series.tolist() == [2, 4, 5, 7]


def test_the_plot_trains_the_models_if_the_comparison_did_not(beams):
    result = zoo.compare(beams, ["power_law", "deep_jsce"], splits="series", track=False)
    assert result.learning_curve is None
    trained, formula = zoo.plots.learning_curve(result, Figure().subplots()).lines
    assert list(trained.get_xdata()) == [2, 4, 5, 7]
    assert formula.get_label() == "deep_jsce (not trained)"


def test_an_assumption_is_stated_with_the_curve(beams):
    table = curve(beams, ["deep_jsce:scale"], splits="series", assume={"h": "1.1*d"}).learning_curve
    assert set(table.assumed) == {"h = 1.1*d"}


def test_formulas_alone_have_none(shearzoo):
    status, printed, _ = shearzoo("compare", "--models", "deep_jsce", "--learning-curve", "--no-track")
    assert status == 0
    assert "There is no learning curve" in printed
