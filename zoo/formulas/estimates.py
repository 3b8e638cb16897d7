"""How well the tests tell a formula's fitted coefficients, allowing for the errors that a series shares.

The standard error is the cluster-robust (sandwich) one, with the usual correction for small samples. An interval from
it is too narrow where the series are few or uneven, so the interval comes from leaving out each series in turn.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError
from zoo.quantities.ranges import Range
from zoo.utils.text import aligned

COLUMNS = ("coefficient", "value", "standard_error", "low", "high", "remark")
NO_EFFECT = "has no effect on these tests"
CONFOUNDED = "cannot be told from"
# With the effects scaled to length 1, a combination of them this short is none, or hardly any: an inflation of the
# variance by 200.
_NONE, _HARDLY = 1e-5, 0.07
# The share from which a coefficient takes part in each.
_PART = {_NONE: 0.01, _HARDLY: 0.3}
_FEWEST_SERIES = 3
# A coefficient is at its bound if the way there would change no prediction by this share.
_AT_BOUND = 1e-3
# An even interval that spans this many standard errors shows that those are too small.
_WIDE = 6
# More series than this are left out several at a time.
_MOST_LEFT_OUT = 100


@dataclass(frozen=True)
class Estimates:
    """A table of coefficients.

    Attributes
    ----------
    rows : one for each coefficient, with the `COLUMNS`. ``low`` and ``high`` end its 95 % interval.
    series : how many there were, or 0 if the tests named none.
    inferred : whether they were inferred from the inputs.
    """

    rows: tuple[tuple[Any, ...], ...]
    series: int
    inferred: bool = False

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.rows, columns=COLUMNS).set_index("coefficient")

    @property
    def basis(self) -> str:
        """What the errors allow for, as a sentence."""
        if not self.series:
            return "The tests name no series and are taken as independent, so the true errors are probably larger."
        kind = "inferred (model-labelled) series" if self.inferred else "series"
        if self.series < _FEWEST_SERIES:
            return f"Errors need {_FEWEST_SERIES} series or more, and the tests have {self.series} {kind}."
        text = f"The errors allow for what tests share within each of the {self.series} {kind}."
        even = [
            (high - low, error) for _, value, error, low, high, _ in self.rows if math.isclose(2 * value, low + high)
        ]
        if any(width > _WIDE * error for width, error in even):
            text += " A few of those weigh heavily, so trust the intervals, which come from leaving each one out."
        return text

    def cells(self, shown: Mapping[str, float]) -> list[list[str]]:
        """Return the rows as text, with the values as the equation beside them has them ``shown``."""
        return [
            [
                name,
                f"{shown.get(name, value):.12g}",
                "–" if math.isnan(error) else _figures(error, error),
                "–" if math.isnan(low) else f"{_figures(low, high - low)} to {_figures(high, high - low)}",
                remark,
            ]
            for name, value, error, low, high, remark in self.rows
        ]

    def lines(self, shown: Mapping[str, float]) -> list[str]:
        headers = ("coefficient", "value", "standard error", "95% interval", "")
        return [*aligned(headers, self.cells(shown), left=(0, 4)), self.basis]


def _figures(value: float, spread: float) -> str:
    """Write a number to two figures, and to more where its ``spread`` would otherwise not show."""
    more = math.floor(math.log10(abs(value) / spread)) + 1 if value and 0 < spread < math.inf else 0
    return f"{float(f'{value:.{min(max(2 + more, 2), 7)}g}'):.7g}"


def estimate(
    coefficients: Mapping[str, float],
    effects: np.ndarray,
    errors: np.ndarray,
    groups: Any,
    robust_scale: float = math.inf,
    bounds: Range | None = None,
) -> Estimates:
    """Return the table for a fit of ln(test/predicted) by least squares, or by the soft L1 loss of ``robust_scale``.

    ``effects`` has a row for each test, with the derivative of ln(predicted) by each coefficient. ``errors`` are the
    tests' ln(test/predicted).
    """
    from scipy.stats import t

    names, values = list(coefficients), np.array(list(coefficients.values()), dtype=float)
    series = np.arange(len(errors)) if groups is None else pd.factorize(np.ravel(groups), use_na_sentinel=False)[0]
    if len(series) != len(errors):
        raise InputError(f"groups has {len(series)} labels for {len(errors)} rows.")
    limits = np.array([(bounds or {}).get(name, (-np.inf, np.inf)) for name in names]).T
    remarks = list(map(_why_not_free, effects.T, abs(limits - values).min(axis=0)))
    free = np.flatnonzero([not remark for remark in remarks])
    # A factor on the whole formula has the same effect on every test, and its interval is drawn on its logarithm.
    is_factor = np.isclose(abs(effects * values), 1, rtol=1e-4).all(axis=0) & (np.ptp(np.sign(effects), axis=0) == 0)

    count, (standard, half) = series.max() + 1, np.full((2, len(names)), np.nan)
    if len(free) and count >= _FEWEST_SERIES and len(errors) > len(free):
        damping, lengths = 1 / np.sqrt(1 + (errors / robust_scale) ** 2), np.linalg.norm(effects[:, free], axis=0)
        standard[free], jackknife = _errors(effects[:, free] / lengths, errors * damping, damping**3, series) / lengths
        half[free] = jackknife * t.ppf(0.975, min(count, _MOST_LEFT_OUT) - 1)
        for index in free[np.isnan(jackknife)]:
            remarks[index], standard[index] = f"rests on 1 {'test' if groups is None else 'series'}", np.nan
    # Beside a factor, every exponent's effect is mostly a constant, which says nothing of the others.
    shapes = free[~is_factor[free]]
    centred = effects - is_factor[free].any() * effects.mean(axis=0)
    for index, others in _partners(centred, shapes, _HARDLY).items():
        remarks[index] = f"hard to tell from {', '.join(names[other] for other in others)}"
    for index, others in _partners(effects, free, _NONE).items():
        remarks[index] = f"{CONFOUNDED} {', '.join(names[other] for other in others)}"
        standard[index] = half[index] = np.nan

    with np.errstate(all="ignore"):
        logged = np.sort([values * np.exp(sign * half / values) for sign in (-1, 1)], axis=0)
    low, high = np.where(is_factor, logged, [values - half, values + half]).clip(*limits)
    rows = zip(names, values.tolist(), standard.tolist(), low.tolist(), high.tolist(), remarks, strict=True)
    return Estimates(tuple(rows), 0 if groups is None else int(count))


def _why_not_free(effect: np.ndarray, to_bound: float) -> str:
    """Return the remark on a coefficient that can have no error, and else nothing."""
    if not effect.any():
        return NO_EFFECT
    return "at its bound" if to_bound * abs(effect).max() < _AT_BOUND else ""


def _errors(design: np.ndarray, pulls: np.ndarray, weights: np.ndarray, series: np.ndarray) -> np.ndarray:
    """Return the sandwich's standard errors and the jackknife's. The second is NaN where one series alone tells."""
    # In these coordinates the weighted design is orthonormal, and what no test can tell is left out.
    _, sizes, turn = np.linalg.svd(design * np.sqrt(weights)[:, None], full_matrices=False)
    told = sizes > _NONE * sizes[0]
    back = turn[told].T / sizes[told]
    plain, count = design @ back, series.max() + 1
    scores = np.zeros((count, told.sum()))
    np.add.at(scores, series, plain * pulls[:, None])
    correction = count / (count - 1) * (len(pulls) - 1) / (len(pulls) - told.sum())
    sandwich = np.sqrt(correction * ((scores @ back.T) ** 2).sum(axis=0))

    parts, moves = min(count, _MOST_LEFT_OUT), []
    for part in range(parts):
        rows = series % parts == part
        rest, axes = np.linalg.eigh(np.eye(told.sum()) - (plain[rows].T * weights[rows]) @ plain[rows])
        lost = rest < _NONE**2 * 100
        move = back @ axes[:, ~lost] @ (axes[:, ~lost].T @ scores[part::parts].sum(axis=0) / rest[~lost])
        alone = np.linalg.norm(back @ axes[:, lost], axis=1) > _PART[_NONE] * np.linalg.norm(back, axis=1)
        moves.append(np.where(alone, np.nan, move))
    return np.array([sandwich, np.sqrt((parts - 1) / parts * np.square(moves).sum(axis=0))])


def _partners(effects: np.ndarray, among: np.ndarray, limit: float) -> dict[int, list[int]]:
    """Return those ``among`` the columns whose effect others can undo to within ``limit``, each with those others."""
    lengths = np.linalg.norm(effects[:, among], axis=0)
    design = effects[:, among] / np.where(lengths > 0, lengths, 1)
    squares, axes = np.linalg.eigh(design.T @ design)
    idle = axes[:, squares < limit**2]
    linked = abs(idle @ idle.T) > _PART[limit] ** 2
    linked &= linked.diagonal() & linked.diagonal()[:, None] & ~np.eye(len(among), dtype=bool)
    return {index: among[row].tolist() for index, row in zip(among.tolist(), linked, strict=True) if row.any()}
