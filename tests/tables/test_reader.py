import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlwt

import zoo
from zoo.errors import DataWarning

SAMPLES = Path(__file__).parent / "samples"
CLEAN = (SAMPLES / "clean.csv").read_text(encoding="utf-8")
EXPECTED = pd.read_csv(io.StringIO(CLEAN))
FRACTIONS = dict.fromkeys(("rho_l", "rho_v", "rho_h"), "fraction")


def assert_clean(frame):
    pd.testing.assert_frame_equal(frame, EXPECTED, check_dtype=False, rtol=1e-4)


def read(content, **options):
    Path("table.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return zoo.read_table("table.csv", **options)


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_samples(path):
    assert_clean(zoo.read_table(path, units=FRACTIONS if "fractions" in path.name else None))


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("utf-32"),
        CLEAN.encode("cp1252"),
        CLEAN.splitlines()[0].upper() + "\n" + CLEAN.partition("\n")[2],
        "Prüfkörper für Träger ".encode() + b"\xff\n" + CLEAN.encode(),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n\r\n"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", "   ").replace("Lab A", '"Lab A"').replace("Lab B", '"Lab B"'),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Tests of 2024\nBy: the lab\n" + CLEAN + "\nNote: all failed in shear\n",
        CLEAN.replace("\nT1", "\n,,mm,mm,mm,mm,MPa,%,%,%,kN\nT1"),
        CLEAN.replace("T2,Lab A", "T2,").replace("T4,Lab B", "T4,"),
        CLEAN.replace("1.56", "1.56 %").replace("412.5", "412500 N"),
        CLEAN.replace(",V", ",V_N")
        .replace("412.5", '"412,500"')
        .replace("371.0", "371 000")
        .replace("640.2", "6.402e5")
        .replace("330.8", "330800"),
    ],
)
def test_ordinary_files_read_as_the_clean_one(content):
    assert_clean(read(content))


def test_parquet_and_xls():
    EXPECTED.to_parquet("table.parquet")
    book = xlwt.Workbook()
    sheet, percent = book.add_sheet("Tests"), xlwt.easyxf(num_format_str="0.00%")
    for row, cells in enumerate([EXPECTED.columns, *EXPECTED.to_numpy()]):
        for column, cell in enumerate(cells):
            if row and column == 7:
                sheet.write(row, column, cell / 100, percent)
            elif column == 1 and row in (1, 3):
                sheet.write_merge(row, row + 1, 1, 1, cell)
            elif column != 1 or row == 0:
                sheet.write(row, column, cell)
    book.save("table.xls")
    assert_clean(zoo.read_table("table.parquet"))
    assert_clean(zoo.read_table("table.xls"))


def test_several_sheets_of_tests_need_a_choice():
    with pd.ExcelWriter("book.xlsx") as book:
        EXPECTED[:2].to_excel(book, sheet_name="Draft", index=False)
        EXPECTED.to_excel(book, sheet_name="Final", index=False, startrow=3, startcol=2)
    with pytest.raises(zoo.InputError, match=r"Draft, Final.*--sheet"):
        zoo.read_table("book.xlsx")
    assert_clean(zoo.read_table("book.xlsx", sheet="Final"))


@pytest.mark.parametrize(
    ("table", "message", "options"),
    [
        (
            EXPECTED.assign(**{name: EXPECTED[name] / 100 for name in FRACTIONS}),
            "rho_l, rho_v, rho_h.*--unit rho_l=fraction",
            {"units": FRACTIONS},
        ),
        (EXPECTED.assign(d=EXPECTED.d / 1000), "metres.*--unit d=", {"units": {"d": "m"}}),
        (EXPECTED.assign(h=EXPECTED.h / 25.4), "inches.*--unit h=", {"units": {"h": "in", "V": "kN"}}),
        (EXPECTED.assign(fc=EXPECTED.fc * 145.038), "psi.*--unit fc=", {"units": {"fc": "psi"}}),
        (EXPECTED.assign(V=EXPECTED.V * 1000), "--unit V=", {"units": {"V": "N"}}),
        (EXPECTED.rename(columns={"fc": "fck"}), "cube strength in India.*fck=fc", {"columns": {"fck": "fc"}}),
        (EXPECTED.rename(columns={"h": "D"}).drop(columns="d"), "overall depth in some sources", None),
        (EXPECTED.assign(h=3000).rename(columns={"h": "H"}), "more than twice d", None),
        (EXPECTED.rename(columns={"a": "Av"}), "stirrups' area", {"columns": {"Av": "a"}}),
        (EXPECTED.rename(columns={"d": "D"}), "overall depth in some sources", {"columns": {"D": "d"}}),
        (EXPECTED.rename(columns={"fc": "fc (stone)"}), "'stone'.*--unit fc=", {"units": {"fc": "MPa"}}),
        (EXPECTED.rename(columns={"fc": "fc (mm)"}), "fc cannot be in mm", {"units": {"fc": "MPa"}}),
        (EXPECTED.rename(columns={"b": "bw"}).assign(width=100), "'bw' and 'width'", {"columns": {"bw": "b"}}),
        (EXPECTED.assign(a_d=2.5), "contradicts a, d.*a_d=ignore", {"columns": {"a_d": "ignore"}}),
        (
            EXPECTED.assign(b=EXPECTED.b / 25.4).rename(columns={"b": "b (in)"}),
            "US units, but V",
            {"units": {"V": "kN"}},
        ),
    ],
)
def test_doubt_is_refused_with_the_option_that_settles_it(table, message, options):
    with pytest.raises(zoo.InputError, match=message):
        read(table.to_csv(index=False))
    if options:
        assert_clean(read(table.to_csv(index=False), **options)[EXPECTED.columns])


def test_a_comma_that_could_be_either_mark_is_refused():
    with pytest.raises(zoo.InputError, match="--decimal"):
        read("b;d;V\n300;900;1,250\n")
    assert read("b;d;V\n300;900;1,250\n", decimal=".").V[0] == 1250
    assert read("fc;d;V\n30,5;900;1.250\n").V[0] == 1250


def test_a_prime_marks_another_quantity():
    assert list(read("d,d',ρ',f'c\n500,60,0.5,30\n")) == ["d", "d'", "ρ'", "fc"]


def test_case_tells_stress_from_force():
    assert list(read("d,vu\n500,4\n")) == ["d", "v"]
    assert list(read("d,Vu\n500,400\n")) == ["d", "V"]
    assert list(read("d,Vu (MPa)\n500,4\n")) == ["d", "v"]


def test_bad_cells_are_listed_together_by_the_files_rows():
    content = (
        "A title\n\n"
        + CLEAN.replace("31.5", "n/a").replace("0.25", "").replace("635.0", "735")
        + "Mean,,1,1,1,1,1,1,1,1,1\n"
    )
    with pytest.raises(zoo.InputError) as caught:
        read(content)
    for part in ("row 4: fc is blank", "row 5: rho_v is blank (write 0", "row 6: d = 735 must not exceed h", "summary"):
        assert part in str(caught.value)
    with pytest.warns(DataWarning, match=r"(?s)Skipped 4.*row 4.*row 5.*row 6.*row 8"):
        assert read(content, skip_bad_rows=True).specimen.tolist() == ["T4"]


@pytest.mark.parametrize("row", ["T5,Lab B,,,,,,,,,", "T5,Lab B,127,457,406,508,55,2,1.25,0.12,0.3,330"])
def test_a_row_without_numbers_or_with_too_many_is_not_lost(row):
    with pytest.raises(zoo.InputError, match="row 6"):
        read(f"{CLEAN}{row}\n")


def test_yield_strength_may_be_blank_only_without_steel():
    assert read("rho_v,fyv\n0,\n0.3,400\n").fyv.tolist() == [0, 400]
    with pytest.raises(zoo.InputError, match="row 3: fyv"):
        read("rho_v,fyv\n0.2,400\n0.3,\n")


def test_duplicates_are_pointed_out_and_kept():
    with pytest.warns(DataWarning, match="duplicate.*rows 3=6"):
        assert len(read(CLEAN + CLEAN.splitlines()[2])) == 5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"d,fc\n", "no rows"),
        (b"one,two\n1,2\n", "No known header"),
        (b"PK\x03\x04 cut", "xlsx"),
        (b"\x89PNG\0\0" + bytes(range(256)), "text"),
    ],
)
def test_what_is_no_table(content, message):
    with pytest.raises(zoo.InputError, match=message):
        read(content)


def test_limits(monkeypatch):
    with (
        zipfile.ZipFile("huge.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as file,
    ):
        for _ in range(201):
            file.write(bytes(1_000_000))
    with pytest.raises(zoo.InputError, match="once unpacked"):
        zoo.read_table("huge.xlsx")
    book = openpyxl.Workbook()
    book.active["XFD1048576"] = 1
    book.save("far.xlsx")
    with pytest.raises(zoo.InputError, match="1,000 columns"):
        zoo.read_table("far.xlsx")
    monkeypatch.setattr("zoo.tables.files.grid.MAX_ROWS", 3)
    with pytest.raises(zoo.InputError, match="3 rows"):
        read(CLEAN)


@pytest.mark.causes("DataWarning")
def test_the_public_originals(public_folder):
    beams = zoo.read_table(public_folder / "megahed_2024" / "deep_beam2222.xlsx", {"fck": "fc"}, FRACTIONS)
    columns = zoo.read_table(
        next((public_folder / "aci369").iterdir()), units={"rho_l": "fraction", "rho_v": "fraction"}
    )
    assert (len(beams), len(columns)) == (840, 326)
    for frame, name, key, offset in (
        (beams, "deep_beams_820", "source_row", 2),
        (columns, "columns_69", "source_id", 1),
    ):
        reference, shared = (
            pd.read_csv(public_folder / f"{name}.csv"),
            ["b", "h", "d", "a", "fc", "rho_l", "rho_v", "V"],
        )
        ours = frame.iloc[reference[key] - offset].reset_index()[shared]
        pd.testing.assert_frame_equal(ours, reference[shared], check_dtype=False, rtol=0.01)
