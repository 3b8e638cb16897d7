"""Rebuild the shipped track records: `make models` does it last, and `make records` does it alone, in seconds.

A pretrained model gets its record when it is trained. Here it only gains its family's main data set, if it was trained
on another.
"""

import json
import warnings
from dataclasses import replace
from pathlib import Path

import zoo
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.track_records import pooled, track_record
from zoo.evaluation.validation import cross_validate
from zoo.families import FAMILIES, Family
from zoo.formulas.catalogue import CATALOGUE
from zoo.prediction.about import About
from zoo.prediction.track_record import PUBLISHED_FILE, TrackRecord, published_key
from zoo.registry import PRETRAINED, find_predictor, pretrained_file
from zoo.reporting.cards import model_card
from zoo.storage.model_file import write_model
from zoo.utils.files import write_text

PUBLISHED = Path(__file__).parents[1] / "zoo" / "prediction" / PUBLISHED_FILE
# Tests that the main data set does not hold, for the formulas that can run on them.
FURTHER_DATA = {"sfrc": ("sfrc_beams_205",)}


def records_on(data: str, names: list[str]) -> dict[str, TrackRecord]:
    """Return the records of those fixed models that a data set has the columns for."""
    result = cross_validate(zoo.load_dataset(data), names, ComparisonSettings())
    return {name: track_record(result, name) for name in result.contenders}


def formula_records(family: Family) -> dict[str, TrackRecord]:
    names = [name for name, formula in CATALOGUE.items() if formula.family == family.name]
    if not names or family.main_data is None:
        return {}
    records = records_on(family.main_data, names)
    for data in FURTHER_DATA.get(family.name, ()):
        for name, record in records_on(data, names).items():
            records[name] = pooled(records[name], record) if name in records else record
    return records


def write_formula_records() -> None:
    """Write a line for each formula."""
    lines = [
        f"{json.dumps(published_key(CATALOGUE[name]))}: {json.dumps(record.to_dict(), allow_nan=False)}"
        for family in FAMILIES.values()
        for name, record in formula_records(family).items()
    ]
    write_text(PUBLISHED, "{\n" + ",\n".join(sorted(lines)) + "\n}\n")


def add_main_data(name: str) -> None:
    """Pool a pretrained model's held-out record with its record on the main data set, if it never saw that."""
    predictor, path = find_predictor(name), pretrained_file(name)
    data = FAMILIES[str(predictor.formula.family)].main_data
    if predictor.record is None or data is None or data in predictor.record.data:
        return
    outside = records_on(data, [name]).get(name)
    if outside is None or outside.kinds[()].seen:
        return
    model = zoo.load(path)
    model.use_predictor(replace(model.to_predictor(), record=pooled(outside, predictor.record)))
    write_model(model, path, About.from_dict(model.about_))
    write_text(path.with_suffix(".md"), f"# {name}\n\nBuilt by `make models`.\n\n```text\n{model_card(name)}\n```\n")


def main() -> None:
    warnings.simplefilter("ignore", zoo.ZooWarning)
    write_formula_records()
    for name in PRETRAINED:
        add_main_data(name)


if __name__ == "__main__":
    main()
