"""Seed any estimator, and fit it with the test series wherever it takes them."""

from typing import Any, Self

import numpy as np
from sklearn import config_context
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.pipeline import Pipeline
from sklearn.utils.metadata_routing import get_routing_for_object
from sklearn.utils.validation import has_fit_parameter

from zoo.base.foreign import input_for, parts_of
from zoo.errors import InputError
from zoo.prediction.estimator import ZooEstimator
from zoo.utils.autologging import without_autologging


def seed_all(model: Any, seed: Any) -> Any:
    """Give ``seed`` to each part of an estimator that takes a ``random_state`` and has none."""
    params = model.get_params()
    unseeded = [key for key in params if key.rpartition("__")[2] == "random_state" and params[key] is None]
    model.set_params(**dict.fromkeys(unseeded, seed))  # a frozen estimator's returns None
    return model


@without_autologging()
def fit_with_groups(model: Any, X: Any, y: Any, groups: Any, weights: np.ndarray | None = None) -> Any:
    """Fit a fresh copy of any regressor, giving the series to each part that takes them, however deep it lies."""
    X = input_for(model, X)
    if groups is not None and weights is None:
        with config_context(enable_metadata_routing=True):
            if _asks_for_groups(model):
                _shield_final_estimators(model)
                return model.fit(X, y, groups=groups)
    given = _unrouted_arguments(model, groups, weights)
    if not given:
        return model.fit(X, y)
    with config_context(enable_metadata_routing=False):
        return model.fit(X, y, **given)


def _unrouted_arguments(model: Any, groups: Any, weights: np.ndarray | None) -> dict[str, Any]:
    """Return the arguments of ``fit`` that reach the last step of any pipeline without metadata routing."""
    last, prefix = model, ""
    while isinstance(last, Pipeline):
        name, last = last.steps[-1]
        prefix += f"{name}__"
    given = {}
    if weights is not None:
        wraps_another = not {"estimator", "regressor"}.isdisjoint(last.get_params(deep=False))
        if not (has_fit_parameter(last, "sample_weight") or wraps_another):
            raise InputError(f"{type(last).__name__} takes no sample weights.")
        given[f"{prefix}sample_weight"] = weights
    # One of the zoo's that did not ask for the series has declined them. Another library's may take them unasked.
    declined = isinstance(last, ZooEstimator) and weights is None
    if groups is not None and has_fit_parameter(last, "groups") and not declined:
        given[f"{prefix}groups"] = groups
    return given


def _shield_final_estimators(model: Any) -> None:
    from sklearn.ensemble import StackingRegressor

    for part in parts_of(model):
        if isinstance(part, StackingRegressor) and not isinstance(part.final_estimator, _FinalEstimator):
            part.set_params(final_estimator=_FinalEstimator(part.final_estimator))


class _FinalEstimator(RegressorMixin, BaseEstimator):
    """The last estimator of a stack, which scikit-learn hands all metadata whether it asked or not."""

    def __init__(self, estimator: Any = None) -> None:
        self.estimator = estimator

    def fit(self, X: Any, y: Any, **metadata: Any) -> Self:
        from sklearn.linear_model import RidgeCV

        self.estimator_ = fit_with_groups(
            clone(RidgeCV() if self.estimator is None else self.estimator), X, y, metadata.get("groups")
        )
        return self

    def predict(self, X: Any) -> np.ndarray:
        return self.estimator_.predict(X)


def _asks_for_groups(model: Any) -> bool:
    try:
        return bool(get_routing_for_object(model).consumes("fit", ["groups"]))
    except NotImplementedError:
        return False
