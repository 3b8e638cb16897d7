"""Evaluate expressions on NumPy arrays."""

import ast
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from zoo.expressions.syntax import parse

Values = Mapping[str, Any]
_Node = Callable[[Values], Any]

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
}
NUMPY_NAMES = {"atan": "arctan", "min": "minimum", "max": "maximum"}


def evaluate(text: str, values: Values) -> Any:
    """Return the value of an expression. What is undefined comes back as NaN or infinity, without a warning."""
    with np.errstate(all="ignore"):
        return _compiled(text)(values)


@lru_cache(maxsize=2048)
def _compiled(text: str) -> _Node:
    return _compile(parse(text))


def _compile(node: ast.expr) -> _Node:
    match node:
        case ast.Constant(value=int() | float() as value):
            constant = float(value)
            return lambda _: constant
        case ast.Name(id="pi"):
            return lambda _: np.pi
        case ast.Name(id=name):
            return operator.itemgetter(name)
    function, operands = operation(node)
    parts = [_compile(operand) for operand in operands]
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return lambda values: function(first(values))
    if len(parts) == 2:
        return lambda values: function(first(values), last(values))
    return lambda values: function(*(part(values) for part in parts))


def operation(node: ast.expr) -> tuple[Callable[..., Any], list[ast.expr]]:
    """Return the function that a node applies, and its arguments. A longer min, max, and or or is taken in twos."""
    match node:
        case ast.UnaryOp():
            return operator.neg if isinstance(node.op, ast.USub) else operator.pos, [node.operand]
        case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=2)):
            return np.square, [node.left]
        case ast.BinOp():
            return _OPERATORS[type(node.op)], [node.left, node.right]
        case ast.Compare():
            return _OPERATORS[type(node.ops[0])], [node.left, node.comparators[0]]
        case ast.BoolOp(values=[*others, last]):
            return _OPERATORS[type(node.op)], [ast.BoolOp(node.op, others) if others[1:] else others[0], last]
        case ast.Call(func=ast.Name(id="min" | "max" as name), args=[*others, last]) if others[1:]:
            return getattr(np, NUMPY_NAMES[name]), [ast.Call(node.func, others, []), last]
        case ast.Call(func=ast.Name(id=name)):
            return getattr(np, NUMPY_NAMES.get(name, name)), node.args
    raise TypeError(f"Not a parsed expression: {type(node).__name__}")
