"""A formula's fields and its evaluation: all that the exporters read."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import free_symbol, is_symbol, names, number
from zoo.families import family_named
from zoo.formulas.estimates import Estimates
from zoo.quantities.derivations import assumptions, conversion
from zoo.quantities.fingerprints import Fingerprints, Provenance
from zoo.quantities.glossary import Glossary
from zoo.quantities.ranges import Range
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.table import TARGETS, check_target

# Rows evaluated at a time: the intermediate arrays then stay in the processor's cache.
_CHUNK = 65_536

STATUSES = {
    "verified": "it reproduces, specimen by specimen, numbers from its source or from an independent implementation",
    "transcribed": "copied from a source, often a secondary one, with no results for specimens to check it against",
    "reconstructed": "the source has errors or gaps, which shearzoo corrected or filled in",
    "unverified": "none of the sources that we could consult states it",
    "fitted": "fitted to tests by one of the zoo's methods",
    "user": "given by the user, and not checked",
}
KINDS = {
    "mean": "aims at the mean test strength, with no safety margin",
    "nominal": "a code's nominal strength, with safety factors of 1",
    "design": "its source intends it for design, but only its track record shows whether it is on the safe side",
}


@dataclass(frozen=True, repr=False)
class Equation:
    """The data of a `Formula`.

    Parameters
    ----------
    name : str
    steps : the calculation. The last step is the result: ``v``, ``V``, ``v_norm``, or any other name if the
        formula was trained on some other target.
    source : where it comes from, with the equation number.
    status : a key of ``STATUSES``.
    family : the name of a family, such as "deep", or None.
    kind : a key of ``KINDS``.
    coefficients : the named numbers, which ``refit="coefficients"`` may change.
    range : limits on inputs, other quantities or steps. Empty if the source gives none.
    notes : cautions, shown wherever the formula is.
    fitted_on : the zoo's data sets whose tests the formula was fitted or chosen on, wholly or in part.
    target : what it predicts unless told otherwise; None for the last step as it is.
    positive : whether a result that is not a positive finite number is replaced by NaN.
    physical : whether inputs with the zoo's names are its quantities, to be checked as such. False for a formula
        trained on rescaled columns.
    columns : the column behind each variable whose column name cannot stand in an expression.
    defaults : the value that an input takes, with a warning, where a table has no such column.
    year : of its publication or edition, if that is known.
    cites : keys of `zoo.formulas.references.REFERENCES`.
    chosen_on : the data sets that were, or probably were, used to develop its form (marked †).
    fingerprints : hashes of the tests that the zoo fitted it on, one set for each fit.
    experience : a summary of the tests that it was fitted on, to count those that resemble a member.
    own_kind : whether it is for a custom table. No name then has the zoo's meaning, not even d or V.
    units : the labels of the user's own columns, by name.
    levels : for each input that is a class, the code that the steps know each of its labels by.
    bounds : the limits within which a refit keeps each coefficient.
    estimates : the standard errors and intervals of the coefficients that were fitted.
    adapts : whether its names mean whatever they mean in the table that it meets, as a formula file's do.
    unnamed : whether its last step then takes the name of that table's target.
    """

    name: str
    steps: tuple[Step, ...]
    source: str
    status: str
    family: str | None = None
    kind: str = "mean"
    coefficients: Mapping[str, float] = field(default_factory=dict)
    range: Range = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    fitted_on: tuple[str, ...] = ()
    target: str | None = "v"
    positive: bool = True
    physical: bool = True
    columns: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, float] = field(default_factory=dict)
    year: int | None = None
    cites: tuple[str, ...] = ()
    chosen_on: tuple[str, ...] = ()
    fingerprints: tuple[Fingerprints, ...] = field(default=(), compare=False)
    experience: InputHistogram | None = field(default=None, compare=False)
    own_kind: bool = False
    units: Mapping[str, str] = field(default_factory=dict)
    levels: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    bounds: Range = field(default_factory=dict)
    estimates: Estimates | None = field(default=None, compare=False)
    adapts: bool = False
    unnamed: bool = False

    def __post_init__(self) -> None:
        if not self.steps or not self.source:
            raise InputError("A formula needs at least one step, and a source.")
        if self.status not in STATUSES or self.kind not in KINDS:
            raise InputError(f"A formula's status is one of {', '.join(STATUSES)}, and its kind of {', '.join(KINDS)}.")
        if self.family is not None:
            family_named(self.family)
        if self.target is not None:
            self._check_convertible(check_target(self.target))
        for name, value in self.coefficients.items():
            if not is_symbol(name) or not math.isfinite(value):
                raise InputError(f"A coefficient needs a plain name and a finite value, not {name!r} = {value}.")
        seen = set(self.coefficients)
        for step in self.steps:
            seen.update(names(step.text))
            if step.name in seen:
                raise InputError(f"{step.name} is defined twice, or used before it is defined.")
            seen.add(step.name)

    @property
    def output(self) -> str:
        """The name of the last step."""
        return self.steps[-1].name

    @property
    def glossary(self) -> Glossary:
        """What its names mean."""
        return Glossary(self.output if self.own_kind else None, self.units, levels=self.levels)

    @property
    def symbols(self) -> dict[str, str]:
        """Each input variable with the column that it reads."""
        defined = {*self.coefficients, *(step.name for step in self.steps)}
        used = (name for step in self.steps for name in names(step.text) if name not in defined)
        return {name: self.columns.get(name, name) for name in used}

    @property
    def inputs(self) -> tuple[str, ...]:
        """The columns that it reads."""
        return tuple(self.symbols.values())

    @property
    def required(self) -> tuple[str, ...]:
        """The columns that it reads and has no default for."""
        return tuple(name for name in self.inputs if name not in self.defaults)

    @property
    def assumptions(self) -> dict[str, str]:
        """The inputs that a caller may leave out, each with the expression that then stands for it."""
        usual = assumptions([name for name in self.inputs if self.glossary.quantity(name)])
        return usual | {name: number(value) for name, value in self.defaults.items()}

    @property
    def provenance(self) -> Provenance:
        """The tests that went into it."""
        unknown = self.status == "fitted" and not self.fingerprints
        return Provenance(self.fingerprints, self.fitted_on, self.chosen_on, unknown=unknown)

    def prints_after(self, tests: Fingerprints) -> tuple[Fingerprints, ...]:
        """Return the fingerprints of a formula that is made from this one and more tests."""
        # Fingerprints with no view rule no row out, which carries an unknown past forward.
        return (Fingerprints({}), tests) if self.provenance.unknown else (*self.fingerprints, tests)

    def converted(self, target: str | None = None) -> Self:
        """Return the formula ending in ``target``, by default the one that it predicts."""
        target = self.target if target is None else check_target(target)
        if target is None:
            return self
        self._check_convertible(target)
        if target == self.output:
            return replace(self, target=target)
        if self.output not in TARGETS:
            raise InputError(f"{self.name} was trained on an unnamed target, so it cannot be converted to {target}.")
        if target in (step.name for step in self.steps):
            target_at = [step.name for step in self.steps].index(target)
            if self.steps[target_at + 1 :] == (Step(self.output, conversion(target, self.output).text),):
                return replace(self, steps=self.steps[: target_at + 1], target=target)
            return self._with_step_renamed(target).converted(target)
        last = Step(target, conversion(self.output, target).text)
        # A typical depth may stand in for the size effect, but never for the area that turns a stress into a force.
        defaults = {name: value for name, value in self.defaults.items() if name not in names(last.text)}
        return replace(self, steps=(*self.steps, last), target=target, defaults=defaults)

    def _check_convertible(self, target: str) -> None:
        if self.own_kind:
            raise InputError(
                f"{self.name} is for a custom table, and gives that table's {self.glossary.label(self.output)}. "
                f"Converting it to the zoo's {target} needs a family of members."
            )

    def _with_step_renamed(self, name: str) -> Self:
        """Free a name that an intermediate step holds."""
        new = free_symbol(f"{name}_0", [*self.symbols, *self.coefficients, *(step.name for step in self.steps)])
        rename = Notation({name: new})
        steps = [
            replace(step, name=new if step.name == name else step.name, text=rename(step.text)) for step in self.steps
        ]
        limits = {new if key == name else key: span for key, span in self.range.items()}
        return replace(self, steps=tuple(steps), range=limits)

    def evaluate(self, values: Mapping[str, np.ndarray], rows: int, steps: Iterable[str] = ()) -> dict[str, np.ndarray]:
        """Return the last step, and any other ``steps``, for columns of length ``rows``. Nothing is checked."""
        results = {name: np.empty(rows) for name in (self.output, *steps)}
        symbols = self.symbols
        for start in range(0, rows, _CHUNK):
            part = slice(start, start + _CHUNK)
            known = worked(self, {symbol: values[column][part] for symbol, column in symbols.items()})
            for name, result in results.items():
                result[part] = known[name]
        return results

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Give an older release's pickle the fields that it lacks. One with a plain default finds it on the class."""
        made = {each.name: each.default_factory() for each in fields(self) if each.default_factory is not MISSING}
        vars(self).update(made | state)

    def __str__(self) -> str:
        return "\n".join([*map(str, self.steps), *(f"{name} = {value!r}" for name, value in self.coefficients.items())])

    def __repr__(self) -> str:
        return f"<Formula {self.name}: {self.output} from {', '.join(self.inputs)}>"


def worked(formula: Equation, variables: Mapping[str, Any]) -> dict[str, Any]:
    """Return the variables, joined by the coefficients and the value of every step."""
    known = {**formula.coefficients, **variables}
    for step in formula.steps:
        known[step.name] = evaluate(step.text, known)
    return known
