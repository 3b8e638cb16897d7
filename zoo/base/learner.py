"""What every learner shares: columns by name, input checks, the training range and its record as a formula."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import wraps
from inspect import signature
from numbers import Integral, Real
from typing import Any, ClassVar, cast

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from zoo.base.series import series_codes
from zoo.errors import InputError, UnitWarning
from zoo.expressions.steps import Step
from zoo.expressions.syntax import free_symbol, is_symbol
from zoo.formulas.explain import Calculation
from zoo.formulas.record import Formula
from zoo.formulas.regressor import FormulaRegressor
from zoo.formulas.traits import Traits
from zoo.quantities.checks import impossible
from zoo.quantities.fingerprints import Fingerprints
from zoo.quantities.members import Members, Method, as_frame, heeds_strict
from zoo.quantities.provenance import Provenance
from zoo.quantities.ranges import Range, RangeMixin, warn_outside
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.results import flag_results
from zoo.quantities.table import QUANTITIES, TARGETS
from zoo.quantities.targets import target_name
from zoo.utils.hashing import hash_arrays


def checked_fit(fit: Method) -> Method:
    """Check that an estimator's numeric settings are numbers of the declared kind, and then run its ``fit``."""

    @wraps(fit)
    def run(self: Any, *args: Any, **kwargs: Any) -> Any:
        for name, setting in signature(type(self).__init__).parameters.items():
            for declared, kind, words in ((int, Integral, "a whole number"), (float, Real, "a number")):
                allowed = {declared: kind, declared | None: kind | None}.get(setting.annotation)
                if allowed and not isinstance(value := getattr(self, name), allowed):
                    raise InputError(f"{name} must be {words}, not {value!r}.")
        return fit(self, *args, **kwargs)

    return heeds_strict(cast(Method, run))


class Learner(RangeMixin, RegressorMixin, BaseEstimator):
    """Base of the learners.

    A subclass calls `_training_data` in ``fit``, implements `_predict` on the checked matrix, and lists in
    ``stored`` the fitted attributes that a model file must hold.

    Attributes
    ----------
    inputs_ : list of str
        The columns it was fitted on; ``x0``, ``x1`` ... for a bare array.
    target_ : str
        "v", "V" or "v_norm" if the training target had that name, else "y".
    range_ : dict
        The least and greatest training value of each input.
    defaults_ : dict
        The inputs that take a stated value, with a warning, where a table lacks them.
    experience_ : InputHistogram or None
        A coarse summary of the training inputs, which tells how many tests resemble a member.
    fingerprints_ : tuple
        Hashes by which a comparison recognises the training tests.
    physical_ : bool
        False if some training values were impossible for the quantities that their columns name, as after a scaler.
    """

    NAME: ClassVar[str]
    strict: bool
    stored: ClassVar[tuple[str, ...]] = ()
    fingerprints_: tuple[Fingerprints, ...]
    _inherited = Provenance()
    # With metadata routing on, a search or cross-validation hands `groups` to `fit` unasked.
    __metadata_request__fit: ClassVar = {"groups": True}

    def predict(self, X: Any) -> np.ndarray:
        """Return one prediction for each row, in the unit of the training target."""
        members = self._members(X)
        members.warn()
        warn_outside(type(self).__name__, members.columns, self.range_)
        result = self._predict(members.matrix(self.inputs_))
        if self.target_ in TARGETS:
            flag_results(type(self).__name__, members, result, self.target_, blank=False)
        return result

    def _predict(self, matrix: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def __zoo_traits__(self) -> Traits:
        prints = getattr(self, "fingerprints_", ())
        provenance = Provenance(prints, chosen_on=self._chosen_on(), unknown=hasattr(self, "inputs_") and not prints)
        return Traits(self.NAME, "learner", provenance=provenance)

    def _chosen_on(self) -> tuple[str, ...]:
        """Return the data sets that were in view when its defaults were chosen."""
        return (
            ()
            if getattr(self, "preset", None) == "paper"
            else ("deep_beams_214", "deep_beams_968", "slender_beams_393")
        )

    def _inherit(self, provenance: Provenance) -> None:
        """Remember, after `_training_data`, what a formula or a model that this one builds on has seen."""
        self._inherited += provenance
        self.fingerprints_ = (
            *self.fingerprints_,
            *provenance.fingerprints,
            *([Fingerprints({})] if provenance.unknown else []),
        )

    def _require_positive(self, tests: np.ndarray) -> None:
        if (bad := np.flatnonzero(tests <= 0)).size:
            raise InputError(f"{type(self).__name__} needs a positive target y, but found {tests[bad[0]]:g}.")

    def _training_data(
        self,
        X: Any,
        y: Any,
        groups: Any,
        inputs: Sequence[str] | None = None,
        defaults: Mapping[str, float] | None = None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """Check the training data, record their names and range, and return them as float64 arrays.

        With ``inputs``, only those quantities are taken from the DataFrame ``X``, derived where need be.
        """
        self.target_: str = target_name(y) or "y"
        self._inherited = Provenance()
        self.physical_, self.defaults_ = True, dict(defaults or {})
        if (frame := _named(X)) is not None:
            names = list(frame.columns if inputs is None else inputs)
            if self.target_ in TARGETS and (leaks := [name for name in names if name in TARGETS]):
                raise InputError(f"{', '.join(leaks)} is the test result, so it cannot be an input. Drop it from X.")
            self.physical_ = inputs is not None or _possible(Members(frame, names, physical=False), self.strict)
            members = Members(frame, names, physical=self.physical_, defaults=defaults)
            members.warn()
            X = pd.DataFrame({name: members.columns[name].values for name in names})
        elif inputs is not None:
            raise InputError(f"{type(self).__name__} takes its inputs by name: pass a DataFrame, not a bare array.")
        matrix, tests = validate_data(self, X, y, dtype=np.float64, y_numeric=True, order="C")
        tests = np.array(tests, dtype=np.float64)
        if frame is not None and self.target_ in TARGETS and (bad := np.flatnonzero(tests <= 0)).size:
            raise InputError(f"Impossible input: {self.target_} must be positive ({members.rows(bad)}).")
        default = [f"x{index}" for index in range(matrix.shape[1])]
        self.inputs_: list[str] = [str(name) for name in getattr(self, "feature_names_in_", default)]
        self.range_: Range = {
            name: (float(column.min()), float(column.max()))
            for name, column in zip(self.inputs_, matrix.T, strict=True)
        }
        self.data_hash_ = hash_arrays(matrix, tests)
        self.experience_, self.fingerprints_ = None, (Fingerprints({}),)
        if frame is not None and self.physical_:
            series = None if groups is None else series_codes(groups, len(tests))
            given = {name: members.columns[name].values for name in self.inputs_ if name not in members.defaults}
            self.experience_ = InputHistogram.of(given, series)
            self.fingerprints_ = (Fingerprints.of(frame, tests, self.target_, list(given)),)
        return matrix, tests

    @heeds_strict
    def _members(self, X: Any) -> Members:
        check_is_fitted(self, "inputs_")
        frame = _named(X) if hasattr(self, "feature_names_in_") else None
        if frame is None:
            frame = pd.DataFrame(validate_data(self, X, reset=False, dtype=np.float64), columns=self.inputs_)
        return Members(frame, self.inputs_, physical=self.physical_, defaults=self.defaults_, doubted=self._doubted())

    def _doubted(self) -> list[str]:
        """Return the inputs that a transformer may have made, for all that their training values show."""
        return [name for name, (_, most) in self.range_.items() if not _in_units(name, most)]

    @heeds_strict
    def _judged(self, X: Any) -> tuple[Members, Range]:
        check_is_fitted(self, "inputs_")
        frame = _named(X) if hasattr(self, "feature_names_in_") else None
        members = (
            self._members(X)
            if frame is None
            else Members(frame, (), self.inputs_, self.physical_, doubted=self._doubted())
        )
        return members, self.range_

    def _symbols(self) -> list[str]:
        """Return a variable name for each input: the column's own wherever an expression can hold it."""
        taken = [self.target_, *(name for name in self.inputs_ if is_symbol(name))]
        symbols = []
        for name in self.inputs_:
            symbols.append(name if is_symbol(name) and name != self.target_ else free_symbol(name, taken))
            taken.append(symbols[-1])
        return symbols

    def _as_formula(
        self,
        name: str,
        steps: Iterable[Step],
        source: str,
        coefficients: Mapping[str, float] | None = None,
        notes: Iterable[str] = (),
        family: str | None = None,
    ) -> Formula:
        """Record a learnt equation, written in `_symbols` and ending in a step named ``target_``."""
        return Formula(
            name,
            tuple(steps),
            source,
            "fitted",
            family=family,
            coefficients={key: float(value) for key, value in (coefficients or {}).items()},
            range=self.range_,
            notes=tuple(notes),
            target=None,
            positive=False,
            physical=self.physical_,
            defaults=self.defaults_,
            fitted_on=self._inherited.fitted_on,
            chosen_on=tuple(dict.fromkeys(self._chosen_on() + self._inherited.chosen_on)),
            fingerprints=self.fingerprints_,
            experience=self.experience_,
            columns={
                each: column for each, column in zip(self._symbols(), self.inputs_, strict=True) if each != column
            },
        )


class EquationLearner(Learner):
    """A learner that ends in an equation, ``formula_``, and predicts by it."""

    formula_: Formula

    @heeds_strict
    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member."""
        check_is_fitted(self, "formula_")
        return FormulaRegressor(self.formula_, columns=self.inputs_).explain(row)

    def _predict(self, matrix: np.ndarray) -> np.ndarray:
        values = dict(zip(self.inputs_, matrix.T, strict=True))
        return self.formula_.evaluate(values, len(matrix))[self.formula_.output]


def _named(X: Any) -> pd.DataFrame | None:
    frame = as_frame(X)
    return frame if frame is not None and frame.shape[1] and all(isinstance(n, str) for n in frame.columns) else None


def _in_units(name: str, most: float) -> bool:
    """Whether a column is beyond doubt a length or a strength: no logarithm or scaler gives such large values."""
    least = QUANTITIES[name].usual[0] if name in QUANTITIES else 0
    return least >= 7 and most >= 2 * least


def _possible(members: Members, strict: bool) -> bool:
    """Return whether every training value is possible for the quantity that its column names.

    A learner takes any columns, and a transformer keeps their names. So only a few wrong values in a column that is
    plainly in its units are an error.
    """
    findings = list(impossible(members.columns, None if strict else ()))
    plain = [name for name, column in members.columns.items() if _in_units(name, column.extent[1])]
    few = [each for each in findings if len(each.rows) < max(5, len(members) / 4)]
    members.refuse(each for each in few if each.column in plain)
    if few and plain:
        rows = members.rows(few[0].rows)
        message = f"{few[0].column} {few[0].cause} ({rows}), unless it was rescaled. It is taken as plain numbers."
        warnings.warn(message, UnitWarning, stacklevel=5)
    return not findings
