"""What every learner shares: columns by name, the training range, and the record that it predicts through."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted, validate_data

from zoo.base.checks import are_physical, doubt_names, plainly_in_units
from zoo.base.foreign import provenance_of
from zoo.base.series import series_codes
from zoo.errors import InputError, UnitWarning
from zoo.expressions.steps import Step
from zoo.expressions.syntax import free_symbol, is_symbol
from zoo.formulas.card import fitted_lines
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits, ZooRegressor
from zoo.prediction.explain import Calculation, explain
from zoo.prediction.predictor import Predictor
from zoo.quantities.fingerprints import Fingerprints, Provenance, hash_arrays
from zoo.quantities.glossary import Glossary
from zoo.quantities.member_table import MemberTable, as_frame, as_table
from zoo.quantities.members import Members
from zoo.quantities.ranges import Range
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.targets import doubt_scale, name_of, target_name

# The data sets that were used to choose the general learners' defaults.
DEFAULTS_CHOSEN_ON = ("deep_beams_214", "deep_beams_968", "slender_beams_393")


@dataclass(frozen=True)
class TrainingData:
    """Checked training rows.

    Attributes
    ----------
    matrix : the columns to learn from.
    tests : what to learn: ``y``, over the base formula if there is one.
    values : every column that the finished model reads, by name.
    """

    matrix: np.ndarray
    tests: np.ndarray
    values: dict[str, np.ndarray]


class Learner(ZooRegressor):
    """Base of the learners.

    A subclass's ``fit`` starts with `check_settings` and `_training_data`, and returns `_finish`. It writes what it
    has learned as a formula in `_equation`, and adds to ``SAVED`` the fitted attributes that a model file must hold.

    Attributes
    ----------
    inputs_ : list of str
        The columns it was fitted on; ``x0``, ``x1`` ... for a bare array.
    target_ : str
        "v", "V" or "v_norm" if the training target had that name, else "y". In a custom table, any name.
    own_kind_ : bool
        Whether it was fitted on a custom table, so that no name is one of the zoo's quantities.
    units_ : dict
        The unit labels of the user's own columns.
    scale_doubt_ : str
        Empty, unless the target seemed not to be what its name says. The model then carries this as a caution.
    range_ : dict
        The least and greatest training value of each input.
    defaults_ : dict
        The inputs that take a stated value, with a warning, where a table has no such column.
    experience_ : InputHistogram or None
        A coarse summary of the training inputs, which tells how many tests resemble a member.
    fingerprints_ : tuple
        Hashes by which a comparison recognises the training tests.
    physical_ : bool
        False if some training values were impossible for the quantities that their columns name, as after a scaler.
    """

    NAME: ClassVar[str]
    SAVED: ClassVar[tuple[str, ...]] = (
        *("inputs_", "target_", "range_", "physical_", "defaults_"),
        *("experience_", "fingerprints_", "n_features_in_", "data_hash_"),
        *("own_kind_", "units_", "scale_doubt_"),
    )
    target_: str
    fingerprints_: tuple[Fingerprints, ...]
    predictor_: Predictor
    # With metadata routing on, a search or cross-validation hands `groups` to `fit` unasked.
    __metadata_request__fit: ClassVar = {"groups": True}

    def to_predictor(self) -> Predictor:
        check_is_fitted(self, "predictor_")
        return self.predictor_

    def use_predictor(self, predictor: Predictor) -> None:
        self.predictor_ = predictor

    def make_predictor(self) -> Predictor:
        """Build the record that it predicts through from its fitted attributes."""
        return Predictor(
            self._with_provenance(self._equation()),
            inputs=tuple(self.inputs_),
            rescalable=tuple(name for name, (_, most) in self.range_.items() if not plainly_in_units(name, most)),
        )

    def traits(self) -> Traits:
        provenance = Provenance(chosen_on=self._chosen_on())
        if "fingerprints_" in vars(self):
            # A model from a file of format 1 has no fingerprints.
            provenance += Provenance(self.fingerprints_, unknown=not self.fingerprints_)
        return Traits(self.NAME, "learner", provenance=provenance)

    def _equation(self) -> Formula:
        """Return the fitted model as a formula."""
        raise NotImplementedError

    def _chosen_on(self) -> tuple[str, ...]:
        """Return the data sets that were used to choose its defaults."""
        return DEFAULTS_CHOSEN_ON

    def _finish(self, data: TrainingData) -> Self:
        self.predictor_ = self.make_predictor()
        self._renew_about()
        return self

    def _inherit(self, provenance: Provenance) -> None:
        """Remember, after `_training_data`, the tests that a formula or a model that this one builds on has seen."""
        self.fingerprints_ = (*self.fingerprints_, *provenance.fingerprints)
        if provenance.unknown:
            self.fingerprints_ = (*self.fingerprints_, Fingerprints({}))

    def _training_data(
        self,
        X: Any,
        y: Any,
        groups: Any,
        inputs: Sequence[str] | None = None,
        defaults: Mapping[str, float] | None = None,
    ) -> TrainingData:
        """Check the training data, and record their names and range.

        With ``inputs``, only those quantities are taken from the table ``X``, derived where need be.
        """
        self._record_names(X, y)
        self.physical_ = not self.own_kind_
        self.defaults_ = dict(defaults or {})
        members = None
        if _has_names(X):
            members = self._training_members(self._named_table(X), inputs)
            names = inputs or members.table.frame.columns
            X = pd.DataFrame({name: members.columns[name].values for name in names})
        elif inputs is not None:
            raise InputError(
                f"{type(self).__name__} takes its inputs by name: pass a DataFrame, not an array without column names."
            )
        matrix, tests = validate_data(self, X, y, dtype=np.float64, y_numeric=True, order="C")
        tests = np.array(tests, dtype=np.float64)
        is_strength = self._glossary.is_strength(self.target_)
        if members is not None and is_strength and (bad := np.flatnonzero(tests <= 0)).size:
            raise InputError(f"Impossible input: {self.target_} must be positive ({members.rows(bad)}).")

        unnamed = [f"x{index}" for index in range(matrix.shape[1])]
        self.inputs_: list[str] = unnamed if members is None else list(X.columns)
        values = dict(zip(self.inputs_, matrix.T, strict=True))
        self.range_: Range = {name: (float(column.min()), float(column.max())) for name, column in values.items()}
        self.data_hash_ = hash_arrays(matrix, tests)
        self.scale_doubt_ = ""
        if members is not None and self.physical_:
            self.scale_doubt_ = doubt_scale(members.table, tests, self.target_)
        if self.scale_doubt_:
            warnings.warn(self.scale_doubt_, UnitWarning, stacklevel=4)
        self.experience_ = None
        self.fingerprints_ = (Fingerprints({}),)
        if members is not None and (self.physical_ or self.own_kind_):
            given = {name: column for name, column in values.items() if name not in members.defaults}
            self.fingerprints_ = (Fingerprints.of(members.table, tests, self.target_, list(given)),)
            if self.physical_:
                series = None if groups is None else series_codes(groups, len(tests))
                self.experience_ = InputHistogram.of(given, series)
        return TrainingData(matrix, tests, values)

    def _record_names(self, X: Any, y: Any) -> None:
        glossary, self.target_ = names_of(X, y)
        self.own_kind_ = glossary.own_kind
        self.units_ = dict(glossary.units)

    @property
    def _glossary(self) -> Glossary:
        return Glossary(self.target_ if self.own_kind_ else None, self.units_)

    def _named_table(self, X: Any) -> MemberTable:
        return as_table(X, strict=self.strict).read_as(self._glossary)

    def _training_members(self, table: MemberTable, inputs: Sequence[str] | None) -> Members:
        names = list(table.frame.columns if inputs is None else inputs)
        leaks = [name for name in names if self._glossary.is_strength(name)]
        if leaks and self._glossary.is_strength(self.target_):
            raise InputError(f"{', '.join(leaks)} is the test result, so it cannot be an input. Drop it from X.")
        if inputs is None and self.physical_:
            self.physical_ = are_physical(Members(table, names, physical=False))
        members = Members(table, names, physical=self.physical_, defaults=self.defaults_)
        members.warn()
        return members

    @property
    def _fitted_by_name(self) -> bool:
        """Whether its training columns had names, which is when scikit-learn sets ``feature_names_in_``."""
        return "feature_names_in_" in vars(self)

    def _table(self, X: Any) -> MemberTable:
        if not (self._fitted_by_name and _has_names(X)):
            array = validate_data(self, X.frame if isinstance(X, MemberTable) else X, reset=False, dtype=np.float64)
            X = pd.DataFrame(array, columns=self.inputs_)
        return self._named_table(X)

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
        """Record a learned equation, written in `_symbols` and ending in a step named ``target_``."""
        columns = dict(zip(self._symbols(), self.inputs_, strict=True))
        formula = Formula(
            name,
            tuple(steps),
            source,
            "fitted",
            family=family,
            coefficients={key: float(value) for key, value in (coefficients or {}).items()},
            range=self.range_,
            notes=tuple(filter(None, [self.scale_doubt_, *notes])),
            target=None,
            positive=False,
            physical=self.physical_,
            own_kind=self.own_kind_,
            units=self._glossary.units_of([*self.inputs_, self.target_]),
            defaults=self.defaults_,
            experience=self.experience_,
            columns={symbol: column for symbol, column in columns.items() if symbol != column},
        )
        return self._with_provenance(formula)

    def _with_provenance(self, formula: Formula) -> Formula:
        """Add what this learner, and any formula or model in its settings, has seen."""
        seen = provenance_of(self)
        return replace(
            formula,
            fitted_on=tuple(dict.fromkeys(formula.fitted_on + seen.fitted_on)),
            chosen_on=tuple(dict.fromkeys(formula.chosen_on + seen.chosen_on)),
            fingerprints=self.fingerprints_,
        )


class EquationLearner(Learner):
    """A learner that ends in an equation for people, ``formula_``."""

    formula_: Formula

    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member, which needs only the inputs that the equation kept."""
        predictor = replace(self.to_predictor(), inputs=())
        return explain(predictor, as_table(row, self.inputs_, self.strict))

    def summary(self) -> list[str]:
        return fitted_lines(self.formula_)

    def _equation(self) -> Formula:
        return self.formula_


def names_of(X: Any, y: Any) -> tuple[Glossary, str]:
    """Return what the training data's names mean, and what the target is called. After a scaler only y may tell."""
    glossary = Glossary.of(y) if as_frame(X) is None else as_table(X).read_as(Glossary.of(y)).glossary
    if not glossary.own_kind and (doubt := doubt_names(X, y)):
        warnings.warn(doubt, UnitWarning, stacklevel=6)
        glossary = Glossary(name_of(y) or "y")
    name = name_of(y) if glossary.own_kind else target_name(y)
    target = name if name and is_symbol(name) else "y"
    return Glossary(target if glossary.own_kind else None, dict(glossary.units)), target


def _has_names(X: Any) -> bool:
    frame = as_frame(X)
    return frame is not None and frame.shape[1] > 0 and all(isinstance(name, str) for name in frame.columns)
