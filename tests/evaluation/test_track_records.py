"""Totalling predictions into a track record, and keeping it."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.track_records import pooled, scatter, track_record
from zoo.evaluation.validation import cross_validate
from zoo.experiments.train import train
from zoo.formulas.catalogue import CATALOGUE
from zoo.registry import find_predictor
from zoo.storage.model_file import write_model


def test_scatter_by_hand():
    # Series means of 0.1 and 0.5. The mean squares are 0.02 within and 0.16 between, so tau² = (0.16 − 0.02)/2.
    found = scatter(np.exp(pd.Series([0, 0.2, 0.4, 0.6])), pd.Series(list("aabb")))
    expected = (0.3, 0.07**0.5, 0.02**0.5, 0.1, 0.5)
    assert (found.mu, found.tau, found.sigma, found.least, found.greatest) == pytest.approx(expected, rel=1e-4)
    assert scatter(pd.Series([1.0, 1.1]), pd.Series(["a", "a"])) is None


def test_pooled_totals_are_those_of_the_joined_tests():
    data, name = zoo.load_dataset("slender_beams_393"), "slender_zsutty1971"
    first = data.groups.isin(data.groups.unique()[:20])
    parts = [replace(data, name=f"part {at}", frame=data.frame[rows]) for at, rows in enumerate((first, ~first))]
    record = pooled(*(track_record(cross_validate(part, [name]), name) for part in parts))
    large = data.frame[data.frame.d >= 600]
    ratio = large.v / zoo.create(name).predict(large)
    totals = record.kinds["no stirrups", "d from 600 mm"]
    assert (totals.tests, totals.series) == (len(large), large.series.nunique())
    expected = (ratio.mean(), ratio.std() / ratio.mean(), (ratio < 1 / 1.2).mean())
    assert (totals.mean, totals.cov, totals.unsafe) == pytest.approx(expected, rel=1e-3)


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize("spec", ["slender_zsutty1971:scale", "anchored"])
def test_a_trained_model_keeps_its_held_out_record_under_the_checksum(spec):
    data = zoo.load_dataset("slender_beams_393")
    data = replace(data, frame=data.frame[data.groups.isin(data.groups.unique()[:4])])
    model = zoo.FormulaRegressor(CATALOGUE["slender_zsutty1971"], refit="scale") if ":" in spec else zoo.create(spec)
    training = train("mine", model, data, ComparisonSettings(splits="series"))
    write_model(training.model, "mine.json", training.about)
    record = find_predictor("mine.json").record
    assert record.kinds[()].mean == pytest.approx(training.validation.predictions.ratio.mean(), rel=1e-4)

    zoo.save(zoo.load("mine.json"), "again.json")
    assert find_predictor("again.json").record.to_dict() == record.to_dict()
    assert zoo.load("mine.json").fit(data.X, data.y).to_predictor().record is None

    document = json.loads(Path("mine.json").read_text())
    document["predictor"]["value"]["record"]["value"]["kinds"][0]["totals"]["mean"] = 1
    Path("mine.json").write_text(json.dumps(document))
    with pytest.raises(zoo.InputError, match="checksum"):
        find_predictor("mine.json")


def test_a_changed_formula_does_not_inherit_the_record():
    formula = CATALOGUE["slender_zsutty1971"]
    doubled = replace(formula, coefficients={name: 2 * value for name, value in formula.coefficients.items()})
    assert zoo.FormulaRegressor(formula).to_predictor().record.kinds[()].tests == 393
    assert zoo.FormulaRegressor(doubled).to_predictor().record is None
