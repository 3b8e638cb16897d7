"""A study: everything that decides a comparison's leaderboard."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from zoo.errors import InputError
from zoo.evaluation.choices import default_label
from zoo.evaluation.settings import ComparisonSettings
from zoo.expressions.syntax import names
from zoo.formulas.record import parse_steps
from zoo.options import ScoringOptions, SourceOptions, TableOptions, declared, values_of
from zoo.registry import list_models, split_refit
from zoo.tables.options import Options
from zoo.utils.toml import NUMBER_TABLE, TEXT, ValueType

FORMAT = "shearzoo-study"
VERSION = 2
FILE_NAME = "study.toml"
# The keys of a study file, in its order, and those of each of its models.
KEYS = declared(SourceOptions, TableOptions, ScoringOptions)
MODEL_KEYS = dict.fromkeys(("name", "formula", "not_repeatable", "label", "sha256"), TEXT)
MODEL_KEYS["coefficients"] = NUMBER_TABLE
MODEL_KEYS["params"] = ValueType("a table such as { name = 1 }", dict)


@dataclass(frozen=True)
class ModelEntry:
    """One model of a study. It has a ``name``, a ``formula`` or is ``not_repeatable``.

    Attributes
    ----------
    name : whatever ``--models`` takes.
    label : what the leaderboard calls it.
    formula : the text of the user's own formula.
    coefficients : the starting values of those that are fitted in it.
    sha256 : of the file that ``name`` names, as it was when the study was last run.
    not_repeatable : describes an object that was passed from Python.
    given : that object, in the run that it was passed to.
    """

    name: str | None = None
    label: str | None = None
    params: Mapping[str, Any] = field(default_factory=dict)
    formula: str | None = None
    not_repeatable: str | None = None
    given: Any = None
    coefficients: Mapping[str, float] = field(default_factory=dict)
    sha256: str | None = None

    @property
    def file(self) -> Path | None:
        """The model file or the formula file that it names."""
        return Path(split_refit(self.name)[0]) if self.name and names_a_file(self.name) else None

    def answers_to(self, name: str) -> bool:
        """Whether a name is what the study or its leaderboard calls it."""
        return name == (self.label or self.name) or bool(
            not self.label and self.file and name == default_label(self.name)
        )


def formula_entries(texts: Sequence[str], coefficients: Mapping[str, Any]) -> list[ModelEntry]:
    """Return an entry for each ``LABEL: STEPS`` or ``STEPS``, with those of the coefficients that it names."""
    entries = []
    for text in texts:
        label, _, steps = (part.strip() for part in text.rpartition(":"))
        used = [name for step in parse_steps(steps) for name in names(step.text)]
        own = {name: _start(name, value) for name, value in coefficients.items() if name in used}
        entries.append(ModelEntry(label=label or None, formula=steps, coefficients=own))
    for name in coefficients:
        if not any(name in entry.coefficients for entry in entries):
            raise InputError(f"The coefficient {name} is in no --formula. Those of a formula file stand in that file.")
    return entries


def _start(name: str, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"The coefficient {name} needs a number to start from, such as 0.5, not {value!r}.") from None


def names_a_file(name: str, folder: Path = Path()) -> bool:
    """Whether a model's name starts with a path. What follows it, such as a refit, is left to the registry."""
    return name.partition(":")[0] not in list_models() and (
        bool(re.search(r"(?i)\.json|\.toml", name)) or (folder / name).is_file()
    )


def _differs(one: Any, other: Any) -> bool:
    return type(one) is not type(other) or one != other  # the types first, since a DataFrame has no one answer


@dataclass(frozen=True)
class StudyFile:
    """The file that a study was read from, and whether flags have changed the study since."""

    path: Path
    text: str
    overridden: bool = False


@dataclass(frozen=True, kw_only=True)
class Study(ScoringOptions, TableOptions, SourceOptions):
    """A comparison's options and models. Paths are as the working directory sees them."""

    models: tuple[ModelEntry, ...] = (ModelEntry("default"),)
    origin: StudyFile | None = None

    def overridden(self, **flags: Any) -> "Study":
        """Return the study with each flag that is not None. A mapping is added to the study's own."""
        given = {key: value for key, value in flags.items() if value is not None}
        given |= {
            key: {**vars(self)[key], **value} for key, value in given.items() if isinstance(vars(self)[key], Mapping)
        }
        # Each of these rules out what the study may say of the other.
        displaced = {"test": "splits", "splits": "test", "target": "family", "family": "target"}
        cleared: dict[str, Any] = {other: None for key, other in displaced.items() if key in given}
        if "test" in given or "splits" in given:
            cleared["test_sha256"] = None
        changed = replace(self, **cleared | given)
        if self.origin and any(_differs(vars(self)[key], value) for key, value in given.items()):
            changed = replace(changed, origin=replace(self.origin, overridden=True))
        return changed

    def with_models(
        self,
        models: Sequence[ModelEntry] | None,
        formulas: Sequence[str] | None,
        coefficients: Mapping[str, Any] | None,
    ) -> "Study":
        """Return the study with other ``models``, which may be its own by their labels, and further ``formulas``."""
        chosen = self.models if models is None else [self.entry_for(each) for each in models]
        return self.overridden(models=(*chosen, *formula_entries(formulas or (), coefficients or {})))

    def entry_for(self, asked: ModelEntry) -> ModelEntry:
        """Return the study's own entry that a bare name stands for, or else the one asked for."""
        if asked.name is None or asked.label is not None:
            return asked
        return next((each for each in self.models if each.answers_to(asked.name)), asked)

    def options(self) -> Options:
        """Return how its files are read."""
        return Options(**values_of(self, TableOptions), features=self.features or ())

    def settings(self, **how: Any) -> ComparisonSettings:
        """Return its settings, with those that say only ``how`` it is run, such as ``n_jobs``."""
        return ComparisonSettings(**values_of(self, ScoringOptions), **how)
