"""Where classes have moved to. A pickle names each class by its module, so the old modules must still import."""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType


def _now_in(module: str, *classes: str) -> dict[str, str]:
    return {name: f"{module}:{name}" for name in classes}


# By the module that a released pickle names, and that is gone. Add to it whenever a pickled class moves.
MOVED: dict[str, dict[str, str]] = {
    "zoo.calibration.conformal": _now_in("zoo.prediction.intervals", "Calibration"),
    "zoo.data": {},
    "zoo.data.dataset": _now_in("zoo.datasets.dataset", "Dataset"),
    "zoo.formulas.about": _now_in("zoo.prediction.about", "About", "DataSource", "Score"),
    "zoo.formulas.explain": _now_in("zoo.prediction.explain", "Calculation"),
    "zoo.formulas.intervals": _now_in("zoo.prediction.intervals", "Calibration"),
    "zoo.formulas.predictor": _now_in("zoo.prediction.predictor", "Predictor"),
    "zoo.formulas.regressor": _now_in("zoo.prediction.regressor", "FormulaRegressor"),
    "zoo.formulas.track_record": _now_in("zoo.prediction.track_record", "Scatter", "Totals", "TrackRecord"),
    "zoo.formulas.traits": _now_in("zoo.prediction.estimator", "Traits"),
    "zoo.formulas.update": _now_in("zoo.prediction.update", "Update"),
    "zoo.quantities.experience": {"Experience": "zoo.quantities.resemblance:InputHistogram"},
    "zoo.quantities.provenance": _now_in("zoo.quantities.fingerprints", "Provenance"),
    "zoo.storage.frozen": _now_in("zoo.storage.pretrained", "PretrainedRegressor", "Stored"),
    "zoo.traits": {"Memory": "zoo.quantities.fingerprints:Provenance"},
}


class _MovedModules:
    """An import hook that makes each module of ``MOVED`` on demand, holding the classes under their old names."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None  # an ordinary, empty module

    def exec_module(self, module: ModuleType) -> None:
        for name, address in MOVED[module.__name__].items():
            setattr(module, name, resolve_name(address))


def install() -> None:
    """Answer for the old modules, after every ordinary way of finding one has failed."""
    sys.meta_path.append(_MovedModules())
