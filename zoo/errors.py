"""The errors and warnings that the zoo raises, and the mark of a minor note."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A mistake in what the user gave. The message names the cause."""


class MissingColumnsError(InputError):
    """A model needs columns that the table neither has nor can derive."""

    def __init__(self, message: str, missing: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.missing = tuple(missing)


class ZooWarning(UserWarning):
    """Base of every warning of the zoo."""


class RangeWarning(ZooWarning):
    """Some members lie outside the range that the model was fitted on or stated for."""


class ExtrapolationWarning(ZooWarning):
    """A model is meant for these members, but no test covers them, so it extrapolates by mechanics."""


class UncheckedRangeWarning(ZooWarning):
    """Part of a model's range could not be checked, because an input is missing or no range is stated."""


class InvalidResultWarning(ZooWarning):
    """A model gave a strength that is not a positive finite number."""


class ImpossibleResultWarning(ZooWarning):
    """A model gave a strength that no concrete can have."""


class UnfamiliarWarning(ZooWarning):
    """Almost no training test resembles a member."""


class AssumptionWarning(ZooWarning):
    """A missing input was assumed."""


class UnitWarning(ZooWarning):
    """Values look as if they were in another unit, or contradict each other."""


class UnverifiedWarning(ZooWarning):
    """The formula could not be checked against any source."""


class DataWarning(ZooWarning):
    """The tests are too few, repeated, or without the series that a method needs; or reading them took a guess."""


class TrackingWarning(ZooWarning):
    """A run could not be logged to MLflow."""


class OutputWarning(ZooWarning):
    """Part of a comparison's output could not be made, or not where it was asked for."""


class Remark(str):
    """A note that the terminal shows only with --verbose, since it is minor or was said in another way.

    Any other note is a caution, and is always shown.
    """

    __slots__ = ()


def shown(notes: Iterable[str], verbose: bool = False) -> list[str]:
    """Return the notes that are to be printed."""
    return [note for note in notes if verbose or not isinstance(note, Remark)]


def suggest(name: str, known: Iterable[str]) -> str:
    """Return ``" Did you mean ...?"`` with the nearest known names, or nothing when none is near."""
    known = list(known)
    word = name[:100].lower()
    near = [each for each in known if each.lower() == word]
    near += [each for each in difflib.get_close_matches(word, known, n=3, cutoff=0.6) if each not in near]
    near += [each for each in known if len(word) > 3 and word in each and each not in near]
    return f" Did you mean {' or '.join(near[:3])}?" if near else ""
