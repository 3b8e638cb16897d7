"""A formula as data, with the ways to read one and to export it."""

import re
from collections.abc import Mapping
from typing import Any

from zoo.errors import InputError, suggest
from zoo.expressions.steps import Step
from zoo.formulas.equation import Equation
from zoo.formulas.export.javascript import to_javascript
from zoo.formulas.export.latex import to_latex
from zoo.formulas.export.python import to_python
from zoo.formulas.rounding import rounded
from zoo.quantities.table import INPUTS, TARGETS
from zoo.utils.files import PathLike

MAX_USER_LENGTH = 2000


class Formula(Equation):
    """A strength formula, declared once: prediction, refitting, explanation and export all read this record.

    `Equation` describes its fields.

    Examples
    --------
    >>> Formula.parse("v = k * sqrt(fc) / a_d", coefficients={"k": 0.6}).inputs
    ('fc', 'a_d')
    """

    @classmethod
    def parse(cls, text: str, coefficients: Mapping[str, float] | None = None, name: str = "user_formula") -> "Formula":
        """Read a user's formula in the zoo's quantities.

        Steps are separated by ``;`` or new lines. The last gives ``v`` in MPa, unless it starts with ``V =`` or
        ``v_norm =``.
        """
        if len(text) > MAX_USER_LENGTH:
            raise InputError(f"The formula has {len(text):,} characters; the limit is {MAX_USER_LENGTH:,}.")
        coefficients = {key: float(value) for key, value in (coefficients or {}).items()}
        steps = []
        for line in filter(str.strip, re.split(r"[;\n]", text)):
            named = re.fullmatch(r"\s*(\w+)\s*=(?!=)(.*)", line)
            steps.append(Step(named[1], named[2].strip()) if named else Step("v", line.strip()))
        if not steps:
            raise InputError("The formula is empty.")
        if steps[-1].name not in TARGETS:
            raise InputError(f"The last step must give v, V or v_norm, not {steps[-1].name}.")
        formula = cls(name, tuple(steps), "The user's own formula", "user", coefficients=coefficients, target=None)
        for unknown in formula.inputs:
            if unknown not in INPUTS:
                hint = suggest(unknown, [*INPUTS, *coefficients, *(step.name for step in steps[:-1])])
                raise InputError(f"Unknown name {unknown!r} in the formula.{hint} The inputs are {', '.join(INPUTS)}.")
        return formula

    def rounded(self, tolerance: float = 0.005) -> "Formula":
        """Return the formula for use by hand: the fewest digits that move no prediction in range by more than 0.5 %.

        Numbers of up to three digits, and the thresholds of ``where``, stay as they are.

        Examples
        --------
        >>> from dataclasses import replace
        >>> print(replace(Formula.parse("0.61374*fc**0.50021"), range={"fc": (20, 80)}).rounded())
        v = 0.614*fc**0.5
        """
        return rounded(self, tolerance)

    def to_sympy(self) -> Any:
        """Return the last step as one SymPy expression in the inputs."""
        from zoo.expressions.algebra import to_sympy

        known = {name: to_sympy(repr(float(value))) for name, value in self.coefficients.items()}
        for step in self.steps:
            known[step.name] = to_sympy(step.text, known)
        return known[self.output]

    def to_latex(self) -> str:
        """Return the steps as a LaTeX ``align*`` block."""
        return to_latex(self)

    def to_python(self) -> str:
        """Return the source of a function that needs only NumPy."""
        return to_python(self)

    def to_javascript(self) -> str:
        """Return the source of a JavaScript module with one function, which takes a member as an object."""
        return to_javascript(self)

    def to_excel(self, path: PathLike, member: Mapping[str, float] | None = None) -> None:
        """Write a workbook with live formulas, and ``member`` or an example in its input cells."""
        from zoo.formulas.export.excel import to_excel

        to_excel(self, path, member)
