"""One member by all of its family's models: which to lead with, and which to flag."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from zoo.errors import (
    AssumptionWarning,
    ImpossibleResultWarning,
    InvalidResultWarning,
    RangeWarning,
    UnfamiliarWarning,
    UnverifiedWarning,
)
from zoo.experiments.predict import result_columns
from zoo.expressions.syntax import names
from zoo.families import Family
from zoo.learners import LEARNERS
from zoo.prediction import advice, verdicts
from zoo.prediction.findings import findings, is_real_member
from zoo.prediction.predictor import Predictor, family_cautions
from zoo.prediction.track_record import LOW_MEAN, Kind, Totals
from zoo.quantities.assumed import filled
from zoo.quantities.member_table import MemberTable
from zoo.quantities.ranges import range_report
from zoo.registry import find_predictor, list_models

# An answer holds what each of these would say.
_ANSWERED = (
    AssumptionWarning,
    ImpossibleResultWarning,
    InvalidResultWarning,
    RangeWarning,
    UnfamiliarWarning,
    UnverifiedWarning,
)


@dataclass(frozen=True)
class Answer:
    """One model's result for one member.

    Attributes
    ----------
    row : the columns of `zoo.experiments.predict.predictions`.
    kind : the member's, for the model's track record.
    cautious : the inputs that the member lacks and that were filled for this model, each as ``name = expression``.
    assumed : those that the model itself assumes.
    outside : the limits of its range that the member breaks, in words.
    unchecked : the inputs that have limits, and that are neither given nor assumed.
    lacks_fy : whether bending would be checked, if the member gave fy.
    """

    name: str
    model: Predictor
    row: Mapping[str, Any]
    kind: Kind
    cautions: list[str]
    remarks: dict[str, str]
    cautious: list[str]
    assumed: list[str]
    outside: str
    unchecked: list[str]
    lacks_fy: bool

    @property
    def totals(self) -> Totals | None:
        """The model's totals on tests like the member, if it has a track record."""
        record = self.model.record
        return record.kinds[record.judged_by(self.kind)] if record else None

    @property
    def out_of_range(self) -> bool:
        return self.row["in_range"] is False

    @property
    def set_apart(self) -> str:
        """Why its number should not be used, as a key of `advice.SET_APART`; nothing if there is no reason."""
        strength = next(value for column, value in self.row.items() if "_pred" in column)
        if advice.IMPOSSIBLE in self.cautions or math.isnan(strength):
            return "impossible"
        if self.totals and self.totals.mean < LOW_MEAN:
            return "over-predicts"
        return "out of range" if self.out_of_range else ""

    @property
    def untested(self) -> str:
        """The member's kind in words, if no test is of it."""
        return verdicts.untested_kind(self.model.record, self.kind)

    @property
    def extrapolations(self) -> list[str]:
        """Those of its cautions that say that no test covers the member."""
        return [each.text for each in family_cautions(self.model) if each.warns and each.text in self.cautions]

    @property
    def is_unlike_the_tests(self) -> bool:
        """Whether the track record says nothing of this member. A trained model's range is that of its tests."""
        beyond = self.out_of_range and self.model.formula.experience is not None
        return bool(self.untested or self.extrapolations or beyond) or advice.UNFAMILIAR in self.cautions

    @property
    def is_trusted(self) -> bool:
        """Whether nothing speaks against recommending it."""
        return not (self.set_apart or self.is_unlike_the_tests)


def answer(
    name: str, model: Predictor, table: MemberTable, coverage: float, cautious: list[str] | None = None
) -> Answer:
    """Run one model on a table of one member."""
    with warnings.catch_warnings():
        for category in _ANSWERED:
            warnings.simplefilter("ignore", category)
        members, predicted = model.run(table)
        found = findings(model, members, predicted)
        columns = result_columns(model, members, predicted, found, coverage)
    [kind], _ = verdicts.member_kinds(model.record, table)
    _, outside, unchecked = range_report(members, model.formula.range).iloc[0]
    assumed = {rule.name: str(rule) for rule in members.rules if rule.assumed}
    return Answer(
        name,
        model,
        {column: values.tolist()[0] for column, values in columns.items()},
        kind,
        found.cautions_for(0),
        found.remarks_for(0),
        cautious or [],
        list(assumed.values()),
        outside,
        [name for name in model.formula.range if name in unchecked.split(", ") and name not in assumed],
        is_real_member(model) and not table.has("fy"),
    )


def recommended(member: pd.DataFrame, family: Family, coverage: float) -> Answer | None:
    """Return the answer of the first recommended model that can run. Only the very first gets cautious inputs."""
    for name in family.recommended:
        model = find_predictor(name).in_own_terms()
        frame, cautious = _completed(member, model, family) if name == family.recommended[0] else (member, [])
        table = MemberTable(frame)
        if not table.missing(model.needs()):
            return answer(name, model, table, coverage, cautious)
    return None


def _completed(member: pd.DataFrame, model: Predictor, family: Family) -> tuple[pd.DataFrame, list[str]]:
    """Fill in those of a model's missing inputs that have a cautious value."""
    statements = []
    for name, text in advice.cautious_inputs(family).items():
        table = MemberTable(member)
        if name in table.missing(model.needs()) and not table.missing(names(text)):
            member, stated = filled(member, {name: text})
            statements += stated
    return member, statements


def side_by_side(
    member: pd.DataFrame, family: Family, coverage: float, lead: Answer | None
) -> tuple[list[Answer], dict[str, list[str]]]:
    """Return the ``lead`` and the answer of every other model that can run, and what the rest lack."""
    table = MemberTable(member)
    answers, skipped = [lead] if lead else [], {}
    for name in list_models(family.name):
        if name in LEARNERS or (lead and name == lead.name):
            continue
        model = find_predictor(name).in_own_terms()
        if missing := table.missing(model.needs()):
            skipped[name] = missing
        else:
            answers.append(answer(name, model, table, coverage))
    return answers, skipped
