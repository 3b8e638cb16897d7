"""The papers' learners on new test series, beside the power law, CatBoost and Operon. Each part runs on its own."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from sklearn.base import clone
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import zoo
from training.benchmarks.common import SEEDS, catboost, on_logs, seconds, verdict
from training.benchmarks.searches import OURS, Peer
from training.pages import table
from zoo.base.fitting import fit_with_groups, seed_all
from zoo.base.series import series_codes, series_folds
from zoo.evaluation.inputs import Inputs
from zoo.families import FAMILIES
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import with_derived
from zoo.symbolic.program import size
from zoo.utils.metrics import is_valid

_LEARNERS = ("ann_ensemble", "leung", *OURS)
_SETS = ("deep_beams_968", "deep_beams_214", "slender_beams_393")
_LIMITS = dict.fromkeys(_LEARNERS, 0.21) | {"ann_ensemble": 0.20}
_BEHIND_POWER_LAW = 0.01
_MANY_SEEDS, _WORST_SEED_LIMIT = range(10), 0.26
_PUNCHING_FILE = Path("siburg", "Daten_Siburg.xlsx")
_PUNCHING_INPUTS = ["d", "u0", "rho_l", "fc", "fym"]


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


def _cell(score: pd.Series, limit: float | None) -> str:
    """Return the mean COV, the worst seed's in brackets, and whether the mean is within any limit."""
    text = f"{score['cov']:.3f} ({score['worst']:.3f})"
    if score["invalid"]:
        text += f", {score['invalid']:.0f} invalid"
    if limit is not None:
        text += f", {verdict(score['cov'] <= limit and not score['invalid'])}"
    return text


def learner_accuracy() -> str:
    models = {name: name for name in (*_LEARNERS, "power_law")}
    models |= {
        "CatBoost": on_logs(catboost()),
        "Operon": Peer("Operon", ("+", "-", "*", "/", "sqrt", "square"), length=40),
    }
    rows = {name: {"Model": name} for name in models}
    for data in _SETS:
        scores = _compared(data, models, "all", SEEDS)
        near_law = dict.fromkeys(_LEARNERS, scores.loc["power_law", "cov"] + _BEHIND_POWER_LAW)
        limits = _LIMITS if data == _SETS[0] else near_law
        for name in models:
            rows[name][data] = _cell(scores.loc[name], limits.get(name))
    return f"""## The papers' learners

The COV with whole series held out: the mean of {len(SEEDS)} seeds, with the worst seed in brackets. All get the [same inputs](comparing.md#inputs);
ours get the known trends and no base. **Our defaults were chosen on these three data sets**, with other seeds. Targets, for the mean: on the 968,
0.20 for the ensemble and 0.21 for the rest; elsewhere within {_BEHIND_POWER_LAW} of the power law; no invalid prediction.

{table(list(rows.values()))}

Leung's equation is a product of curves in one input each, so it cannot say that stirrups add more to a long span than to a short one.
The 214 beams are eight series, and a score on them moves by about 0.02 from seed to seed. Operon gets 2 s a fit, so its scores also move from run
to run, and one wild formula can double them."""


def learner_seeds() -> str:
    inputs = FAMILIES["deep"].inputs
    scores = _compared("deep_beams_214", {name: name for name in OURS}, inputs, _MANY_SEEDS)
    rows = [
        {
            "Search": name,
            "Mean": score["cov"],
            "Worst seed": score["worst"],
            f"Target: {_WORST_SEED_LIMIT}": verdict(score["worst"] <= _WORST_SEED_LIMIT and not score["invalid"]),
        }
        for name, score in scores.iterrows()
    ]
    return f"""## The worst seed of a search

A user runs one seed. This is the COV on `deep_beams_214` for each of {len(_MANY_SEEDS)}, with each series held out in turn, the known trends and
the inputs `{" ".join(inputs)}`. **The rule that picks a search's formula was chosen on these beams**, with other seeds.

{table(rows)}"""


def _held_out_predictions(model: Any, tests: pd.DataFrame, held: np.ndarray, seed: int) -> pd.Series:
    warnings.simplefilter("ignore")
    known, new = tests[~held], tests[held]
    fitted = fit_with_groups(seed_all(clone(model), seed), known[_PUNCHING_INPUTS], known["V_test"], known["series"])
    return pd.Series(fitted.predict(new[_PUNCHING_INPUTS]), new.index)


def _punching_scores(names: Sequence[str]) -> pd.DataFrame:
    path = Path(os.environ.get("SHEARZOO_DATA", "")) / _PUNCHING_FILE
    if not path.is_file():
        raise FileNotFoundError(f"Set SHEARZOO_DATA to a folder that holds {_PUNCHING_FILE}.")
    tests = zoo.read_table(path, {"fcm,cyl": "fc", "Fläche": "A"}, target="V_test", series="Forscher")
    # The table has no perimeter. It follows from the column's area and its side or diameter.
    side, area = tests["c1"], tests["A"]
    tests["u0"] = np.where(abs(area / side**2 - np.pi / 4) < 0.001, np.pi * side, 2 * (side + area / side))
    series = series_codes(tests["series"], len(tests))
    power_law = on_logs(make_pipeline(FunctionTransformer(np.log), LinearRegression()))
    rows = []
    for name in names:
        model = power_law if name == "power_law" else zoo.create(name)
        for seed in SEEDS:
            folds = series_folds(series, 10, seed)
            jobs = (delayed(_held_out_predictions)(model, tests, folds == fold, seed) for fold in np.unique(folds))
            predicted = pd.concat(Parallel(-1)(jobs)).loc[tests.index]
            valid = is_valid(predicted.to_numpy())
            ratios = (tests["V_test"] / predicted)[valid]
            rows.append({"model": name, "cov": ratios.std() / ratios.mean(), "invalid": np.count_nonzero(~valid)})
    return _over_seeds(pd.DataFrame(rows))


def learner_punching() -> str:
    names = ("power_law", "ann", *_LEARNERS)
    scores = _punching_scores(names)
    limits = dict.fromkeys(_LEARNERS, scores.loc["power_law", "cov"] + _BEHIND_POWER_LAW)
    rows = [{"Model": name, "COV": _cell(scores.loc[name], limits.get(name))} for name in names]
    return f"""## The learners on tests that no default was chosen on

K. F. Siburg's 336 punching tests on flat slabs (`Daten_Siburg.xlsx` in the repository `Parhamzn/EuroCode2-Enhanced-Punching-Shear-Formula`), in
10 folds of whole series. Each learner has its defaults and no trends, and predicts the force from the depth, the column's perimeter, the ratio of
steel, and the strengths of concrete and steel. The COV is the mean of {len(SEEDS)} seeds, with the worst in brackets.
Target: within {_BEHIND_POWER_LAW} of the power law, `ann` aside.

{table(rows)}"""


def _whole_fits() -> list[dict[str, Any]]:
    """Fit each learner to all of the first data set, as a comparison would set it up."""
    data, rows = zoo.load_dataset(_SETS[0]), []
    columns = list(Inputs(data, [MemberTable(data.frame)], None).every)
    X = with_derived(data.frame, columns)[columns]
    for name in _LEARNERS:
        model = zoo.create(name, monotonic_cst=FAMILIES[data.family].trends_for(data.target, columns), random_state=0)
        spent = seconds(partial(model.fit, X, data.y, groups=data.groups), 2)
        rows.append(
            {
                "Model": name,
                "Seconds a fit": f"{spent:.1f}",
                "Beams with a wrong trend": f"{max(model.trend_violations_.values()):.0%}",
            }
        )
        if name in OURS:
            nodes = size(model.formula_.steps[-1].text)
            rows[-1] |= {"Nodes": str(nodes), "Target: 40 nodes, 5 s": verdict(nodes <= 40 and spent <= 5)}
    return rows


def learner_fits() -> str:
    fibre = []
    for name in ("sfrc_ann_ensemble", "sfrc_leung", "sfrc_searched"):
        score = zoo.compare("sfrc_beams_42", [name], splits="series", track=False).leaderboard.iloc[0]
        fibre.append(
            {
                "Model": name,
                "Mean": score["mean"],
                "COV": score["cov"],
                "Unsafe": score["unsafe"],
                "Target: at most 0.2 unsafe": verdict(score["unsafe"] <= 0.2),
            }
        )
    return f"""## Single fits of the papers' learners

One fit to all 968 beams, on one thread:

{table(_whole_fits())}

The pretrained fibre models on `sfrc_beams_42`. They were not fitted to it, but their base formula was chosen with it in view.

{table(fibre)}"""
