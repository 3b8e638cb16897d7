"""A formula as a workbook with live formulas, whose values are stored for viewers that do not calculate."""

import io
import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from xlsxwriter import Workbook

from zoo.errors import AssumptionWarning, InputError, suggest
from zoo.expressions.evaluate import evaluate
from zoo.expressions.render import Excel
from zoo.formulas.card import DISCLAIMER, describe_input, facts, meaning_and_unit
from zoo.formulas.equation import Equation
from zoo.quantities.checks import Column, impossible
from zoo.quantities.members import Members, as_frame, check_table, missing_columns
from zoo.quantities.table import QUANTITIES, TEXT_COLUMNS, unit_of
from zoo.utils.files import PathLike, atomic

_MAX_FORMULA = 8192
# What the input cells hold until the user types over them, where the range suggests nothing.
_EXAMPLE = {
    **{"b": 200, "h": 450, "d": 400, "a": 600, "a_d": 1.5, "a_h": 1.33, "clear_span": 1200},
    **{"plate_load": 100, "plate_support": 100, "fc": 30, "fcu": 37.5, "fy": 420, "fyv": 420, "fyh": 420},
    **{"rho_l": 2, "rho_v": 0.3, "rho_h": 0.3, "axial_load": 500, "axial_ratio": 0.19, "web_index": 0.23},
    **{"fiber_factor": 60, "fiber_volume": 1, "fiber_length": 60, "fiber_diameter": 1},
    **{"fiber_bond": 1, "aggregate": 16, "fr1": 3, "fr3": 3, "tie_spacing": 100},
}


class _Sheet:
    """Rows of name, value, unit and meaning. Text is only ever written as text."""

    def __init__(self, book: Any) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet("Calculation"), -1
        for column, width in enumerate((18, 16, 8, 88)):
            self.sheet.set_column(column, column, width)
        self.sheet.fit_to_pages(1, 0)

    def heading(self, text: str) -> None:
        self.row += 1 if self.row < 0 else 2
        self.sheet.write_string(self.row, 0, text, self.book.add_format({"bold": True, "font_size": 12}))

    def value(self, name: str, value: Any, formula: str | None, about: tuple[str, str], fill: str | None = None) -> str:
        """Add a row with a value, any ``formula`` that gives it, and its unit and meaning. Return its cell."""
        if formula and len(formula) > _MAX_FORMULA:
            raise InputError(f"The step {name} is longer than the {_MAX_FORMULA} characters that a cell can hold.")
        self.row += 1
        for column, text in zip((0, 2, 3), (name, *about), strict=True):
            if text:
                self.sheet.write_string(self.row, column, text)
        style = {"align": "right", "indent": 1} | ({"bg_color": f"#{fill}"} if fill else {})
        if formula:
            stored = value if isinstance(value, str) else float(value) if math.isfinite(value) else "#NUM!"
            shown = self.book.add_format(style | {"num_format": "0.0000"})
            self.sheet.write_formula(self.row, 1, f"={formula}", shown, stored)
        else:
            self.sheet.write_number(self.row, 1, value, self.book.add_format(style))
        return f"B{self.row + 1}"

    def fact(self, label: str, text: str) -> None:
        self.row += 1
        wrapped = self.book.add_format({"text_wrap": True, "valign": "top"})
        self.sheet.merge_range(self.row, 1, self.row, 3, "", wrapped)
        self.sheet.write_string(self.row, 0, label, wrapped)
        self.sheet.write_string(self.row, 1, text, wrapped)
        self.sheet.set_row(self.row, 15 * (1 + len(text) // 105))


def _member_values(formula: Equation, member: Any) -> dict[str, float]:
    """Return the inputs that a member has or that follow from it, as `predict` finds them."""
    frame = as_frame(member)
    if frame is None or len(frame) != 1:
        raise InputError("member is one member: a mapping of names to numbers, or one row of a table.")
    for name in frame.columns if isinstance(member, Mapping) else ():
        if name not in (*QUANTITIES, *TEXT_COLUMNS, *formula.inputs) and (hint := suggest(str(name), QUANTITIES)):
            warnings.warn(f"{name!r} is no input, and was not used.{hint}", AssumptionWarning, stacklevel=4)
    if formula.physical:
        check_table(frame, frame.columns)
    # What the workbook assumes by a live formula of its own is left to it.
    left = set(missing_columns(frame, formula.assumptions, exactly=True))
    lacking = [name for name in missing_columns(frame, formula.inputs) if name not in left]
    if lacking:
        message = f"The member lacks {', '.join(lacking)}, so the workbook has example values there."
        warnings.warn(message, AssumptionWarning, stacklevel=4)
    names = [name for name in formula.inputs if name not in (*left, *lacking)]
    members = Members(frame, names, physical=formula.physical)
    members.warn()
    return {name: float(members.values[name][0]) for name in names}


def to_excel(formula: Equation, path: PathLike, member: Mapping[str, float] | None = None) -> None:
    """Write the workbook, with ``member`` or an example in its input cells."""
    formula = formula.converted()
    given = {} if member is None else _member_values(formula, member)
    book = Workbook(stream := io.BytesIO(), {"in_memory": True})
    sheet = _Sheet(book)
    sheet.heading(f"{formula.name}. {DISCLAIMER}")
    sheet.heading("Inputs: type over the yellow cells")
    assumed = {name: text for name, text in formula.assumptions.items() if name not in given}
    cells: dict[str, str] = {}
    known: dict[str, Any] = {}
    for symbol, column in sorted(formula.symbols.items(), key=lambda pair: pair[0] in assumed):
        text, meaning = assumed.get(symbol), describe_input(column, assumed)
        known[symbol] = evaluate(text, known) if text else given.get(column, _example(formula, column))
        meaning += "; AN EXAMPLE VALUE" if given and not text and column not in given else ""
        cells[symbol] = sheet.value(
            column, known[symbol], text and Excel(cells)(text), (unit_of(column), meaning), "FFF2CC"
        )
    possible = _possible(formula, cells)
    inputs = {name: Column(np.array([value], float)) for name, value in known.items()}
    if formula.coefficients:
        sheet.heading("Coefficients")
    for name, coefficient in formula.coefficients.items():
        known[name], cells[name] = coefficient, sheet.value(name, coefficient, None, ("", ""))
    sheet.heading("Steps")
    for step in formula.steps:
        known[step.name] = float(evaluate(step.text, known))
        cells[step.name] = sheet.value(
            step.name, known[step.name], Excel(cells)(step.text), meaning_and_unit(step)[::-1]
        )

    sheet.heading("Result")
    result, value = cells[formula.output], known[formula.output]
    remark = f"{formula.output}; #N/A if an input is missing or impossible"
    if formula.positive:
        possible, remark = [*possible, f"{result}>0"], f"{remark}, or the strength is not positive"
    if (formula.positive and value <= 0) or (formula.physical and any(impossible(inputs))):
        value = "#N/A"
    checked = f"IF(AND({','.join(possible) or 'TRUE'}),{result},NA())"
    sheet.value("result", value, checked, (unit_of(formula.output), remark), "DDEBF7")
    _range_row(sheet, formula, {formula.columns.get(name, name): (cell, known[name]) for name, cell in cells.items()})
    sheet.heading("About")
    for label, text in facts(formula):
        sheet.fact(label, text)
    book.close()
    with atomic(path) as draft:
        draft.write_bytes(stream.getvalue())


def _example(formula: Equation, column: str) -> float:
    low, high = formula.range.get(column, (-math.inf, math.inf))
    value = _EXAMPLE.get(column, 1)
    return value if low <= value <= high or math.isinf(high - low) else float(f"{(low + high) / 2:.3g}")


def _possible(formula: Equation, cells: Mapping[str, str]) -> list[str]:
    """Return the conditions that the input cells hold numbers that a member can have."""
    conditions = [f"ISNUMBER({cell})" for cell in cells.values()]
    for name, cell in cells.items() if formula.physical else ():
        if name in QUANTITIES and QUANTITIES[name].sign != "any":
            conditions.append(f"{cell}>0" if QUANTITIES[name].sign == "positive" else f"{cell}>=0")
    return conditions + ([f"{cells['d']}<={cells['h']}"] if formula.physical and {"d", "h"} <= cells.keys() else [])


def _range_row(sheet: _Sheet, formula: Equation, cells: Mapping[str, tuple[str, float]]) -> None:
    judged = {name: span for name, span in formula.range.items() if name in cells}
    conditions = [
        f"{cells[name][0]}{sign}{float(limit)!r}".upper()
        for name, span in judged.items()
        for sign, limit in zip((">=", "<="), span, strict=True)
        if math.isfinite(limit)
    ]
    if conditions:
        unchecked = [name for name in formula.range if name not in cells]
        remark = f"not judged here: {', '.join(unchecked)}" if unchecked else ""
        verdict = "yes" if all(low <= cells[name][1] <= high for name, (low, high) in judged.items()) else "NO"
        sheet.value("in range", verdict, f'IF(AND({",".join(conditions)}),"yes","NO")', ("", remark), "DDEBF7")
