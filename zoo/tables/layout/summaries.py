"""Rows that look like members and are none: means, extremes and totals, and a row that numbers the columns."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from zoo.tables.files.grid import HEAD_ROWS, as_list, only_text
from zoo.tables.files.numbers import column_numbers, decimal_mark

_WORDS = (
    r"(sub)?totals?|sum(me|a)?|mean|average|avg|ave|min(imum)?|max(imum)?|median|std\.? ?(dev(iation)?)?|st\.? ?dev|"
    r"s\.?d|standard deviation|variance|c\.?o?\.?v|coefficient of variation|count|mittel(wert)?|moyenne|m[eé]dia|"
    r"promedio|平均值?|均值|最大值?|最小值?|标准差|合计"
)
_SUMMARY = rf"(?i)((overall|grand) )?({_WORDS})\.?( values?)?( ?\(%\))? ?[:=]?"
# A statistic may be rounded by this share of itself, or to its last digit.
_TOLERANCE = 0.006
# More rows than this with such a word are members of a class, such as those with "min" stirrups.
_MOST = 500
# The rows at each end of a table that are always tried.
_AT_ENDS = 12
# In a longer table, which nobody has typed, only rows with such a word are tried.
_LONGEST = 20_000
# A row without such a word is a summary if a member would match the statistic so well by less chance than this.
_CHANCE = 1e-5


def is_summary_word(text: str) -> bool:
    return re.fullmatch(_SUMMARY, text) is not None


def find_summaries(
    cells: pd.DataFrame, numeric: Sequence[int], decimal: str | None
) -> tuple[list[int], dict[int, str]]:
    """Return the rows that sum up others, and the labels of those that only say so, by their rows' numbers.

    A row is a summary if its numbers are a statistic of the rows above it, or at the top of those below it. A word
    such as "Mean" only lessens the proof that this takes.
    """
    labels = _labels(cells)
    tried = sorted({*labels, *_standing_apart(cells, numeric)})
    if not tried:
        return [], {}
    mark = decimal or decimal_mark(cells[at] for at in numeric)
    values = np.column_stack([column_numbers(cells[at], mark) for at in numeric])
    is_member, start = np.ones(len(cells), bool), 0
    summaries: list[int] = []
    doubted: dict[int, str] = {}
    for number, at in zip(tried, cells.index.get_indexer(tried), strict=True):
        label = labels.get(number, "")
        if at and is_member[at - 1] and not is_member[:at].all():
            start = int(np.flatnonzero(~is_member[:at])[-1]) + 1
        blocks = [values[first:at][is_member[first:at]] for first in {start, 0}]
        if not is_member[:at].any():
            later = ~cells.index[at + 1 :].isin(list(labels))
            blocks = [values[at + 1 :][later]]
        follows_one = bool(at) and not is_member[at - 1]
        if any(_is_statistic(values[at], rows, bool(label), follows_one) for rows in blocks):
            summaries.append(number)
        elif (
            is_summary_word(label)
            and cells.loc[number].dropna().iloc[0] == label
            and not _names_a_class(label, labels, len(cells))
        ):
            doubted[number] = label
        is_member[at] = number not in (*summaries[-1:], *doubted)
    return summaries, doubted


def _labels(cells: pd.DataFrame) -> dict[int, str]:
    """Return the cells that are such a word, or a few words with one among them, by row."""
    labels: dict[int, str] = {}
    for position in cells.columns[cells.dtypes.map(lambda dtype: dtype.kind not in "fi")]:
        texts = only_text(cells[position])
        texts = texts[(texts >= "A").fillna(False)]  # digits sort before letters, and this is quicker than the pattern
        if texts.empty:
            continue
        different = texts.drop_duplicates()
        found = different[different.str.fullmatch(rf"{_SUMMARY}|(?i:.{{0,30}}\b({_WORDS})\b.{{0,30}})").fillna(False)]
        counts = texts[texts.isin(found)].value_counts() if len(found) else {}
        # "Min et al." on many rows is an author.
        found = [text for text in found if is_summary_word(text) or counts[text] == 1]
        labels |= texts[texts.isin(found)].to_dict() if found else {}
    return labels if len(labels) <= _MOST else {}


def _standing_apart(cells: pd.DataFrame, numeric: Sequence[int]) -> list[int]:
    """Return the rows where a summary may stand: at the ends, before an empty row, and before a label changes."""
    if len(cells) > _LONGEST:
        return []
    is_last = np.diff(cells.index, append=cells.index[-1]) != 1
    for position in [position for position in cells.columns if position not in numeric]:
        codes = cells[position].factorize()[0]
        changes = np.diff(codes, append=codes[-1]) != 0
        if changes.sum() <= _MOST:
            is_last |= changes
    return [cells.index[0], *cells.index[is_last][:_MOST], *cells.index[-_AT_ENDS:]]


def _names_a_class(label: str, labels: dict[int, str], rows: int) -> bool:
    """Whether a word stands on rows running, as an author called Min does."""
    numbers = {number for number, text in labels.items() if text == label}
    return any(number + 1 in numbers for number in numbers) or len(numbers) == rows


def _statistics(members: np.ndarray) -> Iterator[tuple[np.ndarray, bool]]:
    """Yield each statistic of the columns, and whether a member could well have just these values."""
    mean, count = np.nanmean(members, axis=0), (~np.isnan(members)).sum(axis=0)
    low, high = np.nanmin(members, axis=0), np.nanmax(members, axis=0)
    yield from ((each, True) for each in (low, high, np.nanmedian(members, axis=0)))
    yield from ((each, False) for each in (mean, mean * count, count, high - low))
    for variance in (np.nanvar(members, axis=0) * count / np.maximum(count - 1, 1), np.nanvar(members, axis=0)):
        variation = np.divide(np.sqrt(variance), mean, out=np.zeros_like(mean), where=mean != 0)
        yield from ((each, False) for each in (variance, np.sqrt(variance), variation, 100 * variation))


def _is_statistic(row: np.ndarray, members: np.ndarray, is_labelled: bool, follows_one: bool) -> bool:
    filled = ~np.isnan(row) & ~np.isnan(members).all(axis=0)
    if len(members) < (2 if is_labelled else 3) or not filled.any():
        return False
    row, members = row[filled], members[:, filled]
    last_digit = np.array([0.51 * 10.0 ** -len(f"{value:.10g}".partition(".")[2]) for value in row])
    allowed = np.maximum(_TOLERANCE * np.abs(row), last_digit)
    for statistic, is_like_member in _statistics(members):
        gap = np.abs(row - statistic)
        agrees = gap <= allowed
        if is_labelled and agrees.all():
            return True
        if agrees.mean() < 0.75 or (
            is_like_member and (not (follows_one or is_labelled) or (members == row).all(axis=1).any())
        ):
            continue
        chance = _chance(row[agrees], members[:, agrees], np.maximum(gap, last_digit)[agrees])
        if chance < _CHANCE ** (1 if agrees.all() else 2) * (1000 if follows_one or is_labelled else 1):
            return True
    return False


def _chance(row: np.ndarray, members: np.ndarray, within: np.ndarray) -> float:
    """Return about how likely a further member is to lie ``within`` these distances of a row, in every column."""
    low, high = np.nanmin(members, axis=0), np.nanmax(members, axis=0)
    spread = np.maximum(np.maximum(high, row) - np.minimum(low, row), within)
    share = (np.abs(members - row) <= within).mean(axis=0)
    # A number between its neighbours is where a designer of tests would put the next one.
    is_round = (low <= row) & (row <= high) & np.array([float(f"{value:.2g}") == value for value in row])
    return float(np.clip(np.maximum(2 * within / spread, share), np.where(is_round, 0.3, 0), 1).prod())


def numbers_the_columns(cells: pd.DataFrame) -> bool:
    """Whether the first row only counts the columns, as 1, 2, 3 or (1), (2), (3) under a journal's header."""
    first = {at: cell for at, cell in enumerate(as_list(cells.iloc[0])) if cell is not None}
    counts = [re.fullmatch(r"[-(\[]?(\d{1,3})(\.0)?[)\]]?", str(cell)) for cell in first.values()]
    numbers = [int(count[1]) if count else -1 for count in counts]
    if len(cells) < 2 or len(numbers) < 3 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        return False
    rest = cells.iloc[1:HEAD_ROWS]
    sizes = [np.abs(column_numbers(rest[at], ".")) for at in first]
    is_unlike = [
        np.isnan(size).all() or np.nanmin(size) > 5 * max(number, 1)
        for size, number in zip(sizes, numbers, strict=True)
    ]
    return 0 <= numbers[0] <= 2 and any(is_unlike)
