import math

import numpy as np
import pytest

import zoo
from zoo.expressions.algebra import from_sympy, to_sympy
from zoo.expressions.evaluate import evaluate
from zoo.expressions.render import Excel, Latex, Notation
from zoo.expressions.syntax import FUNCTIONS, linear_sum

BY_HAND = {
    "-x**2": -9,
    "(-x)^2": 9,
    "2**-x": 0.125,
    "2**x**2": 512,
    "12/(x*2)": 2,
    "10 - (x - 1)": 8,
    "min(x, 5, 2) + max(x, 1)": 5,
    "where(x > 2 and (x < 1 or x >= 3), 1, 0)": 1,
    "atan(x/x)*4": math.pi,
}


@pytest.mark.parametrize(("text", "expected"), BY_HAND.items())
def test_value_survives_rewriting(text, expected):
    assert evaluate(text, {"x": 3.0}) == pytest.approx(expected)
    assert evaluate(Notation()(text), {"x": 3.0}) == pytest.approx(expected)
    assert float(to_sympy(text).subs("x", 3)) == pytest.approx(expected)


def test_other_notations():
    assert Excel({"x": "B1"})("-x**2 + log(x)") == "-(B1^2) + LN(B1)"
    assert Latex()("(a + 1)/b*sqrt(c)") == r"\frac{a + 1}{b} \cdot \sqrt{c}"


def test_sympy_keeps_every_digit():
    assert from_sympy(to_sympy("0.12345678901234568*x")) == "0.12345678901234568*x"


def test_a_long_sum_stays_within_the_nesting_limit():
    assert evaluate(linear_sum(1, [-1] * 400, ["x"] * 400), {"x": 2}) == -799


@pytest.mark.parametrize(
    "text",
    [
        "open('made', 'w')",
        "fc.real",
        "fc if fc else 1",
        "[fc]",
        "fc // 2",
        "fc > 2",
        "sqrt(fc, 2)",
        "sqrt(x=fc)",
        "True",
        "1j",
        "1e999",
        "(" * 500 + "fc" + ")" * 500,
        "-" * 1500 + "fc",
        "fc + " * 1000 + "1",
        "v/2",
        "",
    ],
)
def test_what_is_not_arithmetic_is_refused(text, tmp_path):
    with pytest.raises(zoo.InputError):
        zoo.Formula.parse(text)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("text", "hint"), [("0.6*fcc", "mean fc"), ("sqr(fc)", "mean sqrt"), ("ln(fc)", "mean log")])
def test_unknown_name_gets_a_suggestion(text, hint):
    with pytest.raises(zoo.InputError, match=hint):
        zoo.Formula.parse(text)


@pytest.mark.causes("InvalidResultWarning")
def test_a_tower_of_powers_is_just_invalid():
    model = zoo.FormulaRegressor("fc + 9**9**9**9")
    assert np.isnan(model.predict({"fc": 30})).all()


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"where"}))
def test_sympy_has_every_function_of_the_language(name):
    fewest_arguments, _ = FUNCTIONS[name]
    text = f"{name}({', '.join(['0.5', '2'][:fewest_arguments])})"
    assert float(to_sympy(text)) == pytest.approx(evaluate(text, {}))
