"""A model as the page's script reads it."""

from typing import Any

import pandas as pd

from zoo.calculator.literal import Code, condition, function, tree
from zoo.calculator.rules import rule_record
from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.families import FAMILIES
from zoo.families.recognition import infer_family
from zoo.formulas.card import meaning_and_unit
from zoo.formulas.equation import Equation
from zoo.formulas.export.javascript import steps_function
from zoo.prediction import advice, verdicts
from zoo.prediction.findings import member_cautions
from zoo.prediction.predictor import Predictor
from zoo.prediction.track_record import LOW_MEAN, Kind, TrackRecord
from zoo.quantities.derivations import Rule
from zoo.quantities.ranges import rounded_outward
from zoo.reporting.cards import card_facts, fitted_on
from zoo.reporting.index import main_totals
from zoo.reporting.origin import origin, own_cautions

COVERAGE = 0.9
# What stands for the family on a page of models that have none.
NO_FAMILY = "own"


def family_of(model: Predictor) -> str:
    """Return a model's family, or else the one that its inputs and their range suggest."""
    if model.formula.own_kind:
        return NO_FAMILY
    if model.formula.family:
        return model.formula.family
    spans = {name: model.formula.range.get(name, (1.0, 1.0)) for name in model.reads()}
    try:
        return infer_family(pd.DataFrame(spans))
    except InputError:
        return "deep"


def model_record(label: str, model: Predictor) -> dict[str, Any]:
    """Return one model, which predicts the measure of strength that needs the fewest inputs."""
    formula = model.converted
    if not model.glossary.is_strength(formula.output):
        raise InputError(
            f"{label} was trained on an unnamed target. Give y the name v, V or v_norm, then fit and save the model "
            "again."
        )
    if not formula.physical and not formula.own_kind:
        raise InputError(
            f"{label} was trained on rescaled columns, so it would give wrong results for a member's real values. "
            "Train it on the unscaled columns."
        )
    return {
        "name": label,
        "family": family_of(model),
        "kind": formula.kind,
        "status": model.status,
        "unverified": formula.status == "unverified",
        "output": formula.output,
        "needs": model.needs(),
        "inputs": formula.symbols,
        "defaults": formula.defaults,
        "cautiousRules": _cautious_rules(label, model),
        "range": {name: rounded_outward(*span) for name, span in formula.range.items()},
        "sizeless": model.sizeless,
        "ignoresBond": model.ignores_bond,
        "cautions": [
            {"when": condition(each.condition), "text": each.text, "extrapolates": each.warns}
            for each in member_cautions(model)
        ],
        "origin": origin(model),
        "ownCautions": own_cautions(model),
        "publishedCov": _published_cov(model),
        "work": Code(steps_function(formula)),
        "steps": [_step(step, formula) for step in formula.steps] if model.readable else [],
        "facts": [*card_facts(model), *fitted_on(model)],
        "interval": _interval(model),
        "histogram": _histogram(model),
        "splits": _splits(model.record),
        "record": _kind_record(model.record, ()),
    }


def _step(step: Step, formula: Equation) -> dict[str, Any]:
    meaning, unit = meaning_and_unit(step, formula.glossary)
    return {"name": step.name, "tree": tree(step.text, formula.coefficients), "meaning": meaning, "unit": unit}


def _cautious_rules(label: str, model: Predictor) -> list[dict[str, Any]]:
    """Return what is assumed so that a family's first recommended model can answer. Other models get nothing."""
    family = FAMILIES.get(family_of(model))
    if family is None or label not in family.recommended[:1]:
        return []
    inputs = advice.cautious_inputs(family)
    return [rule_record(Rule(name, text, assumed=True)) for name, text in inputs.items() if name in model.needs()]


def _published_cov(model: Predictor) -> float | None:
    """Return the scatter by which a published formula is chosen for the first plot."""
    if model.about or model.formula.status == "unverified":
        return None
    totals = main_totals(model.record, model.formula.family)
    return totals.cov if totals else None


def _interval(model: Predictor) -> list[dict[str, Any]] | None:
    calibration = model.intervals
    if calibration is None:
        return None
    try:
        ends = calibration.tails((1 - COVERAGE) / 2, "an interval")
    except InputError:
        return None  # too few tests
    return [{"score": each, "spread": function(calibration.spread(each))} for each in ends]


def _histogram(model: Predictor) -> dict[str, Any] | None:
    histogram = model.formula.experience
    if histogram is None:
        return None
    stand_ins = model.record is not None and not model.record.real_series
    return {
        "axes": [function(text) for text in histogram.axes],
        "bins": histogram.bins,
        "tests": histogram.tests,
        "series": None if stand_ins else histogram.series,
        "leftOut": histogram.left_out(model.reads()),
    }


def _splits(record: TrackRecord | None) -> list[list[dict[str, Any]]]:
    """Return the conditions that tell a track record's kinds of member apart."""
    if record is None:
        return []
    return [[condition(feature.condition) for feature in split] for split in record.splits]


def _kind_record(record: TrackRecord | None, kind: Kind) -> dict[str, Any]:
    """Return what is said of a model for a kind of member, and for the ``narrower`` kinds of the next split."""
    # In sentences, since most of those recur, and the page then holds them once.
    entry: dict[str, Any] = {"performance": verdicts.performance(record, kind), "cells": verdicts.cells(record, kind)}
    if record is None:
        return entry
    remarks = {
        "optimism": verdicts.optimism(record, kind),
        "untested": verdicts.untested_kind(record, kind),
        "overPredicts": record.kinds[record.judged_by(kind)].mean < LOW_MEAN,
    }
    entry |= {key: value for key, value in remarks.items() if value}
    if len(kind) < len(record.splits):
        entry["narrower"] = [_kind_record(record, (*kind, feature.label)) for feature in record.splits[len(kind)]]
    return entry
