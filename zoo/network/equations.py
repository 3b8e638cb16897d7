"""A fitted ensemble written out as a formula, for whatever evaluates records and not estimators."""

from typing import Any

from zoo.expressions.steps import Step
from zoo.expressions.syntax import linear_sum, number, symbol_source
from zoo.formulas.product import times_base
from zoo.formulas.record import Formula
from zoo.network.layout import Layout

# Keeps exp() finite and positive, however far an input strays.
LOG_LIMIT = 300.0


def ensemble_formula(fitted: Any) -> Formula:
    """Return the calculation that an ensemble makes, from its fitted attributes."""
    fresh = symbol_source([fitted.target_])
    symbols = {name: fresh(name) for name in fitted.inputs_}
    steps: list[Step] = []
    for symbol, *numbers in zip(symbols.values(), fitted.shifts_, fitted.floors_, *fitted.x_scaling_, strict=False):
        shift, floor, mean, spread = map(number, numbers)
        log = f"log(max({symbol} + {shift}, {floor})) + min(({symbol} + {shift})/{floor} - 1, 0)"
        steps.append(Step(fresh("z"), f"({log} - {mean})/{spread}"))
    scaled, networks = [step.name for step in steps], []
    layout = Layout(len(scaled), fitted.hidden_, skip=True)
    for index, (hidden, output, direct) in enumerate(zip(*layout.split(fitted.weights_), strict=True)):
        units = [f"tanh({linear_sum(unit[0], unit[1:], scaled)})" for unit in hidden]
        if len(units) * len(scaled) > 400:  # too long for one expression
            steps += [Step(fresh(f"u{index}_{at}"), text) for at, text in enumerate(units)]
            units = [step.name for step in steps[-len(units) :]]
        networks.append(fresh(f"net{index}"))
        steps.append(Step(networks[-1], linear_sum(direct[0], [*direct[1:], *output], [*scaled, *units])))
    centre, spread = fitted.y_scaling_
    mean = linear_sum(centre, [spread / len(networks)] * len(networks), networks)
    steps.append(Step(fitted.target_, f"exp(min(max({mean}, -{LOG_LIMIT}), {LOG_LIMIT}))"))
    return Formula(
        "ann_ensemble",
        tuple(times_base(fitted.base_formula_, steps, symbols) if fitted.base_formula_ else steps),
        f"The geometric mean of {len(networks)} neural networks",
        "fitted",
        range=fitted.range_,
        target=None,
        physical=fitted.physical_,
        columns={symbol: name for name, symbol in symbols.items() if symbol != name},
        defaults=fitted.defaults_,
        experience=fitted.experience_,
    )
