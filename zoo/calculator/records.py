"""The models, and the rules that `predict` applies to a member, as the page's script reads them."""

import ast
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from zoo.calculator.forms import BARS
from zoo.calculator.literal import Code
from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.expressions.syntax import names, parse
from zoo.families.beams import SLENDER_FROM
from zoo.families.recognition import infer_family
from zoo.formulas import advice
from zoo.formulas.card import meaning_and_unit
from zoo.formulas.export.javascript import expression_function, steps_function
from zoo.formulas.export.symbols import letter_and_index
from zoo.formulas.predictor import Predictor
from zoo.formulas.standing import KINDS
from zoo.quantities.derivations import AMOUNTS, RULES
from zoo.quantities.ranges import SLACK, rounded_outward
from zoo.quantities.resemblance import FEW_TESTS
from zoo.quantities.results import MOST_SHEAR
from zoo.quantities.table import DESCRIBED, TARGETS
from zoo.reporting.cards import card_facts
from zoo.reporting.index import main_totals
from zoo.utils.text import GREEK

COVERAGE = 0.9
_SIGNS = {"Add": "+", "Sub": "-", "Mult": "*", "Div": "/", "Pow": "^", "Lt": "<", "LtE": "≤", "Gt": ">", "GtE": "≥"}


def _tree(node: ast.expr, numbers: Mapping[str, float]) -> Any:
    """Return an expression for display: a number, a name, or a list of an operator and its operands."""
    match node:
        case ast.Constant():
            return node.value
        case ast.Name(id=name):
            return float(f"{numbers[name]:.6g}") if name in numbers else name
        case ast.UnaryOp():
            head, operands = "neg" if isinstance(node.op, ast.USub) else "pos", [node.operand]
        case ast.BinOp():
            head, operands = _SIGNS[type(node.op).__name__], [node.left, node.right]
        case ast.Compare():
            head, operands = _SIGNS[type(node.ops[0]).__name__], [node.left, *node.comparators]
        case ast.BoolOp():
            head, operands = type(node.op).__name__.lower(), node.values
        case ast.Call(func=ast.Name(id=head), args=operands):
            pass
    trees = [_tree(operand, numbers) for operand in operands]
    return trees[0] if head == "pos" else [head, *trees]


def _step(step: Step, numbers: Mapping[str, float]) -> dict[str, Any]:
    meaning, unit = meaning_and_unit(step)
    return {"name": step.name, "tree": _tree(parse(step.text), numbers), "meaning": meaning, "unit": unit}


def _function(text: str) -> Code:
    return Code(expression_function(text))


def family_of(model: Predictor) -> str:
    """Return a model's family, or else the one that its inputs and their range suggest."""
    if model.formula.family:
        return model.formula.family
    spans = {name: model.formula.range.get(name, (1.0, 1.0)) for name in model.reads()}
    try:
        return infer_family(pd.DataFrame(spans))
    except InputError:
        return "deep"


def model_record(label: str, model: Predictor) -> dict[str, Any]:
    """Return one model, which predicts the measure of strength that needs the fewest inputs."""
    formula = model.converted
    if formula.output not in TARGETS:
        raise InputError(f"{label} was trained on an unnamed target. Name y v, V or v_norm, and save it again.")
    if not formula.physical:
        raise InputError(f"{label} was trained on rescaled columns, so a member's own values would mislead it.")
    totals = main_totals(model.record, formula.family)
    record = {
        "name": label,
        "family": family_of(model),
        "kind": formula.kind,
        "status": model.status,
        "unverified": formula.status == "unverified",
        "output": formula.output,
        "needs": model.needs(),
        "inputs": formula.symbols,
        "defaults": formula.defaults,
        "range": {name: rounded_outward(*span) for name, span in formula.range.items()},
        "sizeless": model.sizeless,
        "scatter": None if model.about or formula.status == "unverified" else totals and totals.cov,
        "work": Code(steps_function(formula)),
        "steps": [_step(step, formula.coefficients) for step in formula.steps] if model.readable else [],
        "facts": card_facts(model),
        "interval": _interval(model),
    }
    if seen := formula.experience:
        bins = {"bins": seen.bins, "tests": seen.tests, "series": seen.series}
        record["experience"] = {
            "axes": [{"sources": names(text), "value": _function(text)} for text in seen.axes],
            **bins,
        }
    return record


def _interval(model: Predictor) -> list[dict[str, Any]] | None:
    if not (calibration := model.intervals):
        return None
    try:
        ends = calibration.tails((1 - COVERAGE) / 2, "an interval")
    except InputError:
        return None  # too few tests
    return [{"score": each, "spread": _function(calibration.spread(each))} for each in ends]


def _symbol(name: str) -> tuple[str, str]:
    letter, index = letter_and_index(name) or (name, "")
    if letter in GREEK:
        case = "CAPITAL" if letter[0].isupper() else "SMALL"
        letter = unicodedata.lookup(f"GREEK {case} LETTER {letter.upper().replace('LAMBDA', 'LAMDA')}")
    return letter, index


def shared_records(models: Iterable[Predictor]) -> dict[str, Any]:
    """Return the quantities, rules, symbols and wording that all models share."""
    quantities = {each.name: asdict(each) for each in (*DESCRIBED.values(), *BARS)}
    formulas = [model.formula for model in models if model.readable]
    variables = [name for each in formulas for name in (*each.symbols, *(step.name for step in each.steps))]
    rules = [
        _step(Step(rule.name, rule.text), {})
        | {"text": rule.text, "assumed": rule.assumed, "sources": names(rule.text), "value": _function(rule.text)}
        for rule in RULES
    ]
    return {
        "QUANTITIES": quantities,
        "RULES": rules,
        "AMOUNTS": AMOUNTS,
        "SYMBOLS": {name: _symbol(name) for name in (*quantities, *variables)} | {"pi": ("π", "")},
        "KINDS": KINDS,
        "BENDING": {"needs": advice.BENDING.inputs, "work": Code(steps_function(advice.BENDING))},
        "LIMITS": {"slack": SLACK, "mostShear": MOST_SHEAR, "fewTests": FEW_TESTS, "slenderFrom": SLENDER_FROM},
        "ADVICE": {
            "unfamiliar": advice.UNFAMILIAR,
            "bendsFirst": advice.BENDS_FIRST,
            "impossible": advice.IMPOSSIBLE,
            "sizeless": advice.SIZELESS,
            "weakBond": advice.WEAK_BOND,
        },
    }
