"""The plain model of another library that every comparison includes. The other baseline is the learner power_law."""

from typing import Any

import numpy as np
from sklearn.compose import TransformedTargetRegressor

from zoo.registry import check_parameters

BOOSTING = "gradient_boosting"


def gradient_boosting(**params: Any) -> Any:
    """Return scikit-learn's gradient boosting, fitted to the log of the target."""
    from sklearn.ensemble import GradientBoostingRegressor

    check_parameters(BOOSTING, params, list(GradientBoostingRegressor().get_params()))
    inner = GradientBoostingRegressor(**params)
    return TransformedTargetRegressor(inner, func=np.log, inverse_func=np.exp, check_inverse=False)
