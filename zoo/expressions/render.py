"""Write a parsed expression in another notation."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce

from zoo.expressions.evaluate import NUMPY_NAMES
from zoo.expressions.syntax import number, parse

# How tightly each kind of expression binds, from the loosest.
_SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(5)
_SIGNS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}
_EXCEL_NAMES = {"log": "LN", "where": "IF"}
_LATEX_NAMES = {"log": "ln", "atan": "arctan"}
_HTML_SIGNS = _SIGNS | {ast.Sub: "−", ast.Mult: " · ", ast.Div: " / "}
_HTML_SIGNS |= {ast.Lt: "&lt;", ast.LtE: "≤", ast.Gt: "&gt;", ast.GtE: "≥"}
_LATEX_SIGNS = _SIGNS | {ast.Mult: r" \cdot ", ast.LtE: r"\le", ast.GtE: r"\ge"}


@dataclass
class Notation:
    """The zoo's own notation, and the base of the others. ``names`` maps variables to what stands for them."""

    names: Mapping[str, str] = field(default_factory=dict)
    write_number: Callable[[float], str] = number

    def __call__(self, text: str) -> str:
        return self.write(parse(text))[0]

    def write(self, node: ast.expr) -> tuple[str, int]:
        """Return a node's text, and how tightly it binds."""
        match node:
            case ast.Constant(value=int() | float() as value):
                return self.constant(value)
            case ast.Name(id=name):
                return self.variable(name), _ATOM
            case ast.UnaryOp(op=ast.UAdd()):
                return self.write(node.operand)
            case ast.UnaryOp():
                return self.negative(node.operand), _SIGN
            case ast.BinOp(op=ast.Pow()):
                return self.power(node.left, node.right), _POWER
            case ast.BinOp():
                return self.binary(node)
            case ast.Compare():
                sign = self.sign(type(node.ops[0]))
                return f"{self.write(node.left)[0]} {sign} {self.write(node.comparators[0])[0]}", _PRODUCT
            case ast.BoolOp():
                word = "and" if isinstance(node.op, ast.And) else "or"
                return self.logic(word, [self.operand(part, _PRODUCT) for part in node.values]), _SUM
            case ast.Call(func=ast.Name(id=name)):
                return self.call(name, [self.write(arg)[0] for arg in node.args]), _ATOM
        raise TypeError(f"Not a parsed expression: {type(node).__name__}")

    def operand(self, node: ast.expr, least: int) -> str:
        text, binding = self.write(node)
        return text if binding >= least else self.bracket(text)

    def binary(self, node: ast.BinOp) -> tuple[str, int]:
        binding = _SUM if isinstance(node.op, ast.Add | ast.Sub) else _PRODUCT
        right = self.operand(node.right, _ATOM if isinstance(node.right, ast.UnaryOp) else binding + 1)
        sign = self.sign(type(node.op))
        if binding == _SUM:
            sign = f" {sign} "
        left = self.operand(node.left, binding)
        return f"{left}{sign}{right}", binding

    def constant(self, value: float) -> tuple[str, int]:
        return self.write_number(value), _ATOM

    def variable(self, name: str) -> str:
        return self.names.get(name, name)

    def sign(self, operator: type) -> str:
        return _SIGNS[operator]

    def bracket(self, text: str) -> str:
        return f"({text})"

    def negative(self, operand: ast.expr) -> str:
        return "-" + self.operand(operand, _POWER)

    def power(self, base: ast.expr, exponent: ast.expr) -> str:
        return f"{self.operand(base, _ATOM)}**{self.operand(exponent, _ATOM)}"

    def logic(self, word: str, parts: list[str]) -> str:
        return f" {word} ".join(parts)

    def call(self, name: str, args: list[str]) -> str:
        return f"{name}({', '.join(args)})"


def rounded(value: float, figures: int = 6) -> str:
    """Write a number for reading, so that it can stand anywhere in an expression."""
    return f"({value:.{figures}g})" if value < 0 else f"{value:.{figures}g}"


class NumPy(Notation):
    def variable(self, name: str) -> str:
        return "np.pi" if name == "pi" else super().variable(name)

    def logic(self, word: str, parts: list[str]) -> str:
        return self._fold(f"logical_{word}", parts)

    def call(self, name: str, args: list[str]) -> str:
        if name in ("min", "max"):
            return self._fold(NUMPY_NAMES[name], args)
        return super().call(f"np.{NUMPY_NAMES.get(name, name)}", args)

    def _fold(self, function: str, args: list[str]) -> str:
        return reduce(lambda left, right: f"np.{function}({left}, {right})", args)


class Excel(Notation):
    def variable(self, name: str) -> str:
        return "PI()" if name == "pi" else super().variable(name)

    def constant(self, value: float) -> tuple[str, int]:
        return number(value).upper(), _ATOM

    def negative(self, operand: ast.expr) -> str:
        return "-" + self.operand(operand, _ATOM)  # a spreadsheet reads -x^2 as (-x)^2

    def power(self, base: ast.expr, exponent: ast.expr) -> str:
        return f"{self.operand(base, _ATOM)}^{self.operand(exponent, _ATOM)}"

    def logic(self, word: str, parts: list[str]) -> str:
        return self.call(word, parts)

    def call(self, name: str, args: list[str]) -> str:
        function = _EXCEL_NAMES.get(name, name.upper())
        return f"{function}({','.join(args)})"


class Html(Notation):
    """For reading. A name holds only letters, digits and underscores, so it needs no escaping."""

    def sign(self, operator: type) -> str:
        return _HTML_SIGNS[operator]

    def constant(self, value: float) -> tuple[str, int]:
        digits, _, exponent = number(value).strip("()").partition("e")
        return (f"{digits}×10<sup>{int(exponent)}</sup>", _PRODUCT) if exponent else (digits, _ATOM)

    def negative(self, operand: ast.expr) -> str:
        return "−" + self.operand(operand, _POWER)

    def power(self, base: ast.expr, exponent: ast.expr) -> str:
        return f"{self.operand(base, _ATOM)}<sup>{self.write(exponent)[0]}</sup>"

    def call(self, name: str, args: list[str]) -> str:
        if name == "where":
            return "({1} if {0}, else {2})".format(*args)
        return super().call({"sqrt": "√", "log": "ln"}.get(name, name), args)


class Latex(Notation):
    def constant(self, value: float) -> tuple[str, int]:
        digits, _, exponent = number(value).strip("()").partition("e")
        if exponent:
            return rf"{digits} \times 10^{{{int(exponent)}}}", _PRODUCT
        return digits, _ATOM

    def variable(self, name: str) -> str:
        return r"\pi" if name == "pi" else super().variable(name)

    def sign(self, operator: type) -> str:
        return _LATEX_SIGNS[operator]

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)"

    def binary(self, node: ast.BinOp) -> tuple[str, int]:
        if isinstance(node.op, ast.Div):
            return rf"\frac{{{self.write(node.left)[0]}}}{{{self.write(node.right)[0]}}}", _POWER
        return super().binary(node)

    def power(self, base: ast.expr, exponent: ast.expr) -> str:
        return f"{{{self.operand(base, _ATOM)}}}^{{{self.write(exponent)[0]}}}"

    def logic(self, word: str, parts: list[str]) -> str:
        return rf" \text{{ {word} }} ".join(parts)

    def call(self, name: str, args: list[str]) -> str:
        if name == "where":
            condition, then, otherwise = args
            rows = rf"{then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}}"
            return rf"\begin{{cases}} {rows} \end{{cases}}"
        if name == "sqrt":
            return rf"\sqrt{{{args[0]}}}"
        if name == "abs":
            return rf"\left|{args[0]}\right|"
        return "\\" + _LATEX_NAMES.get(name, name) + self.bracket(r",\ ".join(args))
