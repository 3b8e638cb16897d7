"""Networks written out as the steps of a formula, which is how they predict."""

from collections.abc import Callable, Sequence

import numpy as np

from zoo.expressions.steps import Step
from zoo.expressions.syntax import linear_sum
from zoo.network.layout import Layout

# An expression of more terms than this could pass the parser's limit of length.
_MOST_TERMS = 200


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


def network_steps(
    layout: Layout, weights: np.ndarray, inputs: Sequence[str], fresh: Callable[[str], str]
) -> tuple[list[Step], list[str]]:
    """Return the steps of a batch of networks with a linear path, and the name of each network's output."""
    steps: list[Step] = []
    outputs = []
    for index, (hidden, output, direct) in enumerate(zip(*layout.split(weights), strict=True)):
        units = [f"tanh({weighted_sum(unit[0], unit[1:], inputs, steps, fresh)})" for unit in hidden]
        if len(units) * len(inputs) > _MOST_TERMS:
            named = [Step(fresh(f"u{index}_{at}"), text) for at, text in enumerate(units)]
            steps += named
            units = [step.name for step in named]
        total = weighted_sum(direct[0], [*direct[1:], *output], [*inputs, *units], steps, fresh)
        outputs.append(fresh(f"net{index}"))
        steps.append(Step(outputs[-1], total))
    return steps, outputs
