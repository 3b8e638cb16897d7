"""What the names in a table or a formula mean: the zoo's quantities, or just the user's own columns."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import pandas as pd

from zoo.errors import InputError
from zoo.expressions.syntax import names
from zoo.quantities.derivations import RULES, Rule, route
from zoo.quantities.levels import Levels
from zoo.quantities.table import DESCRIBED, INPUTS, TARGETS, Quantity
from zoo.quantities.units import UNCLEAR, find_unit, kind_of
from zoo.utils.shell import quoted


@dataclass(frozen=True)
class Glossary:
    """The one place to ask whether `d` is an effective depth in mm, or only a column called d.

    Attributes
    ----------
    own_target : the name of the test result in a custom table. No name in such a table is one of the zoo's
        quantities, so nothing is derived, assumed, converted or bounded. None for a table of a family.
    units : the labels of the user's own columns, by name. They are shown and compared, and never converted.
    noted : for each own column without a label, the units that its file's notes may give it.
    former : the own columns that models of release 0.3.0 know by another name, by that name.
    derived : the expression of each column that the user has added, and of each level of a column of classes.
    levels : the codes of each column of classes.
    results : the other columns that hold the test result or a prediction of it.

    Examples
    --------
    >>> Glossary().label("V"), Glossary("V", {"V": "MN"}).label("V"), Glossary("V").label("d")
    ('V (kN)', 'V (MN)', 'd')
    """

    own_target: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    noted: Mapping[str, Sequence[str]] | None = field(default=None, compare=False)
    former: Mapping[str, str] | None = field(default=None, compare=False)
    derived: Mapping[str, str] | None = field(default=None, compare=False)
    levels: Mapping[str, Levels] | None = field(default=None, compare=False)
    results: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, table: Any) -> "Glossary":
        """Return what the ``attrs`` of a user's DataFrame or Series say, as `read_table` and `marked` leave them.

        This is for where a frame enters the zoo. Inside it, a glossary is passed as an argument.
        """
        if isinstance(table, pd.DataFrame | pd.Series) and {"target", "units"} <= table.attrs.keys():
            return cls(table.attrs["target"], table.attrs["units"], former=table.attrs.get("former"))
        return cls()

    def marked(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Return a table that leaves the zoo. A custom one then says so wherever pandas carries it."""
        if not self.own_kind:
            return frame
        frame = frame.copy(deep=False)
        frame.attrs = {"target": self.own_target, "units": dict(self.units)} | (
            {"former": self.former} if self.former else {}
        )
        return frame

    @property
    def own_kind(self) -> bool:
        """Whether the members are of no family."""
        return self.own_target is not None

    @property
    def quantities(self) -> Mapping[str, Quantity]:
        """The zoo's quantities that names stand for."""
        return {} if self.own_kind else DESCRIBED

    @property
    def inputs(self) -> list[str]:
        """Those of them that describe a member, in their usual order."""
        return [name for name in INPUTS if name in self.quantities]

    def quantity(self, name: str) -> Quantity | None:
        return self.quantities.get(name)

    def route(self, name: str, present: frozenset[str], needless: tuple[str, ...] = ()) -> tuple[Rule, ...] | None:
        """Return the rules that give a column, in order: none if it is ``present``, and None if it cannot be had.

        The ``needless`` are properties of a steel that no member has, and so are 0.
        """
        if name in present:
            return ()
        if self.former and self.former.get(name) in present:
            return (Rule(name, self.former[name]),)
        return _route(name, present, needless) if name in self.quantities else None

    def is_measure(self, name: str) -> bool:
        """Whether a name is one of the zoo's measures of strength, which convert into each other."""
        return name in TARGETS and name in self.quantities

    def is_strength(self, name: str) -> bool:
        """Whether a name is a test result, and so must be positive and cannot be an input."""
        return name == self.own_target or self.is_measure(name)

    def holds_result(self, name: str) -> bool:
        """Whether a column is the test result, or a paper's prediction of it as the zoo's data sets name those."""
        return self.is_strength(name) or name in self.results or (name.startswith("paper_") and not self.own_kind)

    def as_inputs(self, wanted: Iterable[str]) -> list[str]:
        """Return some columns, with the levels of a column of classes in its place."""
        levels, derived = self.levels or {}, self.derived or {}
        return [
            each
            for name in wanted
            for each in ([key for key, text in derived.items() if names(text) == (name,)] if name in levels else [name])
        ]

    def unit(self, name: str) -> str:
        quantity = self.quantity(name)
        return quantity.unit if quantity else self.units.get(name, "")

    def label(self, name: str) -> str:
        unit = self.unit(name)
        return f"{name} ({unit})" if unit else name

    def units_of(self, wanted: Iterable[str]) -> dict[str, str]:
        """Return the labels of those among some columns that are the user's own."""
        return {name: self.units[name] for name in wanted if name in self.units and not self.quantity(name)}

    def require_family(self, what: str) -> None:
        """Refuse, for a custom table, something that rests on the zoo's quantities."""
        if self.own_kind:
            raise InputError(
                f"{what} needs a family of members, such as deep beams, with the zoo's own names and units. It cannot "
                "be used with a custom table, which is one read with --target (target= in Python)."
            )

    def check_suits(self, model: str, its: "Glossary", names: Iterable[str]) -> None:
        """Refuse a model whose ``names`` mean something else than they do in this table."""
        if not its.own_kind:
            self.require_family(model)
        elif not self.own_kind:
            raise InputError(f"{model} is for a custom table. Name the table's column of test results with --target.")
        its.check_units(model, self, "the table", names)

    def check_units(self, mine: str, other: "Glossary", theirs: str, names: Iterable[str]) -> None:
        """Refuse own columns that are in different units in two places, which ``mine`` and ``theirs`` name."""
        for name in [name for name in names if not self.quantity(name)]:
            for unit in self._possible_units(name):
                rivals = other._possible_units(name)
                if name not in self.units or name not in other.units:  # a note speaks only of its own kind of unit
                    rivals = [rival for rival in rivals if _kind(rival) and _kind(rival) == _kind(unit)]
                if rivals and _spelling(unit) not in map(_spelling, rivals):
                    is_stated = name in self.units and name in other.units
                    raise InputError(
                        f"{name} is in {rivals[0]} in {theirs}, but in {unit} in {mine}"
                        f"{'' if is_stated else ', going by a title or a note'}. A custom column is never converted. "
                        f"Convert it yourself, or if both are in the same unit, add --unit {quoted(f'{name}={unit}')}."
                    )

    def _possible_units(self, name: str) -> Sequence[str]:
        return [self.units[name]] if name in self.units else (self.noted or {}).get(name, [])


# For the zoo's own quantities alone.
OURS = Glossary()


def _spelling(unit: str) -> str:
    """Write N/mm² and MPa alike, and mm², mm^2 and MM2."""
    if (known := find_unit(unit)) not in (None, UNCLEAR):
        return str(known)
    return unicodedata.normalize("NFKC", unit).casefold().replace("^", "").replace(" ", "")


def _kind(unit: str) -> str | None:
    return kind_of(find_unit(unit) or find_unit(unit.rpartition(" ")[2]))


@lru_cache(maxsize=4096)
def _route(name: str, present: frozenset[str], needless: tuple[str, ...]) -> tuple[Rule, ...] | None:
    zeros = [Rule(each, "0") for each in needless]
    rules = route(name, present, [*zeros, *RULES])
    return None if rules is None else tuple(rules)
