"""What must stand beside one model's strength: each thing once, and the gravest first.

The calculator's ``brief.js`` is its twin, and fills in the same texts.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

from zoo.cli.answers import Measure, number
from zoo.experiments.one_member import Answer
from zoo.prediction import advice, verdicts
from zoo.prediction.track_record import LOW_MEAN
from zoo.prediction.wording import said
from zoo.registry import find_predictor
from zoo.reporting.origin import origin, own_cautions

# The cautions that have a place of their own in the order.
_PLACED = (advice.IMPOSSIBLE, advice.UNFAMILIAR, advice.BENDS_FIRST)


def headline(answer: Answer, measure: Measure) -> str:
    """Write a model's strength, with its interval unless the member is out of its range."""
    line = f"{answer.name}, {measure.strength(answer)}"
    if span := measure.interval(answer):
        key = "interval" if answer.is_trusted else "rough_interval"
        line += "; " + said(key, percent=measure.percent, span=measure.with_unit(span))
    return f"{line}."


def judgement(answer: Answer, measure: Measure, greatest: float = 0.0, in_full: bool = False) -> dict[str, str]:
    """Return the lines, by their causes. ``greatest`` is another strength that the reader is given as the answer."""
    record = _record(answer, in_full)
    cautions = dict(_cautions(answer, measure, greatest, record))
    lines = {"origin": origin(answer.model)}
    lines |= {cause: f"Caution: {text}" for cause, text in cautions.items()}
    for cause, inputs in (("cautious", answer.cautious), ("assumed", answer.assumed)):
        lines[cause] = said(cause, inputs="; ".join(inputs)) if inputs else ""
    lines["no_bending"] = said("no_bending") if answer.lacks_fy else ""
    lines["record"] = "" if "over_predicts" in cautions else record
    if in_full:
        lines |= answer.remarks | ({"bending": ""} if "bends_first" in cautions else {})
    return {cause: text for cause, text in lines.items() if text}


def _record(answer: Answer, in_full: bool) -> str:
    record, kind = answer.model.record, answer.kind
    if answer.is_unlike_the_tests:
        return ""
    reasons = verdicts.optimism(record, kind)
    return " ".join(
        [*verdicts.performance(record, kind), *(reasons if in_full or not reasons else [said("optimistic")])]
    )


def _cautions(answer: Answer, measure: Measure, greatest: float, record: str) -> Iterator[tuple[str, str]]:
    model, sentence = answer.model, advice.sentence
    if answer.set_apart == "impossible":
        yield "impossible", sentence(advice.IMPOSSIBLE if advice.IMPOSSIBLE in answer.cautions else said("no_strength"))
    yield from ((note, note) for note in own_cautions(model))
    if clauses := _beyond_the_tests(answer):
        yield "extrapolated", " ".join(map(sentence, clauses))
    if answer.totals and answer.totals.mean < LOW_MEAN:
        yield "over_predicts", record or sentence(said("over_predicts"))
    bending = measure.value(answer, "bending")
    if advice.BENDS_FIRST in answer.cautions or bending < greatest:
        clause = said("bends_first", shear=measure.named(bending))
        yield "bends_first", sentence(advice.BENDS_FIRST if math.isnan(bending) else clause)
    yield from ((text, sentence(text)) for text in answer.cautions if text not in (*_PLACED, *answer.extrapolations))
    if model.formula.status == "unverified":
        yield "unverified", sentence(said("unverified"))
    if model.sizeless:
        yield "sizeless", sentence(advice.SIZELESS)
    if answer.unchecked:
        yield "unchecked", sentence(said("unchecked", inputs=", ".join(answer.unchecked)))


def _beyond_the_tests(answer: Answer) -> list[str]:
    """Return the ways in which the member is unlike those that the model knows. They make one caution."""
    clauses = []
    if answer.untested:
        clauses.append(said("untested", kind=answer.untested))
    elif advice.UNFAMILIAR in answer.cautions:
        clauses.append(advice.UNFAMILIAR)
    if answer.outside:
        no_interval = f", {advice.NO_COVERAGE}" if answer.model.intervals else ""
        clauses.append(said("outside", reasons=answer.outside) + no_interval)
    return [*clauses, *answer.extrapolations]


def code_ends(answers: Sequence[Answer], measure: Measure) -> list[Answer]:
    """Return the weakest and the strongest code that is not flagged, once if they are one. Of equals, the first."""
    codes = [each for each in _codes(answers) if not each.set_apart and measure.value(each) > 0]
    if not codes:
        return []
    least, most = (end(codes, key=lambda each: float(f"{measure.value(each):.9g}")) for end in (min, max))
    return [least] if least is most else [least, most]


def _codes(answers: Sequence[Answer]) -> list[Answer]:
    return [each for each in answers if each.model.formula.kind == "nominal"]


def codes_line(answers: Sequence[Answer], skipped: Mapping[str, list[str]], measure: Measure) -> str:
    """Give the range of the codes' strengths, or say why there is none."""
    ends = code_ends(answers, measure)
    flagged = [each.name for each in _codes(answers) if each.set_apart]
    if not ends:
        lacks = [missing for name, missing in skipped.items() if find_predictor(name).formula.kind == "nominal"]
        if lacks:
            fewest = min(lacks, key=len)
            return said("codes_need", inputs=", ".join(fewest))
        return said("codes_flagged") if flagged else ""
    span = " to ".join(number(measure.value(each)) for each in ends)
    which = [said("code_ends", least=ends[0].name, most=ends[1].name) if ends[1:] else ends[0].name]
    which += [said("code_assumes", model=each.name, inputs=", ".join(each.assumed)) for each in ends if each.assumed]
    which += [said("codes_left_out", models=", ".join(flagged))] if flagged else []
    return f"{said('codes')} {measure.name} = {measure.with_unit(span)} ({'; '.join(which)})."
