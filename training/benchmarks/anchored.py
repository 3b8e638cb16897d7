"""The anchored model against boosted trees and the published formulas, on unseen test series."""

from typing import Any

import pandas as pd

import zoo
from training.benchmarks.common import SEEDS, averaged, catboost, held_out, on_logs
from training.benchmarks.section import DEVELOPED, Section, Target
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
_SMALL_SETS = ("sfrc_beams_205", "sfrc_beams_42", "columns_69", "columns_36")
_DEFAULT, _WEAK_PRIOR = "anchored †", "anchored, `prior=0.03` †"


def _models() -> dict[str, Any]:
    weak_prior = zoo.create("anchored", prior=0.03)
    return {"anchored": "anchored", "anchored, prior=0.03": weak_prior, "CatBoost": on_logs(catboost())}


def _by_model(runs: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Divide the predictions of `_models` by model, under the labels that the page gives them."""
    labels = (_DEFAULT, _WEAK_PRIOR, "CatBoost")
    return {label: runs[runs["model"] == name] for label, name in zip(labels, _models(), strict=True)}


def _scores(rows: pd.DataFrame) -> dict[str, float]:
    """Average the statistics of some held-out predictions over the shuffles."""
    each = pd.DataFrame(
        [statistics(run["test"].to_numpy(), run["predicted"].to_numpy()) for _, run in rows.groupby("seed")]
    )
    scores = {"Mean": each["mean"].mean(), "COV": each["cov"].mean(), "Unsafe": each["unsafe"].mean()}
    if rows["lower"].notna().all():
        scores["Below the 90 % interval"] = (rows["test"] < rows["lower"]).mean()
        scores["Inside the interval"] = rows["test"].between(rows["lower"], rows["upper"]).mean()
    return scores


def anchored_deep() -> Section:
    data = zoo.load_dataset("deep_beams_968")
    by_model = _by_model(held_out(data, _models(), features=_DEEP_INPUTS.split()))
    overall: list[dict[str, Any]] = [
        {"Model": name, **_scores(rows), "Mean on deep_beams_148": _scores(rows[rows["row"] >= 820])["Mean"]}
        for name, rows in by_model.items()
    ]
    targets = [
        Target("COV", overall[0]["COV"], at_most=0.19),
        Target("mean on deep_beams_148", overall[0]["Mean on deep_beams_148"], at_least=0.9),
    ]
    groups = []
    for label, condition in _GROUPS.items():
        chosen = data.frame.query(condition).index
        own, weak_prior, trees = (_scores(rows[rows["row"].isin(chosen)]) for rows in by_model.values())
        rivals = {
            "Mean with `prior=0.03`": weak_prior["Mean"],
            "CatBoost's mean": trees["Mean"],
            "CatBoost's COV": trees["COV"],
        }
        groups.append({"Beams": label, "Tests": len(chosen), **own, **rivals})
        targets += [
            Target(f"{label}, mean", own["Mean"], at_least=0.92, at_most=1.12),
            Target(f"{label}, share below the interval", own["Below the 90 % interval"], at_most=0.1),
        ]
    text = f"""## The anchored model on deep_beams_968

How well does the recommended model, [`anchored`](anchored.md), predict deep beams from a series that it was not trained on?
The series are split into 10 folds, and the scores are averaged over {len(SEEDS)} different splits. CatBoost has its default settings, gets the
same {len(_DEEP_INPUTS.split())} inputs, and is fitted to the logarithm of the strength. It gives no interval. The last column is for the 148 beams
that the often-used `deep_beams_820` [leaves out](data.md#downloaded), many of which are weak.

{table(overall)}

† **The formula inside `anchored` and its starting coefficients were developed using all of these tests, so its scores are optimistic.**
By default, training keeps the coefficients near their starting values. With a weak prior (`prior=0.03`), each fold refits the
coefficients almost freely. The second row is therefore the better guide to a new series, although the form of the formula still
comes from these tests.

The next table divides the same predictions by kind of beam. Columns that name no model are for `anchored` with its defaults. Its
scores, and those with `prior=0.03`, are optimistic for the same reason.

{table(groups)}"""
    return Section(text, targets)


def anchored_slender() -> Section:
    by_model = _by_model(held_out("slender_beams_393", _models()))
    slender: list[dict[str, Any]] = [{"Model": name, **_scores(rows)} for name, rows in by_model.items()]
    fibres = {"sfrc_anchored": "sfrc_anchored", "CatBoost, without d": on_logs(catboost())}
    outside = zoo.compare("sfrc_beams_205", fibres, test="sfrc_beams_42", track=False).predictions.assign(seed=0)
    sfrc: list[dict[str, Any]] = [{"Model": name, **_scores(outside[outside["model"] == name])} for name in fibres]
    sfrc[0]["Model"] += " †"
    targets = [
        Target("slender_beams_393, COV", slender[0]["COV"], at_most=0.13),
        Target("sfrc_beams_42, mean", sfrc[0]["Mean"], at_least=0.95, at_most=1.2),
        Target("sfrc_beams_42, share unsafe", sfrc[0]["Unsafe"], at_most=0.15),
    ]
    text = f"""## The anchored model on slender and fibre beams

How well does `anchored` predict slender beams without stirrups, and beams with steel fibres?
The first table is for `slender_beams_393`, in 10 folds of whole series, averaged over {len(SEEDS)} different splits.

{table(slender)}

† **The formula and its starting coefficients were developed using these tests, so both scores are optimistic.** As for the deep beams,
the row with a weak prior (`prior=0.03`) is the better guide to a new series.

The fibre models are trained on `sfrc_beams_205` and scored on another data set, `sfrc_beams_42`. The training data give no depths, so
CatBoost cannot use the depth d, and `sfrc_anchored` [takes its size effect from plain beams](anchored.md#the-anchors).

{table(sfrc)}

† No coefficient was fitted to `sfrc_beams_42`. But the form of the formula, and the depth that is assumed for the training tests, were
chosen after looking at these 42 beams, so the score is optimistic."""
    return Section(text, targets)


def anchored_small() -> Section:
    rows = []
    for name in _SMALL_SETS:
        data = zoo.load_dataset(name)
        published = {each: each for each, formula in CATALOGUE.items() if formula.family == data.family}
        board = averaged(data, {"anchored": "anchored", "CatBoost": on_logs(catboost()), **published}, ["series"])
        board = board.droplevel("split")
        rivals, own = board[board.index.isin(published) & ~board["seen"]]["cov"], board.loc["anchored"]
        best = "none applies"
        if len(rivals):
            mark = " †" if board.loc[rivals.idxmin(), "in_view"] else ""
            best = f"{rivals.min():.3f} ({rivals.idxmin()}{mark})"
        rows.append(
            {
                "Data": name,
                "Mean †": own["mean"],
                "COV †": own["cov"],
                "Inside the 90 % interval †": own["coverage"],
                "CatBoost's COV": board.loc["CatBoost", "cov"],
                "Lowest COV of a published formula": best,
            }
        )
    return Section(f"""## The anchored model beside the published formulas

On the small data sets of fibre beams and columns, does `anchored` scatter less than the best published formula?
The first three scores are those of `anchored`, with whole series held out, averaged over {len(SEEDS)} different splits. Published formulas
that are known to have been fitted on these tests are left out.

{table(rows)}

{DEVELOPED}""")
