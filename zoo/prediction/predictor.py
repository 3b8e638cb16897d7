"""The one way to predict: a plain record that every estimator, command and page goes through."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from zoo.errors import ExtrapolationWarning, MissingColumnsError, UnverifiedWarning
from zoo.expressions.syntax import is_symbol
from zoo.families import FAMILIES
from zoo.families.kinds import Caution, holds
from zoo.formulas.own import adapted, check_coefficients
from zoo.formulas.record import Formula
from zoo.prediction.about import About
from zoo.prediction.intervals import Calibration
from zoo.prediction.track_record import TrackRecord, published_record
from zoo.quantities.checks import NumberColumn
from zoo.quantities.fingerprints import Provenance
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import MemberTable, as_table
from zoo.quantities.members import Members
from zoo.quantities.ranges import in_range, range_report, warn_outside
from zoo.quantities.results import flag_results
from zoo.quantities.table import check_target

Table: TypeAlias = pd.DataFrame | MemberTable


@dataclass(frozen=True, eq=False, repr=False)
class Predictor:
    """Any model that is ready to predict. It needs no scikit-learn, and a model file stores it.

    Attributes
    ----------
    formula : the calculation, with its range, its provenance and the measure of strength to give.
    inputs : the columns that it was trained on. Each is required, or has a default, even if the formula dropped it.
    intervals : the scatter of held-out tests, if it was measured.
    rescalable : inputs that a transformer may have rescaled, so that an impossible value there is only warned of.
    readable : whether the formula is an equation for people, and not many networks written out.
    trends : for each input whose trend it keeps, the sign, and the share of members for which a base formula breaks it.
    about : its file's description; None for a model that comes from no file.
    record : how it has done on tests, if that was measured.
    """

    formula: Formula
    inputs: tuple[str, ...] = ()
    intervals: Calibration | None = None
    rescalable: tuple[str, ...] = ()
    readable: bool = True
    trends: Mapping[str, tuple[int, float]] = field(default_factory=dict)
    about: About | None = None
    record: TrackRecord | None = None

    @classmethod
    def of(cls, formula: Formula) -> "Predictor":
        """Return a formula as a model, with its track record if it is one of the catalogue's."""
        return cls(formula, record=published_record(formula))

    @cached_property
    def converted(self) -> Formula:
        """The formula, ending in the measure of strength that it gives."""
        return self.formula.converted()

    @property
    def target(self) -> str:
        """The name of what it predicts."""
        return self.converted.output

    @property
    def glossary(self) -> Glossary:
        """What its names mean."""
        return self.formula.glossary

    @property
    def provenance(self) -> Provenance:
        return self.formula.provenance

    @property
    def status(self) -> str:
        """How far it can be trusted, in a few words."""
        if self.about is not None and self.formula.status == "fitted":
            return "pretrained"
        kind = {"design": ", design value", "nominal": ", nominal"}.get(self.formula.kind, "")
        return self.formula.status + kind

    @property
    def sizeless(self) -> bool:
        """Whether it is a trained model of strength whose equation holds no depth."""
        has_depth = bool({"d", "h"} & set(self.formula.inputs))
        return self.about is not None and self.glossary.is_measure(self.target) and not has_depth

    @property
    def ignores_bond(self) -> bool:
        """Whether it reads the fibres' amount and shape, but not how well they are anchored."""
        ours = [name for name in self.reads() if self.glossary.quantity(name)]
        return "fiber_factor" in ours and "fiber_bond" not in ours

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it cannot do without."""
        return tuple(name for name in self.reads() if name not in self.converted.defaults)

    def reads(self) -> tuple[str, ...]:
        """Return the columns that it needs, and those that it would otherwise assume."""
        return tuple(dict.fromkeys([*self.inputs, *self.converted.inputs]))

    def facts(self) -> dict[str, Any]:
        """Return what a file's description repeats of it."""
        return {
            "target": self.target,
            "unit": self.glossary.unit(self.target),
            "inputs": {name: self.glossary.unit(name) for name in self.needs()},
            "defaults": dict(self.converted.defaults),
            "range": {name: list(span) for name, span in self.formula.range.items()},
        }

    def giving(self, target: str | None) -> "Predictor":
        """Return the model set to predict another measure of strength; with None, as it is."""
        if target is None:
            return self
        return replace(self, formula=replace(self.formula, target=check_target(target)))

    def suited_to(self, table: MemberTable, target: str | None = None) -> "Predictor":
        """Return a formula file's model for a user's frame. Where that is not marked as custom, ``target`` may tell."""
        if not self.formula.adapts:
            return self
        is_other = target and is_symbol(target) and (target != "v" or self.formula.own_kind)
        if is_other and self.formula.unnamed and self.formula.target is None:
            table = table.read_as(Glossary(target))
        return replace(self, formula=adapted(self.formula, table)) if table.glossary.own_kind else self

    def in_own_terms(self) -> "Predictor":
        """Return a published formula set to predict what its last step gives, which needs the fewest columns."""
        output = self.formula.output
        return self.giving(output) if not self.about and self.glossary.is_measure(output) else self

    def described(self, about: About) -> "Predictor":
        """Return the model under its file's name and cautions. It then gives NaN for a strength that is none."""
        formula = replace(
            self.formula,
            name=about.name,
            family=None if self.formula.own_kind else about.family,
            notes=tuple(dict.fromkeys([*about.notes, *self.formula.notes])),
            fitted_on=tuple(dict.fromkeys([*about.fitted_on, *self.formula.fitted_on])),
            positive=self.glossary.is_strength(self.formula.output),
        )
        return replace(self, formula=formula, about=about)

    def predict(self, table: Table) -> np.ndarray:
        """Return one value for each row, with a warning for whatever is assumed, doubtful or out of range."""
        members, predicted = self.run(table)
        _warn_of_extrapolation(self, members)
        return predicted

    def run(self, table: Table) -> tuple[Members, np.ndarray]:
        """Return the checked inputs together with what `predict` gives."""
        members, result = self.run_quietly(table)
        formula = self.converted
        self.warn_of_inputs(members)
        warn_outside(formula.name, members.columns, formula.range)
        if self.glossary.is_strength(formula.output):
            flag_results(formula.name, members, result, formula.output, blank=formula.positive)
        return members, result

    def run_quietly(self, table: Table) -> tuple[Members, np.ndarray]:
        """Return the checked inputs, joined by the steps that have limits, and the formula's raw result."""
        members = self._members(table)
        return members, _evaluate(self.converted, members)

    def warn_of_inputs(self, members: Members) -> None:
        """Warn of assumed and doubtful inputs, and of a formula that no source states."""
        members.warn()
        if self.formula.status == "unverified":
            message = (
                f"{self.formula.name} is unverified: none of the sources that we could consult states it in this form."
            )
            warnings.warn(message, UnverifiedWarning, stacklevel=3)

    def predict_interval(self, table: Table, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths that should enclose the share ``coverage`` of new series' tests."""
        assert self.intervals is not None
        members, predicted = self.run(table)
        _warn_of_extrapolation(self, members)
        return pd.DataFrame(self.intervals.interval(predicted, members.values, coverage), index=members.index)

    def predict_lower(self, table: Table, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that the share ``fractile`` of tests falls below."""
        assert self.intervals is not None
        members, predicted = self.run(table)
        _warn_of_extrapolation(self, members)
        return self.intervals.lower(predicted, members.values, fractile)

    def in_range(self, table: Table) -> np.ndarray:
        """Return, for each row, whether the inputs that are there lie in the model's range."""
        return in_range(self._judged(table), self.formula.range)

    def range_report(self, table: Table) -> pd.DataFrame:
        """Return ``in_range``, the ``reason`` why not, and what was left ``unchecked``, for each row."""
        return range_report(self._judged(table), self.formula.range)

    def as_read(self, table: Table) -> MemberTable:
        """Return a table as this model reads it, or refuse one whose names or units mean something else."""
        table, glossary = as_table(table), self.glossary
        if self.formula.physical and any(map(glossary.quantity, self.reads())):
            table.glossary.require_family(self.formula.name)
        if glossary.units:
            glossary.check_units(self.formula.name, table.glossary, "the table", self.reads())
        table = table.read_as(glossary)
        if self.formula.adapts:
            check_coefficients(self.formula, table)
        return table

    def _members(self, table: Table) -> Members:
        formula, table = self.converted, self.as_read(table)
        try:
            return Members(table, self.reads(), self._ranged(), formula.physical, formula.defaults, self.rescalable)
        except MissingColumnsError as error:
            hint = ""
            own_inputs = {*self.inputs, *self.formula.inputs} - self.formula.defaults.keys()
            if own_inputs.isdisjoint(error.missing):
                hint = f" They are needed only for {formula.output}: try target={self.formula.output!r}."
            raise MissingColumnsError(f"{formula.name}: {error}{hint}", error.missing) from None

    def _judged(self, table: Table) -> Members:
        """Return whatever the table gives of the inputs and steps that have limits."""
        formula = self.formula
        table = self.as_read(table)
        there = [name for name in (*self.inputs, *formula.inputs) if table.has(name)]
        members = Members(
            table, there, self._ranged(), formula.physical, formula.defaults, self.rescalable, complete=False
        )
        if _limited_steps(formula) and members.columns.keys() >= set(formula.inputs):
            _evaluate(formula, members)
        return members

    def _ranged(self) -> list[str]:
        """Return the names with limits that come from the table, and not from a step."""
        steps = _limited_steps(self.formula)
        return [name for name in self.formula.range if name not in steps]

    def __repr__(self) -> str:
        return f"<Predictor {self.formula.name}: {self.target} from {', '.join(self.needs())}>"


def family_cautions(model: Predictor) -> list[Caution]:
    """Return those of its family's cautions that are about a model."""
    formula = model.formula
    if formula.family is None or not formula.physical:
        return []
    return [
        each for each in FAMILIES[formula.family].cautions if not each.models or formula.name.startswith(each.models)
    ]


def _warn_of_extrapolation(model: Predictor, members: Members) -> None:
    """Bare numbers carry no cautions, so those that must go wherever the number does become warnings."""
    for caution in family_cautions(model):
        if caution.warns and (rows := np.flatnonzero(holds(caution.condition, members.table))).size:
            message = f"{model.formula.name}, {members.rows(rows)}: {caution.text}."
            warnings.warn(message, ExtrapolationWarning, stacklevel=4)


def _limited_steps(formula: Formula) -> list[str]:
    columns = formula.inputs  # a learned formula's step may share its name with a column that it reads as another
    return [step.name for step in formula.steps if step.name in formula.range and step.name not in columns]


def _evaluate(formula: Formula, members: Members) -> np.ndarray:
    """Return the last step, and add those that have limits to the members' columns."""
    limited = _limited_steps(formula)
    results = formula.evaluate(members.values, len(members), limited)
    members.columns.update({name: NumberColumn(results[name]) for name in limited})
    return results[formula.output]
