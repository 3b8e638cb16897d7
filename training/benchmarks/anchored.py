"""The anchored model against boosted trees and the published formulas, on unseen test series."""

from typing import Any

import pandas as pd

import zoo
from training.benchmarks.common import SEEDS, averaged, catboost, held_out, on_logs, verdict
from training.pages import table
from zoo.formulas.catalogue import CATALOGUE
from zoo.utils.metrics import statistics

_DEEP_INPUTS = "b h d a_d fc rho_l fy rho_v fyv rho_h fyh plate_load plate_support"
_GROUPS = {
    "No stirrups, a_d ≥ 2": "rho_v == 0 and a_d >= 2",
    "No stirrups, a_d < 2": "rho_v == 0 and a_d < 2",
    "Stirrups": "rho_v > 0",
    "fc > 80 MPa": "fc > 80",
    "d > 800 mm": "d > 800",
    "rho_l < 1 %": "rho_l < 1",
}
_FREED = "anchored, prior=0.03"


def _models() -> dict[str, Any]:
    return {"anchored": "anchored", _FREED: zoo.create("anchored", prior=0.03), "CatBoost": on_logs(catboost())}


def _scores(rows: pd.DataFrame) -> dict[str, float]:
    """Average the statistics of some held-out predictions over the shuffles."""
    each = pd.DataFrame(
        [statistics(run["test"].to_numpy(), run["predicted"].to_numpy()) for _, run in rows.groupby("seed")]
    )
    scores = {"Mean": each["mean"].mean(), "COV": each["cov"].mean(), "Unsafe": each["unsafe"].mean()}
    if rows["lower"].notna().all():
        scores["Below the 90 % interval"] = (rows["test"] < rows["lower"]).mean()
        scores["Inside it"] = rows["test"].between(rows["lower"], rows["upper"]).mean()
    return scores


def anchored_deep() -> str:
    data, models = zoo.load_dataset("deep_beams_968"), _models()
    runs = held_out(data, models, features=_DEEP_INPUTS.split())
    by_model = {name: runs[runs["model"] == name] for name in models}
    overall: list[dict[str, Any]] = [
        {"Model": name, **_scores(rows), "Mean on the 148": _scores(rows[rows["row"] >= 820])["Mean"]}
        for name, rows in by_model.items()
    ]
    groups = []
    for label, condition in _GROUPS.items():
        chosen = data.frame.query(condition).index
        own, freed, trees = (_scores(rows[rows["row"].isin(chosen)]) for rows in by_model.values())
        met = 0.92 <= own["Mean"] <= 1.12 and own["Below the 90 % interval"] <= 0.1
        rivals = {"Mean, freed": freed["Mean"], "CatBoost's mean": trees["Mean"], "Its COV": trees["COV"]}
        groups.append({"Beams": label, "Tests": len(chosen), **own, **rivals, "Target": verdict(met)})
    return f"""## The anchored model on deep_beams_968

10 folds of whole series, averaged over {len(SEEDS)} shuffles. CatBoost has its defaults, the log target and the same 13 inputs.
Targets: COV at most 0.19, {verdict(overall[0]["COV"] <= 0.19)}; a mean of at least 0.90 on the 148 beams that the 820 leave out, {verdict(overall[0]["Mean on the 148"] >= 0.9)}.

{table(overall)}

**The form and its starting values were chosen with all these tests in view.** Tuning keeps the coefficients near their start, so the
first row flatters. `prior=0.03` lets each fold refit them almost freely: that row is the better guide to new series, although its form
has still seen the tests.

By kind of beam. Target: a mean within 0.92–1.12, and at most 10 % below the interval.

{table(groups)}"""


def anchored_slender() -> str:
    models = _models()
    runs = held_out("slender_beams_393", models)
    slender: list[dict[str, Any]] = [{"Model": name, **_scores(runs[runs["model"] == name])} for name in models]
    fibres = {"sfrc_anchored": "sfrc_anchored", "CatBoost, without d": on_logs(catboost())}
    outside = zoo.compare("sfrc_beams_205", fibres, test="sfrc_beams_42", track=False).predictions.assign(seed=0)
    sfrc: list[dict[str, Any]] = [{"Model": name, **_scores(outside[outside["model"] == name])} for name in fibres]
    return f"""## The anchored model on slender and fibre beams

`slender_beams_393`, by the same method and with the same caution. Target: COV at most 0.13, {verdict(slender[0]["COV"] <= 0.13)}.

{table(slender)}

Trained on `sfrc_beams_205`, which has no depths, and scored on `sfrc_beams_42`. No coefficient was fitted to the 42, but the form and the
assumed depth were chosen with them in view. Targets: a mean within 0.95–1.2, {verdict(0.95 <= sfrc[0]["Mean"] <= 1.2)}; at most 15 % unsafe, {verdict(sfrc[0]["Unsafe"] <= 0.15)}.

{table(sfrc)}"""


def anchored_small() -> str:
    rows = []
    for name in ("sfrc_beams_205", "sfrc_beams_42", "columns_69", "columns_36"):
        data = zoo.load_dataset(name)
        published = {each: each for each, formula in CATALOGUE.items() if formula.family == data.family}
        board = averaged(data, {"anchored": "anchored", "CatBoost": on_logs(catboost()), **published}, ["series"])
        board = board.droplevel("split")
        rivals, own = board[board.index.isin(published) & ~board["seen"]]["cov"], board.loc["anchored"]
        rows.append({"Data": name, "Mean": own["mean"], "COV": own["cov"], "90 % interval covers": own["coverage"]})
        rows[-1]["CatBoost's COV"] = board.loc["CatBoost", "cov"]
        rows[-1]["Least COV of a published formula"] = (
            f"{rivals.idxmin()}, {rivals.min():.3f}" if len(rivals) else "none applies"
        )
    return f"""## The anchored model beside the published formulas

Whole series held out, averaged over {len(SEEDS)} shuffles. The anchored forms were chosen with these tests in view. The rivals are the
formulas that are not known to be fitted on them.

{table(rows)}"""
