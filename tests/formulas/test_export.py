import runpy
from dataclasses import replace
from pathlib import Path

import formulas
import numpy as np
import openpyxl
import pytest
from matplotlib.mathtext import MathTextParser

import zoo
from zoo.quantities.members import Members

WITH_EQUATION = [name for name in zoo.list_models() if hasattr(zoo.create(name), "formula_")]


def inputs_of(name, members):
    formula, frame = zoo.create(name).formula_.converted(), members(name.split("_")[0], 40)
    frame = frame.assign(b=90) if name == "deep_singh_gp" else frame
    values = Members(frame, formula.inputs, defaults=formula.defaults).values
    return formula, frame, {column: values[column] for column in formula.inputs}


warns_of_the_members = pytest.mark.causes(
    "AssumptionWarning",
    "ExtrapolationWarning",
    "ImpossibleResultWarning",
    "InvalidResultWarning",
    "RangeWarning",
    "UnitWarning",
    "UnverifiedWarning",
)


@warns_of_the_members
@pytest.mark.parametrize("name", WITH_EQUATION)
def test_python_gives_the_same_numbers(name, members):
    formula, frame, values = inputs_of(name, members)
    Path("exported.py").write_text(formula.to_python(), encoding="utf-8")
    np.testing.assert_allclose(
        runpy.run_path("exported.py")[name](**values), zoo.create(name).predict(frame), rtol=1e-12
    )
    assert [line for line in formula.to_python().splitlines() if line.startswith(("import", "from"))] == [
        "import numpy as np"
    ]


def recalculated(**typed):
    """Type values into book.xlsx, and return column B by the names in column A, from an independent engine."""
    book = openpyxl.load_workbook("book.xlsx")
    rows = {row[0].value: row[1] for row in book.active.iter_rows()}
    for name, value in typed.items():
        rows[name].value = value
    book.save("typed.xlsx")
    solution = formulas.ExcelModel().loads("typed.xlsx").finish().calculate()
    cells = {str(key).rpartition("!")[2]: value for key, value in solution.items()}
    return {name: cells[cell.coordinate].value[0, 0] for name, cell in rows.items() if cell.coordinate in cells}


@warns_of_the_members
@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_EQUATION)
def test_workbook_recalculates_to_the_same_number(name, members):
    formula, frame, values = inputs_of(name, members)
    expected = zoo.create(name).predict(frame)
    row = np.flatnonzero(np.isfinite(expected))[0]
    formula.to_excel("book.xlsx")
    assert recalculated(**{key: column[row] for key, column in values.items()})["result"] == pytest.approx(
        expected[row], rel=1e-10
    )


def test_workbook_flags_bad_members():
    zoo.create("sfrc_ahmadi2020_v3").formula.to_excel("book.xlsx")
    assert recalculated(fc=150)["in range"] == "NO"
    assert str(recalculated(d=126, a_d=6, rho_l=5.72, fc=20.6, fiber_factor=11.25)["result"]) == "#N/A"
    assert str(recalculated(d=-400)["result"]) == "#N/A"


def test_latex():
    text = zoo.create("sfrc_ahmadi2020_v2").formula.to_latex()
    line = next(line for line in text.splitlines() if "&=" in line)
    assert r"0.555 \cdot \sqrt{\rho_{\mathrm{l}} \cdot f'_c}" in line
    assert MathTextParser("path").parse(f"${line.replace('&', '')}$").width > 0


def test_text_stays_text():
    text = '=1+1\nraise SystemExit """'
    formula = replace(zoo.Formula.parse("2*fc"), name=text, source=text, notes=(text,))
    Path("exported.py").write_text(formula.to_python(), encoding="utf-8")
    assert runpy.run_path("exported.py")["x_1_1_raise_SystemExit"](fc=3) == 6
    assert all(line.startswith("%") for line in formula.to_latex().splitlines() if "SystemExit" in line)
    formula.to_excel("book.xlsx")
    cells = [cell for row in openpyxl.load_workbook("book.xlsx").active for cell in row if "1+1" in str(cell.value)]
    assert [cell.data_type for cell in cells] == ["s"] * 3


def stored():
    return {row[0].value: row[1].value for row in openpyxl.load_workbook("book.xlsx", data_only=True).active}


@pytest.mark.causes("AssumptionWarning")
def test_a_workbook_derives_its_members_inputs_and_stores_its_values():
    member = {"a": 300, "d": 500, "fcu": 60, "rho_l": 1.5, "rho_v": 0, "rho_h": 0}
    zoo.create("deep_gandomi2013").formula.to_excel("book.xlsx", member)
    # fc = 48, a_d = 0.6, xi = 77.44: 5 × 72.84/79.44 + 3.4
    assert (stored()["result"], stored()["in range"]) == (pytest.approx(7.98459, abs=1e-5), "yes")
    assert recalculated()["result"] == pytest.approx(7.98459, abs=1e-5)
    fibres = {"fiber_volume": 0.5, "fiber_length": 50, "fiber_diameter": 1}
    with pytest.warns(zoo.ZooWarning, match="has no a_d, so the workbook has example values"):
        zoo.create("sfrc_khuntia1999").formula.to_excel("book.xlsx", fibres | {"fc": 36})
    assert stored()["fiber_factor"] == 25
