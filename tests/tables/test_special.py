"""fr1, fr3 and tie_spacing are read where they can be, and never refuse a file."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo
from zoo.errors import DataWarning
from zoo.tables.write.table import write_table


def read(text, **options):
    Path("table.csv").write_text(text, encoding="utf-8")
    return zoo.read_table("table.csv", **options)


def test_usual_headers_and_units_beside_the_files_own_columns():
    frame = read('d,s (cm),"fR,1 (psi)",f_R3 (MPa)\n400,10,435.1,2.5\n')
    assert frame.iloc[0].to_dict() == pytest.approx(
        {"d": 400, "s (cm)": 10, "fR,1 (psi)": 435.1, "f_R3 (MPa)": 2.5, "tie_spacing": 100, "fr1": 3, "fr3": 2.5},
        rel=1e-4,
    )


@pytest.mark.parametrize("cell", ["about 100", "-5", "100/200"])
def test_a_bad_cell_is_left_blank(cell):
    with pytest.warns(DataWarning, match="tie_spacing is left blank in rows 3"):
        frame = read(f"d,s\n400,100\n400,{cell}\n410,150\n")
    np.testing.assert_array_equal(frame.tie_spacing, [100, np.nan, 150])
    assert str(frame.s[1]) == cell


@pytest.mark.parametrize(
    "text", ["d,s,sv\n400,100,150\n", "d,s (bars)\n400,100\n", "d (in),s\n16,18\n", "d,s\n400,0.1\n"]
)
def test_a_doubtful_column_is_left_unread(text):
    with pytest.warns(DataWarning, match="tie_spacing was not read"):
        assert list(read(text))[1:] == text.partition("\n")[0].split(",")[1:]


@pytest.mark.causes("DataWarning")
def test_a_gap_stops_only_the_formulas_that_need_it(shearzoo):
    beams = zoo.load_dataset("sfrc_beams_42").frame.astype({"fr1": object})
    beams.loc[3, "fr1"] = "lost"
    beams.to_csv("beams.csv", index=False)
    for data in ("beams.csv", beams):
        board = zoo.compare(
            data, ["sfrc_mc2010", "sfrc_ec2_2023", "power_law"], splits="series", track=False
        ).leaderboard
        assert board.model[board.failed].tolist() == ["sfrc_mc2010"]
    assert shearzoo("predict", "beams.csv", "--model", "sfrc_ec2_2023")[0] == 0
    assert "row 5: fr1 is not a number" in shearzoo("predict", "beams.csv", "--model", "sfrc_mc2010")[2]


def test_a_long_table_is_written_as_pandas_writes_it():
    frame = pd.DataFrame({"x": np.arange(-6000, 6000) / 7, "n": range(12_000), "note": "a, b"})
    frame.loc[5, "x"], frame.loc[11_999, "note"], done = np.nan, "ρ", []
    write_table(frame, "long.csv", done.append)
    assert Path("long.csv").read_bytes() == frame.to_csv(index=False, lineterminator="\n").encode("utf-8-sig")
    assert done[-1] == 12_000


def test_a_long_file_keeps_its_row_numbers_and_its_late_quotations():
    lines = ["fc,a_d,note", *(f"{20 + row % 50}, 1.5,x{row}" for row in range(25_000))]
    lines[24_000] = '30,1.5,"a, b"'
    Path("long.csv").write_text("\n".join(lines))
    frame = zoo.read_table("long.csv")
    assert frame.equals(pd.read_csv("long.csv").astype(frame.dtypes))
    lines[15_000] = "bad,1.5,x"
    Path("long.csv").write_text("\n".join(lines))
    with pytest.raises(zoo.InputError, match="row 15001"):
        zoo.read_table("long.csv")
