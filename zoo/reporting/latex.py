"""The leaderboard as a LaTeX table."""

import pandas as pd

from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.result import Comparison
from zoo.utils.text import latex_text


def _cell(value: float, digits: int = 3) -> str:
    return "--" if pd.isna(value) else f"{value:.{digits}f}" if abs(value) < 100 else f"{value:.3g}"


def _across(text: str) -> str:
    return rf"\multicolumn{{9}}{{@{{}}p{{0.97\linewidth}}@{{}}}}{{\raggedright {text}}} \\"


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
        for row in rows.itertuples():
            flaws = {"failed": row.failed, "unverified": "unverified" in row.status, "unsafe": row.mean < LEAST_MEAN}
            name = latex_text(row.model, breakable=True) + (r"$^\dagger$" if row.in_view else "")
            name += "".join(f" ({word})" for word, holds in flaws.items() if holds)
            interval = f"{_cell(row.cov_low)}--{_cell(row.cov_high)}" if pd.notna(row.cov_low) else "--"
            cells = [
                row.n,
                row.invalid,
                *map(_cell, (row.mean, row.cov)),
                interval,
                *map(_cell, (row.mape, row.rmse, row.r)),
            ]
            lines.append(" & ".join(map(str, [rf"\raggedright {{{name}}}", *cells])) + r" \\")
    lines.append(r"\bottomrule")
    if result.leaderboard["in_view"].any():
        lines.append(_across(r"$^\dagger$Designed with some of these tests in view, which flatters it."))
    lines += [_across(f"Assumed: {latex_text(text, breakable=True)}") for text in result.assumed]
    return "\n".join([*lines, r"\end{tabular}}", ""])
