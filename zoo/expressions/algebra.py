"""Convert expressions to and from SymPy. Import this module only when algebra is needed: SymPy loads slowly."""

import ast
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from zoo.expressions.syntax import parse

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Lt: sympy.Lt,
    ast.LtE: sympy.Le,
    ast.Gt: sympy.Gt,
    ast.GtE: sympy.Ge,
    ast.And: sympy.And,
    ast.Or: sympy.Or,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": sympy.sqrt,
    "exp": sympy.exp,
    "log": sympy.log,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tan": sympy.tan,
    "atan": sympy.atan,
    "tanh": sympy.tanh,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
}


def to_sympy(text: str, known: Mapping[str, Any] | None = None, compare: bool = True) -> Any:
    """Return an expression as SymPy, with the names in ``known`` replaced by their values.

    Without ``compare``, min and max are functions that SymPy knows nothing of, and so spends no time on.
    """
    opaque = {} if compare else {name: sympy.Function(name) for name in ("min", "max")}
    return _build(parse(text), {**(known or {}), **opaque})


def _build(node: ast.expr, known: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(value=value):
            return sympy.Integer(value) if isinstance(value, int) else sympy.Float(value)
        case ast.Name(id=name):
            return sympy.pi if name == "pi" else known.get(name, sympy.Symbol(name))
        case ast.UnaryOp():
            return _build(node.operand, known) * (-1 if isinstance(node.op, ast.USub) else 1)
        case ast.BinOp(op=ast.Pow()):
            base, exponent = _build(node.left, known), _build(node.right, known)
            # Exact powers of numbers, such as 9**9**9, would take for ever.
            return sympy.Float(base) ** exponent if base.is_Number and exponent.is_Number else base**exponent
        case ast.BinOp():
            return _OPERATORS[type(node.op)](_build(node.left, known), _build(node.right, known))
        case ast.Compare():
            return _OPERATORS[type(node.ops[0])](_build(node.left, known), _build(node.comparators[0], known))
        case ast.BoolOp():
            return reduce(_OPERATORS[type(node.op)], (_build(part, known) for part in node.values))
        case ast.Call(func=ast.Name(id=name)):
            args = [_build(arg, known) for arg in node.args]
            if name == "where":
                condition, then, otherwise = args
                return sympy.Piecewise((then, condition), (otherwise, True))
            function = known.get(name, _FUNCTIONS[name])
            return function(*args)
    raise TypeError(f"Not a parsed expression: {type(node).__name__}")


class _Printer(StrPrinter):
    def _print_Float(self, expr: Any) -> str:
        return repr(float(expr))

    def _print_Exp1(self, expr: Any) -> str:
        return "exp(1)"

    def _print_Abs(self, expr: Any) -> str:
        return f"abs({self._print(expr.args[0])})"


def from_sympy(expression: Any) -> str:
    """Write a smooth SymPy expression as text, with its numbers at full double precision."""
    return str(_Printer().doprint(expression))
