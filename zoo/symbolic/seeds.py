"""The fitted power law, and variants of it, as seeds: programs for a search to start from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from zoo.base.scales import scales_of
from zoo.symbolic.program import ADD, CONST, MAX_EXPONENT, MUL, POW, VAR, Program, Tree

# The most inputs that a seed turns into added terms.
_MAX_ADDED = 3


class _Fit(NamedTuple):
    inputs: list[int]
    # The log of the law's factor, and then an exponent for each input.
    powers: np.ndarray
    chief_input: int


@dataclass(frozen=True)
class PowerLaws:
    """Fits of log y to the logs of the inputs, which are shifted where they reach zero, within the known trends."""

    X: np.ndarray
    y: np.ndarray
    shifts: np.ndarray
    signs: np.ndarray

    @classmethod
    def of(cls, X: np.ndarray, y: np.ndarray, signs: np.ndarray) -> "PowerLaws":
        least = X.min(axis=0)
        sizes = np.array([scale.size for scale in scales_of(X, signs)])
        return cls(X, y, np.where(least > 0, 0.0, sizes - 4 * least), signs)

    def within(self, nodes: int) -> Program | None:
        """Return the law of all rows in at most so many nodes, or None if not even one input fits."""
        return self._largest(self._fits(slice(None), without=()), nodes, offset=False)

    def _fits(self, rows: np.ndarray | slice, without: tuple[int, ...]) -> list[_Fit]:
        """Return ever smaller laws, dropping one by one the inputs that matter least for their size."""
        logs, tests = np.log(self.X[rows] + self.shifts), np.log(self.y[rows])
        kept = [index for index in range(logs.shape[1]) if np.ptp(logs[:, index]) > 0 and index not in without]
        fits = []
        while kept:
            powers = self._fit(logs, tests, kept)
            spread = np.linalg.pinv(np.atleast_2d(np.cov(logs[:, kept].T, ddof=0))).diagonal()
            # What dropping each input would add to the squared error.
            losses = powers[1:] ** 2 / np.maximum(spread, 1e-300) / [self._nodes(index) for index in kept]
            if losses.min() > 1e-20:
                fits.append(_Fit(kept.copy(), powers, kept[losses.argmax()]))
            del kept[losses.argmin()]
        return fits

    def _largest(self, fits: list[_Fit], nodes: int, offset: bool) -> Program | None:
        """Return the first of the laws that has at most so many nodes.

        With ``offset``, a constant is added to the input that matters most, as to a span ratio in 1/(1 + a_d).
        """
        for fit in fits:
            if sum(map(self._nodes, fit.inputs)) - 1 <= nodes:
                return self._program(fit.inputs, fit.powers, fit.chief_input if offset else None)
        return None

    def _program(self, kept: list[int], powers: np.ndarray, offset_input: int | None) -> Program:
        factors, level = [], np.exp(powers[0])
        for index, power in zip(kept, powers[1:], strict=True):
            shift = self.shifts[index]
            if index == offset_input and not shift:
                # Add half the mean, and keep the value and the slope at the mean.
                mean = self.X[:, index].mean()
                steeper = float(np.clip(1.5 * power, -MAX_EXPONENT, MAX_EXPONENT))
                shift = mean / 2
                level = level * mean**power / (1.5 * mean) ** steeper
                power = steeper
            base = Tree(VAR, index, ())
            if shift:
                base = Tree(ADD, 0, (base, Tree(CONST, shift, ())))
            factors.append(Tree(POW, power, (base,)))
        return replace(Program.of([_joined(MUL, factors)]), weights=np.array([0, level]))

    def expected(self) -> np.ndarray:
        """Return what the whole law gives for each row."""
        logs = np.log(self.X + self.shifts)
        powers = self._fit(logs, np.log(self.y), list(range(logs.shape[1])))
        return np.exp(powers[0] + logs @ powers[1:])

    def seeds(self, nodes: int, rows: np.ndarray, separate_genes: bool) -> Iterator[Program]:
        """Yield the law at several sizes, and variants of it as this field writes them, for the search to polish.

        Inputs that may be zero, such as web steel, become terms that are added, each as a gene if ``separate_genes``.
        """
        may_be_added = (self.X.min(axis=0) == 0) & (self.signs >= 0) & (np.ptp(self.X[rows], axis=0) > 0)
        amounts = np.flatnonzero(may_be_added)[:_MAX_ADDED].tolist()
        choices: list[tuple[int, ...]] = [()]
        if len(amounts) > 1:
            choices.append(tuple(amounts))
        choices += [(index,) for index in amounts]
        fits = {added: self._fits(rows, without=added) for added in choices}

        for room, added, offset in product((nodes, nodes - 6, nodes - 12), choices, (False, True)):
            if offset:
                room -= 2
            if added:
                room -= 2 + 4 * len(added)
            law = self._largest(fits[added], room, offset)
            if law is None:
                continue
            if not added:
                yield Program.of(law.trees())
            for curved in added:
                yield self._plus(law, added, curved, separate_genes)

    def _plus(self, law: Program, added: tuple[int, ...], curved: int, separate_genes: bool) -> Program:
        """Add a term for each input: a power of the ``curved`` one, and a multiple of the others."""
        terms = law.trees()
        for index in added:
            term, power = Tree(VAR, index, ()), 1.0
            if index == curved:
                power = 0.7
                term = Tree(POW, power, (term,))
            if not separate_genes:  # a gene gets its weight from least squares
                weight = 0.1 * self.y.mean() / np.mean(self.X[:, index] ** power) / law.weights[1]
                term = Tree(MUL, 0, (term, Tree(CONST, weight, ())))
            terms.append(term)
        return Program.of(terms if separate_genes else [_joined(ADD, terms)])

    def _nodes(self, index: int) -> int:
        return 6 if self.shifts[index] else 4

    def _fit(self, logs: np.ndarray, tests: np.ndarray, kept: list[int]) -> np.ndarray:
        """Return the log of the law's factor, and then its exponents."""
        centre, signs = logs[:, kept].mean(axis=0), self.signs[kept]
        bounds = np.where(signs > 0, 0, -MAX_EXPONENT), np.where(signs < 0, 0, MAX_EXPONENT)
        powers = lsq_linear(logs[:, kept] - centre, tests - tests.mean(), bounds, "bvls").x
        return np.array([tests.mean() - centre @ powers, *powers])


def _joined(op: int, trees: list[Tree]) -> Tree:
    return reduce(lambda left, right: Tree(op, 0, (left, right)), trees)
