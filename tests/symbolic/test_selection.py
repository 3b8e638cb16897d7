"""The choice among formulas that fit about equally well. Nothing here is compiled."""

import numpy as np
import pandas as pd
import pytest

from zoo.symbolic.compiled.arena import Rules
from zoo.symbolic.selection import allowing_for_series, nearest_consensus
from zoo.symbolic.task import Task


def task(X, y):
    return Task(Rules(30, True, 0.0, 0.0, True, True), [], X, y, np.ones(len(y)), relative=True)


def chosen(equations, scores, rows=200):
    X = np.random.RandomState(0).uniform(1, 4, (rows, 2))
    table = pd.DataFrame({"equation": equations, "score": scores})
    return equations[nearest_consensus(table, task(X, X[:, 0] / X[:, 1]), ["a", "b"], np.random.RandomState(0))]


def test_a_formula_that_runs_wild_only_beyond_the_tests_loses_to_a_slightly_worse_fit():
    wild = "a/b + max(a - 4, 0)**2"  # the same as a/b on every test
    assert chosen([wild, "a/b", "1.01*a/b", "0.99*a/b"], [0.14, 0.15, 0.16, 0.16]) == "a/b"


def test_a_formula_that_is_undefined_beyond_the_tests_loses():
    assert chosen(["a/b + 0*sqrt(5 - a)", "a/b"], [0.14, 0.15]) == "a/b"


def test_the_best_fit_stands_where_every_formula_is_undefined_beyond_the_tests():
    assert chosen(["sqrt(5 - b)", "sqrt(5 - a)"], [0.3, 0.1]) == "sqrt(5 - a)"


def test_many_tests_outvote_the_consensus_and_few_do_not():
    equations, scores = ["1.05*a/b", "a/b", "a/b + 0.001"], [0.14, 0.16, 0.17]
    assert (chosen(equations, scores, rows=100), chosen(equations, scores, rows=2000)) == ("a/b", "1.05*a/b")


def test_an_error_that_a_series_shares_counts_for_less():
    series = np.repeat([0, 1], 6)
    shared, scattered = np.repeat([0.1, -0.1], 6), np.tile([0.1, -0.1], 6)
    X = np.exp(np.column_stack([shared, scattered]))
    table = pd.DataFrame({"equation": ["a", "b", "1", "-a"], "score": 1.0})
    scores = allowing_for_series(table, task(X, np.ones(12)), ["a", "b"], series)["score"]
    # Six tests that share an error weigh 6/(1 + 0.5 × 6), a quarter of six, which halves the root mean square.
    assert scores.tolist() == pytest.approx([0.5, 1, 1, 1])
