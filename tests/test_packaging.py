import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

import zoo


@pytest.mark.slow
def test_the_wheel_works_away_from_the_checkout(root):
    [wheel] = WheelBuilder(str(root)).build(directory=".", versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall()
    assert Path("zoo/py.typed").exists()
    assert not list(Path("zoo").rglob("*.nb[ic]"))
    code = (
        "import zoo.registry; print(zoo.registry.MODELS_FOLDER);"
        "print(zoo.compare('sfrc_beams_42', 'sfrc_anchored', out='out', track=False))"
    )
    folder, _, table = subprocess.check_output([sys.executable, "-c", code], text=True).partition("\n")
    assert Path(folder).samefile("zoo/models")
    assert "sfrc_anchored" in table
    assert Path("out/report.html").exists()


def test_the_stub_names_the_public_interface(root):
    stub = (root / "zoo" / "__init__.pyi").read_text(encoding="utf-8")
    assert sorted(re.findall(r"import (\w+) as", stub)) == sorted([*zoo.__all__, "plots"])


def test_one_version(root):
    assert tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"] == zoo.__version__
