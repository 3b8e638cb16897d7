"""The postfix programs that every search decodes to, and their text and size."""

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from zoo.expressions.evaluate import Values, evaluate
from zoo.expressions.syntax import FUNCTIONS as NAMED_FUNCTIONS
from zoo.expressions.syntax import linear_sum, names, number, parse

# Leaves, then the functions of two arguments, then those of one. A power's exponent is its node's own value.
VAR, CONST, ADD, SUB, MUL, MIN, MAX, DIV, SQRT, SQUARE, INV, EXP, LOG, SIN, COS, POW = range(16)

MAX_EXPONENT = 4.0

MAX_GENES = 8
# An error this small, against the target's size, is rounding: the formula is found.
EXACT = 1e-11

FUNCTIONS = {
    "+": ADD,
    "-": SUB,
    "*": MUL,
    "/": DIV,
    "min": MIN,
    "max": MAX,
    "pow": POW,
    "sqrt": SQRT,
    "square": SQUARE,
    "inv": INV,
    "exp": EXP,
    "log": LOG,
    "sin": SIN,
    "cos": COS,
}
_NAMES = {code: name for name, code in FUNCTIONS.items()}
_TEMPLATES = {SQUARE: "({}**2)", INV: "(1/{})"}


class Tree(NamedTuple):
    op: int
    value: float
    operands: tuple["Tree", ...]

    def postfix(self) -> list[tuple[int, float]]:
        return [*(node for operand in self.operands for node in operand.postfix()), (self.op, self.value)]


@dataclass(frozen=True)
class Program:
    """Genes in postfix order, one after another. Its value is ``weights[0] + Σ weights[i] gene_i``."""

    ops: np.ndarray
    values: np.ndarray
    weights: np.ndarray
    fitness: float = np.inf

    @classmethod
    def of(cls, trees: Sequence[Tree]) -> "Program":
        ops, values = zip(*(node for tree in trees for node in tree.postfix()), strict=True)
        weights = np.append(0.0, np.ones(len(trees)))
        return cls(np.array(ops), np.array(values, float), weights)

    def trees(self) -> list[Tree]:
        """Return each gene as a tree."""
        stack: list[Tree] = []
        for op, value in zip(self.ops.tolist(), self.values.tolist(), strict=True):
            if op <= CONST:
                stack.append(Tree(op, value, ()))
            elif op <= DIV:
                right, left = stack.pop(), stack.pop()
                stack.append(Tree(op, value, (left, right)))
            else:
                stack.append(Tree(op, value, (stack.pop(),)))
        return stack

    def terms(self, at_least: int) -> list[Tree]:
        """Return the genes, with the first split at its additions until there are enough or none is left."""
        terms = self.trees()
        while len(terms) < at_least and terms[0].op == ADD:
            terms = [*terms[0].operands, *terms[1:]]
        return terms

    def genes(self, symbols: Sequence[str]) -> list[str]:
        """Return each gene as text."""
        stack: list[str] = []
        for op, value in zip(self.ops, self.values, strict=True):
            if op <= CONST:
                stack.append(symbols[int(value)] if op == VAR else number(value))
            elif op == POW:
                stack.append(f"({stack.pop()}**{number(value)})")
            elif op <= DIV:
                right, left, name = stack.pop(), stack.pop(), _NAMES[op]
                stack.append(f"{name}({left}, {right})" if op in (MIN, MAX) else f"({left}{name}{right})")
            else:
                stack.append(_TEMPLATES.get(op, _NAMES[op] + "({})").format(stack.pop()))
        return stack

    def text(self, symbols: Sequence[str]) -> str:
        genes = self.genes(symbols)
        if self.weights[:2].tolist() == [0, 1] and len(genes) == 1:
            return genes[0]
        return linear_sum(self.weights[0], self.weights[1 : len(genes) + 1], genes).removeprefix("0 + ")


def size(text: str) -> int:
    """Count the nodes of an expression: each number, input, operator and function once."""
    count = 0
    for node in ast.walk(parse(text)):
        sign_of_number = isinstance(node, ast.UnaryOp) and isinstance(node.operand, ast.Constant)
        function_name = isinstance(node, ast.Name) and node.id in NAMED_FUNCTIONS
        if isinstance(node, ast.expr) and not sign_of_number and not function_name:
            count += 1
    return count


def simplified(text: str, values: Values) -> str:
    """Return the shortest form found that gives the same numbers on ``values``."""
    import sympy

    from zoo.expressions.algebra import from_sympy, to_sympy

    expected, expression = evaluate(text, values), to_sympy(text, compare=False)
    forms = [from_sympy(expression)]
    if size(text) <= 40:
        forms += [from_sympy(sympy.expand_mul(expression, deep=False))]

    def same(form: str) -> bool:
        tolerance = 1e-10 * np.abs(expected).max()
        return set(names(form)) <= set(values) and np.allclose(evaluate(form, values), expected, 0, tolerance)

    return min([*filter(same, forms), ast.unparse(parse(text))], key=size)


_NUMBER = r"\d[\d.]*(?:e[-+]?\d+)?"
_POWER = re.compile(
    rf"(?:(?<!\w)\((?:(?P<first>{_NUMBER}) \+ )?(?P<name>[^\W\d]\w*)(?: \+ (?P<shift>{_NUMBER}))?\)"
    r"|\b(?P<bare>[^\W\d]\w*))"
    rf"\*\*(?P<open>\()?(?P<power>-?{_NUMBER})(?(open)\))"
)


def with_steps(text: str, columns: Mapping[str, np.ndarray]) -> str:
    """Write as a step each power that only tells whether an amount is there, such as (n + 1e-26)**0.0033."""

    def rewritten(match: re.Match[str]) -> str:
        name, shift, power = match["name"] or match["bare"], match["shift"] or match["first"], float(match["power"])
        column = columns.get(name, np.ones(1))
        if column.min() != 0 or not column.any():
            return match[0]
        absent, least, most = float(shift or 0), column[column > 0].min(), column.max()
        is_jump = absent < 1e-4 * least if shift else 0 < power < 0.1
        if not is_jump or not (absent or power > 0):
            return match[0]
        is_flat = (most / least) ** abs(power) < 1.001
        present = number(least**power) if is_flat else f"{name}**{number(power)}"
        return f"where({name} > 0, {present}, {number(absent**power)})"

    return _POWER.sub(rewritten, text)
