"""Choose one formula from the best that a search found, and tabulate the rest."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from zoo.expressions.evaluate import evaluate
from zoo.symbolic.program import EXACT, Program, simplified, size

if TYPE_CHECKING:
    from zoo.symbolic.task import Task

# From the task, a program's predictions before it saw the validation rows, those rows, and its error once refitted.
Criterion = Callable[["Task", np.ndarray, np.ndarray, float], float]

# Formulas whose scores are within this factor of the best make up the consensus.
_PEERS = 1.3
_PROBES = 400
# How far a probe may take an input past its range, as a share of that range.
_REACH = 0.6
# With this many rows, a formula's distance from the consensus counts as much as its error. With half as many it counts
# twice as much: the fewer the tests, the more of a better fit is chance.
_EVEN_ROWS = 600
# The variance of a formula's errors between series, over that within one: about 0.10² over 0.14² for deep beams.
_BETWEEN_SERIES = 0.5


def blended_error(task: "Task", predicted: np.ndarray, held: np.ndarray, overall: float) -> float:
    """The validation error, steadied by the error on all rows, which carries any penalty for being unsafe."""
    return (overall + task.error(predicted, held)) / 2


def _values(text: str, symbols: list[str], matrix: np.ndarray) -> np.ndarray:
    return np.broadcast_to(evaluate(text, dict(zip(symbols, matrix.T, strict=True))), len(matrix))


def score_programs(
    task: "Task", programs: list[Program], held: np.ndarray, symbols: list[str], criterion: Criterion
) -> pd.DataFrame:
    """Score each program on the rows that it has not seen; then, if constants are polished, fit it to all rows."""
    rows = []
    for program, refit in zip(programs, task.refitted(programs), strict=True):
        if refit is None:
            continue
        refitted, overall = refit
        final = refitted if task.rules.polish else program
        before = _values(program.text(symbols), symbols, task.X)
        after = _values(final.text(symbols), symbols, task.X)
        if not (np.isfinite(before).all() and np.isfinite(after).all()):
            continue
        if task.relative and task.rules.scaling and after.min() > 0:
            # Least squares on relative errors aims low: put the mean of test/predicted back at 1.
            factor = np.mean(task.y / after)
            final, after = replace(final, weights=final.weights * factor), after * factor
        text = final.text(symbols)
        score = criterion(task, before, held, overall) if held.any() else overall
        nodes = size(text)
        penalty = 1 + task.rules.size_penalty * nodes
        rows.append(
            {
                "size": nodes,
                "error": task.error(after),
                "validation_error": task.error(before, held) if held.any() else np.nan,
                "equation": text,
                "score": (score + task.rounding) * penalty,
                "overall": (overall + task.rounding) * penalty,
                "program": final,
            }
        )
    return pd.DataFrame(rows)


def pooled(tables: list[pd.DataFrame], same_rows: bool) -> pd.DataFrame:
    """Join the runs' tables, with scores that can be compared.

    Scores on different validation rows cannot. They then only order a run's own formulas, and the error of its
    best on all rows sets their level.
    """
    tables = [table for table in tables if len(table)]
    if not tables:
        return pd.DataFrame()
    if not same_rows:
        for table in tables:
            best = table.loc[table["score"].idxmin()]
            if best["score"] > 0:
                table["score"] *= best["overall"] / best["score"]
    return pd.concat(tables, ignore_index=True)


def no_worse_than(law: Program, table: pd.DataFrame, task: "Task", symbols: list[str]) -> pd.DataFrame:
    """Return the table with the power law in it, and no chance of being chosen for a formula that fits worse."""

    def scatter(text: str) -> float:
        with np.errstate(all="ignore"):
            log_ratios = np.log(task.y / _values(text, symbols, task.X))
            return float(np.nan_to_num(log_ratios.std(), nan=np.inf))

    mean_ratio = np.mean(task.y / _values(law.text(symbols), symbols, task.X))
    law = replace(law, weights=law.weights * mean_ratio)
    text = law.text(symbols)
    predicted = _values(text, symbols, task.X)
    error = task.error(predicted)
    score = (task.loss(predicted) + task.rounding) * (1 + task.rules.size_penalty * size(text))
    own = {"size": size(text), "error": error, "validation_error": np.nan, "equation": text, "program": law}
    table = pd.concat([table, pd.DataFrame([own | {"score": score, "overall": score}])], ignore_index=True)
    worse = (table["equation"].map(scatter) > scatter(text) + EXACT) | (table["error"] > error + EXACT)
    return table.assign(score=table["score"].mask(worse, np.inf))


def allowing_for_series(table: pd.DataFrame, task: "Task", symbols: list[str], series: np.ndarray) -> pd.DataFrame:
    """Return the table with lower scores for the formulas whose errors are shared by whole series.

    An error that all tests of a series share is one piece of evidence, not many. Were it counted in full, a formula
    could win by telling the laboratories apart, as with a step at a ratio of stirrups that only one of them used.
    The scores are scaled by the error under a random offset for each series, over the plain scatter.
    """
    sizes = np.bincount(series)
    weights = sizes / (1 + _BETWEEN_SERIES * sizes)

    def discount(text: str) -> float:
        with np.errstate(all="ignore"):
            errors = np.log(task.y / _values(text, symbols, task.X))
        if not np.isfinite(errors).all() or errors.std() <= EXACT:
            return 1.0
        means = np.bincount(series, errors) / sizes
        within = np.sum((errors - means[series]) ** 2)
        between = weights @ (means - np.average(means, weights=weights)) ** 2
        return float(np.sqrt((within + between) / len(errors)) / errors.std())

    return table.assign(score=table["score"] * table["equation"].map(discount))


def nearest_consensus(table: pd.DataFrame, task: "Task", symbols: list[str], random: np.random.RandomState) -> Any:
    """Return the label of the row that does best once its distance from the other good formulas counts as error too.

    Formulas that fit the tests equally well can be far apart on members unlike them, so the distance is taken there.
    """
    probes = _probes(task.X, random)
    outputs = np.array([_values(text, symbols, probes) for text in table["equation"]])
    scores = table["score"].to_numpy()
    peers = outputs[scores <= _PEERS * scores.min()]
    with np.errstate(all="ignore"):
        # A probe on which no peer is defined says nothing.
        usable = np.isfinite(peers).any(axis=0)
        outputs, peers = outputs[:, usable], peers[:, usable]
        consensus = np.nanmedian(peers, axis=0)
        unit = (np.abs(outputs) + np.abs(consensus)) / 2 if task.relative else 1
        distance = np.sqrt(np.mean(((outputs - consensus) / unit) ** 2, axis=1))
        combined = np.hypot(scores, _EVEN_ROWS / len(task.y) * distance)
    order = np.lexsort([scores, np.nan_to_num(combined, nan=np.inf)])  # among equals, by the score
    return table.index[order[0]]


def _probes(X: np.ndarray, random: np.random.RandomState) -> np.ndarray:
    """Return members unlike any tested: the columns are shuffled, and one input of each may lie past its range."""
    probes = np.column_stack([random.choice(column, _PROBES) for column in X.T])
    varied = np.arange(_PROBES) % X.shape[1]
    for index, column in enumerate(X.T):
        rows = varied == index
        least, most = column.min(), column.max()
        # An amount that starts at zero, such as web steel, is never negative.
        shares = random.uniform(0 if least == 0 else -_REACH, 1 + _REACH, rows.sum())
        if least > 0:
            probes[rows, index] = least * (most / least) ** shares
        else:
            probes[rows, index] = least + (most - least) * shares
    return probes


def pareto_front(table: pd.DataFrame, chosen: Any, values: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """Return, simplified, the chosen equation and those that no smaller one beats."""

    def unbeaten(rows: pd.DataFrame) -> pd.DataFrame:
        rows = rows.sort_values(["size", "error"], kind="stable")
        best_of_smaller = rows["error"].cummin().shift(fill_value=np.inf)
        return rows[(rows["error"] < 0.9999 * best_of_smaller) | rows["chosen"]]

    best = unbeaten(table.assign(chosen=table.index == chosen))
    texts = [simplified(text, values) for text in best["equation"]]
    best = unbeaten(best.assign(equation=texts, size=[size(text) for text in texts]))
    return best[["size", "error", "validation_error", "chosen", "equation"]].reset_index(drop=True)
