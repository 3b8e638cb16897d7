"""The searches and their compiled parts. They share a file so that one process compiles them."""

import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from numba import njit
from scipy.optimize import curve_fit
from sklearn.linear_model import LinearRegression
from sklearn.utils.estimator_checks import parametrize_with_checks

import zoo
from zoo.expressions.evaluate import evaluate
from zoo.symbolic.compiled import annealing, karva
from zoo.symbolic.compiled.arena import Rules
from zoo.symbolic.compiled.jit import announcing_compilation
from zoo.symbolic.program import (
    ADD,
    CONST,
    COS,
    DIV,
    EXP,
    FUNCTIONS,
    INV,
    LOG,
    MUL,
    SIN,
    SQRT,
    SQUARE,
    SUB,
    VAR,
    Program,
    size,
)
from zoo.symbolic.task import Task

SEARCHES = ["gsa", "gep", "mggp"]
X = np.random.RandomState(0).uniform(1, 3, (80, 2))
FIRST, SECOND = (VAR, 0), (VAR, 1)


def program(*nodes):
    ops, values = zip(*(node if isinstance(node, tuple) else (node, 0) for node in nodes), strict=True)
    return Program(np.array(ops), np.array(values, float), np.zeros(9))


def task(y, polish=0.0, intervals=True):
    return Task(Rules(30, True, polish, 0.0, intervals, False), list(FUNCTIONS.values()), X, y, np.ones(len(y)))


@parametrize_with_checks([zoo.create(name, max_evaluations=3000, n_runs=1) for name in SEARCHES])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


def test_gene_weights_are_those_of_least_squares():
    y = np.random.RandomState(1).normal(size=80)
    genes = program(FIRST, SIN, SECOND, EXP, MUL, FIRST, LOG, SECOND, COS, SUB, FIRST, SQRT, SECOND, SQUARE, INV, ADD)
    a, b = X.T
    design = np.column_stack([np.sin(a) * np.exp(b), np.log(a) - np.cos(b), np.sqrt(a) + 1 / b**2])
    expected = LinearRegression().fit(design, y)
    [(fitted, error)] = task(y).refitted([genes])
    np.testing.assert_allclose(fitted.weights[:4], [expected.intercept_, *expected.coef_])
    assert error == pytest.approx(np.sqrt(np.mean((expected.predict(design) - y) ** 2)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("op", "function"),
    [
        (SQRT, np.sqrt),
        (SQUARE, np.square),
        (INV, np.reciprocal),
        (EXP, np.exp),
        (LOG, np.log),
        (SIN, np.sin),
        (COS, np.cos),
    ],
)
def test_polished_constants_match_scipy(op, function):
    def shape(X, bias, weight, c):
        return bias + weight * function(X[:, 0] / (c + X[:, 1])) * X[:, 1]

    y = shape(X, 1, 2, 1.5) + 0.003 * np.random.RandomState(1).normal(size=80)
    [(fitted, _)] = task(y, polish=1).refitted([program(FIRST, (CONST, 1), SECOND, ADD, DIV, op, SECOND, MUL)])
    np.testing.assert_allclose(
        [*fitted.weights[:2], fitted.values[1]], curve_fit(shape, X, y, [1, 2, 1.5])[0], rtol=1e-3
    )


def test_a_pole_between_the_rows_is_rejected():
    pole = program(FIRST, (CONST, 2), SUB, INV)
    assert task(X[:, 0]).refitted([pole]) == [None]
    assert task(X[:, 0], intervals=False).refitted([pole]) != [None]
    assert task(X[:, 0], intervals=False).refitted([program(FIRST, (CONST, 2), SUB, SQRT)]) == [None]


def decoded(arena, length):
    return Program(arena.ops[:length], arena.values[:length], arena.weights).genes(["a", "b"])


def test_karva_is_read_breadth_first_and_ignores_its_tail():
    settings = karva.KarvaSettings(1, 1, 3, 2, 10.0, 0, *[0.0] * 15, 3)
    a, b = karva.FIRST_INPUT, karva.FIRST_INPUT + 1
    gene = np.array([DIV, SUB, CONST, a, b, a, a, 1, 0, 0, 0, 5, 7], float)
    arena = task(X[:, 0]).arena(slice(None), 0)
    assert decoded(arena, karva.decode(arena, settings, gene, np.zeros(26))) == ["((a-b)/7)"]


def test_a_register_program_skips_dead_code():
    settings = annealing.AnnealingSettings(2, 3, 3, 1, 1, 1.0, 1.0, True, *[0.0] * 8)
    # Sources 0 and 1 are the registers, 2 and 3 the inputs, and 4 a constant: r1 = r1 + 5; r0 = r0/r1; r1 = r0*r0.
    genome = np.array([3, ADD, 1, 1, 4, 0, 5, DIV, 0, 0, 1, 0, 0, MUL, 1, 0, 0, 0, 0], float)
    arena = task(X[:, 0]).arena(slice(None), 0)
    assert decoded(arena, annealing.decode(arena, settings, genome, np.zeros(8, np.int64))) == ["(a/(b+5))"]


def test_size_counts_nodes():
    assert [size(text) for text in ("x", "-2*x", "sqrt(x + 1)", "x**2/y")] == [1, 3, 4, 5]


@pytest.mark.causes("RangeWarning")
@pytest.mark.parametrize("name", SEARCHES)
def test_a_known_formula_is_recovered(name):
    model = zoo.create(name, random_state=0).fit(X, 3 + X[:, 0] / (X[:, 1] + 0.7))
    assert model.stop_reason_ == "exact"
    assert model.predict([[10, 9.3]]) == pytest.approx(4)


@pytest.mark.parametrize("name", SEARCHES)
@pytest.mark.parametrize("preset", ["default", "paper"])
def test_result_is_the_same_for_any_threads(name, preset, beams):
    settings = {"preset": preset, "max_evaluations": 30_000, "n_runs": 3, "random_state": 1}
    one, two = (zoo.create(name, n_jobs=jobs, **settings).fit(beams.X, beams.y, beams.groups) for jobs in (1, 2))
    assert str(one.formula_) == str(two.formula_)
    assert one.history_["candidates"][-1] == 30_000
    assert (np.diff(one.history_["error"]) <= 0).all()
    assert set(one.input_frequencies_) == set(beams.X)
    assert one.score(beams.X, beams.y) > 0.3


@pytest.mark.parametrize("name", SEARCHES)
def test_the_table_tells_each_equations_true_size_and_error(name, beams):
    table = zoo.create(name, max_evaluations=60_000, max_size=20, random_state=0).fit(beams.X, beams.y).equations_
    assert table.chosen.sum() == 1
    assert table["size"].max() <= 20
    for row in table.itertuples():
        errors = evaluate(row.equation, dict(beams.X.items())) / beams.y - 1
        assert row.error == pytest.approx(np.sqrt(np.mean(errors**2)))


def test_time_limit_and_interrupt_end_an_endless_search(beams):
    model = zoo.create("mggp", max_evaluations=10**12, time_limit=0.1, n_jobs=2).fit(beams.X, beams.y)
    assert model.stop_reason_ == "time_limit"
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        model.set_params(time_limit=60).fit(beams.X, beams.y)
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize(
    "setting", [{"functions": ["tan"]}, {"head": 0}, {"max_size": 900}, {"rates": {"mutaton": 0.1}}]
)
def test_bad_settings_are_refused(setting):
    with pytest.raises(zoo.InputError):
        zoo.create("gep", **setting).fit(X, X[:, 0])


def test_only_a_compilation_is_announced(capsys):
    add_one, add_two = njit(lambda x: x + 1), njit(lambda x: x + 2)
    with announcing_compilation("gep"):
        assert add_one(add_two(0)) == 3
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("Compiling the gep search")) == ("", 1)
    with announcing_compilation("gep"):
        add_one(1)
    assert capsys.readouterr().err == ""


def test_numba_without_a_place_for_its_cache():
    code = """import numba.core.caching as caching
caching.CacheImpl._locator_classes = []  # as when no folder can be written to
from zoo.symbolic.compiled.jit import entry_point
print(entry_point(lambda x: x + 1)(2))"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout.strip(), "NUMBA_CACHE_DIR" in done.stderr) == ("3", True)
