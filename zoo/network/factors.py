"""Leung's factors in logarithms: a curve for each input and a few factors of two, fitted together to a teacher.

The log of the equation is a sum of terms, each a product of the logarithms of one or two inputs.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import lsq_linear, nnls

from zoo.base.scales import Scale
from zoo.expressions.steps import Step
from zoo.expressions.syntax import linear_sum, number
from zoo.quantities.ranges import widened
from zoo.utils.metrics import is_valid

# A positive input's curve spans from its least training value over this to its greatest times this.
MARGIN = 1.25
FACTOR_MEANINGS = ("base curve", "correction factor", "factor of two inputs")
_MOST_PAIRS = 6
# The terms beyond a power law that still fit on a page, and the strongest inputs, among which pairs are sought.
_MOST_TERMS, _MOST_PAIRED = 24, 14
# A term must take away this share of the variance that the teacher leaves in the tests, and this much in any case.
_LEAST_SHARE, _LEAST_GAIN = 0.002, 1e-6
# A curve is a cubic, unless the tests scatter by less than this variance of the logarithm, as simulations do.
_EXACT_VARIANCE = 0.02**2
_MOST_ROWS = 1000
# The teacher is asked about the tests, and about copies of them. For each copy: how far its inputs are moved, in
# standard deviations; the share of them that is taken from other tests; and its weight. The last covers the corners.
_COPIES = ((0.4, 0.1, 0.25),) * 4 + ((0.4, 1.0, 0.02),)
# A trend is enforced at this many values of each input, as at least this slope, which covers what lies between them.
_GRID, _LEAST_SLOPE = 61, 1e-3

# The inputs that a term multiplies, by position: (0, 0, 2) is u0² u2, and () is the constant.
Term = tuple[int, ...]


@dataclass(frozen=True)
class LogFactors:
    """The fitted equation.

    Attributes
    ----------
    scales : each input's own form, in which it goes on beyond the tests.
    within : the same, held to the span of its curve.
    powers : the exponent with which each input goes on.
    """

    scales: Sequence[Scale]
    within: Sequence[Scale]
    references: np.ndarray
    terms: dict[Term, float]
    powers: np.ndarray

    @property
    def pairs(self) -> list[Term]:
        return list(dict.fromkeys(_inputs(term) for term in self.terms if len(set(term)) == 2))

    def curve(self, index: int) -> np.ndarray:
        """Return the coefficients of one input's factor in its logarithm, lowest power first."""
        degree = max(len(term) for term in self.terms if set(term) == {index})
        return np.array([0, *(self.terms.get((index,) * power, 0) for power in range(1, degree + 1))], float)

    def steps(
        self, symbols: Sequence[str], base: int, fresh: Callable[[str], str]
    ) -> tuple[list[Step], dict[str, Term]]:
        """Return the steps, and the inputs of each of those that are the factors."""
        groups: dict[Term, dict[Term, float]] = defaultdict(dict)
        for term in sorted(self.terms, key=lambda term: (len(set(term)), _inputs(term) != (base,), len(term), term)):
            groups[_inputs(term)][term] = self.terms[term]
        level = number(np.exp(groups.pop(())[()]))
        bent = sorted({index for term in self.terms if len(term) > 1 for index in term})
        logs = {index: fresh(f"u_{symbols[index]}") for index in bent}
        steps = [
            Step(name, self.within[index].log(symbols[index], self.references[index]), "log of the input, held")
            for index, name in logs.items()
        ]
        factors = {}
        for inputs, terms in groups.items():
            text = self._factor(inputs, terms, symbols, logs)
            if inputs == (base,):
                steps.append(Step(fresh("base"), f"{level}*{text}", FACTOR_MEANINGS[0]))
            else:
                name = fresh("C_" + "_".join(symbols[index] for index in inputs))
                steps.append(Step(name, text, FACTOR_MEANINGS[len(inputs)]))
            factors[steps[-1].name] = inputs
        return steps, factors

    def _factor(self, inputs: Term, terms: dict[Term, float], symbols: Sequence[str], logs: dict[int, str]) -> str:
        index, parts = inputs[0], []
        scale, reference = self.scales[index], self.references[index]
        if len(inputs) == 1 and index not in logs:
            return scale.raised(symbols[index], number(terms[inputs]), reference)
        if len(inputs) == 1 and scale != self.within[index] and self.powers[index]:
            parts.append(scale.raised(symbols[index], number(self.powers[index]), reference))
            terms = terms | {inputs: terms[inputs] - self.powers[index]}
        products = [
            "*".join(logs[at] + (f"**{term.count(at)}" if term.count(at) > 1 else "") for at in inputs)
            for term in terms
        ]
        total = linear_sum(0, list(terms.values()), products).removeprefix("0 + ")
        return "*".join([*parts, f"exp({'-' + total[4:] if total.startswith('0 - ') else total})"])


def fit_factors(
    teacher: Callable[[np.ndarray], np.ndarray],
    matrix: np.ndarray,
    tests: np.ndarray,
    scales: Sequence[Scale],
    references: np.ndarray,
    trends: np.ndarray,
) -> LogFactors:
    """Return the shortest equation that follows the teacher near the tests, and keeps the ``trends`` everywhere."""
    spans = np.column_stack([matrix.min(axis=0), matrix.max(axis=0)])
    spans = np.where(spans[:, :1] > 0, widened(spans, MARGIN), spans)
    within = [
        scale._replace(low=None if scale.kind == "amount" and scale.low is None else low, high=high)
        for scale, (low, high) in zip(scales, spans.tolist(), strict=True)
    ]

    def logs_of(rows: np.ndarray) -> np.ndarray:
        return np.column_stack([each.logs(*given) for each, *given in zip(within, rows.T, references, strict=True)])

    table = np.unique(np.column_stack([matrix, tests]), axis=0)  # in an order of its own
    table = table[:: -(-len(table) // _MOST_ROWS)]
    members, weights = _members_near(table[:, :-1], scales, spans)
    taught = teacher(members)
    valid = is_valid(taught)
    noise = np.var(np.log(table[:, -1] / taught[: len(table)])[valid[: len(table)]])
    roots = np.sqrt(weights[valid] / weights[valid].sum())
    logs, values = logs_of(members[valid]), np.log(taught[valid]) * roots

    def design(terms: Sequence[Term]) -> np.ndarray:
        return np.column_stack([logs[:, list(term)].prod(axis=1) * roots for term in terms])

    terms: list[Term] = [(), *((index,) for index in range(len(scales)))]
    signs = np.array([0, *trends]) * np.array([1, *(np.ptp(spans, axis=1) > 0)])
    bounds = np.where(signs > 0, 0, -np.inf), np.where(signs < 0, 0, np.inf)
    powers = lsq_linear(*_steadied(design(terms), values), bounds, "bvls").x[1:]
    candidates = _candidates(matrix, np.abs(powers) * logs.std(axis=0), 6 if noise < _EXACT_VARIANCE else 3)
    if candidates:
        terms += _chosen(design(terms), design(candidates), values, candidates, max(_LEAST_SHARE * noise, _LEAST_GAIN))
    lows, highs = logs_of(spans.T)
    grids = np.linspace(lows, highs, _GRID).T
    coefficients = _keeping_trends(*_steadied(design(terms), values), terms, grids, signs[1:])
    # A trend may have pressed a term to nothing.
    kept = {term: c for term, c in zip(terms, coefficients.tolist(), strict=True) if len(term) < 2 or abs(c) > 1e-12}
    return LogFactors(scales, within, references, kept, powers)


def _inputs(term: Term) -> Term:
    return tuple(dict.fromkeys(term))


def _members_near(rows: np.ndarray, scales: Sequence[Scale], spans: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows, followed by their `_COPIES`, and the weight of each. What is absent from a test stays so."""
    random, parts = np.random.default_rng(0), [rows]
    is_signed = np.array([scale.kind == "signed" for scale in scales])
    shifts = np.array([scale.size * (scale.kind == "amount") for scale in scales])
    spreads = np.where(is_signed, rows, np.log(np.where(is_signed, 1, rows + shifts))).std(axis=0)
    for distance, share, _ in _COPIES:
        others = np.take_along_axis(rows, random.integers(len(rows), size=rows.shape), axis=0)
        mixed = np.where(random.random(rows.shape) < share, others, rows)
        moves = distance * spreads * random.normal(size=rows.shape) * (is_signed | (mixed > 0))
        moved = np.where(is_signed, mixed + moves, (mixed + shifts) * np.exp(moves * ~is_signed) - shifts)
        parts.append(np.clip(moved, *spans.T))
    return np.vstack(parts), np.repeat([1, *(weight for *_, weight in _COPIES)], len(rows))


def _candidates(matrix: np.ndarray, strength: np.ndarray, degree: int) -> list[Term]:
    """Return the terms beyond a power law. Two values of an input cannot show a square, nor three a cube."""
    most = [len(np.unique(column)) - 1 for column in matrix.T]
    terms: list[Term] = [(index,) * power for index in range(len(most)) for power in range(2, degree + 1)]
    for one, other in combinations(sorted(np.argsort(-strength)[:_MOST_PAIRED].tolist()), 2):
        terms += [(one, other), (one, one, other), (one, other, other)]
    return [term for term in terms if all(term.count(index) <= most[index] for index in term)]


def _chosen(start: np.ndarray, columns: np.ndarray, values: np.ndarray, terms: list[Term], least: float) -> list[Term]:
    """Take, one at a time, the term that removes most of the remaining variance."""
    columns = columns - start @ np.linalg.lstsq(start, columns)[0]
    products, pulls = columns.T @ columns, columns.T @ values
    chosen: list[Term] = []
    while len(chosen) < _MOST_TERMS:
        pairs = {_inputs(term) for term in chosen if len(set(term)) == 2}
        allowed = [len(set(term)) == 1 or _inputs(term) in pairs or len(pairs) < _MOST_PAIRS for term in terms]
        gains = np.where(allowed, pulls**2 / (np.abs(products.diagonal()) + 1e-6), 0)
        if gains[best := int(gains.argmax())] < least:
            break
        chosen.append(terms[best])
        share = products[best] / products[best, best]
        products, pulls = products - np.outer(share, products[best]), pulls - share * pulls[best]
    return chosen


def _steadied(design: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Add rows that set to 0 the coefficient of an input that never varies."""
    return np.vstack([design, 1e-5 * np.eye(design.shape[1])[1:]]), np.pad(values, (0, design.shape[1] - 1))


def _keeping_trends(
    design: np.ndarray, values: np.ndarray, terms: list[Term], grids: np.ndarray, trends: np.ndarray
) -> np.ndarray:
    """Return the least-squares coefficients. The members at which a trend fails become constraints, until none does."""
    orthogonal, triangle = np.linalg.qr(design)
    inverse = np.linalg.inv(triangle)
    free = coefficients = inverse @ orthogonal.T @ values
    constraints: list[np.ndarray] = []
    for _ in range(50):
        slopes = [
            row
            for at in np.flatnonzero(trends).tolist()
            for row in _least_slopes(at, terms, coefficients, grids, trends[at])
        ]
        broken = [row for row in slopes if row @ coefficients < _LEAST_SLOPE / 2]
        if not broken:
            break
        constraints += broken
        # The nearest point that meets them, by Lawson and Hanson's least-distance programming.
        rows = np.array(constraints)
        system = np.vstack([(rows @ inverse).T, _LEAST_SLOPE - rows @ free])
        goal = np.eye(len(system))[-1]
        gap = system @ nnls(system, goal, maxiter=100 * len(rows))[0] - goal
        coefficients = free - inverse @ gap[:-1] / gap[-1]
    return coefficients


def _least_slopes(index: int, terms: list[Term], coefficients: np.ndarray, grids: np.ndarray, trend: int) -> np.ndarray:
    """Return rows that give an input's slope in its trend's direction, along its grid, at the others' worst."""
    own = grids[index]
    rows = np.zeros((len(own), len(terms)))
    for inputs in {_inputs(term) for term in terms if index in term}:
        other = next((at for at in inputs if at != index), index)
        places = [place for place, term in enumerate(terms) if _inputs(term) == inputs]
        powers = [(terms[place].count(index), terms[place].count(other) * (other != index)) for place in places]
        slopes = np.stack([trend * k * np.outer(own ** (k - 1), grids[other] ** m) for k, m in powers], axis=-1)
        rows[:, places] = slopes[np.arange(len(own)), (slopes @ coefficients[places]).argmin(axis=1)]
    return rows
