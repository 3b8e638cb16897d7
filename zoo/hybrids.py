"""Hybrids of a formula and any learner: the formula as one more input, or as the base of a learned factor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin, TransformerMixin, clone
from sklearn.utils import get_tags
from sklearn.utils.validation import check_is_fitted

from zoo.base.checks import check_settings
from zoo.base.fitting import fit_with_groups, seed_all
from zoo.base.foreign import NamesModels, input_for, is_regressor, lenient, parts_of, predictor_of
from zoo.base.learner import names_of
from zoo.base.lookup import BaseOnTests, as_base
from zoo.errors import InputError
from zoo.expressions.syntax import free_symbol
from zoo.formulas.own import adapted
from zoo.formulas.record import Formula
from zoo.prediction.estimator import Traits, ZooEstimator
from zoo.prediction.predictor import Predictor
from zoo.prediction.regressor import FormulaRegressor, positive_tests
from zoo.quantities.fingerprints import Provenance
from zoo.quantities.member_table import MemberTable, as_frame, as_table
from zoo.quantities.members import Members
from zoo.registry import list_models, resolve

_FACTOR = "factor_of_the_estimator"


class FormulaFeatures(NamesModels, TransformerMixin, BaseEstimator):
    """Add formulas' predictions to a table as further columns, for the next step of a pipeline to learn from.

    It takes a DataFrame in physical units, so put any scaler after it, and returns a DataFrame. Where a formula gives
    no positive strength, its column has NaN, with a warning.

    Parameters
    ----------
    models : list or dict
        Whatever `zoo.create` takes, `Formula` objects and estimators. Each column has its model's name, or its key in
        a dict. A model that learns or is refitted is fitted by `fit`, so its column flatters it on the training rows.
    random_state : int, optional
        The seed for those that learn, if they have none of their own.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    models_ : dict
        The models in use, by the names of their columns.

    Examples
    --------
    >>> import zoo
    >>> from sklearn.linear_model import LinearRegression
    >>> from sklearn.pipeline import make_pipeline
    >>> data = zoo.load_dataset("deep_beams_214")
    >>> model = make_pipeline(FormulaFeatures(["deep_gandomi2013"]), LinearRegression()).fit(data.X, data.y)
    >>> model[0].get_feature_names_out()[-1]
    'deep_gandomi2013'
    """

    __metadata_request__fit: ClassVar = {"groups": True}

    def __init__(self, models: Any, random_state: Any = None, strict: bool = True) -> None:
        self.models = models
        self.random_state = random_state
        self.strict = strict

    def fit(self, X: Any, y: Any = None, groups: Any = None) -> Self:
        """Record the columns, and fit any model that learns."""
        table = self._table(X)
        models: dict[str, Any] = {}
        for label, given in self._labelled():
            model = _copy(_estimator(given), self.strict)
            if isinstance(model, FormulaRegressor) and isinstance(model.formula, Formula):
                model.set_params(formula=adapted(model.formula, table))
            own = model.traits() if isinstance(model, ZooEstimator) else None
            name = label or free_symbol(own.name if own else type(model).__name__.lower(), models)
            if name in table.names:
                raise InputError(f"X has a column {name} already. Name the new one by a dict: {{'other': model}}.")
            if own is None or own.learns:
                if y is None and own is not None:
                    raise InputError(f"{name} has to be fitted, so FormulaFeatures needs y.")
                fit_with_groups(seed_all(model, self.random_state), table, y, groups)
            models[name] = model
        self.models_ = models
        self.feature_names_in_ = np.array(table.frame.columns, dtype=object)
        self.n_features_in_ = len(self.feature_names_in_)
        return self

    def transform(self, X: Any) -> pd.DataFrame:
        """Return the columns that `fit` was given, and then one for each model."""
        check_is_fitted(self, "models_")
        table = self._table(X)
        if missing := [name for name in self.feature_names_in_ if name not in table.names]:
            raise InputError(f"X lacks {', '.join(missing)}, which FormulaFeatures was fitted with.")
        frame = table.frame[list(self.feature_names_in_)].copy()
        for name, model in self.models_.items():
            frame[name] = np.ravel(model.predict(input_for(model, table)))
        return table.glossary.marked(frame)

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """Return the names of the columns that `transform` gives."""
        check_is_fitted(self, "models_")
        if input_features is not None and list(input_features) != list(self.feature_names_in_):
            raise InputError("input_features is not equal to feature_names_in_.")
        return np.array([*self.feature_names_in_, *self.models_], dtype=object)

    def named_models(self) -> list[Any]:
        if "models_" in vars(self):
            return list(self.models_.values())
        return [_estimator(given) for _, given in self._labelled() if not is_regressor(given)]

    def _labelled(self) -> list[tuple[str | None, Any]]:
        if not isinstance(self.models, Mapping | list | tuple) or not self.models:
            raise InputError(f"models is a list, such as ['deep_gandomi2013'], or a dict, and not {self.models!r}.")
        if isinstance(self.models, Mapping):
            return [(str(label), given) for label, given in self.models.items()]
        return [(None, given) for given in self.models]

    def _table(self, X: Any) -> MemberTable:
        frame = as_frame(X)
        if frame is None or not all(isinstance(name, str) for name in frame.columns):
            raise InputError(
                "FormulaFeatures takes its inputs by name, in physical units: pass a DataFrame with named columns, "
                "and put any scaler after it."
            )
        return as_table(X, strict=self.strict)


class ResidualRegressor(NamesModels, ZooEstimator):
    """A formula times a learned factor: any regressor learns the logarithm of test/formula.

    It does for any regressor what ``base=`` does for the zoo's learners. The result is no equation, so save it with
    ``joblib.dump``.

    Parameters
    ----------
    base : str, Formula or fixed estimator
        A formula's name, text or record, a pretrained model or a model file. It must give a positive strength for
        every training test. For another member where it gives none, the prediction is NaN, with a warning.
    estimator : regressor
        A copy is fitted, with ``groups`` wherever it takes them. Any scaler belongs in here, as a pipeline.
        One that needs a positive target, as the zoo's ``random_forest`` does, takes the logarithm itself, and so gets
        test/formula.
    features : list of str, optional
        The columns that ``estimator`` gets, by default all. The base still reads the columns that it needs.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    estimator_ : regressor
    base_formula_ : Formula
        The base, ending in the measure of strength that ``y`` is named as.
    range_ : dict
        The least and greatest training value of each numeric input. Beyond them `predict` warns.

    Examples
    --------
    >>> import zoo
    >>> from sklearn.dummy import DummyRegressor
    >>> tests = pd.DataFrame({"fc": [16, 36]})
    >>> ResidualRegressor("sqrt(fc)", DummyRegressor()).fit(tests, [2.0, 3.0]).predict({"fc": 25})
    array([2.5])
    """

    __metadata_request__fit: ClassVar = {"groups": True}

    def __init__(self, base: Any, estimator: Any, features: Sequence[str] | None = None, strict: bool = True) -> None:
        self.base = base
        self.estimator = estimator
        self.features = features
        self.strict = strict

    def fit(self, X: Any, y: Any, groups: Any = None, sample_weight: Any = None) -> Self:
        """Fit the estimator to log(test/base). ``sample_weight`` goes to its ``fit``."""
        check_settings(self)
        if not is_regressor(self.estimator):
            raise InputError(f"estimator is a scikit-learn regressor, not {self.estimator!r}.")
        if isinstance(self.features, str) or (self.features is not None and not len(self.features)):
            raise InputError(f"features is a list of column names, not {self.features!r}.")
        self._glossary, self.target_ = names_of(X, y)
        base = BaseOnTests.of(self._base(), X, self._glossary, self.target_, self.strict)
        table, tests = self._table(X), positive_tests(y, base.members)
        self._learned_from = list(table.frame.columns if self.features is None else self.features)
        if leaks := [name for name in self._learned_from if self._glossary.is_strength(name)]:
            raise InputError(f"{', '.join(leaks)} is the test result, so it cannot be an input. Drop it from X.")
        rows = self._rows(table)
        estimator = _copy(self.estimator, self.strict)
        weights = None if sample_weight is None else np.asarray(sample_weight, float)
        ratios = tests / base.strengths
        learned = ratios if _takes_logarithms(estimator) else np.log(ratios)
        self.estimator_ = fit_with_groups(estimator, rows, learned, groups, weights)
        self.base_formula_ = base.formula
        numbers = rows.frame.select_dtypes("number").dropna(axis=1)
        spans = {name: (float(column.min()), float(column.max())) for name, column in numbers.items()}
        self.range_ = {**spans, **base.range}
        self._record_columns(X)
        return self

    def predict(self, X: Any) -> np.ndarray:
        """Return the base's prediction times the learned factor."""
        product, table = self._product(), self._table(X)
        learned = np.ravel(self.estimator_.predict(input_for(self.estimator_, self._rows(table))))
        factor = learned if _takes_logarithms(self.estimator_) else np.exp(learned)
        return product.predict(table.like(table.frame.assign(**{_FACTOR: factor})))

    def in_range(self, X: Any) -> np.ndarray:
        """Return, for each row, whether its inputs lie within the training tests'."""
        return self._product().in_range(self._table(X))

    def to_predictor(self) -> None:
        return None

    def traits(self) -> Traits:
        base = as_base(self._base())
        needs = (*(self.features or ()), *base.required)
        seen = Provenance(unknown="estimator_" in vars(self))  # it keeps no record of its training tests
        return Traits(f"{base.name}_residual", "hybrid", provenance=seen, also_needs=needs)

    def named_models(self) -> list[Any]:
        return [resolve(str(self.base))] if _names_a_model(self.base) else []

    def _base(self) -> Formula | str:
        """Return the base as the learners take it."""
        if isinstance(self.base, Formula | str) and not _names_a_model(self.base):
            return self.base
        model = _estimator(self.base)
        learns = isinstance(model, ZooEstimator) and model.traits().learns
        if learns or (predictor := predictor_of(model)) is None:
            raise InputError(
                f"The base must be a formula or a model that is trained already, not {self.base!r}. Of a fitted "
                "learner, give its formula_."
            )
        return predictor.formula

    def _product(self) -> Predictor:
        """Return the base times one more input, the factor, so that it is checked and flagged as any model is."""
        check_is_fitted(self, "estimator_")
        base = self.base_formula_
        *steps, last = base.steps
        steps.append(replace(last, text=f"{_FACTOR}*({last.text})"))
        name = f"{base.name}_residual"
        return Predictor(replace(base, name=name, steps=tuple(steps), range=self.range_, positive=True))

    def _table(self, X: Any) -> MemberTable:
        return as_table(X, strict=self.strict).read_as(self._glossary)

    def _rows(self, table: MemberTable) -> MemberTable:
        """Return the estimator's columns: as they are, even text, or else derived."""
        derived = Members(table, [name for name in self._learned_from if name not in table.names])
        derived.warn()
        columns = {
            name: table.frame[name] if name in table.names else derived.values[name] for name in self._learned_from
        }
        return table.like(pd.DataFrame(columns, table.frame.index))


def _takes_logarithms(estimator: Any) -> bool:
    parts = [
        part for part in parts_of(estimator) if isinstance(part, RegressorMixin) and isinstance(part, BaseEstimator)
    ]
    return any(get_tags(part).target_tags.positive_only for part in parts)


def _names_a_model(given: Any) -> bool:
    """Whether a base is a name or a file, and not a formula's text."""
    return isinstance(given, str | Path) and (
        given in list_models() or Path(given).suffix.lower() in (".json", ".toml")
    )


def _estimator(given: Any) -> Any:
    if isinstance(given, str | Path):
        return resolve(str(given))
    if isinstance(given, Formula):
        return FormulaRegressor(given)
    if not is_regressor(given):
        raise InputError(f"{given!r} is neither a model's name, a Formula nor a regressor.")
    return given


def _copy(model: Any, strict: bool) -> Any:
    return clone(model) if strict else lenient(clone(model))
