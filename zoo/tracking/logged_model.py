"""Log a model file in MLflow's pyfunc flavour, with all that it needs to load where the zoo is not installed."""

import shutil
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from zoo.registry import MODELS_FOLDER
from zoo.tracking.store import Experiment

_PACKAGE = Path(__file__).parents[1]
# What `zoo.experiments.pyfunc` and MLflow's scoring server import.
_REQUIREMENTS = ("mlflow-skinny", "numpy", "pandas", "pyarrow")


@dataclass(frozen=True)
class ModelToLog:
    """The text of a model file, and a member that shows what a request looks like."""

    text: str
    example: pd.DataFrame


def log_model(experiment: Experiment, run_id: str, model: ModelToLog, tags: dict[str, str]) -> str:
    """Log a model as the output of a run, and return its ID.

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
    return entry.model_id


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
        loader_module="zoo.experiments.pyfunc",
        data_path=str(file),
        code_paths=[str(_PACKAGE)],
        mlflow_model=description,
        signature=ModelSignature(params=params),
        input_example=model.example,
        pip_requirements=[f"{name}=={version(name)}" for name in _REQUIREMENTS],
    )
    # Once MLflow has loaded the model, `import zoo` finds this copy, so it must be as whole as a wheel's.
    shutil.copytree(MODELS_FOLDER, folder / "code" / "zoo" / "models", dirs_exist_ok=True)
    return folder
