"""Run the notebooks and save them with their outputs: `make notebooks`, or `make notebooks ARGS=PATH` for one."""

import os
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

import zoo
from zoo.utils.files import write_text

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
# The kernel runs this first. A warning keeps its class and its message, and loses the file and line that raised it.
_STARTUP = """
import warnings
warnings.formatwarning = lambda message, category, *where, **more: f"{category.__name__}: {message}\\n"
del warnings
"""
_OF_ONE_RUN = {
    "a path": r"(?<![\w)\]<:/])(?:~|\.{1,2})?/[\w.-]+/|\bfile:/|\b[A-Za-z]:\\|\.py:\d",
    "a run id or an address": r"\b[0-9a-f]{32}\b|\b0x[0-9a-f]{6}",
    "a progress bar or terminal colours": r"[\r\x1b━█]",
    "a timing": r"(?:Wall time|CPU times):|\b\d+:\d\d:\d\d\b",
}


def executed(path: Path) -> NotebookNode:
    """Run a notebook in a scratch folder, where only the bundled data sets can be loaded."""
    book = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as name:
        work, empty, ipython = (Path(name, part) for part in ("work", "empty", "ipython"))
        work.mkdir()
        empty.mkdir()
        write_text(ipython / "profile_default" / "startup" / "warnings_without_paths.py", _STARTUP)
        environment = os.environ | {
            "SHEARZOO_DATA": str(empty),  # which also forbids downloads
            "SHEARZOO_CACHE": str(empty),
            "IPYTHONDIR": str(ipython),
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        }
        client = NotebookClient(book, timeout=600, kernel_name="python3", record_timing=False, coalesce_streams=True)
        client.execute(cwd=str(work), env=environment)
    book.metadata = nbformat.from_dict(METADATA)
    for cell in book.cells:
        cell.metadata = NotebookNode()
    return book


def output_texts(book: NotebookNode) -> Iterator[str]:
    """Yield all that the outputs hold, except their pictures."""
    for cell in book.cells:
        for output in cell.get("outputs", ()):
            if output.output_type == "stream":
                yield output.text
            yield from (str(value) for kind, value in output.get("data", {}).items() if kind != "image/png")


def traces_of_a_run(text: str) -> list[str]:
    """Return what in an output belongs to one machine or one run, and so must not be committed."""
    return [what for what, pattern in _OF_ONE_RUN.items() if re.search(pattern, text)]


def rebuild(path: Path) -> None:
    """Replace a notebook's outputs. If a cell fails, or prints what must not be committed, the file stays as it was."""
    book = executed(path)
    for text in output_texts(book):
        if traces := traces_of_a_run(text):
            raise ValueError(f"An output of {path.name} holds {' and '.join(traces)}:\n{text}")
    write_text(path, nbformat.writes(book) + "\n")


def main(paths: Sequence[str]) -> None:
    # A search says so when it compiles. Doing that here keeps the notice out of the notebooks.
    beams = zoo.load_dataset("deep_beams_214")
    zoo.create("gsa", max_evaluations=1000, random_state=0).fit(beams.X, beams.y, groups=beams.groups)
    for path in [Path(path) for path in paths] or sorted(NOTEBOOKS.glob("*.ipynb")):
        rebuild(path)
        print(f"Wrote {path.name}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
