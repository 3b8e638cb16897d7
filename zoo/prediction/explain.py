"""The worked calculation for one member."""

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from zoo.errors import InputError, ZooWarning
from zoo.expressions.evaluate import evaluate
from zoo.expressions.render import Notation, rounded
from zoo.expressions.steps import Step
from zoo.expressions.syntax import names
from zoo.formulas.card import labelled, meaning_and_unit, note_label
from zoo.formulas.equation import STATUSES
from zoo.formulas.record import Formula
from zoo.prediction import advice, verdicts
from zoo.prediction.findings import findings
from zoo.prediction.predictor import Predictor
from zoo.quantities.derivations import conversion
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members


@dataclass(frozen=True, repr=False)
class Calculation:
    """A calculation step by step. ``calculation["k"]`` is a step's value, and printing shows all of it.

    Attributes
    ----------
    inputs : dict
    steps : DataFrame
        By name: ``expression``, ``substituted``, ``value``, ``unit`` and ``meaning``.
    value : float
        What ``predict`` gives.
    cautions : list of str
    remarks : list of str
        How many training tests resemble the member, and the shear at which it fails in bending.
    track_record : str
        How the model has done on tests like the member.
    """

    formula: Formula
    inputs: dict[str, float]
    steps: pd.DataFrame
    value: float
    cautions: list[str]
    remarks: list[str] = field(default_factory=list)
    track_record: str = ""

    def __getitem__(self, name: str) -> float:
        return self.inputs[name] if name in self.inputs else float(self.steps.loc[name, "value"])

    def __repr__(self) -> str:
        unit_of = self.formula.glossary.unit
        given = ", ".join(f"{name} = {value:g} {unit_of(name)}".strip() for name, value in self.inputs.items())
        lines = [*labelled([("Given", given)]), ""]
        for name, step in self.steps.iterrows():
            pad, result = " " * len(str(name)), f"{step['value']:.5g} {step['unit']}".strip()
            if step["unit"] == "rad":
                result += f" = {math.degrees(step['value']):.2f}°"
            lines.append(f"{name} = {step['expression']}" + (f"    [{step['meaning']}]" if step["meaning"] else ""))
            if step["substituted"] != step["expression"]:
                lines.append(f"{pad} = {step['substituted']}")
            lines.append(f"{pad} = {result}")
        status = ("Status", f"{self.formula.status}: {STATUSES[self.formula.status]}")
        told = [*(("Caution", text) for text in self.cautions), *(("Note", text) for text in self.remarks)]
        return "\n".join([*lines, "", *labelled([("Record", self.track_record), status, *told])])


def explain(predictor: Predictor, table: MemberTable) -> Calculation:
    """Work through a model's formula for the one row of a table."""
    if len(table) != 1:
        raise InputError(f"explain takes one member, not {len(table)}.")
    formula, glossary, table = predictor.converted, predictor.glossary, predictor.as_read(table)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ZooWarning)
        checked, predicted = predictor.run(table)
    value = float(predicted[0])
    sizes = ("b", "d") if glossary.is_measure(formula.output) else ()  # for the force beside the stress
    members = Members(table, formula.inputs, sizes, formula.physical, formula.defaults, predictor.rescalable)
    known = {name: float(column[0]) for name, column in members.values.items()}
    inputs = {name: value for name, value in known.items() if name in table.names}
    steps = [
        Step(rule.name, rule.text, "assumed" if rule.assumed else "derived", glossary.unit(rule.name))
        for rule in members.rules
    ]
    lines = [_line(step, known, {}, glossary) for step in steps]

    known = {symbol: known[column] for symbol, column in formula.symbols.items()}
    lines += [_line(step, known, formula.coefficients, glossary) for step in formula.steps]
    if sizes and formula.output == "v" and "V" not in known and {"b", "d"} <= inputs.keys():
        lines.append(_line(Step("V", conversion("v", "V").text), inputs | {"v": value}, {}, glossary))
    found = findings(predictor, checked, predicted)
    cautions = [str(each.message) for each in caught if issubclass(each.category, ZooWarning)]
    # The warnings have named an impossible strength already.
    cautions += [advice.sentence(text) for text in found.cautions_for(0) if text != advice.IMPOSSIBLE]
    cautions += [note for note in formula.notes if note_label(note) == "Caution"]
    remarks = [*found.remarks_for(0).values(), *(note for note in formula.notes if note_label(note) == "Note")]
    [kind], _ = verdicts.member_kinds(predictor.record, table)
    worked = pd.DataFrame(lines).set_index("name")
    return Calculation(formula, inputs, worked, value, cautions, remarks, verdicts.summary(predictor.record, kind))


def _line(step: Step, known: dict[str, float], coefficients: Any, glossary: Glossary) -> dict[str, Any]:
    """Evaluate a step, add it to ``known``, and return its row."""
    fixed = {name: rounded(value) for name, value in coefficients.items()}
    filled = {name: rounded(known[name], 5) for name in names(step.text) if name not in fixed}
    known[step.name] = float(evaluate(step.text, {**known, **coefficients}))
    meaning, unit = meaning_and_unit(step, glossary)
    return {
        "name": step.name,
        "expression": Notation(fixed, rounded)(step.text),
        "substituted": Notation(fixed | filled, rounded)(step.text),
        "value": known[step.name],
        "unit": unit,
        "meaning": meaning,
    }
