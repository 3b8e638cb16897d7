"""One line for each model: what `shearzoo list` and the catalogue's tables show."""

from collections.abc import Collection
from dataclasses import dataclass

from zoo.errors import InputError, suggest
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.prediction.track_record import Totals, TrackRecord, published_record
from zoo.prediction.verdicts import MARKS, figure
from zoo.quantities.derivations import assumptions, route
from zoo.quantities.table import INPUTS
from zoo.registry import PRETRAINED, list_models, pretrained_file
from zoo.storage.codec import decode
from zoo.storage.document import read_document

LEGEND = f"{MARKS} [ ]: an input that is assumed if you do not give it."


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


def index(family: str | None = None, at_hand: Collection[str] | None = None) -> list[Line]:
    """Return a line for each model that predicts without training, or for those that some inputs are enough for."""
    for name in at_hand or ():
        if name not in INPUTS:
            raise InputError(f"Unknown input {name!r}.{suggest(name, INPUTS)} There are: {', '.join(INPUTS)}.")
    lines = [_line(name) for name in list_models(family) if name in (*CATALOGUE, *PRETRAINED)]
    return [line for line in lines if at_hand is None or all(route(name, at_hand) is not None for name in line.needs)]


def main_totals(record: TrackRecord | None, family: str | None) -> Totals | None:
    """Return a model's totals on its family's main data set, if its record has them."""
    if record is None or family is None:
        return None
    return record.data.get(FAMILIES[family].main_data or "")


def _score(record: TrackRecord | None, family: str | None) -> tuple[str, str]:
    totals = main_totals(record, family)
    return (figure(totals.mean), figure(totals.cov) + totals.mark) if totals else ("–", "–")


def _line(name: str) -> Line:
    if formula := CATALOGUE.get(name):
        score = _score(published_record(formula), formula.family)
        return Line(name, str(formula.year or "–"), formula.kind, formula.status, formula.converted().required, *score)
    document = read_document(pretrained_file(name))  # building each model would double the wait
    about, record = document["about"], decode(document["predictor"]["value"].get("record"))
    return Line(name, "–", "mean", "pretrained", tuple(about["inputs"]), *_score(record, about["family"]))
