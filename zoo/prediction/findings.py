"""All that is said beside a model's strengths for some members. `predict` and `explain` both read it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from zoo.families.kinds import Caution, holds
from zoo.families.recognition import is_beam
from zoo.prediction import advice
from zoo.prediction.predictor import Predictor, family_cautions
from zoo.quantities.members import Members
from zoo.quantities.results import beyond_concrete, strength_ratio


@dataclass(frozen=True)
class Resemblance:
    """How many training tests and series (NaN if unknown) resemble each member, and the inputs ``left_out``."""

    tests: np.ndarray
    series: np.ndarray
    left_out: tuple[str, ...]


@dataclass(frozen=True)
class Assessment:
    """What was found for each member.

    Attributes
    ----------
    cautions : for each text, a mask of the members that it is about.
    resemblance : None for a model with no summary of its training tests.
    bending : the shear at which each fails in bending, as ``v`` and as ``V``, as far as the table tells.
    """

    cautions: dict[str, Any]
    resemblance: Resemblance | None
    bending: dict[str, np.ndarray]

    def cautions_for(self, row: int) -> list[str]:
        return [text for text, mask in self.cautions.items() if mask[row]]

    def remarks_for(self, row: int) -> dict[str, str]:
        """Say at what shear a member fails in ``bending``, and how many training tests bear a ``resemblance`` to it."""
        remarks = {}
        stress, force = (self.bending[name][row] if name in self.bending else math.nan for name in ("v", "V"))
        if stress > 0 or force > 0:
            remarks["bending"] = advice.describe_bending(stress, force)
        similar = self.resemblance
        if similar and (similar.tests[row] or similar.left_out):  # a caution says that there are none
            counts = similar.tests[row], similar.series[row]
            remarks["resemblance"] = advice.describe_resemblance(*counts, similar.left_out)
        return remarks


def findings(model: Predictor, members: Members, predicted: np.ndarray) -> Assessment:
    """Judge the strengths that a model gave for some members."""
    own = model.target
    cautions: dict[str, Any] = {}
    if model.glossary.is_measure(own):
        cautions[advice.IMPOSSIBLE] = beyond_concrete(members, predicted, own)
    if similar := _resemblance(model, members):
        cautions[advice.UNFAMILIAR] = advice.is_unfamiliar(similar.tests)
    if model.ignores_bond:
        cautions[advice.WEAK_BOND] = members.also(["fiber_bond"]).get("fiber_bond", np.ones(1)) < 1
    bending = _bending(model, members) if is_real_member(model) else {}
    if own in bending:
        cautions[advice.BENDS_FIRST] = bending[own] < predicted
    for caution in member_cautions(model):
        cautions[caution.text] = holds(caution.condition, members.table)
    return Assessment(
        {text: np.broadcast_to(mask, len(members)) for text, mask in cautions.items()},
        similar,
        {name: bending[name] for name in ("v", "V") if name in bending},
    )


def member_cautions(model: Predictor) -> list[Caution]:
    """Return the cautions that a model gives to any member that meets their conditions."""
    return [*family_cautions(model), *([advice.WIDE_STIRRUPS] if is_real_member(model) else [])]


def is_real_member(model: Predictor) -> bool:
    """Whether a model gives the strength of a beam or a column from the zoo's quantities, so that mechanics applies."""
    return model.formula.physical and model.glossary.is_measure(model.target)


def _resemblance(model: Predictor, members: Members) -> Resemblance | None:
    histogram = model.formula.experience
    if not histogram:
        return None
    tests, series = histogram.similar(members.also(histogram.inputs) | members.values)
    if model.record and not model.record.real_series:
        series = np.full(len(tests), np.nan)
    return Resemblance(tests, series, histogram.left_out(model.reads()))


def _bending(model: Predictor, members: Members) -> dict[str, np.ndarray]:
    """Return the shear at which the members fail in bending, in each measure that the table allows."""
    equation = advice.BENDING if is_beam(model.formula.family, members.table.frame) else advice.COLUMN_BENDING
    shear = advice.bending_stress(members.table, equation)
    if not np.isfinite(shear).any():
        return {}
    ratios = {name: strength_ratio(members, equation.output, name) for name in {"v", "V", model.target}}
    return {name: shear * ratio for name, ratio in ratios.items() if ratio is not None}
