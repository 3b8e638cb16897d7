"""A track record in words and in tables. The commands, the cards and the calculator share this wording."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from zoo.families.kinds import Split, kinds_of
from zoo.prediction import wording
from zoo.prediction.advice import sentence
from zoo.prediction.track_record import HIGH_MEAN, LEAST_SERIES, LEAST_TESTS, LOW_MEAN, Kind, Totals, TrackRecord
from zoo.quantities.member_table import MemberTable
from zoo.utils.text import aligned

NO_RECORD = (
    "This model has no track record. `shearzoo train` measures one for every model that it trains, except for an "
    "update."
)
UNTESTED = "the model is untested on such members"
MARKS = " ".join(f"{mark}: {wording.MARKS[mark]}." for mark in "*†")
_NO_TOTALS = Totals(0, 0, 0, math.nan, math.nan, math.nan)


def all_kinds(splits: tuple[Split, ...], wider: Kind = ()) -> list[Kind]:
    """Return every kind, tested or not, each before its narrower ones."""
    if len(wider) == len(splits):
        return [wider]
    return [wider, *(kind for feature in splits[len(wider)] for kind in all_kinds(splits, (*wider, feature.label)))]


def label(kind: Kind) -> str:
    return ", ".join(kind) or "all"


def figure(value: float) -> str:
    """Write a mean or a COV to two decimals."""
    if math.isnan(value):
        return "-"
    return f"{value:.2f}" if value < 100 else ">99"


def _count(tests: int) -> str:
    return f"{tests:,} test" if tests == 1 else f"{tests:,} tests"


def _bias(record: TrackRecord, kind: Kind) -> str:
    used = record.judged_by(kind)
    mean, members = record.kinds[used].mean, "such members" if used == kind else "that group"
    if mean < LOW_MEAN:
        return f"it over-predicts {members}"
    return f"it under-predicts {members}" if mean > HIGH_MEAN else ""


def untested_kind(record: TrackRecord | None, kind: Kind) -> str:
    """Name the widest kind that has no test, and say if tests that lack a column might be of it; else nothing."""
    if record is None or kind in record.kinds:
        return ""
    while kind[:-1] not in record.kinds:
        kind = kind[:-1]
    wider = kind[:-1]
    told_apart = sum(totals.tests for each, totals in record.kinds.items() if each and each[:-1] == wider)
    doubt = ", as far as the test data show" if told_apart < record.kinds[wider].tests else ""
    return f"({label(kind)}){doubt}"


def _why_optimistic(record: TrackRecord, totals: Totals) -> list[str]:
    optimistic = "so its score is optimistic"
    reasons = []
    if totals.seen:
        reasons.append(f"the model was fitted on some of these tests, {optimistic} (seen)")
    elif totals.in_view:
        reasons.append(f"the model was developed (or probably developed) using some of these tests, {optimistic} (†)")
    if record.random_folds:
        reasons.append(f"the model was scored on random folds, not on held-out series, {optimistic}")
    return reasons


def shortage(record: TrackRecord, kind: Kind) -> str:
    """Say why a kind's own tests cannot judge the model; nothing if they can."""
    own = record.kinds.get(kind)
    if own is None:
        return f"{UNTESTED} {untested_kind(record, kind)}"
    if own.enough:
        return ""
    source = f"{own.series} series" if own.series else "no named series"
    such = f"such members ({label(kind)}) have" if kind else "it has"
    their_mean = f" (their mean was {figure(own.mean)})" if kind and own.tests > 1 else ""
    return f"{such} only {_count(own.tests)} from {source}, too few to judge by{their_mean}"


def summary(record: TrackRecord | None, kind: Kind) -> str:
    """Say in a few sentences how a model has done on a kind of member."""
    return " ".join([*performance(record, kind), *optimism(record, kind)])


def optimism(record: TrackRecord | None, kind: Kind) -> list[str]:
    """Return a sentence for each reason why the figures are better than new tests would give."""
    return _sentences(_why_optimistic(record, record.kinds[record.judged_by(kind)])) if record else []


def _sentences(clauses: list[str]) -> list[str]:
    return [sentence(text) for text in clauses if text]


def performance(record: TrackRecord | None, kind: Kind) -> list[str]:
    """Return the sentences that give a model's figures on a kind of member."""
    if record is None:
        return [NO_RECORD]
    used = record.judged_by(kind)
    totals = record.kinds[used]
    likeness = "like this one" if used == kind else "of a broader group"
    which = f"{likeness} ({label(used)})" if used else "of all kinds"
    result = (
        "it gave no valid strength" if math.isnan(totals.mean) else f"the mean test/predicted was {figure(totals.mean)}"
    )
    if bias := _bias(record, kind):
        result += f"; {bias}"
    sentences = [shortage(record, kind), f"on {_count(totals.tests)} {which}, {result}"]
    if not math.isnan(totals.cov):
        spread = f"the COV was {figure(totals.cov)}, and {totals.unsafe:.0%} were over-predicted by more than 20%"
        sentences.append(spread + (f"; it gave no valid strength for {totals.invalid}" if totals.invalid else ""))
    return _sentences(sentences)


def cells(record: TrackRecord | None, kind: Kind) -> tuple[str, str, str]:
    """Return the tests, mean and COV for a table. Other kinds' tests stand for an untested one only to warn."""
    totals = record.kinds[record.judged_by(kind)] if record else None
    if record is None or totals is None or (untested_kind(record, kind) and not totals.mean < LOW_MEAN):
        return "-", "-", "-"
    wider = "~" if shortage(record, kind) else ""
    return f"{wider}{totals.tests}", figure(totals.mean), figure(totals.cov) + totals.mark


def note(record: TrackRecord | None, kind: Kind) -> str:
    """Say what a row of figures does not: the shortage of tests, the bias, and why the score is optimistic."""
    if record is None:
        return "no track record"
    totals = record.kinds[record.judged_by(kind)]
    return "; ".join(filter(None, [shortage(record, kind), _bias(record, kind), *_why_optimistic(record, totals)]))


def member_kinds(record: TrackRecord | None, table: MemberTable) -> tuple[list[Kind], np.ndarray]:
    """Return the narrowest kinds that the members are of, and for each member the position of its own."""
    found = kinds_of(record.splits if record else (), table)
    narrowest = np.zeros(len(table), int)
    for position, members in enumerate(found.values()):
        narrowest[members] = position
    used, positions = np.unique(narrowest, return_inverse=True)
    kinds = list(found)
    return [kinds[position] for position in used], positions


def judged_row(record: TrackRecord | None, kind: Kind) -> dict[str, Any]:
    """Return the ``kind`` that judges members of a kind, which may be a wider one, with its totals."""
    if record is None:
        return {"kind": "", **asdict(_NO_TOTALS)}
    used = record.judged_by(kind)
    return {"kind": label(used), **asdict(record.kinds[used])}


def member_table(record: TrackRecord | None, table: MemberTable) -> pd.DataFrame:
    """Return, for each member, the totals that judge the model on it, and their ``summary`` in words."""
    kinds, positions = member_kinds(record, table)
    rows = [judged_row(record, kind) | {"summary": summary(record, kind)} for kind in kinds]
    columns = [*judged_row(None, ()), "summary"]
    return pd.DataFrame(rows, columns=columns).iloc[positions].set_axis(table.frame.index)


def kind_table(record: TrackRecord | None) -> pd.DataFrame:
    """Return the totals of every kind that has a test, and whether it has ``enough`` to judge by."""
    kinds = record.kinds if record else {}
    order = [kind for kind in all_kinds(record.splits if record else ()) if kind in kinds]
    rows = [{"kind": label(kind), **asdict(kinds[kind]), "enough": kinds[kind].enough} for kind in order]
    return pd.DataFrame(rows, columns=[*judged_row(None, ()), "enough"])


def table_lines(record: TrackRecord) -> list[str]:
    """Lay out the whole record, with each kind indented under the next wider one."""
    rows = []
    for kind in all_kinds(record.splits):
        name = "· " * len(kind) + label(kind[-1:])
        if totals := record.kinds.get(kind):
            unsafe = "-" if math.isnan(totals.unsafe) else f"{totals.unsafe:.0%}"
            remarks = {
                "too few": not totals.enough,
                "over-predicts": totals.mean < LOW_MEAN,
                f"{totals.invalid} invalid": totals.invalid > 0,
            }
            remark = "; ".join(text for text, applies in remarks.items() if applies)
            rows.append((name, totals.tests, totals.series, figure(totals.mean), figure(totals.cov), unsafe, remark))
        elif kind[:-1] in record.kinds:
            rows.append((name, 0, 0, "-", "-", "-", "untested"))
    return aligned(("kind of member", "tests", "series", "mean", "COV", "unsafe", "remark"), rows, left=(0, 6))


def table_legend(record: TrackRecord) -> str:
    """Say where a record comes from, and how to read its table."""
    sentences = [
        f"the track record below gives the mean and COV of test/predicted on {record.method}",
        "a mean below 1 is on the unsafe side, and the column 'unsafe' is the share of tests over-predicted by more "
        "than 20%",
        f"for a kind with fewer than {LEAST_TESTS} tests or {LEAST_SERIES} series (test programmes), use the broader "
        "kind that it is listed under",
        *_why_optimistic(record, record.kinds[()]),
    ]
    if not record.real_series:
        sentences.append("the series of some tests are unknown, so approximate groups are counted as series")
    return " ".join(_sentences(sentences))
