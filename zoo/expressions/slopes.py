"""A calculation as a function of its coefficients, with exact slopes by the chain rule (reverse mode).

One pass back through the steps gives the slopes for all coefficients, where finite differences need a pass for each.
"""

import ast
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from zoo.expressions.evaluate import Values, operation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import parse

# For each argument of a function: its slope, from the result and the arguments. A comparison has none.
# At a corner both sides count, so that a coefficient which starts there can leave it.
_SLOPES: dict[Callable[..., Any], tuple[Callable[..., Any], ...]] = {
    operator.pos: (lambda *_: 1.0,),
    operator.neg: (lambda *_: -1.0,),
    operator.add: (lambda *_: 1.0, lambda *_: 1.0),
    operator.sub: (lambda *_: 1.0, lambda *_: -1.0),
    operator.mul: (lambda _, _a, b: b, lambda _, a, _b: a),
    np.divide: (lambda _, _a, b: np.divide(1, b), lambda result, _a, b: -result / b),
    np.power: (lambda result, a, b: b * result / a, lambda result, a, _b: result * np.log(a)),
    np.square: (lambda _, a: 2 * a,),
    np.sqrt: (lambda result, _: 0.5 / result,),
    np.exp: (lambda result, _: result,),
    np.log: (lambda _, a: 1 / a,),
    np.sin: (lambda _, a: np.cos(a),),
    np.cos: (lambda _, a: -np.sin(a),),
    np.tan: (lambda result, _: 1 + result**2,),
    np.arctan: (lambda _, a: 1 / (1 + a**2),),
    np.tanh: (lambda result, _: 1 - result**2,),
    np.abs: (lambda _, a: np.where(a < 0, -1.0, 1.0),),
    np.minimum: (lambda _, a, b: a <= b, lambda _, a, b: b <= a),
    np.maximum: (lambda _, a, b: a >= b, lambda _, a, b: b >= a),
    np.where: (lambda *_: 0.0, lambda _, test, *_both: test, lambda _, test, *_both: np.logical_not(test)),
}


class Trace:
    """The operations of some steps on fixed inputs. What no coefficient affects is calculated only once."""

    def __init__(self, steps: Sequence[Step], inputs: Values, coefficients: Sequence[str]) -> None:
        self._count = len(coefficients)
        # Every value has a place: the coefficients, the inputs, and then each number and each operation's result.
        self._values: list[Any] = [np.nan] * self._count + [*inputs.values(), np.pi]
        self._places = {name: place for place, name in enumerate([*coefficients, *inputs, "pi"])}
        self._varies = set(range(self._count))
        self._operations: list[tuple[int, Callable[..., Any], list[int]]] = []
        with np.errstate(all="ignore"):
            for step in steps:
                self._places[step.name] = self._add(parse(step.text))
        self._result = self._places[steps[-1].name]

    def value(self, coefficients: np.ndarray) -> Any:
        """Return the last step for these coefficients."""
        values = self._values
        if values[: self._count] != list(coefficients):
            values[: self._count] = coefficients
            with np.errstate(all="ignore"):
                for place, function, arguments in self._operations:
                    values[place] = function(*[values[each] for each in arguments])
        return values[self._result]

    def slopes(self, coefficients: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the last step's slopes times ``weights``, with a row for each coefficient. An undefined slope is 0."""
        self.value(coefficients)
        values, totals = self._values, {self._result: weights}
        with np.errstate(all="ignore"):
            for place, function, arguments in reversed(self._operations):
                if place not in totals or function not in _SLOPES:
                    continue
                total, given = totals.pop(place), [values[each] for each in arguments]
                for argument, slope in zip(arguments, _SLOPES[function], strict=True):
                    if argument in self._varies:
                        part = total * slope(values[place], *given)
                        if not math.isfinite(part @ part):
                            part[~np.isfinite(part)] = 0
                        totals[argument] = totals[argument] + part if argument in totals else part
        return np.array([totals.get(place, 0 * weights) for place in range(self._count)])

    def _add(self, node: ast.expr) -> int:
        """Record a node and all beneath it, and return the place of its value."""
        match node:
            case ast.Name(id=name):
                return self._places[name]
            case ast.Constant(value=int() | float() as number):
                self._values.append(np.float64(number))
            case _:
                function, operands = operation(node)
                arguments = [self._add(operand) for operand in operands]
                if self._varies.isdisjoint(arguments):
                    self._values.append(function(*[self._values[each] for each in arguments]))
                else:
                    self._varies.add(len(self._values))
                    self._operations.append((len(self._values), function, arguments))
                    self._values.append(None)
        return len(self._values) - 1
