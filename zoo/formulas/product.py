"""Join a base formula and a learned factor into one calculation."""

import re
from collections.abc import Mapping

from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number, symbol_source
from zoo.formulas.equation import Equation


def times_base(base: Equation, steps: list[Step], symbols: Mapping[str, str]) -> list[Step]:
    """Return the base's steps, the factor's, and their product. ``symbols`` names each column's variable."""
    words_in_steps = re.findall(r"\w+", " ".join(map(str, steps)))
    fresh = symbol_source([*symbols.values(), *words_in_steps])
    names = {symbol: symbols[column] for symbol, column in base.symbols.items()}
    names |= {name: number(value) for name, value in base.coefficients.items()}
    base_steps = []
    for step in base.steps:
        text = Notation(names)(step.text)
        if step is base.steps[-1]:
            renamed = Step(fresh("v_base"), text, "the base formula", step.unit)
        else:
            renamed = Step(fresh(step.name), text, step.meaning, step.unit)
        names[step.name] = renamed.name
        base_steps.append(renamed)
    factor = Step(fresh("factor"), steps[-1].text, "learned factor on the base formula")
    return [*base_steps, *steps[:-1], factor, Step(steps[-1].name, f"{base_steps[-1].name}*{factor.name}")]
