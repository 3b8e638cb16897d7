"""What each of the zoo's models declares about itself: what it reads, whether it learns, and what it has seen."""

from dataclasses import dataclass, field

from zoo.quantities.provenance import Provenance

# The status of an estimator of another library.
FOREIGN = "user's model"


@dataclass(frozen=True)
class Traits:
    """A model's answer to ``traits()``, much as scikit-learn's estimators answer with tags.

    Attributes
    ----------
    needs : the columns that it takes by name and cannot do without; None if it uses whatever it is given.
    learns : whether ``fit`` changes it.
    provenance : what it has seen as it stands. A clone of a learner has seen only what its settings bring.
    random_validation : whether its recipe validates on random rows, so that a random split gives it no series.
    also_needs : columns that it must be given beside any others.
    has_intervals : whether it gives intervals, once it is fitted.
    one_series : whether it may be fitted on the tests of one series only.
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
    has_intervals: bool = False
    one_series: bool = False
