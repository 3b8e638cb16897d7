"""A formula as a Python function that needs only NumPy."""

from zoo.expressions.render import NumPy
from zoo.expressions.syntax import free_symbol
from zoo.formulas.card import DISCLAIMER, comment_lines, step_remark
from zoo.formulas.equation import Equation
from zoo.utils.text import one_line


def to_python(formula: Equation) -> str:
    """Return the source of a module with one function, named after the formula. It checks no range."""
    formula = formula.converted()
    assumed = formula.assumptions
    required = [symbol for symbol in formula.symbols if symbol not in assumed]
    opening = [f"Returns {formula.glossary.label(formula.output)}. Inputs and their range are not checked."]
    body = comment_lines(formula, opening, "#")
    body += [f"{symbol} = np.asarray({symbol}, dtype=np.float64)" for symbol in required]
    body += [
        f"{name} = np.asarray({text} if {name} is None else {name}, dtype=np.float64)" for name, text in assumed.items()
    ]
    body += [f"{name} = {float(value)!r}" for name, value in formula.coefficients.items()]
    body.append('with np.errstate(all="ignore"):')
    for step in formula.steps:
        remark = one_line(step_remark(step, formula.glossary))
        body.append(f"    {step.name} = {NumPy()(step.text)}" + (f"  # {remark}" if remark else ""))
    result = formula.output
    if formula.positive:
        result = f"np.where(np.isfinite({result}) & ({result} > 0), {result}, np.nan)"
    body.append(f"return {result}")
    arguments = [*required, *(f"{name}=None" for name in assumed)]
    if arguments:
        arguments.insert(0, "*")
    signature = f"def {free_symbol(formula.name, ())}({', '.join(arguments)}):"
    head = [f'"""Exported by shearzoo. {DISCLAIMER}"""', "", "import numpy as np", "", "", signature]
    return "\n".join([*head, *(f"    {line}" for line in body)]) + "\n"
