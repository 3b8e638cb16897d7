"""What a paper prints beside its leaderboard, as cells of text for the report and for LaTeX alike."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from zoo.evaluation.ranking import ON_TRAINING
from zoo.evaluation.result import Comparison
from zoo.evaluation.whole import equations
from zoo.formulas.card import for_reading
from zoo.formulas.equation import Equation
from zoo.quantities.ranges import describe_limits
from zoo.reporting.wording import fixed, marked, marked_names, significant


@dataclass(frozen=True)
class TextTable:
    """A table whose first column holds names, and a note that explains it."""

    headers: list[str]
    rows: list[list[str]]
    note: str = ""


@dataclass(frozen=True)
class FittedEquation:
    """An equation with only the digits that matter. ``rounding`` says how near that keeps it."""

    label: str
    formula: Equation
    rounding: str
    coefficients: TextTable | None
    variables: TextTable


def fitted_equations(result: Comparison) -> list[FittedEquation]:
    """Return each learnt or refitted equation, fitted on all the training tests."""
    labels, found = marked_names(result), []
    for name, model in equations(result).items():
        formula, rounding = for_reading(model.formula)
        coefficients = None
        if estimates := formula.estimates:
            headers = ["Coefficient", "Value", "Standard error", "95 % interval", "Remark"]
            rows = estimates.cells(formula.coefficients)
            width = 5 if any(row[-1] for row in rows) else 4
            coefficients = TextTable(headers[:width], [row[:width] for row in rows], estimates.basis)
        unit, spans = formula.glossary.unit, {key: describe_limits(*span) for key, span in formula.range.items()}
        rows = [[symbol, unit(column) or "–", spans.get(column, "–")] for symbol, column in formula.symbols.items()]
        variables = TextTable(["Input", "Unit", "Range"], rows)
        found.append(FittedEquation(labels[name], formula, rounding, coefficients, variables))
    return found


def training_scores(result: Comparison) -> TextTable | None:
    """Return each learner's scores on its training rows, beside those that it was not trained on."""
    learners = result.ranking.dropna(subset="train_mean")
    if learners.empty:
        return None
    written: dict[str, Callable[[float], str]] = {
        "mean": partial(fixed, digits=2),
        "cov": fixed,
        "mape": lambda share: fixed(100 * share, 0),
        "rmse": significant,
        "r": fixed,
    }
    rows = [
        [
            marked(row),
            *("/".join(written[name](getattr(row, key)) for key in (f"train_{name}", name)) for name in ON_TRAINING),
        ]
        for row in learners.itertuples()
    ]
    unit = result.scored.glossary.unit(result.scored.target)
    note = (
        f"Each cell gives the score on the training rows, averaged over the fits, and then held out "
        f"({result.splits[result.ranking_split]}). A wide gap shows a model that has learnt its tests by heart. "
        "Only the second figure tells how it does on new tests. R is the correlation of test and predicted."
    )
    return TextTable(["Model", "Mean", "COV", "MAPE (%)", f"RMSE ({unit})" if unit else "RMSE", "R"], rows, note)


def importance(result: Comparison) -> TextTable | None:
    """Return how much each featured model's error rises when an input is shuffled."""
    models = [name for name in result.featured() if result.contributions.get(name)]
    if not models:
        return None
    every = pd.DataFrame({name: result.contributions[name] for name in models})
    rises = every.loc[result.telling(list(every.index))]
    rises = rises.loc[rises.median(axis=1).sort_values(ascending=False).index]
    labels = marked_names(result)
    held = {"series": "held-out series", "random": "tests held out at random", "test": "the test set"}
    note = (
        f"The rise in the RMS of ln(test/predicted) on {held[result.ranking_split]} when one input is swapped for the "
        "values of other tests (permutation importance). A dash marks an input that the model does not read. It shows "
        "what a model relies on, not what causes strength: correlated inputs share the credit."
    )
    if len(rises) < len(every):
        note += f" These are the {len(rises)} of {len(every)} inputs that matter most."
    rows = [[str(name), *map(fixed, values)] for name, values in rises.iterrows()]
    return TextTable(["Input", *(labels[name] for name in models)], rows, note)
