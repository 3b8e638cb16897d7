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
from zoo.formulas.card import DISCLAIMER
from zoo.reporting.data_summary import data_summary
from zoo.reporting.figures import IN_REPORT, images
from zoo.reporting.method import Method
from zoo.reporting.wording import MARK, findings, fixed, learning, marked, percent, significant, skipped_lines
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
    def html(self) -> str:
        from jinja2 import Environment, PackageLoader, StrictUndefined

        environment = Environment(loader=PackageLoader("zoo.reporting"), autoescape=True, undefined=StrictUndefined)
        environment.filters |= {"fixed": fixed, "percent": percent, "significant": significant}
        result = self.result
        first, best, method = result.ranking_split, result.best(), Method(result)
        main = _ranking_rows(result)
        cautions = {name: each.traits.notes for name, each in result.contenders.items()}
        return environment.get_template("report.html").render(
            result=result,
            first=first,
            best=best,
            findings=findings(result),
            questions={name: found for name, found in result.findings.items() if found},
            grave=sum(finding.is_grave for found in result.findings.values() for finding in found),
            skipped=skipped_lines(result),
            measure=MEASURES[result.settings.rank_by],
            mark=MARK,
            in_view=IN_VIEW,
            verdicts={row.model: _verdict(row) for row in main.itertuples()},
            marked={row.model: marked(row) for row in main.itertuples()},
            contributions={name: shares for name in best if (shares := result.contributions.get(name))},
            rows=main.to_dict("records"),
            groups=_breakdowns(result, first, best),
            cautions={name: notes for name, notes in cautions.items() if notes},
            images={name: _data_address(png) for name, png in images(result, IN_REPORT).items()},
            target=result.scored.title(result.scored.target),
            titles={name: result.scored.title(name) for name in result.scored.frame},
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
    rows = result.ranking.assign(random_cov=math.nan)
    if result.ranking_split == "series" and "random" in result.splits:
        random = board[board["split"] == "random"].set_index("model")
        rows["random_cov"] = rows["model"].map(random["cov"])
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
    tables = {}
    for by, table in parts.groupby("by", sort=False):
        groups = table.groupby("group", sort=False)
        tables[by] = [rows.set_index("model").loc[models].to_dict("records") for _, rows in groups]
    if "series" in tables:
        tables["series"] = tables.pop("series")  # the longest goes last
    return tables


def _data_address(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()
