"""What a logged model answers, as MLflow calls it."""

import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.experiments.pyfunc import _load_pyfunc

BEAM = {"b": 200, "h": 560, "d": 500, "a_d": 1.2, "fc": 30, "rho_l": 2, "rho_v": 0.2, "rho_h": 0.2}
BEAM |= {"plate_load": 150, "plate_support": 150, "fy": 500, "fyv": 420, "fyh": 420}
INPUTS = ["a_d", "fc", "rho_l", "rho_h", "rho_v"]
plain_and_details = pytest.mark.parametrize("params", [{}, {"details": True}])


def loaded(name, **settings):
    zoo.save(zoo.create(name, **settings), "model.json")
    return _load_pyfunc("model.json")


@pytest.mark.causes("InvalidResultWarning", "RangeWarning")
def test_a_gap_is_nan_in_python_and_null_in_a_servers_answer():
    from mlflow.pyfunc.scoring_server import predictions_to_json

    strengths = loaded("sfrc_aci544").predict({"fc": 36, "a_d": 1})
    assert (type(strengths), round(strengths.mean(), 2)) == (np.ndarray, 3.16)
    strengths = loaded("deep_gandomi2013").predict([BEAM, BEAM | {"a_d": 12}])
    assert np.isnan(strengths).tolist() == pd.Series(strengths).isna().tolist() == [False, True]
    assert (type(2 * strengths), type(strengths.mean()), np.isnan(strengths.mean())) == (np.ndarray, np.float64, True)
    assert b"zoo" not in pickle.dumps(strengths)
    predictions_to_json(strengths, answer := io.StringIO())
    assert json.loads(answer.getvalue())["predictions"] == [strengths[0], None]


@plain_and_details
def test_an_impossible_member_is_refused(params):
    with pytest.raises(zoo.InputError, match=r"\bh\b"):
        loaded("deep_anchored").predict([BEAM | {"h": 400}], params)


@plain_and_details
@pytest.mark.parametrize(
    "members",
    [
        [BEAM | {"fc": [30, 60]}],
        [BEAM | {"fc": []}],
        BEAM | {"fc": [30, 60]},
        {name: np.array([[value, value]]) for name, value in BEAM.items()},
        pd.DataFrame([BEAM | {"fc": [30, 60]}]),
    ],
)
def test_a_cell_must_hold_one_value(members, params):
    with pytest.raises(zoo.InputError, match=r"fc|2 values for one member"):
        loaded("deep_leung").predict(members, params)


def test_the_saved_columns_target_and_strictness_hold():
    [stress] = zoo.create("deep_leung").predict(pd.DataFrame([BEAM]))
    names = ["b", "d", *INPUTS]
    model = loaded("deep_leung", columns=names, target="V")
    array = np.array([[BEAM[name] for name in names]])
    force = pytest.approx([stress * 200 * 500 / 1000])
    assert model.predict(array) == force
    assert model.predict(array, {"details": True})["V_pred_kN"].tolist() == force

    lenient, impossible = loaded("deep_anchored", strict=False), [BEAM | {"h": 400}]
    assert lenient.predict(impossible, {"details": True})["v_pred_MPa"].tolist() == lenient.predict(impossible).tolist()
