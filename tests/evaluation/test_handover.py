"""In a comparison `leung` takes over the ensemble's networks, but only where it would train the very same."""

import numpy as np
import pytest

import zoo
from zoo.network.ensemble import NetworkEnsembleRegressor


@pytest.fixture(scope="module")
def few(beams):
    return zoo.Dataset.from_frame(beams.frame[::5].assign(series=np.arange(43) % 2))


def compare(data, models):
    return zoo.compare(data, models, splits="series", features=["a_d", "fc", "rho_l", "rho_v"], track=False)


@pytest.mark.parametrize(
    ("ensemble", "leung", "trainings"),
    [
        ({}, {}, 2),
        ({"random_state": 3}, {"random_state": 3, "degrees": 2}, 2),
        ({"random_state": 3}, {}, 4),
        ({"hidden": 3}, {}, 4),
        ({"monotonic_cst": {}}, {}, 4),
        ({}, {"base": "deep_zsutty1971"}, 4),
    ],
)
def test_leung_predicts_and_warns_as_it_does_alone(ensemble, leung, trainings, few, monkeypatch):
    models = [zoo.create("leung", **leung), zoo.create("ann_ensemble", **ensemble)]
    alone = compare(few, models[:1])
    calls, train = [], NetworkEnsembleRegressor._train
    monkeypatch.setattr(NetworkEnsembleRegressor, "_train", lambda *given: calls.append(1) or train(*given))
    both = compare(few, models)
    assert len(calls) == trainings
    np.testing.assert_array_equal(
        both.predictions.query("model == 'leung'")["predicted"], alone.predictions["predicted"]
    )
    assert any(note.startswith("leung") and "weights" in note for note in both.notes)
