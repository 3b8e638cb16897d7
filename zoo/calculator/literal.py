"""Values and expressions as the page holds them: JavaScript source, in which text stays text."""

import ast
import json
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from zoo.expressions.syntax import names, parse
from zoo.families.kinds import as_expression
from zoo.formulas.export.javascript import expression_function, quoted

# A text of at least this many characters is written only once, however many models say it.
_WORTH_SHARING = 30

_SIGNS = {"Add": "+", "Sub": "-", "Mult": "*", "Div": "/", "Pow": "^", "Lt": "<", "LtE": "≤", "Gt": ">", "GtE": "≥"}


@dataclass(frozen=True)
class Code:
    """Source that the exporter wrote."""

    text: str


def declarations(constants: Mapping[str, Any]) -> list[str]:
    """Return a ``const`` statement for each value, after one for the texts that they share."""
    counts = Counter(text for text in _texts(constants) if len(text) >= _WORTH_SHARING)
    shared = [text for text, count in counts.items() if count > 1]
    places = {text: place for place, text in enumerate(shared)}
    statements = [f"const {name} = {_literal(value, places)};" for name, value in constants.items()]
    return [f"const TEXTS = {_literal(shared, {})};", *statements]


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _texts(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts(item)


def _literal(value: Any, places: Mapping[str, int]) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Code):
        return value.text
    if isinstance(value, str):
        return f"TEXTS[{places[value]}]" if value in places else quoted(value)
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{quoted(key)}:{_literal(item, places)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(_literal(item, places) for item in value) + "]"
    # A number, a truth value or None. JSON's Infinity and NaN are JavaScript's too.
    return json.dumps(value).removesuffix(".0")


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
