"""The answers for one member, as numbers and tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from zoo.cli.console import print_table, wrapped
from zoo.experiments.one_member import Answer
from zoo.prediction import advice, verdicts
from zoo.prediction.wording import MARKS, said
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
        return self.named(self.value(answer))

    def named(self, value: float) -> str:
        return self.with_unit(f"{self.name} = {number(value)}")

    def interval(self, answer: Answer) -> str:
        """Write the interval's ends; nothing if it has none, or if none can be promised."""
        low, high = (self.value(answer, f"{side}_{self.percent}") for side in ("lower", "upper"))
        return f"{number(low)} to {number(high)}" if low > 0 and not answer.out_of_range else ""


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


def _record_cells(answers: Sequence[Answer]) -> dict[str, list[str]]:
    """Return the columns of the track records; none if no model has one for such members."""
    tests, means, covs = zip(*(verdicts.cells(each.model.record, each.kind) for each in answers), strict=True)
    if set(tests) == {"-"}:
        return {}
    return {"tests": list(tests), "mean": list(means), "COV ": [cov if cov[-1] in "*†" else f"{cov} " for cov in covs]}


def print_models(answers: Sequence[Answer], measure: Measure, lead: Answer | None) -> None:
    """Print the models that can be used, and then each group that is flagged, under its reason."""
    for reason, heading in {"": "", **advice.SET_APART}.items():
        if group := [each for each in answers if each.set_apart == reason]:
            print(f"\n{heading}:" if heading else "")
            cells = _strength_cells(group, answers[0], measure)
            _print_cells(cells | _record_cells(group), group)
    print()
    for line in (*_notes(answers, lead), *_legend(answers)):
        print(wrapped(line))


def _notes(answers: Sequence[Answer], lead: Answer | None) -> list[str]:
    """Give each remark once, with the models that it is about. What was said of the lead is not said of it again."""
    about: dict[str, list[str]] = {}
    for each in answers:
        texts = [*each.cautions, *(f"assumed {text}" for text in each.assumed)] if each is not lead else []
        if each is not lead:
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
    cells = "".join(cell for column in _record_cells(answers).values() for cell in column)
    record = [said("legend"), *(f"{mark}: {text}." for mark, text in MARKS.items() if mark in cells)] if cells else []
    status = "The status says how a formula was checked against its source, not how accurate it is."
    if any(each.row["in_range"] is None for each in answers):
        status += " ?: the source states no range."
    return [" ".join([*record, status])]
