"""The notebooks are committed with clean outputs, use only bundled data, and still run."""

import importlib
import re
from pathlib import Path

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from zoo.datasets.named import DATASETS

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@pytest.fixture
def builder(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    return importlib.import_module("training.build_notebooks")


def cells(book, kind):
    return [cell for cell in book.cells if cell.cell_type == kind]


def read(path):
    return nbformat.read(path, as_version=4)


def scratch_notebook(code):
    path = Path("scratch.ipynb")
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), path)
    return path


@each_notebook
def test_every_cell_was_run_in_order_and_shows_a_result(path):
    book = read(path)
    nbformat.validate(book)
    code = cells(book, "code")
    assert code
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1)), "run: make notebooks"
    for cell in code:
        assert cell.outputs, cell.source
        assert "error" not in [output.output_type for output in cell.outputs], cell.source


@each_notebook
def test_nothing_belongs_to_one_machine_or_run(path, builder):
    book = read(path)
    assert book.metadata == builder.METADATA, "run: make notebooks"
    assert [cell.metadata for cell in book.cells if cell.metadata] == []
    assert [text for text in builder.output_texts(book) if builder.traces_of_a_run(text)] == []


@each_notebook
def test_only_bundled_data_are_loaded(path):
    code = "\n".join(cell.source for cell in cells(read(path), "code"))
    named = [name for name in DATASETS if name in code]
    assert named
    assert [name for name in named if DATASETS[name].public] == []


@each_notebook
def test_links(path):
    text = "\n".join(cell.source for cell in cells(read(path), "markdown"))
    links = re.findall(r"\]\(([^)#]+)#?([^)]*)\)", text)
    assert links
    for target, anchor in links:
        page = (path.parent / target).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.*)", page, re.MULTILINE)
        assert anchor in ["", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)]


@pytest.mark.parametrize(
    "text",
    [
        "/home/ann/zoo/predictor.py:144: RangeWarning",
        "Wrote /tmp/tmp81x/model.json",
        "PosixPath('/home/ann')",
        "file:///home/ann/mlflow.db",
        r"C:\Users\ann\tests.xlsx",
        "~/tests/beams.csv",
        "run 0123456789abcdef0123456789abcdef",
        "<Axes at 0x7f3a2c1d>",
        "Comparing ━━━━━━ 100%",
        "Wall time: 3 s",
    ],
)
def test_traces_of_a_run_are_found(text, builder):
    assert builder.traces_of_a_run(text)


@pytest.mark.parametrize("text", ["(rho_l/100/a_d)**(1/3)", "min(a_d, 3)/1.2/x", "V / (b d)", "<td>1</td></tr>"])
def test_formulas_and_tables_are_not_paths(text, builder):
    assert builder.traces_of_a_run(text) == []


@pytest.mark.slow
@each_notebook
def test_the_notebook_runs(path, builder):
    book = builder.executed(path)
    assert all(cell.outputs for cell in cells(book, "code"))
    assert [text for text in builder.output_texts(book) if builder.traces_of_a_run(text)] == []


@pytest.mark.slow
def test_a_warning_is_shown_without_its_file(builder):
    path = scratch_notebook("import warnings, zoo\nwarnings.warn('Too deep.', zoo.RangeWarning)")
    builder.rebuild(path)
    assert [output.text for output in read(path).cells[0].outputs] == ["RangeWarning: Too deep.\n"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("import os\nprint(os.getcwd())", ValueError, "holds a path"),
        ("import zoo\nzoo.load_dataset('deep_beams_820').frame", CellExecutionError, "deep_beams_820 needs"),
    ],
    ids=["a path", "downloaded rows"],
)
def test_what_must_not_be_committed_leaves_the_file_as_it_was(code, error, message, builder):
    path = scratch_notebook(code)
    before = path.read_bytes()
    with pytest.raises(error, match=message):
        builder.rebuild(path)
    assert path.read_bytes() == before
