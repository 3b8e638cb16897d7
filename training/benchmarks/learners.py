"""The papers' learners on new test series, beside the power law, CatBoost and Operon. Each part runs on its own."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import pandas as pd

import zoo
from training.benchmarks.common import SEEDS, catboost, on_logs, seconds
from training.benchmarks.searches import OURS, SECONDS, Peer
from training.benchmarks.section import Section, Target
from training.pages import table
from zoo.base.constrained import broken_trends
from zoo.evaluation.inputs import Inputs
from zoo.families import FAMILIES
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import with_derived
from zoo.reporting.wording import percent
from zoo.symbolic.program import size

_LEARNERS = ("ann_ensemble", "leung", *OURS)
_SETS = ("deep_beams_968", "deep_beams_214", "slender_beams_393")
_LIMITS = dict.fromkeys(_LEARNERS, 0.21) | {"ann_ensemble": 0.20}
_BEHIND_POWER_LAW = 0.01
_MANY_SEEDS, _WORST_SEED_LIMIT = range(10), 0.26


def _over_seeds(scores: pd.DataFrame) -> pd.DataFrame:
    """From a row for each model and seed, return each model's mean ``cov``, its ``worst``, and all its ``invalid``."""
    return scores.groupby("model").agg(cov=("cov", "mean"), worst=("cov", "max"), invalid=("invalid", "sum"))


def _compared(data: str, models: Mapping[str, Any], features: Any, seeds: Iterable[int]) -> pd.DataFrame:
    """Score the models with whole series held out, once for each seed."""
    compare = partial(zoo.compare, data, models, splits="series", features=features, n_jobs=-1, track=False)
    board = pd.concat([compare(seed=seed).leaderboard for seed in seeds])
    if board["failed"].any():
        raise RuntimeError(board.loc[board["failed"], "error"].iloc[0])
    return _over_seeds(board)


def _cell(score: pd.Series) -> str:
    """Return the mean COV, the worst seed's in brackets, and the count of any invalid predictions."""
    text = f"{score['cov']:.3f} ({score['worst']:.3f})"
    if score["invalid"]:
        text += f", {score['invalid']:.0f} invalid"
    return text


def _targets(data: str, scores: pd.DataFrame, limits: Mapping[str, float], column: str = "cov") -> list[Target]:
    """Hold each model to its limit on the mean ``cov`` or on the ``worst``, and to no invalid prediction."""
    figure, targets = {"cov": "mean COV", "worst": "worst seed's COV"}[column], []
    for name, limit in limits.items():
        targets += [
            Target(f"{name} on {data}, {figure}", scores.loc[name, column], at_most=limit),
            Target(f"{name} on {data}, invalid predictions", scores.loc[name, "invalid"], at_most=0),
        ]
    return targets


def learner_accuracy() -> Section:
    models = {name: name for name in (*_LEARNERS, "power_law")}
    models |= {
        "CatBoost": on_logs(catboost()),
        "Operon": Peer("Operon", ("+", "-", "*", "/", "sqrt", "square"), length=40),
    }
    rows = {name: {"Model": f"{name} †" if isinstance(model, str) else name} for name, model in models.items()}
    targets = []
    for data in _SETS:
        scores = _compared(data, models, "all", SEEDS)
        near_law = dict.fromkeys(_LEARNERS, scores.loc["power_law", "cov"] + _BEHIND_POWER_LAW)
        targets += _targets(data, scores, _LIMITS if data == _SETS[0] else near_law)
        for name in models:
            rows[name][data] = _cell(scores.loc[name])
    text = f"""## The papers' learners

How well do the [learning methods](methods.md) of the papers predict a new series, beside a plain power law and two other libraries?
`ann_ensemble` averages neural networks, `leung` turns such networks into an equation, and `gsa`, `gep` and `mggp` search for a formula.
Each cell is the COV with whole series held out: the mean of {len(SEEDS)} seeds, with the worst seed in brackets. Invalid predictions are added
up over the seeds. All the models get the [same inputs](comparing.md#inputs). The zoo's models also get the
[known trends](methods.md#known-trends-and-base-formulas), but no base formula.

{table(list(rows.values()))}

† **The default settings of these learners were chosen by their scores on these three data sets** (with other seeds), **so their scores
are optimistic.**

- `deep_beams_214` has only eight series, so a score on it can depend much on the seed. Do not read much into a difference between two
  models that is smaller than the gap between one model's mean and its worst seed.
- Operon is stopped after {SECONDS} s in each fit, so its scores also vary from run to run. One formula that extrapolates badly can dominate them."""
    return Section(text, targets)


def learner_seeds() -> Section:
    inputs = FAMILIES["deep"].inputs
    scores = _compared("deep_beams_214", {name: name for name in OURS}, inputs, _MANY_SEEDS)
    rows = [
        {
            "Search": f"{name} †",
            "Mean COV": score["cov"],
            "COV of the worst seed": score["worst"],
            "Invalid predictions": int(score["invalid"]),
        }
        for name, score in scores.iterrows()
    ]
    text = f"""## The worst seed of a search

A formula search is random, and you will probably run it once: how bad can an unlucky run be?
Each search is scored with {len(_MANY_SEEDS)} different seeds on `deep_beams_214`, with each series held out in turn. It gets the known trends and the
inputs `{" ".join(inputs)}`.

{table(rows)}

† **The rule by which a search picks its final formula was chosen by its score on these beams** (with other seeds), **so these scores
are optimistic.**"""
    return Section(text, _targets("deep_beams_214", scores, dict.fromkeys(OURS, _WORST_SEED_LIMIT), "worst"))


def _whole_fits() -> tuple[list[dict[str, Any]], list[Target]]:
    """Fit each learner to all of the first data set, as a comparison would set it up."""
    data, rows, targets = zoo.load_dataset(_SETS[0]), [], []
    columns = list(Inputs(data, [MemberTable(data.frame)], None).every)
    X = with_derived(data.frame, columns)[columns]
    trends = FAMILIES[data.family].trends_for(data.target, columns)
    for name in _LEARNERS:
        model = zoo.create(name, monotonic_cst=trends, random_state=0)
        spent = seconds(partial(model.fit, X, data.y, groups=data.groups), 2)
        wrong = broken_trends(model.to_predictor().formula, {key: X[key].to_numpy() for key in X}, trends)
        rows.append(
            {
                "Model": name,
                "Seconds for one fit": f"{spent:.1f}",
                "Beams with a wrong trend": percent(max(wrong.values())),
            }
        )
        if name in OURS:
            nodes = size(model.formula_.steps[-1].text)
            rows[-1]["Nodes"] = str(nodes)
            targets += [Target(f"{name}, nodes", nodes, at_most=40), Target(f"{name}, seconds", spent, at_most=5)]
    return rows, targets


def learner_fits() -> Section:
    fits, targets = _whole_fits()
    fibre = []
    for name in ("sfrc_ann_ensemble", "sfrc_leung", "sfrc_searched"):
        score = zoo.compare("sfrc_beams_42", [name], splits="series", track=False).leaderboard.iloc[0]
        fibre.append({"Model": f"{name} †", "Mean": score["mean"], "COV": score["cov"], "Unsafe": score["unsafe"]})
        targets.append(Target(f"{name} on sfrc_beams_42, share unsafe", score["unsafe"], at_most=0.2))
    text = f"""## Single fits of the papers' learners

How long does a learner take to train, and does the result keep the known trends?
Each is fitted to all the 968 deep beams on one thread, and the time is the shorter of two fits. A wrong trend is, for example, a strength
that falls as fc rises; to find one, each input of a sample of the beams is varied over its range.
*Nodes* measures the length of a formula: each number, input, operator and function counts as one, so `2*fc + 1` has five.

{table(fits)}

The next table scores the pretrained fibre models of these learners on `sfrc_beams_42`.

{table(fibre)}

† These models were not fitted on the 42 beams. But their base formula was chosen after looking at those beams, so the scores are optimistic."""
    return Section(text, targets)
