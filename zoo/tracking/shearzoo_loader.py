"""What MLflow imports to load a logged model. It is copied into each, beside a zip file of the zoo's code."""

import sys
from importlib import import_module
from pathlib import Path
from typing import Any


def _load_pyfunc(path: str) -> Any:
    # It goes last on the path, so that it never hides a shearzoo that is installed.
    sys.path.append(str(Path(__file__).with_name("shearzoo.zip")))
    return import_module("zoo.experiments.pyfunc")._load_pyfunc(path)
