"""Tables of no family, and a family's table with columns of the user's own."""

from pathlib import Path

import pytest

import zoo
from zoo.tables.options import Options
from zoo.tables.reader import read

WALLS = """Wall tests
Lab;Wall;d;fc (psi);ρh [%];v;Stütze;Höhe;V (kips)
;;in;;;;;m;
North;W1;-4;4000;0,25;1;k;2,5;120,5
;W2;0,5;5000;0,3;2;q;-;130
South;W3;6;4500;0,5;3;k;3;99
"""


def written(text):
    Path("table.csv").write_text(text, encoding="utf-8")
    return "table.csv"


def test_columns_keep_their_names_and_numbers():
    reading = read(written(WALLS), Options(target="V (kips)", series="Lab"))
    frame = reading.frame
    assert list(frame) == ["series", "Wall", "d", "fc", "rho_h", "v", "Stutze", "Hohe", "V"]
    assert (frame.d.tolist(), frame.fc.tolist(), frame.V.tolist()) == (
        [-4, 0.5, 6],
        [4000, 5000, 4500],
        [120.5, 130, 99],
    )
    assert frame.series.tolist() == ["North", "North", "South"]
    assert frame.Hohe.isna().tolist() == [False, True, False]
    assert reading.units == {"d": "in", "fc": "psi", "rho_h": "%", "Hohe": "m", "V": "kips"}
    assert (reading.target, reading.resolve("ρh [%]"), reading.resolve("rho_h")) == ("V", "rho_h", "rho_h")
    assert "  ρh [%] -> rho_h, in %" in reading.account


def test_only_the_columns_in_use_must_be_complete():
    with pytest.raises(zoo.InputError, match="row 5: Höhe is blank"):
        zoo.read_table(written(WALLS), target="V", features=["Höhe"])
    with pytest.raises(zoo.InputError, match="Stütze is not a number"):
        zoo.read_table("table.csv", target="Stutze")
    with pytest.raises(zoo.InputError, match=r"no column 'Vtest'.*Wall, d"):
        zoo.read_table("table.csv", target="Vtest")


def test_a_model_finds_its_inputs_in_another_file():
    trained = zoo.read_table(written("fc (MPa),fc (psi),强度,y\n30,4351,1,5\n"), target="y")
    assert list(trained)[:2] == ["fc_MPa", "fc_psi"]
    inputs = list(trained)[1:3]
    frame = read(written("强度,note,fc (psi)\n2,,5000\n"), Options(no_family=True), inputs).frame
    assert frame[inputs].iloc[0].tolist() == [5000, 2]


def test_cells_in_several_units_are_refused():
    with pytest.raises(zoo.InputError, match="row 3: y is in kip"):
        zoo.read_table(written("x,y\n1,5 kN\n2,6 kips\n"), target="y")


def test_a_familys_table_with_a_series_and_a_column_of_its_own():
    path = written("Lab,Author,d (cm),fc,Corrosion (%)\nA,X,40,30,2.5\nB,X,50,30,-\n")
    frame = zoo.read_table(path, series="Lab")
    assert (frame.series.tolist(), frame.d.tolist()) == (["A", "B"], [400, 500])
    with pytest.raises(zoo.InputError, match=r"row 3: Corrosion \(%\) is blank"):
        read(path, Options(), ["d", "corrosion"])
    reading = read(path, Options(skip_bad_rows=True, features=["a_d", "Corrosion (%)"]))
    assert (reading.frame.Corrosion.tolist(), reading.units) == ([2.5], {"Corrosion": "%"})
    renamed = read(path, Options(columns={"Corrosion": "loss"}, skip_bad_rows=True), ["d", "loss"])
    assert renamed.frame.loss.tolist() == [2.5]


def test_a_mistyped_target_is_not_taken_for_a_columns_letter():
    with pytest.raises(zoo.InputError, match="no column 'B'"):
        zoo.read_table(written("x,y\n1,2\n"), target="B")
    assert zoo.read_table("table.csv", target="column B").attrs["target"] == "y"


def test_a_series_that_is_named_must_be_there():
    with pytest.raises(zoo.InputError, match=r"'Lab'.*is empty"):
        zoo.read_table(written("Lab,x,y\n,1,2\n,3,4\n"), target="y", series="Lab")


def test_siburgs_punching_tests(public_folder):
    features = ["d", "Lasteinleitung", "rho_l", "fc", "fym"]
    path = public_folder / "siburg" / "Daten_Siburg.xlsx"
    frame = zoo.read_table(path, {"fcm,cyl": "fc"}, target="V_test", series="Forscher", features=features)
    assert (len(frame), frame.series.nunique()) == (336, 55)
    assert frame[[*features, "V_test"]].gt(0).all().all()
