"""Break an expression into lines that fit a page, naming the parts that are too wide to stay where they are."""

import ast
from collections.abc import Callable
from dataclasses import dataclass, field

from zoo.expressions.syntax import number, parse

# Rough widths, in points, of 10-point mathematics.
_DIGIT = 5.0
_SIGN = 12.5
_DOT = 7.5
_BRACKETS = 16.0
_ROOT = 11.0
# The size of an exponent, as a share of the normal size.
_SCRIPT = 0.8

# A name, with the lines of its right side.
Definition = tuple[str, list[str]]


@dataclass
class Breaker:
    """``lines`` turns one step into several, each a name with the lines of its right side, in the language.

    Attributes
    ----------
    limit : the width of a line.
    width_of : that of a variable.
    fresh : gives a new name for a part.
    """

    limit: float
    width_of: Callable[[str], float]
    fresh: Callable[[], str]
    # A long product holds each of its beginnings, so without this it would be measured again and again.
    _widths: dict[ast.expr, float] = field(default_factory=dict)

    def lines(self, name: str, text: str) -> list[Definition]:
        return self._definitions(name, parse(text))

    def width(self, node: ast.expr) -> float:
        if node not in self._widths:
            self._widths[node] = self._measured(node)
        return self._widths[node]

    def _measured(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as value):
                return _DIGIT * len(number(value)) + (25 if "e" in number(value) else 0)
            case ast.Name(id=name):
                return self.width_of(name)
            case ast.BinOp(op=ast.Div()):
                return max(self.width(node.left), self.width(node.right)) + 3
            case ast.BinOp(op=ast.Pow()):
                return self._operand(node.left, ast.Pow) + _SCRIPT * self.width(node.right)
            case ast.BinOp(op=ast.Mult()):
                return self._operand(node.left, ast.Mult) + _DOT + self._operand(node.right, ast.Mult)
            case ast.BinOp():
                return self.width(node.left) + _SIGN + self._operand(node.right, ast.Mult)
            case ast.Call(func=ast.Name(id="sqrt")):
                return _ROOT + self.width(node.args[0])
            case ast.Call(func=ast.Name(id="where")):
                condition, *values = map(self.width, node.args)
                return 35 + max(values) + max(condition, 35)
            case ast.Call(func=ast.Name(id=name)):
                return 6.5 * len(name) + _BRACKETS + sum(self.width(each) + 8 for each in node.args)
        return sum(self.width(each) + 2 * _SIGN for each in _children(node))

    def _operand(self, node: ast.expr, within: type) -> float:
        """Return the width of a factor or of a power's base, with any brackets that it needs there."""
        loose = (ast.Add, ast.Sub) if within is ast.Mult else (ast.operator,)
        if isinstance(node, ast.BinOp) and isinstance(node.op, loose):
            return self.width(node) + _BRACKETS
        return self.width(node)

    def _definitions(self, name: str, node: ast.expr) -> list[Definition]:
        """Return the definitions of the parts that had to be named, and then that of ``name``."""
        terms = _terms(node) if self.width(node) > self.limit else [("", node)]
        definitions = []
        rows: list[list[str]] = []
        used = 0.0
        for sign, term in terms:
            room = self.limit - (_SIGN + _BRACKETS) if sign else self.limit
            fitted, named_parts = self._fitted(term, room)
            definitions += named_parts
            width = self._operand(fitted, ast.Mult) + _SIGN
            if not rows or used + width > self.limit:
                rows.append([])
                used = 0
            rows[-1].append(f"{sign} ({ast.unparse(fitted)})")
            used += width
        return [*definitions, (name, [" ".join(row) for row in rows])]

    def _fitted(self, node: ast.expr, limit: float) -> tuple[ast.expr, list[Definition]]:
        """Return a copy that fits, with names in place of its widest parts, and the definitions of those."""
        node = ast.parse(ast.unparse(node), mode="eval").body
        definitions = []
        while self.width(node) > limit:
            parts = [part for part in _values_in(node) if not isinstance(part, ast.Name)]
            if not parts:
                break
            # The widest part that needs no breaking itself, unless that would leave the line almost as it is.
            fitting = [part for part in parts if limit / 4 < self.width(part) <= self.limit]
            sums = [part for part in parts if len(_terms(part)) > 2 and self.width(part) > self.limit]
            widest = max(sums or fitting or parts, key=self.width)
            name = self.fresh()
            definitions += self._definitions(name, widest)
            node = _Replace(widest, ast.Name(name)).visit(node)
            self._widths.clear()
        return node, definitions


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.expr, new: ast.expr) -> None:
        self.old = old
        self.new = new

    def visit(self, node: ast.AST) -> ast.expr:
        return self.new if node is self.old else self.generic_visit(node)  # type: ignore[return-value]


def _children(node: ast.expr) -> list[ast.expr]:
    if isinstance(node, ast.Call):
        return node.args
    return [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]


def _values_in(node: ast.expr) -> list[ast.expr]:
    """Return the parts that are numbers, and so can be named: all but the whole, and conditions."""
    inner = []
    for child in _children(node):
        inner += [child, *_values_in(child)]
    return [part for part in inner if not isinstance(part, ast.Compare | ast.BoolOp)]


def _terms(node: ast.expr) -> list[tuple[str, ast.expr]]:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        sign = "+" if isinstance(node.op, ast.Add) else "-"
        return [*_terms(node.left), (sign, node.right)]
    return [("", node)]
