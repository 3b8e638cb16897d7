"""Multigene genetic programming, after Singh's thesis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from zoo.errors import InputError
from zoo.formulas.catalogue.deep.singh import THESIS
from zoo.symbolic.base import SearchRegressor
from zoo.symbolic.presets import AS_PUBLISHED, DEFAULTS
from zoo.symbolic.program import MAX_GENES, Program

if TYPE_CHECKING:
    from zoo.symbolic.compiled.arena import Arena
    from zoo.symbolic.runs import SearchRun


@dataclass(eq=False, repr=False, kw_only=True)
class MGGPRegressor(SearchRegressor):
    """Find a formula by multigene genetic programming (MGGP).

    A population of formulas is improved over many generations, by mutating and combining the better ones. Each formula
    is a constant plus a weighted sum of terms, the genes, with the weights from least squares.

    Besides the parameters and attributes of `zoo.symbolic.base.SearchRegressor`:

    Parameters
    ----------
    population, tournament : int
    genes : int
        The most terms in a formula.

    Attributes
    ----------
    genes_ : DataFrame
        The chosen formula's constant term (bias) and each ``gene``, with its ``weight``.

    Notes
    -----
    Each gene is a tree. Formulas are changed by subtree and whole-gene crossover, and by mutation. Each parent is the
    best of ``tournament`` formulas drawn at random.

    Examples
    --------
    >>> import numpy as np
    >>> X = np.random.RandomState(0).uniform(1, 3, (50, 2))
    >>> MGGPRegressor(random_state=0).fit(X, 2 * X[:, 0] / X[:, 1]).predict([[3, 2]]).round(6)
    array([3.])
    """

    NAME = "mggp"
    SOURCE = f"Found by multigene genetic programming, after {THESIS}"
    PRESETS: ClassVar = {
        "default": DEFAULTS
        | {
            "population": 300,
            "genes": 4,
            "tournament": 4,
            "rates": {"crossover": 0.5, "gene_crossover": 0.2, "mutation": 0.5},
        },
        # The thesis gives neither the tournament size nor the share of whole-gene crossover.
        "paper": AS_PUBLISHED
        | {
            "functions": ("+", "-", "*", "square", "sin", "exp"),
            "linear_scaling": True,
            "standardize": True,
            "population": 1000,
            "genes": 4,
            "tournament": 4,
            "rates": {"crossover": 0.85, "gene_crossover": 0.2, "mutation": 0.1},
        },
    }
    SAVED = (*SearchRegressor.SAVED, "genes_")

    population: int | None = None
    genes: int | None = None
    tournament: int | None = None

    def _settings(self) -> dict[str, Any]:
        settings = super()._settings()
        if settings["genes"] > MAX_GENES or not settings["linear_scaling"]:
            raise InputError(
                f"mggp takes at most {MAX_GENES} genes, and needs linear_scaling=True to fit their weights."
            )
        return settings

    def _start_runs(
        self, settings: Mapping[str, Any], arenas: Sequence["Arena"], seeds: Sequence[Program]
    ) -> list["SearchRun"]:
        from zoo.symbolic.compiled.trees import TreeRun, TreeSettings

        own = TreeSettings(
            population=settings["population"],
            genes=settings["genes"],
            tournament=settings["tournament"],
            constant_bound=float(settings["constant_bound"]),
            **settings["rates"],
        )
        return [TreeRun(arena, own) for arena in arenas]

    def _weights_each_gene(self, settings: Mapping[str, Any]) -> bool:
        return settings["genes"] > 1

    def _keep_program(self, program: Program, symbols: Sequence[str]) -> None:
        genes = ["1", *program.genes(symbols)]
        self.genes_ = pd.DataFrame({"gene": genes, "weight": program.weights[: len(genes)]})
