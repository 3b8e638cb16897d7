"""A model zoo for the shear strength of concrete members.

The names in ``__all__``, with `zoo.plots`, are the public interface. Each is imported on first use, so that a
formula does not wait for PyTorch, Numba or MLflow.
"""

import sys
from importlib import import_module
from typing import Any

# pip checks this too, but a checkout can be run by whichever Python is on the path.
if sys.version_info < (3, 11):  # noqa: UP036
    raise ImportError("shearzoo needs Python 3.11 or later, and this is {}.{}.".format(*sys.version_info))

from zoo.storage import addresses as _addresses

__version__ = "0.4.0"

_HOMES = {
    "errors": ("InputError", "ZooWarning", "RangeWarning"),
    "registry": ("create", "list_models"),
    "formulas.record": ("Formula",),
    "prediction.regressor": ("FormulaRegressor",),
    "network.regressor": ("NetworkRegressor",),
    "network.ensemble": ("LogNetworkRegressor", "NetworkEnsembleRegressor"),
    "network.leung": ("LeungRegressor",),
    "symbolic.gsa": ("GSARegressor",),
    "symbolic.gep": ("GEPRegressor",),
    "symbolic.mggp": ("MGGPRegressor",),
    "calibration.strut_tie": ("StrutTieRegressor",),
    "calibration.anchored": ("AnchoredRegressor",),
    "calibration.power_law": ("PowerLawRegressor",),
    "calibration.intervals": ("IntervalRegressor",),
    "hybrids": ("FormulaFeatures", "ResidualRegressor"),
    "datasets.dataset": ("Dataset",),
    "datasets.named": ("list_datasets", "load_dataset"),
    "datasets.sources": ("read_table",),
    "storage.model_file": ("load", "save"),
    "evaluation.scorers": ("scorer",),
    "tracking.fitted": ("log_model",),
    "experiments.check": ("check",),
    "experiments.compare": ("compare",),
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names}
__all__ = sorted(_MODULES)

_addresses.install()


def __getattr__(name: str) -> Any:
    if name == "plots":
        return import_module("zoo.plots")
    if name not in _MODULES:
        raise AttributeError(f"module 'zoo' has no attribute {name!r}")
    return getattr(import_module(f"zoo.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
