"""The files that a comparison leaves."""

import contextlib
import hashlib
import tempfile
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from filelock import FileLock

from zoo.errors import InputError, OutputWarning
from zoo.evaluation.result import Comparison
from zoo.reporting.data_summary import data_summary
from zoo.reporting.figures import FIGURES, FORMATS, images
from zoo.reporting.latex import data_latex, equations_latex, leaderboard_latex, table_latex
from zoo.reporting.method import Method
from zoo.reporting.paper import importance, training_scores
from zoo.reporting.report import Report, warn_on_failure
from zoo.tables.write.table import csv_bytes
from zoo.utils.files import atomic_set, check_output, same_file


def _beside(name: str) -> str:
    return name.replace(".", ".new.")


_ALWAYS = ("leaderboard.csv", "predictions.csv", "report.html", "leaderboard.tex", "breakdowns.csv")
# A folder may well hold a user's own file under one of these names, or ours after editing. It is never replaced.
_PARTS: tuple[str, ...] = ("data_summary.csv", "data_summary.tex", "method.tex", "references.bib", "learning_curve.csv")
_PARTS += ("equations.tex", "training.tex", "importance.tex")
# What a comparison removes if it does not write it again, unless the user has changed it.
_OPTIONAL = (*_PARTS, *map(_beside, _PARTS), *(f"figures/{name}.{suffix}" for name in FIGURES for suffix in FORMATS))
# The SHA-256 of each of those that the last comparison wrote. Earlier releases kept the figures' in the second place.
_DIGESTS, _OLD_DIGESTS = ".sha256", "figures/.sha256"
# Gives the study's texts by file name for a folder, since the paths in them are relative to it.
StudyFiles = Callable[[Path], dict[str, str]]


def check_folder(folder: Path) -> Path:
    """Make the output folder now, so that a bad one is found before the work is done."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use {folder} as a folder for the results: {error.strerror}.") from error
    return folder


def check_inputs_are_spared(folder: Path, reads: Sequence[object]) -> None:
    """Refuse a folder in which the results would replace one of a comparison's own tables or models."""
    for path in [folder / name for name in (*_ALWAYS, *_OPTIONAL)]:
        if any(isinstance(each, str | Path) and same_file(path, each) for each in reads):
            check_output(path, reads)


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
    with warn_on_failure("The breakdowns, or the parts for a paper"):
        files["leaderboard.tex"] = leaderboard_latex(result).encode()
        files["breakdowns.csv"] = csv_bytes(result.breakdowns)
        files["data_summary.csv"] = csv_bytes(data_summary(result))
        files["data_summary.tex"] = data_latex(result).encode()
        method = Method(result)
        files["method.tex"] = method.latex().encode()
        files["references.bib"] = method.bibtex().encode()
        for name, table in (("training", training_scores(result)), ("importance", importance(result))):
            if table:
                files[f"{name}.tex"] = table_latex(table, result).encode()
        if report.equations:
            files["equations.tex"] = equations_latex(report.equations, result).encode()
        if result.learning_curve is not None:
            files["learning_curve.csv"] = csv_bytes(result.learning_curve)
    if figures:
        with warn_on_failure("The figures"):
            files |= {f"figures/{name}.{figures}": image for name, image in images(result, FORMATS[figures]).items()}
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
        ours, theirs = _earlier_files(folder)
        spared = [name for name in _PARTS if name in theirs and name in files]
        files = {_beside(name) if name in spared else name: content for name, content in files.items()}
        files[_DIGESTS] = b"\n".join(_digest(content) for name, content in files.items() if name in _OPTIONAL)
        outdated = [folder / name for name in ours if name not in files]
        with atomic_set([folder / name for name in files], remove=outdated) as drafts:
            for draft, content in zip(drafts, files.values(), strict=True):
                draft.write_bytes(content)
        if outdated:
            with contextlib.suppress(OSError):  # unless it still holds something
                (folder / "figures").rmdir()
    for name in spared:
        message = f"{folder / name} is your own or edited, so it stays. This comparison's is {_beside(name)}."
        warnings.warn(message, OutputWarning, stacklevel=4)
    if stale := [name for name in theirs if name not in files and name not in spared]:
        message = f"Not of this comparison, and left as they were in {folder}: {', '.join(stale)}."
        warnings.warn(message, OutputWarning, stacklevel=4)


def _earlier_files(folder: Path) -> tuple[list[str], list[str]]:
    """Return those of the optional files in a folder that are as the zoo wrote them, and those that are not."""
    records = [name for name in (_DIGESTS, _OLD_DIGESTS) if (folder / name).is_file()]
    digests = {digest for name in records for digest in (folder / name).read_bytes().split()}
    present = [name for name in _OPTIONAL if (folder / name).is_file()]
    ours = [name for name in present if _digest((folder / name).read_bytes()) in digests]
    return [*ours, *records], [name for name in present if name not in ours]


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()
