"""What the user says about a file."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from zoo.expressions.conditions import Condition
from zoo.expressions.syntax import names
from zoo.options import CheckOptions, TableOptions, declared
from zoo.quantities.levels import Levels

IGNORE = "ignore"
ALL = "all"
AUTO = "auto"


@dataclass(frozen=True, kw_only=True)
class Options(CheckOptions):
    """How to read a table.

    Attributes
    ----------
    no_family : bool
        Read the table as one of no family although it has no target, to predict with a model trained on one.
    keep_strange : bool
        Read the few rows with a value that is possible but looks like another unit, so that `check` can judge them.
    levels : dict, optional
        The codes of the columns of classes, where another table has settled them.
    forgiving : bool
        Only warn of blanks in the inputs, and of a few contradictions or strange values. See `dataframes`.
    """

    no_family: bool = False
    keep_strange: bool = False
    levels: Mapping[str, Levels] | None = None
    forgiving: bool = False

    @property
    def has_family(self) -> bool:
        """Whether the columns are read as the zoo's quantities."""
        return self.target is None and not self.no_family

    @property
    def named_features(self) -> list[str]:
        """The table's own columns that must be complete: the features, the classes, and what is derived from."""
        sources = [name for text in self.derive.values() for name in names(text)]
        wanted = [*self.features, *(self.categories or ()), *sources]
        return [key for key in dict.fromkeys(wanted) if key != ALL and key not in self.derive]

    @property
    def looked_at(self) -> list[str]:
        """The columns that the choice of rows reads, which may have gaps."""
        keys = [*(Condition(self.where).names if self.where else ()), *(self.predicted or ())]
        return [key for key in keys if key not in self.derive]

    @property
    def measured_target(self) -> str | None:
        """The target, unless it is derived."""
        return None if self.target in self.derive else self.target

    @property
    def takes_all(self) -> bool:
        """Whether every column of a custom table that is full of numbers is in use."""
        return not self.features or ALL in self.features

    def with_defaults(self, other: "Options") -> "Options":
        """Return these options, with ``other``'s answers to what they leave open."""
        answers: dict[str, Any] = {}
        for name in declared(TableOptions):
            mine, its = getattr(self, name), getattr(other, name)
            if isinstance(mine, Mapping):
                answers[name] = {**mine, **{key: value for key, value in its.items() if key not in mine}}
            else:
                answers[name] = mine or its
        return replace(self, **answers)
