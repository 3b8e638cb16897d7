"""The scikit-learn face of a `Predictor`: what all of the zoo's estimators share."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import validate_data

from zoo.errors import DataWarning
from zoo.prediction import verdicts
from zoo.prediction.about import About, DataSource
from zoo.prediction.migrations import restore
from zoo.prediction.predictor import Predictor
from zoo.quantities.fingerprints import Provenance
from zoo.quantities.member_table import MemberTable, as_frame, as_table

# The status of an estimator of another library.
FOREIGN = "user's model"


@dataclass(frozen=True)
class Traits:
    """A model's answer to ``traits()``, much as scikit-learn's estimators answer with tags.

    Attributes
    ----------
    needs : the columns that it takes by name and cannot do without; None if it uses whatever it is given.
    learns : whether ``fit`` changes it.
    provenance : what it has seen as it stands. A clone of a learner has seen only what its settings bring.
    random_validation : whether its recipe validates on random rows, so that a random split gives it no series.
    also_needs : columns that it must be given beside any others.
    has_intervals : whether it gives intervals, once it is fitted.
    one_series : whether it may be fitted on the tests of one series only.
    takes_trends : whether its ``monotonic_cst`` is to be set from the family's mechanics.
    """

    name: str
    status: str
    needs: tuple[str, ...] | None = None
    learns: bool = True
    provenance: Provenance = field(default_factory=Provenance)
    notes: tuple[str, ...] = ()
    random_validation: bool = False
    also_needs: tuple[str, ...] = ()
    takes_trends: bool = False
    has_intervals: bool = False
    one_series: bool = False


class ZooEstimator(RegressorMixin, BaseEstimator):
    """Base of every estimator of the zoo. Its ``fit`` and ``predict`` also take a `MemberTable`.

    Attributes
    ----------
    about_ : dict
        Only for a model that came from a file: the file's description.
    """

    # The fitted attributes that a model file must hold.
    SAVED: ClassVar[tuple[str, ...]] = ()
    strict: bool
    about_: dict[str, Any]
    # Of the model as it was loaded. While it still matches, saving keeps ``about_``.
    _checksum: str | None = None

    def traits(self) -> Traits:
        """Return what a comparison must know about it."""
        raise NotImplementedError

    def to_predictor(self) -> Predictor | None:
        """Return the record that it predicts through. Only a wrapper of another library's model has none."""
        raise NotImplementedError

    def use_predictor(self, predictor: Predictor) -> None:
        """Predict through the record that a model file holds, or that `train` has added a track record to."""

    def track_record(self, X: Any = None) -> pd.DataFrame:
        """Return how the model has done on tests: for every kind of member, or for the kind of each row of ``X``.

        The columns are the ``kind``, its ``tests`` and ``series``, the count of ``invalid`` predictions, the ``mean``
        and ``cov`` of test/predicted, the ``unsafe`` share, and whether the model was fitted on some of the tests
        (``seen``) or developed using them (``in_view``). For rows of ``X``, a kind with too few tests is replaced by a
        broader one, and ``summary`` gives the result in words.

        Published formulas, pretrained models and those from `shearzoo train` have a record. Other models warn.

        Examples
        --------
        >>> import zoo
        >>> beam = {"d": 1000, "a_d": 2.5, "rho_v": 0}
        >>> zoo.create("deep_singh_is").track_record(beam)[["kind", "tests"]].values.tolist()
        [['no web steel, a/d from 2, d from 600 mm', 28]]
        """
        predictor = self.to_predictor()
        record = predictor.record if predictor else None
        if record is None:
            warnings.warn(verdicts.NO_RECORD, DataWarning, stacklevel=2)
        return verdicts.kind_table(record) if X is None else verdicts.member_table(record, self._table(X))

    def _table(self, X: Any) -> MemberTable:
        """Return what the caller gave, with its columns named."""
        return as_table(X)

    def summary(self) -> list[str]:
        """Return what `shearzoo train` prints of the fit, as lines."""
        return []

    def training_hash(self) -> str | None:
        """Return the SHA-256 of the data that it was fitted on, if it was."""
        return vars(self).get("data_hash_")

    def plain_about(self) -> About:
        """Return all that can be said of it without a file or a cross-validation."""
        predictor = self.to_predictor()
        assert predictor is not None
        formula = predictor.formula
        return About(formula.name, formula.family, DataSource(self.training_hash()), formula.fitted_on)

    def _record_columns(self, X: Any) -> None:
        """Set scikit-learn's ``n_features_in_`` and ``feature_names_in_``, for a model that takes inputs by name."""
        frame = as_frame(X)
        named = X if frame is None else frame.set_axis(frame.columns.map(str), axis=1)
        validate_data(self, named, skip_check_array=True)

    def _renew_about(self) -> None:
        """After a new fit, replace a loaded description: its data, scores and cautions were the old fit's."""
        if "about_" in vars(self):
            predictor = self.to_predictor()
            self.about_ = {} if predictor is None else self.plain_about().to_dict(predictor.facts())

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state)


class ZooRegressor(ZooEstimator):
    """An estimator that leaves all predicting to its `Predictor`."""

    def to_predictor(self) -> Predictor:
        raise NotImplementedError

    def predict(self, X: Any) -> np.ndarray:
        """Return one prediction for each row.

        It warns if a result is not a positive strength. A formula or a pretrained model then gives NaN, and a learner
        gives the number as calculated.
        """
        return self._apply(Predictor.predict, X)

    def in_range(self, X: Any) -> np.ndarray:
        """Return, for each row, whether the inputs that were given lie in the model's range.

        An `UncheckedRangeWarning` names the inputs that could not be checked.
        """
        return self._apply(Predictor.in_range, X)

    def range_report(self, X: Any) -> pd.DataFrame:
        """Return ``in_range``, the ``reason`` why not, and what was left ``unchecked``, for each row."""
        return self._apply(Predictor.range_report, X)

    def _apply(self, method: Callable[[Predictor, MemberTable], Any], X: Any) -> Any:
        predictor, table = self.to_predictor(), self._table(X)
        return method(predictor.suited_to(table), table)
