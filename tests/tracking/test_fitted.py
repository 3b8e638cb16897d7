"""Models that are logged from Python, and MLflow's registry."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from sklearn.ensemble import GradientBoostingRegressor
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline

import zoo
from zoo.tracking.store import mlflow_defaults, open_experiment, tracking_uri

TRAIN = ["train", "sfrc_aci544:scale", "sfrc_beams_42"]
pytestmark = pytest.mark.causes("RangeWarning", "UncheckedRangeWarning", "AssumptionWarning", "UnfamiliarWarning")


@pytest.fixture
def mlflow(monkeypatch):
    """MLflow, with this folder's store as its own."""
    import mlflow

    monkeypatch.setenv("MLFLOW_TRACKING_URI", tracking_uri())
    monkeypatch.setattr(sys, "path", list(sys.path))
    return mlflow


def python(code, *arguments):
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "name",
    ["deep_gandomi2013", "deep_leung", "power_law", pytest.param("anchored", marks=pytest.mark.slow)],
)
def test_a_logged_model_predicts_as_the_model_does(name, beams, mlflow):
    model = zoo.create(name).fit(beams.X, beams.y, **({"groups": beams.groups} if name == "anchored" else {}))
    loaded = mlflow.pyfunc.load_model(zoo.log_model(model))
    np.testing.assert_array_equal(loaded.predict(beams.X), model.predict(beams.X))
    run = mlflow.get_run(loaded.metadata.run_id)
    assert (run.info.status, mlflow.active_run()) == ("FINISHED", None)
    assert {f"model.{key}" for key in model.get_params()} < set(run.data.params)
    assert len([path for path in Path("mlartifacts").rglob("*") if path.is_file()]) < 12


def test_python_and_train_add_versions_to_one_name(shearzoo, mlflow):
    formula = zoo.create("sfrc_aci544")
    zoo.log_model(formula, registered_model_name="fibres")
    status, _, errors = shearzoo(*TRAIN, "--register", "fibres", "--out", "model.json")
    assert (status, "version 2 of fibres" in errors) == (0, True)
    scale = zoo.load("model.json").formula_.coefficients["scale"]
    strengths = [mlflow.pyfunc.load_model(f"models:/fibres/{each}").predict({"fc": 36, "a_d": 1}) for each in (1, 2)]
    assert np.concatenate(strengths) == pytest.approx([3.16, 3.16 * scale], abs=0.005)


def test_an_update_is_registered_and_its_version_moves_with_the_folder(shearzoo, beams, tmp_path, monkeypatch):
    Path("old").mkdir()
    monkeypatch.chdir("old")
    only = ["--only-series", beams.groups.iloc[0]]
    assert shearzoo("train", "deep_jsce:update", "deep_beams_214", *only, "--register", "ours")[0] == 0
    monkeypatch.chdir(tmp_path)
    monkeypatch.chdir(Path("old").rename("new"))
    with mlflow_defaults(), open_experiment(tracking_uri()) as experiment:
        [model] = experiment.client.search_logged_models([experiment.id])
        registered = experiment.client.get_model_version_download_uri("ours", "1")
    [description] = Path.cwd().rglob("MLmodel")
    assert model.artifact_location == registered == description.parent.as_uri()


@pytest.mark.parametrize(
    ("model", "name", "cause"),
    [
        (zoo.PowerLawRegressor(), None, "not fitted"),
        (GradientBoostingRegressor(), None, r"GradientBoostingRegressor.*mlflow\.sklearn\.log_model"),
        (make_pipeline(zoo.create("deep_jsce")), None, r"Pipeline.*mlflow\.sklearn\.log_model"),
        (zoo.create("deep_jsce"), "lab/beams", "lab/beams"),
        (zoo.create("deep_jsce"), "", "registered as ''"),
    ],
)
def test_what_cannot_be_logged_is_refused_and_leaves_nothing(model, name, cause):
    with pytest.raises(zoo.InputError, match=cause):
        zoo.log_model(model, name)
    assert not list(Path().iterdir())


@pytest.mark.causes("DataWarning")
def test_another_librarys_model_inside_ours_is_refused(beams):
    model = zoo.IntervalRegressor(Ridge()).fit(beams.X, beams.y, groups=beams.groups)
    with pytest.raises(zoo.InputError, match=r"Ridge.*mlflow\.sklearn\.log_model"):
        zoo.log_model(model)
    assert not list(Path().iterdir())


@pytest.mark.parametrize(("flags", "cause"), [(["m", "--no-track"], "--no-track"), (["a:b"], "a:b")])
def test_train_refuses_a_registration_that_cannot_succeed_before_it_trains(shearzoo, flags, cause):
    status, _, errors = shearzoo(*TRAIN, "--register", *flags)
    assert (status, cause in errors, list(Path().iterdir())) == (2, True, [])


def test_a_store_that_fails_is_an_error_and_train_keeps_its_file(shearzoo):
    Path("mlflow.db").write_text("not a database, and not to be lost")
    with pytest.raises(zoo.InputError, match=r"mlflow\.db"):
        zoo.log_model(zoo.create("deep_jsce"))
    assert shearzoo(*TRAIN, "--register", "fibres", "--out", "model.json")[0] == 1
    assert zoo.load("model.json").formula_.coefficients["scale"] > 0


@pytest.mark.slow
def test_the_models_own_code_serves_only_where_the_zoo_is_missing(members):
    beams = members("deep", 5)
    models = [zoo.create("deep_anchored"), zoo.create("deep_jsce"), zoo.create("deep_ann_ensemble")]
    beams.to_json("beams.json", double_precision=15)
    uris = [zoo.log_model(model) for model in models]
    code = """import json, sys, mlflow, pandas, pathlib
if sys.argv[1] == "missing":
    sys.path[:] = [each for each in sys.path if not pathlib.Path(each, "zoo", "__init__.py").exists()]
    sys.modules.update(sklearn=None, torch=None)
models, beams = map(mlflow.pyfunc.load_model, sys.argv[2:]), pandas.read_json("beams.json")
strengths = [model.predict(beams, params={"details": True})["v_pred_MPa"].tolist() for model in models]
print(json.dumps([strengths, ".zip" in sys.modules["zoo"].__file__]))"""
    for state in ("missing", "installed"):
        strengths, is_zipped = json.loads(python(code, state, *uris))
        np.testing.assert_allclose(strengths, [model.predict(beams) for model in models])
        assert is_zipped == (state == "missing")


@pytest.mark.slow
def test_a_pipeline_is_logged_as_the_manual_says():
    python("""import mlflow, zoo
from sklearn.pipeline import make_pipeline
data = zoo.load_dataset("deep_beams_214")
pipeline = make_pipeline(zoo.create("deep_leung")).fit(data.X, data.y)
logged = mlflow.sklearn.log_model(pipeline, serialization_format="cloudpickle", pip_requirements=[])
assert (mlflow.sklearn.load_model(logged.model_uri).predict(data.X) == pipeline.predict(data.X)).all()""")
