"""A formula as a JavaScript function that needs no library."""

import ast
import json
from collections.abc import Iterable

from zoo.expressions.render import Notation
from zoo.expressions.syntax import free_symbol, names, number, symbol_source
from zoo.formulas.card import DISCLAIMER, comment_lines, step_remark
from zoo.formulas.equation import Equation
from zoo.utils.text import one_line

_RESERVED = frozenset(
    "Infinity Math NaN Number arguments await break case catch class const continue debugger default delete do else "
    "enum eval export extends false finally for function if implements import in instanceof interface let member new "
    "null package private protected public return static super switch this throw true try typeof undefined var void "
    "while with yield".split()
)


class JavaScript(Notation):
    """`Math.min` and `Math.max` pass NaN on, as NumPy's do."""

    def variable(self, name: str) -> str:
        return "Math.PI" if name == "pi" else super().variable(name)

    def power(self, base: ast.expr, exponent: ast.expr) -> str:
        return self.call("pow", [self.write(base)[0], self.write(exponent)[0]])  # -x**2 is a syntax error there

    def logic(self, word: str, parts: list[str]) -> str:
        return (" && " if word == "and" else " || ").join(parts)

    def call(self, name: str, args: list[str]) -> str:
        if name == "where":
            condition, then, otherwise = args
            return f"({condition} ? {then} : {otherwise})"
        return super().call(f"Math.{name}", args)


def _notation(variables: Iterable[str]) -> JavaScript:
    variables = list(variables)
    fresh = symbol_source([*variables, *_RESERVED])
    return JavaScript({name: fresh(name) if name in _RESERVED else name for name in variables})


def quoted(text: str) -> str:
    """Return text as a string literal."""
    return json.dumps(text).replace("<", r"\u003c")  # which could end a page's script


def _constants(formula: Equation, write: JavaScript, remarks: bool) -> list[str]:
    """Return the statements that read ``member`` and work through the steps."""
    assumed = formula.assumptions
    lines = []
    # An assumed input may follow from the others, and so comes after them.
    for symbol in sorted(formula.symbols, key=lambda symbol: formula.symbols[symbol] in assumed):
        column = formula.symbols[symbol]
        otherwise = write(assumed[column]) if column in assumed else "NaN"
        lines.append(f"const {write.variable(symbol)} = Number(member[{quoted(column)}] ?? {otherwise});")
    lines += [f"const {write.variable(name)} = {number(value)};" for name, value in formula.coefficients.items()]
    for step in formula.steps:
        remark = one_line(step_remark(step, formula.glossary)) if remarks else ""
        lines.append(f"const {write.variable(step.name)} = {write(step.text)};" + (f" // {remark}" if remark else ""))
    return lines


def _variables(formula: Equation) -> list[str]:
    return [*formula.symbols, *formula.coefficients, *(step.name for step in formula.steps)]


def steps_function(formula: Equation) -> str:
    """Return an arrow function from a member to the value of every input variable and step."""
    write = _notation(_variables(formula))
    shown = [name for name in _variables(formula) if name not in formula.coefficients]
    properties = []
    for name in shown:
        variable = write.variable(name)
        properties.append(name if name == variable else f"{name}: {variable}")
    statements = " ".join(_constants(formula, write, remarks=False))
    return f"(member) => {{ {statements} return {{ {', '.join(properties)} }}; }}"


def expression_function(text: str) -> str:
    """Return an arrow function from a member to the value of one expression."""
    write = JavaScript({name: f"member.{name}" for name in names(text)})
    return f"(member) => {write(text)}"


def to_javascript(formula: Equation) -> str:
    """Return a module with one function of a member, named after the formula. It checks no range."""
    formula = formula.converted()
    write = _notation(_variables(formula))
    returned = formula.glossary.label(formula.output)
    opening = [
        f"Exported by shearzoo. {DISCLAIMER}",
        f"Returns {returned}. Inputs and their range are not checked, and a missing one gives NaN.",
    ]
    head = comment_lines(formula, opening, "//", "member.")
    result = write.variable(formula.output)
    if formula.positive:
        result = f"Number.isFinite({result}) && {result} > 0 ? {result} : NaN"
    # A comparison with NaN is false, so a missing input could otherwise just pick a branch.
    missing = f"if ([{', '.join(map(write.variable, formula.symbols))}].some(Number.isNaN)) return NaN;"
    body = [*_constants(formula, write, remarks=True), missing, f"return {result};"]
    signature = f"export function {free_symbol(formula.name, _RESERVED)}(member) {{"
    return "\n".join([*head, signature, *(f"  {line}" for line in body), "}"]) + "\n"
