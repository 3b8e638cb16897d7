"""One line for each model: what `shearzoo list` and the catalogue's tables show."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from zoo.errors import InputError, suggest
from zoo.formulas.catalogue import CATALOGUE
from zoo.quantities.derivations import assumptions, route
from zoo.quantities.table import INPUTS
from zoo.registry import PRETRAINED, list_models, pretrained_file
from zoo.storage.document import read_document

SCORES_FILE = "scores.json"
LEGEND = "*: fitted on some of these tests. †: designed with some in view, or probably so. [ ]: assumed if absent."


@dataclass(frozen=True)
class Line:
    """A formula or a pretrained model, with its score on its family's main data set."""

    name: str
    year: str
    kind: str
    status: str
    needs: tuple[str, ...]
    mean: str
    cov: str

    @property
    def inputs(self) -> str:
        """The needs in their usual order, with those that can be assumed in brackets at the end."""
        assumed = assumptions(self.needs)
        return " ".join(
            [
                *(name for name in INPUTS if name in self.needs and name not in assumed),
                *(f"[{name}]" for name in assumed),
            ]
        )


@cache
def scores() -> dict[str, dict[str, Any]]:
    """Return what `make docs` measured, by model: ``data``, ``mean``, ``cov``, ``seen`` and ``in_view``."""
    return json.loads((resources.files("zoo.reporting") / SCORES_FILE).read_bytes())


def index(family: str | None = None, at_hand: Collection[str] | None = None) -> list[Line]:
    """Return a line for each model that predicts without training, or for those that some inputs are enough for."""
    for name in at_hand or ():
        if name not in INPUTS:
            raise InputError(f"Unknown input {name!r}.{suggest(name, INPUTS)} There are: {', '.join(INPUTS)}.")
    lines = [_line(name) for name in list_models(family) if name in (*CATALOGUE, *PRETRAINED)]
    return [line for line in lines if at_hand is None or all(route(name, at_hand) is not None for name in line.needs)]


def _line(name: str) -> Line:
    mean = cov = "–"
    if score := scores().get(name):
        mark = "*" if score["seen"] else "†" if score["in_view"] else ""
        mean, cov = (f"{score[key]:.2f}" if score[key] < 100 else ">99" for key in ("mean", "cov"))
        cov += mark
    if formula := CATALOGUE.get(name):
        return Line(
            name, str(formula.year or "–"), formula.kind, formula.status, formula.converted().required, mean, cov
        )
    needs = read_document(pretrained_file(name))["about"]["inputs"]  # building each model would double the wait
    return Line(name, "–", "mean", "pretrained", tuple(needs), mean, cov)
