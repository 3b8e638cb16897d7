"""Bring the state of an older release's model up to date, with its numbers unchanged.

Pickles and model files both come through here.
"""

import copy
from inspect import Parameter, signature
from typing import Any

import numpy as np

from zoo.prediction.intervals import Calibration

# Fitted attributes that earlier releases lacked, each with the value that leaves its models as they were.
_ADDED: dict[str, Any] = {
    "defaults_": {},
    "experience_": None,
    "fingerprints_": (),
    "base_formula_": None,
    "trend_violations_": {},
    "log_factors_": {},
    "own_kind_": False,
    "units_": {},
    "scale_doubt_": "",
    "limits_": [],
    "pairs_": [],
}
# Working attributes that earlier releases left on a fitted learner, and scikit-learn's own note.
_DROPPED = ("_inherited", "_signs", "_sklearn_version")


def restore(model: Any, state: dict[str, Any]) -> None:
    """Give an estimator a stored ``state``, and whatever it has gained since that was stored."""
    attributes = vars(model)
    attributes.update({name: value for name, value in state.items() if name not in _DROPPED})
    for name, setting in signature(type(model).__init__).parameters.items():
        if setting.default is not Parameter.empty:
            attributes.setdefault(name, setting.default)
    if "residuals_" in attributes and "calibration_" not in attributes:
        # One width for every member, and one vote for every test.
        model.calibration_ = Calibration("1", "1", model.residuals_, np.ones(len(model.residuals_)))
    if "inputs_" in attributes:
        _complete_learner(model)


def _complete_learner(learner: Any) -> None:
    attributes = vars(learner)
    for name, value in _ADDED.items():
        if name in learner.SAVED:
            attributes.setdefault(name, copy.copy(value))
    whole = all(name in attributes for name in learner.SAVED)  # a fit that failed leaves only some
    if whole and "predictor_" not in attributes:
        learner.predictor_ = learner.make_predictor()
