"""Rebuild models/ from the recipes: `make models`, or `make models ARGS=NAME` for some."""

import sys
import tomllib
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import zoo
from zoo.datasets.named import overlapping
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.validation import cross_validate
from zoo.experiments.train import Training, data_notes, scores_of, train
from zoo.families.beams import slender_term
from zoo.formulas.catalogue import CATALOGUE
from zoo.prediction.about import About
from zoo.reporting.cards import model_card
from zoo.reporting.wording import weakest_groups
from zoo.storage.model_file import write_model
from zoo.utils.files import write_text

HERE = Path(__file__).parent
MODELS = HERE.parent / "models"


def weak_groups(result: Comparison) -> list[str]:
    """Name the groups of held-out tests that the model over-predicts most."""
    groups = weakest_groups(result, "series", result.best(1)[0])
    return (
        [
            f"On held-out series, it over-predicts most often for {'; '.join(groups)}. Here the mean is of "
            "test/predicted, and unsafe means over-predicted by more than 20 %."
        ]
        if groups
        else []
    )


def against_published(cov: float, data: Any) -> str:
    """Set a held-out COV beside that of the best published formula that is not known to have seen the tests."""
    names = [name for name, formula in CATALOGUE.items() if formula.family == data.family]
    if not names:
        return ""
    best = cross_validate(data, names, ComparisonSettings(splits="series")).leaderboard.iloc[0]
    rival = (
        f"that of {best['model']} ({best['cov']:.3f}), the best published formula that is not known to be fitted on "
        "these tests"
    )
    if cov < best["cov"]:
        return f"On held-out series its COV is lower than {rival}."
    return (
        f"On held-out series its COV is no lower than {rival}. The training data probably have too few tests or "
        "inputs to do better."
    )


def learner_of(name: str, entry: dict[str, Any], recipe: dict[str, Any]) -> Any:
    """Return a learner, on the recipe's base formula if it takes one."""
    model, base = zoo.create(name, **entry.get("params", {})), recipe.get("base")
    if base is None or "base" not in model.get_params():
        return model
    text = base["text"].format(slender_beam=slender_term("v", "d", held=True).text)
    # Picking one of several learners by its score makes that score optimistic, as choosing the base does.
    picked_on = [recipe["data"]] if len(entry["learners"]) > 1 else []
    formula = replace(
        zoo.Formula.parse(text, name=base["name"]),
        defaults=base.get("defaults", {}),
        range={column: tuple(span) for column, span in base.get("range", {}).items()},
        chosen_on=tuple(dict.fromkeys([*base.get("chosen_on", ()), *picked_on])),
    )
    return model.set_params(base=formula)


def state_limits(model: Any, entry: dict[str, Any]) -> None:
    """Give an anchored model the range, and the floor on its interval, that its recipe states."""
    if "range" not in entry and "interval_floor" not in entry:
        return
    model.range_ = model.range_ | {column: tuple(span) for column, span in entry.get("range", {}).items()}
    model.formula_ = replace(model.formula_, range=model.range_)
    if floor := entry.get("interval_floor"):
        model.calibration_ = model.calibration_.at_least(floor["ratios"], floor["input"], floor["blend"])
    model.use_predictor(replace(model.to_predictor(), formula=model.formula_, intervals=model.calibration_))


def declare_help(model: Any, about: About, helpers: list[str]) -> About:
    """Add the data sets that a model's parts were fitted on. If they hold its own tests, none of those was unseen."""
    about = replace(about, fitted_on=(*about.fitted_on, *helpers))
    if set(helpers).isdisjoint(overlapping(str(about.data.name))):
        return about
    predictor = model.to_predictor()
    kinds = {kind: replace(totals, seen=True) for kind, totals in predictor.record.kinds.items()}
    data = {name: replace(totals, seen=True) for name, totals in predictor.record.data.items()}
    model.use_predictor(replace(predictor, record=replace(predictor.record, kinds=kinds, data=data)))
    return replace(about, scores={split: replace(score, seen=True) for split, score in about.scores.items()})


def build(name: str, entry: dict[str, Any], recipe: dict[str, Any]) -> None:
    data = zoo.load_dataset(recipe["data"])
    settings = ComparisonSettings(features=recipe.get("features"), seed=recipe["seed"], n_jobs=-1, equal_inputs=False)

    def held_out(training: Training) -> tuple[bool, float]:
        score = training.about.scores["series"].statistics
        return score["invalid"] > 0, score["cov"]

    tried = {each: train(name, learner_of(each, entry, recipe), data, settings) for each in entry["learners"]}
    learner = min(tried, key=lambda each: held_out(tried[each]))
    training = tried[learner]
    scores = dict(training.about.scores)
    notes = [*recipe["notes"], *entry.get("notes", ()), *weak_groups(training.validation)]
    if "helped_by" not in entry:  # such a model's score is no fair match for a formula's
        notes += filter(None, [against_published(held_out(training)[1], data)])
    notes += data_notes(data)
    if len(tried) > 1:
        notes.append(
            f"The search method ({learner}) was chosen from {', '.join(tried)} by its score on these tests, so that "
            "score is optimistic."
        )
    if "outside_test" in recipe:
        outside = zoo.load_dataset(recipe["outside_test"])
        result = cross_validate(data, {name: learner_of(learner, entry, recipe)}, settings, outside)
        scores |= scores_of(result, name)
    state_limits(training.model, entry)
    about = replace(training.about, notes=tuple(notes), scores=scores)
    about = declare_help(training.model, about, entry.get("helped_by", []))
    write_model(training.model, MODELS / f"{name}.json", about)
    card = model_card(str(MODELS / f"{name}.json")).replace(str(MODELS / f"{name}.json"), name, 1)
    write_text(MODELS / f"{name}.md", f"# {name}\n\nBuilt by `make models`.\n\n```text\n{card}\n```\n")
    print(f"{name}: {learner}, held-out COV {held_out(training)[1]:.3f}", flush=True)


def main(names: list[str]) -> None:
    warnings.simplefilter("ignore", zoo.ZooWarning)
    for path in sorted((HERE / "recipes").glob("*.toml")):
        recipe = tomllib.loads(path.read_text(encoding="utf-8"))
        for name, entry in recipe["models"].items():
            if not names or name in names:
                build(name, entry, recipe)


if __name__ == "__main__":
    main(sys.argv[1:])
