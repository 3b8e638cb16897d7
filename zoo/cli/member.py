"""`predict --set`: one member, with the recommended model first."""

import statistics
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from zoo.cli import options
from zoo.cli.answers import Measure, headline, judgement, number, print_models, print_single
from zoo.cli.console import print_skipped, say, wrapped
from zoo.errors import InputError
from zoo.experiments.one_member import Answer, answer, recommended, side_by_side
from zoo.families import Family, family_named
from zoo.families.recognition import families_of
from zoo.formulas.card import DISCLAIMER, note_label
from zoo.prediction import advice
from zoo.quantities.assumed import filled, statement
from zoo.quantities.derivations import alternatives
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import check_table
from zoo.registry import find_predictor
from zoo.tables.write.table import write_table


@dataclass(frozen=True)
class Request:
    """What was typed: the member's ``NAME=VALUE`` items, and the options that go with them."""

    items: list[str]
    assume: dict[str, str]
    coverage: float
    out: Path | None

    def member(self, others: Sequence[str] = (), glossary: Glossary = OURS) -> tuple[MemberTable, list[str]]:
        """Return the member as a checked table, and the assumptions that filled it."""
        if self.assume:
            glossary.require_family("--assume")
        frame, assumed = filled(pd.DataFrame([options.member(self.items, others, glossary)], index=[1]), self.assume)
        table = MemberTable(frame, glossary=glossary)
        check_table(table, frame.columns)
        return table, assumed


def predict_by_one(request: Request, name: str) -> None:
    model = find_predictor(name).in_own_terms()
    table, assumed = request.member(model.reads(), model.glossary)
    with _warnings_once():
        found = answer(name, model, table, request.coverage)
    _write([found], assumed, request.out)
    print_single(found, Measure.of(found, request.coverage))
    _print(*([statement(assumed)] if assumed else []), *judgement(found), *found.remarks)
    say(*(wrapped(f"{note_label(note)} about {name}: {note}") for note in model.formula.notes), DISCLAIMER)


def predict_by_all(request: Request, family_name: str | None, list_skipped: bool) -> None:
    table, assumed = request.member()
    frame = table.frame
    family, *neighbours = map(family_named, [family_name] if family_name else families_of(frame))
    with _warnings_once():
        lead = recommended(frame, family, request.coverage)
        answers, skipped = side_by_side(frame, family, request.coverage, lead)
        others = [(each, recommended(frame, each, request.coverage)) for each in neighbours]
    if not answers:
        least = min(skipped, key=lambda each: len(skipped[each]))
        lacks = ", ".join(map(alternatives, skipped[least]))
        raise InputError(f"No model can be used with these inputs. The closest is {least}, which also needs {lacks}.")
    _write(answers, assumed, request.out)

    measure = Measure.of(answers[0], request.coverage)
    _print(*_recommendation(lead, measure))
    if family.recommended and (first := family.recommended[0]) in skipped:
        needs = [name for name in skipped[first] if name not in advice.cautious_inputs(family)] or skipped[first]
        _print(f"The first choice, {first}, also needs {', '.join(map(alternatives, needs))}.")
    if assumed:
        _print(statement(assumed))
    if lead:
        _print(*lead.remarks)
    for neighbour, other in others:
        _print(*_neighbour(neighbour, other, measure))
    if family.shows_codes:
        _print(*_codes(answers, measure))
    _print(_spread(answers, measure))
    print_models(answers, measure, lead)
    _print_skipped(skipped, list_skipped)
    say(f"{DISCLAIMER} `shearzoo show MODEL` gives each model's track record and cautions.")


@contextmanager
def _warnings_once() -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        yield
    say(*(wrapped(f"Warning: {text}") for text in dict.fromkeys(str(each.message) for each in caught)))


def _print(*lines: str) -> None:
    for line in lines:
        print(wrapped(line))


def _write(answers: Sequence[Answer], assumed: list[str], out: Path | None) -> None:
    if out is None:
        return
    table = pd.DataFrame([{"model": each.name, "status": each.model.status, **each.row} for each in answers])
    table["set_apart"] = [each.set_apart for each in answers]
    filled_in = ["; ".join([*assumed, *each.cautious]) for each in answers]
    write_table(table.assign(assumed=filled_in) if any(filled_in) else table, out)


def _recommendation(lead: Answer | None, measure: Measure) -> list[str]:
    if lead is None:
        return ["No model is recommended with these inputs."]
    opening = advice.NOT_RECOMMENDED if lead.set_apart else "Recommended:"
    return [f"{opening} {headline(lead, measure)}", *judgement(lead)]


def _neighbour(family: Family, other: Answer | None, measure: Measure) -> list[str]:
    """Show what the member would be given just across the border between two families."""
    opening = f"At this span it is also a {family.title.lower()} (--family {family.name})"
    if other is None:
        return [f"{opening}."]
    return [f"{opening}: {headline(other, measure)}", *(f"  {line}" for line in judgement(other))]


def _codes(answers: Sequence[Answer], measure: Measure) -> list[str]:
    values = []
    for each in answers:
        if each.model.formula.kind == "nominal":
            doubt = f" ({each.set_apart})" if each.set_apart else ""
            values.append(f"{each.name} {measure.with_unit(number(measure.value(each)))}{doubt}")
    return [f"The codes, with safety factors of 1: {', '.join(values)}."] if values else []


def _spread(answers: Sequence[Answer], measure: Measure) -> str:
    strengths = [measure.value(each) for each in answers if not each.set_apart and measure.value(each) > 0]
    if len(strengths) < 2:
        return "Only one model can be used for this member." if strengths else "Every model is flagged below."
    span = measure.with_unit(f"{number(min(strengths))} to {number(max(strengths))}")
    which = "models" if len(strengths) == len(answers) else "models that are not flagged"
    return f"Spread: the {len(strengths)} {which} give {span}, with a median of {number(statistics.median(strengths))}."


def _print_skipped(skipped: dict[str, list[str]], in_full: bool) -> None:
    if in_full:
        print_skipped(skipped)
    elif skipped:
        lacking = dict.fromkeys(name for missing in skipped.values() for name in missing)
        count = f"{len(skipped)} models" if len(skipped) > 1 else "1 model"
        print(f"Skipped {count}. Missing inputs: {', '.join(lacking)}. --skipped lists the models.")
