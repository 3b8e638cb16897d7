"""Expressions as the page holds them: functions to evaluate, and trees to typeset."""

import ast
from collections.abc import Mapping
from typing import Any

from zoo.calculator.literal import Code
from zoo.expressions.syntax import names, parse
from zoo.families.kinds import as_expression
from zoo.formulas.export.javascript import expression_function

_SIGNS = {"Add": "+", "Sub": "-", "Mult": "*", "Div": "/", "Pow": "^", "Lt": "<", "LtE": "≤", "Gt": ">", "GtE": "≥"}


def function(text: str) -> dict[str, Any]:
    """Return the names that an expression reads, and the function of a member that gives its value."""
    return {"sources": names(text), "value": Code(expression_function(text))}


def condition(text: str) -> dict[str, Any]:
    """Return a condition, such as ``d >= 600``, as a `function` whose value is 1 where it holds."""
    return function(as_expression(text))


def tree(text: str, numbers: Mapping[str, float]) -> Any:
    """Return a number, a name, or a list of an operator and its operands. Names in ``numbers`` become those."""
    return _tree(parse(text), numbers)


def _tree(node: ast.expr, numbers: Mapping[str, float]) -> Any:
    match node:
        case ast.Constant():
            return node.value
        case ast.Name(id=name):
            return float(f"{numbers[name]:.6g}") if name in numbers else name
        case ast.UnaryOp(op=ast.UAdd()):
            return _tree(node.operand, numbers)
        case ast.UnaryOp():
            head, operands = "neg", [node.operand]
        case ast.BinOp():
            head, operands = _SIGNS[type(node.op).__name__], [node.left, node.right]
        case ast.Compare():
            head, operands = _SIGNS[type(node.ops[0]).__name__], [node.left, *node.comparators]
        case ast.BoolOp():
            head, operands = type(node.op).__name__.lower(), node.values
        case ast.Call(func=ast.Name(id=called)):
            head, operands = called, node.args
    return [head, *(_tree(operand, numbers) for operand in operands)]
