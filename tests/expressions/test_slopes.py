"""Slopes by the chain rule, against hand calculations and central differences."""

import numpy as np
import pytest

from zoo.expressions.evaluate import evaluate
from zoo.expressions.slopes import Trace
from zoo.expressions.syntax import FUNCTIONS
from zoo.formulas.record import parse_steps

X = np.array([0.3, 0.7, 1.9])


def slopes(text, x, a, b):
    return Trace(parse_steps(text), {"x": x}, ["a", "b"]).slopes(np.array([a, b], float), np.ones(len(x)))


@pytest.mark.parametrize(
    "text",
    [
        *(f"b*{name}(a*x)" for name, (least, _) in FUNCTIONS.items() if least == 1),
        *("(a*x)**b - x/a + (-b)/x + (+a*pi)**2", "abs(a - b*x)", "min(a, b*x, 1.5*x)", "max(a, b*x, 1)"),
        "where(x > a and x > 0 and b > 0, a*x, b/x)",
    ],
)
def test_every_operation_has_its_slope(text):
    def at(a, b):
        return evaluate(text, {"x": X, "a": a, "b": b})

    expected = np.array([at(0.6 + 1e-6, 1.3) - at(0.6 - 1e-6, 1.3), at(0.6, 1.3 + 1e-6) - at(0.6, 1.3 - 1e-6)]) / 2e-6
    np.testing.assert_allclose(slopes(text, X, 0.6, 1.3), expected, atol=1e-7)
    trace = Trace(parse_steps(text), {"x": X}, ["a", "b"])
    for a in (0.6, 0.9):
        np.testing.assert_array_equal(trace.value(np.array([a, 1.3])), at(a, 1.3))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("k = a*x; k*k + k", [[0, 18], [0, 0]]),  # a step that is used twice
        ("a + x**b", [[1, 1], [0, 8 * np.log(2)]]),  # no web steel
        ("a + where(x > 0, b/x, a)", [[2, 1], [0, 0.5]]),  # a branch that is not taken
        ("max(0, (a - 2)*x)", [[0, 2], [0, 0]]),  # a start at a corner
        ("x", [[0, 0], [0, 0]]),
    ],
)
def test_slopes_by_hand(text, expected):
    np.testing.assert_allclose(slopes(text, np.array([0.0, 2]), 2, 3), expected)
