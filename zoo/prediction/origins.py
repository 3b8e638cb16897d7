"""Make a model that was trained on derived columns ask for the columns that they were derived from."""

from dataclasses import replace

from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import names, symbol_source
from zoo.prediction.predictor import Predictor
from zoo.quantities.member_table import MemberTable


def from_original_columns(model: Predictor, table: MemberTable) -> Predictor:
    """Return the model with a step for each derived column of the ``table`` that it reads.

    One of the zoo's own quantities stays an input, however the table came by it.
    """
    glossary, formula = table.glossary, model.formula
    derived = {name: text for name, text in (glossary.derived or {}).items() if not glossary.quantity(name)}
    needed = list(model.reads())
    for name in reversed(derived):
        needed += names(derived[name]) if name in needed else ()
    levels = {name: codes for name, codes in (glossary.levels or {}).items() if name in needed}
    first = [Step(name, text, _meaning(text, levels)) for name, text in derived.items() if name in needed]
    if not first:
        return model
    inputs = tuple(name for name in dict.fromkeys(needed) if name not in derived)
    own = [*formula.coefficients, *(step.name for step in formula.steps[:-1])]
    fresh = symbol_source([*needed, *own, formula.output])
    renamed = {name: fresh(name) for name in own if name in needed}
    steps = [
        replace(each, name=renamed.get(each.name, each.name), text=Notation(renamed)(each.text))
        for each in formula.steps
    ]
    whole = replace(
        formula,
        steps=(*first, *steps),
        coefficients={renamed.get(name, name): value for name, value in formula.coefficients.items()},
        range={**{name: table.column(name).extent for name in inputs if table.has(name)}, **formula.range},
        units={**glossary.units_of(needed), **formula.units},
        levels=levels,
    )
    return replace(model, formula=whole, inputs=inputs)


def _meaning(text: str, levels: dict) -> str:
    """Say which level a step stands for, and how the levels are coded where the formula is exported."""
    name = next((each for each in names(text) if each in levels), None)
    if name is None:
        return "derived"
    return f"{name} is coded as " + ", ".join(f"{code:g} for {label}" for label, code in levels[name].items())
