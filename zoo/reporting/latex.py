"""A comparison's tables in LaTeX. They need only the booktabs package, and fit the text of an A4 article."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.result import Comparison
from zoo.reporting.data_summary import STATISTICS, data_summary
from zoo.reporting.wording import significant
from zoo.utils.text import latex_text

# Each group's title and rows.
Groups = Sequence[tuple[str, list[str]]]


def _cell(value: float, digits: int = 3) -> str:
    if pd.isna(value):
        return "--"
    return f"{value:.{digits}f}" if abs(value) < 100 else f"{value:.3g}"


def _table(columns: str, gap: int, header: str, groups: Groups, notes: Sequence[str], result: Comparison) -> str:
    """Return a table of ``groups`` of rows, each under any title, above some notes and the comparison's assumptions."""

    def across(text: str) -> str:
        return rf"\multicolumn{{{header.count('&') + 1}}}{{@{{}}p{{\linewidth}}@{{}}}}{{\raggedright {text}}} \\"

    lines = [
        rf"{{\footnotesize\setlength{{\tabcolsep}}{{{gap}pt}}%",
        rf"\begin{{tabular*}}{{\linewidth}}{{@{{\extracolsep{{\fill}}}}{columns}@{{}}}}",
        r"\toprule",
        rf"{header} \\",
    ]
    for title, rows in groups:
        lines += [r"\midrule", *([across(rf"\emph{{{latex_text(title, breakable=True)}}}")] if title else []), *rows]
    left_out = [latex_text(text, breakable=True) for text in result.scored.left_out]
    assumed = [f"Assumed: {latex_text(text, breakable=True)}" for text in result.assumed]
    return "\n".join([*lines, r"\bottomrule", *map(across, [*notes, *assumed, *left_out]), r"\end{tabular*}}", ""])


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
        _cell(row.demerit, 2),
        _cell(row.mape),
        _cell(row.rmse),
        _cell(row.r),
    ]
    return " & ".join(cells) + r" \\"


def leaderboard_latex(result: Comparison) -> str:
    """Return the leaderboard of every split."""
    groups = [
        (
            "Fitted beforehand on some of these tests: not held out" if seen else f"Held out: {result.splits[split]}",
            [_model_row(row) for row in rows.itertuples()],
        )
        for (split, seen), rows in result.leaderboard.groupby(["split", "seen"], sort=False)
    ]
    header = r"Model & $n$ & Invalid & Mean & COV & 95\,\% interval & Demerit & MAPE & RMSE & $R$"
    notes = [rf"$^\dagger${IN_VIEW.capitalize()}."] if result.leaderboard["in_view"].any() else []
    return _table(r"p{0.235\linewidth}rrrrcrrrr", 2, header, groups, notes, result)


def _column_row(row: Any) -> str:
    name = latex_text(row.header, breakable=True)
    if "(U+" in name:  # a script that pdflatex cannot set
        name = latex_text(row.column, breakable=True)
    numbers = [latex_text(significant(value).replace("-", "−")) for value in row[STATISTICS]]
    return " & ".join([rf"\raggedright {{{name}}}", latex_text(row.unit), str(row.n), *numbers]) + r" \\"


def data_latex(result: Comparison) -> str:
    """Return the summary of the data, and of any test set."""
    groups = [
        (name if result.test else "", [_column_row(row) for _, row in rows.iterrows()])
        for name, rows in data_summary(result).groupby("data", sort=False)
    ]
    header = "Variable & Unit & $n$ & Minimum & Mean & Median & Maximum & SD"
    return _table(r"p{0.24\linewidth}lrrrrrr", 4, header, groups, [], result)
