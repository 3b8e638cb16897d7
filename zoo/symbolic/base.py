"""The estimator that the three searches share: it starts their runs, and chooses a formula from what they find."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
import pandas as pd
from joblib import effective_n_jobs
from sklearn.utils import check_random_state

from zoo.base.checks import check_settings, require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.base.learner import EquationLearner
from zoo.base.series import hold_out, series_codes
from zoo.errors import InputError
from zoo.expressions.render import Notation, rounded
from zoo.expressions.steps import Step
from zoo.expressions.syntax import free_symbol, names, number, symbol_source
from zoo.symbolic import selection
from zoo.symbolic.presets import filled_in
from zoo.symbolic.program import Program, with_steps
from zoo.utils.progress import progress_bar
from zoo.utils.text import aligned

if TYPE_CHECKING:
    from zoo.symbolic.compiled.arena import Arena
    from zoo.symbolic.runs import SearchResult, SearchRun
    from zoo.symbolic.task import Task

# The nodes that linear scaling adds to a formula: the bias and the weight, with their signs.
_SCALING_NODES = 4
# A candidate's fixed cost, in rows.
_OVERHEAD = 100


@dataclass(eq=False, repr=False, kw_only=True)
class SearchRegressor(ConstrainedLearner, EquationLearner):
    """Settings of all formula searches (symbolic regression). A setting left at None takes its preset's value.

    A search tries many candidate formulas, and keeps one that is short and fits the tests well.

    Parameters
    ----------
    preset : {"default", "paper"}
    functions : sequence of str
        Any of ``+ - * / pow min max sqrt square inv exp log sin cos``. A candidate that is undefined for some test,
        as by a division by zero, is rejected. ``pow`` has a fitted exponent. With ``pow`` and a positive target, runs
        also start from the fitted power law.
    max_size : int
        The most nodes (numbers, inputs, operators and functions) of a formula. ``2*fc + d`` has 5.
    max_evaluations : int
        How many candidates all runs together may try. The default is lower where powers and many rows make them slow.
    time_limit : float, optional
        Seconds after which to stop. The result then depends on the machine.
    n_runs : int
        Independent runs, which ``n_jobs`` threads share.
    loss : {"auto", "relative", "squared"}
        "auto" is relative error for a positive target. Without ``pow`` it must also span less than a factor of 100.
    linear_scaling : bool
        Fit a constant term, and a coefficient for each gene (each added term of the formula), by least squares.
    polish : float
        The share of candidates whose constants are fitted by least squares, besides each new best. 0 for none.
    size_penalty : float
        Favours short formulas: a formula's error is multiplied by ``1 + size_penalty × size``.
    interval_check : bool
        Reject formulas that may become infinite within the inputs' range. Prefer those that stay finite (and
        positive, for a positive target) from a third of the least to three times the greatest value of each input.
        Among the best formulas, also prefer one that agrees with the others on members unlike the tests, and give
        less weight to an error that all tests of a series share.
    validation_fraction : float
        The share of rows, or of whole series, that is held out of the search and used to choose among its formulas.
    rotate_validation : bool
        Draw other validation rows for each run, so that no series is hidden from the whole search.
    standardize : bool
        Search on inputs that are rescaled to a mean of 0 and a standard deviation of 1.
    constant_bound : float
        New constants are drawn evenly between minus and plus this value. 0 draws them over several magnitudes.
    rates : dict, optional
        How often each mutation or crossover is applied, by their names in ``PRESETS[preset]["rates"]``.
    n_jobs : int, optional
    progress : bool
    random_state : int, optional
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    formula_ : Formula
    equations_ : DataFrame
        The best ``equation`` of each ``size`` with its ``error`` on all rows, its ``validation_error``, and
        whether it was ``chosen``.
    history_ : dict of lists
        The least ``error`` against the ``candidates`` proposed.
    input_frequencies_ : dict
        The share of the runs' best formulas that use each input.
    n_evaluations_ : int
        Candidates evaluated on the rows, which leaves out those that were unchanged or rejected beforehand.
    mean_length_ : float
        Their mean number of nodes, before linear scaling.
    stop_reason_ : {"max_evaluations", "time_limit", "exact"}

    Notes
    -----
    By default:

    - Eight independent runs share the budget of candidates. Early in each, the fitted power law is added as a
      candidate, with simpler versions of it and versions in which the web steel is an added term.
    - Errors are relative, and each test of a large series gets less weight. Constants are fitted by least squares.
    - A formula that may become infinite or zero within a factor of three beyond the range has its error doubled.
      Bounds from interval arithmetic decide that, and prove the trends.
    - Each run holds out different series, and uses them to rank its best formula of each size. Those formulas are then
      refitted to all rows.
    - Formulas that fit equally well can differ widely on members unlike the tests. So the best of all runs are compared
      on 400 artificial members. These have the tests' inputs shuffled, and one input may lie beyond its range by up to
      60 % of that range. A formula's distance from the median prediction counts as error, with a weight of 600 over the
      number of tests.
    - An error that a whole series shares gets less weight, so that a formula gains little by telling laboratories
      apart. This rule and the previous one were developed using deep_beams_214 and deep_beams_968.

    The "paper" presets turn all that off. Where a paper gives no setting, we chose: eight registers and three runs for
    gsa; Beheshti's mutation and recombination rates, and transposition rates of 0.1, for gep; a tournament of four for
    mggp; and for all three a budget and a limit of 120 nodes. ``PRESETS`` on each class lists every value.
    """

    # With powers, the default budget is cut in proportion where the rows and the overhead come to more than this.
    _FULL_BUDGET_ROWS: ClassVar[int] = 200
    SOURCE: ClassVar[str]
    PRESETS: ClassVar[Mapping[str, Mapping[str, Any]]]
    SAVED: ClassVar[tuple[str, ...]] = (
        *ConstrainedLearner.SAVED,
        "formula_",
        "equations_",
        "history_",
        "input_frequencies_",
        "n_evaluations_",
        "stop_reason_",
    )

    preset: str = "default"
    functions: Sequence[str] | None = None
    max_size: int | None = None
    max_evaluations: int | None = None
    time_limit: float | None = None
    n_runs: int | None = None
    loss: str | None = None
    linear_scaling: bool | None = None
    polish: float | None = None
    size_penalty: float | None = None
    interval_check: bool | None = None
    validation_fraction: float | None = None
    rotate_validation: bool | None = None
    standardize: bool | None = None
    constant_bound: float | None = None
    rates: Mapping[str, float] | None = None
    n_jobs: int | None = None
    progress: bool = False
    random_state: Any = None
    strict: bool = True
    monotonic_cst: Any = None
    base: Any = None
    features: Sequence[str] | None = None

    def fit(self, X: Any, y: Any, groups: Any = None) -> Self:
        """Search for a formula. With ``groups``, the validation rows are whole series."""
        from zoo.symbolic.task import make_task

        check_settings(self)
        settings = self._settings()
        data = self._training_data(X, y, groups)
        if settings["loss"] == "relative":
            require_positive(type(self).__name__, data.tests)
        random = check_random_state(self.random_state)
        held = _validation_rows(settings, len(data.tests), groups, random)
        matrix, symbols = data.matrix, self._symbols()[: self.n_features_in_]
        steps: list[Step] = []
        if settings["standardize"]:
            matrix, symbols, steps = _standardised(matrix, symbols)
        task = make_task(settings, matrix, data.tests, self._signs, groups)

        result = self._search(settings, task, held, random)
        self.history_, self.stop_reason_ = result.history, result.reason
        self.n_evaluations_, self.mean_length_ = result.evaluated, result.mean_length

        table = self._scored(settings, task, result, held, symbols)
        if settings["interval_check"]:
            if groups is not None and task.relative:
                table = selection.allowing_for_series(table, task, symbols, series_codes(groups, len(task.y)))
            chosen = selection.nearest_consensus(table, task, symbols, random)
        else:
            chosen = table["score"].idxmin()
        self._keep_program(table["program"][chosen], symbols)
        self.input_frequencies_ = {
            name: float(np.mean([symbol in names(text) for text in table["equation"]]))
            for name, symbol in zip(self._features, symbols, strict=True)
        }
        self.equations_ = selection.pareto_front(table, chosen, dict(zip(symbols, matrix.T, strict=True)))
        text = self.equations_.loc[self.equations_["chosen"], "equation"].iloc[0]
        used = [step for step in steps if step.name in names(text)]
        steps = [*used, Step(self.target_, text)]
        if not self._as_published():
            steps = self._held(steps, data.matrix)
        self.formula_ = self._as_formula(self.NAME, steps, self.SOURCE)
        return self._finish(data)

    def summary(self) -> list[str]:
        def shown(error: float) -> str:
            return f"{error:.4f}" if np.isfinite(error) else "-"

        short = Notation({}, rounded)
        rows = [
            ("*" if row.chosen else "", row.size, shown(row.error), shown(row.validation_error), short(row.equation))
            for row in self.equations_.itertuples()
        ]
        table = aligned(("", "size", "error", "validation", "equation (* is chosen)"), rows, left=(4,))
        frequencies = ", ".join(f"{name} {share:.0%}" for name, share in self.input_frequencies_.items())
        return [*table, f"Input frequencies: {frequencies}", "", *super().summary()]

    def _held(self, steps: list[Step], matrix: np.ndarray) -> list[Step]:
        """Return the steps after those that hold their inputs where the formula is known to behave."""
        symbols, used = self._symbols(), {name for step in steps for name in names(step.text)}
        fresh = symbol_source([*symbols, *(step.name for step in steps)])
        holds = {
            symbol: Step(fresh(f"{symbol}_held"), scale.held(symbol), "held near the tested range")
            for symbol, scale in zip(symbols, self._scales(matrix), strict=False)
            if symbol in used and scale.held(symbol) != symbol
        }
        renamed = Notation({symbol: step.name for symbol, step in holds.items()})
        columns = dict(zip(symbols, matrix.T, strict=False))
        return [*holds.values(), *(replace(step, text=renamed(with_steps(step.text, columns))) for step in steps)]

    def _as_published(self) -> bool:
        return self.preset == "paper"

    def _settings(self) -> dict[str, Any]:
        if self.preset not in self.PRESETS:
            raise InputError(f"preset is 'default' or 'paper', not {self.preset!r}.")
        return filled_in(self.PRESETS[self.preset], self.get_params(deep=False))

    def _search(
        self, settings: Mapping[str, Any], task: "Task", held: list[np.ndarray], random: np.random.RandomState
    ) -> "SearchResult":
        """Make one run for each set of validation rows, on the other rows."""
        from zoo.symbolic.compiled.jit import announcing_compilation
        from zoo.symbolic.runs import Budget, search

        arenas = [task.arena(~rows, random.randint(2**31 - 1)) for rows in held]
        with announcing_compilation(self.NAME):
            seeds = [self._seeds(settings, task, arena, ~rows) for arena, rows in zip(arenas, held, strict=True)]
            runs = self._start_runs(settings, arenas, [seed for own in seeds for seed in own])
            runs[0].advance(0)  # compiles, or loads from the cache, before the clock starts
        budget = Budget(self._candidates(settings, len(task.y)), self.time_limit, effective_n_jobs(self.n_jobs))
        with progress_bar(f"Searching ({self.NAME})", budget.candidates, self.progress) as report:
            return search(runs, seeds, budget, report)

    def _seeds(self, settings: Mapping[str, Any], task: "Task", arena: "Arena", rows: np.ndarray) -> list[Program]:
        """Return the power law and its variants, fitted to one run's rows, the best first."""
        from zoo.symbolic.task import polished

        if task.laws is None:
            return []
        room = settings["max_size"] - _SCALING_NODES
        return polished(arena, task.laws.seeds(room, rows, self._weights_each_gene(settings)))

    def _candidates(self, settings: Mapping[str, Any], rows: int) -> int:
        if self.max_evaluations is not None or "pow" not in settings["functions"]:
            return settings["max_evaluations"]
        share = np.clip(self._FULL_BUDGET_ROWS / (rows + _OVERHEAD), 0.02, 1)
        return int(settings["max_evaluations"] * share)

    def _scored(
        self,
        settings: Mapping[str, Any],
        task: "Task",
        result: "SearchResult",
        held: list[np.ndarray],
        symbols: list[str],
    ) -> pd.DataFrame:
        """Return a row for each of the runs' best programs, and for the power law, with its score."""
        tables = [
            selection.score_programs(task, programs, rows, symbols, self._criterion())
            for programs, rows in zip(result.programs, held, strict=True)
        ]
        table = selection.pooled(tables, same_rows=not settings["rotate_validation"])
        # The law needs two nodes for its factor.
        law = task.laws.within(settings["max_size"] - 2) if task.laws else None
        if law:
            table = selection.no_worse_than(law, table, task, symbols)
        if table.empty:
            raise InputError(
                "No candidate formula could be calculated for every row. Raise max_evaluations or max_size."
            )
        return table

    def _start_runs(
        self, settings: Mapping[str, Any], arenas: Sequence["Arena"], seeds: Sequence[Program]
    ) -> list["SearchRun"]:
        """Return a run in each arena, with genomes large enough for any of the seeds."""
        raise NotImplementedError

    def _weights_each_gene(self, settings: Mapping[str, Any]) -> bool:
        """Whether a candidate is several genes with a weight each, and not one expression."""
        return False

    def _criterion(self) -> selection.Criterion:
        return selection.blended_error

    def _keep_program(self, program: Program, symbols: Sequence[str]) -> None:
        """Record whatever more a search reports of its chosen program."""


def _validation_rows(
    settings: Mapping[str, Any], rows: int, groups: Any, random: np.random.RandomState
) -> list[np.ndarray]:
    """Mark each run's validation rows."""
    runs, fraction = settings["n_runs"], settings["validation_fraction"]
    if not fraction:
        return [np.zeros(rows, bool)] * runs
    series = None if groups is None else series_codes(groups, rows)
    if settings["rotate_validation"]:
        return [hold_out(rows, series, fraction, random) for _ in range(runs)]
    return [hold_out(rows, series, fraction, random)] * runs


def _standardised(matrix: np.ndarray, symbols: list[str]) -> tuple[np.ndarray, list[str], list[Step]]:
    means = matrix.mean(axis=0)
    spreads = np.where(np.ptp(matrix, axis=0) > 0, matrix.std(axis=0), 1.0)
    steps: list[Step] = []
    for symbol, mean, spread in zip(symbols, means, spreads, strict=True):
        name = free_symbol(f"z_{symbol}", [*symbols, *(step.name for step in steps)])
        steps.append(Step(name, f"({symbol} - {number(mean)})/{number(spread)}", "standardised input"))
    return (matrix - means) / spreads, [step.name for step in steps], steps
