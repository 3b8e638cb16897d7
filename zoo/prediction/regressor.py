"""A `Formula` as a scikit-learn regressor."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from sklearn.exceptions import NotFittedError

from zoo.errors import InputError
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits, ZooRegressor, fitted_equation
from zoo.prediction.explain import Calculation, explain
from zoo.prediction.predictor import Predictor
from zoo.prediction.refit import refit_coefficients, refit_scale
from zoo.prediction.track_record import TrackRecord
from zoo.prediction.update import update_by
from zoo.quantities.fingerprints import Fingerprints, hash_arrays
from zoo.quantities.member_table import MemberTable, as_table
from zoo.quantities.members import Members
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.targets import check_same_target, check_scale
from zoo.utils.metrics import is_valid

REFITS = ("scale", "coefficients", "update")


class FormulaRegressor(ZooRegressor):
    """Predict shear strength by a formula.

    It predicts without `fit`, and `fit` leaves it unchanged unless ``refit`` is given.

    Parameters
    ----------
    formula : Formula or str
        A `Formula`, or its text, such as "0.6 * fc**0.5 / a_d".
    target : {"v", "V", "v_norm"}, optional
        What to predict. By default ``v`` in MPa for a published formula, and else what the formula ends in.
    refit : {"scale", "coefficients", "update"}, optional
        What `fit` changes. "scale" multiplies the formula by the mean test/predicted. "coefficients" refits its named
        coefficients, starting from their published values and giving outliers less weight. "update" moves it toward
        a few tests of one series, by a weight that follows from their number and the formula's track record.
    columns : list of str, optional
        The column names, if ``X`` is a NumPy array and not a DataFrame.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    formula_ : Formula
        The formula in use, refitted if that was asked for.
    update_ : Update
        After an update: its ``factor`` and ``weight``.

    Examples
    --------
    >>> FormulaRegressor("0.6 * fc**0.5 / a_d").predict({"fc": 25, "a_d": 1.5})
    array([2.])
    """

    # Of the refitted formula, if `train` measured one.
    _refit_record: TrackRecord | None = None

    def __init__(
        self,
        formula: Formula | str,
        target: str | None = None,
        refit: str | None = None,
        columns: Sequence[str] | None = None,
        strict: bool = True,
    ) -> None:
        self.formula = formula
        self.target = target
        self.refit = refit
        self.columns = columns
        self.strict = strict

    @property
    def formula_(self) -> Formula:
        if self.refit is None:
            return self._given()
        if not self.__sklearn_is_fitted__():
            raise NotFittedError(f"With refit={self.refit!r}, call fit before using the formula.")
        return self.refitted_

    @property
    def fitted_on(self) -> tuple[str, ...]:
        """The zoo's data sets that the formula's authors fitted it on, wholly or in part."""
        return self._given().fitted_on

    @property
    def target_(self) -> str:
        """The name of what it predicts."""
        return self._before_refit().target

    @property
    def experience_(self) -> InputHistogram | None:
        """A summary of the tests that it was fitted on, if it has one."""
        return self.formula_.experience

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it predicts from."""
        return self._before_refit().needs()

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the inputs, and refit the formula if ``refit`` says so."""
        if self.refit is not None and self.refit not in REFITS:
            raise InputError(f"refit is 'scale', 'coefficients', 'update' or None, not {self.refit!r}.")
        given = self._before_refit()
        check_same_target(y, given.target, given.glossary)
        members, predicted = given.run_quietly(self._table(X))
        check_scale(y, predicted, given.target, given.glossary)
        self._record_columns(X)
        if self.refit is not None:
            given.warn_of_inputs(members)
            self._refit(given, members, predicted, positive_tests(y, members))
            self._renew_about()
        return self

    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member, given as a mapping, a Series or a one-row DataFrame."""
        return explain(self.to_predictor(), self._table(row))

    def to_predictor(self) -> Predictor:
        if self.refit is None:
            return Predictor.of(self.formula_).giving(self.target)
        return Predictor(self.formula_, record=self._refit_record).giving(self.target)

    def use_predictor(self, predictor: Predictor) -> None:
        if self.refit is not None:
            self._refit_record = predictor.record

    def summary(self) -> list[str]:
        if self.refit == "update" and "update_" in vars(self):
            return self.update_.summary()
        return fitted_equation(self.formula_)

    def traits(self) -> Traits:
        given = self._before_refit()
        formula = given.formula
        if self.refit is None:
            return Traits(formula.name, given.status, given.needs(), False, formula.provenance, formula.notes)
        provenance = self.refitted_.provenance if self.__sklearn_is_fitted__() else formula.provenance
        name = f"{formula.name}:{self.refit}"
        status, one_series = f"{formula.status}, refitted", self.refit == "update"
        return Traits(name, status, given.needs(), True, provenance, formula.notes, one_series=one_series)

    def _refit(self, before: Predictor, members: Members, predicted: np.ndarray, tests: np.ndarray) -> None:
        given = self._given()
        if self.refit == "update":
            self.update_ = update_by(before, members, predicted, tests)
            refitted = self.update_.apply(before).formula
        elif self.refit == "scale":
            refitted = refit_scale(given, members.values, tests, self.target)
        else:
            refitted = refit_coefficients(given, members.values, tests, self.target)
        self._refit_record = None
        self.data_hash_ = hash_arrays(members.matrix(given.inputs), tests)
        inputs = {name: members.columns[name].values for name in given.inputs if name not in members.defaults}
        prints = Fingerprints.of(members.table, tests, self.target_, list(inputs))
        experience = given.experience  # an update only moves the level, so its few tests are not what shaped the model
        if self.refit != "update":
            experience = InputHistogram.of(inputs, None) if given.physical else None
        self.refitted_: Formula = replace(
            refitted,
            target=self.target or given.target,
            experience=experience,
            fingerprints=given.prints_after(prints),
        )

    def _table(self, X: Any) -> MemberTable:
        return as_table(X, self.columns, self.strict)

    def _before_refit(self) -> Predictor:
        return Predictor.of(self._given()).giving(self.target)

    def _given(self) -> Formula:
        if isinstance(self.formula, str):
            return Formula.parse(self.formula)
        if not isinstance(self.formula, Formula):
            raise InputError(f"formula must be a Formula or text, not {type(self.formula).__name__}.")
        return self.formula

    def __sklearn_is_fitted__(self) -> bool:
        return self.refit is None or "refitted_" in vars(self)


def positive_tests(y: Any, members: Members) -> np.ndarray:
    """Return the test strengths for a refit."""
    tests = np.asarray(y, dtype=float).ravel()
    if len(tests) != len(members) or not len(tests):
        raise InputError(f"Refitting needs one test strength for each of the {len(members)} rows.")
    if (bad := np.flatnonzero(~is_valid(tests))).size:
        raise InputError(f"The test strength y must be a positive number ({members.rows(bad)}).")
    return tests
