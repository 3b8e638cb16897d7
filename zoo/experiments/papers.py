"""The five papers' own numbers, against the same numbers recomputed."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from zoo.datasets.named import load_dataset
from zoo.errors import ZooWarning
from zoo.evaluation.breakdowns import web_steel
from zoo.prediction.regressor import FormulaRegressor
from zoo.registry import create
from zoo.utils.metrics import statistics

NOT_RECOMPUTED = (
    "Gandomi's ACI and CSA ratios, row by row: the paper's table has no plate lengths or yield strengths.",
    "Gandomi's figures for the training and testing sets, and the mode of V: the split is not published, and V is "
    "rebuilt from v rounded to 0.01 MPa.",
    "Singh's errors on the training, validation and test sets: the split is not published.",
    "Chetchotisak's Tables 2, 3 and 5: we do not have the paper's 406 tests.",
    "Ahmadi's Tables 1 and 4 to 6: we do not have the paper's 129 tests, and it gives its base curve only as a figure.",
    "Beheshti's finite-element models, and its code comparisons on the 36 columns, whose table has no dimensions.",
)


@dataclass(frozen=True)
class Recomputed:
    """A number as ``printed``, and ours. They agree within the last printed digit, or within ``tolerance``.

    A known disagreement has a ``cause``, and the value that we ``expect``, so that it cannot hide a new one.
    """

    paper: str
    item: str
    printed: str
    ours: float
    tolerance: float | None = None
    expect: str | None = None
    cause: str = ""

    @property
    def verdict(self) -> str:
        if self._near(self.printed):
            return "agrees"
        return "known" if self.expect is not None and self._near(self.expect) else "NEW"

    def _near(self, text: str) -> bool:
        last_digit = 10.0 ** int(Decimal(text).as_tuple().exponent)
        tolerance = last_digit if self.tolerance is None else self.tolerance
        return bool(abs(self.ours - float(text)) <= tolerance)


def all_checks() -> list[Recomputed]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ZooWarning)
        return [*_gandomi(), *_singh(), *_chetchotisak(), *_ahmadi(), *_beheshti()]


_GANDOMI = "Gandomi et al. 2013"
_TABLE_2_COLUMNS = ("d", "b", "fc", "a_d", "rho_l", "rho_h", "rho_v", "V")
_TABLE_2 = {
    "mean": "420.8 134.2 33.4 1.220 1.813 0.314 0.542 304.6",
    "standard error": "7.4142 3.3462 1.0887 0.0362 0.0476 0.0305 0.0453 13.564",
    "median": "390 120 24.7 1.21 1.73 0.19 0.34 262.7",
    "mode": "500 102 49.1 1.5 1.94 0 0",
    "SD": "108.46 48.950 15.926 0.530 0.696 0.447 0.662 198.42",
    "variance": "11764 2396 254 0.280 0.484 0.200 0.439 39370",
    "kurtosis": "1.705 1.047 -0.063 -0.484 1.037 10.011 4.696 8.884",
    "skewness": "0.943 1.164 0.960 0.287 0.842 2.676 2.315 2.408",
    "range": "585 229 59.8 2.43 3.56 2.45 2.65 1283.6",
    "minimum": "216 76 13.8 0.27 0.52 0 0 73.4",
    "maximum": "801 305 73.6 2.7 4.08 2.45 2.65 1357",
    "95 % half-width": "14.615 6.596 2.146 0.071 0.094 0.060 0.089 26.736",
}
_TABLE_3_GROUPS = {"none": 16, "vertical only": 83, "horizontal only": 10, "both ways": 105, "all": 214}
_TABLE_3 = {
    ("ACI", "mean"): "1.644 1.922 2.512 1.590 1.766",
    ("ACI", "std"): "0.457 0.645 0.716 0.398 0.571",
    ("CSA", "mean"): "1.213 1.807 2.081 1.524 1.637",
    ("CSA", "std"): "0.351 0.662 0.529 0.452 0.574",
    ("GSA", "mean"): "1.100 1.052 1.043 0.971 1.016",
    ("GSA", "std"): "0.265 0.179 0.165 0.111 0.163",
}
# The same statistics of the ratios printed in the paper's appendix.
_APPENDIX = {"mean": "0.944 0.979 0.981 1.042 1.007", "std": "0.162 0.172 0.162 0.112 0.147"}
# The paper's k is our k′. Each entry is (our name, printed, what its appendix gives).
_TABLE_4 = {
    "R": ("r", "0.9357", "0.9312"),
    "k": ("k_prime", "1.0076", "0.9622"),
    "k′": ("k", "0.9712", "1.0198"),
    "Rm, as printed": ("rm_printed", "0.5671", "0.5554"),
    "Ro², as printed": ("ro2_printed", "0.9997", "0.9964"),
    "Ro′², as printed": ("ro2_prime_printed", "0.9937", "0.9896"),
}


def _gandomi() -> Iterator[Recomputed]:
    frame = load_dataset("deep_beams_214").frame
    predicted = create("deep_gandomi2013").predict(frame)
    ratios = {"ACI": frame["paper_ratio_aci"], "CSA": frame["paper_ratio_csa"], "GSA": frame["v"] / predicted}
    matched = _within(ratios["GSA"], frame["paper_ratio_gsa"], 0.006)
    yield Recomputed(_GANDOMI, "Table A.1: ratios matched within 0.006", "214", matched, tolerance=0)
    yield from _gandomi_table_2(frame)
    yield from _gandomi_table_3(frame, ratios)

    scores = statistics(frame["v"].to_numpy(), predicted)
    cause = "Gandomi's Table 4 may be for the paper's testing set, which is not published. Ours is for all 214 tests."
    for item, (name, printed, expect) in _TABLE_4.items():
        yield Recomputed(_GANDOMI, f"Table 4: {item}", printed, scores[name], expect=expect, cause=cause)


def _gandomi_table_2(frame: pd.DataFrame) -> Iterator[Recomputed]:
    from scipy.stats import t

    table = frame.assign(V=frame["v"] * frame["b"] * frame["d"] / 1000)[list(_TABLE_2_COLUMNS)]
    ours = {
        "mean": table.mean(),
        "standard error": table.sem(),
        "median": table.median(),
        "mode": table.mode().iloc[0],
        "SD": table.std(),
        "variance": table.var(),
        "kurtosis": table.kurt(),
        "skewness": table.skew(),
        "range": table.max() - table.min(),
        "minimum": table.min(),
        "maximum": table.max(),
        "95 % half-width": table.sem() * t.ppf(0.975, len(table) - 1),
    }
    for statistic, row in _TABLE_2.items():
        for name, printed in zip(_TABLE_2_COLUMNS, row.split(), strict=False):
            rounding = 0.001 * float(printed) if name == "V" else None  # V is rebuilt from the rounded v
            yield Recomputed(
                _GANDOMI, f"Table 2: {statistic} of {name}", printed, ours[statistic][name], tolerance=rounding
            )


def _gandomi_table_3(frame: pd.DataFrame, ratios: dict[str, pd.Series]) -> Iterator[Recomputed]:
    kinds = web_steel(frame)
    rows = {}
    for group, count in _TABLE_3_GROUPS.items():
        rows[group] = np.ones(len(frame), bool) if group == "all" else np.asarray(kinds == group)
        yield Recomputed(_GANDOMI, f"Table 3: beams, web steel {group}", str(count), rows[group].sum(), tolerance=0)
    cause = "Gandomi's Table 3 disagrees with the ratios in the paper's own appendix, which ours match row by row."
    for (model, statistic), row in _TABLE_3.items():
        for group, printed, appendix in zip(rows, row.split(), _APPENDIX[statistic].split(), strict=True):
            value = ratios[model][rows[group]].agg(statistic)
            item = f"Table 3: {model} {statistic}, web steel {group}"
            expect = appendix if model == "GSA" else None
            yield Recomputed(_GANDOMI, item, printed, value, expect=expect, cause=cause)


def _within(ours: Any, printed: Any, tolerance: Any) -> int:
    return int((abs(ours - printed) <= tolerance).sum())


def _singh() -> Iterator[Recomputed]:
    paper = "Singh's thesis"
    beams = load_dataset("deep_beams_75").frame
    cases = load_dataset("deep_beam_cases_102").frame
    cases = cases.assign(d=cases["h"] - 50, rho_h=0, clear_span=2 * cases["a_h"] * cases["h"] + 50)
    genetic = create("deep_singh_gp", target="V")

    def matched(
        item: str, ours: Any, printed: Any, share: float, expect: str | None = None, cause: str = ""
    ) -> Recomputed:
        item = f"{item}: rows matched within {100 * share:g} %"
        count = _within(ours, printed, share * printed)
        return Recomputed(paper, item, str(len(printed)), count, tolerance=0, expect=expect, cause=cause)

    cause = (
        "The thesis does not say how it scaled its variables. Our scaling was fitted to these 75 predictions, and "
        "misses them by up to 5.4 kN."
    )
    yield matched("75 tests, GP", genetic.predict(beams), beams["paper_V_gp"], 0.01, "73", cause)
    cause = (
        "On the 102 cases the thesis seems to have used another scaling: the mean difference is 5.0 kN, and the "
        "largest 32 kN."
    )
    yield matched(
        "102 cases, GP", genetic.predict(cases.assign(a_d=cases["a_h"])), cases["paper_V_gp"], 0.01, "31", cause
    )
    yield matched("102 cases, IS", create("deep_singh_is", target="V").predict(cases), cases["paper_V_is"], 0.001)
    cause = "After its first row the thesis's ACI table leaves out the square root of fcu, and so is far too high."
    yield matched(
        "102 cases, ACI", create("deep_singh_aci", target="V").predict(cases), cases["paper_V_aci"], 0.002, "1", cause
    )
    slip = FormulaRegressor("0.85*0.13*fcu + 0.85*rho_v*fyv*(1 + clear_span/d)/1200", target="V")
    yield matched("cases 2 to 102, ACI without the root", slip.predict(cases[1:]), cases["paper_V_aci"][1:], 0.002)


_EXAMPLE_1 = {"a": 915, "d": 791, "h": 915, "b": 305, "plate_support": 305, "fc": 32, "rho_l": 1.27}
_EXAMPLE_1 |= {"rho_v": 0.31, "fyv": 450, "rho_h": 0.35, "fyh": 450}
_EXAMPLE_2 = {"a": 1000, "d": 935, "h": 1000, "b": 160, "plate_support": 100, "fc": 78.5, "rho_l": 0.9}
_EXAMPLE_2 |= {"rho_v": 0, "rho_h": 0}


def _chetchotisak() -> Iterator[Recomputed]:
    examples = (
        ("4.1", "deep_mlr_vecchio", _EXAMPLE_1, "7.52 0.352 37.35 412.92 0.606 1578 1482 389 290"),
        ("4.2", "deep_mlr_zwicky", _EXAMPLE_2, "4.80 0.254 40.56 257.65 0.374 764 786.3"),
    )
    for number, name, member, row in examples:
        steps = create(name).explain(member)
        ours = {"n": steps["n"], "k": steps["k"], "θ (degrees)": np.degrees(steps["theta"])}
        ours |= {"strut width (mm)": steps["w_s"], "ν": steps["nu"], "V (kN)": steps["V"]}
        ours |= {f"V_{term} (kN)": steps[f"v_{term}"] * member["b"] * member["d"] / 1000 for term in "Dvh"}
        for (item, value), printed in zip(ours.items(), row.split(), strict=False):
            yield Recomputed("Chetchotisak et al. 2015", f"Example {number}: {item}", printed, value)


def _ahmadi() -> Iterator[Recomputed]:
    paper = "Ahmadi et al. 2020"
    steps = create("sfrc_ahmadi2020_v1").explain({"d": 270, "a_d": 2.8, "rho_l": 2.5, "fc": 50, "fiber_factor": 60})
    cause = (
        "A correction factor should be 1 at its reference value, but the printed coefficients of Ahmadi's eq. 5 add "
        "up to 0.96."
    )
    for equation, name in enumerate(("C_d", "C_a", "C_rho", "C_f"), 4):
        expect = "0.96" if name == "C_a" else None
        yield Recomputed(
            paper, f"Eq. {equation}: {name} at its reference", "1.00", steps[name], expect=expect, cause=cause
        )


def _beheshti() -> Iterator[Recomputed]:
    paper = "Beheshti Aval and Ketabdari 2019"
    data = load_dataset("columns_36")
    scores = statistics(data.y.to_numpy(), create("column_beheshti2019", target="v_norm").predict(data.X))
    cause = (
        "Beheshti's equation and table contain errors. We chose our corrections by how well they fit that table, so "
        "they fit it better than the paper reports."
    )
    yield Recomputed(paper, "R on the 36 tests", "0.919", scores["r"], expect="0.942", cause=cause)
    yield Recomputed(paper, "Mean error on the 36 tests (%)", "15.0", 100 * scores["mape"], expect="11.8", cause=cause)
