"""Rows of means, extremes and totals, which look like members."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from zoo.tables.files.grid import as_list, only_text
from zoo.tables.files.numbers import decimal_mark, numbers_in

_WORDS = (
    r"totals?|sum(me|a)?|mean|average|avg|ave|min(imum)?|max(imum)?|median|std\.? ?(dev)?|st\.? ?dev|s\.?d|"
    r"standard deviation|c\.?o?\.?v|coefficient of variation|count|mittel(wert)?|moyenne|m[eé]dia|promedio|"
    r"平均值?|均值|最大值?|最小值?|标准差|合计"
)
_SUMMARY = rf"(?i)({_WORDS})\.?( values?)?( ?\(%\))? ?[:=]?"
# A statistic may be rounded by this share of itself, or to its last digit.
_TOLERANCE = 0.006
# More rows than this with such a word are members of a class, such as those with "min" stirrups.
_MOST = 500


def is_summary_word(text: str) -> bool:
    return re.fullmatch(_SUMMARY, text) is not None


def find_summaries(
    cells: pd.DataFrame, numeric: Sequence[int], decimal: str | None
) -> tuple[list[int], dict[int, str]]:
    """Return the rows that sum up others, and the labels of those that only say so, by their rows' numbers.

    A row is a summary if any cell has a word such as "Mean", and its numbers are a statistic of the rows above it.
    """
    texts = pd.concat([only_text(cells[position]) for position in cells.columns])
    texts = texts[(texts >= "A").fillna(False)]  # digits sort before letters, and this is quicker than the pattern
    labels: dict[int, str] = texts[texts.str.fullmatch(_SUMMARY).fillna(False)].to_dict()
    if not labels or len(labels) > _MOST:
        return [], {}
    mark = decimal or decimal_mark(cells[at] for at in numeric)
    values = pd.DataFrame({at: numbers_in(as_list(cells[at]), mark) for at in numeric}, cells.index)
    summaries: list[int] = []
    doubted: dict[int, str] = {}
    for number, label in sorted(labels.items()):
        above = values[values.index < number].drop([*summaries, *doubted])
        earlier = [row for row in (*summaries, *doubted) if len(above) and row < above.index[-1]]
        since_last_summary = above[above.index > max(earlier, default=-1)]
        if any(_is_statistic(values.loc[number], rows) for rows in (since_last_summary, above)):
            summaries.append(number)
        elif cells.loc[number].dropna().iloc[0] == label and not _names_a_class(label, labels, len(cells)):
            doubted[number] = label
    return summaries, doubted


def _names_a_class(label: str, labels: dict[int, str], rows: int) -> bool:
    """Whether a word stands on rows running, as an author called Min does."""
    numbers = {number for number, text in labels.items() if text == label}
    return any(number + 1 in numbers for number in numbers) or len(numbers) == rows


def _is_statistic(row: pd.Series, members: pd.DataFrame) -> bool:
    if len(members) < 2:
        return False
    row = row.dropna()
    members = members[row.index]
    mean = members.mean()
    statistics = [mean, members.min(), members.max(), members.median(), members.sum(), members.count()]
    for deviation in (members.std(), members.std(ddof=0)):
        variation = (deviation / mean).fillna(0)
        statistics += [deviation, variation, 100 * variation]
    decimals = np.array([len(f"{value:.10g}".partition(".")[2]) for value in row])
    allowed = np.maximum(_TOLERANCE * row.abs(), 0.51 * 10.0**-decimals)
    return any(((row - statistic).abs() <= allowed).all() for statistic in statistics)
