"""Join a base formula and a learnt factor into one calculation."""

import re
from collections.abc import Mapping

from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number, symbol_source
from zoo.formulas.equation import Equation


def times_base(base: Equation, steps: list[Step], symbols: Mapping[str, str]) -> list[Step]:
    """Return the base's steps, the factor's, and their product. ``symbols`` names each column's variable."""
    fresh = symbol_source([*symbols.values(), *re.findall(r"\w+", " ".join(map(str, steps)))])
    names = {symbol: symbols[column] for symbol, column in base.symbols.items()}
    names |= {name: number(value) for name, value in base.coefficients.items()}
    own = []
    for step in base.steps:
        text, last = Notation(names)(step.text), step is base.steps[-1]
        names[step.name] = fresh("v_base" if last else step.name)
        own.append(Step(names[step.name], text, "the base formula" if last else step.meaning, step.unit))
    factor = Step(fresh("factor"), steps[-1].text, "learnt factor on the base")
    return [*own, *steps[:-1], factor, Step(steps[-1].name, f"{own[-1].name}*{factor.name}")]
