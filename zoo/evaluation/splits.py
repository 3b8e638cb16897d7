"""Deal the tests into folds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from zoo.base.series import random_folds, series_folds
from zoo.errors import InputError
from zoo.evaluation.folds import Rows
from zoo.evaluation.settings import ComparisonSettings

NO_SERIES = "The data have no series column"
SPLITS = ("series", "random")
SERIES_FOLDS = 10
_RANDOM_FOLDS = 5


@dataclass(frozen=True)
class Split:
    """Each scored row's fold in each repeat, and the split in words."""

    folds: list[np.ndarray]
    description: str

    @property
    def count(self) -> int:
        return int(self.folds[0].max()) + 1


def _split_names(asked: Sequence[str] | str | None) -> Sequence[str]:
    if asked is None:
        return SPLITS
    names = asked.split(",") if isinstance(asked, str) else asked
    if not names or set(names) - set(SPLITS):
        raise InputError(f"The splits are series and random, not {', '.join(names)!r}.")
    return names


def plan_splits(rows: Rows, settings: ComparisonSettings, notes: list[str]) -> dict[str, Split]:
    """Return the splits that were asked for and that the data allow, the ranking one first."""
    names = _split_names(settings.splits)
    if len(rows.y) < 2:
        raise InputError("Cross-validation needs at least 2 tests.")
    plan = {}
    seeds = [settings.seed_of(repeat) for repeat in range(settings.repeats)]
    again = f", {settings.repeats} times over" if settings.repeats > 1 else ""
    if "series" in names and (rows.groups is None or rows.groups.max() == 0):
        lack = NO_SERIES if rows.groups is None else "The data are all one series"
        if "random" not in names:
            raise InputError(f"{lack}, so only the random split is possible.")
        notes.append(f"{lack}, so only the random split is possible. The scores of learners are then optimistic.")
    elif "series" in names and rows.groups is not None:
        count = rows.groups.max() + 1
        kind = "inferred (model-labelled) series" if rows.inferred else "series"
        how = f"{count} {kind} in {SERIES_FOLDS} folds, each left out in turn"
        if count <= SERIES_FOLDS:
            how = f"each of {count} {kind} left out in turn"
            if again:
                notes.append("With so few series, every repeat has the same folds. Only the learners' seeds differ.")
        plan["series"] = Split([series_folds(rows.groups, SERIES_FOLDS, seed) for seed in seeds], how + again)
    if "random" in names:
        folds = [random_folds(len(rows.y), _RANDOM_FOLDS, seed) for seed in seeds]
        plan["random"] = Split(folds, f"{folds[0].max() + 1} random folds{again}")
    return plan
