"""Log a model file in MLflow's pyfunc flavour, with all that it needs to load where the zoo is not installed."""

import json
import tempfile
import zipfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from zoo.errors import InputError
from zoo.prediction.track_record import PUBLISHED_FILE
from zoo.tracking.store import Experiment, unless_it_exists

_PACKAGE = Path(__file__).parents[1]
_LOADER = Path(__file__).with_name("shearzoo_loader.py")
# What `zoo.experiments.pyfunc` and MLflow's scoring server import.
_REQUIREMENTS = ("mlflow-skinny", "numpy", "pandas", "pyarrow")


@dataclass(frozen=True)
class ModelToLog:
    """The text of a model file, a member that shows what a request looks like, and a name for MLflow's registry."""

    text: str
    example: pd.DataFrame | None = None
    registered_name: str | None = None


def check_registered_name(name: str | None) -> None:
    """Refuse, before any work is done, a name that MLflow's registry would."""
    if name is not None and (not isinstance(name, str) or not name.strip(". ") or {"/", ":"} & set(name)):
        raise InputError(f"A model cannot be registered as {name!r}. Give a name with neither / nor : in it.")


def log_model(experiment: Experiment, run_id: str, model: ModelToLog, tags: dict[str, str]) -> Any:
    """Log a model as the output of a run, and return MLflow's entry for it.

    These are the steps of `mlflow.pyfunc.log_model`, which itself works only on the process's active store and run.
    """
    from mlflow.entities import LoggedModelOutput
    from mlflow.models import Model

    client = experiment.client
    entry = client.create_logged_model(experiment.id, name="model", source_run_id=run_id, tags=tags)
    with tempfile.TemporaryDirectory() as scratch:
        description = Model(artifact_path=entry.artifact_location, run_id=run_id, model_id=entry.model_id)
        client.log_model_artifacts(entry.model_id, str(_save(model, description, Path(scratch))))
    client.finalize_logged_model(entry.model_id, "READY")
    client.log_outputs(run_id, [LoggedModelOutput(entry.model_id, step=0)])
    return entry


def register(experiment: Experiment, entry: Any, name: str) -> str:
    """Add a logged model to the registry, as `mlflow.register_model` does in the active store. Return its version."""
    client = experiment.client
    with unless_it_exists():
        client.create_registered_model(name)
    # MLflow would look up a models:/ source in the active store.
    added = client.create_model_version(name, entry.artifact_location, entry.source_run_id, model_id=entry.model_id)
    link = json.dumps([{"name": name, "version": added.version}])
    client.set_logged_model_tags(entry.model_id, {"mlflow.modelVersions": link})
    return str(added.version)


def _save(model: ModelToLog, description: object, scratch: Path) -> Path:
    """Return a new folder in ``scratch`` that holds the model in MLflow's layout."""
    import mlflow.pyfunc
    from mlflow.models import ModelSignature
    from mlflow.types import ParamSchema, ParamSpec

    file, folder = scratch / "model.json", scratch / "model"
    file.write_text(model.text, encoding="utf-8")
    # The inputs have no schema: one in float64 would refuse whole-number columns, and the model checks its own.
    params = ParamSchema([ParamSpec("details", "boolean", False), ParamSpec("coverage", "double", 0.9)])
    mlflow.pyfunc.save_model(
        folder,
        loader_module=_LOADER.stem,
        data_path=str(file),
        code_paths=[str(_LOADER), str(_zipped_code(scratch / "shearzoo.zip"))],
        mlflow_model=description,
        signature=ModelSignature(params=params),
        input_example=model.example,
        pip_requirements=[f"{name}=={version(name)}" for name in _REQUIREMENTS],
    )
    return folder


def _zipped_code(path: Path) -> Path:
    """Write the zoo's code, without its data sets and pretrained models, as one file that Python imports from."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted([*_PACKAGE.rglob("*.py"), _PACKAGE / "prediction" / PUBLISHED_FILE]):
            archive.write(file, file.relative_to(_PACKAGE.parent))
    return path
