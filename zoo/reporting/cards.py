"""Any model described in plain text."""

import inspect
from typing import Any

import pandas as pd

from zoo.datasets.named import overlapping
from zoo.errors import InputError
from zoo.formulas.card import DISCLAIMER, card, describe_range, equation_lines, facts, input_lines, labelled
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.record import Formula
from zoo.quantities.table import label_of
from zoo.quantities.trends import signs_of
from zoo.registry import create, resolve
from zoo.reporting.index import scores
from zoo.storage.kinds import LEARNERS
from zoo.storage.ready import Ready, ready

_UNMEASURED = "It has not been measured on held-out tests here."


def model_card(spec: str) -> str:
    """Return a formula's or a trained model's card, or a learner's documentation."""
    if spec in LEARNERS:
        cls = type(create(spec))
        documented = [each for each in cls.__mro__ if "Parameters" in (each.__doc__ or "") and "zoo" in each.__module__]
        texts = [inspect.cleandoc(each.__doc__ or "") for each in documented]
        return "\n\n".join([f"{spec}: zoo.{cls.__name__}. Train it with: shearzoo train {spec} DATA", *texts])
    name = spec.partition(":")[0]
    model = ready(name if name in CATALOGUE and (name == spec or resolve(spec).refit) else spec)
    lines = _trained(model, model.about) if model.about else [card(model.formula)]
    return "\n".join([f"{spec}. {DISCLAIMER}", "", *lines, *_fitted_on(model.formula.fitted_on)])


def _fitted_on(names: Any) -> list[str]:
    others = sorted({other for name in names for other in overlapping(name)} - set(names))
    text = ", ".join(names) + (f"; overlapping: {', '.join(others)}" if others else "")
    return labelled([("Has seen", text)] if names else [])


def _trained(model: Ready, about: dict[str, Any]) -> list[str]:
    inputs = input_lines({name: name for name in (*about["inputs"], *about["defaults"])}, about["defaults"])
    rows = [("Predicts", label_of(about["target"])), *card_facts(model)]
    return [*(_by_hand(model.formula) if model.readable else ()), "Inputs", *inputs, "", *labelled(rows)]


def card_facts(model: Ready) -> list[tuple[str, str]]:
    """Return a model's source, status, range, accuracy and cautions, each with its label."""
    formula, about = model.formula, model.about
    if about is None:
        rows = facts(formula)
        return [*rows[:4], ("Accuracy", _published_score(formula.name)), *rows[4:]]
    rows, data = [("Source", formula.source), ("Status", formula.status)], about["data"]
    if "name" in data:
        rows.append(("Data", f"{data['name']}, {data['rows']} rows. {data['credit']}"))
    rows.append(("Range", describe_range(about["range"])))
    rows += [("Accuracy", describe_score(score)) for score in about["scores"].values()] or [("Accuracy", _UNMEASURED)]
    rows += [("Trends", text) for text in _trends(model.learner)]
    return rows + [("Caution", note) for note in formula.notes]


def _published_score(name: str) -> str:
    if not (score := scores().get(name)):
        return _UNMEASURED
    text = f"On {score['data']}, test/predicted has mean {score['mean']:.3f} and COV {score['cov']:.3f}."
    if score["seen"]:
        return f"{text} It was fitted on some of these tests, which flatters it."
    return f"{text} It was probably designed with some of these tests in view." if score["in_view"] else text


def _by_hand(formula: Formula) -> list[str]:
    try:
        return [
            "Equation, rounded to within 0.5 % over its range",
            *equation_lines(formula.rounded().converted(), 15),
            "",
        ]
    except InputError:  # a refitted formula may have no range
        return ["Equation", *equation_lines(formula.converted()), ""]


def _trends(learner: Any) -> list[str]:
    """Say which way the strength goes with each constrained input, and for how many members a base breaks that."""
    broken = getattr(learner, "trend_violations_", None)
    if not broken:
        return []
    features = learner.inputs_[: learner.n_features_in_]
    signs = dict(zip(features, signs_of(learner.monotonic_cst, features), strict=True))
    parts = []
    for sign, verb in ((1, "falls"), (-1, "rises")):
        names = [
            name + (f" (but for {share:.0%} of members)" if share else "")
            for name, share in broken.items()
            if signs[name] == sign
        ]
        parts += [f"never {verb} with {', '.join(names)}"] if names else []
    return [f"Within its range, the strength {', and '.join(parts)}."]


def describe_score(score: dict[str, Any]) -> str:
    """Put one split's statistics in a sentence."""
    values = pd.Series(score).reindex(["mean", "cov", "unsafe"])
    text = f"{score['method']}: test/predicted has mean {values['mean']:.3f} and COV {values['cov']:.3f}; "
    text += f"{values['unsafe']:.0%} are over-predicted by more than 20%; {score['invalid']} of {score['n']} invalid"
    text += f"; the 90% interval covers {score['coverage']:.0%}" if "coverage" in score else ""
    if score["seen"]:
        return f"{text}. Its form was fitted on some of these tests, so this flatters it."
    if score.get("in_view"):
        return f"{text}. Its form or defaults were chosen with some of these tests in view, which flatters it."
    return f"{text}."
