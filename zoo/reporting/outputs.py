"""The files that a comparison leaves."""

import contextlib
import hashlib
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from zoo.errors import InputError, OutputWarning
from zoo.evaluation.result import Comparison
from zoo.reporting.figures import FIGURES, FORMATS, images
from zoo.reporting.latex import leaderboard_latex
from zoo.reporting.report import Report, warn_on_failure
from zoo.tables.writer import csv_bytes
from zoo.utils.files import atomic_set

# The SHA-256 of each figure that the last comparison saved. It tells them from a user's files of the same names.
_FIGURE_DIGESTS = "figures/.sha256"
# Gives the study's texts by file name for a folder, since the paths in them are relative to it.
StudyFiles = Callable[[Path], dict[str, str]]


def check_folder(folder: Path) -> Path:
    """Make the output folder now, so that a bad one is found before the work is done."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use {folder} as a folder for the results: {error.strerror}.") from error
    return folder


def write_results(
    result: Comparison, report: Report, folder: Path, figures: str | None, study: StudyFiles = lambda folder: {}
) -> Path | None:
    """Write the tables, the report and the study as one set, and return their folder.

    If the earlier set cannot be replaced it stays whole, and the new one goes to another folder.
    """
    files = _contents(result, report, figures)
    try:
        _write(files, study, folder)
    except (InputError, OSError) as error:
        other = _write_elsewhere(files, study, folder)
        if other:
            outcome = f"The files in {folder} are as they were, and the new results are in {other}."
        else:
            outcome = "The results could not be written anywhere."
        warnings.warn(f"{error} {outcome}", OutputWarning, stacklevel=3)
        return other
    return folder


def _contents(result: Comparison, report: Report, figures: str | None) -> dict[str, bytes]:
    files = {
        "leaderboard.csv": csv_bytes(result.leaderboard),
        "predictions.csv": csv_bytes(result.predictions),
        "report.html": report.page.encode(),
        # If these cannot be made they are left empty, and never as an earlier run wrote them.
        "leaderboard.tex": b"",
        "breakdowns.csv": b"",
    }
    with warn_on_failure("The breakdowns, the LaTeX table or the figures"):
        files["leaderboard.tex"] = leaderboard_latex(result).encode()
        files["breakdowns.csv"] = csv_bytes(result.breakdowns)
        if figures:
            drawn = images(result, figures, dpi=200)
            files |= {f"figures/{name}.{figures}": image for name, image in drawn.items()}
            files[_FIGURE_DIGESTS] = b"\n".join(_digest(image) for image in drawn.values())
    return files


def _write_elsewhere(files: dict[str, bytes], study: StudyFiles, folder: Path) -> Path | None:
    """Write to a new subfolder, or failing that to the system's temporary folder."""
    for parent in (folder, tempfile.gettempdir()):
        with contextlib.suppress(InputError, OSError):
            other = Path(tempfile.mkdtemp(prefix="results-", dir=parent))
            _write(files, study, other)
            return other
    return None


def _write(files: dict[str, bytes], study: StudyFiles, folder: Path) -> None:
    files = files | {name: text.encode() for name, text in study(folder).items()}
    with FileLock(folder / ".lock"):  # runs that share a folder take turns
        outdated, unknown = _earlier_figures(folder, files)
        with atomic_set([folder / name for name in files], remove=outdated) as drafts:
            for draft, content in zip(drafts, files.values(), strict=True):
                draft.write_bytes(content)
        if outdated:
            with contextlib.suppress(OSError):  # unless it still holds something
                (folder / "figures").rmdir()
    if unknown:
        names = ", ".join(path.name for path in unknown)
        message = f"Not of this comparison, and left as they were in {folder / 'figures'}: {names}."
        warnings.warn(message, OutputWarning, stacklevel=4)


def _earlier_figures(folder: Path, files: dict[str, bytes]) -> tuple[list[Path], list[Path]]:
    """Return the figures that ``files`` would not replace: those that are as the zoo wrote them, and the others."""
    record = folder / _FIGURE_DIGESTS
    digests = record.read_bytes().split() if record.is_file() else []
    outdated, unknown = [], []
    for name in (f"figures/{figure}.{format}" for figure in FIGURES for format in FORMATS):
        path = folder / name
        if name in files or not path.is_file():
            continue
        if _digest(path.read_bytes()) in digests:
            outdated.append(path)
        else:
            unknown.append(path)
    if digests and _FIGURE_DIGESTS not in files:
        outdated.append(record)
    return outdated, unknown


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
