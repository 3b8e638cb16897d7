"""Which columns of a custom table the learners get, and which of them seem to give the test result away."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from zoo.quantities.glossary import Glossary
from zoo.quantities.levels import MOST_LEVELS
from zoo.utils.text import counted

HAS_GAPS = "no number in"
_NUMBERING = re.compile(r"(?i)(x_)?((test|row|specimen|serial|lfd|s)_?)?(no|nr|num|number|id|index|row)|unnamed_\d+")
# Names that a stress, a force or a ratio of strengths often has.
_RESULT = re.compile(r"(?i)^(v|tau|nu|q)|stress|shear|test|exp|pred|calc")
# No set of real tests follows a power law this closely: it is the RMS of the log ratio.
_TOO_CLOSE = 0.05
# A feature that gives the result away is proportional to it, so its exponent is 1 or -1 to within this.
_PROPORTIONAL = 0.25
# Without a column that was calculated from the result, a power law is left with the scatter of tests, at most this.
_USUAL_SCATTER = 0.3
_MOST_DOUBTS = 3
# A column whose ranks follow the result's this closely is a function of it.
_IN_ORDER = 0.9995
_YEAR = re.compile(r"(?i)year|jahr|date|年")
_CODE = re.compile(r"(?i)mode|code|type|class|fail|kind|shape")


def default_features(frame: pd.DataFrame, glossary: Glossary) -> tuple[list[str], dict[str, str]]:
    """Return the complete numeric columns, but for row numbers and constants, and why each of the others is left."""
    candidates = [
        name for name in frame.columns if name not in (glossary.own_target, "series", *(glossary.levels or {}))
    ]
    reasons = {
        name: "holds the result or a prediction" if name in glossary.results else _why_left(name, frame[name])
        for name in candidates
    }
    return [name for name, why in reasons.items() if not why], {name: why for name, why in reasons.items() if why}


def doubt_of(name: str, values: pd.Series) -> str:
    """Say so if a default input looks like a year or a code, and not like a measurement."""
    if (values % 1 != 0).any():
        return ""
    if values.between(1880, 2100).all() and (_YEAR.search(name) or (values % 5 != 0).mean() > 0.5):
        return f"{name} looks like a year, which tells the laboratory and not the member"
    if _CODE.search(name) and 2 <= values.nunique() <= MOST_LEVELS:
        return f"{name} looks like a code. If it is known before the test, add --category {name}"
    return ""


def _why_left(name: str, cells: pd.Series) -> str:
    if cells.dtype.kind in "mM":
        return "dates"
    numbers = pd.to_numeric(cells.astype(object), errors="coerce").astype(float)
    lacking = int((~np.isfinite(numbers)).sum())
    if lacking == len(cells):
        return "text" if cells.notna().any() else "empty"
    if lacking:
        why = f"{HAS_GAPS} {counted(lacking, 'row')}"
        is_few = lacking <= len(cells) / 4
        return f"{why}; to keep it without those rows, add --features all,{name} --skip-bad-rows" if is_few else why
    if numbers.nunique() == 1:
        return "constant"
    counts_up = (numbers.diff().iloc[1:] == 1).mean() >= 0.75
    if (numbers % 1 == 0).all() and (counts_up or _NUMBERING.fullmatch(name)):
        return "row numbers"
    return ""


def giveaways(X: pd.DataFrame, y: pd.Series, suspects: Collection[str]) -> dict[str, str]:
    """Return those ``suspects`` that seem to be calculated from ``y``, each with the sign of it.

    One that is a function of it alone has its ranks. A power law in the features shows the others. It fits all but
    exactly with the stress beside the force, and far better with a column of test/predicted.
    """
    found: dict[str, str] = {}
    if X.shape[1] > 1 and y.nunique() >= 10:
        follows = X[[name for name in suspects if name in X and X[name].nunique() > 1]].rank().corrwith(y.rank()).abs()
        found = dict.fromkeys(follows.index[follows >= _IN_ORDER], "it rises or falls exactly with it")
    X, most = X.drop(columns=list(found)), len(found) + _MOST_DOUBTS
    while len(found) < most and X.shape[1] and len(X) >= 2 * X.shape[1] + 6:
        fit = _PowerLaw(X, y)
        names = fit.fewest_that_fit() if fit.scatter(X.columns) < _TOO_CLOSE else list(X.columns)
        signs = fit.signs_of_leaks(names, suspects)
        doubted = [name for name, sign in signs.items() if sign]
        if not doubted:
            break
        worst = max(doubted, key=fit.suspicion)
        found[worst] = signs[worst]
        X = X.drop(columns=worst)
    return found


class _PowerLaw:
    """Least squares on the logs, for any choice of the columns. One with a value of 0 or less is taken as it is."""

    def __init__(self, X: pd.DataFrame, y: pd.Series) -> None:
        self.X = X
        self.logs = pd.DataFrame({name: np.log(x) if x.min() > 0 else x for name, x in X.items()}, X.index)
        self.y = np.log(y.to_numpy())

    def _fit(self, names: Collection[str]) -> tuple[dict[str, float], float]:
        matrix = np.column_stack([self.logs[list(names)].to_numpy(), np.ones(len(self.y))])
        slopes = np.linalg.lstsq(matrix, self.y)[0]
        squares = np.sum((self.y - matrix @ slopes) ** 2)
        return dict(zip(names, slopes[:-1], strict=True)), float(np.sqrt(squares / (len(self.y) - len(slopes))))

    def scatter(self, names: Collection[str]) -> float:
        return self._fit(names)[1]

    def fewest_that_fit(self) -> list[str]:
        """Drop what the close fit can do without, since two columns that give the result away hide each other."""
        names = list(self.X.columns)
        for name in sorted(names, key=self.suspicion):
            rest = [other for other in names if other != name]
            if self.scatter(rest) < _TOO_CLOSE:
                names = rest
        return names

    def signs_of_leaks(self, names: list[str], suspects: Collection[str]) -> dict[str, str]:
        exponents, scatter = self._fit(names)
        return {name: self._sign(name, names, exponents[name], scatter) for name in names if name in suspects}

    def _sign(self, name: str, names: list[str], exponent: float, scatter: float) -> str:
        if self.X[name].min() <= 0 or abs(abs(exponent) - 1) > _PROPORTIONAL or self._was_chosen(name):
            return ""
        without = self.scatter([other for other in names if other != name])
        # Calculated results fit closely too, but they cannot do without a true input.
        dispensable = _RESULT.search(name) or self.scatter(self.X.columns.drop(name)) < _USUAL_SCATTER
        if scatter < _TOO_CLOSE and without > 2 * scatter and dispensable:
            return f"with it a power law fits the tests to within {max(scatter, 0.001):.1%}"
        if self._lies_near_one(name) and without > 1.3 * scatter:
            return "its values look like ratios of test/predicted"
        return ""

    def suspicion(self, name: str) -> tuple[bool, bool, int]:
        """Order the columns, the likeliest to be calculated from the result last."""
        measured = not self._was_chosen(name)
        return measured and self._lies_near_one(name), measured and bool(_RESULT.search(name)), self.X[name].nunique()

    def _was_chosen(self, name: str) -> bool:
        """V = v b d is symmetric, but the tester chose b and d, so their values repeat."""
        return self.X[name].nunique() <= min(len(self.X) / 5, 25)

    def _lies_near_one(self, name: str) -> bool:
        return bool(0.6 < self.X[name].median() < 1.8 and self.logs[name].std() < 0.4)
