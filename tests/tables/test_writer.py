import datetime
import io
import os
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from zoo.tables.files.grid import Percent
from zoo.tables.write.table import write_table

OWN = Path(__file__).parent / "faults" / "own_columns.csv"
MODEL = ("--model", "deep_gandomi2013")


def test_the_users_columns_come_back_as_typed(shearzoo):
    Path("in.csv").write_text(OWN.read_text().replace(",30,", ",30.50,", 1))
    typed = pd.read_csv("in.csv", dtype=str)
    written = pd.read_csv(io.StringIO(shearzoo("predict", "in.csv", *MODEL)[1]), dtype=str)
    pd.testing.assert_frame_equal(written[typed.columns], typed)
    shearzoo("predict", "in.csv", *MODEL, "--out", "out.xlsx")
    row = [cell.value for cell in openpyxl.load_workbook("out.xlsx").active[2]]
    assert row[:11] == ["B1", 150, 500, 600, 30.5, 1.5, 0.3, 0, "12345678901234567891", "1E5", "1.10"]


def test_a_unit_stands_once_in_a_header(shearzoo):
    Path("in.csv").write_text("bw (cm),d,a/d,fc,rho_l,rho_v,rho_h\ncm,[cm],,,,,\n20,50,1,30,2,0,0\n")
    assert shearzoo("predict", "in.csv", *MODEL)[1].startswith("bw (cm),d (cm),a/d,")


def test_a_workbook_holds_every_kind_of_cell():
    day = datetime.datetime(2024, 5, 17, 12)
    mixed = ["=1+1", " <a> & b\x01", True, None, day, datetime.time(6, 30), Percent(0.015), 2**60, np.inf, 7]
    frame = pd.DataFrame({"=mixed": pd.Series(mixed, dtype=object), "x": [np.nan, *np.arange(9) / 7], "n": range(10)})
    write_table(frame, "out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx").active
    expected = ["=mixed", "=1+1", " <a> & b ", True, None, day, datetime.time(6, 30), 0.015, str(2**60), "inf", 7]
    assert [cell.value for cell in sheet["A"]] == expected
    assert [cell.value for cell in sheet["B"][:2]] == ["x", None]
    assert [cell.value for cell in sheet["B"][2:]] == pytest.approx(np.arange(9) / 7, rel=1e-15)
    assert (sheet["A1"].font.b, sheet["A2"].data_type, sheet["A8"].number_format) == (True, "s", "0.00%")
    assert sheet.freeze_panes == "A2"


def test_a_long_workbook_keeps_its_order():
    done = []
    write_table(pd.DataFrame({"n": range(10_002)}), "out.xlsx", done.append)
    assert pd.read_excel("out.xlsx").n.tolist() == list(range(10_002))
    assert done == [10_000, 10_002]


@pytest.mark.skipif(os.name != "posix", reason="needs pipes with names")
def test_a_pipe_without_a_suffix_gets_csv():
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_table(pd.DataFrame({"ρ": [1.5]}), "pipe")
    assert os.read(reader, 100).decode("utf-8-sig") == "ρ\n1.5\n"
    os.close(reader)
