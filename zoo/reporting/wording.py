"""A comparison in words and rounded numbers, for the terminal and the report alike."""

from typing import Any

import pandas as pd

from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.ranking import LEAST_MEAN
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import MEASURES
from zoo.families import FAMILIES
from zoo.quantities.assumed import statement

# Stands after the name of a model that was designed with the scored tests in view.
MARK = "†"
_EXAMPLES = {"plate_support": "0.25*d", "plate_load": "0.25*d", "h": "1.1*d", "fy": "420", "fyv": "400", "d": "250"}


def fixed(value: Any, digits: int = 3) -> str:
    """Write a statistic for reading."""
    return "–" if pd.isna(value) else f"{value:.{digits}f}" if abs(value) < 1e4 else f"{value:.1e}"


def percent(value: Any) -> str:
    return "–" if pd.isna(value) else fixed(100 * value, 0) + " %"


def marked(row: Any) -> str:
    """Return the name in a leaderboard's row, with its mark."""
    return f"{row.model} {MARK}" if row.in_view else str(row.model)


def _listed(names: Any, most: int = 4) -> str:
    names = [str(name) for name in names]
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def skipped_lines(result: Comparison) -> list[str]:
    """Name the models that lack columns, and the ways forward."""
    if not result.skipped:
        return []
    missing = list(dict.fromkeys(name for names in result.skipped.values() for name in names))
    skipped = f"Skipped {len(result.skipped)} for lack of {', '.join(missing)}: {', '.join(result.skipped)}."
    if result.data.family is None:
        return [skipped]
    examples = [f"--assume {name}={text}" for name, text in _EXAMPLES.items() if name in missing][:2]
    way = f"To run them, fill in what is lacking with {' '.join(examples) or '--assume NAME=EXPRESSION'}"
    way += " and the like" if examples else ""
    fullest = FAMILIES[result.data.family].main_data
    if fullest not in (None, result.data.name):
        way += f", or compare on {fullest}, which has every column"
    return [skipped, f"{way}."]


def findings(result: Comparison) -> list[str]:
    """Say who leads, which gaps are real, and where the leader is unsafe."""
    first = next(iter(result.splits))
    board = result.leaderboard[result.leaderboard["split"] == first]
    ranked = board[board["rank"].notna() & board["mean"].notna()]
    if ranked.empty:
        return ["No model is ranked: each has failed, or has seen some of these tests."]
    leader, others = ranked.iloc[0], ranked.iloc[1:]
    name = leader["model"]
    lead = (
        f"{name} leads by {MEASURES[result.settings.rank_by]}. Its mean of test/predicted is {fixed(leader['mean'], 2)}"
        f" and its COV {fixed(leader['cov'])}, and it over-predicts {percent(leader['unsafe'])} of the tests by more"
        " than 20 %."
    )
    if leader["in_view"]:
        lead += f" Note that {IN_VIEW}."
    if leader["remark"]:
        lead += f" It leads only for want of a better: {leader['remark']}."
    assumed = [statement(result.assumed)] if result.assumed else []
    return [lead, *_gaps(name, others), _weak_groups(result, first, name), *assumed]


def _gaps(leader: str, others: pd.DataFrame) -> list[str]:
    demoted, fair = others[others["remark"] != ""], others[others["remark"] == ""]
    behind, close = fair[fair["gap_low"] > 0], fair[~(fair["gap_low"] > 0)]
    parts = []
    if len(close):
        parts.append(f"These tests cannot tell {leader} from {_listed(close['model'])}: those gaps may be luck.")
    if len(behind):
        parts.append(f"The gap to {_listed(behind['model'])} is real: it holds when the tests are resampled.")
    if len(risky := demoted[demoted["mean"] < LEAST_MEAN]):
        parts.append(
            f"Ranked after the rest for a mean below {LEAST_MEAN}, the unsafe side: {_listed(risky['model'])}."
        )
    return [" ".join(parts)] if parts else []


def weakest_groups(result: Comparison, split: str, model: str) -> list[str]:
    """Name at most three groups, of at least 10 tests each, that a model over-predicts most."""
    table = result.breakdowns
    table = table[
        (table["split"] == split) & (table["model"] == model) & (table["by"] != "series") & (table["n"] >= 10)
    ]
    worst = table[(table["mean"] < 0.93) | (table["unsafe"] > 0.2)].nlargest(3, "unsafe")
    return [
        f"{'web steel: ' if row.by == 'web steel' else ''}{row.group} "
        f"(mean {row.mean:.2f}; {percent(row.unsafe)} of {row.n} tests unsafe)"
        for row in worst.itertuples()
    ]


def _weak_groups(result: Comparison, split: str, model: str) -> str:
    if groups := weakest_groups(result, split, model):
        return f"{model} is least safe for {_listed(groups)}."
    by = "size, span, concrete or steel" if result.data.family else "any one input"
    return f"No group of 10 or more tests, by {by}, stands out as unsafe for {model}."
