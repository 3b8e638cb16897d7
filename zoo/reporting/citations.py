"""What to cite for a model or a comparison."""

from collections.abc import Iterable, Iterator
from typing import Any

from zoo.base.foreign import parts_of
from zoo.datasets.named import CITES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.record import Formula
from zoo.formulas.references import bibtex
from zoo.learners import BASELINES, LEARNERS, baseline_name
from zoo.prediction.estimator import ZooEstimator
from zoo.storage.pretrained import PretrainedRegressor


def _keys(model: Any) -> Iterator[str]:
    for part in parts_of(model):
        formula = CATALOGUE.get(part) if isinstance(part, str) else part
        if isinstance(formula, Formula):
            yield from formula.cites
        elif name := baseline_name(part):
            yield from BASELINES[name].cites
        elif isinstance(part, ZooEstimator):
            traits = part.traits()
            if traits.name in LEARNERS:
                yield from LEARNERS[traits.name].cites or ("shearzoo",)  # a method of no paper is the zoo's own
            yield from data_keys(traits.provenance.fitted_on)
        if isinstance(part, PretrainedRegressor):
            yield from _keys(part.stored.estimator)


def model_keys(models: Iterable[Any]) -> list[str]:
    """Return the references for the formulas and methods in some models, and for the data that they were fitted on."""
    return list(dict.fromkeys(key for model in models for key in _keys(model)))


def data_keys(names: Iterable[str]) -> list[str]:
    """Return the references for data sets, or stacks of them. A user's own table has none."""
    return list(dict.fromkeys(key for name in names for part in name.split(" + ") for key in CITES.get(part, ())))


def citations(models: Iterable[Any]) -> str:
    """Return BibTeX for some models."""
    return bibtex(model_keys(models))
