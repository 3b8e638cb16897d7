"""Which columns the learners of a comparison get."""

from collections.abc import Iterable, Mapping, Sequence

from zoo.datasets.dataset import Dataset
from zoo.errors import InputError, suggest
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members
from zoo.quantities.trends import sign_of


class Inputs:
    """What the checked tables allow: the training data's, and then any test set's.

    Attributes
    ----------
    wanted : the family's inputs.
    usual : those of them that the tables have.
    every : all that the anchored model may read. In a custom table, all three are its features.
    chosen : the user's ``features``, which override both, or None.
    """

    def __init__(self, data: Dataset, tables: Sequence[MemberTable], features: Sequence[str] | str | None) -> None:
        self._data = data
        self._tables = tables
        self._levels = data.glossary.as_inputs(data.glossary.levels or {})
        self.wanted = data.family_record.inputs
        self.usual = tuple(name for name in self.wanted if not self.lacking([name]))
        self.every = self._all_usable(dict.fromkeys([*data.family_record.all_inputs, *self._levels]))
        features = features.split(",") if isinstance(features, str) else features
        self.chosen = None if features is None else self._checked(list(features))

    def lacking(self, names: Iterable[str], exactly: bool = False) -> tuple[str, ...]:
        """Return the names that some table neither has nor can derive."""
        names = list(names)
        return tuple(dict.fromkeys(name for table in self._tables for name in table.missing(names, exactly)))

    def trends(self, given: Mapping[str, str | int] | None) -> dict[str, int]:
        """Return the user's trends by the names of their columns."""
        trends = {self._data.name_of(key): sign_of(key, sign) for key, sign in (given or {}).items()}
        features = self.chosen or self.every
        for name in trends:
            if name not in features:
                hint = f"{suggest(name, features)} The features are {', '.join(features)}."
                raise InputError(f"There is a trend for {name!r}, which is not a feature.{hint}")
        return trends

    def by_name(self, needs: Iterable[str]) -> tuple[str, ...]:
        """Return the columns for a model that picks its own.

        It may learn from nothing that the test set lacks, but may read more there, such as a depth that it assumed.
        """
        scored = self._tables[-1]
        wanted = (*self._data.glossary.inputs, *self._data.own_inputs, *(self.chosen or ()), *needs)
        there = dict.fromkeys(name for table in self._tables for name in table.frame if name in wanted)
        # What the test set can only assume is kept too, where a model cannot do without it.
        return tuple(name for name in there if scored.has(name, exactly=name not in self.usual))

    def _all_usable(self, entries: Iterable[str]) -> tuple[str, ...]:
        usable = [[name for name in entry.split("|") if self._has(name)] for entry in entries]
        return tuple(names[0] for names in usable if names)

    def _has(self, name: str) -> bool:
        if name in self.usual:
            return True
        # The extent of a column with a gap is NaN.
        return all(table.has(name, exactly=True) and table.column(name).extent[0] >= 0 for table in self._tables)

    def _checked(self, features: list[str]) -> tuple[str, ...]:
        if "all" in features and "all" not in self._data.frame:
            features = [name for each in features for name in (self.every if each == "all" else [each])]
        features = [*self._data.glossary.as_inputs(map(self._data.name_of, features)), *self._levels]
        if leaks := [name for name in features if self._data.glossary.holds_result(name)]:
            raise InputError(f"{', '.join(leaks)} holds the test result, so it cannot be a feature.")
        if missing := self.lacking(features):
            hint = suggest(missing[0], map(str, self._data.frame.columns))
            raise InputError(f"The data lack the feature {missing[0]!r}.{hint}")
        if not features:
            raise InputError("features names no column.")
        Members(self._tables[0], features)
        return tuple(dict.fromkeys(features))
