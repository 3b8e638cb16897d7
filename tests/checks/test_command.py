import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::zoo.RangeWarning")


def save(frame):
    """Write the table under a title, so that the row with the label 0 is the file's third."""
    Path("beams.csv").write_text("Tests of 1990\n" + frame.to_csv(index=False), "utf-8")
    return "beams.csv"


def marked(path):
    sheet = openpyxl.load_workbook(path).active
    return [cell.coordinate for row in sheet.iter_rows() for cell in row if cell.fill.patternType == "solid"]


def test_a_sound_file(shearzoo, sound):
    status, out, errors = shearzoo("check", save(sound))
    assert (status, errors) == (0, "")
    assert "fc (MPa)" in out
    assert "Family: deep\n4 series: Hale (12), Moss (12), Voss (12), Wren (12)\n" in out
    assert out.endswith("No findings.\n")


def test_findings_come_gravest_first_with_the_files_row_numbers(shearzoo, sound):
    sound.loc[47] = sound.loc[46]
    sound.loc[0, "b"] /= 10
    sound.loc[24:35, "rho_h"] /= 100
    sound.loc[12:23, "V"] *= 2
    status, out, errors = shearzoo("check", save(sound))
    lines = [line for line in out.splitlines() if line.startswith("- ")]
    assert [line[line.rindex("(") :] for line in lines] == ["(rows 15–26)", "(rows 27–38)", "(row 3)", "(rows 49=50)"]
    assert (status, errors) == (1, "")  # the reader does not say the same again


@pytest.mark.parametrize(("column", "factor", "cause"), [("rho_l", 0.01, "fractions"), ("fyv", 1 / 6.895, "ksi")])
def test_a_whole_column_in_another_unit_is_refused_with_its_cause(shearzoo, sound, column, factor, cause):
    sound[column] *= factor
    status, _, errors = shearzoo("check", save(sound))
    assert status == 2
    assert cause in errors
    assert f"shearzoo check beams.csv --unit {column}=" in errors


def test_bad_rows_do_not_hide_the_other_findings(shearzoo, sound):
    sound.loc[0, "d"] *= 10
    sound.loc[1, "fc"] = None
    sound.loc[12:23, "V"] *= 2
    status, out, errors = shearzoo("check", save(sound), "--out", "checked.xlsx")
    assert status == 2
    assert "must not exceed h (row 3)" in out
    assert "total load" in out
    assert "--skip-bad-rows" in errors
    assert marked("checked.xlsx")[:2] == ["D2", "E3"]
    assert shearzoo("check", "beams.csv", "--skip-bad-rows")[0] == 1


def test_the_workbook_holds_every_row_as_typed(shearzoo, sound):
    sound.loc[:11, "series"] = "=HYPERLINK(1)"
    sound["mix"] = "1E5"
    sound.loc[4, "V"] *= 10
    assert shearzoo("check", save(sound), "--out", "checked.xlsx")[0] == 1
    sheet = openpyxl.load_workbook("checked.xlsx").active
    header, *rows = sheet.values
    assert header == (*sound.columns, "file_row", "findings")
    assert [row[:-2] for row in rows] == [pytest.approx(tuple(row)) for row in sound.to_numpy()]
    assert [row[-2] for row in rows if row[-1]] == [7]
    assert "misplaced decimal point" in rows[4][-1]
    assert marked("checked.xlsx") == [sheet.cell(6, header.index("V") + 1).coordinate]
    assert {cell.data_type for row in sheet.iter_rows() for cell in row} == {"s", "n"}


def test_a_marked_cell_keeps_its_format(shearzoo, sound):
    sound.loc[4, "rho_l"] *= 10
    sound.assign(rho_l=sound["rho_l"] / 100).to_excel("beams.xlsx", index=False)
    book, at = openpyxl.load_workbook("beams.xlsx"), list(sound).index("rho_l")
    for row in book.active.iter_rows(min_row=2):
        row[at].number_format = "0.00%"
    book.save("beams.xlsx")
    shearzoo("check", "beams.xlsx", "--out", "checked.xlsx")
    cell = openpyxl.load_workbook("checked.xlsx").active.cell(6, at + 1)
    assert (cell.number_format, cell.fill.patternType) == ("0.00%", "solid")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.csv"], "absent.csv"),
        (["beams.xlsx", "--out", "beams.xlsx"], "would overwrite"),
        (["beams.xlsx", "--out", "checked.csv"], "must end in .xlsx"),
    ],
)
def test_mistakes(shearzoo, sound, arguments, cause):
    sound.to_excel("beams.xlsx", index=False)
    status, _, errors = shearzoo("check", *arguments)
    assert status == 2
    assert cause in errors


def test_it_needs_no_scikit_learn(sound, root, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(root))
    code = "import sys; sys.modules['sklearn'] = None; from zoo.cli.main import main; main()"
    assert (
        subprocess.run([sys.executable, "-c", code, "check", save(sound)], capture_output=True, check=False).returncode
        == 0
    )


def test_compare_prints_the_gravest_findings_and_reports_all(shearzoo, sound):
    sound.loc[12:23, "V"] *= 2
    sound.loc[12:23, "series"] = "<b>Moss"
    sound["fc"] = sound.groupby("series")["fc"].transform("median")
    status, out, _ = shearzoo("compare", save(sound), "--models", "power_law", "--no-track", "--jobs", "1")
    gravest, rest = (line for line in out.splitlines() if line.startswith("Check beams.csv: "))
    assert status == 0
    assert gravest.endswith("perhaps total load, not shear (rows 15–26)")
    assert "more finding" in rest
    page = Path("results/report.html").read_text("utf-8")
    assert "&lt;b&gt;Moss: " in page
    assert "fc varies only between series" in page
    assert "48 rows of" in out  # none is dropped


def test_train_names_the_rows_of_each_stacked_file(shearzoo, sound):
    sound.loc[30, "V"] *= 3
    sound[:24].to_csv("one.csv", index=False)
    sound[24:].to_csv("two.csv", index=False)
    _, out, _ = shearzoo("train", "power_law", "one.csv", "two.csv", "--no-track", "--jobs", "1")
    [line] = [line for line in out.splitlines() if line.startswith("Check two.csv: Voss, B30: ")]
    assert line.endswith("(row 8)")
