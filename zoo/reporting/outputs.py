"""The files that a comparison leaves."""

import contextlib
import io
import tempfile
import warnings
from pathlib import Path

from filelock import FileLock

from zoo.errors import InputError, OutputWarning
from zoo.evaluation.result import Comparison
from zoo.reporting.latex import leaderboard_latex
from zoo.reporting.report import Report, warn_on_failure
from zoo.tables.writer import csv_bytes
from zoo.utils.files import atomic_set


def check_folder(folder: Path) -> Path:
    """Make the output folder now, so that a bad one is found before the work is done."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use {folder} as a folder for the results: {error.strerror}.") from error
    return folder


def write_results(result: Comparison, report: Report, folder: Path, figures: str | None) -> Path | None:
    """Write the tables and the report as one set, and return their folder.

    If the earlier set cannot be replaced it stays whole, and the new one goes to another folder.
    """
    files: dict[str, bytes] = {}
    for name, table in (("leaderboard", result.leaderboard), ("predictions", result.predictions)):
        files[f"{name}.csv"] = csv_bytes(table)
    files["report.html"] = report.page.encode()
    with warn_on_failure("The breakdowns, the LaTeX table or the figures"):
        files |= dict.fromkeys(("breakdowns.csv", "leaderboard.tex"), b"")  # never those of an earlier run
        files["leaderboard.tex"] = leaderboard_latex(result).encode()
        files["breakdowns.csv"] = csv_bytes(result.breakdowns)
        for name, figure in report.figures.items() if figures else ():
            figure.savefig(stream := io.BytesIO(), format=figures, dpi=200)
            files[f"figures/{name}.{figures}"] = stream.getvalue()
    try:
        _write(files, folder)
    except (InputError, OSError) as error:
        for parent in (folder, None):
            with contextlib.suppress(InputError, OSError):
                _write(files, other := Path(tempfile.mkdtemp(prefix="results-", dir=parent)))
                message = f"{error} The files in {folder} are as they were, and the new results are in {other}."
                warnings.warn(message, OutputWarning, stacklevel=3)
                return other
        warnings.warn(f"{error} The results could not be written anywhere.", OutputWarning, stacklevel=3)
        return None
    return folder


def _write(files: dict[str, bytes], folder: Path) -> None:
    # Runs that share a folder take turns.
    with FileLock(folder / ".lock"), atomic_set([folder / name for name in files]) as drafts:
        for draft, content in zip(drafts, files.values(), strict=True):
            draft.write_bytes(content)
