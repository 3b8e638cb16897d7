"""Models that predict without `fit`, as scikit-learn regressors: what they share, and the one for a `Formula`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np
from sklearn.exceptions import NotFittedError

from zoo.errors import InputError
from zoo.formulas.card import fitted_lines
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits, ZooRegressor
from zoo.prediction.explain import Calculation, explain
from zoo.prediction.predictor import Predictor
from zoo.prediction.refit import refit_coefficients, refit_scale, with_estimates
from zoo.prediction.track_record import TrackRecord
from zoo.prediction.update import update_by
from zoo.quantities.fingerprints import Fingerprints, hash_arrays
from zoo.quantities.member_table import MemberTable, as_table
from zoo.quantities.members import Members
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.targets import check_same_target, check_scale, name_of
from zoo.utils.metrics import is_valid


class FixedRegressor(ZooRegressor):
    """A model that predicts as it stands, and that `fit` changes only as its ``refit`` says."""

    REFITS: ClassVar[tuple[str, ...]]
    refit: str | None
    columns: Sequence[str] | None
    __metadata_request__fit: ClassVar = {"groups": True}

    @property
    def fitted_on(self) -> tuple[str, ...]:
        """The zoo's data sets that its authors fitted it on, wholly or in part."""
        return self.before_refit().formula.fitted_on

    @property
    def target_(self) -> str:
        """The name of what it predicts."""
        return self.before_refit().target

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it predicts from."""
        return self.before_refit().needs()

    def fit(self, X: Any, y: Any = None, groups: Any = None) -> Self:
        """Check the inputs, and change nothing unless ``refit`` says so. ``groups`` enter only the standard errors."""
        if self.refit not in (None, *self.REFITS):
            raise InputError(f"This model's refit is {', '.join(map(repr, self.REFITS))} or None, not {self.refit!r}.")
        table = self._table(X)
        before = self.before_refit().suited_to(table, name_of(y))
        check_same_target(y, before.target, before.glossary)
        members, predicted = before.run_quietly(table)
        check_scale(y, predicted, before.target, before.glossary)
        self._record_columns(X)
        if self.refit is not None:
            self._warn_of(before, members)
            self._refit(before, members, predicted, positive_tests(y, members), groups)
        return self

    def before_refit(self) -> Predictor:
        """Return the model as it was given."""
        raise NotImplementedError

    def _warn_of(self, before: Predictor, members: Members) -> None:
        """Say what is doubtful about the tests of a refit."""
        before.warn_of_inputs(members)

    def _refit(
        self, before: Predictor, members: Members, predicted: np.ndarray, tests: np.ndarray, groups: Any
    ) -> None:
        if self.refit == "update":
            self.update_ = update_by(before, members, predicted, tests)
            after = self.update_.apply(before)
        else:
            refit = refit_scale if self.refit == "scale" else refit_coefficients
            formula = refit(before.formula, members.values, tests, None)
            formula = with_estimates(formula, members.values, tests, groups, str(self.refit))
            after = replace(before, formula=formula, intervals=None, record=None)
        inputs = self._inputs(before)
        given = [name for name in inputs if name not in members.defaults]
        prints = before.formula.prints_after(Fingerprints.of(members.table, tests, before.target, given))
        after = replace(after, formula=replace(after.formula, fingerprints=prints), about=None)
        self._keep(after, members, hash_arrays(members.matrix(inputs), tests))

    def _inputs(self, before: Predictor) -> Sequence[str]:
        """Return the columns by which the tests of a refit are recognised later."""
        return before.needs()

    def _keep(self, after: Predictor, members: Members, data_hash: str) -> None:
        """Store the refitted model as ``refitted_``."""
        raise NotImplementedError

    def _table(self, X: Any) -> MemberTable:
        return as_table(X, self.columns, self.strict)

    def __sklearn_is_fitted__(self) -> bool:
        return self.refit is None or "refitted_" in vars(self)


class FormulaRegressor(FixedRegressor):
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

    REFITS = ("scale", "coefficients", "update")
    refitted_: Formula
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
    def experience_(self) -> InputHistogram | None:
        """A summary of the tests that it was fitted on, if it has one."""
        return self.formula_.experience

    def explain(self, row: Any) -> Calculation:
        """Return the worked calculation for one member, given as a mapping, a Series or a one-row DataFrame."""
        return self._apply(explain, row)

    def to_predictor(self) -> Predictor:
        if self.refit is None:
            return Predictor.of(self.formula_).giving(self.target)
        return Predictor(self.formula_, record=self._refit_record).giving(self.target)

    def use_predictor(self, predictor: Predictor) -> None:
        if self.refit is not None:
            self.refitted_, self._refit_record = predictor.formula, predictor.record

    def summary(self) -> list[str]:
        if self.refit == "update" and "update_" in vars(self):
            return self.update_.summary()
        return fitted_lines(self.formula_)

    def traits(self) -> Traits:
        given = self.before_refit()
        formula = given.formula
        if self.refit is None:
            return Traits(formula.name, given.status, given.needs(), False, formula.provenance, formula.notes)
        provenance = self.refitted_.provenance if self.__sklearn_is_fitted__() else formula.provenance
        name = f"{formula.name}:{self.refit}"
        status, one_series = f"{formula.status}, refitted", self.refit == "update"
        return Traits(name, status, given.needs(), True, provenance, formula.notes, one_series=one_series)

    def _inputs(self, before: Predictor) -> Sequence[str]:
        return self._given().inputs

    def _keep(self, after: Predictor, members: Members, data_hash: str) -> None:
        given = self._given()
        formula = replace(after.formula, target=self.target or given.target, adapts=False, unnamed=False)
        experience = given.experience  # an update only moves the level, so its few tests are not what shaped the model
        if self.refit != "update":
            inputs = {name: members.columns[name].values for name in given.inputs if name not in members.defaults}
            experience = InputHistogram.of(inputs, None) if formula.physical else None
        self.refitted_ = replace(formula, experience=experience)
        self._refit_record, self.data_hash_ = None, data_hash
        self._renew_about()

    def before_refit(self) -> Predictor:
        return Predictor.of(self._given()).giving(self.target)

    def _given(self) -> Formula:
        if isinstance(self.formula, str):
            return Formula.parse(self.formula)
        if not isinstance(self.formula, Formula):
            raise InputError(f"formula must be a Formula or text, not {type(self.formula).__name__}.")
        return self.formula


def positive_tests(y: Any, members: Members) -> np.ndarray:
    """Return the test strengths, checked for a fit to their ratios."""
    tests = np.asarray(y, dtype=float).ravel()
    if len(tests) != len(members) or not len(tests):
        raise InputError(f"Fitting needs one test strength for each of the {len(members)} rows.")
    if (bad := np.flatnonzero(~is_valid(tests))).size:
        raise InputError(f"The test strength y must be a positive number ({members.rows(bad)}).")
    return tests
