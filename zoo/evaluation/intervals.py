"""Intervals for a comparison's models that have none of their own, from the errors of its own folds."""

import warnings
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from zoo.calibration.intervals import SOME_INVALID, IntervalRegressor, calibrate_on, calibration_folds, kinds_of
from zoo.errors import InputError
from zoo.evaluation.contenders import Contender
from zoo.evaluation.folds import COVERAGE, FoldOutcome, Parts, Rows
from zoo.evaluation.splits import SERIES_FOLDS, Split
from zoo.quantities.member_table import MemberTable
from zoo.utils.metrics import is_valid


def add_intervals(
    contenders: Sequence[Contender],
    parts: Parts,
    rows: Rows,
    scored: MemberTable,
    run: Callable[[Sequence[Contender], Mapping[str, Split]], Parts],
) -> dict[str, np.ndarray]:
    """Add ``lower`` and ``upper`` to every fold's outcome. Return each model's held-out predictions of ``rows``.

    A fold's interval is never read from the errors of the rows that it is scored on. The errors are those of held-out
    series, if there are any series. Only if the comparison has no such split is it asked to ``run`` one.
    """
    with warnings.catch_warnings(record=True, action="always") as caught:
        series, folds = calibration_folds(IntervalRegressor.__name__, rows.groups, len(rows.y), SERIES_FOLDS)
    split = "random" if rows.groups is None or not rows.groups.any() else "series"
    sources = parts if (contenders[0].name, split, 0) in parts else run(contenders, {split: Split([folds], "")})
    held_out = {each.name: np.full(len(rows.y), np.nan) for each in contenders}
    for name, predicted in held_out.items():
        for held, outcome in sources[name, split, 0]:
            predicted[held] = outcome.columns.get("predicted", np.nan)
    for (name, scoring, _), outcomes in parts.items():
        for held, outcome in outcomes if name in held_out else ():
            others = np.ones(len(rows.y), bool) if scoring == "test" else ~held
            outcome.messages += [str(each.message) for each in caught]
            if not outcome.error:
                kinds = {name: column[held] for name, column in kinds_of(scored, outcome.kind_inputs).items()}
                _bound(outcome, kinds, rows, others, held_out[name], series)
    return held_out


def _bound(
    outcome: FoldOutcome,
    kinds: Mapping[str, np.ndarray],
    rows: Rows,
    others: np.ndarray,
    held_out: np.ndarray,
    series: np.ndarray,
) -> None:
    """Give a fold its interval, or say why it has none."""
    if invalid := (~is_valid(held_out)).sum():
        outcome.messages.append(SOME_INVALID.format(invalid))
    try:
        calibration = calibrate_on(others, rows.y.to_numpy(), held_out, series, kinds_of(rows.table, list(kinds)))
        outcome.columns |= calibration.interval(outcome.columns["predicted"], kinds, COVERAGE)
    except InputError as error:
        outcome.messages.append(str(error))
