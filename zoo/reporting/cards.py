"""Any model described in plain text."""

import inspect
import math
from collections.abc import Mapping

from zoo.datasets.named import overlapping
from zoo.formulas.card import DISCLAIMER, card, describe_range, facts, fitted_lines, input_lines, labelled, note_label
from zoo.learners import BASELINES, LEARNERS
from zoo.prediction import verdicts
from zoo.prediction.about import Score
from zoo.prediction.predictor import Predictor
from zoo.prediction.track_record import TrackRecord
from zoo.registry import create, find_predictor, is_formula, split_refit
from zoo.reporting.origin import origin

_UNMEASURED = "Its accuracy has not been measured on held-out tests."


def model_card(spec: str) -> str:
    """Return a formula's or a trained model's card, or a learner's documentation."""
    if spec in BASELINES:
        return f"{spec}: {BASELINES[spec].method}. Use it in compare --models, or with zoo.create in Python."
    if spec in LEARNERS:
        cls = type(create(spec))
        documented = [each for each in cls.__mro__ if "Parameters" in (each.__doc__ or "") and "zoo" in each.__module__]
        texts = [inspect.cleandoc(each.__doc__ or "") for each in documented]
        return "\n\n".join([f"{spec}: zoo.{cls.__name__}. Train it with: shearzoo train {spec} DATA", *texts])
    name, _ = split_refit(spec)
    model = find_predictor(name if is_formula(name) else spec)
    lines = _trained(model) if model.about else [card(model.formula)]
    return "\n".join([f"{spec}. {DISCLAIMER}", "", *lines, *labelled(fitted_on(model)), "", *_record(model)])


def _record(model: Predictor) -> list[str]:
    """Return the whole track record."""
    if model.record is None:
        return labelled([("Record", verdicts.NO_RECORD)])
    return [*labelled([("Record", verdicts.table_legend(model.record))]), "", *verdicts.table_lines(model.record)]


def fitted_on(model: Predictor) -> list[tuple[str, str]]:
    """Return the data sets that a model has seen, with their label; nothing if there are none."""
    names = model.formula.fitted_on
    others = sorted({other for name in names for other in overlapping(name)} - set(names))
    text = ", ".join(names) + (f". These data sets share tests with that data: {', '.join(others)}" if others else "")
    return [("Fitted on", text)] if names else []


def _trained(model: Predictor) -> list[str]:
    equation = fitted_lines(model.formula) if model.readable else []
    defaults = model.converted.defaults
    inputs = input_lines({name: name for name in (*model.needs(), *defaults)}, defaults, model.glossary)
    rows = [("Predicts", model.glossary.label(model.target)), *card_facts(model)]
    return [*equation, "Inputs", *inputs, "", *labelled(rows)]


def card_facts(model: Predictor) -> list[tuple[str, str]]:
    """Return a model's source, status, range, accuracy and cautions, each with its label."""
    formula, about = model.formula, model.about
    cautions = sorted(((note_label(note), note) for note in formula.notes), key=lambda row: row[0] == "Note")
    if about is None:
        rows = [row for row in facts(formula) if row not in cautions]
        return [*rows, ("Accuracy", _published_score(model.record)), *cautions]
    rows = [("Source", formula.source), ("Status", formula.status)]
    if update := origin(model):
        rows.insert(0, ("Origin", update))
    if about.data.name:
        rows.append(("Data", f"{about.data.name}, {about.data.rows} rows. {about.data.credit}"))
    rows.append(("Range", describe_range(formula.range, model.glossary)))
    rows += [("Accuracy", describe_score(score)) for score in about.scores.values()] or [("Accuracy", _UNMEASURED)]
    if model.trends:
        rows.append(("Trends", _describe_trends(model.trends)))
    return rows + cautions


def _published_score(record: TrackRecord | None) -> str:
    if record is None:
        return _UNMEASURED
    data, totals = next(iter(record.data.items()))
    text = f"On {data}, test/predicted has mean {totals.mean:.3f} and COV {totals.cov:.3f}."
    if totals.seen:
        return f"{text} It was fitted on some of these tests, so its score is optimistic."
    if totals.in_view:
        return f"{text} It was probably developed using some of these tests, so its score is optimistic."
    return text


def _describe_trends(trends: Mapping[str, tuple[int, float]]) -> str:
    """Say which way the strength goes with each constrained input, and for how many members a base breaks that."""
    parts = []
    for wanted, verb in ((1, "falls"), (-1, "rises")):
        names = [
            name + (f" (except for {broken:.0%} of members)" if broken else "")
            for name, (sign, broken) in trends.items()
            if sign == wanted
        ]
        if names:
            parts.append(f"never {verb} with increasing {', '.join(names)}")
    return f"Within its range, the strength {', and '.join(parts)}."


def describe_score(score: Score) -> str:
    """Put one split's statistics in a sentence."""
    values = dict.fromkeys(("mean", "cov", "unsafe", "invalid", "n"), math.nan) | dict(score.statistics)
    text = f"{score.method}: test/predicted has mean {values['mean']:.3f} and COV {values['cov']:.3f}; "
    text += (
        f"{values['unsafe']:.0%} are over-predicted by more than 20%; {values['invalid']} of {values['n']} "
        "predictions are invalid"
    )
    if "coverage" in values:
        text += f"; the 90% interval covers {values['coverage']:.0%} of the tests"
    if score.seen:
        return f"{text}. Parts of the model were fitted on some of these tests beforehand, so this score is optimistic."
    if score.in_view:
        return f"{text}. The model was developed using some of these tests, so this score is optimistic."
    return f"{text}."
