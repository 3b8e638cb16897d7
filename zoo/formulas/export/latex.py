"""A formula as a LaTeX `align*` block that fits the text of an A4 article."""

import re
from collections.abc import Callable
from functools import partial

from zoo.expressions.layout import Breaker
from zoo.expressions.render import Latex, Notation
from zoo.expressions.syntax import names, number, symbol_source
from zoo.formulas.card import DISCLAIMER, describe_input, facts, meaning_and_unit
from zoo.formulas.equation import Equation
from zoo.formulas.export.symbols import letter_and_index
from zoo.quantities.table import label_of
from zoo.utils.text import GREEK, latex_text, one_line

# Of the 345 points of that text, the sign of equality and a unit take this many.
_TEXT, _MARGIN = 345, 60


def _symbol(name: str) -> str:
    if (parts := letter_and_index(name)) is None:
        return rf"\mathrm{{{latex_text(name)}}}"
    letter, index = parts
    if name == "fc":
        return "f'_c"
    return (f"\\{letter}" if letter in GREEK else letter) + (rf"_{{\mathrm{{{latex_text(index)}}}}}" if index else "")


def _width(name: str) -> float:
    if (parts := letter_and_index(name)) is None:
        return 5.6 * len(name)
    return (8 if parts[0] in GREEK else 6 * len(parts[0]) + 2) + 4.8 * len(parts[1])


def latex_lines(formula: Equation, write_number: Callable[[float], str] = number) -> list[str]:
    """Return the lines of an aligned block, with the coefficients filled in."""
    filled = Notation({name: write_number(value) for name, value in formula.coefficients.items()}, write_number)
    limit = _TEXT - _MARGIN - max(20, *(_width(step.name) for step in formula.steps))
    fresh = symbol_source(re.findall(r"\w+", str(formula)))
    breaker, lines = Breaker(max(limit, 130), _width, partial(fresh, "t")), []
    for step in formula.steps:
        for name, rows in breaker.lines(step.name, filled(step.text)):
            for index, row in enumerate(rows):
                # A later row starts with its sign, and so is written as the rest of a sum.
                whole = f"0 {row}" if index else row
                text = Latex({each: _symbol(each) for each in names(whole)})(whole)
                lines.append(rf"&\quad {{}}{text[1:]}" if index else f"{_symbol(name)} &= {text}")
        if unit := meaning_and_unit(step)[1].replace("°", "deg"):
            lines[-1] += rf" \quad \text{{({latex_text(unit)})}}"
    return lines


def to_latex(formula: Equation) -> str:
    """Return the steps, with the coefficients filled in. It needs the amsmath package."""
    formula = formula.converted()
    remarks = [
        f"{formula.name}. {DISCLAIMER}",
        *(f"{label}: {text}" for label, text in facts(formula)),
        *(f"{label_of(column)}: {describe_input(column, {})}" for column in formula.inputs),
    ]
    comments = "".join(f"% {one_line(remark)}\n" for remark in remarks)
    lines = latex_lines(formula)
    breaks = " \\displaybreak[0]" if len(lines) > 12 else ""
    return comments + "\\begin{align*}\n  " + f"{breaks} \\\\\n  ".join(lines) + "\n\\end{align*}\n"
