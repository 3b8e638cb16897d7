"""A table of tests, ready for scikit-learn."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from zoo.errors import InputError
from zoo.families import FAMILIES, Family, family_named
from zoo.families.custom import custom_family
from zoo.families.recognition import infer_family
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import Members, check_table, missing_columns, with_derived
from zoo.quantities.table import AMOUNTS, INPUTS, SPECIAL, TARGETS
from zoo.tables.columns.series import tidy_series
from zoo.tables.layout.names import split_unit

OWN_TABLE = "The user's own table."


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """A table of tests: of one family of members, or a custom table.

    Attributes
    ----------
    name : str
    frame : DataFrame
        Every column, in the zoo's names and units.
    family : str or None
        None for a custom table, whose columns keep their own names and numbers.
    target : str
        What ``y`` is: "v", "v_norm" for dimensionless column tables, or a column's name in a custom table.
    credit : str
        Who made or compiled the tests, to cite.
    notes : tuple of str
        Cautions that results on these data should carry.
    overlaps : tuple of str
        Other data sets that hold some of the same specimens.
    tests : bool
        False if the rows are calculated results and not tests.
    assumed : tuple of str
        The user's assumptions that filled in missing values.
    glossary : Glossary
        What its names mean, with the units of the user's own columns.
    own_inputs : tuple of str
        The custom columns (those that are not the zoo's quantities) that models read.
    headers : dict
        The name in ``frame`` of each of the user's headers.
    feature_choice : str
        Which columns were taken as features by default, and why the others were left out.
    series_inferred : bool
        Whether the series are inferred from the inputs (model-labelled).
    left_out : tuple of str
        How many rows the user's options left out, and why.
    leaks : dict or None
        The columns that seem to be calculated from the test result, each with the sign of it.
    predicted : dict or None
        The name in ``frame`` of each column of ready-made predictions, by its label.
    """

    name: str
    frame: pd.DataFrame
    family: Any
    target: str
    credit: str
    notes: tuple[str, ...] = ()
    overlaps: tuple[str, ...] = ()
    tests: bool = True
    assumed: tuple[str, ...] = ()
    _measured: pd.DataFrame | None = None
    glossary: Glossary = OURS
    own_inputs: tuple[str, ...] = ()
    headers: Mapping[str, str] | None = None
    feature_choice: str = ""
    series_inferred: bool = False
    left_out: tuple[str, ...] = ()
    leaks: Mapping[str, str] | None = None
    predicted: Mapping[str, str] | None = None

    @classmethod
    def from_frame(
        cls,
        frame: pd.DataFrame,
        family: str | None = None,
        name: str = "table",
        credit: str = OWN_TABLE,
    ) -> "Dataset":
        """Check a table in the zoo's names and units, and add the strength and the family's inputs where derivable."""
        if frame.empty:
            raise InputError(f"{name} has no rows.")
        if Glossary.of(frame).own_kind:
            raise InputError(f"{name} was read with target=, so it is a custom table. Pass it to zoo.compare as it is.")
        family = infer_family(frame) if family is None else family_named(family).name
        target = next((each for each in ("v", "v_norm") if not missing_columns(frame, [each])), None)
        if target is None and "V" in frame:
            lacks = " and ".join(missing_columns(frame, ["b", "d"]))
            raise InputError(
                f"{name} has the force V, but is missing {lacks}. The stress v = V/(b d) needs both b and d."
            )
        if target is None:
            raise InputError(
                f"{name} has no test strength. It needs v (MPa), V (kN) with b and d, or v_norm. If a column with "
                "another header holds it, name that column, as in --column HEADER=V."
            )
        # A gap in an amount of steel would pass for none, so it is refused even if no model reads it.
        amounts = [each for each in AMOUNTS if each in frame.columns]
        Members(frame, [target, *amounts])
        check_table(frame, [each for each in (*INPUTS, *TARGETS) if each not in SPECIAL])
        texts = [each for each in INPUTS if each in frame.columns and frame[each].dtype.kind not in "fiub"]
        frame = frame.assign(**{each: pd.to_numeric(frame[each].astype(object), errors="coerce") for each in texts})
        return cls(
            name, with_derived(frame, [*FAMILIES[family].inputs, target]), family, target, credit
        ).with_tidy_series()

    def with_tidy_series(self) -> "Dataset":
        """Give each series one spelling, since two would put its tests on both sides of a fold. Each guess is noted."""
        if self.groups is None:
            return self
        series, guesses = tidy_series(self.groups)
        return replace(self, frame=self.frame.assign(series=series), notes=(*self.notes, *guesses))

    def name_of(self, key: str) -> str:
        """Return the name of the column that the user calls by its name or its header."""
        if key in self.frame.columns or self.glossary.quantity(key):
            return key
        return (self.headers or {}).get(key, key)

    def title(self, name: str) -> str:
        """Return what a reader calls a column: the zoo's name, or for a column of the user's own its header."""
        headers = [header for header, known in (self.headers or {}).items() if known == name]
        if self.glossary.quantity(name) or not headers:
            return name
        return split_unit(headers[0])[0]

    @property
    def family_record(self) -> Family:
        """All that the zoo knows of such members, which for a custom table is nothing."""
        return custom_family(self.own_inputs) if self.family is None else FAMILIES[self.family]

    @property
    def table(self) -> MemberTable:
        """The frame with its glossary, as the models read it."""
        return MemberTable(self.frame, glossary=self.glossary)

    @property
    def measured(self) -> pd.DataFrame:
        """The table without what was assumed, by which its tests are recognised."""
        return self.frame if self._measured is None else self._measured

    @property
    def X(self) -> pd.DataFrame:
        """The numeric inputs, except `fr1`, `fr3` and `tie_spacing`. Give ``frame`` to a formula that needs those."""
        ours = [name for name in self._quantities if name not in SPECIAL]
        return self.frame[[*ours, *self.own_inputs]].astype(float)

    @property
    def _quantities(self) -> list[str]:
        """The columns that are the zoo's inputs."""
        return [name for name in self.frame.columns if name in self.glossary.inputs]

    @property
    def y(self) -> pd.Series:
        """The test strengths."""
        if self.target not in self.frame.columns:
            raise InputError(f"{self.name} holds calculated cases, with no test strength.")
        return self.frame[self.target].astype(float)

    @property
    def groups(self) -> pd.Series | None:
        """Each row's test series, or None if the table has none."""
        return self.frame.get("series")

    @cached_property
    def sha256(self) -> str:
        """A hash of the inputs, strengths and series, whatever the order of the columns."""
        wanted = (*self._quantities, *self.own_inputs, self.target, "series")
        used = sorted(name for name in self.frame.columns if name in wanted)
        table = self.frame[used].astype({name: float for name in used if name != "series"})
        return hashlib.sha256(table.to_csv(index=False, float_format="%.10g", lineterminator="\n").encode()).hexdigest()

    def __repr__(self) -> str:
        return f"<Dataset {self.name}: {len(self.frame)} rows, family {self.family}, target {self.target}>"
