"""Workbooks and text as other programs and other countries save them."""

import hashlib
import io
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import zoo

FAULTS = Path(__file__).parent / "faults"


def workbook(fill):
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["lw", "rho", "Vu"], [1500, 0.6, 693], [2000, 0, 548]]):
            sheet.write_row(row, 0, cells)
        fill(sheet)
    return "book.xlsx"


def test_the_zero_that_a_script_saves_with_a_formula_is_no_value():
    with pytest.raises(zoo.InputError, match=r"'rho_v'.*formulas.*rows 2, 3"):
        zoo.read_table(FAULTS / "uncalculated.xlsx", skip_bad_rows=True)
    with pytest.raises(zoo.InputError, match=r"'rho'.*formulas"):
        zoo.read_table(workbook(lambda sheet: sheet.write_column("B2", ["=1/2", "=1/4"])), target="Vu")


def test_the_values_that_a_script_gives_its_formulas_are_read():
    def fill(sheet):
        sheet.write_formula("B2", "=1/2", value=0.5)
        sheet.write_formula("B3", "=0", value=0)

    assert zoo.read_table(workbook(fill), target="Vu")["rho"].tolist() == [0.5, 0]


def test_a_format_that_abbreviates_thousands_changes_no_number():
    assert zoo.read_table(FAULTS / "conditional_format.xlsx")["V"].tolist()[:2] == pytest.approx([390, 415])


def test_strict_open_xml_is_read():
    with zipfile.ZipFile(workbook(lambda sheet: None)) as usual, zipfile.ZipFile("strict.xlsx", "w") as strict:
        for name in usual.namelist():
            xml = usual.read(name).decode()
            for part in ("spreadsheetml", "officeDocument", "drawingml"):
                xml = xml.replace(f"schemas.openxmlformats.org/{part}/2006/", f"purl.oclc.org/ooxml/{part}/")
            strict.writestr(name, xml)
    assert zoo.read_table("strict.xlsx", target="Vu")["Vu"].tolist() == [693, 548]


@pytest.mark.parametrize(("name", "part"), [("tests.ods", "content.xml"), ("tests.xlsb", "xl/workbook.bin")])
def test_other_spreadsheets_are_told_what_to_save(name, part):
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr(part, "")
    with pytest.raises(zoo.InputError, match=rf"{name[5:]}.*\.xlsx"):
        zoo.read_table(name)


def test_a_carriage_return_in_a_header_is_a_space():
    frame = zoo.read_table(workbook(lambda sheet: sheet.write("C1", "Vu\r\n(kN)")), target="Vu")
    assert frame.attrs["units"] == {"Vu": "kN"}


@pytest.mark.parametrize(("name", "target"), [("greek_gbk.csv", "τ"), ("chinese_gbk.csv", "峰值荷载")])
def test_chinese_text_is_recognised(name, target):
    assert "rho" in zoo.read_table(FAULTS / "custom" / name, target=target)
    with pytest.raises(zoo.InputError, match=f"It has: .*{target}"):
        zoo.read_table(FAULTS / "custom" / name, target="Vu")


@pytest.mark.parametrize(
    ("encoding", "target"), [("cp1251", "Сила"), ("cp932", "耐力"), ("cp1253", "τ"), ("cp1250", "Siła")]
)
def test_a_named_header_tells_the_encoding(encoding, target):
    Path("table.csv").write_bytes(f"lw,{target}\n1500,693\n".encode(encoding))
    assert zoo.read_table("table.csv", target=target).iloc[0].tolist() == [1500, 693]


CHINESE = FAULTS / "custom" / "chinese_gbk.csv"


def test_chinese_headers_are_names_in_formulas_too():
    frame = zoo.read_table(CHINESE, target="峰值荷载", series="来源")
    assert list(frame) == ["series", "墙长", "墙厚", "混凝土强度", "rho", "峰值荷载"]
    assert zoo.Formula.parse("墙长*墙厚/1000", table=frame).to_python().count("墙长") > 1
    assert zoo.FormulaRegressor(zoo.Formula.parse("墙长*墙厚/1000", table=frame)).predict(frame)[0] == 180


def test_a_model_that_knows_a_chinese_header_by_its_hash_still_finds_it(shearzoo):
    frame = zoo.read_table(CHINESE, target="峰值荷载")
    name = "x_" + hashlib.sha256("墙长(mm)".encode()).hexdigest()[:4]
    model = zoo.create("power_law").fit(frame[["墙长"]].set_axis([name], axis=1), 2 * frame["墙长"].rename("Vu"))
    assert model.predict(frame)[0] == pytest.approx(3000)
    zoo.save(model, "old.json")
    status, output, _ = shearzoo("predict", CHINESE, "--model", "old.json")
    assert (status, pd.read_csv(io.StringIO(output))["Vu_pred"][0]) == (0, pytest.approx(3000))
