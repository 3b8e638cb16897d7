"""The anchored model: a refitted mechanical formula times a small learned correction."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd

from zoo.base.checks import check_settings
from zoo.base.lookup import as_formula
from zoo.calibration.anchors import IN_VIEW, Design, design
from zoo.calibration.base import MechanicalLearner
from zoo.calibration.correction import Correction, fit_corrections, whitener
from zoo.calibration.intervals import calibration_folds
from zoo.errors import InputError
from zoo.expressions.evaluate import evaluate
from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import names, number, symbol_source
from zoo.families import family_named
from zoo.families.recognition import infer_family
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits
from zoo.prediction.intervals import calibrate
from zoo.prediction.predictor import Predictor
from zoo.prediction.refit import Restraint, refit_coefficients, refit_scale
from zoo.quantities.derivations import conversion
from zoo.quantities.member_table import MemberTable

# How firmly the anchor's coefficients are held to their start, and the ridge penalty. The most cautious come first.
_PRIORS = (3.0, 0.3)
_RIDGES = (np.inf, 300.0, 100.0, 30.0, 10.0)
# The variance of a series' offset over that of one test.
_SERIES_VARIANCE = 0.5
_INNER_FOLDS = 10
# A fold refits the anchor's few coefficients on at most this many tests. The final fit takes all.
_MOST_INNER_ROWS = 2000
# The anchor counts as at least this share of the weakest test, so that the model stays positive.
_FLOOR = 0.05


class AnchoredRegressor(MechanicalLearner):
    """A mechanical formula (the anchor), refitted to the training tests, times a small learned correction.

    Use it to get a strength model with prediction intervals from your own tests. It is always positive, and needs no
    seed. Far from the training tests the correction fades to a constant factor.

    The correction is the exponential of a linear function of dimensionless inputs, fitted by ridge regression. Both
    fits allow for all the tests of a series being high or low together (a random effect). How far they may move the
    anchor is chosen by holding out whole series. The errors on those give `predict_interval` and `predict_lower`.

    With the zoo's own beam anchors, and whatever the training rows, the strength never rises with a_d, never falls
    with fc or any steel or fibre, gains less and less from web steel, and stays under 0.4 fc.

    Parameters
    ----------
    family : str, optional
        Such as "deep". By default the anchor's, or what the columns point to.
    anchor : str or Formula, optional
        A catalogue name, a formula's text, or a `Formula`. By default the family's form, with the terms that the
        columns allow.
    target : {"v", "V", "v_norm"}, optional
        What ``y`` is, if its name does not say. By default ``v``.
    prior : float, optional
        How strongly the anchor's coefficients are held near their starting values. With 3 they hardly move, and with
        0.03 they are refitted almost freely. By default 3 or 0.3, chosen by cross-validation.
    columns : list of str, optional
        The column names, if ``X`` is a NumPy array and not a DataFrame.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    formula_ : Formula
        The whole model as one equation.
    anchor_ : Formula
        The refitted anchor.
    tuning_ : dict
        The chosen ``prior`` and ``ridge``.
    residuals_ : ndarray

    Notes
    -----
    The anchor is never taken below 5 % of the weakest test's strength. A series' offset has half the variance of one
    test. Of the penalties that score within one standard error of the best, those that change the anchor least are
    taken. The correction fades within a few standard deviations beyond the training range.

    An upper limit from bending, a mix of several anchors, and trees or networks as the correction are left out, since
    none of them improves the score on held-out series.

    Examples
    --------
    >>> import zoo
    >>> data = zoo.load_dataset("deep_beams_214")
    >>> model = AnchoredRegressor(family="deep").fit(data.X, data.y, groups=data.groups)
    >>> model.predict_interval(data.X, coverage=0.9).shape
    (214, 2)
    """

    NAME = "anchored"
    SAVED = (*MechanicalLearner.SAVED, "formula_", "anchor_", "tuning_", "residuals_", "calibration_")

    def __init__(
        self,
        family: str | None = None,
        anchor: Formula | str | None = None,
        target: str | None = None,
        prior: float | None = None,
        columns: Sequence[str] | None = None,
        strict: bool = True,
    ) -> None:
        self.family = family
        self.anchor = anchor
        self.target = target
        self.prior = prior
        self.columns = columns
        self.strict = strict

    @property
    def fitted_on(self) -> tuple[str, ...]:
        """The data sets that the anchor's own authors fitted it on."""
        return () if self.anchor is None else self._given_anchor().fitted_on

    def needs(self) -> tuple[str, ...]:
        """Return the columns that it cannot do without."""
        if self.anchor is not None:
            return self._given_anchor().required
        return () if self.family is None else design(family_named(self.family), lambda *_: False).anchor.required

    def fit(self, X: Any, y: Any, groups: Any = None) -> Self:
        """Fit the model. Give each row's test series as ``groups``."""
        check_settings(self)
        table, target = self._table(X), self._target_of(y)
        plan = self._design(table)
        plan = replace(plan, anchor=plan.anchor.converted(target))
        more = [name for text in plan.features for name in names(text)]
        data = self._data_for(plan.anchor, table, y, groups, more)
        values, tests = data.values, data.tests
        if self.anchor is not None:
            self._inherit(plan.anchor.provenance)
        self.range_ = {**self.range_, **{name: typical.tested for name, typical in plan.assumed.items()}}
        series, folds = calibration_folds(type(self).__name__, groups, len(tests), _INNER_FOLDS)
        fitting = _Fitting(plan, values, tests, series)

        held_out: dict[tuple[float, ...], np.ndarray] = {}
        for prior, fold in itertools.product(_PRIORS if self.prior is None else [self.prior], np.unique(folds)):
            held = folds == fold
            sample = _sample(~held)
            # The prior keeps the weight against the tests that it has in a fit to all of them.
            residuals = fitting.refit(sample, prior * np.sqrt(sample.sum() / (~held).sum()))[1]
            for ridge, correction in zip(_RIDGES, fitting.corrections(~held, residuals, _RIDGES), strict=True):
                errors = held_out.setdefault((prior, ridge), np.empty(len(tests)))
                errors[held] = residuals[held] - correction(fitting.table[held])
        prior, ridge = _choose(held_out, series)
        self.tuning_ = {"prior": prior, "ridge": ridge}
        self.residuals_ = np.sort(held_out[prior, ridge])
        kinds = {name: values[name] for name in plan.family.interval_inputs if name in values}
        self.calibration_ = calibrate(held_out[prior, ridge], series, kinds)

        every = np.ones(len(tests), bool)
        self.anchor_: Formula
        self.anchor_, residuals = fitting.refit(every, prior)
        steps = self._steps(plan, fitting.corrections(every, residuals, [ridge])[0], _FLOOR * tests.min())
        source = (
            f"shearzoo's anchored model: the formula {plan.anchor.name} times a correction, fitted to {len(tests)} "
            "tests"
        )
        self.formula_ = self._as_formula("anchored", steps, source, self.anchor_.coefficients, family=plan.family.name)
        self.anchor_ = replace(self.anchor_, chosen_on=self.formula_.chosen_on, fingerprints=self.fingerprints_)
        return self._finish(data)

    def predict_interval(self, X: Any, coverage: float = 0.9) -> pd.DataFrame:
        """Return ``lower`` and ``upper`` strengths that should enclose the share ``coverage`` of new series' tests."""
        return self.to_predictor().predict_interval(self._table(X), coverage)

    def predict_lower(self, X: Any, fractile: float = 0.05) -> np.ndarray:
        """Return the strength that the share ``fractile`` of tests falls below. It is not a code's design value."""
        return self.to_predictor().predict_lower(self._table(X), fractile)

    def traits(self) -> Traits:
        return replace(super().traits(), has_intervals=True)

    def make_predictor(self) -> Predictor:
        return replace(super().make_predictor(), intervals=self.calibration_)

    def _steps(self, plan: Design, correction: Correction, floor: float) -> list[Step]:
        """Write the refitted anchor times its correction, under any ceiling."""
        fresh = symbol_source([*self.inputs_, *re.findall(r"\w+", str(self.anchor_))])
        *steps, last = self.anchor_.steps
        base = Step(
            fresh("anchor"), f"max({last.text}, {number(floor)})", "the anchor (the refitted formula), kept positive"
        )
        *corrections, factor = correction.steps(plan.features, fresh)
        result = f"{base.name}*{factor.name}"
        if plan.ceiling:
            in_target = "v" if self.target_ == "v" else conversion("v", self.target_).text
            result = f"min({result}, {Notation({'v': plan.ceiling})(in_target)})"
        return [*steps, base, *corrections, factor, Step(self.target_, result)]

    def _given_anchor(self) -> Formula:
        assert self.anchor is not None
        return as_formula(self.anchor, "anchor")

    def _chosen_on(self) -> tuple[str, ...]:
        return IN_VIEW

    def _design(self, table: MemberTable) -> Design:
        def has(*wanted: str) -> bool:
            only_if_given = {"fiber_bond", "fy", "fyv", "fyh"}.intersection(wanted)
            return not table.missing(wanted) and only_if_given <= table.names

        given = None if self.anchor is None else self._given_anchor()
        family = self.family
        if family is None and given is not None:
            family = given.family
        return design(family_named(family or infer_family(table.frame)), has, given)


def _sample(rows: np.ndarray) -> np.ndarray:
    """Mark a fixed draw of the marked rows. Even steps could miss a level of a parametric study."""
    drawn = np.random.default_rng(0).permutation(np.flatnonzero(rows))[:_MOST_INNER_ROWS]
    return np.isin(np.arange(len(rows)), drawn)


def _choose(held_out: Mapping[tuple[float, ...], np.ndarray], series: np.ndarray) -> tuple[float, ...]:
    """Return the most cautious settings that the best do not beat by more than a standard error over series."""
    losses = {choice: np.bincount(series, errors**2) for choice, errors in held_out.items()}
    best = min(losses.values(), key=np.sum)
    gaps = {choice: loss - best for choice, loss in losses.items()}
    return next(choice for choice, gap in gaps.items() if gap.mean() <= gap.std() / np.sqrt(len(gap)))


class _Fitting:
    """The two fits of one design, on any part of the training rows."""

    def __init__(self, plan: Design, values: Mapping[str, np.ndarray], tests: np.ndarray, series: np.ndarray) -> None:
        self.plan, self.values, self.tests, self.series = plan, values, tests, series
        self.table = np.column_stack([evaluate(text, values) for text in plan.features] or [np.zeros(len(tests))])

    def refit(self, rows: np.ndarray, prior: float) -> tuple[Formula, np.ndarray]:
        """Refit the anchor on some rows, and return it with the log of test/anchor on all rows."""
        anchor, tests = self.plan.anchor, self.tests
        part = {name: column[rows] for name, column in self.values.items()}
        # Scaling first means that the prior holds the anchor's shape, and not its level.
        refitted = refit_scale(anchor, part, tests[rows], None) if self.plan.levelled else anchor
        if anchor.coefficients:
            restraint = Restraint(prior, whitener(self.series[rows], _SERIES_VARIANCE), self.plan.bounds)
            refitted = refit_coefficients(refitted, part, tests[rows], None, restraint)
        predicted = refitted.evaluate(self.values, len(tests))[anchor.output]
        if undefined := (~np.isfinite(predicted)).sum():
            raise InputError(f"The anchor {anchor.name} is undefined for {undefined} of the tests.")
        return replace(refitted, name=anchor.name), np.log(tests / np.maximum(predicted, _FLOOR * tests[rows].min()))

    def corrections(self, rows: np.ndarray, residuals: np.ndarray, ridges: Sequence[float]) -> list[Correction]:
        fitted = fit_corrections(self.table[rows], residuals[rows], self.series[rows], ridges, _SERIES_VARIANCE)
        return [each if self.plan.levelled else replace(each, level=0.0) for each in fitted]
