"""The result of a comparison."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zoo.checks.finding import Finding
from zoo.datasets.dataset import Dataset
from zoo.evaluation.breakdowns import breakdowns
from zoo.evaluation.contenders import Contender
from zoo.evaluation.folds import Rows
from zoo.evaluation.settings import ComparisonSettings
from zoo.quantities.assumed import statement
from zoo.quantities.member_table import MemberTable

FEWER_INPUTS = "had fewer inputs than the data allow"
# Up to so many inputs are all drawn. Of more, only the most telling are.
_ALL_DRAWN, MOST_TELLING = 16, 12
_FURTHER_FORMULAS = 3


@dataclass(repr=False, eq=False)
class Comparison:
    """What `zoo.compare` returns.

    Attributes
    ----------
    leaderboard : DataFrame
        A row for each split and model. docs/comparing.md defines its columns.
    predictions : DataFrame
        A row for each split, model and test: ``fold``, ``test``, ``predicted``, ``ratio`` and more.
    breakdowns : DataFrame
        Statistics by series, depth, span ratio, concrete strength, main steel and kind of web steel.
    skipped : dict
        The models that could not take part, each with the columns that it lacks.
    notes : list of str
        Cautions about the data, the folds and the models.
    findings : dict
        What `zoo.check` asks about each table, by the table's name.
    learning_curve : DataFrame or None
        If it was asked for: the leading learners' held-out COV by the number of training ``series`` and ``tests``.
    splits : dict
        How each split was made. The first gives the ranking.
    run_id : str or None
        The parent run in MLflow, if the comparison was tracked.
    folder : Path or None
        Where the files went: ``out``, unless those there could not be replaced.

    The other fields serve the report and `train`, and may change.
    """

    leaderboard: pd.DataFrame
    predictions: pd.DataFrame
    skipped: dict[str, tuple[str, ...]]
    notes: list[str]
    splits: dict[str, str]
    data: Dataset
    test: Dataset | None
    settings: ComparisonSettings
    contenders: dict[str, Contender]
    training: Rows
    scored_table: MemberTable
    for_intervals: dict[str, np.ndarray]
    contributions: dict[str, dict[str, float]]
    asked: frozenset[str] = frozenset()
    run_id: str | None = None
    folder: Path | None = None
    curves: dict[str, pd.DataFrame] = field(default_factory=dict)
    fitted: dict[str, Any] = field(default_factory=dict)
    file_sha256: dict[str, str] = field(default_factory=dict)
    findings: dict[str, list[Finding]] = field(default_factory=dict)
    learning_curve: pd.DataFrame | None = None

    @property
    def seed(self) -> int:
        return self.settings.seed

    @property
    def assumed(self) -> tuple[str, ...]:
        """The user's assumptions that filled the tables."""
        return tuple(dict.fromkeys([*self.data.assumed, *self.scored.assumed]))

    @property
    def scored(self) -> Dataset:
        """The tests that the statistics are on."""
        return self.test or self.data

    @property
    def tables(self) -> list[Dataset]:
        """The training data, and then any test set."""
        return [self.data] if self.test is None else [self.data, self.test]

    @property
    def series_count(self) -> int | None:
        """The number of series among the scored tests, or None unless every test has one."""
        groups = self.scored.groups
        return None if groups is None or groups.isna().any() else groups.nunique()

    @property
    def ranking_split(self) -> str:
        """The name of the split that gives the ranking."""
        return next(iter(self.splits))

    @property
    def ranking(self) -> pd.DataFrame:
        """The leaderboard's rows for that split."""
        return self.leaderboard[self.leaderboard["split"] == self.ranking_split]

    @property
    def foremost(self) -> list[Finding]:
        """The findings by which the scores flatter: an input that holds the result, or the lack of series."""
        return [
            finding
            for findings in self.findings.values()
            for finding in findings
            if (finding.kind == "leak" and finding.columns[0] in self.data.own_inputs)
            or (finding.kind == "series" and finding.is_grave)
        ]

    @property
    def other_findings(self) -> dict[str, list[Finding]]:
        """Those that are not `foremost`, for each table that has any."""
        foremost = self.foremost
        rest = {name: [each for each in found if each not in foremost] for name, found in self.findings.items()}
        return {name: found for name, found in rest.items() if found}

    @cached_property
    def breakdowns(self) -> pd.DataFrame:
        return self.with_assumptions(breakdowns(self.predictions, self.scored))

    @cached_property
    def rows_of(self) -> dict[Any, Any]:
        """The positions in `predictions` of each model and split."""
        return self.predictions.groupby(["model", "split"]).indices

    def with_assumptions(self, table: pd.DataFrame) -> pd.DataFrame:
        """Return a table with a column that states the user's assumptions, if there are any."""
        return table.assign(assumed="; ".join(self.assumed)) if self.assumed else table

    def best(self, count: int | None = 4) -> list[str]:
        """Return the first models of the ranking split that gave predictions, or with None all of them."""
        return self.ranking.dropna(subset="mean")["model"].tolist()[:count]

    def featured(self, count: int = 4) -> list[str]:
        """Return the models that the report follows: the first few, and a few more formulas that the user asked for."""
        ran = self.best(None)
        formulas = [name for name in ran[count:] if name in self.asked and self.contenders[name].by_name]
        return [*ran[:count], *formulas[:_FURTHER_FORMULAS]]

    def telling(self, inputs: Sequence[str]) -> list[str]:
        """Return some inputs in their order, or of very many the dozen that matter most to the featured models."""
        if len(inputs) <= _ALL_DRAWN:
            return list(inputs)
        rises = pd.DataFrame({name: self.contributions.get(name, {}) for name in self.featured()}, index=list(inputs))
        links = self.data.frame.filter(inputs).rank().corrwith(self.data.y.rank()).abs()
        order = pd.DataFrame({"rise": rises.astype(float).median(axis=1), "link": links}).sort_values(
            ["rise", "link"], ascending=False
        )
        return [name for name in inputs if name in order.index[:MOST_TELLING]]

    def __repr__(self) -> str:
        shown = ["model", "split", "rank", "seen", "n", "invalid", "mean", "cov", "mape", "rmse", "r", "in_view"]
        table = self.leaderboard[shown].to_string(index=False, float_format="{:.3f}".format)
        lines = [table, *self.scored.left_out, *(note for note in self.notes if FEWER_INPUTS in note)]
        lines += [f"Held out: {self.splits['series']}"] if self.data.series_inferred and "series" in self.splits else []
        lines += [finding.text for finding in self.foremost]
        return "\n".join([*lines, statement(self.assumed)] if self.assumed else lines)
