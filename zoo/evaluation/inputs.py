"""Which columns the learners of a comparison get."""

from collections.abc import Iterable, Sequence

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.quantities.members import Members, missing_columns
from zoo.quantities.table import INPUTS, TARGETS


class Inputs:
    """What the training data, and any test set, allow.

    Attributes
    ----------
    usual : the family's inputs.
    every : all that the anchored model may read.
    chosen : the user's ``features``, which override both, or None.
    """

    def __init__(self, data: Dataset, test: Dataset | None, features: Sequence[str] | str | None) -> None:
        self._data = data
        self._frames = [each.frame.drop(columns=list(TARGETS), errors="ignore") for each in (data, test) if each]
        self.usual = tuple(name for name in FAMILIES[data.family].inputs if not self.lacking([name]))
        choices = ([name for name in entry.split("|") if self._has(name)] for entry in FAMILIES[data.family].all_inputs)
        self.every = tuple(names[0] for names in choices if names)
        features = features.split(",") if isinstance(features, str) else features
        self.chosen = None if features is None else self._checked(list(features))

    def lacking(self, names: Iterable[str], exactly: bool = False) -> tuple[str, ...]:
        """Return the names that some table neither has nor can derive."""
        names = list(names)
        return tuple(dict.fromkeys(name for frame in self._frames for name in missing_columns(frame, names, exactly)))

    def by_name(self) -> tuple[str, ...]:
        """Return the columns for a model that picks its own.

        It may learn from nothing that the test set lacks, but may read more there, such as a depth that it assumed.
        """
        scored, wanted = self._frames[-1], (*INPUTS, *(self.chosen or ()))
        there = dict.fromkeys(name for frame in self._frames for name in frame if name in wanted)
        # What the test set can only assume is kept too, where a model cannot do without it.
        return tuple(name for name in there if not missing_columns(scored, [name], name not in self.usual))

    def _has(self, name: str) -> bool:
        if name in self.usual:
            return True
        complete = (Members(frame, (), [name]).columns.get(name) for frame in self._frames)
        return all(column is not None and column.extent[0] >= 0 for column in complete)

    def _checked(self, features: list[str]) -> tuple[str, ...]:
        if "all" in features and "all" not in self._data.frame:
            features = [name for each in features for name in (self.every if each == "all" else [each])]
        if leaks := [name for name in features if name in TARGETS or name.startswith("paper_")]:
            raise InputError(f"{', '.join(leaks)} holds the test result, so it cannot be a feature.")
        if missing := self.lacking(features):
            hint = suggest(missing[0], map(str, self._data.frame.columns))
            raise InputError(f"The data lack the feature {missing[0]!r}.{hint}")
        if not features:
            raise InputError("features names no column.")
        Members(self._data.frame, features)
        return tuple(dict.fromkeys(features))
