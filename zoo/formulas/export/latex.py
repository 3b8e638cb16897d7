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
from zoo.quantities.glossary import Glossary
from zoo.utils.text import GREEK, latex_text, one_line

# In points: the width of that text, and how much of it the sign of equality and a unit take.
_TEXT = 345
_MARGIN = 60


def _symbol(name: str, glossary: Glossary) -> str:
    if name == "fc" and glossary.quantity(name):
        return "f'_c"
    parts = letter_and_index(name, glossary)
    if parts is None:
        return rf"\mathrm{{{latex_text(name)}}}"
    letter, index = parts
    if letter in GREEK:
        letter = f"\\{letter}"
    if not index:
        return letter
    return rf"{letter}_{{\mathrm{{{latex_text(index)}}}}}"


def _width(name: str) -> float:
    """Return a variable's rough width in points."""
    parts = letter_and_index(name)
    if parts is None:
        return 5.6 * len(name)
    letter, index = parts
    letter_width = 8 if letter in GREEK else 6 * len(letter) + 2
    return letter_width + 4.8 * len(index)


def _mathematics(text: str, glossary: Glossary) -> str:
    return Latex({name: _symbol(name, glossary) for name in names(text)})(text)


def latex_lines(formula: Equation, write_number: Callable[[float], str] = number) -> list[str]:
    """Return the lines of an aligned block, with the coefficients filled in."""
    filled = Notation({name: write_number(value) for name, value in formula.coefficients.items()}, write_number)
    left_side = max(20, *(_width(step.name) for step in formula.steps))
    limit = max(_TEXT - _MARGIN - left_side, 130)
    fresh = symbol_source(re.findall(r"\w+", str(formula)))
    breaker = Breaker(limit, _width, partial(fresh, "t"))
    glossary, lines = formula.glossary, []
    for step in formula.steps:
        for name, rows in breaker.lines(step.name, filled(step.text)):
            lines.append(f"{_symbol(name, glossary)} &= {_mathematics(rows[0], glossary)}")
            for row in rows[1:]:
                # A later row starts with its sign, and so is written as the rest of a sum that starts with 0.
                rest = _mathematics(f"0 {row}", glossary).removeprefix("0")
                lines.append(rf"&\quad {{}}{rest}")
        _, unit = meaning_and_unit(step, glossary)
        if unit:
            unit = unit.replace("°", "deg")
            lines[-1] += rf" \quad \text{{({latex_text(unit)})}}"
    return lines


def to_latex(formula: Equation) -> str:
    """Return the steps, with the coefficients filled in. It needs the amsmath package."""
    formula = formula.converted()
    glossary = formula.glossary
    remarks = [
        f"{formula.name}. {DISCLAIMER}",
        *(f"{label}: {text}" for label, text in facts(formula)),
        *(f"{glossary.label(column)}: {describe_input(column, {}, glossary)}" for column in formula.inputs),
    ]
    comments = "".join(f"% {one_line(remark)}\n" for remark in remarks)
    return comments + aligned_block(formula)


def aligned_block(formula: Equation) -> str:
    lines = latex_lines(formula)
    breaks = " \\displaybreak[0]" if len(lines) > 12 else ""
    return "\\begin{align*}\n  " + f"{breaks} \\\\\n  ".join(lines) + "\n\\end{align*}\n"
