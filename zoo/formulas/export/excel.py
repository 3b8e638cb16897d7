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
from zoo.quantities.checks import NumberColumn, impossible
from zoo.quantities.member_table import MemberTable, as_frame
from zoo.quantities.members import Members, check_table, missing_columns
from zoo.quantities.table import QUANTITIES, TEXT_COLUMNS
from zoo.utils.files import PathLike, atomic

_MAX_FORMULA = 8192
_YELLOW = "#FFF2CC"
_BLUE = "#DDEBF7"


class _Sheet:
    """Rows of name, value, unit and meaning. Text is only ever written as text."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self.sheet = book.add_worksheet("Calculation")
        self.row = -1  # the last that was written
        for column, width in enumerate((18, 16, 8, 88)):
            self.sheet.set_column(column, column, width)
        self.sheet.fit_to_pages(1, 0)

    def heading(self, text: str) -> None:
        if self.row >= 0:
            self.row += 1  # a blank row above every heading but the first
        self.row += 1
        self.sheet.write_string(self.row, 0, text, self.book.add_format({"bold": True, "font_size": 12}))

    def value(
        self, name: str, value: Any, formula: str | None = None, unit: str = "", meaning: str = "", fill: str = ""
    ) -> str:
        """Add a row with a value, any ``formula`` that gives it, and its unit and meaning. Return its cell."""
        if formula and len(formula) > _MAX_FORMULA:
            raise InputError(f"The step {name} is longer than the {_MAX_FORMULA} characters that a cell can hold.")
        self.row += 1
        for column, text in ((0, name), (2, unit), (3, meaning)):
            if text:
                self.sheet.write_string(self.row, column, text)
        style = {"align": "right", "indent": 1}
        if fill:
            style["bg_color"] = fill
        if formula:
            shown = self.book.add_format(style | {"num_format": "0.0000"})
            self.sheet.write_formula(self.row, 1, f"={formula}", shown, _stored(value))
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


def _stored(value: Any) -> str | float:
    """Return what a formula's cell shows until it is recalculated."""
    if isinstance(value, str):
        return value
    return float(value) if math.isfinite(value) else "#NUM!"


def _member_values(formula: Equation, member: Any) -> dict[str, float]:
    """Return the inputs that a member has or that follow from it, as `predict` finds them."""
    frame = as_frame(member)
    if frame is None or len(frame) != 1:
        raise InputError("member must be one member: a mapping of names to numbers, or one row of a table.")
    if isinstance(member, Mapping):
        unknown = [name for name in frame.columns if name not in (*QUANTITIES, *TEXT_COLUMNS, *formula.inputs)]
        for name in unknown:
            hint = suggest(str(name), dict.fromkeys([*formula.inputs, *formula.glossary.inputs]))
            if hint:
                warnings.warn(f"{name!r} is not an input, and was not used.{hint}", AssumptionWarning, stacklevel=4)
    table = MemberTable(frame).read_as(formula.glossary)
    if formula.physical:
        check_table(table, frame.columns)
    # What the workbook assumes by a live formula of its own is left to it.
    left = set(missing_columns(table, formula.assumptions, exactly=True))
    lacking = [name for name in missing_columns(table, formula.inputs) if name not in left]
    if lacking:
        message = f"The member has no {', '.join(lacking)}, so the workbook has example values there."
        warnings.warn(message, AssumptionWarning, stacklevel=4)
    names = [name for name in formula.inputs if name not in (*left, *lacking)]
    members = Members(table, names, physical=formula.physical)
    members.warn()
    return {name: float(members.values[name][0]) for name in names}


def to_excel(formula: Equation, path: PathLike, member: Mapping[str, float] | None = None) -> None:
    """Write the workbook, with ``member`` or an example in its input cells."""
    formula = formula.converted()
    given = {} if member is None else _member_values(formula, member)
    stream = io.BytesIO()
    book = Workbook(stream, {"in_memory": True})
    sheet = _Sheet(book)
    sheet.heading(f"{formula.name}. {DISCLAIMER}")
    sheet.heading("Inputs: type over the yellow cells")
    cells, known = _input_rows(sheet, formula, given)
    conditions = _possible(formula, cells)
    inputs = {name: NumberColumn(np.array([value], float)) for name, value in known.items()}

    if formula.coefficients:
        sheet.heading("Coefficients")
    for name, coefficient in formula.coefficients.items():
        known[name] = coefficient
        cells[name] = sheet.value(name, coefficient)

    sheet.heading("Steps")
    for step in formula.steps:
        meaning, unit = meaning_and_unit(step, formula.glossary)
        known[step.name] = float(evaluate(step.text, known))
        cells[step.name] = sheet.value(step.name, known[step.name], Excel(cells)(step.text), unit, meaning)

    sheet.heading("Result")
    result = cells[formula.output]
    value = known[formula.output]
    remark = f"{formula.output}; #N/A if an input is missing or impossible"
    if formula.positive:
        conditions.append(f"{result}>0")
        remark += ", or the strength is not positive"
    if (formula.positive and value <= 0) or (formula.physical and any(impossible(inputs))):
        value = "#N/A"
    checked = f"IF(AND({','.join(conditions) or 'TRUE'}),{result},NA())"
    sheet.value("result", value, checked, formula.glossary.unit(formula.output), remark, _BLUE)
    by_column = {formula.columns.get(name, name): (cell, known[name]) for name, cell in cells.items()}
    _range_row(sheet, formula, by_column)

    sheet.heading("About")
    for label, text in facts(formula):
        sheet.fact(label, text)
    book.close()
    with atomic(path) as draft:
        draft.write_bytes(stream.getvalue())


def _input_rows(sheet: _Sheet, formula: Equation, given: Mapping[str, float]) -> tuple[dict[str, str], dict[str, Any]]:
    """Write the inputs, and return the cell and the value of each."""
    assumed = {name: text for name, text in formula.assumptions.items() if name not in given}
    cells: dict[str, str] = {}
    values: dict[str, Any] = {}
    # An assumed input may follow from the others, and so comes after them.
    for symbol in sorted(formula.symbols, key=lambda symbol: symbol in assumed):
        column = formula.symbols[symbol]
        meaning = describe_input(column, assumed, formula.glossary)
        live = None
        if symbol in assumed:
            values[symbol] = evaluate(assumed[symbol], values)
            live = Excel(cells)(assumed[symbol])
        elif column in given:
            values[symbol] = given[column]
        else:
            values[symbol] = _example(formula, column)
            if given:
                meaning += "; AN EXAMPLE VALUE"
        cells[symbol] = sheet.value(column, values[symbol], live, formula.glossary.unit(column), meaning, _YELLOW)
    return cells, values


def _example(formula: Equation, column: str) -> float:
    """Return the usual example, or the middle of the range if that lies outside it."""
    low, high = formula.range.get(column, (-math.inf, math.inf))
    quantity = formula.glossary.quantity(column)
    value = (quantity and quantity.example) or 1
    if (quantity and low <= value <= high) or math.isinf(high - low):
        return value
    return float(f"{(low + high) / 2:.3g}")


def _possible(formula: Equation, cells: Mapping[str, str]) -> list[str]:
    """Return the conditions that the input cells hold numbers that a member can have."""
    conditions = [f"ISNUMBER({cell})" for cell in cells.values()]
    if not formula.physical:
        return conditions
    for name, cell in cells.items():
        if name in QUANTITIES and QUANTITIES[name].sign != "any":
            conditions.append(f"{cell}>0" if QUANTITIES[name].sign == "positive" else f"{cell}>=0")
    if "d" in cells and "h" in cells:
        conditions.append(f"{cells['d']}<={cells['h']}")
    return conditions


def _range_row(sheet: _Sheet, formula: Equation, cells: Mapping[str, tuple[str, float]]) -> None:
    """Write whether the member is in range. ``cells`` holds the cell and the value of each name."""
    conditions = []
    unchecked = []
    verdict = "yes"
    for name, (low, high) in formula.range.items():
        if name not in cells:
            unchecked.append(name)
            continue
        cell, value = cells[name]
        if math.isfinite(low):
            conditions.append(f"{cell}>={float(low)!r}".upper())
        if math.isfinite(high):
            conditions.append(f"{cell}<={float(high)!r}".upper())
        if not low <= value <= high:
            verdict = "NO"
    if conditions:
        remark = f"not checked here: {', '.join(unchecked)}" if unchecked else ""
        sheet.value("in range", verdict, f'IF(AND({",".join(conditions)}),"yes","NO")', meaning=remark, fill=_BLUE)
