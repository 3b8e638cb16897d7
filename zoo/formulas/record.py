"""A formula as data, with the ways to read one and to export it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from zoo.errors import InputError, suggest
from zoo.expressions.steps import Step
from zoo.expressions.syntax import is_symbol, names
from zoo.formulas.equation import Equation
from zoo.formulas.export.javascript import to_javascript
from zoo.formulas.export.latex import to_latex
from zoo.formulas.export.python import to_python
from zoo.formulas.rounding import rounded
from zoo.quantities.member_table import MemberTable, as_table
from zoo.quantities.table import TEXT_COLUMNS
from zoo.utils.files import PathLike

MAX_USER_LENGTH = 2000
_MEASURES = "v, V or v_norm"


class Formula(Equation):
    """A strength formula, declared once: prediction, refitting, explanation and export all read this record.

    `Equation` describes its fields.

    Examples
    --------
    >>> Formula.parse("v = k * sqrt(fc) / a_d", coefficients={"k": 0.6}).inputs
    ('fc', 'a_d')
    """

    @classmethod
    def parse(
        cls,
        text: str,
        coefficients: Mapping[str, float] | None = None,
        name: str = "user_formula",
        table: pd.DataFrame | MemberTable | None = None,
    ) -> "Formula":
        """Read a user's formula in the zoo's quantities, and in any further columns of ``table``.

        Steps are separated by ``;`` or new lines. The last gives ``v`` in MPa, unless it starts with ``V =`` or
        ``v_norm =``. For a custom ``table``, the names are its columns and the last step gives its target.
        """
        members = as_table(pd.DataFrame() if table is None else table)
        glossary = members.glossary
        formula = parse_unchecked(text, coefficients, name, glossary.own_target or "v")
        if not glossary.is_strength(formula.output):
            wanted = f"{glossary.label(glossary.own_target)}, or have no name" if glossary.own_target else _MEASURES
            raise InputError(f"The last step must give {wanted}, not {formula.output}.")
        known = _usable_names(members)
        for unknown in formula.inputs:
            if unknown not in known:
                hint = suggest(unknown, [*known, *formula.coefficients, *(step.name for step in formula.steps[:-1])])
                raise InputError(f"Unknown name {unknown!r} in the formula.{hint} The inputs are {', '.join(known)}.")
        units = glossary.units_of([*formula.inputs, formula.output])
        return replace(formula, own_kind=glossary.own_kind, physical=not glossary.own_kind, units=units)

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

    def coefficient_table(self) -> pd.DataFrame:
        """Return each fitted coefficient's ``value``, ``standard_error``, 95 % interval and ``remark``.

        A refitted formula and a power law have one. The errors allow for the series that ``fit`` got as ``groups``.
        """
        if self.estimates is None:
            raise InputError(f"{self.name} has no standard errors: only a refitted formula and a power law have them.")
        return self.estimates.frame()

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


def parse_unchecked(
    text: str, coefficients: Mapping[str, float] | None = None, name: str = "user_formula", result: str = "v"
) -> Formula:
    """Read a formula whatever its names are. A step without a name gives ``result``."""
    steps = parse_steps(text, result)
    if result in names(steps[-1].text) and result not in (step.name for step in steps[:-1]):
        raise InputError(f"{result} is the test result, so the formula cannot read it.")
    numbers = {key: float(value) for key, value in (coefficients or {}).items()}
    return Formula(name, steps, "The user's own formula", "user", coefficients=numbers, target=None)


def parse_steps(text: str, result: str = "v") -> tuple[Step, ...]:
    if len(text) > MAX_USER_LENGTH:
        raise InputError(f"The formula has {len(text):,} characters; the limit is {MAX_USER_LENGTH:,}.")
    steps = []
    for line in filter(str.strip, re.split(r"[;\n]", text)):
        named = re.fullmatch(r"\s*(\w+)\s*=(?!=)(.*)", line)
        steps.append(Step(named[1], named[2].strip()) if named else Step(result, line.strip()))
    if not steps:
        raise InputError("The formula is empty.")
    return tuple(steps)


def _usable_names(table: MemberTable) -> list[str]:
    """Return what a formula may read: never the test result, nor a paper's prediction of it."""
    own = [name for name in table.frame.columns if isinstance(name, str) and is_symbol(name)]
    own = [name for name in own if name not in TEXT_COLUMNS and not table.glossary.holds_result(name)]
    return list(dict.fromkeys([*table.glossary.inputs, *own]))
