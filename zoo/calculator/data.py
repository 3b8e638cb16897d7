"""All that the page's modules import from ``data.js``, which exists only inside the page."""

import math
from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from typing import Any

from zoo.calculator.fields import own_quantity, symbol, zoo_quantities
from zoo.calculator.forms import family_form, own_columns, own_form
from zoo.calculator.records import NO_FAMILY, family_of, model_record
from zoo.calculator.rules import WORDING, family_rules, no_rules
from zoo.errors import InputError
from zoo.families import FAMILIES
from zoo.prediction.predictor import Predictor
from zoo.quantities.ranges import rounded_outward


def page_data(models: Mapping[str, Predictor]) -> dict[str, Any]:
    """Return the constants of the page for some models, by their labels."""
    records = [model_record(label, model) for label, model in models.items()]
    own_kind = any(model.formula.own_kind for model in models.values())
    return WORDING | {"MODELS": records} | (_own_kind_data(models) if own_kind else _family_data(models))


def _own_kind_data(models: Mapping[str, Predictor]) -> dict[str, Any]:
    """Take every name, unit and range from the models. The page then holds none of the zoo's quantities."""
    (first_label, first), *others = models.items()
    for label, model in others:
        if model.glossary.own_target != first.glossary.own_target:
            raise InputError(
                f"{first_label} and {label} cannot share a page: a model of a custom table can share one only with "
                "models that were trained with the same --target. Write a page for each."
            )
    read, spans, units = _read(models.values()), _spans(models.values()), _units(models)
    quantities = {name: own_quantity(name, units.get(name, ""), spans.get(name)) for name in (*read, first.target)}
    form: dict[str, Any] = own_form(read, spans) | {"recommended": []}
    _list_levels(models, quantities, [form])
    return no_rules(first.target) | {"FAMILIES": {NO_FAMILY: form}, "QUANTITIES": quantities, "SYMBOLS": {}}


def _family_data(models: Mapping[str, Predictor]) -> dict[str, Any]:
    forms = {}
    for family in FAMILIES.values():
        if its_models := [model for model in models.values() if family_of(model) == family.name]:
            forms[family.name] = family_form(family, _read(its_models), _spans(its_models)) | {
                "recommended": [name for name in family.recommended if name in models],
            }
    read, spans, units = _read(models.values()), _spans(models.values()), _units(models)
    own = {name: own_quantity(name, units.get(name, ""), spans.get(name)) for name in own_columns(read)}
    quantities = zoo_quantities() | own
    _list_levels(models, quantities, forms.values())
    variables = [*quantities, *_variables(models.values())]
    symbols = {name: symbol(name) for name in variables if name not in own}
    return family_rules() | {"FAMILIES": forms, "QUANTITIES": quantities, "SYMBOLS": symbols}


def _list_levels(models: Mapping[str, Predictor], quantities: dict[str, Any], forms: Iterable[dict[str, Any]]) -> None:
    """Make the field of each class a list, which starts at its first level."""
    for label, model in models.items():
        for name, levels in model.formula.levels.items():
            choices = [{"label": text, "code": code} for text, code in levels.items()]
            if quantities[name].setdefault("levels", choices) != choices:
                raise InputError(f"{label} knows other levels of {name} than the page's other models. Give it its own.")
            quantities[name]["tested"] = None
            for form in [form for form in forms if name in form["example"]]:
                form["example"][name] = choices[0]["code"]


def _read(models: Collection[Predictor]) -> list[str]:
    return list(dict.fromkeys(name for model in models for name in model.reads()))


def _spans(models: Collection[Predictor]) -> dict[str, tuple[float, float]]:
    """Return, for each input, the span that takes in every model's range, unless an end is open."""
    spans: dict[str, tuple[float, float]] = {}
    for model in models:
        for name, span in model.formula.range.items():
            low, high = rounded_outward(*span)
            least, most = spans.get(name, (low, high))
            spans[name] = min(low, least), max(high, most)
    return {name: span for name, span in spans.items() if all(map(math.isfinite, span))}


def _units(models: Mapping[str, Predictor]) -> dict[str, str]:
    """Return the labels of the user's own columns. One field serves all the models, so they must agree on its unit."""
    for (label, model), (other_label, other) in combinations(models.items(), 2):
        model.glossary.check_units(label, other.glossary, other_label, model.glossary.units)
    return {name: unit for model in models.values() for name, unit in model.glossary.units.items()}


def _variables(models: Collection[Predictor]) -> list[str]:
    formulas = [model.formula for model in models if model.readable]
    return [name for each in formulas for name in (*each.symbols, *(step.name for step in each.steps))]
