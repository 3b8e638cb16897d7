"""`predict --set`: one member, with the recommended model first."""

import statistics
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from zoo.cli import options
from zoo.cli.answers import Measure, number, print_models, print_single
from zoo.cli.brief import code_ends, codes_line, headline, judgement
from zoo.cli.console import print_skipped, say, wrapped
from zoo.errors import InputError
from zoo.experiments.one_member import Answer, answer, recommended, side_by_side
from zoo.families import Family, family_named
from zoo.families.recognition import families_of
from zoo.formulas.card import DISCLAIMER, note_label
from zoo.prediction import advice
from zoo.prediction.wording import OF_ONE_MODEL, said
from zoo.quantities.assumed import filled, statement
from zoo.quantities.derivations import alternatives
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import check_table
from zoo.quantities.table import AMOUNT_OF
from zoo.registry import find_predictor
from zoo.reporting.origin import own_cautions
from zoo.tables.write.table import write_table
from zoo.utils.text import counted


@dataclass(frozen=True)
class Request:
    """What was typed: the member's ``NAME=VALUE`` items, and the options that go with them."""

    items: list[str]
    assume: dict[str, str]
    coverage: float
    out: Path | None
    verbose: bool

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
    with warnings.catch_warnings(record=True) as caught:
        found = answer(name, model, table, request.coverage)
    _write([found], assumed, request.out)
    measure = Measure.of(found, request.coverage)
    print_single(found, measure)
    _warn(caught)
    _print(*judgement(found, measure, in_full=request.verbose).values(), statement(assumed) if assumed else "")
    said_above = own_cautions(model)
    notes = [note for note in model.formula.notes if note not in said_above]
    if request.verbose:
        _say(*(f"{note_label(note)} about {name}: {note}" for note in notes), DISCLAIMER)
    else:
        cautions = sum(note_label(note) == "Caution" for note in notes)
        more = f"{counted(cautions, 'general caution')} about the model" if cautions else "more"
        _say(f"{DISCLAIMER} --verbose gives {more}.")


def predict_by_all(request: Request, family_name: str | None, list_skipped: bool) -> None:
    table, assumed = request.member()
    frame = table.frame
    family, *neighbours = map(family_named, [family_name] if family_name else families_of(frame))
    with warnings.catch_warnings(record=True) as caught:
        lead = recommended(frame, family, request.coverage)
        answers, skipped = side_by_side(frame, family, request.coverage, lead)
        others = [(each, recommended(frame, each, request.coverage)) for each in neighbours]
    if not answers:
        least = min(skipped, key=lambda each: len(skipped[each]))
        lacks = ", ".join(map(alternatives, skipped[least]))
        raise InputError(f"No model can be used with these inputs. The closest is {least}, which also needs {lacks}.")
    _write(answers, assumed, request.out)

    measure = Measure.of(answers[0], request.coverage)
    codes, ends = codes_line(answers, skipped, measure), code_ends(answers, measure)
    codes_lead = bool(ends) and not (lead and lead.is_trusted)
    _print(codes if codes_lead else "", _recommendation(lead, measure))
    _warn(caught)
    greatest = measure.value(ends[-1]) if codes_lead else 0.0
    lines = list(judgement(lead, measure, greatest, request.verbose).values()) if lead else []
    _print(*lines, _half_typed_stirrups(table, family), statement(assumed) if assumed else "")
    _print(_first_choice(family, skipped), "" if codes_lead else codes)
    for neighbour, other in others:
        _print(*_neighbour(neighbour, other, measure, lines, request.verbose))
    # With no model to lead with, the table is the answer.
    in_full = request.verbose or lead is None
    if in_full:
        _print(_spread(answers, measure))
        print_models(answers, measure, lead)
    if list_skipped:
        print_skipped(skipped)
    elif in_full and skipped:
        lacking = ", ".join(dict.fromkeys(name for missing in skipped.values() for name in missing))
        _print(said("skipped", models=counted(len(skipped), "model"), inputs=lacking) + " --skipped lists the models.")
    more = "`shearzoo show MODEL` gives each model's track record and cautions."
    _say(f"{DISCLAIMER} {more if in_full else '--verbose shows every model.'}")


def _warn(caught: Sequence[warnings.WarningMessage]) -> None:
    _say(*(f"Warning: {text}" for text in dict.fromkeys(str(each.message) for each in caught)))


def _print(*lines: str) -> None:
    for line in filter(None, lines):
        print(wrapped(line))


def _say(*lines: str) -> None:
    sys.stdout.flush()  # so that the answer comes first where both streams go to one file
    say(*map(wrapped, lines))


def _write(answers: Sequence[Answer], assumed: list[str], out: Path | None) -> None:
    if out is None:
        return
    table = pd.DataFrame([{"model": each.name, "status": each.model.status, **each.row} for each in answers])
    table["set_apart"] = [each.set_apart for each in answers]
    filled_in = ["; ".join([*assumed, *each.cautious]) for each in answers]
    write_table(table.assign(assumed=filled_in) if any(filled_in) else table, out)


def _recommendation(lead: Answer | None, measure: Measure) -> str:
    if lead is None:
        return said("none_recommended")
    return f"{said('recommended' if lead.is_trusted else 'not_recommended')} {headline(lead, measure)}"


def _half_typed_stirrups(table: MemberTable, family: Family) -> str:
    """Say so if stirrups are described without their amount, since a beam then counts as having none."""
    described = [name for name in table.names if AMOUNT_OF.get(name) == "rho_v"]
    if not described or table.has("rho_v") or "rho_v" in family.inputs or family.shape != "beam":
        return ""
    return f"Taken to have no stirrups, since rho_v is not given with {', '.join(described)}."


def _first_choice(family: Family, skipped: dict[str, list[str]]) -> str:
    """Say what the family's best model lacks, if it could not run."""
    if not family.recommended or (first := family.recommended[0]) not in skipped:
        return ""
    needs = [name for name in skipped[first] if name not in advice.cautious_inputs(family)] or skipped[first]
    return said("first_choice", model=first, inputs=", ".join(map(alternatives, needs)))


def _neighbour(family: Family, other: Answer | None, measure: Measure, above: list[str], in_full: bool) -> list[str]:
    """Show what the member would be given just across the border between two families, less what is said ``above``."""
    opening = f"{said('neighbour', family=family.title.lower())} (--family {family.name})"
    if other is None:
        return [f"{opening}."]
    lines = judgement(other, measure, in_full=in_full)
    if not in_full:
        lines.pop("record", None)
    wanted = [text for cause, text in lines.items() if text not in above or cause in OF_ONE_MODEL]
    return [f"{opening}: {headline(other, measure)}", *(f"  {text}" for text in wanted)]


def _spread(answers: Sequence[Answer], measure: Measure) -> str:
    strengths = [measure.value(each) for each in answers if not each.set_apart and measure.value(each) > 0]
    if len(strengths) < 2:
        return "Only one model can be used for this member." if strengths else "Every model is flagged below."
    span = measure.with_unit(f"{number(min(strengths))} to {number(max(strengths))}")
    key = "spread" if len(strengths) == len(answers) else "spread_unflagged"
    return said(key, count=len(strengths), span=span, median=number(statistics.median(strengths)))
