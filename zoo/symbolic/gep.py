"""Gene expression programming, after Ahmadi et al. (2020) and Beheshti Aval and Ketabdari (2019)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from zoo.formulas.catalogue.sfrc.ahmadi2020 import PAPER
from zoo.symbolic.base import SearchRegressor
from zoo.symbolic.presets import AS_PUBLISHED, DEFAULTS
from zoo.symbolic.program import Program

if TYPE_CHECKING:
    from zoo.symbolic.compiled.arena import Arena
    from zoo.symbolic.runs import SearchRun

# The three mutation rates are per position, and the others per chromosome.
_PAPER_RATES = {
    # Ahmadi's Table 2, column v4.
    "function_insertion": 0.00635,
    "permutation": 0.0082,
    "inversion": 0.0082,
    "gene_recombination": 0.0028,
    "gene_transposition": 0.0028,
    "dc_mutation": 0.00268,
    "dc_permutation": 0.0082,
    "dc_inversion": 0.0082,
    # Not in that table, so from Beheshti's Table 5.
    "mutation": 0.05,
    "one_point": 0.15,
    "two_point": 0.15,
    "uniform": 0.1,
    # In neither paper.
    "insertion_transposition": 0.1,
    "root_transposition": 0.1,
    "constant_mutation": 0.01,
}


@dataclass(eq=False, repr=False, kw_only=True)
class GEPRegressor(SearchRegressor):
    """Find a formula by gene expression programming (GEP).

    A population of formulas is improved over many generations, by mutating and combining the better ones. Each formula
    is a sum of terms, the genes, and each gene is stored as a list of symbols of fixed length (Karva notation).

    Besides the parameters and attributes of `zoo.symbolic.base.SearchRegressor`:

    Parameters
    ----------
    population, genes : int
    head : int
        The length of a gene's head, the part that may hold operators. Its tail (inputs and constants only) and its
        Dc domain (which picks the constants) are each one longer.
    constants : int
        Random constants in each gene.
    tournament : int
        Each parent is the best of this many formulas drawn at random. With 0, parents are drawn in proportion to
        their fitness, 1000/(1 + RMSE) (roulette selection).

    Notes
    -----
    Formulas are changed by mutation, inversion, permutation, transposition, four recombinations, and operators on the
    constants. The best always survives.

    Examples
    --------
    >>> import numpy as np
    >>> X = np.random.RandomState(0).uniform(1, 3, (50, 2))
    >>> GEPRegressor(random_state=0).fit(X, 2 * X[:, 0] / X[:, 1]).predict([[3, 2]]).round(6)
    array([3.])
    """

    NAME = "gep"
    _FULL_BUDGET_ROWS = 350
    SOURCE = f"Found by gene expression programming, after {PAPER}"
    PRESETS: ClassVar = {
        "default": DEFAULTS
        | {
            "population": 200,
            "genes": 2,
            "head": 10,
            "constants": 6,
            "tournament": 4,
            "rates": _PAPER_RATES
            | dict.fromkeys(("function_insertion", "permutation", "inversion", "gene_recombination"), 0.1)
            | {"mutation": 0.04, "uniform": 0.02, "dc_mutation": 0.02},
        },
        "paper": AS_PUBLISHED
        | {
            "functions": ("+", "-", "*", "/", "inv"),
            "max_evaluations": 1_000_000,
            "validation_fraction": 44 / 129,
            "population": 37,
            "genes": 3,
            "head": 8,
            "constants": 10,
            "tournament": 0,
            "rates": _PAPER_RATES,
        },
    }

    population: int | None = None
    genes: int | None = None
    head: int | None = None
    constants: int | None = None
    tournament: int | None = None

    def _start_runs(
        self, settings: Mapping[str, Any], arenas: Sequence["Arena"], seeds: Sequence[Program]
    ) -> list["SearchRun"]:
        from zoo.symbolic.compiled.karva import KarvaRun, KarvaSettings

        own = KarvaSettings(
            population=settings["population"],
            genes=settings["genes"],
            head=settings["head"],
            dense_head=settings["head"],
            constants=settings["constants"],
            constant_bound=float(settings["constant_bound"]),
            tournament=settings["tournament"],
            **settings["rates"],
        ).with_room_for(seeds)
        return [KarvaRun(arena, own) for arena in arenas]
