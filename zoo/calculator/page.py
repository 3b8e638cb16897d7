"""Join the models, the script and the style into one page."""

import base64
import hashlib
import re
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

from jinja2 import Environment, StrictUndefined

import zoo
from zoo.calculator.forms import form
from zoo.calculator.literal import literal
from zoo.calculator.records import family_of, model_record, shared_records
from zoo.expressions.syntax import free_symbol
from zoo.families import FAMILIES
from zoo.formulas.card import DISCLAIMER
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.predictor import Predictor
from zoo.registry import PRETRAINED, find_predictor

_WEB = resources.files("zoo.calculator") / "web"
# Each after those that it imports. They are joined in one scope, so no two may declare the same name.
_MODULES = "dom units members assess state mathml form sketch charts results detail main".split()


def _models(specs: Sequence[str]) -> dict[str, Predictor]:
    """Label a model file by its file's name, so that it cannot pass for one of the zoo's."""
    found: dict[str, Predictor] = {}
    for spec in dict.fromkeys(specs or (*PRETRAINED, *CATALOGUE)):
        label, taken = spec, (*found, *CATALOGUE, *PRETRAINED)
        if spec not in (*CATALOGUE, *PRETRAINED) and (label := Path(spec).stem) in taken:
            label = free_symbol(f"{label}_file", taken)
        found[label] = find_predictor(spec).in_own_terms()
    return found


def _data(models: dict[str, Predictor]) -> str:
    """Return what the modules import from ``data.js``."""
    records, families = [model_record(label, model) for label, model in models.items()], {}
    for family in FAMILIES.values():
        if own := [model for model in models.values() if family_of(model) == family.name]:
            read = dict.fromkeys(name for model in own for name in model.reads())
            spans = {name: list(span) for model in own for name, span in model.formula.range.items()}
            recommended = [name for name in family.recommended if name in models]
            families[family.name] = form(family, read, spans) | {"recommended": recommended}
    values = shared_records(models.values()) | {"FAMILIES": families, "MODELS": records}
    return "".join(f"const {name} = {literal(value)};\n" for name, value in values.items())


def _source(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


def calculator_page(specs: Sequence[str] = ()) -> str:
    """Return the page for some models or model files, by default for every formula and pretrained model."""
    modules = (re.sub(r"(?m)^import [^;]*;\n|^export ", "", _source(f"{name}.js")) for name in _MODULES)
    script = "\n".join([_data(_models(specs)), *modules])
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(_source("page.html"))
    return template.render(
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=_source("style.css"),
        version=zoo.__version__,
        disclaimer=DISCLAIMER,
    )
