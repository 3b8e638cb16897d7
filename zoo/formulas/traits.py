"""What each of the zoo's models declares about itself: what it reads, whether it learns, and what it has seen."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from zoo.quantities.provenance import Provenance


@dataclass(frozen=True)
class Traits:
    """A model's answer to ``__zoo_traits__()``, much as scikit-learn's estimators answer with tags.

    Attributes
    ----------
    needs : the columns that it takes by name and cannot do without; None if it uses whatever it is given.
    learns : whether ``fit`` changes it.
    provenance : what it has seen as it stands. A clone of a learner has seen only what its settings bring.
    random_validation : whether its recipe validates on random rows, so that a random split gives it no series.
    also_needs : columns that it must be given beside any others.
    takes_trends : whether its ``monotonic_cst`` is to be set from the family's mechanics.
    """

    name: str
    status: str
    needs: tuple[str, ...] | None = None
    learns: bool = True
    provenance: Provenance = field(default_factory=Provenance)
    notes: tuple[str, ...] = ()
    random_validation: bool = False
    also_needs: tuple[str, ...] = ()
    takes_trends: bool = False


def traits_of(model: Any) -> Traits | None:
    """Return what one of the zoo's models declares, or None for any other."""
    declare = getattr(type(model), "__zoo_traits__", None)
    return declare(model) if declare else None


def parts_of(value: Any) -> Iterator[Any]:
    """Yield an estimator and all that its settings hold, through pipelines, lists and grids of parameters."""
    yield value
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from parts_of(item)
    elif hasattr(value, "get_params") and not isinstance(value, type):
        yield from parts_of(value.get_params(deep=False))
