"""Rebuild models/ from the recipes: `make models`, or `make models ARGS=NAME` for some."""

import sys
import tomllib
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import zoo
from zoo.evaluation.result import Comparison
from zoo.evaluation.settings import ComparisonSettings
from zoo.evaluation.validation import cross_validate
from zoo.experiments.train import Training, data_notes, scores_of, train
from zoo.formulas.catalogue import CATALOGUE
from zoo.reporting.cards import model_card
from zoo.reporting.wording import weakest_groups
from zoo.storage.model_file import write_model
from zoo.utils.files import write_text

HERE = Path(__file__).parent
MODELS = HERE.parent / "models"


def weak_groups(result: Comparison) -> list[str]:
    """Name the groups of held-out tests that the model over-predicts most."""
    groups = weakest_groups(result, "series", result.best(1)[0])
    return [f"Held out, it over-predicts most often for {'; '.join(groups)}."] if groups else []


def against_published(cov: float, data: Any) -> str:
    """Set a held-out COV beside that of the best published formula that is not known to have seen the tests."""
    names = [name for name, formula in CATALOGUE.items() if formula.family == data.family]
    if not names:
        return ""
    best = cross_validate(data, names, ComparisonSettings(splits="series")).leaderboard.iloc[0]
    rival = f"the best published formula not known to be fitted on these tests, {best['model']} (COV {best['cov']:.3f})"
    if cov < best["cov"]:
        return f"Held out, it scatters less than {rival}."
    return f"Held out, it does not beat {rival}: the tests or their inputs are too few for that."


def learner_of(name: str, entry: dict[str, Any], recipe: dict[str, Any]) -> Any:
    """Return a learner, on the recipe's base formula if it takes one."""
    model, base = zoo.create(name, **entry.get("params", {})), recipe.get("base")
    if base is None or "base" not in model.get_params():
        return model
    formula = replace(
        zoo.Formula.parse(base["text"], name=base["name"]),
        defaults=base.get("defaults", {}),
        range={column: tuple(span) for column, span in base.get("range", {}).items()},
        chosen_on=tuple(base.get("chosen_on", ())),
    )
    return model.set_params(base=formula)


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
    notes += filter(None, [against_published(held_out(training)[1], data), *data_notes(data)])
    if len(tried) > 1:
        notes.append(f"{learner} was the best of {', '.join(tried)} on these folds, which flatters its score.")
    if "outside_test" in recipe:
        outside = zoo.load_dataset(recipe["outside_test"])
        result = cross_validate(data, {name: learner_of(learner, entry, recipe)}, settings, outside)
        scores |= scores_of(result, name)
    write_model(training.model, MODELS / f"{name}.json", replace(training.about, notes=tuple(notes), scores=scores))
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
