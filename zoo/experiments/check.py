"""Check a table: read it, run the checks, and write it back with the suspect cells marked."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from zoo.checks.finding import KINDS, Finding
from zoo.checks.review import review
from zoo.checks.workbook import write_checked
from zoo.datasets.dataset import Dataset
from zoo.datasets.sources import as_dataset, warn_of_unused
from zoo.errors import DataWarning, InputError, shown
from zoo.families.recognition import family_despite_slips, outside_notes
from zoo.options import FAMILY, CheckOptions, declared, takes
from zoo.quantities.assumed import statement
from zoo.tables.doubts import TableError
from zoo.tables.options import Options
from zoo.tables.reading import Reading
from zoo.utils.files import PathLike, check_output
from zoo.utils.text import counted

# The most series, and the most findings of one kind, that are printed.
_MOST_SERIES = 100
_MOST_FINDINGS = 30


@dataclass(frozen=True, repr=False)
class Check:
    """What `check` found. Printing it gives the command's output.

    Attributes
    ----------
    findings : list of Finding
        The most serious first. Each has a ``kind``, a ``text``, and the ``rows`` and ``columns`` that it is about.
    family : str or None
    series : dict
        The number of tests in each series.
    account : list of str
        How each column was read.
    remarks : list of str
        Which model gave the expected strengths, and what could not be checked.
    readable : bool
        False if the other commands would refuse the file for its bad rows.
    """

    findings: list[Finding]
    family: str | None
    series: dict[str, int]
    account: list[str]
    remarks: list[str]
    readable: bool = True

    def __repr__(self) -> str:
        sizes = [f"{name} ({size})" for name, size in self.series.items()]
        if len(sizes) > _MOST_SERIES:
            sizes[_MOST_SERIES:] = [f"and {len(sizes) - _MOST_SERIES:,} more"]
        lines = [*shown(self.account), f"Family: {self.family or 'none (custom table)'}"]
        lines.append(f"{len(self.series):,} series: {', '.join(sizes)}" if sizes else "Series: none")
        lines += [*self.remarks, ""]
        if not self.findings:
            return "\n".join([*lines, "No findings."])
        count = counted(len(self.findings), "finding") + (", the most serious first" if len(self.findings) > 1 else "")
        lines.append(f"{count}. A finding may be a false alarm, so check it against the source. No row was changed.")
        for kind in KINDS:
            findings = [finding for finding in self.findings if finding.kind == kind]
            lines += [f"- {finding}" for finding in findings[:_MOST_FINDINGS]]
            if len(findings) > _MOST_FINDINGS:
                lines.append(
                    f"  and {len(findings) - _MOST_FINDINGS:,} more like these; --out FILE.xlsx writes them all"
                )
        return "\n".join(lines)


@takes(FAMILY, *declared(CheckOptions).values())
def check(
    data: Any,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    *,
    family: str | None = None,
    out: PathLike | None = None,
    **options: Any,
) -> Check:
    """Look for data-entry errors, repeated specimens and other problems in a table of tests.

    The table is not changed, and no model is trained.

    Parameters
    ----------
    data : path, DataFrame, Dataset or name
        Findings name a file's rows by its own row numbers, and a DataFrame's by their labels.
    out : path, optional
        An xlsx file for your rows, with the suspect cells marked and explained.
    {options}

    Examples
    --------
    >>> import zoo
    >>> frame = zoo.load_dataset("slender_beams_393").frame.drop(columns="v")
    >>> frame.loc[frame["series"] == "block 03", "V"] *= 2
    >>> print(zoo.check(frame).findings[0])
    block 03: 2.0 times the expected strength; perhaps total load, not shear (rows 22–27)
    """
    return run_check(data, family, Options(columns=columns or {}, units=units or {}, **options), out)


def run_check(source: Any, family: str | None, options: Options, out: PathLike | None) -> Check:
    """Check a table, and write it to ``out``. A file's bad rows become findings, and the others are checked."""
    if out is not None:
        _check_destination(Path(out), source)
    if isinstance(source, pd.DataFrame) and not source.index.is_unique:
        warnings.warn("The index has repeated labels, so findings count rows from 0.", DataWarning, stacklevel=4)
        source = source.reset_index(drop=True)
    warn_of_unused([source], options)
    readable, options = True, replace(options, keep_strange=True)
    try:
        data, reading = _load(source, family, options)
    except TableError as error:
        # Behind the offer of a custom table stands the error of reading it as a family's.
        if getattr(error.__cause__ or error, "arguments", None) != ["--skip-bad-rows"]:
            raise
        readable = False
        data, reading = _load(source, family, replace(options, skip_bad_rows=True))
    found = review(data)
    findings, account = found.findings, []
    if reading:
        findings, account = [*bad_row_findings(reading), *findings], reading.account
        for guess in reading.guesses:  # the findings say the rest more fully
            warnings.warn(guess, DataWarning, stacklevel=4)
    outside = outside_notes(data.frame, data.family_record)
    remarks = [data.feature_choice, statement(data.assumed) if data.assumed else "", *outside, *found.remarks]
    if out is not None and reading:
        write_checked(reading.original(), [column.key for column in reading.written_columns], findings, out)
    elif out is not None:
        write_checked(data.measured, list(data.measured.columns), findings, out)
    return Check(findings, data.family, found.series, account, list(filter(None, remarks)), readable)


def _load(source: Any, family: str | None, options: Options) -> tuple[Dataset, Reading | None]:
    """Return the data set, with its reading unless it was one already."""
    readings: list[Reading] = []
    try:
        data = as_dataset(source, family, options, readings.append)
    except InputError:
        is_undecided = readings and family is None and readings[0].target is None
        if not is_undecided or not (family := family_despite_slips(readings[0].frame)):
            raise
        data = as_dataset(source, family, options)
    return data, readings[0] if readings else None


def _check_destination(out: Path, source: Any) -> None:
    if out.suffix.lower() != ".xlsx":
        raise InputError(f"Cannot write {out}: the name must end in .xlsx, since only a workbook can mark cells.")
    check_output(out, [source])


def bad_row_findings(reading: Reading) -> Iterator[Finding]:
    """Yield a finding for each fault, with all the rows that have it."""
    rows_with: dict[str, list[int]] = defaultdict(list)
    for row, faults in sorted(reading.skipped.items()):
        for fault in faults:
            rows_with[fault].append(row)
    for fault, rows in rows_with.items():
        # The fault of a cell begins with its header. Any other is the whole row's.
        named = [each for each in reading.columns if fault.startswith((f"{each.header} ", f"{each.header!r} "))]
        columns = [max(named, key=lambda column: len(column.header))] if named else reading.written_columns
        yield Finding("bad_row", f"Cannot be used: {fault}", tuple(rows), tuple(column.key for column in columns))
