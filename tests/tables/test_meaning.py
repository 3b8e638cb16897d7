"""What changes the meaning of a family's numbers is used or asked about, and never passed over."""

from pathlib import Path

import pytest

import zoo
from zoo.tables.doubts import TableError

FAULTS = Path(__file__).parent / "faults"
BEAMS = "b,d,a/d,fc,rho_l,V\n200,400,3.2,28,2,210\n200,420,3.2,29,2,222\n"


def table(text, **options):
    Path("table.csv").write_text(text, encoding="utf-8")
    return zoo.read_table("table.csv", **options)


def refusal(text, **options):
    with pytest.raises(TableError) as caught:
        table(text, **options)
    return caught.value


def beside(header, *cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip(BEAMS.splitlines(), [header, *cells], strict=True))


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(
    "text",
    [
        (FAULTS / "cube_footnote.csv").read_text(),
        ",,,Cube,,\n" + BEAMS,
        "Concrete strengths are from 150 mm cubes\n" + BEAMS,
        BEAMS.replace("fc", "fc*") + "* measured on 100 mm cubes\n",
    ],
)
def test_a_note_that_says_cube_is_asked_about(text):
    error = refusal(text)
    assert list(error.options.columns.values()) == ["fcu"]
    assert table(text, columns=error.options.columns)["fcu"][0] == 28
    assert table(text, columns={"fc": "fc"})["fc"][0] == 28


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BEAMS + "Note: V is the total applied load\n", "total load"),
        (BEAMS + "Note: V is divided by 10\n", "scaled"),
        (beside("Remarks", "", "cube strength"), "row 3"),
    ],
)
def test_other_notes_that_redefine_a_column_are_refused(text, cause):
    assert cause in str(refusal(text, skip_bad_rows=True))


@pytest.mark.parametrize("note", ["fc was converted from cubes", "V is half the total load", "Plates of 100 x 100 mm"])
def test_a_note_that_agrees_is_passed_over(note):
    assert table(f"Note: {note}\n{BEAMS}")["fc"].tolist() == [28, 29]


@pytest.mark.parametrize("units", ["mm,mm,,MPa,%,10 kN", ",,,,,10 kN", "mm,mm,-,MPa,%,×10³ N"])
def test_a_row_of_units_with_a_scale_is_never_skipped(units):
    error = refusal(BEAMS.replace("\n", f"\n{units}\n", 1), skip_bad_rows=True)
    assert units.split(",")[-1] in str(error)
    assert not error.arguments


def test_units_among_the_numbers_are_never_skipped():
    assert "'kips'" in str(refusal(BEAMS + "200,440,3.2,30,2,kips\n200,440,3.2,30,2,50\n", skip_bad_rows=True))


def test_rho_sw_is_the_stirrups():
    assert zoo.read_table(FAULTS / "rho_sw.csv")["rho_v"][0] == 0.3


@pytest.mark.parametrize(
    ("header", "amount"),
    [
        ("ρt (%)", "rho_v"),
        ("Stirrup ratio", "rho_v"),
        ("Asv (mm2)", "rho_v"),
        ("fyv", "rho_v"),
        ("Fibre dosage", "fiber"),
    ],
)
def test_an_unread_column_of_web_steel_or_fibres_is_doubted(header, amount):
    text = beside(header, 0.3, 0.3)
    assert amount in str(refusal(text))
    assert len(table(text, columns={header: "ignore"})) == len(table(beside(header, 0, 0))) == 2


@pytest.mark.parametrize("header", ["ρ'", "rho_comp", "As (mm2)"])
def test_other_steel_does_not_change_the_family(header):
    assert len(table(beside(header, 0.3, 0.3))) == 2
