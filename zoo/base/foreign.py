"""The one adapter for estimators that may be another library's, or may hold the zoo's somewhere inside."""

from collections.abc import Iterator, Mapping
from typing import Any

from sklearn.frozen import FrozenEstimator

from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.record import Formula
from zoo.prediction.estimator import ZooEstimator
from zoo.prediction.predictor import Predictor
from zoo.quantities.fingerprints import Provenance
from zoo.quantities.member_table import MemberTable


class NamesModels:
    """An estimator whose settings may name models, which then count among its parts."""

    def named_models(self) -> list[Any]:
        """Return the models that its settings only name."""
        raise NotImplementedError


def is_regressor(value: Any) -> bool:
    # The class is asked too, since a stack has no `predict` until it is fitted.
    return all(hasattr(type(value), name) or hasattr(value, name) for name in ("fit", "predict", "get_params"))


def parts_of(value: Any) -> Iterator[Any]:
    """Yield an estimator and all that its settings hold or name, through pipelines, lists and grids of parameters."""
    yield value
    if isinstance(value, NamesModels):
        yield from parts_of(value.named_models())
    if isinstance(value, Mapping):
        yield from parts_of(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from parts_of(item)
    elif hasattr(value, "get_params") and not isinstance(value, type):
        yield from parts_of(value.get_params(deep=False))


def own_parts(model: Any) -> list[ZooEstimator]:
    """Return the zoo's estimators within any estimator, itself included."""
    return [part for part in parts_of(model) if isinstance(part, ZooEstimator)]


def unfrozen_parts(model: Any) -> list[ZooEstimator]:
    """Return the `own_parts` whose settings may be changed: a frozen one is shared by every clone."""
    frozen = [part for part in parts_of(model) if isinstance(part, FrozenEstimator)]
    shared = {id(inner) for inner in own_parts(frozen)}
    return [part for part in own_parts(model) if id(part) not in shared]


def lenient(model: Any) -> Any:
    """Lift the checks across columns in each of the zoo's estimators within a copy of a model, and return it."""
    for part in unfrozen_parts(model):
        part.set_params(strict=False)
    return model


def input_for(model: Any, X: Any) -> Any:
    """Return ``X`` as a model takes it: only the zoo's own take a `MemberTable`."""
    if isinstance(X, MemberTable) and not isinstance(model, ZooEstimator):
        return X.glossary.marked(X.frame)
    return X


def predictor_of(model: Any) -> Predictor | None:
    """Return the record that a fitted model predicts through, if it is one of the zoo's, frozen or not."""
    if isinstance(model, FrozenEstimator):
        model = model.estimator
    return model.to_predictor() if isinstance(model, ZooEstimator) else None


def provenance_of(model: Any) -> Provenance:
    """Return what any estimator, with all that it holds, has seen. A frozen one of another library has no record."""
    total = Provenance()
    for part in parts_of(model):
        if isinstance(part, ZooEstimator):
            total += part.traits().provenance
        elif isinstance(part, FrozenEstimator) and not isinstance(part.estimator, ZooEstimator):
            total += Provenance(unknown=True)
        elif isinstance(part, Formula):
            total += part.provenance
        elif isinstance(part, str) and part in CATALOGUE:
            total += CATALOGUE[part].provenance
    return total
