"""The answers for one member, as lines and tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from zoo.cli.console import print_table, wrapped
from zoo.experiments.one_member import Answer
from zoo.formulas.equation import STATUSES
from zoo.prediction import advice, verdicts
from zoo.quantities.ranges import NO_RANGE


def number(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.0f}" if 1000 <= value < 1e7 else f"{value:#.4g}"


@dataclass(frozen=True)
class Measure:
    """The measure of strength to lead with, and the coverage of its intervals."""

    name: str
    unit: str
    coverage: float

    @classmethod
    def of(cls, answer: Answer, coverage: float) -> "Measure":
        """Take the force if there is one, or else the stress, or else whatever the model gives."""
        given = [column.partition("_pred")[0] for column in answer.row if "_pred" in column]
        name = next((name for name in ("V", "v") if name in given), given[0])
        return cls(name, answer.model.glossary.unit(name), coverage)

    @property
    def percent(self) -> str:
        return f"{100 * self.coverage:g}"

    def value(self, answer: Answer, what: str = "pred") -> float:
        column = "_".join(filter(None, (self.name, what, self.unit)))
        return answer.row.get(column, math.nan)

    def with_unit(self, text: str) -> str:
        return f"{text} {self.unit}".strip()

    def strength(self, answer: Answer) -> str:
        return self.with_unit(f"{self.name} = {number(self.value(answer))}")

    def interval(self, answer: Answer) -> str:
        """Write the interval's ends; nothing if it has none, or if none can be promised."""
        low, high = (self.value(answer, f"{side}_{self.percent}") for side in ("lower", "upper"))
        return f"{number(low)} to {number(high)}" if low > 0 and not answer.out_of_range else ""


def headline(answer: Answer, measure: Measure) -> str:
    """Write a model's strength, with its interval if one can be promised."""
    line = f"{answer.name}, {measure.strength(answer)}"
    if interval := measure.interval(answer):
        line += f"; {measure.percent}% of new tests should lie from {measure.with_unit(interval)}"
    return f"{line}."


def judgement(answer: Answer) -> list[str]:
    """Return what must stand beside one model's number: assumptions, the track record and the cautions."""
    lines = []
    if answer.out_of_range:
        lines.append(f"Caution: the member is outside the model's range: {answer.row['range_note']}.")
    if answer.cautious:
        lines.append(
            f"{advice.ASSUMED_CAUTIOUSLY}: {'; '.join(answer.cautious)}. Give the real values for a more accurate "
            "result."
        )
    if answer.assumed:
        lines.append(f"Not given, and so assumed: {'; '.join(answer.assumed)}.")
    lines.append(verdicts.summary(answer.model.record, answer.kind))
    if answer.model.formula.status == "unverified":
        lines.append(f"Caution: the formula is unverified: {STATUSES['unverified']}.")
    return lines + [f"Caution: {text}." for text in answer.cautions]


def _strength_cells(answers: Sequence[Answer], first: Answer, measure: Measure) -> dict[str, list[str]]:
    """Return the names and strengths, in the measures that the ``first`` answer has."""
    cells = {"model": [each.name for each in answers]}
    for column in first.row:
        if "_pred" in column:
            cells[column.replace("_pred", "")] = [number(each.row.get(column, math.nan)) for each in answers]
    intervals = [measure.interval(each) for each in answers]
    if any(intervals):
        cells[f"{measure.percent}% interval {measure.name}"] = [text or "-" for text in intervals]
    return cells


def _print_cells(cells: dict[str, list[str]], answers: Sequence[Answer]) -> None:
    in_range = [{True: "yes", False: "NO", None: "?"}[each.row["in_range"]] for each in answers]
    cells = cells | {"in range": in_range, "status": [each.model.status for each in answers]}
    print_table(list(cells), zip(*cells.values(), strict=True), left=(0, len(cells) - 2, len(cells) - 1))


def print_single(answer: Answer, measure: Measure) -> None:
    cells = _strength_cells([answer], answer, measure)
    if (fractile := measure.value(answer, "fractile_5")) > 0 and not answer.out_of_range:
        cells["5% fractile"] = [number(fractile)]
    _print_cells(cells, [answer])
    if not answer.out_of_range and answer.row["range_note"]:
        print(wrapped(f"Range: {answer.row['range_note']}."))


def _record_cells(answer: Answer) -> tuple[str, str, str]:
    record, totals = answer.model.record, answer.totals
    if record is None or totals is None:
        return "-", "-", "- "
    wider = "~" if verdicts.shortage(record, answer.kind) else ""
    return f"{wider}{totals.tests}", verdicts.figure(totals.mean), verdicts.figure(totals.cov) + (totals.mark or " ")


def print_models(answers: Sequence[Answer], measure: Measure, lead: Answer | None) -> None:
    """Print the models that can be used, and then each group that is flagged, under its reason."""
    for reason, heading in {"": "", **advice.SET_APART}.items():
        if group := [each for each in answers if each.set_apart == reason]:
            print(f"\n{heading}:" if heading else "")
            cells = _strength_cells(group, answers[0], measure)
            tests, means, covs = zip(*map(_record_cells, group), strict=True)
            _print_cells(cells | {"tests": list(tests), "mean": list(means), "COV ": list(covs)}, group)
    print()
    for line in (*_notes(answers, lead), *_legend(answers)):
        print(wrapped(line))


def _notes(answers: Sequence[Answer], lead: Answer | None) -> list[str]:
    """Give each remark once, with the models that it is about. What was said of the lead is not said of it again."""
    about: dict[str, list[str]] = {}
    for each in answers:
        texts = [*each.cautions, *(f"assumed {text}" for text in each.assumed)] if each is not lead else []
        if each is not lead or not each.out_of_range:
            texts.insert(0, each.row["range_note"])
        for text in texts:
            if text and text != NO_RANGE:
                about.setdefault(text, []).append(each.name)
    lines = []
    for text, names in about.items():
        said_of_lead = lead is not None and text in lead.cautions
        if not (said_of_lead and len(names) == len(answers) - 1):
            lines.append(f"- {'every model' if len(names) == len(answers) > 1 else ', '.join(names)}: {text}.")
    return lines


def _legend(answers: Sequence[Answer]) -> list[str]:
    record = "The mean and COV (scatter) are of test/predicted on tests like this member. A mean below 1 is unsafe."
    if any(_record_cells(each)[0].startswith("~") for each in answers):
        record += " ~: there are too few such tests, or none, so a broader group of tests is used."
    if any(each.totals and each.totals.mark for each in answers):
        record += f" {verdicts.MARKS}"
    if any(each.totals is None for each in answers):
        record += " -: no track record."
    status = "The status says how a formula was checked against its source, not how accurate it is."
    if any(each.row["in_range"] is None for each in answers):
        status += " ?: the source states no range."
    return [f"{record} {status}"]
