"""A `Formula` as a scikit-learn regressor."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.exceptions import NotFittedError
from sklearn.utils.validation import validate_data

from zoo.errors import InputError
from zoo.formulas.applied import AppliedFormula, named_frame
from zoo.formulas.record import Formula
from zoo.formulas.refit import refit_coefficients, refit_scale
from zoo.formulas.traits import Traits
from zoo.quantities.fingerprints import Fingerprints
from zoo.quantities.members import as_frame, heeds_strict
from zoo.quantities.resemblance import InputHistogram
from zoo.quantities.targets import check_same_target, check_scale
from zoo.utils.hashing import hash_arrays
from zoo.utils.metrics import is_valid

REFITS = {"scale": refit_scale, "coefficients": refit_coefficients}


def record_columns(model: Any, X: Any) -> None:
    """Set scikit-learn's ``n_features_in_`` and ``feature_names_in_`` on a model that takes its inputs by name."""
    frame = as_frame(X)
    validate_data(model, X if frame is None else frame.set_axis(frame.columns.map(str), axis=1), skip_check_array=True)


class FormulaRegressor(AppliedFormula, RegressorMixin, BaseEstimator):
    """Predict shear strength by a formula.

    It predicts without `fit`, and `fit` leaves it unchanged unless ``refit`` is given.

    Parameters
    ----------
    formula : Formula or str
        A record, or text for `Formula.parse`.
    target : {"v", "V", "v_norm"}, optional
        What to predict. By default ``v`` in MPa for a published formula, and else what the formula ends in.
    refit : {"scale", "coefficients"}, optional
        Remove the formula's bias, or refit its named coefficients robustly from their published values.
    columns : list of str, optional
        The names of a bare array's columns.
    strict : bool
        False lifts the checks across columns, such as that d does not exceed h, for shuffled or swept rows.

    Attributes
    ----------
    formula_ : Formula
        The formula in use, refitted if that was asked for.

    Examples
    --------
    >>> FormulaRegressor("0.6 * fc**0.5 / a_d").predict({"fc": 25, "a_d": 1.5})
    array([2.])
    """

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
        if not hasattr(self, "refitted_"):
            raise NotFittedError(f"With refit={self.refit!r}, call fit before using the formula.")
        return self.refitted_

    @property
    def fitted_on(self) -> tuple[str, ...]:
        """The zoo's data sets that the formula's authors fitted it on, wholly or in part."""
        return self._given().fitted_on

    @heeds_strict
    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the inputs, and refit the formula if ``refit`` says so."""
        if self.refit is not None and self.refit not in REFITS:
            raise InputError(f"refit is 'scale', 'coefficients' or None, not {self.refit!r}.")
        given = self._given()
        check_same_target(y, self.target_)
        members, predicted = self._evaluate(X, given.converted(self.target))
        check_scale(y, predicted, self.target_)
        record_columns(self, X)
        if self.refit is not None:
            tests = np.asarray(y, dtype=float).ravel()
            if len(tests) != len(members) or not len(tests):
                raise InputError(f"Refitting needs one test strength for each of the {len(members)} rows.")
            if (bad := np.flatnonzero(~is_valid(tests))).size:
                raise InputError(f"The test strength y must be a positive number ({members.rows(bad)}).")
            members.warn()
            self._warn_unverified()
            refitted = REFITS[self.refit](given, members.values, tests, self.target)
            self.data_hash_ = hash_arrays(members.matrix(given.inputs), tests)
            inputs = {name: members.columns[name].values for name in given.inputs if name not in members.defaults}
            experience = InputHistogram.of(inputs, None) if given.physical else None
            prints = Fingerprints.of(named_frame(X, self.columns), tests, self.target_, list(inputs))
            self.refitted_: Formula = replace(
                refitted,
                target=self.target or given.target,
                experience=experience,
                fingerprints=given.prints_after(prints),
            )
        return self

    def _given(self) -> Formula:
        if isinstance(self.formula, str):
            return Formula.parse(self.formula)
        if not isinstance(self.formula, Formula):
            raise InputError(f"formula must be a Formula or text, not {type(self.formula).__name__}.")
        return self.formula

    def __zoo_traits__(self) -> Traits:
        given = self._given()
        status = [
            given.status,
            *(["refitted"] if self.refit else []),
            *(["design value"] if given.kind == "design" else []),
        ]
        name = f"{given.name}:{self.refit}" if self.refit else given.name
        provenance = getattr(self, "refitted_", given).provenance
        return Traits(name, ", ".join(status), self.needs(), self.refit is not None, provenance, given.notes)

    def __sklearn_is_fitted__(self) -> bool:
        return self.refit is None or hasattr(self, "refitted_")
