"""Networks and Leung's curves written out as the steps of a formula, which is how they predict."""

from collections.abc import Callable, Sequence

import numpy as np

from zoo.expressions.steps import Step
from zoo.expressions.syntax import linear_sum
from zoo.network.layout import NetworkLayout

# Keeps exp() finite and positive, however far an input strays.
LOG_LIMIT = 300.0
# An expression of more terms than this could pass the parser's limit of length.
_MOST_TERMS = 200
# A hidden unit counts as straight if that moves the output by less than _ROUNDING, for scaled inputs within ±_REACH.
_REACH = 3.0
_ROUNDING = 1e-11


def weighted_sum(
    constant: float,
    weights: Sequence[float] | np.ndarray,
    terms: Sequence[str],
    steps: list[Step],
    fresh: Callable[[str], str],
) -> str:
    """Write ``constant + weight*term + ...``. The start of a very long sum is added to ``steps``, in parts."""
    text = linear_sum(constant, weights[:_MOST_TERMS], terms[:_MOST_TERMS])
    for start in range(_MOST_TERMS, len(terms), _MOST_TERMS):
        steps.append(Step(fresh("part"), text))
        part = slice(start, start + _MOST_TERMS)
        text = linear_sum(0, [1, *weights[part]], [steps[-1].name, *terms[part]])
    return text


def mean_of_networks(
    layout: NetworkLayout, weights: np.ndarray, inputs: Sequence[str], steps: list[Step], fresh: Callable[[str], str]
) -> str:
    """Write the mean output of a batch of networks with a linear path, and add their hidden units to ``steps``.

    Weight decay leaves most units so weak that tanh z is z to the last digits. Those join the linear path.
    """
    hidden, output, direct = layout.split(weights)
    units = hidden.reshape(-1, layout.inputs + 1)
    gains = output.ravel() / len(weights)
    greatest_z = np.abs(units[:, 0]) + _REACH * np.abs(units[:, 1:]).sum(axis=1)
    straight = np.abs(gains) * greatest_z**3 / 3 < _ROUNDING  # |z - tanh z| is at most |z|³/3
    linear = direct.mean(axis=0) + gains[straight] @ units[straight]
    names: list[str] = []
    for unit in units[~straight]:
        total = weighted_sum(unit[0], unit[1:], inputs, steps, fresh)
        names.append(fresh(f"u_{len(names) + 1}"))
        steps.append(Step(names[-1], f"tanh({total})", "hidden unit"))
    return weighted_sum(linear[0], [*linear[1:], *gains[~straight]], [*inputs, *names], steps, fresh)


def polynomial_curve(coefficients: np.ndarray, x: str) -> str:
    """Write a polynomial in ``x`` from its coefficients, lowest power first."""
    powers = [x if power == 1 else f"{x}**{power}" for power in range(1, len(coefficients))]
    return linear_sum(coefficients[0], coefficients[1:], powers)
