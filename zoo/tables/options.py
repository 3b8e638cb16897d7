"""What the user says about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from zoo.quantities.assumed import Assumptions

IGNORE = "ignore"


@dataclass(frozen=True)
class Options:
    """How to read a file. `read_table` describes the fields, except this one.

    Attributes
    ----------
    no_family : bool
        Read the table as one of no family although it has no target, to predict with a model trained on one.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip_bad_rows: bool = False
    assume: Assumptions | None = None
    target: str | None = None
    series: str | None = None
    features: Sequence[str] = ()
    no_family: bool = False

    @property
    def has_family(self) -> bool:
        """Whether the columns are read as the zoo's quantities."""
        return self.target is None and not self.no_family
