import statistics
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.stats import pearsonr

import zoo
from zoo.reporting.data_summary import data_summary
from zoo.reporting.latex import data_latex


def compare(data, models=("power_law",), **settings):
    return zoo.compare(data, list(models), track=False, **settings)


def test_the_summary_agrees_with_the_standard_library(beams):
    table = data_summary(compare(beams, splits="series")).set_index("column")
    assert table.index.tolist() == ["b", "d", "fc", "rho_l", "rho_v", "rho_h", "a_d", "v"]
    for name, row in table.iterrows():
        values = beams.frame[name].tolist()
        expected = [
            min(values),
            statistics.mean(values),
            statistics.median(values),
            max(values),
            statistics.stdev(values),
        ]
        assert row[["min", "mean", "median", "max", "sd"]].tolist() == pytest.approx(expected)
    assert table.unit[["d", "rho_l", "a_d", "v"]].tolist() == ["mm", "%", "", "MPa"]


def test_the_strength_of_absent_stirrups_is_not_counted_as_zero(beams):
    frame = beams.frame.assign(fyv=np.where(beams.X.rho_v > 0, 400, 0))
    row = data_summary(compare(frame, splits="series")).set_index("column").loc["fyv"]
    assert (row["n"], row["min"], row["mean"]) == (83 + 105, 400, 400)


def test_an_assumption_is_stated_with_the_table(beams):
    result = compare(beams, splits="series", assume={"h": "1.1*d"})
    assert "1.1*d" in data_summary(result).assumed[0]
    assert "1.1*d" in data_latex(result)


def test_a_test_set_is_described_apart(beams):
    result = compare(beams.frame[:150], test=beams.frame[150:])
    rows = data_summary(result).query("column == 'fc'")
    assert dict(zip(rows.data, rows.n, strict=True)) == {"table": 150, "table (test set)": 64}
    counts = [patch.get_data().values.sum() for patch in zoo.plots.histogram(result, "fc", Figure().subplots()).patches]
    assert counts == [150, 64]


def test_a_custom_table_keeps_its_headers_as_text(beams):
    columns = {"Lab": beams.groups, "=Höhe <b> (cm)": beams.X.d / 10, "深さ (mm)": beams.X.b, "Last (MN)": beams.y}
    result = compare(pd.DataFrame(columns), target="Last (MN)", series="Lab", splits="series", out="out")
    table = pd.read_csv("out/data_summary.csv")
    assert table.header.tolist() == ["'=Höhe <b>", "深さ", "Last"]
    assert table.unit.tolist() == ["cm", "mm", "MN"]
    assert "=Höhe &lt;b&gt;" in Path("out/report.html").read_text(encoding="utf-8")
    assert r"=H\"{o}he \textless{}b\textgreater{}" in Path("out/data_summary.tex").read_text(encoding="ascii")
    assert zoo.plots.histogram(result, "深さ (mm)", Figure().subplots()).get_xlabel() == "深さ (mm)"


def test_correlations_are_scipys(beams):
    ax = zoo.plots.correlations("deep_beams_214", ["a_d", "fc", "v"], Figure().subplots())
    printed = {text.get_position(): float(text.get_text().replace("−", "-")) for text in ax.texts[:-1]}
    pairs = {(0, 0): ("a_d", "fc"), (0, 1): ("a_d", "v"), (1, 1): ("fc", "v")}
    expected = {place: pearsonr(beams.frame[x], beams.frame[y])[0] for place, (x, y) in pairs.items()}
    assert printed == pytest.approx(expected, abs=0.005)
    assert [label.get_text() for label in (*ax.get_xticklabels(), *ax.get_yticklabels())] == ["a_d", "fc", "fc", "v"]


def test_an_unknown_column_is_named(beams):
    with pytest.raises(zoo.InputError, match=r"no numeric input 'rhol'.*rho_l"):
        zoo.plots.histogram(beams, "rhol")
