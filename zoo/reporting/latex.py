"""The leaderboard as a LaTeX table."""

from typing import Any

import pandas as pd

from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.result import Comparison
from zoo.utils.text import latex_text


def _cell(value: float, digits: int = 3) -> str:
    if pd.isna(value):
        return "--"
    return f"{value:.{digits}f}" if abs(value) < 100 else f"{value:.3g}"


def _across(text: str) -> str:
    """Return a row of text that spans all the columns."""
    return rf"\multicolumn{{9}}{{@{{}}p{{0.97\linewidth}}@{{}}}}{{\raggedright {text}}} \\"


def _name(row: Any) -> str:
    name = latex_text(row.model, breakable=True)
    if row.in_view:
        name += r"$^\dagger$"
    if row.failed:
        name += " (failed)"
    if "unverified" in row.status:
        name += " (unverified)"
    if row.mean < LEAST_MEAN:
        name += " (unsafe)"
    return name


def _model_row(row: Any) -> str:
    interval = f"{_cell(row.cov_low)}--{_cell(row.cov_high)}" if pd.notna(row.cov_low) else "--"
    cells = [
        rf"\raggedright {{{_name(row)}}}",
        str(row.n),
        str(row.invalid),
        _cell(row.mean),
        _cell(row.cov),
        interval,
        _cell(row.mape),
        _cell(row.rmse),
        _cell(row.r),
    ]
    return " & ".join(cells) + r" \\"


def leaderboard_latex(result: Comparison) -> str:
    """Return a table that needs only the booktabs package, and fits the text of an A4 article."""
    lines = [
        r"{\footnotesize\setlength{\tabcolsep}{2.5pt}%",
        r"\begin{tabular}{@{}p{0.27\linewidth}rrrrcrrr@{}}",
        r"\toprule",
        r"Model & $n$ & Invalid & Mean & COV & 95\,\% interval & MAPE & RMSE & $R$ \\",
    ]
    for (split, seen), rows in result.leaderboard.groupby(["split", "seen"], sort=False):
        title = (
            "Fitted beforehand on some of these tests: not held out" if seen else f"Held out: {result.splits[split]}"
        )
        lines += [r"\midrule", _across(rf"\emph{{{latex_text(title, breakable=True)}}}")]
        lines += [_model_row(row) for row in rows.itertuples()]
    lines.append(r"\bottomrule")
    if result.leaderboard["in_view"].any():
        lines.append(_across(r"$^\dagger$Designed with some of these tests in view, which flatters it."))
    lines += [_across(f"Assumed: {latex_text(text, breakable=True)}") for text in result.assumed]
    return "\n".join([*lines, r"\end{tabular}}", ""])
