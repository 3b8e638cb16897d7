"""Every cell is a header, a unit, a value or a label, or is passed over, and what is passed over is heeded."""

import io
import pickle
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.comments import Comment

import zoo
from zoo.errors import DataWarning
from zoo.tables.doubts import TableError
from zoo.tables.options import Options
from zoo.tables.reader import read

FAULTS = Path(__file__).parent / "faults"
KIP, TONNE = 4.448222, 9.80665
BEAMS = "b,d,a/d,fc,rho_l,V\n300,550,1.2,30,1.5,140\n300,600,1.1,32,1.5,160\n"


def file(source):
    if "\n" not in source:
        return FAULTS / source if (FAULTS / source).exists() else source
    Path("table.csv").write_text(source, encoding="utf-8")
    return "table.csv"


def table(source, **options):
    return zoo.read_table(file(source), **options)


def refusal(source, needed=None, **options):
    with pytest.raises(TableError) as caught:
        read(file(source), Options(**options), needed)
    return caught.value


def workbook(change):
    book = openpyxl.Workbook()
    for row in [BEAMS.splitlines()[0].split(","), *pd.read_csv(io.StringIO(BEAMS)).to_numpy().tolist()]:
        book.active.append(row)
    change(book)
    book.save("book.xlsx")
    return "book.xlsx"


def with_column(header, first, second):
    lines = BEAMS.splitlines()
    return "".join(f"{line},{cell}\n" for line, cell in zip(lines, [header, first, second], strict=True))


@pytest.mark.parametrize(
    ("source", "word", "expected"),
    [
        ("group_unit.xlsx", "tf", 62 * TONNE),
        ("title_two_units.csv", "kips", 140 * KIP),
        (BEAMS + "Note: V in kips\n", "kips", 140 * KIP),
        (BEAMS + "Note: 1 kip = 4.448 kN\n", "kip", 140 * KIP),
        ("Table 1 kips\n" + BEAMS, "kips", 140 * KIP),
        ("V, Vcr in kips\n" + with_column("Vcr", 70, 80), "kips", 140 * KIP),
        ("Forces in tons\n" + BEAMS, "tons", 140 * TONNE),
        ("单位：tf\n" + BEAMS, "tf", 140 * TONNE),
        ("Units:,kips\n\n\n\n" + BEAMS, "kips", 140 * KIP),
        (with_column("unit", "kips", "kips"), "kips", 140 * KIP),
        (with_column("V unit", "t", "t"), "'t'", 140 * TONNE),
        (lambda book: book.create_sheet("Notes").append(["All forces are in kips."]), "Notes", 140 * KIP),
        (lambda book: book.create_sheet("Key").append(["V", "shear force", "kips"]), "Key", 140 * KIP),
        (lambda book: book.active.cell(2, 9, "loads in kips"), "kips", 140 * KIP),
        (lambda book: setattr(book.active, "title", "Tests (kips)"), "sheet's name", 140 * KIP),
        (lambda book: setattr(book.active["F1"], "comment", Comment("kips", "")), "comment on F1", 140 * KIP),
    ],
)
def test_a_unit_in_text_that_is_passed_over_is_a_doubt(source, word, expected):
    source = workbook(source) if callable(source) else source
    error = refusal(source, skip_bad_rows=True)
    assert word in str(error)
    assert read(file(source), error.options).frame.V.iloc[0] == pytest.approx(expected)


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(
    "source",
    [
        "Forces in kN and dimensions in mm\n" + BEAMS,
        "Dimensions in mm (in.)\n" + BEAMS,
        "Tested in a 400 kip machine with 6 in. cylinders\n" + BEAMS,
        BEAMS + '"Source: Subedi, N."\n',
        "Failure type (T): tension\n" + BEAMS,
        "Deflection in cm\n" + with_column("Deflection", 1, 2),
        ',,,,,,"Crack width, cm"\n' + with_column("w", 1, 2),
        with_column("Mode", "N", "T"),
        with_column("Remark", "failed in shear", "crack of 2 cm"),
        lambda book: [book.active.cell(*place) for place in [(1, 8, "b (cm)"), (2, 8, 30)]],
        lambda book: [book.create_sheet("Curve").append(row) or book["Curve"].append([1]) for row in [["P (kips)"]]],
    ],
)
def test_text_that_agrees_or_speaks_of_something_else_is_no_doubt(source):
    frame = table(workbook(source) if callable(source) else source)
    assert (frame.b[0], frame.V[0]) == (300, 140)


def test_a_unit_for_some_rows_has_no_option_to_offer():
    stated = BEAMS.replace(",V", ",V (kN)").replace("140\n", "140\nThe following in kips\n")
    for source in (with_column("unit", "kN", "kips"), stated):
        error = refusal(source, skip_bad_rows=True)
        assert "in some rows" in str(error)
        assert error.options is None


def test_a_merged_unit_is_used_and_its_remains_in_text_are_doubted():
    assert table("merged_unit.xlsx").d.tolist() == [800, 950]
    assert refusal("b,d,fc\ncm,,MPa\n30,80,30\n").arguments == ["--unit", "d=cm"]


@pytest.mark.causes("DataWarning")
def test_a_second_header_gives_its_own_units(shearzoo):
    assert table("second_header.csv").V.tolist() == pytest.approx([620, 640, 140 * KIP])
    assert table("b,d\nmm,mm\n300,550\ncm,cm\n30,60\nmm,mm\n200,400\n").d.tolist() == [550, 600, 400]
    assert ",140 kips," in shearzoo("predict", FAULTS / "second_header.csv", "--model", "slender_ec2_2004")[1]
    assert "Row 3 is a second header" in str(refusal("b,d\n300,550\nd,b\n600,300\n", skip_bad_rows=True))
    assert "Row 3 is a second header" in str(refusal("x,y (kN)\n1,2\nx,y (N)\n1,2000\n", target="y"))


@pytest.mark.parametrize("header", ["Load_kips", '"Load, kips"', "Load in kips"])
def test_the_unit_of_a_header_that_the_user_names_is_used(header):
    assert table(BEAMS.replace("V", header), columns={"F": "V"}).V[0] == pytest.approx(140 * KIP)


@pytest.mark.parametrize("source", ["stirrup_area.csv", "stirrup_area2.csv", "d,s,$A_{v}$\n400,200,157\n"])
def test_an_ambiguous_symbol_is_doubted_in_every_spelling(source):
    error = refusal(source)
    assert "stirrups' area" in str(error)
    assert list(error.options.columns.values()) == ["ignore"]


@pytest.mark.causes("DataWarning")
def test_summaries_are_passed_over_wherever_their_label_stands():
    with pytest.warns(DataWarning, match="rows 14, 15, 16"):
        assert len(table("summary_rows.csv")) == 12
    by_series = "d,fc,note\n400,30,\n500,40,\n450,35,Mean\n300,20,\n320,24,\n310,22,Mean\n"
    assert table(by_series).d.tolist() == [400, 500, 300, 320]
    assert len(table("Author,d,stirrups\nLi,300,\nMin,400,min\nMin,500,max\n")) == 3


def test_a_cell_that_shows_something_else_than_it_holds():
    assert all(word in str(refusal("rich_text.xlsx")) for word in ("row 2: fc is partly struck", "row 3: fc has"))
    error = refusal("scaled_format.xlsx")
    assert "holds 2,400,000" in str(error)
    assert read(FAULTS / "scaled_format.xlsx", error.options).frame.V.tolist() == [2400, 250]


def test_a_block_beside_the_table():
    reading = read(FAULTS / "side_block.xlsx", Options())
    assert (list(reading.frame), len(reading.frame)) == (["b", "d", "a_d", "fc", "rho_l", "V"], 12)
    assert [str(passed) for passed in reading.layout.passed] == ["a block beside the table (H1:J3)"]
    assert table("b,d,,fc\n200,400,,30\n200,500,,35\n").fc.tolist() == [30, 35]


def test_a_column_by_its_letter_or_in_another_case():
    assert refusal("d,d\n400,50\n").arguments == ["--column", "A=d"]
    assert table("d,d\n50,400\n", columns={"B": "d"}).d[0] == 400
    assert table("d,FCK (MPA)\n400,30\n", columns={"fck": "fc"}).fc[0] == 30


@pytest.mark.causes("AssumptionWarning")
def test_blanks_that_nothing_needs():
    frame = table("assume_blank.csv", assume={"rho_v": 0})
    assert (frame.rho_v[0], frame.fyv[0], frame.fyv[1]) == (0, 0, 400)
    with pytest.warns(DataWarning, match="dg is blank"):
        assert len(table("blank_unused.csv")) == 12
    gaps = file("b,d,fy,V\n200,400,,300\n")
    assert read(gaps, Options(), needed=["d", "v"]).frame.V.tolist() == [300]


def test_the_true_cause_is_named():
    assert refusal("unknown_headers.csv").options.columns == {"Depth_eff": "d", "Concrete_MPa": "fc", "Load_kN": "V"}
    assert "'M/Vd' is unknown" in str(refusal("stirrup_area.csv", needed=["a_d", "fc"]))
    assert "'V' has formulas with no saved values" in str(refusal("uncached_formula.xlsx", skip_bad_rows=True))
    with pytest.raises(zoo.InputError, match="Line 3 has a NUL byte"):
        table(BEAMS.replace("600", "6\x0000"))


def test_the_exact_name_wins_over_another_spelling():
    with pytest.warns(DataWarning, match="'fyv'.*'fyt'"):
        assert table("tie_and_stirrup.csv").fyv[0] == 250


def test_h0_is_the_effective_depth_unless_there_is_another():
    assert table("b,h0\n200,400\n").d[0] == 400
    assert table("h0,d\n150,400\n").d[0] == 400


def test_few_known_columns_make_no_duplicates():
    assert not read(file("b,x,y\n200,1,2\n200,3,4\n"), Options()).cautions


def test_all_doubts_come_at_once_with_the_options_that_settle_them():
    source = "b,d,a,fck,rho,Vu\n12,20,30,4000,0.02,100\n12,22,33,4500,0.015,110\n12,22,33,,0.015,120\n"
    error = refusal(source)
    assert all(heading in str(error) for heading in ("Columns:", "Units:", "Bad cells:"))
    assert error.options.units == {"b": "in", "d": "in", "a": "in", "fc": "psi", "rho_l": "fraction", "V": "kips"}
    assert error.options.columns == {"fck": "fc"}
    assert "--skip-bad-rows" in error.arguments
    expected = {"b": 304.8, "d": 508, "a": 762, "fc": 27.579, "rho_l": 2, "V": 444.82}
    assert read("table.csv", error.options).frame.iloc[0].to_dict() == pytest.approx(expected, rel=1e-4)
    assert pickle.loads(pickle.dumps(error)).arguments == error.arguments  # noqa: S301


def test_the_offered_arguments_complete_the_command(shearzoo):
    error = refusal("b,d,a/d,fck,rho\n30,50,3,30,0.015\n")
    assert shearzoo("predict", "table.csv", "--model", "slender_ec2_2004", *error.arguments)[0] == 0
    assert error.options.units == {"b": "cm", "d": "cm", "rho_l": "fraction"}


def test_a_strange_stress_or_depth_may_come_from_the_sizes():
    assert refusal("b,d,fc,V\n30,62,30,540\n").options.units == {"b": "cm", "d": "cm"}
    assert refusal("b,h,d\n300,70,620\n").options.units == {"h": "cm"}


def test_a_reading_tells_where_each_cell_was():
    reading = read(file("Title\n\nBeam,d (cm),rev\nB1,40.0,1.10\nB2,x,2\n"), Options(skip_bad_rows=True))
    column = reading.column("d")
    assert (column.letter, column.unit, reading.layout.header_row) == ("B", "cm", 3)
    assert (reading.frame.index.tolist(), list(reading.skipped)) == ([4], [5])
    assert reading.cells.loc[4].tolist() == ["B1", "40.0", "1.10"]
    assert [str(passed) for passed in reading.layout.passed] == ["titles (row 1)"]
