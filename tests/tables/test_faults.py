"""Files that were once read wrongly, or refused for the wrong reason, each with others of its kind."""

import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import zoo
from zoo.errors import DataWarning

FAULTS = Path(__file__).parent / "faults"
CLEAN = pd.read_csv(Path(__file__).parent / "samples" / "clean.csv")


def read(source, **options):
    if "\n" not in source:
        return zoo.read_table(FAULTS / source if (FAULTS / source).exists() else source, **options)
    Path("table.csv").write_text(source, encoding="utf-8")
    return zoo.read_table("table.csv", **options)


def workbook(rows, change):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save("book.xlsx")
    return "book.xlsx"


def formatted(name, value, number_format):
    return workbook([["d", name], [400, value]], lambda sheet: setattr(sheet["B2"], "number_format", number_format))


@pytest.mark.parametrize(
    "source", ["superscript.csv", "superscript.xlsx", *(f"d,fc\n400,{x}\n" for x in ("3₁", "2①", "2½", "28ᵐ", "1·10²"))]
)
def test_a_mark_never_becomes_a_digit(source):
    with pytest.raises(zoo.InputError, match=r"row \d: fc (has a footnote|is not a number)"):
        read(source)


def test_superscript_in_other_places():
    raised = InlineFont(vertAlign="superscript")
    header = CellRichText("fc (N/mm", TextBlock(raised, "2"), ")")
    assert read(workbook([["d", header], [400, 30]], lambda _: None)).fc[0] == 30
    book = xlwt.Workbook()
    sheet = book.add_sheet("Tests")
    for column, cell in enumerate(["d", "fc"]):
        sheet.write(0, column, cell)
    sheet.write(1, 0, 400)
    sheet.write_rich_text(1, 1, ["28", ("1", xlwt.easyfont("escapement superscript"))])
    book.save("book.xls")
    with pytest.raises(zoo.InputError, match="28¹"):
        read("book.xls")


def test_predict_leaves_a_marked_cell_as_it_is(shearzoo):
    out = shearzoo("predict", FAULTS / "superscript.csv", "--model", "deep_gandomi2013", "--skip-bad-rows")[1]
    table = pd.read_csv(io.StringIO(out))
    assert (table.fc[0], table.V[1], table.v_pred_MPa.isna().tolist()) == ("28¹", "210²", [True, False, False])


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("units_above.csv", {"b": 250, "V": 608.01}),
        ("unit_in_format.xlsx", {"rho_v": 0.3, "V": 249.1}),
        ("unit_row_unknown.csv", {"V": 608.01}),
        ("Tests\n,[cm]\nb,d\nmm,\n250,60\n", {"b": 250, "d": 600}),
        ("d,rho_v ‰\n400,3\n", {"rho_v": 0.3}),
        ("d,% rho_v\n400,0.02\n", {"rho_v": 0.02}),
    ],
)
def test_a_stated_unit_is_used(source, expected):
    assert read(source).iloc[0][list(expected)].to_dict() == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "value", "number_format", "expected"),
    [
        ("rho_v", 0.05, "0.00_%", 0.05),
        ("rho_v", 0.5, '0.00"%"', 0.5),
        ("rho_v", 0.005, "[Red]0.00%;-0.00%", 0.5),
        ("rho_v", 0.5, "0.00*%", 0.5),
        ("b", 25, r"0\ \c\m", 250),
        ("V", 250_000, '0.0," kN"', 250),
        ("V", 250, '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)', 250),
    ],
)
def test_a_cell_is_read_as_its_format_shows_it(name, value, number_format, expected):
    assert read(formatted(name, value, number_format))[name][0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("source", "word"),
    [
        ("b,d,V\n,,stone\n250,600,62\n", "stone"),
        (",,tons\nb,d,V\n250,600,62\n", "tons"),
        (",,kN\nb,d,V\n,,kips\n250,600,62\n", "kN and kips"),
        ("All forces in kips\nb,d,V\n250,600,62\n", "kip"),
        (None, "sthène"),
    ],
)
def test_a_unit_that_cannot_be_used_is_named(source, word):
    source = source or formatted("V", 62, '0" sthène"')
    with pytest.raises(zoo.InputError, match=rf"(?s){word}.*--unit V="):
        read(source)
    assert read(source, units={"V": "kN"}).V[0] == 62


@pytest.mark.parametrize(
    "header", ["√fc", "a*d", "a×d", "a-d", "fc²", "∛fc", "-fc", "ln(fc)", "1/fc", "a+d (mm)", "~V"]
)
def test_a_header_that_calculates_is_left_unused(header):
    assert list(read(f"b,{header}\n200,7.5\n")) == ["b", header]


@pytest.mark.parametrize("header", ["f'c", "f_c*", "$f_{c}$", "F.C.", "f′c (MPa)", "Cylinder-strength"])
def test_a_decorated_header_is_still_known(header):
    assert list(read(f"b,{header}\n200,30\n")) == ["b", "fc"]


@pytest.mark.parametrize("source", ["force_as_stress.csv", "force_as_stress_large.csv"])
def test_a_force_under_the_name_of_a_stress(source):
    with pytest.raises(zoo.InputError, match="--column vexp=V"):
        read(source)
    assert read(source, columns={"vexp": "V"}).V[3] == 58


@pytest.mark.parametrize(
    ("source", "option"),
    [("b,d,fc,Vu\n100,200,30,3.2\n", "--column Vu=v"), ("d,a\n600,65\n", "--unit a="), ("b,d\n25,800\n", "--unit b=")],
)
def test_columns_are_judged_together(source, option):
    with pytest.raises(zoo.InputError, match=option):
        read(source)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("series_spellings.csv", "aabbcc"),
        ("series_ditto.csv", "aabbcc"),
        ("series_returns.csv", "aabbaa"),
        (["Müller and Li (1990)", "Muller & Li, 1990", "Li [3]", "Li", "A-1.1", "A-11"], "aabbcd"),
        (["North", '"', "East", "〃", "ditto", "North"], "aabbba"),
        (["North and South", "(1990)", "", "North and South", "1994", ""], "aaabbb"),
        (["North", "(1990)", "", "East et al.", "(1990)", ""], "aaabbb"),
    ],
)
def test_series_are_told_apart_by_what_they_mean(labels, expected):
    source = labels
    if isinstance(labels, list):
        source = "series;b;d;fc\n" + "".join(f"{label};150;400;{30 + row}\n" for row, label in enumerate(labels))
    with pytest.warns(DataWarning, match="(?i)series"):
        assert "".join("abcd"[code] for code in read(source).series.factorize()[0]) == expected


def test_a_gap_in_a_column_that_names_every_row_is_refused():
    with pytest.raises(zoo.InputError, match="row 4: series is blank"):
        read("series,d\nA,400\nA,410\n,420\nB,430\n")


def test_what_the_sheet_does_not_show_is_read_and_named():
    with pytest.warns(DataWarning, match="hidden.*row 3"):
        assert len(read("hidden_row.xlsx")) == 3
    rows = [["d", "fc"], [400, 30], [500, 40]]
    with pytest.warns(DataWarning, match="columns are hidden.*fc"):
        read(workbook(rows, lambda sheet: setattr(sheet.column_dimensions["B"], "hidden", True)))
    with pytest.warns(DataWarning, match="struck through.*row 2"):
        read(workbook(rows, lambda sheet: setattr(sheet["A2"], "font", Font(strike=True))))


def test_every_scripts_numerals():
    pd.testing.assert_frame_equal(read("persian_numerals.csv"), CLEAN, check_dtype=False)
    assert read("d;fc;V\n४००;３１．５;١٬٢٥٠\n").iloc[0].tolist() == [400, 31.5, 1250]


@pytest.mark.parametrize("source", ["mixed_separators.txt", "d\ta_d\n400 1.2\n500  1.5\n", "d,a_d\n400;1,2\n500;1,5\n"])
def test_a_header_and_rows_with_different_separators(source):
    assert read(source).a_d.tolist() == [1.2, 1.5]


def test_a_missing_cell_between_spaces_does_not_shift_the_rest(shearzoo):
    Path("in.txt").write_text("a_d fc d b\n2 30 400 200\n2 400 200\n")
    assert "row 3: it has more or fewer cells" in shearzoo("predict", "in.txt", "--model", "sfrc_aci544")[2]


def test_the_true_cause_is_named(shearzoo):
    assert "unknown: 'span/depth', 'load level'" in shearzoo("compare", FAULTS / "only_labels_known.csv")[2]
    assert (
        "is missing d. The stress v = V/(b d) needs both b and d"
        in shearzoo("compare", FAULTS / "force_without_d.csv")[2]
    )


def test_a_blank_that_its_row_settles_is_derived():
    assert read("blank_derived.csv").a_d.tolist() == [1.2, 1.5]
    assert read("b,d,V,v\n100,400,,2\n100,400,120,\n")[["V", "v"]].to_numpy().tolist() == [[80, 2], [120, 3]]
    with pytest.raises(zoo.InputError, match="row 3: a is blank; a_d is blank"):
        read("d,a,a_d\n400,400,1\n400,,\n")


def test_members_with_other_strengths_are_no_duplicates(shearzoo):
    assert "duplicate" not in shearzoo("predict", FAULTS / "two_beams.csv", "--model", "deep_anchored")[2]


@pytest.mark.parametrize("source", ["h,Diameter (mm)\n400,400\n", "h,Ø\n400,400\n", "h,Shape\n400,Circular\n"])
def test_round_sections_are_doubted(source):
    with pytest.warns(DataWarning, match="rectangular"):
        read(source)
