"""What each contender has had of the scored tests beforehand."""

from dataclasses import dataclass

import numpy as np

from zoo.datasets.dataset import Dataset
from zoo.datasets.overlaps import Recogniser, shared_rows
from zoo.evaluation.contenders import Contender

IN_VIEW = "developed (or probably developed) using some of these tests, so its score is optimistic"


@dataclass(frozen=True)
class Exposure:
    """The scored rows that a model was fitted on, and whether it was developed using any of them."""

    seen: np.ndarray
    in_view: bool


def exposures(
    contenders: list[Contender], data: Dataset, test: Dataset | None, notes: list[str]
) -> dict[str, Exposure]:
    """Judge every contender. One that is trained on ``data`` has also seen what that shares with ``test``."""
    recogniser = Recogniser(test or data)
    shared = shared_rows(test, data) if test else np.zeros(len(data.frame), bool)
    if test and shared.any():
        notes.append(f"{data.name} and {test.name} share specimens, so every trained model counts as seen.")
    elif test and test.groups is not None and data.groups is not None and test.groups.isin(data.groups).any():
        effect = "If they are the same series, the scores are optimistic."
        notes.append(f"Some series of {test.name} are named in {data.name} too. {effect}")
    found = {}
    for each in contenders:
        provenance = each.traits.provenance
        seen = recogniser.seen(provenance) | (shared & each.traits.learns)
        found[each.name] = Exposure(seen, bool(recogniser.related(provenance.chosen_on).any()))
        if provenance.unknown:
            notes.append(f"{each.name} has no record of the tests that it was fitted on, so it counts as seen.")
    return found
