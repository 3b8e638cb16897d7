"""The records that the commands work from give what the estimators give."""

import numpy as np
import pytest

import zoo
from zoo.experiments.predict import predictions
from zoo.registry import PRETRAINED
from zoo.storage.model_file import VERSION
from zoo.storage.ready import ready, shipped


def agree(spec, model, X):
    table = predictions(ready(spec), X)
    strengths = model.predict(X)
    np.testing.assert_allclose(table["v_pred_MPa"], np.where(strengths > 0, strengths, np.nan), rtol=1e-11)
    assert table["in_range"].tolist() == model.in_range(X).tolist()
    assert ("v_lower_90_MPa" in table) == hasattr(model, "predict_interval")
    if "v_lower_90_MPa" in table:
        np.testing.assert_allclose(table[["v_lower_90_MPa", "v_upper_90_MPa"]], model.predict_interval(X), rtol=1e-11)
        np.testing.assert_allclose(table["v_fractile_5_MPa"], model.predict_lower(X), rtol=1e-11)


@pytest.mark.parametrize("name", PRETRAINED)
def test_pretrained_models(name, members):
    assert shipped(name)["format_version"] == VERSION  # they are read without migration
    X = members(name.split("_")[0])
    agree(name, zoo.create(name), X)
    agree(name, zoo.create(name), X.assign(fc=X["fc"] / 5, rho_l=X["rho_l"] * 3))


@pytest.mark.parametrize(
    "make",
    [
        lambda: zoo.create("ann", max_epochs=5, random_state=0),
        lambda: zoo.create("ann_ensemble", n_networks=2, hidden=150, max_epochs=1, random_state=0),
        lambda: zoo.IntervalRegressor(zoo.create("ann_ensemble", n_networks=2, base="fc**0.5", random_state=0), 2),
        lambda: zoo.IntervalRegressor(zoo.FormulaRegressor("k = 0.6; k*fc**0.5/a_d", refit="scale"), 2),
    ],
)
def test_model_files(make, beams):
    X = beams.X[["a_d", "fc", "rho_l"]]
    model = make().fit(X, beams.y, groups=beams.groups)
    zoo.save(model, "model.json")
    if getattr(model.formula_ if hasattr(model, "formula_") else model, "range", True):
        agree("model.json", model, X)
    else:
        np.testing.assert_allclose(
            predictions(ready("model.json"), X)["v_lower_90_MPa"], model.predict_interval(X).lower
        )


def test_a_search_that_drops_the_depth_is_known_to_lack_a_size_effect(beams):
    X = beams.X[["d", "fc"]]
    zoo.save(
        zoo.create("gsa", max_evaluations=2000, random_state=0).fit(X, (0.5 * X["fc"] ** 0.5).rename("v")), "m.json"
    )
    assert ready("m.json").sizeless
    assert not any(ready(name).sizeless for name in PRETRAINED)
