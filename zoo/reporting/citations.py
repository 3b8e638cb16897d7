"""What to cite for a model or a comparison."""

from collections.abc import Iterable, Iterator
from typing import Any

from zoo.base.foreign import parts_of
from zoo.datasets.named import CITES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.estimator import ZooEstimator
from zoo.formulas.record import Formula
from zoo.formulas.references import bibtex
from zoo.registry import LEARNERS
from zoo.storage.pretrained import PretrainedRegressor


def _keys(model: Any) -> Iterator[str]:
    for part in parts_of(model):
        formula = CATALOGUE.get(part) if isinstance(part, str) else part
        if isinstance(formula, Formula):
            yield from formula.cites
        elif isinstance(part, ZooEstimator):
            traits = part.traits()
            if traits.name in LEARNERS:
                yield from LEARNERS[traits.name].cites
            yield from (key for name in traits.provenance.fitted_on for key in CITES.get(name, ()))
        if isinstance(part, PretrainedRegressor):
            yield from _keys(part.stored.estimator)


def citations(models: Iterable[Any], data_names: Iterable[str] = ()) -> str:
    """Return BibTeX for the formulas and methods in some models, the data that they were fitted on, and other data."""
    of_data = [key for name in data_names for part in name.split(" + ") for key in CITES.get(part, ())]
    return bibtex([*of_data, *(key for model in models for key in _keys(model))])
