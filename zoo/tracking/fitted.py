"""Log a model that was fitted in Python."""

import tempfile
from pathlib import Path
from typing import Any

from zoo.base.foreign import parts_of
from zoo.errors import InputError
from zoo.formulas.record import Formula
from zoo.prediction.estimator import ZooEstimator
from zoo.prediction.regressor import FormulaRegressor
from zoo.storage.model_file import write_model
from zoo.tracking.logged_model import check_registered_name
from zoo.tracking.runs import fitted_run
from zoo.tracking.writer import write_run


def log_model(model: Any, registered_model_name: str | None = None) -> str:
    """Log a model to MLflow in a run of its own, as `shearzoo train` does, and return its URI.

    `mlflow.pyfunc.load_model` and `mlflow models serve` take that URI, even where shearzoo is not installed.

    Parameters
    ----------
    model : estimator or Formula
        What `save` takes: a formula, a pretrained model or a fitted learner.
    registered_model_name : str, optional
        Also add it to MLflow's registry, as the next version of this name.

    Raises
    ------
    InputError
        If the model cannot be saved, or MLflow's store cannot be written to.

    Examples
    --------
    >>> import zoo
    >>> log_model(zoo.create("deep_anchored"), "deep_beams")  # doctest: +SKIP
    'models:/m-...'
    """
    check_registered_name(registered_model_name)
    if isinstance(model, Formula):
        model = FormulaRegressor(model)
    text = _file_text(model)
    name = model.to_predictor().formula.name
    return str(write_run(lambda: fitted_run(model, name, text, registered_model_name)).model_uri)


def _file_text(model: Any) -> str:
    try:
        with tempfile.TemporaryDirectory() as scratch:
            return write_model(model, Path(scratch) / "model.json")
    except InputError:
        estimators = [part for part in parts_of(model) if part is model or hasattr(part, "fit")]
        if not (foreign := [each for each in estimators if not isinstance(each, ZooEstimator)]):
            raise
    raise InputError(
        f"zoo.log_model takes only the zoo's own models, and {type(foreign[0]).__name__} is not one of them. Log an "
        'estimator or a pipeline with mlflow.sklearn.log_model(model, serialization_format="cloudpickle").'
    )
