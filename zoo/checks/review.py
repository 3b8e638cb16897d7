"""Run every check on a data set."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from zoo.checks.bending import bending_findings, why_not_checked
from zoo.checks.design import constant_findings, leak_findings, lesser_constants, series_findings
from zoo.checks.factors import Levels, factor_findings
from zoo.checks.finding import KINDS, Finding
from zoo.checks.judge import Judge, recommended_judge
from zoo.checks.outliers import outlier_findings, stray_findings
from zoo.checks.repeats import known_findings, repeat_findings
from zoo.checks.specimens import Specimens
from zoo.checks.units import odd_values, unit_findings
from zoo.datasets.dataset import Dataset
from zoo.utils.text import counted


@dataclass(frozen=True)
class Review:
    """What the checks made of a data set.

    Attributes
    ----------
    findings : the most serious first.
    remarks : which model judged the strengths, and what could not be checked.
    series : the number of tests in each series; empty if the table has none.
    """

    findings: list[Finding]
    remarks: list[str]
    series: dict[str, int]


def review(data: Dataset) -> Review:
    """Check a data set, with its family's recommended model as the judge of its strengths."""
    specimens = Specimens.of(data)
    judge, remark = recommended_judge(specimens)
    slips = find_slips(specimens, judge)
    findings = [
        *leak_findings(data),
        *slips,
        *repeat_findings(specimens),
        *bending_findings(specimens, _rows_of(specimens, slips)),
        *known_findings(specimens),
        *series_findings(specimens),
        *constant_findings(specimens),
    ]
    remarks = [remark, *_gaps(specimens), *filter(None, [why_not_checked(specimens)]), *lesser_constants(specimens)]
    sizes = dict(zip(specimens.series_names, specimens.sizes.tolist(), strict=True)) if specimens.has_series else {}
    return Review(findings, remarks, sizes)


def find_slips(specimens: Specimens, judge: Judge | None) -> list[Finding]:
    """Return the findings that say a number may be wrong. Each slip is asked about once, in its most telling form."""
    odd = odd_values(specimens)
    if judge is None:
        findings = list(stray_findings(specimens, odd))
    else:
        levels = Levels.of(specimens, judge.ratios(specimens.frame))
        findings = [
            *factor_findings(specimens, levels, judge, odd),
            *outlier_findings(specimens, levels, judge, odd),
        ]
    for each in odd:
        asked = _rows_of(specimens, [finding for finding in findings if set(each.columns) & set(finding.columns)])
        findings += unit_findings(specimens, each, asked)
    return sorted(findings, key=lambda finding: KINDS.index(finding.kind))


def _rows_of(specimens: Specimens, findings: Iterable[Finding]) -> np.ndarray:
    return specimens.data.frame.index.isin([row for finding in findings for row in finding.rows])


def _gaps(specimens: Specimens) -> list[str]:
    gaps = specimens.frame.isna().sum()
    listing = ", ".join(f"{name} in {counted(count, 'row')}" for name, count in gaps.items() if count)
    return [f"Some cells are blank, so the checks that need them skipped those rows: {listing}."] if listing else []
