"""A comparison's tables in LaTeX. They need only booktabs and amsmath, and fit the text of an A4 article."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.result import Comparison
from zoo.formulas.export.latex import aligned_block
from zoo.reporting.data_summary import STATISTICS, data_summary
from zoo.reporting.paper import FittedEquation, TextTable
from zoo.reporting.wording import MARK, significant
from zoo.utils.text import counted, latex_text

# Each group's title and rows.
Groups = Sequence[tuple[str, list[str]]]


def _cell(value: float, digits: int = 3) -> str:
    if pd.isna(value):
        return "--"
    return f"{value:.{digits}f}" if abs(value) < 100 else f"{value:.3g}"


def _table(columns: str, gap: int, header: str, groups: Groups, notes: Sequence[str]) -> str:
    """Return a table of ``groups`` of rows, each under any title, above some notes."""

    def across(text: str) -> str:
        return rf"\multicolumn{{{header.count(' & ') + 1}}}{{@{{}}p{{\linewidth}}@{{}}}}{{\raggedright {text}}} \\"

    lines = [
        rf"{{\footnotesize\setlength{{\tabcolsep}}{{{gap}pt}}%",
        rf"\begin{{tabular*}}{{\linewidth}}{{@{{\extracolsep{{\fill}}}}{columns}@{{}}}}",
        r"\toprule",
        rf"{header} \tabularnewline",
    ]
    for title, rows in groups:
        lines += [r"\midrule", *([across(rf"\emph{{{latex_text(title, breakable=True)}}}")] if title else []), *rows]
    return "\n".join([*lines, r"\bottomrule", *map(across, notes), r"\end{tabular*}}", ""])


def _provisos(result: Comparison, marked: bool = False) -> list[str]:
    """Return the notes on what was assumed and left out, and if there are ``marked`` models on their mark."""
    texts = [*(f"Assumed: {text}" for text in result.assumed), *result.scored.left_out]
    mark = [rf"$^\dagger${IN_VIEW.capitalize()}."] if marked else []
    return [*mark, *(latex_text(text, breakable=True) for text in texts)]


def _in_cell(text: str) -> str:
    """Write text that may be broken inside a name such as proposed:coefficients."""
    return latex_text(text, breakable=True).replace(":", r":\hspace{0pt}")


def _name(row: Any) -> str:
    name = _in_cell(row.model)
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
        latex_text(significant(row.rmse)),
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
    return _table(
        r"p{0.235\linewidth}rrrrcrrrr", 2, header, groups, _provisos(result, result.leaderboard["in_view"].any())
    )


def _column_row(row: Any) -> str:
    name = latex_text(row.header, breakable=True)
    column = latex_text(row.column, breakable=True)
    # "(U+" stands for a letter of a script that pdflatex cannot set.
    name = column if name == column or "(U+" in name else f"{column}: {name}"
    numbers = [latex_text(significant(value).replace("-", "−")) for value in row[STATISTICS]]
    return " & ".join([rf"\raggedright {{{name}}}", latex_text(row.unit), str(row.n), *numbers]) + r" \\"


def data_latex(result: Comparison) -> str:
    """Return the summary of the data, and of any test set."""
    groups = [
        (name if result.test else "", [_column_row(row) for _, row in rows.iterrows()])
        for name, rows in data_summary(result).groupby("data", sort=False)
    ]
    header = "Variable & Unit & $n$ & Minimum & Mean & Median & Maximum & SD"
    return _table(r"p{0.24\linewidth}lrrrrrr", 4, header, groups, _provisos(result))


def table_latex(table: TextTable, result: Comparison) -> str:
    """Return one of a paper's further tables."""
    return _plain(table, _provisos(result, MARK in str([table.headers, table.rows])))


def _plain(table: TextTable, notes: Sequence[str] = ()) -> str:
    """Give each column of a table its share of the line by its longest cell, so that the widest table still fits."""

    def row(cells: Sequence[str]) -> str:
        first, *others = map(_in_cell, cells)
        return " & ".join([rf"\raggedright {{{first}}}", *(rf"\raggedleft {{{each}}}" for each in others)])

    lengths = [min(max(map(len, column)), 22) + 3 for column in zip(table.headers, *table.rows, strict=True)]
    columns = "".join(rf"p{{{0.9 * length / sum(lengths):.3f}\linewidth}}" for length in lengths)
    rows = [rf"{row(cells)} \tabularnewline" for cells in table.rows]
    return _table(columns, 2, row(table.headers), [("", rows)], [*filter(None, [latex_text(table.note)]), *notes])


def equations_latex(equations: Sequence[FittedEquation], result: Comparison) -> str:
    """Return each fitted equation with its coefficients, and its inputs' units and range."""
    parts, tests = [], counted(len(result.data.frame), "test" if result.data.tests else "row")
    for each in equations:
        title = latex_text(f"{each.label}, fitted to all {tests} and {each.rounding}:", breakable=True)
        tables = [_plain(table) for table in (each.coefficients, each.variables) if table]
        blocks = [aligned_block(each.formula), *(rf"\noindent{table}\medskip" + "\n" for table in tables)]
        parts.append(rf"\noindent{{{title}}}" + "\n" + "\n".join(blocks))
    notes = _provisos(result, any(MARK in each.label for each in equations))
    return "\n".join([*parts, *(rf"\noindent{{\footnotesize {note}}}" + "\n" for note in notes)])
