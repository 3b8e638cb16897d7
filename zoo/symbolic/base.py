"""What the three searches share: presets, validation, the table of equations and the chosen formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from joblib import effective_n_jobs
from sklearn.utils import check_random_state

from zoo.base.checks import check_settings, require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.base.learner import EquationLearner
from zoo.base.series import hold_out, series_codes, series_weights
from zoo.errors import InputError, suggest
from zoo.expressions.render import Notation, rounded
from zoo.expressions.steps import Step
from zoo.expressions.syntax import free_symbol, names, number
from zoo.symbolic.program import FUNCTIONS, Program
from zoo.symbolic.selection import Criterion, blended_error, front, no_worse_than, pooled, score_programs, steadiest
from zoo.utils.alignment import aligned
from zoo.utils.progress import progress_bar

if TYPE_CHECKING:
    from zoo.symbolic.runs import Task

# Beyond this a formula could be nested deeper than the parser allows.
MAX_SIZE = 140

# The bias and the weight, with their signs.
_SCALING_NODES = 4
# A candidate's fixed cost, in rows.
_OVERHEAD = 100

DEFAULTS = {
    "functions": ("+", "-", "*", "/", "sqrt", "square", "pow", "min", "max"),
    "max_size": 40,
    "max_evaluations": 800_000,
    "n_runs": 8,
    "loss": "auto",
    "linear_scaling": True,
    "polish": 0.1,
    "size_penalty": 0.002,
    "interval_check": True,
    "validation_fraction": 0.15,
    "rotate_validation": True,
    "standardize": False,
    "constant_bound": 0.0,
}
AS_PUBLISHED = DEFAULTS | {
    "max_size": 120,
    "n_runs": 1,
    "loss": "squared",
    "linear_scaling": False,
    "polish": 0.0,
    "size_penalty": 0.0,
    "interval_check": False,
    "rotate_validation": False,
    "constant_bound": 10.0,
}


@dataclass(eq=False, repr=False, kw_only=True)
class SearchRegressor(ConstrainedLearner, EquationLearner):
    """Base of the formula searches. A setting left at None takes its preset's value.

    Parameters
    ----------
    preset : {"default", "paper"}
    functions : sequence of str
        Any of ``+ - * / pow min max sqrt square inv exp log sin cos``. None is protected: an undefined candidate is
        unfit. ``pow`` has a fitted exponent; with it, and a positive target, runs also start from the power law.
    max_size : int
        The most nodes (numbers, inputs, operators and functions) of a formula.
    max_evaluations : int
        The candidates that all runs together may propose. By default fewer where powers and many rows make each dear.
    time_limit : float, optional
        Seconds after which to stop. The result then depends on the machine.
    n_runs : int
        Independent runs, which ``n_jobs`` threads share.
    loss : {"auto", "relative", "squared"}
        "auto" is relative error for a positive target that spans less than a factor of 100.
    linear_scaling : bool
        Fit a bias, and a weight for each gene, by least squares.
    polish : float
        The share of candidates whose constants are fitted by least squares, besides each new best. 0 for none.
    size_penalty : float
        The error counts ``1 + size_penalty × size`` times.
    interval_check : bool
        Reject formulas that may have a pole within the inputs' range, and prefer those that stay finite (and
        positive, for a positive target) from a third of the least to thrice the greatest value of each input.
        Among the best formulas, also prefer one that agrees with the others where there are no rows.
    validation_fraction : float
        The share of rows, or of whole series, that the search does not see and that choose among its formulas.
    rotate_validation : bool
        Draw other validation rows for each run, so that no series is hidden from the whole search.
    standardize : bool
        Search on standardised inputs.
    constant_bound : float
        New constants are drawn evenly within this; 0 draws them over several magnitudes.
    rates : dict, optional
        Operator rates to change, by their names in ``PRESETS[preset]["rates"]``.
    n_jobs : int, optional
    progress : bool
    random_state : int, optional
    strict : bool
        False lifts the checks across columns, such as that d does not exceed h, for shuffled or swept rows.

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
        Candidates evaluated on the rows, which leaves out those rejected unseen or unchanged.
    mean_length_ : float
        Their mean number of nodes, before linear scaling.
    stop_reason_ : {"max_evaluations", "time_limit", "exact"}
    """

    # With powers, the default budget is cut to this many rows over the rows that there are.
    _WORK: ClassVar[int] = 200
    KERNEL: ClassVar[str]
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
        from zoo.symbolic.runs import Budget, polished, search

        check_settings(self)
        settings = self._settings()
        data = self._training_data(X, y, groups)
        matrix, tests = data.matrix, data.tests
        random = check_random_state(self.random_state)
        held = _validation_rows(settings, len(tests), groups, random)
        symbols = self._symbols()[: self.n_features_in_]
        steps: list[Step] = []
        if settings["standardize"]:
            matrix, symbols, steps = _standardised(matrix, symbols)
        task = self._task(settings, matrix, tests, groups)
        arenas = [task.arena(~rows, random.randint(2**31 - 1)) for rows in held]
        kernel = import_module(f"zoo.symbolic.compiled.{self.KERNEL}")
        fields = kernel.Settings.__annotations__
        own = kernel.Settings(**{name: kind(settings[name]) for name, kind in fields.items()})
        room, seeds = task.rules.max_size - _SCALING_NODES, []
        if task.laws:
            apart = self.KERNEL == "trees" and settings["genes"] > 1
            seeds = [
                polished(arena, task.laws.seeds(room, ~rows, apart)) for arena, rows in zip(arenas, held, strict=True)
            ]
        budget = Budget(self._candidates(settings, len(tests)), self.time_limit, effective_n_jobs(self.n_jobs))
        with progress_bar(f"Searching ({self.NAME})", budget.candidates, self.progress) as report:
            result = search(kernel, own, arenas, seeds, budget, report)
        self.history_, self.stop_reason_ = result.history, result.reason
        self.n_evaluations_, self.mean_length_ = result.evaluated, result.mean_length

        runs = zip(result.programs, held, strict=True)
        tables = [score_programs(task, programs, rows, symbols, self._criterion()) for programs, rows in runs]
        law = task.laws and task.laws.within(task.rules.max_size - 2)
        table = pooled(tables, same_rows=not settings["rotate_validation"], required=law is None)
        if law:
            table = no_worse_than(law, table, task, symbols)
        self.input_frequencies_ = {
            name: float(np.mean([symbol in names(text) for text in table["equation"]]))
            for name, symbol in zip(self._features, symbols, strict=True)
        }
        best = table.loc[
            steadiest(table, task, symbols, random) if settings["interval_check"] else table["score"].idxmin()
        ]
        self._keep_program(best["program"], symbols)
        self.equations_ = front(table, best.name, dict(zip(symbols, matrix.T, strict=True)))
        text = self.equations_.loc[self.equations_["chosen"], "equation"].iloc[0]
        used = [step for step in steps if step.name in names(text)]
        self.formula_ = self._as_formula(self.NAME, [*used, Step(self.target_, text)], self.SOURCE)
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

    def _as_published(self) -> bool:
        return self.preset == "paper"

    def _candidates(self, settings: Mapping[str, Any], rows: int) -> int:
        if self.max_evaluations is not None or "pow" not in settings["functions"]:
            return settings["max_evaluations"]
        return int(settings["max_evaluations"] * np.clip(self._WORK / (rows + _OVERHEAD), 0.02, 1))

    def _keep_program(self, program: Program, symbols: Sequence[str]) -> None:
        """Record whatever more a search reports of its chosen program."""

    def _settings(self) -> dict[str, Any]:
        if self.preset not in self.PRESETS:
            raise InputError(f"preset is 'default' or 'paper', not {self.preset!r}.")
        preset = self.PRESETS[self.preset]
        given = {name: value for name, value in self.get_params().items() if value is not None and name in preset}
        settings = {**preset, **given}
        for kind, used, known in (
            ("function", settings["functions"], FUNCTIONS),
            ("rate", self.rates, preset["rates"]),
        ):
            for name in used or ():
                if name not in known:
                    raise InputError(f"Unknown {kind} {name!r}.{suggest(name, known)} There are: {' '.join(known)}.")
        rates = {**preset["rates"], **(self.rates or {})}
        for name, value in {**rates, **{key: settings[key] for key in ("polish", "validation_fraction")}}.items():
            if not 0 <= value <= 1:
                raise InputError(f"{name} must lie between 0 and 1, not {value}.")
        for name, default in preset.items():
            least = 0 if name == "tournament" else 1
            if type(default) is int and not (isinstance(settings[name], int | np.integer) and settings[name] >= least):
                raise InputError(f"{name} must be a whole number of at least {least}, not {settings[name]!r}.")
        if not 5 <= settings["max_size"] <= MAX_SIZE or not settings["functions"]:
            raise InputError(f"A search needs at least one function, and a max_size from 5 to {MAX_SIZE}.")
        if settings["loss"] not in ("auto", "relative", "squared"):
            raise InputError(f"loss is 'auto', 'relative' or 'squared', not {settings['loss']!r}.")
        return settings | rates | {"dense": settings.get("head", 0)}

    def _task(self, settings: Mapping[str, Any], matrix: np.ndarray, tests: np.ndarray, groups: Any) -> "Task":
        from zoo.symbolic.compiled.arena import Rules
        from zoo.symbolic.runs import Task
        from zoo.symbolic.seeds import PowerLaws

        if settings["loss"] == "relative":
            require_positive(type(self).__name__, tests)
        relative = settings["loss"] == "relative" or (
            settings["loss"] == "auto" and tests.min() > tests.max() / 100 > 0
        )
        seeded = bool(
            tests.min() > 0 and settings["linear_scaling"] and {"pow", "*", "+"} <= set(settings["functions"])
        )
        if self._signs[62:].any():
            raise InputError("A search can keep trends only in its first 62 columns.")
        rules = Rules(
            int(settings["max_size"]),
            bool(settings["linear_scaling"]),
            float(settings["polish"]),
            float(settings["size_penalty"]),
            bool(settings["interval_check"]),
            bool(tests.min() > 0),
            seeded and bool(settings["interval_check"]),
            *(sum(1 << int(index) for index in np.flatnonzero(self._signs == sign)) for sign in (1, -1)),
        )
        laws = PowerLaws.of(matrix, tests, self._signs) if seeded else None
        weights = None
        if laws and relative:
            # Errors relative to the power law do not favour weak tests, as those relative to the tests do.
            weights = laws.expected() ** -2.0 * series_weights(groups, len(tests))
        functions = [FUNCTIONS[name] for name in settings["functions"]]
        return Task(rules, functions, matrix, tests, bool(relative), laws, weights)

    def _criterion(self) -> Criterion:
        return blended_error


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
    means, spreads = matrix.mean(axis=0), np.where(np.ptp(matrix, axis=0) > 0, matrix.std(axis=0), 1.0)
    steps: list[Step] = []
    for symbol, mean, spread in zip(symbols, means, spreads, strict=True):
        name = free_symbol(f"z_{symbol}", [*symbols, *(step.name for step in steps)])
        steps.append(Step(name, f"({symbol} - {number(mean)})/{number(spread)}", "standardised input"))
    return (matrix - means) / spreads, [step.name for step in steps], steps
