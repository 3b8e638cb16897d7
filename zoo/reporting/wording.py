"""A comparison in words and rounded numbers, for the terminal and the report alike."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from zoo.evaluation.exposure import IN_VIEW
from zoo.evaluation.ranking import LEAST_MEAN, rivals_of_leader
from zoo.evaluation.resampling import FALSE_ALARMS, FEWEST_SERIES
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import MEASURES
from zoo.quantities.assumed import statement
from zoo.utils.shell import command_line
from zoo.utils.text import counted

# Stands after the name of a model that was developed using the scored tests.
MARK = "†"
# A learning curve still falls if its end is below this share of its middle, and below every random choice there.
_CLEAR_FALL = 0.95
# With fewer series than this, a reader is told not to take "cannot be told" for "equally good".
_FEW_SERIES = 20


def fixed(value: Any, digits: int = 3) -> str:
    """Write a statistic for reading."""
    return "–" if pd.isna(value) else f"{value:z.{digits}f}" if abs(value) < 1e4 else f"{value:.1e}"


def percent(value: Any) -> str:
    return "–" if pd.isna(value) else fixed(100 * value, 0) + " %"


def significant(value: Any) -> str:
    """Write a quantity to three significant figures, or as a whole number if it is larger."""
    if pd.isna(value):
        return "–"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{float(f'{value:.3g}'):g}"


def marked(row: Any) -> str:
    """Return the name in a leaderboard's row, with its mark."""
    return f"{row.model} {MARK}" if row.in_view else str(row.model)


def marked_names(result: Comparison) -> dict[str, str]:
    """Return each model's name with its mark, by its name."""
    return {str(row.model): marked(row) for row in result.ranking.itertuples()}


def _listed(names: Any, most: int = 4) -> str:
    names = [str(name) for name in names]
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def skipped_lines(result: Comparison, in_full: bool = True) -> list[str]:
    """Name the models that lack columns, and the ways forward."""
    if not result.skipped:
        return []
    missing = list(dict.fromkeys(name for names in result.skipped.values() for name in names))
    count = counted(len(result.skipped), "model")
    skipped = f"Skipped {count} for lack of {', '.join(missing)}: {', '.join(result.skipped)}."
    if not in_full and not any(name in result.asked for name in result.skipped):
        return [f"Skipped {count} for lack of {_listed(missing, 3)}; --verbose says how to run them."]
    if not any(map(result.data.glossary.quantity, missing)):
        return [skipped]
    usual = [each for name in missing if (each := result.data.glossary.quantity(name)) and each.assumption]
    examples = [command_line(["--assume", f"{each.name}={each.assumption}"]) for each in usual[:2]]
    way = f"To run them, fill in the missing columns with {' '.join(examples) or '--assume NAME=EXPRESSION'}"
    way += " and the like" if examples else ""
    fullest = result.data.family_record.main_data
    if fullest not in (None, result.data.name):
        way += f", or compare on {fullest}, which has every column"
    return [skipped, f"{way}."]


def findings(result: Comparison) -> list[str]:
    """Say who leads, which differences are real, and where the leader is unsafe."""
    ranked = result.ranking[result.ranking["rank"].notna() & result.ranking["mean"].notna()]
    if ranked.empty:
        return ["No model is ranked: each has failed, or was fitted on some of these tests."]
    leader, others = ranked.iloc[0], ranked.iloc[1:]
    name = leader["model"]
    lead = (
        f"{name} leads by {MEASURES[result.settings.rank_by]}. Its mean of test/predicted is {fixed(leader['mean'], 2)}"
        f" and its COV {fixed(leader['cov'])}, and it over-predicts {percent(leader['unsafe'])} of the tests by more"
        " than 20 %."
    )
    if leader["in_view"]:
        lead += f" It was {IN_VIEW}."
    if leader["remark"]:
        lead += f" It leads only because every other model has a fault too. Its own: {leader['remark']}."
    order = differences(result)
    if order and result.scored.groups is None and result.test is None:
        return [order, *([statement(result.assumed)] if result.assumed else [])]
    if len(risky := others[others["mean"] < LEAST_MEAN]):
        order += f" Ranked after the rest for a mean below {LEAST_MEAN}, the unsafe side: {_listed(risky['model'])}."
    assumed = statement(result.assumed) if result.assumed else ""
    return list(filter(None, [lead, order.strip(), _weak_groups(result, result.ranking_split, name), assumed]))


def differences(result: Comparison, short_names: Mapping[str, str] | None = None) -> str:
    """Say in one sentence which models cannot be told from the leader. It is empty if the leader has no rival."""
    rivals = rivals_of_leader(result.ranking).replace({"model": dict(short_names or {})})
    if len(rivals) < 2:
        return ""
    leader, others = rivals["model"].iloc[0], rivals.iloc[1:]
    if result.scored.groups is None and result.test is None:
        return "Random folds flatter some models more than others, so none is called best."
    kind = "inferred series" if result.scored.series_inferred else "series"
    tests = f"{result.series_count} {kind}" if result.series_count else f"{len(result.scored.frame)} tests"
    if others["worse_than_leader"].isna().any():
        return (
            f"There are too few series to tell which differences are real: that takes {FEWEST_SERIES} or more, with no "
            f"one or two of them holding most of the tests, and the data have {tests}."
        )
    level = others.loc[~others["worse_than_leader"], "model"]
    worse = len(others) - len(level)
    if level.empty:
        verdict = f"is really better than {_listed(others['model'])}"
    else:
        verdict = f"cannot be told from {_listed(level, most=len(level))}"
        if worse:
            verdict += f", but is really better than the other {worse if worse > 1 else 'one'}"
    if worse and rivals["in_view"].iloc[0]:
        verdict += f", although its score is optimistic {MARK}"
    independent = "" if result.series_count else ", taken as independent"
    rule = f"at the {percent(FALSE_ALARMS)} level, allowing for {len(rivals)} models"
    few = len(level) and result.series_count and result.series_count < _FEW_SERIES
    weak = "; so few series can show only large differences" if few else ""
    return f"On these {tests}{independent}, {leader} {verdict} ({rule}){weak}."


def learning(result: Comparison) -> list[str]:
    """Say for each learning curve whether more tests would help."""
    curves = result.learning_curve
    if curves is None:
        return []
    if curves.empty:
        return ["There is no learning curve, since no ranked model learns from these tests."]
    unit = "series" if curves["series"].notna().all() else "tests"
    names = marked_names(result)
    sentences = []
    for name, curve in curves.dropna(subset="cov").groupby("model", sort=False):
        if len(curve) < 2:
            sentences.append(f"{names[name]}: there are too few {unit} for a learning curve.")
            continue
        last, earlier = curve.iloc[-1], curve.iloc[:-1]
        half = earlier.loc[(earlier[unit] - last[unit] / 2).abs().idxmin()]
        falling = last["cov"] < min(half["cov_min"], _CLEAR_FALL * half["cov"])
        outlook = f"more {unit} would probably help" if falling else f"it is not clear that more {unit} would help"
        sentences.append(
            f"{names[name]}: COV {fixed(half['cov'])} with {half[unit]:.0f} training {unit}, and "
            f"{fixed(last['cov'])} with {last[unit]:.0f}, so {outlook}."
        )
    return sentences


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
    return f"No group of 10 or more tests, by any one input, stands out as unsafe for {model}."
