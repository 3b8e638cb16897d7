"""A formula described in words: what every display of it must carry."""

import re
import textwrap
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from zoo.errors import InputError
from zoo.expressions.render import Notation, rounded
from zoo.expressions.steps import Step
from zoo.formulas import rounding
from zoo.formulas.equation import KINDS, STATUSES, Equation
from zoo.quantities.derivations import RULES
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.ranges import Range, describe_limits
from zoo.utils.text import one_line

DISCLAIMER = "A research prediction, not code-compliant design."
_WIDTH = 110
# Finding the fewest digits of more numbers than this takes seconds, and nobody works such an equation by hand.
_MOST_ROUNDED = 80
# Model files keep one list of notes. Those that open like this are information, and the others are cautions.
# The last opening is no longer written, but stored files have it.
_INFORMATION = (
    "Fitted to",
    "About its training data",
    "On held-out series its COV is lower",
    "Held out, it scatters less",
)


def note_label(note: str) -> str:
    return "Note" if note.startswith(_INFORMATION) else "Caution"


def facts(formula: Equation) -> list[tuple[str, str]]:
    """Return the source, status, kind, range and cautions, each with its label."""
    return [
        ("Source", formula.source),
        ("Status", f"{formula.status}: {STATUSES[formula.status]}"),
        ("Value", f"{formula.kind}: {KINDS[formula.kind]}"),
        ("Range", describe_range(formula.range, formula.glossary)),
        *((note_label(note), note) for note in formula.notes),
    ]


def describe_range(limits: Range, glossary: Glossary = OURS) -> str:
    spans = [f"{name} {describe_limits(*span)} {glossary.unit(name)}".strip() for name, span in limits.items()]
    return "; ".join(spans) or "not stated in the sources that we could consult"


def describe_input(name: str, assumed: Mapping[str, str], glossary: Glossary = OURS) -> str:
    """Say what a column is, and what is ``assumed`` when it is absent."""
    quantity = glossary.quantity(name)
    if quantity is None:
        return "as in the training data"
    meaning = quantity.meaning
    if name in assumed:
        return f"{meaning}; assumed {assumed[name]} if absent"
    return meaning


def comment_lines(formula: Equation, opening: Iterable[str], mark: str, prefix: str = "") -> list[str]:
    """Return the comment that heads exported code: ``opening``, the facts, and each input after ``prefix``."""
    glossary, assumed = formula.glossary, formula.assumptions
    remarks = [
        *opening,
        *(f"{label}: {text}" for label, text in facts(formula)),
        *(f"{prefix}{glossary.label(name)}: {describe_input(name, assumed, glossary)}" for name in formula.inputs),
    ]
    lines = []
    for remark in remarks:
        lines += textwrap.wrap(one_line(remark), _WIDTH, subsequent_indent="  ")
    return [f"{mark} {line}" for line in lines]


def input_lines(inputs: Mapping[str, str], defaults: Mapping[str, float], glossary: Glossary = OURS) -> list[str]:
    """Describe each column of ``inputs``, which maps the symbols to them."""
    assumed = {rule.name: rule.text for rule in RULES if rule.assumed}
    assumed |= {name: f"{value:g}" for name, value in defaults.items()}
    lines = []
    for symbol, column in inputs.items():
        label = glossary.label(column) + ("" if symbol == column else f" as {symbol}")
        lines.append(f"  {label:<20} {describe_input(column, assumed, glossary)}")
    return lines


def meaning_and_unit(step: Step, glossary: Glossary = OURS) -> tuple[str, str]:
    if step.meaning:
        return step.meaning, step.unit
    if quantity := glossary.quantity(step.name):
        return quantity.meaning, quantity.unit
    return "", glossary.unit(step.name) if step.name == glossary.own_target else step.unit


def step_remark(step: Step, glossary: Glossary = OURS) -> str:
    """Return a step's meaning and unit, those that it has, as one phrase."""
    return ", ".join(part for part in meaning_and_unit(step, glossary) if part)


def labelled(rows: list[tuple[str, str]]) -> list[str]:
    """Lay out labelled paragraphs as lines."""
    return [
        textwrap.fill(text, _WIDTH, initial_indent=f"{label:<10}", subsequent_indent=" " * 10) for label, text in rows
    ]


def equation_lines(formula: Equation, figures: int = 6) -> list[str]:
    """Return the steps with their meanings, with numbers cut to so many figures for reading."""
    short = partial(rounded, figures=figures)
    notation = Notation({name: short(value) for name, value in formula.coefficients.items()}, short)
    lines = []
    for step in formula.steps:
        remark = step_remark(step, formula.glossary)
        lines.append(f"  {step.name} = {notation(step.text)}" + (f"    [{remark}]" if remark else ""))
    return lines


def for_reading(formula: Equation) -> tuple[Equation, str]:
    """Return a fitted formula with only the digits that matter, and words that say so."""
    if len(re.findall(r"\d\.\d{4}", str(formula))) <= _MOST_ROUNDED:
        with suppress(InputError):  # a scaled formula may have no range
            return rounding.rounded(formula, 0.005).converted(), "rounded to within 0.5 % over its range"
    short = Notation(write_number=rounded)
    steps = tuple(replace(step, text=short(step.text)) for step in formula.steps)
    coefficients = {name: float(f"{value:.6g}") for name, value in formula.coefficients.items()}
    return replace(formula, steps=steps, coefficients=coefficients).converted(), "rounded to six figures"


def fitted_lines(formula: Equation) -> list[str]:
    """Return the paragraphs that show a fitted equation and its table of coefficients."""
    short, how = for_reading(formula)
    table = [*formula.estimates.lines(short.coefficients), ""] if formula.estimates else []
    return [f"Equation, {how}", *equation_lines(short, 15), "", *table]


def card(formula: Equation) -> str:
    """Return the equation, inputs, range, source, status and cautions as plain text."""
    formula = formula.converted()
    inputs = input_lines(formula.symbols, formula.defaults, formula.glossary)
    rows = facts(formula)
    if formula.coefficients:
        named = ", ".join(f"{name} = {value:.6g}" for name, value in formula.coefficients.items())
        rows.append(("Refits", f"{named} (the coefficients that a refit may change)"))
    return "\n".join(["Equation", *equation_lines(formula), "", "Inputs", *inputs, "", *labelled(rows)])
