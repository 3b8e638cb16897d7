"""Leung's correction factors: any regressor, distilled into an equation for use by hand."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial
from sklearn.base import clone
from sklearn.frozen import FrozenEstimator

from zoo.base.checks import check_settings, require_positive
from zoo.base.constrained import ConstrainedLearner
from zoo.base.fitting import fit_with_groups, seed_all
from zoo.base.foreign import input_for, lenient, provenance_of
from zoo.base.learner import EquationLearner, TrainingData
from zoo.errors import InputError, ZooWarning, suggest
from zoo.expressions.steps import Step
from zoo.expressions.syntax import number, symbol_source
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.catalogue.sfrc.ahmadi2020 import PAPER
from zoo.formulas.record import Formula
from zoo.network.curves import Curves, influence, sweep
from zoo.network.ensemble import NetworkEnsembleRegressor
from zoo.network.equations import polynomial_curve
from zoo.network.factors import FACTOR_MEANINGS, MARGIN, LogFactors, fit_factors
from zoo.network.polynomials import Shape, choose_degree, fit_positive
from zoo.network.regressor import NetworkRegressor
from zoo.prediction.estimator import Traits, ZooEstimator
from zoo.quantities.checks import NumberColumn, impossible
from zoo.quantities.member_table import MemberTable
from zoo.quantities.ranges import widened
from zoo.utils.metrics import is_valid

_PAPER_BASE = "fiber_factor"
_PAPER_REFERENCES = {"d": 270.0, "a_d": 2.8, "rho_l": 2.5, "fc": 50.0}
_PAPER_DEGREES = {"d": 4, "a_d": 4, "rho_l": 1, "fc": 6}


class LeungRegressor(ConstrainedLearner, EquationLearner):
    """A base curve in one input, times a correction factor for each other input and for a few pairs of inputs.

    It turns a neural network, or any other model, into an equation for use by hand. It first trains that model, the
    ``teacher``, and then fits the factors to its predictions.

    By default each factor is a power, bent by a polynomial in logarithms, and at most six factors of two inputs hold
    the interactions. Beyond the tests an input that is always positive goes on as a power, and any other is held.

    With the "paper" preset or with ``degrees``, it varies one input at a time (a sweep), and fits a plain polynomial
    to each of these master curves.

    Parameters
    ----------
    teacher : regressor, optional
        The model that the equation approximates. A copy of it is fitted, unless it comes in a ``FrozenEstimator``. By
        default `NetworkEnsembleRegressor`, or one `NetworkRegressor` with the "paper" preset.
    preset : {"default", "paper"}
        "paper" takes Ahmadi's base input, references and degrees for the inputs that have his names, sweeps
        evenly over the training range, and extrapolates the polynomials beyond it.
    base : str or Formula, optional
        A column's name chooses the input of the base curve, by default the input with the greatest effect.
        Anything else is read as a formula, which the curves then multiply.
    references : dict, optional
        For each input, the value at which its correction factor is about 1. By default its mean, to two figures.
    degrees : int or dict, optional
        Ask for plain polynomials of these degrees. Any that is not given is cross-validated on the sweeps.
    random_state : int, optional
        The seed for ``teacher``, if that has none of its own.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    formula_ : Formula
    base_, references_, degrees_ : the settings in use.
    factors_ : dict
        The plain polynomial of each master curve, in input/reference, lowest power first. The base curve is among them.
    log_factors_ : dict
        The curves in logarithms that take their place by default: the coefficients of log(curve) in
        log(input/reference), lowest power first. An input that may be 0 is first shifted, as the equation shows.
    pairs_ : list
        The two inputs of each further factor.
    master_curves_ : DataFrame
        ``input`` swept over ``x`` with ``other`` at ``level``: the ``value`` from ``teacher``, its ``weight``,
        and the ``fitted`` curve. Values are ratios, except for the base input.
    fidelity_ : dict
        How closely the equation approximates ``teacher`` on the training rows: the ``mean`` and ``cov`` of their
        ratio (teacher/equation), and the ``max_error`` as a fraction.

    Notes
    -----
    By default the teacher is asked about the tests, and about five times as many members scattered around them. A power
    law is fitted to the answers. Terms are then added one at a time: the square or the cube of an input's logarithm, or
    a product of two inputs' logarithms. That stops at 24 terms, or when the best would remove under 0.2 % of the
    variance that the teacher leaves in the tests. Where they scatter by under 2 %, as simulations do, a logarithm may
    have powers up to the sixth. Trends are kept by bounds on the equation's slope.

    A master curve varies one input, with each other input at five levels, and divides the teacher's predictions by that
    at the reference value. Except with the "paper" preset, the points near the tests weigh most.

    Examples
    --------
    >>> import zoo
    >>> data = zoo.load_dataset("deep_beams_214")
    >>> LeungRegressor(random_state=0).fit(data.X[["a_d", "fc", "rho_l"]], data.y).base_
    'a_d'
    """

    NAME = "leung"
    SAVED = (
        *ConstrainedLearner.SAVED,
        "formula_",
        "base_",
        "references_",
        "degrees_",
        "factors_",
        "log_factors_",
        "pairs_",
        "master_curves_",
        "fidelity_",
    )

    def __init__(
        self,
        teacher: Any = None,
        preset: str = "default",
        base: Any = None,
        references: Mapping[str, float] | None = None,
        degrees: int | Mapping[str, int] | None = None,
        random_state: Any = None,
        strict: bool = True,
        monotonic_cst: Any = None,
        features: Sequence[str] | None = None,
    ) -> None:
        self.teacher = teacher
        self.preset = preset
        self.base = base
        self.references = references
        self.degrees = degrees
        self.random_state = random_state
        self.strict = strict
        self.monotonic_cst = monotonic_cst
        self.features = features

    def fit(self, X: Any, y: Any, groups: Any = None) -> Self:
        """Fit the teacher, giving it ``groups`` if it takes them, and then the curves."""
        check_settings(self)
        if self.preset not in ("default", "paper"):
            raise InputError(f"preset is 'default' or 'paper', not {self.preset!r}.")
        paper = self._as_published()
        data = self._training_data(X, y, groups)
        require_positive(type(self).__name__, data.tests)
        degrees = self._settings(data.matrix, paper)
        self._fit_teacher(data, groups)

        spans = np.array([self.range_[name] for name in self._features])
        if not paper:
            spans = widened(spans, MARGIN)
        curves = self._sweeps(data.matrix, spans, paper)
        self.degrees_: dict[str, int] = {}
        self.factors_: dict[str, np.ndarray] = {}
        for name, curve in curves.items():
            plain = self._fit_curve(name, curve, degrees.get(name), spans)
            self.degrees_[name], self.factors_[name] = plain.degree(), plain.coef
            curve["fitted"] = plain(curve["x"] / self._unit(name))
        taught = self._teach(data.matrix)
        if not is_valid(taught).any():
            raise InputError("The model to approximate (teacher) gives no positive prediction for any training row.")
        self.log_factors_: dict[str, np.ndarray] = {}
        self.pairs_: list[list[str]] = []
        if paper or self.degrees is not None:
            self._use_polynomials(data, taught, curves, None if paper else spans)
        else:
            self._use_logarithms(data, taught, curves)

        ratio = self._teacher_over_equation(data, taught)
        spread, worst = ratio.std() / ratio.mean(), np.abs(1 / ratio - 1).max()
        self.fidelity_ = {"mean": float(ratio.mean()), "cov": float(spread), "max_error": float(worst)}
        columns = ("input", "other", "level", "x", "value", "weight", "fitted")
        self.master_curves_ = pd.DataFrame({key: np.concatenate([c[key] for c in curves.values()]) for key in columns})
        return self._finish(data)

    def summary(self) -> list[str]:
        cov, worst = self.fidelity_["cov"], self.fidelity_["max_error"]
        return [
            *super().summary(),
            "The equation approximates a trained model (by default, neural networks). On the training tests it "
            f"follows that model with a COV of {cov:.3f}, and differs from it by at most {worst:.0%}.",
            "",
        ]

    def traits(self) -> Traits:
        return replace(super().traits(), random_validation=self._as_published() and self.teacher is None)

    def _as_published(self) -> bool:
        return self.preset == "paper"

    def _fit_teacher(self, data: TrainingData, groups: Any) -> None:
        teacher = self.teacher
        if teacher is None:
            teacher = NetworkRegressor() if self._as_published() else NetworkEnsembleRegressor()
        self._inherit(provenance_of(clone(teacher)))
        teacher = seed_all(clone(teacher), self.random_state)
        if not self.strict:
            teacher = lenient(teacher)
        if self._signs.any() and isinstance(teacher, ZooEstimator) and teacher.traits().takes_trends:
            teacher.set_params(monotonic_cst=dict(zip(self._features, self._signs.tolist(), strict=True)))
        tests = pd.Series(data.tests, name="y" if self.base_formula_ else self.target_)
        fit_with_groups(teacher, self._for_teacher(data.matrix), tests, groups)
        self.teacher_ = teacher.estimator if isinstance(teacher, FrozenEstimator) else teacher

    def _fit_curve(self, name: str, curve: Curves, degree: int | None, spans: np.ndarray) -> Polynomial:
        x, value, shape = curve["x"] / self._unit(name), curve["value"], self._shape(name, spans)
        weight = curve["weight"] if self._as_published() else curve["weight"] / value**2
        if np.unique(x).size < 3:
            return Polynomial([np.average(value, weights=weight)])
        return fit_positive(
            x, value, weight, choose_degree(x, value, weight, shape) if degree is None else degree, shape
        )

    def _use_polynomials(
        self, data: TrainingData, taught: np.ndarray, curves: dict[str, Curves], spans: np.ndarray | None
    ) -> None:
        self._record(spans)
        if spans is not None:
            # The curves all pass through the references, where no test need lie: level the equation on the tests.
            level = self._teacher_over_equation(data, taught).mean()
            self.factors_[self.base_] = self.factors_[self.base_] * level
            curves[self.base_]["fitted"] *= level
            self._record(spans)

    def _use_logarithms(self, data: TrainingData, taught: np.ndarray, curves: dict[str, Curves]) -> None:
        scales, references = self._scales(data.matrix), np.array(list(self.references_.values()))
        for name, scale, reference in zip(self._features, scales, references, strict=True):
            if scale.kind != "signed" and not np.isfinite(scale._replace(low=None).logs(np.ones(1), reference)).all():
                raise InputError(f"The reference of {name} must be positive, as its values are, but is {reference:g}.")
        factors = fit_factors(self._teach, data.matrix, data.tests, scales, references, self._signs)
        self._record_factors(factors)
        level = factors.terms[()] + np.log(self._teacher_over_equation(data, taught).mean())
        self._record_factors(replace(factors, terms=factors.terms | {(): level}))
        self.pairs_ = [[self._features[index] for index in pair] for pair in factors.pairs]
        for name, curve in curves.items():
            index = self._features.index(name)
            self.log_factors_[name] = factors.curve(index)
            self.log_factors_[name][0] = level * (name == self.base_)
            logs = factors.within[index].logs(curve["x"], references[index])
            curve["fitted"] = np.exp(Polynomial(self.log_factors_[name])(logs))

    def _record_factors(self, factors: LogFactors) -> None:
        symbols = self._symbols()
        steps, inputs = factors.steps(
            symbols, self._features.index(self.base_), symbol_source([*symbols, self.target_])
        )
        self._write(steps, list(inputs), f"after {PAPER}, in logarithms", ())

    def _write(self, steps: list[Step], factors: list[str], how: str, notes: Sequence[str]) -> None:
        source = f"Leung's correction factors {how}, fitted to the predictions of a {type(self.teacher_).__name__}"
        self.formula_ = self._as_formula("leung", [*steps, Step(self.target_, "*".join(factors))], source, notes=notes)

    def _teacher_over_equation(self, data: TrainingData, taught: np.ndarray) -> np.ndarray:
        """Return that ratio for the training rows on which the teacher gives a positive number."""
        rows = len(data.tests)
        base = self.base_formula_
        whole = taught if base is None else taught * base.evaluate(data.values, rows)[base.output]
        ratio = whole / self.formula_.evaluate(data.values, rows)[self.target_]
        return ratio[is_valid(taught)]

    def _unit(self, name: str) -> float:
        """Return what an input is divided by: its reference, unless that is 0."""
        return self.references_[name] or 1.0

    def _shape(self, name: str, spans: np.ndarray) -> Shape:
        index, unit = self.inputs_.index(name), self._unit(name)
        return Shape(np.sort(spans[index] / unit), int(self._signs[index] * np.sign(unit)))

    def _base_input(self) -> str | None:
        """Return ``base`` if it names a column, or is a bare word that names no formula."""
        if not isinstance(self.base, str) or self.base in CATALOGUE:
            return None
        word = self.base.isidentifier() and self.base.partition("_")[0] not in FAMILIES
        return self.base if word or self.base in vars(self).get("inputs_", ()) else None

    def _given_base(self) -> Formula | None:
        return None if self._base_input() else super()._given_base()

    def _settings(self, matrix: np.ndarray, paper: bool) -> dict[str, int]:
        """Set the references, and return the degrees that are not to be chosen."""
        given = self.degrees if isinstance(self.degrees, Mapping) else {}
        for name in [*given, *(self.references or {}), *filter(None, [self._base_input()])]:
            if name not in self._features:
                raise InputError(f"{name!r} is not among the inputs {self.inputs_}.{suggest(name, self.inputs_)}")
        self.references_: dict[str, float] = {}
        for name, column in zip(self._features, matrix.T, strict=True):
            rounded = float(f"{column.mean():.2g}")
            own = rounded if column.min() <= rounded <= column.max() else column.mean()
            own = 0.0 if abs(own) < 0.1 * column.std() else own
            preset = _PAPER_REFERENCES.get(name, own) if paper and self.physical_ else own
            self.references_[name] = float((self.references or {}).get(name, preset))
        everywhere = dict.fromkeys(self._features, self.degrees) if isinstance(self.degrees, int) else {}
        return {**(_PAPER_DEGREES if paper else {}), **everywhere, **given}

    def _sweeps(self, matrix: np.ndarray, spans: np.ndarray, paper: bool) -> dict[str, Curves]:
        """Choose the base input, and return its curve and the master curves of every other input that varies."""
        references = np.array(list(self.references_.values()))
        varying = [index for index in range(matrix.shape[1]) if np.ptp(matrix[:, index]) > 0]

        def curves(others: dict[int, list[int]]) -> dict[str, Curves]:
            named, found = np.array([*self._features, ""], object), {}
            for swept, table in sweep(self._teach, matrix, references, spans, others, weighted=not paper).items():
                if not table["x"].size:
                    raise InputError(
                        "The model to approximate (teacher) gives no positive prediction at the reference values "
                        f"{self.references_}."
                    )
                labels = {"input": named[np.full(len(table["x"]), swept)], "other": named[table["other"]]}
                found[self.inputs_[swept]] = table | labels
            return found

        self.base_: str = self._base_input() or _PAPER_BASE
        if not self._base_input() and not (paper and _PAPER_BASE in self._features):
            alone = curves({index: [] for index in varying or [0]})
            self.base_ = max(alone, key=lambda name: influence(alone[name]))
        base = self.inputs_.index(self.base_)
        others: dict[int, list[int]] = {base: []}
        for index in varying:
            if index != base:
                others[index] = [other for other in varying if other != index and not (paper and other == base)]
        found = curves(others)
        for name, table in found.items():
            if name != self.base_:
                table["value"] = table["ratio"]
        return found

    def _for_teacher(self, matrix: np.ndarray) -> Any:
        """Return possible members in the form in which this model was given its own."""
        if not self._fitted_by_name:
            return matrix
        frame = pd.DataFrame(matrix, columns=self._features)
        return MemberTable(frame, self.strict, checked=self.physical_, glossary=self._glossary)

    def _teach(self, matrix: np.ndarray) -> np.ndarray:
        """Return the teacher's predictions, with NaN for impossible members, such as a sweep of d past h makes."""
        possible, taught = np.ones(len(matrix), bool), np.full(len(matrix), np.nan)
        columns = dict(zip(self._features, map(NumberColumn, matrix.T), strict=True))
        for finding in impossible(columns) if self.physical_ else ():
            possible[finding.rows] = False
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ZooWarning)  # sweeps leave the teacher's range on purpose
            if possible.any():
                members = input_for(self.teacher_, self._for_teacher(matrix[possible]))
                taught[possible] = np.ravel(self.teacher_.predict(members))
        return taught

    def _record(self, spans: np.ndarray | None) -> None:
        """Write the polynomials as ``formula_``, holding each input within ``spans`` if given."""
        symbols = dict(zip(self.inputs_, self._symbols(), strict=True))
        fresh = symbol_source([*symbols.values(), self.target_])
        steps, curves = [], []
        for name, coefficients in self.factors_.items():
            text, x = symbols[name], fresh(f"x_{symbols[name]}")
            if spans is not None:
                low, high = spans[self.inputs_.index(name)]
                text = f"min(max({text}, {low:.12g}), {high:.12g})"
            steps.append(Step(x, f"{text}/{number(self._unit(name))}", "input over its reference value"))
            curves.append(fresh("base" if name == self.base_ else f"C_{symbols[name]}"))
            meaning = FACTOR_MEANINGS[name != self.base_]
            steps.append(Step(curves[-1], polynomial_curve(coefficients, x), meaning))
        held = [
            "Each factor stops changing a little outside the training range, at the limits that min and max set in "
            f"the equation (for a positive input, {1 / MARGIN:g} times its least and {MARGIN} times its greatest "
            "training value). Beyond a limit the factor ignores any further change in its input, which can be unsafe."
        ]
        self._write(steps, curves, f"as in {PAPER}, eqs. 2–7", () if spans is None else held)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = True
        return tags
