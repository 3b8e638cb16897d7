"""The papers' learners on new test series, beside the power law, CatBoost and Operon."""

from functools import partial
from typing import Any

import zoo
from training.benchmarks.common import SEEDS, averaged, catboost, on_logs, seconds, verdict
from training.benchmarks.searches import OURS, Peer
from training.pages import table
from zoo.evaluation.inputs import Inputs
from zoo.families import FAMILIES
from zoo.quantities.member_table import MemberTable
from zoo.quantities.members import with_derived
from zoo.symbolic.program import size

_LEARNERS = ("ann_ensemble", "leung", *OURS)
_SETS = ("deep_beams_968", "deep_beams_214", "slender_beams_393")
_LIMITS = dict.fromkeys(_LEARNERS, 0.21) | {"ann_ensemble": 0.20}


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


def learner_accuracy() -> str:
    fits = _whole_fits()
    models = {name: name for name in (*_LEARNERS, "power_law")}
    models |= {
        "CatBoost": on_logs(catboost()),
        "Operon": Peer("Operon", ("+", "-", "*", "/", "sqrt", "square"), length=40),
    }
    rows = {name: {"Model": name} for name in models}
    for data in _SETS:
        board = averaged(data, models, ["series"], features="all").droplevel("split")
        for name, (cov, invalid) in board[["cov", "invalid"]].iterrows():
            text = f"{cov:.3f}" + (f" ({invalid:.0f} invalid)" if invalid else "")
            if name in _LEARNERS:
                limit = _LIMITS[name] if data == _SETS[0] else board.loc["power_law", "cov"] + 0.01
                text += f", {verdict(cov <= limit and not invalid)}"
            rows[name][data] = text
    outside = [
        {
            "Model": name,
            **{key.upper() if key == "cov" else key.title(): score[key] for key in ("mean", "cov", "unsafe")},
        }
        | {"Target: at most 0.2 unsafe": verdict(score["unsafe"] <= 0.2)}
        for name in ("sfrc_ann_ensemble", "sfrc_leung", "sfrc_searched")
        for score in [zoo.compare("sfrc_beams_42", [name], splits="series", track=False).leaderboard.iloc[0]]
    ]
    return f"""## The papers' learners

The COV with whole series held out, averaged over {len(SEEDS)} seeds. All get the [same inputs](methods.md#inputs); ours get the known trends and
no base. **Our defaults were chosen on these three data sets**, with other seeds. Targets: on the 968, 0.20 for the ensemble and 0.21 for the
rest; elsewhere within 0.01 of the power law; no invalid prediction.

{table(list(rows.values()))}

Leung's equation is a product of curves in one input each, so it cannot say that stirrups add more to a long span than to a short one.
The 214 beams are eight series, and a score on them moves by about 0.02 from seed to seed. Operon gets 2 s a fit, so its scores also move from run
to run, and one wild formula can double them.

One fit to all 968 beams, on one thread:

{table(fits)}

The pretrained fibre models on `sfrc_beams_42`. They were not fitted to it, but their base formula was chosen with it in view.

{table(outside)}"""
