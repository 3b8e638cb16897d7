"""Join the models, the script and the style into one page."""

import base64
import hashlib
import re
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

import pandas as pd
from jinja2 import Environment, StrictUndefined

import zoo
from zoo.calculator.data import page_data
from zoo.calculator.literal import declarations
from zoo.expressions.syntax import free_symbol
from zoo.formulas.card import DISCLAIMER
from zoo.formulas.catalogue import CATALOGUE
from zoo.prediction.predictor import Predictor
from zoo.quantities.member_table import MemberTable
from zoo.registry import PRETRAINED, find_predictor

_WEB = resources.files("zoo.calculator") / "web"
# Each after those that it imports. They are joined in one scope, so no two may declare the same name.
_MODULES = (
    *("dom", "units", "typing", "members", "checks", "assess", "answers"),
    *("state", "entered", "address", "mathml", "form", "sketch", "charts", "wording"),
    *("brief", "lead", "models", "detail", "sweep", "main"),
)
_IMPORT_OR_EXPORT = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)


def _models(specs: Sequence[str]) -> dict[str, Predictor]:
    """Label a model file by its file's name, so that it cannot pass for one of the zoo's."""
    shipped = (*PRETRAINED, *CATALOGUE)
    found: dict[str, Predictor] = {}
    for spec in dict.fromkeys(specs or shipped):
        label = spec
        if spec not in shipped:
            label = Path(spec).stem
            taken = (*found, *shipped)
            if label in taken:
                label = free_symbol(f"{label}_file", taken)
        found[label] = find_predictor(spec).in_own_terms()
    # A formula file takes the names of a custom table's model that shares its page.
    custom = next(
        (each.glossary for each in found.values() if each.formula.own_kind and not each.formula.unnamed), None
    )
    if custom is None:
        return found
    return {
        label: model.suited_to(MemberTable(pd.DataFrame(columns=model.reads()), glossary=custom))
        for label, model in found.items()
    }


def _source(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


def calculator_page(specs: Sequence[str] = ()) -> str:
    """Return the page for some models or model files, by default for every formula and pretrained model."""
    constants = declarations(page_data(_models(specs)))
    modules = [_IMPORT_OR_EXPORT.sub("", _source(f"{name}.js")) for name in _MODULES]
    script = "\n".join([*constants, *modules])
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(_source("page.html"))
    return template.render(
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=_source("style.css"),
        version=zoo.__version__,
        disclaimer=DISCLAIMER,
    )
