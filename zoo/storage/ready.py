"""Any model that predicts without training, as one record: what the commands and the calculator work from.

Formulas and pretrained models become records without scikit-learn, whose import is most of a command's time.
"""

import json
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from zoo.errors import InputError
from zoo.formulas.applied import AppliedFormula
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.intervals import Calibration
from zoo.formulas.record import Formula
from zoo.network.equations import ensemble_formula
from zoo.quantities.table import TARGETS
from zoo.registry import MODELS_FOLDER, PRETRAINED, resolve
from zoo.storage.codec import decode
from zoo.storage.described import described
from zoo.storage.kinds import LEARNERS


@dataclass(frozen=True, eq=False, repr=False)
class Ready(AppliedFormula):
    """A formula, with what a trained model has beside it.

    Attributes
    ----------
    about : its file's description; None for a published formula.
    learner : the fitted attributes and settings of what was trained.
    """

    formula: Formula
    target: str | None = None
    about: dict[str, Any] | None = None
    calibration: Calibration | None = None
    learner: Any = None
    columns = None
    strict = True

    def _given(self) -> Formula:
        return self.formula

    @property
    def readable(self) -> bool:
        """Whether its formula is an equation for people, and not an ensemble written out."""
        return self.learner is None or hasattr(self.learner, "formula_")

    @property
    def status(self) -> str:
        """How far it can be trusted, in a few words."""
        kind = {"design": ", design value", "nominal": ", nominal"}.get(self.formula.kind, "")
        return "trained" if self.about else self.formula.status + kind

    @property
    def sizeless(self) -> bool:
        """Whether it is a trained model of strength whose equation holds no depth."""
        return self.about is not None and self.target_ in TARGETS and not {"d", "h"} & set(self.formula.inputs)

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it predicts from, or was trained on."""
        return tuple(dict.fromkeys([*(self.about or {}).get("inputs", ()), *super().needs()]))

    def reads(self) -> tuple[str, ...]:
        """Return the columns that it needs, and those that it would otherwise assume."""
        return tuple(dict.fromkeys([*self.needs(), *self.formula.defaults]))

    def in_own_terms(self) -> "Ready":
        """Return a published formula set to predict what its last step gives, which needs the fewest columns."""
        return self if self.about else replace(self, target=self.formula.output)


class _Saved:
    """The settings and fitted attributes of a model in a file, decoded when they are asked for."""

    def __init__(self, node: dict[str, Any]) -> None:
        self._values = node["params"] | node["state"]

    def __getattr__(self, name: str) -> Any:
        if name not in self._values:
            raise AttributeError(name)
        setattr(self, name, decode(self._values[name]))
        return getattr(self, name)


@cache
def shipped(name: str) -> dict[str, Any]:
    """Return a pretrained model's file, still as JSON values."""
    return json.loads((MODELS_FOLDER / f"{name}.json").read_bytes())


def ready(spec: str) -> Ready:
    """Return a published formula, a pretrained model or a model file's model."""
    if spec in CATALOGUE:
        return Ready(CATALOGUE[spec])
    if spec in PRETRAINED:
        return _trained(_Saved(shipped(spec)["model"]), decode(shipped(spec)["about"]), None)
    model = resolve(spec)
    if spec in LEARNERS or getattr(model, "refit", None):
        raise InputError(f"{spec} has to be trained first: shearzoo train {spec} DATA --out model.json")
    return from_frozen(model)


def from_frozen(model: Any) -> Ready:
    """Return the record of a `PretrainedRegressor`."""
    return _trained(model.stored.estimator, model.about_, model.target_ if model.target_ in TARGETS else None)


def _trained(fitted: Any, about: dict[str, Any], target: str | None) -> Ready:
    learner = getattr(fitted, "estimator_", fitted)
    own = learner.formula_ if hasattr(learner, "formula_") else ensemble_formula(learner)
    formula = replace(described(own, about), target=target)
    return Ready(formula, target, about, getattr(fitted, "calibration_", None), learner)
