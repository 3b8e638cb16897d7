"""A comparison as one self-contained HTML page."""

import base64
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from html import escape
from typing import Any

import pandas as pd

from zoo.errors import OutputWarning
from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import MEASURES
from zoo.expressions.render import Html, Notation
from zoo.expressions.syntax import number
from zoo.formulas.card import DISCLAIMER, step_remark
from zoo.formulas.equation import Equation
from zoo.reporting.data_summary import data_summary
from zoo.reporting.figures import IN_REPORT, images
from zoo.reporting.method import Method
from zoo.reporting.paper import FittedEquation, fitted_equations, importance, training_scores
from zoo.reporting.wording import MARK, findings, fixed, learning, marked_names, percent, significant, skipped_lines
from zoo.storage.model_file import versions


@contextmanager
def warn_on_failure(what: str) -> Iterator[None]:
    """Turn a failure to make some output into a warning, so that it cannot lose a finished comparison."""
    try:
        yield
    except Exception as error:
        message = f"{what} could not be made ({type(error).__name__}: {error}). The results themselves are complete."
        warnings.warn(message, OutputWarning, stacklevel=3)


class Report:
    """The page, made when it is first asked for."""

    def __init__(self, result: Comparison) -> None:
        self.result = result

    @cached_property
    def page(self) -> str:
        """The report, or the bare leaderboard if that fails."""
        with warn_on_failure("The report"):
            return self.html
        return f'<!doctype html><meta charset="utf-8"><p>The report failed.</p><pre>{escape(repr(self.result))}</pre>'

    @cached_property
    def equations(self) -> list[FittedEquation]:
        with warn_on_failure("The fitted equations"):
            return fitted_equations(self.result)
        return []

    @cached_property
    def html(self) -> str:
        from jinja2 import Environment, PackageLoader, StrictUndefined

        environment = Environment(loader=PackageLoader("zoo.reporting"), autoescape=True, undefined=StrictUndefined)
        environment.filters |= {"fixed": fixed, "percent": percent, "significant": significant, "steps": _steps}
        result = self.result
        first, best, method = result.ranking_split, result.featured(), Method(result)
        main = _ranking_rows(result)
        cautions = {name: each.traits.notes for name, each in result.contenders.items()}
        pictures, leading = images(result, IN_REPORT), findings(result)
        said = [*leading, *result.scored.left_out, *(each.text for found in result.findings.values() for each in found)]
        questions = result.other_findings
        return environment.get_template("report.html").render(
            result=result,
            first=first,
            best=best,
            findings=leading,
            notes=[note for note in result.notes if not any(note in text for text in said)],
            questions=questions,
            grave=sum(finding.is_grave for found in questions.values() for finding in found),
            skipped=skipped_lines(result),
            measure=MEASURES[result.settings.rank_by],
            mark=MARK,
            in_view=IN_VIEW,
            verdicts={row.model: _verdict(row) for row in main.itertuples()},
            marked=marked_names(result),
            equations=self.equations,
            training=training_scores(result),
            importance=importance(result),
            rows=main.to_dict("records"),
            groups=_breakdowns(result, first, best),
            cautions={name: notes for name, notes in cautions.items() if notes},
            images={name: _data_address(png) for name, png in pictures.items()},
            unit=result.scored.glossary.unit(result.scored.target),
            disclaimer=DISCLAIMER,
            versions=versions(),
            summary=data_summary(result).to_dict("records"),
            learning=learning(result),
            method=method.text(),
            citations=method.bibtex(),
        )


def _ranking_rows(result: Comparison) -> pd.DataFrame:
    """Return the ranking, with each model's COV on random folds where both splits were run."""
    board = result.leaderboard
    rows = result.ranking.assign(random_cov=math.nan, random_invalid=0)
    if result.ranking_split == "series" and "random" in result.splits:
        random = board[board["split"] == "random"].set_index("model")
        rows["random_cov"], rows["random_invalid"] = (rows["model"].map(random[key]) for key in ("cov", "invalid"))
    return rows


def _verdict(row: Any) -> str:
    """Say whether a model is really worse than the leader."""
    if pd.notna(row.rank) and row.rank == 1:
        return "leader"
    if pd.isna(row.worse_than_leader):
        return "–"
    return "yes" if row.worse_than_leader else "cannot tell"


def _breakdowns(result: Comparison, split: str, models: list[str]) -> dict[str, list[Any]]:
    """Return a table for each way of grouping the tests: a row for each group, and in it a record for each model."""
    parts = result.breakdowns
    parts = parts[(parts["split"] == split) & parts["model"].isin(models)]
    own = result.scored.own_inputs
    parts = parts[~parts["by"].isin(set(own) - set(result.telling(own)))]
    tables = {}
    for by, table in parts.groupby("by", sort=False):
        groups = table.groupby("group", sort=False)
        tables[by] = [rows.set_index("model").loc[models].to_dict("records") for _, rows in groups]
    if "series" in tables:
        tables["series"] = tables.pop("series")  # the longest goes last
    return tables


def _data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _steps(formula: Equation, filled: bool) -> list[tuple[str, str, str]]:
    """Return each step's name, its right side as HTML, and its meaning. The coefficients may be ``filled`` in."""
    numbers = Notation({name: number(value) for name, value in formula.coefficients.items()} if filled else {})
    return [(step.name, Html()(numbers(step.text)), step_remark(step, formula.glossary)) for step in formula.steps]
