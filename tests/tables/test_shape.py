"""A custom table's columns get every check of shape that a family's do."""

from pathlib import Path

import pandas as pd
import pytest

import zoo
from zoo.errors import DataWarning
from zoo.tables.doubts import TableError

CUSTOM = Path(__file__).parent / "faults" / "custom"
WALLS = (CUSTOM / "walls.csv").read_text()
BARE = "series,lw,tw,fc,rho,Vu\n" + WALLS.partition("\n")[2]


def walls(source, **options):
    if "\n" in source:
        Path("table.csv").write_text(source, encoding="utf-8")
    return zoo.read_table("table.csv" if "\n" in source else CUSTOM / source, target="Vu", **options)


@pytest.mark.parametrize(
    ("name", "causes"),
    [
        ("second_header.csv", ["Row 8", "tw (cm)", "lw (mm)"]),
        ("mixed_percent.xlsx", ["rho", "%"]),
        ("thousands_format.xlsx", ["Vu (N)", "693,000", "--unit Vu=kN"]),
        ("unit_column.csv", ["unit of Vu", "some rows"]),
    ],
)
def test_numbers_that_may_not_mean_what_the_header_says_are_refused(name, causes):
    with pytest.raises(TableError) as caught:
        walls(name)
    assert [cause for cause in causes if cause not in str(caught.value)] == []


@pytest.mark.parametrize(("name", "column"), [("mixed_percent.xlsx", "rho"), ("thousands_format.xlsx", "Vu")])
def test_the_offered_unit_gives_the_clean_table(name, column):
    with pytest.raises(TableError) as caught:
        walls(name)
    read = walls(name, units=caught.value.options.units)
    assert read[column].tolist() == pytest.approx(walls("walls.csv")[column].tolist())


@pytest.mark.causes("DataWarning")
def test_a_doubtful_column_that_is_not_in_use_is_left_out():
    with pytest.warns(DataWarning, match="Row 8"):
        frame = walls("second_header.csv", features=["fc"])
    assert list(frame) == ["series", "fc", "rho", "Vu"]


def test_a_bad_cell_counts_only_if_its_row_is_kept():
    with pytest.warns(DataWarning, match="row 14"):
        frame = walls(WALLS + "Series D,about 900,80,40,0.25,\n", skip_bad_rows=True)
    pd.testing.assert_frame_equal(frame, walls(WALLS))


def test_a_note_that_names_a_column_labels_it():
    with pytest.warns(DataWarning, match="14"):
        assert walls(BARE + "Note: lw and tw in cm\n").attrs["units"] == {"lw": "cm", "tw": "cm"}


def test_a_general_note_asks_for_the_units():
    with pytest.warns(DataWarning, match="kips.*Vu.*--unit"):
        assert walls("All forces in kips\n" + BARE).attrs["units"] == {}


def test_true_and_false_are_numbers():
    assert walls("true_false.csv")["flanged"].tolist()[:2] == [0, 1]


@pytest.fixture
def model():
    frame = walls("walls.csv")
    zoo.save(zoo.create("power_law").fit(frame[["lw", "tw", "fc", "rho"]], frame["Vu"]), "walls.json")
    return "walls.json"


def test_a_title_in_another_unit_than_the_models_is_refused(shearzoo, model):
    status, _, errors = shearzoo("predict", CUSTOM / "title_in_cm.csv", "--model", model)
    assert status == 2
    assert "lw is in cm" in errors


def test_two_spellings_of_a_unit_agree_and_so_may_a_title(shearzoo, model):
    Path("new.csv").write_text("Lengths in mm\nlw,tw,fc (N/mm²),rho\n1500,120,51,0.6\n", encoding="utf-8")
    assert shearzoo("predict", "new.csv", "--model", model)[0] == 0


@pytest.mark.parametrize("order", [1, -1])
def test_files_whose_notes_and_labels_disagree_are_not_joined(shearzoo, order):
    Path("noted.csv").write_text("All lengths in cm\n" + BARE)
    files = [CUSTOM / "walls.csv", "noted.csv"][::order]
    status, _, errors = shearzoo("train", "power_law", *files, "--target", "Vu", "--no-track")
    assert status == 2
    assert "--unit lw=" in errors


@pytest.mark.parametrize(
    "labels", [("Overall mean", "Std. deviation", "Grand Total"), ("Keskiarvo", "σ", "Σ"), ("",) * 3]
)
def test_summaries_are_known_by_their_arithmetic(labels):
    text = (CUSTOM / "summary_rows.csv").read_text()
    for old, new in zip(("Overall mean", "Std. deviation", "Grand Total"), labels, strict=True):
        text = text.replace(old, new)
    with pytest.warns(DataWarning, match="rows 14, 15, 16"):
        pd.testing.assert_frame_equal(walls(text), walls(WALLS))


def test_each_series_own_mean_is_passed_over():
    clean = pd.read_csv(CUSTOM / "walls.csv")
    parts = [(part, part.mean(numeric_only=True).round(3).to_frame().T) for _, part in clean.groupby("series")]
    with pytest.warns(DataWarning, match="rows 5, 9, 13, 17"):
        read = walls(pd.concat([each for pair in parts for each in pair]).to_csv(index=False))
    pd.testing.assert_frame_equal(read, walls(WALLS))


@pytest.mark.causes("DataWarning")
def test_a_member_in_the_middle_of_a_range_is_no_summary():
    assert len(walls("lw,tw,fc,Vu\n1000,100,30,300\n2000,200,40,500\n1500,150,35,400\n1500,150,35,400\n")) == 4


@pytest.mark.parametrize("numbers", ["1,2,3,4,5,6", "(1),(2),(3),(4),(5),(6)", ",1,2,3,4,5"])
def test_a_row_of_column_numbers_is_passed_over(numbers):
    with pytest.warns(DataWarning, match="row 2"):
        pd.testing.assert_frame_equal(walls(WALLS.replace("\n", f"\n{numbers}\n", 1)), walls(WALLS))


@pytest.mark.parametrize(
    "source",
    [
        "point_thousands.csv",
        "lw (mm);Vu\n1.500;693\n2.000;548\n",
        "lw;rho;Vu\n1.500;0.25;693\n2.000;0.6;548\n800;0.4;196\n",
    ],
)
def test_a_point_that_may_mark_thousands_is_asked_about(source):
    with pytest.raises(TableError, match=r"lw.*1\.500") as caught:
        walls(source)
    assert walls(source, decimal=caught.value.options.decimal)["lw"].tolist()[:2] == [1500, 2000]


@pytest.mark.parametrize("header", ["lw (m)", "lw"])
def test_three_decimals_that_suit_their_column_are_decimals(header):
    assert walls(f"{header},Vu\n1.500,693\n2,548\n")["lw"].tolist() == [1.5, 2]


@pytest.mark.parametrize("gap", ["", ","])
def test_a_block_that_repeats_the_headers_is_passed_over(gap):
    lines = WALLS.splitlines()
    for at, cells in enumerate([",lw,fc,Vu", "min,1000,26,196", "max,2000,55,882"]):
        lines[at] += f"{gap},{cells}"
    with pytest.warns(DataWarning, match="beside the table"):
        pd.testing.assert_frame_equal(walls("\n".join(lines)), walls(WALLS))


def test_skipping_most_of_a_table_is_never_advised():
    with pytest.raises(TableError) as caught:
        walls("lw,Vu\n1500,693\n2000,\n1000,\n")
    assert "--skip-bad-rows" not in str(caught.value)


@pytest.mark.parametrize("options", [{}, {"series": "series"}, {"features": ["fc", "lw"]}])
@pytest.mark.parametrize(
    "source", ["two_header_rows.xlsx", "series,Geometry,,fc,Test,\n,lw,tw,(MPa),rho,Vu" + BARE[22:]]
)
def test_headers_in_two_rows_are_all_read(source, options):
    pd.testing.assert_frame_equal(walls(source, **options), walls(WALLS))
