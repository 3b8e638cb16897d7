"""What the five learners that take known trends and a base formula share."""

import math
import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np

from zoo.base.learner import Learner, TrainingData
from zoo.base.lookup import BaseOnTests, as_base
from zoo.base.scales import Scale, scales_of
from zoo.errors import DataWarning, InputError
from zoo.expressions.render import Notation
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number, symbol_source
from zoo.formulas.equation import Equation
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits
from zoo.prediction.predictor import Predictor
from zoo.quantities.trends import signs_of

# A trend is checked on at most this many training members, at this many values of the input.
_PROBES, _POINTS = 200, 9


class ConstrainedLearner(Learner):
    """Settings that make a learner keep known trends, or learn only a correction factor on a formula.

    Parameters
    ----------
    monotonic_cst : dict or sequence, optional
        By column name: 1 if the prediction may never fall as that input grows, and -1 if it may never rise.
        For example ``{"fc": 1, "a_d": -1}``.
    base : str or Formula, optional
        A formula to start from: a catalogue name, a formula's text, or a `Formula`. The prediction is then this
        formula times a learned factor, and the trends apply to the factor.
    features : list of str, optional
        The input columns to learn from, by default all. The base formula still reads the columns that it needs.

    Attributes
    ----------
    base_formula_ : Formula or None
    trend_violations_ : dict
        For each input with a trend, the share of training members for which the whole model breaks the trend when
        that input is varied. Only a base formula can make it more than 0.
    """

    monotonic_cst: Any
    base: Any
    features: Any
    base_formula_: Formula | None
    SAVED: ClassVar[tuple[str, ...]] = (*Learner.SAVED, "base_formula_", "trend_violations_")
    # Whether the form of its factor proves the trends, so that only a base calls for a sweep.
    _TRENDS_BY_FORM: ClassVar[bool] = False

    def traits(self) -> Traits:
        try:
            base = self._given_base()
        except InputError:
            base = None  # `fit` reports it, unless it turns out to name one of Leung's columns
        needs = (*(self.features or ()), *(base.required if base else ()))
        # A comparison sets the family's trends, but not over the user's own, nor on a paper's recipe.
        takes_trends = self.monotonic_cst is None and not self._as_published()
        return replace(super().traits(), also_needs=needs, takes_trends=takes_trends)

    def make_predictor(self) -> Predictor:
        signs = dict(zip(self._features, self._signs.tolist(), strict=True))
        trends = {name: (signs[name], share) for name, share in self.trend_violations_.items()}
        return replace(super().make_predictor(), trends=trends)

    def _as_published(self) -> bool:
        """Whether it follows a paper's recipe, and not the zoo's own defaults."""
        return False

    def _chosen_on(self) -> tuple[str, ...]:
        return () if self._as_published() else super()._chosen_on()

    def _given_base(self) -> Formula | None:
        return None if self.base is None else as_base(self.base)

    @property
    def _features(self) -> list[str]:
        """The inputs that it learns from, which leaves out those that only the base reads."""
        return self.inputs_[: self.n_features_in_]

    @property
    def _signs(self) -> np.ndarray:
        """The trend of each feature: -1, 0 or 1."""
        return signs_of(self.monotonic_cst, self._features)

    def _scales(self, matrix: np.ndarray, weights: np.ndarray | None = None) -> list[Scale]:
        """Return the form in which each feature enters."""
        quantities = [self._glossary.quantity(name) if self.physical_ else None for name in self._features]
        return scales_of(matrix, self._signs, [each.sign if each else "any" for each in quantities], weights)

    def _training_data(self, X: Any, y: Any, groups: Any, *_: Any) -> TrainingData:
        if isinstance(self.features, str) or (self.features is not None and not len(self.features)):
            raise InputError(f"features is a list of column names, not {self.features!r}.")
        data = super()._training_data(X, y, groups, self.features)
        signs_of(self.monotonic_cst, self.inputs_)  # refuses a bad setting before the work starts
        self.base_formula_ = self._given_base()
        return data if self.base_formula_ is None else self._over_base(X, data)

    def _over_base(self, X: Any, data: TrainingData) -> TrainingData:
        """Divide the tests by the base formula, and add its inputs to the model's own."""
        base = BaseOnTests.of(self.base, X if self._fitted_by_name else None, self._glossary, self.target_, self.strict)
        further = {name: base.members.columns[name] for name in base.formula.inputs if name not in self.inputs_}
        self.inputs_ = [*self.inputs_, *further]
        self.range_ = {**self.range_, **base.range}
        self.defaults_ = base.members.defaults
        self.base_formula_ = base.formula
        self._inherit(base.formula.provenance)
        values = data.values | {name: column.values for name, column in further.items()}
        return TrainingData(data.matrix, data.tests / base.strengths, values)

    def _as_formula(
        self,
        name: str,
        steps: Iterable[Step],
        source: str,
        coefficients: Mapping[str, float] | None = None,
        notes: Iterable[str] = (),
        family: str | None = None,
    ) -> Formula:
        if (base := self.base_formula_) is None:
            return super()._as_formula(name, steps, source, coefficients, notes, family)
        whole = times_base(base, list(steps), dict(zip(self.inputs_, self._symbols(), strict=True)))
        formula = super()._as_formula(
            name, whole, f"{source}, as a factor on {base.name}", coefficients, notes, base.family
        )
        return replace(formula, cites=base.cites)

    def _finish(self, data: TrainingData) -> Self:
        signs = {name: sign for name, sign in zip(self._features, self._signs, strict=True) if sign}
        self.trend_violations_ = dict.fromkeys(signs, 0.0)
        if signs and not (self._TRENDS_BY_FORM and self.base_formula_ is None):
            self.trend_violations_ = broken_trends(self._equation(), data.values, signs)
        broken = [f"{name} ({share:.0%} of members)" for name, share in self.trend_violations_.items() if share]
        if broken:
            warnings.warn(f"The base formula breaks the trend in {', '.join(broken)}.", DataWarning, stacklevel=3)
        return super()._finish(data)


def broken_trends(formula: Equation, values: Mapping[str, np.ndarray], signs: Mapping[str, int]) -> dict[str, float]:
    """Sweep each constrained input of some members over the formula's range, and return the shares of wrong trends."""
    rows = len(next(iter(values.values())))
    stride = math.ceil(rows / _PROBES)
    probes = {name: np.tile(column[::stride], _POINTS) for name, column in values.items()}
    count = math.ceil(rows / stride)
    shares = {}
    for name, sign in signs.items():
        swept = probes | {name: np.repeat(np.linspace(*formula.range[name], _POINTS), count)}
        strengths = formula.evaluate(swept, _POINTS * count)[formula.output].reshape(_POINTS, count)
        wrong = sign * np.diff(strengths, axis=0) < -1e-9 * np.abs(strengths[1:])
        shares[name] = float(wrong.any(axis=0).mean())
    return shares


def times_base(base: Equation, steps: list[Step], symbols: Mapping[str, str]) -> list[Step]:
    """Return the base's steps, the factor's, and their product. ``symbols`` names each column's variable."""
    words_in_steps = re.findall(r"\w+", " ".join(map(str, steps)))
    fresh = symbol_source([*symbols.values(), *words_in_steps])
    names = {symbol: symbols[column] for symbol, column in base.symbols.items()}
    names |= {name: number(value) for name, value in base.coefficients.items()}
    base_steps = []
    for step in base.steps:
        text = Notation(names)(step.text)
        if step is base.steps[-1]:
            renamed = Step(fresh("v_base"), text, "the base formula", step.unit)
        else:
            renamed = Step(fresh(step.name), text, step.meaning, step.unit)
        names[step.name] = renamed.name
        base_steps.append(renamed)
    factor = Step(fresh("factor"), steps[-1].text, "learned factor on the base formula")
    return [*base_steps, *steps[:-1], factor, Step(steps[-1].name, f"{base_steps[-1].name}*{factor.name}")]
