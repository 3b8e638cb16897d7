"""Single tests that are far from the rest of their series, in an input or in strength."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from zoo.checks.factors import FEWEST_FOR_MEDIAN, Levels, likely_cause
from zoo.checks.finding import Finding, times
from zoo.checks.judge import Judge
from zoo.checks.neighbours import Stray, strays
from zoo.checks.specimens import Specimens
from zoo.checks.units import OddValues, in_words
from zoo.quantities.table import QUANTITIES

# A test is far if its ratio to the expected strength is off from its series' by this factor, and by this many of the
# table's standard deviations within series. Sound tests stay within about 1.7.
_FAR = 1.8
_DEVIATIONS = 4
# Of the cells whose decimal point would bring a test back, those are named that fit within this factor of the best.
_AS_GOOD = 1.2
# A stray input is believed if moving its decimal point would take the test this much further from its series.
_WORSE = 1.1
_MOST_GUESSES = 2
# The standard deviation of a normal distribution, over its median absolute deviation.
_NORMAL_SPREAD = 1.4826


def stray_findings(specimens: Specimens, odd: list[OddValues]) -> Iterator[Finding]:
    """Ask about the inputs and results that are far from their neighbours, where no model can judge them."""
    found = [stray for name in (specimens.result, *specimens.inputs) for stray in strays(specimens, name)]
    yield from _ask_about_strays(
        specimens, _alone_in_row(found, np.zeros(len(specimens), bool)), np.ones(len(specimens)), odd
    )


def outlier_findings(specimens: Specimens, levels: Levels, judge: Judge, odd: list[OddValues]) -> Iterator[Finding]:
    """Ask about the inputs that are far from their neighbours, and then the other tests of a strange strength."""
    has_odd_value = np.zeros(len(specimens), bool)
    for each in odd:
        has_odd_value |= each.marked
    factors = levels.ratios / levels.of_rows
    far = _are_far(factors)
    found = [stray for name in specimens.inputs for stray in strays(specimens, name)]
    found = _not_borne_out(specimens, _alone_in_row(found, far), levels, judge)
    # Where a whole series is in another unit, that is the better question.
    found = [stray for stray in found if stray.in_series or not has_odd_value[stray.position]]
    yield from _ask_about_strays(specimens, found, np.where(far, factors, 1), odd)

    far[[stray.position for stray in found]] = False
    positions = np.flatnonzero(far & ~has_odd_value)
    positions = positions[np.argsort(-np.abs(np.log(factors[positions])), kind="stable")]
    guesses = _guesses(specimens, positions, levels, judge)
    for position in positions.tolist():
        yield _ask_about_strength(specimens, position, factors[position], guesses[position])


def _are_far(factors: np.ndarray) -> np.ndarray:
    distances = np.abs(np.log(factors))
    judged = distances[np.isfinite(distances)]
    # The scatter of a handful of tests may be that of the slip itself.
    scatter = _NORMAL_SPREAD * np.median(judged) if len(judged) >= 10 else 0
    return distances > max(np.log(_FAR), _DEVIATIONS * scatter)


def _alone_in_row(found: list[Stray], far: np.ndarray) -> list[Stray]:
    """Leave out strays that bear each other out, such as close ties and a high ratio of them, or a deep, strong slab.

    Those stay that are a hundred times off, as another unit makes them, or whose test's strength is ``far``.
    """
    in_row = Counter(stray.position for stray in found)
    return [
        stray
        for stray in found
        if in_row[stray.position] == 1 or far[stray.position] or not 0.05 < stray.mended / stray.value < 20
    ]


def _changed(specimens: Specimens, changes: Sequence[tuple[int, str, float]]) -> pd.DataFrame:
    """Return a row for each position, column and value, with that value in that cell."""
    positions, columns, values = map(np.array, zip(*changes, strict=True))
    frame = specimens.frame.iloc[positions]
    return frame.assign(**{str(name): np.where(columns == name, values, frame[name]) for name in np.unique(columns)})


def _misfits(rows: pd.DataFrame, levels: Levels, judge: Judge) -> np.ndarray:
    """Return the factor, from 1 up, by which each of these rows is off from its series."""
    return np.exp(np.abs(np.log(judge.ratios(rows) / levels.of_rows[rows.index])))


def _not_borne_out(specimens: Specimens, found: list[Stray], levels: Levels, judge: Judge) -> list[Stray]:
    """Leave out the stray inputs that the strength bears out, such as the one large beam of a series."""
    if not found:
        return []
    as_typed = _misfits(specimens.frame.iloc[[each.position for each in found]], levels, judge)
    mended = _misfits(_changed(specimens, [(each.position, each.column, each.mended) for each in found]), levels, judge)
    borne_out = (mended > _WORSE * as_typed) & (as_typed < _FAR)
    return [stray for stray, believed in zip(found, borne_out, strict=True) if not believed]


def _guesses(
    specimens: Specimens, positions: np.ndarray, levels: Levels, judge: Judge
) -> dict[int, list[tuple[str, float]]]:
    """Return, for each test, the cells that make it fit if their decimal point moves one place, the likeliest first."""
    guesses: dict[int, list[tuple[str, float]]] = {position: [] for position in positions}
    if not guesses:
        return guesses
    changes = []
    for name in (specimens.result, *specimens.inputs):
        values = specimens.values(name)
        # A value that another test of the series has too was not mistyped.
        shared = pd.DataFrame({"series": specimens.series, "value": values}).duplicated(keep=False).to_numpy()
        for position in positions if name == specimens.result else positions[~shared[positions]]:
            moved = (values[position] / 10, values[position] * 10)
            changes += [(position, name, value) for value in moved if _is_usual(specimens, position, name, value)]
    if changes:
        mended = _changed(specimens, changes)
        # A guess must not turn an ordinary member into one that the model does not know.
        leaves_range = judge.in_range(specimens.frame.iloc[mended.index]) & ~judge.in_range(mended)
        misfits = np.where(leaves_range, np.inf, _misfits(mended, levels, judge))
        best: dict[int, float] = {}
        for at in np.argsort(misfits):
            position, name, value = changes[at]
            if misfits[at] < min(_FAR, _AS_GOOD * best.setdefault(position, misfits[at])):
                guesses[position].append((name, value))
    return guesses


def _is_usual(specimens: Specimens, position: int, name: str, value: float) -> bool:
    """Whether a real member might have this value, in the place of the one in its row."""
    least, most = QUANTITIES[name].usual if name in QUANTITIES else (0, np.inf)
    if name in ("d", "h") and {"d", "h"} <= set(specimens.inputs):
        depths = {each: specimens.values(each)[position] for each in ("d", "h")} | {name: value}
        return bool(depths["d"] <= depths["h"] <= 2 * depths["d"])
    return least <= value <= most


def _ask_about_strays(
    specimens: Specimens, found: list[Stray], factors: np.ndarray, odd: list[OddValues]
) -> Iterator[Finding]:
    """Yield one finding for each column's strays in a series. ``factors`` is 1 for a test of ordinary strength."""
    groups: dict[tuple[int, str, bool], list[Stray]] = {}
    for stray in sorted(found, key=lambda stray: stray.position):
        groups.setdefault((specimens.series[stray.position], stray.column, stray.value > stray.high), []).append(stray)
    for group in groups.values():
        first, positions = group[0], np.array([stray.position for stray in group])
        values = [stray.value for stray in group]
        rest = "its series" if first.in_series else "the table"
        text = f"{first.column} = {_span(min(values), max(values))}, where the rest of {rest} has "
        text += _span(first.low, first.high)
        if len(group) == 1 and factors[first.position] != 1:
            text += f", and the test has {times(factors[first.position])} the expected strength"
        cause = f"a misplaced decimal point, and {first.mended:.6g} was meant"
        if len(group) > 1:
            cause = "a misplaced decimal point"
        if units := [each for each in odd if each.columns == (first.column,) and each.marked[first.position]]:
            cause += f", or {in_words(units)}"
        text = f"{specimens.name_of(positions)}: {text}; perhaps {cause}"
        yield Finding("outlier", text, specimens.rows(positions), (first.column,))


def _ask_about_strength(
    specimens: Specimens, position: int, factor: float, guesses: list[tuple[str, float]]
) -> Finding:
    guesses = guesses[:_MOST_GUESSES]
    causes = []
    if guesses:
        mended = [f"{name} = {value:.6g} instead of {specimens.values(name)[position]:.6g}" for name, value in guesses]
        causes.append(f"a misplaced decimal point: {' or '.join(mended)} would fit")
    columns = [name for name, _ in guesses]
    # One test of a series is seldom in a unit of its own, but a series of one or two may well be.
    is_alone = specimens.sizes[specimens.series[position]] < FEWEST_FOR_MEDIAN
    if specimens.result not in columns and (is_alone or not guesses) and (cause := likely_cause(factor)):
        causes.append(cause)
        columns.append(specimens.result)
    question = f"perhaps {'; or '.join(causes)}" if causes else "check it against its source"
    text = f"{specimens.name_of(np.array([position]))}: {_strength(specimens, position, factor)}; {question}"
    return Finding("outlier", text, specimens.rows([position]), tuple(columns) or (specimens.result,))


def _strength(specimens: Specimens, position: int, factor: float) -> str:
    if specimens.sizes[specimens.series[position]] < FEWEST_FOR_MEDIAN:
        return f"{times(factor)} the expected strength"
    rest = "its series" if specimens.has_series else "the table"
    return f"{times(factor)} the strength that the rest of {rest} suggests"


def _span(low: float, high: float) -> str:
    return f"{low:.6g}" if low == high else f"{low:.6g} to {high:.6g}"
