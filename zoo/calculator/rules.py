"""The rules and the wording that `predict` applies to a member, as the page's script reads them."""

from typing import Any

from zoo.calculator.fields import checks, typed_units
from zoo.calculator.forms import OUTDATES
from zoo.calculator.literal import Code, condition, function, tree
from zoo.families import FAMILIES
from zoo.formulas.equation import KINDS
from zoo.formulas.export.javascript import steps_function
from zoo.prediction import advice
from zoo.prediction.wording import MARKS, OF_ONE_MODEL, TEXTS
from zoo.quantities.derivations import RULES, Rule
from zoo.quantities.ranges import LIMIT_TEXTS, SLACK
from zoo.quantities.resemblance import FEW_TESTS
from zoo.quantities.results import MOST_SHEAR
from zoo.quantities.table import AMOUNT_OF, DESCRIBED

WORDING = {
    "KINDS": KINDS,
    "SET_APART": advice.SET_APART,
    "LIMITS": {"slack": SLACK, "mostShear": MOST_SHEAR, "fewTests": FEW_TESTS},
    "WORDS": TEXTS | LIMIT_TEXTS,
    "RECORD_MARKS": MARKS,
    "OF_ONE_MODEL": OF_ONE_MODEL,
    "ADVICE": {
        "unfamiliar": advice.UNFAMILIAR,
        "bendsFirst": advice.BENDS_FIRST,
        "impossible": advice.IMPOSSIBLE,
        "sizeless": advice.SIZELESS,
        "weakBond": advice.WEAK_BOND,
        "noCoverage": advice.NO_COVERAGE,
    },
}


def rule_record(rule: Rule) -> dict[str, Any]:
    """Return a derivation, both to evaluate and to show as a step."""
    quantity = DESCRIBED[rule.name]
    return {
        "name": rule.name,
        "text": rule.text,
        "assumed": rule.assumed,
        "tree": tree(rule.text, {}),
        "meaning": quantity.meaning,
        "unit": quantity.unit,
        **function(rule.text),
    }


def family_rules() -> dict[str, Any]:
    """Return all that the zoo knows of its own quantities."""
    bending = {"beam": advice.BENDING, "column": advice.COLUMN_BENDING}
    return {
        "MEASURES": ("V", "v"),
        "RULES": [rule_record(rule) for rule in RULES],
        "AMOUNTS": AMOUNT_OF,
        "CHECKS": checks(),
        "TYPED_UNITS": typed_units(),
        "OUTDATES": OUTDATES,
        "BENDING": {
            shape: {"needs": equation.inputs, "output": equation.output, "work": Code(steps_function(equation))}
            for shape, equation in bending.items()
        },
        "SCOPES": {
            name: {"title": each.title, "scope": condition(each.scope), "reach": each.reach and condition(each.reach)}
            for name, each in FAMILIES.items()
            if each.scope
        },
    }


def no_rules(target: str) -> dict[str, Any]:
    """Return the same for a custom table, in which nothing is derived, assumed, converted or bounded."""
    return {
        "MEASURES": (target,),
        "RULES": [],
        "AMOUNTS": {},
        "CHECKS": {"conflicts": [], "doubts": []},
        "TYPED_UNITS": {},
        "OUTDATES": {},
        "BENDING": {},
        "SCOPES": {},
    }
