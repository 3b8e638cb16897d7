"""What the user says about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from zoo.quantities.assumed import Assumptions

IGNORE = "ignore"


@dataclass(frozen=True)
class Options:
    """How to read a file. `read_table` describes the fields, except these.

    Attributes
    ----------
    no_family : bool
        Read the table as one of no family although it has no target, to predict with a model trained on one.
    keep_strange : bool
        Read the few rows with a value that is possible but looks like another unit, so that `check` can judge them.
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
    keep_strange: bool = False

    @property
    def has_family(self) -> bool:
        """Whether the columns are read as the zoo's quantities."""
        return self.target is None and not self.no_family

    def with_defaults(self, other: "Options") -> "Options":
        """Return these options, with ``other``'s answers to what they leave open."""
        assume = {**(other.assume or {}), **(self.assume or {})}
        return replace(
            self,
            columns=_extended(self.columns, other.columns),
            units=_extended(self.units, other.units),
            sheet=self.sheet or other.sheet,
            decimal=self.decimal or other.decimal,
            skip_bad_rows=self.skip_bad_rows or other.skip_bad_rows,
            assume=assume or self.assume,
        )


def _extended(first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    return {**first, **{key: value for key, value in second.items() if key not in first}}
