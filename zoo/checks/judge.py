"""The model that says what strength to expect."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from zoo.checks.specimens import Specimens
from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names
from zoo.prediction.predictor import Predictor
from zoo.quantities.member_table import MemberTable
from zoo.registry import find_predictor

# What stands in for an input that a table lacks, in this order. A wrong guess here moves a strength far less than a
# slip does, so the span, the concrete, the main steel, the stirrups and the fibres have none.
_TYPICAL = (
    ("d", "h/1.15"),
    ("d", "400"),
    ("h", "1.15*d"),
    ("b", "0.4*d"),
    ("plate_load", "0.3*d"),
    ("plate_support", "0.3*d"),
    ("fy", "450"),
    ("fyv", "400"),
    ("rho_h", "0"),
    ("fyh", "400"),
)


@dataclass(frozen=True)
class Judge:
    """A model, and the expressions that stand in for those of its inputs that the table lacks."""

    model: Predictor
    typical: Mapping[str, str]

    @classmethod
    def for_table(cls, model: Predictor, frame: pd.DataFrame) -> "Judge":
        """Give a model the typical values that it needs for a table."""
        typical: dict[str, str] = {}
        for name, text in _TYPICAL:
            table = MemberTable(_filled(frame, typical))
            if name in model.needs() and not table.has(name) and not table.missing(names(text)):
                typical[name] = text
        for name, value in model.converted.defaults.items():
            if not MemberTable(_filled(frame, typical)).has(name):
                typical[name] = f"{value:g}"
        return cls(model, typical)

    def lacks(self, frame: pd.DataFrame) -> list[str]:
        """Return the columns without which it cannot judge a table."""
        return MemberTable(_filled(frame, self.typical)).missing([*self.model.needs(), self.model.target])

    def ratios(self, frame: pd.DataFrame) -> np.ndarray:
        """Return test over expected strength for each row; NaN where a gap or the model allows none."""
        # Doubtful values are what is being judged, so the model must not refuse them.
        table = MemberTable(_filled(frame, self.typical), strict=False, checked=True)
        read = [table.column(name).values for name in self.model.reads() if table.has(name)]
        complete = np.asarray(np.isfinite(read).all(axis=0))
        ratios = np.full(len(frame), np.nan)
        if complete.any():
            table = table if complete.all() else table.take(complete)
            with np.errstate(all="ignore"):
                ratios[complete] = table.column(self.model.target).values / self.model.run_quietly(table)[1]
        return np.where(np.isfinite(ratios) & (ratios > 0), ratios, np.nan)

    def in_range(self, frame: pd.DataFrame) -> np.ndarray:
        return self.model.range_report(MemberTable(frame, strict=False, checked=True))["in_range"].to_numpy()

    def __str__(self) -> str:
        typical = ", ".join(f"{name} = {text}" for name, text in self.typical.items())
        return self.model.formula.name + (f", with typical values for missing inputs: {typical}" if typical else "")


def _filled(frame: pd.DataFrame, typical: Mapping[str, str]) -> pd.DataFrame:
    for name, text in typical.items():
        sources = {source: MemberTable(frame).column(source).values for source in names(text)}
        frame = frame.assign(**{name: np.broadcast_to(evaluate(text, sources), len(frame))})
    return frame


def recommended_judge(specimens: Specimens) -> tuple[Judge | None, str]:
    """Return the first of the family's recommended models that the table allows, and a sentence that says which."""
    reasons = []
    for name in specimens.family.recommended:
        judge = Judge.for_table(find_predictor(name).in_own_terms(), specimens.frame)
        lacking = judge.lacks(specimens.frame)
        if not lacking:
            return judge, f"The expected strengths come from {judge}."
        reasons.append(f"{name} needs {', '.join(lacking)}")
    return None, f"The strengths were not compared with a model: {'; '.join(reasons) or 'none is for such members'}."
